"""The model beside a furnace test."""
