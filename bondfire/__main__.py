"""The console script, and ``python -m bondfire``."""

import sys


def main() -> None:
    """Load the command line and run it. Ctrl-C ends either quietly, with the status that a shell gives."""
    try:
        from bondfire.cli import app

        app.main()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
