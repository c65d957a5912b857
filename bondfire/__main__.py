"""The console script, and ``python -m bondfire``."""

import sys
from typing import Any


def _unraisable(event: Any) -> None:
    """Python prints and then drops a Ctrl-C that lands in a finaliser. Raise it again, just after."""
    if event.exc_type is KeyboardInterrupt:
        import _thread
        import threading

        threading.Timer(0.01, _thread.interrupt_main).start()
    else:
        sys.__unraisablehook__(event)


def main() -> None:
    """Load the command line and run it. Ctrl-C ends either quietly, with the status that a shell gives."""
    sys.unraisablehook = _unraisable
    try:
        from bondfire.cli import app

        app.main()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
