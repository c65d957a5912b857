"""The command line: each command calls the public function of its name and prints the result."""
