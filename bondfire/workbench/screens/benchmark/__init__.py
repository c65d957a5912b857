"""The Benchmark screen: the heat model against Table A.1, and against a furnace test."""
