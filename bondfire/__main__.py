"""``python -m bondfire`` is the command line."""

from bondfire.cli.app import main

main()
