"""The model beside the temperatures of a furnace test. Nothing is fitted."""
