"""Files to and from the folder."""

import mimetypes
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.responses import FileResponse, JSONResponse, PlainTextResponse, Response

from bondfire.errors import InputError
from bondfire.inputs.documents import MAX_TOML_MB
from bondfire.inputs.issuer import MAX_LOGO_MB
from bondfire.inputs.tables.sources import MAX_TABLE_MB
from bondfire.inputs.text import MB, check_size
from bondfire.workbench.state.folder import TABLE_SUFFIXES, Folder

_LIMITS_MB = {
    **dict.fromkeys(TABLE_SUFFIXES, MAX_TABLE_MB),
    **dict.fromkeys((".png", ".jpg", ".jpeg"), MAX_LOGO_MB),
    ".toml": MAX_TOML_MB,
}
_SHOWN = (".pdf", ".html", ".png", ".jpg", ".jpeg")  # in the browser; any other is a download
# A page in the folder may be anyone's, so it gets no script and no access to the workbench.
_INERT = "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'; frame-ancestors 'self'"


def add_file_routes(app: FastAPI, folder: Folder) -> None:
    @app.get("/files/{name:path}")
    def fetch(name: str) -> Response:
        try:
            path = folder.path(name)
            if not path.is_file():
                return PlainTextResponse(f"{name}: no such file", 404)
        except (InputError, OSError) as error:
            return PlainTextResponse(str(error), 403)
        suffix, headers = path.suffix.lower(), {"cache-control": "no-store"}
        if suffix != ".pdf":  # a browser's own viewer will not start in a sandbox
            headers["content-security-policy"] = _INERT
        is_shown = suffix in _SHOWN
        return FileResponse(
            path,
            headers=headers,
            media_type=mimetypes.guess_type(path)[0] if is_shown else "application/octet-stream",
            filename=path.name,
            content_disposition_type="inline" if is_shown else "attachment",
        )

    @app.put("/upload")
    async def upload(name: str, request: Request) -> Response:
        """Keep a file under a name of its own, within the limit of its reader."""
        try:
            if (limit_mb := _LIMITS_MB.get(Path(name).suffix.lower())) is None:
                raise InputError(f"{name}: must be a file that ends in one of {', '.join(_LIMITS_MB)}")
            content = bytearray()
            async for chunk in request.stream():
                content += chunk
                if len(content) > limit_mb * MB:
                    break
            check_size(bytes(content), name, limit_mb)
            return JSONResponse({"name": folder.keep(name, bytes(content))})
        except (InputError, OSError) as error:
            return JSONResponse({"error": str(error)}, 400)
