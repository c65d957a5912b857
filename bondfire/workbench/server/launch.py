"""Starting the workbench."""

import secrets
import socket
import sys
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

from bondfire.errors import InputError

_HOST = "127.0.0.1"


def serve(folder: Path, port: int, *, open_browser: bool) -> None:
    """Print the address, and answer until Ctrl-C. Port 0 is any free one."""
    try:
        folder.mkdir(exist_ok=True)
    except (OSError, ValueError) as error:
        reason = "it is a file" if isinstance(error, FileExistsError) else getattr(error, "strerror", error)
        if isinstance(error, FileNotFoundError):
            reason = f"there is no folder {folder.parent} to make it in"
        raise InputError(f"{folder}: cannot be used as the workbench's folder: {reason}") from None
    with _listening(port) as listener:
        import uvicorn

        from bondfire.workbench.server.guard import Guard
        from bondfire.workbench.server.site import site_for
        from bondfire.workbench.state.bench import Bench

        bench, port, token = Bench(folder), listener.getsockname()[1], secrets.token_urlsafe(24)
        guarded = Guard(site_for(bench), port=port, token=token)
        address = f"http://{_HOST}:{port}/?token={token}"
        print(address, flush=True)  # a request that comes before the server runs waits at the socket
        print(f"The workbench is open on {bench.folder.root}. Press Ctrl-C to end it.", file=sys.stderr)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        config = uvicorn.Config(
            guarded,
            log_level="warning",
            access_log=False,
            proxy_headers=False,
            ws_per_message_deflate=False,
            timeout_graceful_shutdown=1,
        )
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _listening(port: int) -> socket.socket:
    listener = socket.socket()
    # On Windows, SO_REUSEADDR would let a second program take the same port.
    option = getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR)
    listener.setsockopt(socket.SOL_SOCKET, option, 1)
    try:
        listener.bind((_HOST, port))
        listener.listen(128)
    except OSError as error:
        listener.close()
        text = f"port = {port} cannot be used: {error.strerror}. Choose another, or leave --port out"
        raise InputError(text, field="port") from None
    return listener
