"""The public functions, one module for each command, with the frozen results that they return."""
