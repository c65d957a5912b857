"""Who may talk to the workbench: a browser on this computer that was given the printed address."""

import secrets

from starlette.datastructures import Headers, MutableHeaders, QueryParams
from starlette.requests import cookie_parser
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_NO_TOKEN = "Open the workbench by the address that 'bondfire app' printed. It is new at every start."


class Guard:
    """Stands before every route and socket. The token comes once in the address, and then as a cookie."""

    def __init__(self, app: ASGIApp, *, port: int, token: str) -> None:
        self.app, self._token, self._cookie = app, token, f"bondfire-{port}"
        names = ("127.0.0.1", "localhost")
        self._hosts = {f"{name}:{port}" for name in names} | (set(names) if port == 80 else set())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        headers = Headers(scope=scope)
        in_address = self._is_token(QueryParams(scope["query_string"]).get("token"))
        if reason := self._refusal(headers, in_address=in_address):
            if scope["type"] == "websocket":
                return await send({"type": "websocket.close", "code": 1008})
            return await PlainTextResponse(reason, 403)(scope, receive, send)

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                self._protect(MutableHeaders(scope=message), headers["host"], set_cookie=in_address)
            await send(message)

        return await self.app(scope, receive, with_headers)

    def _refusal(self, headers: Headers, *, in_address: bool) -> str:
        host = headers.get("host", "").lower()
        if host not in self._hosts or len(headers.getlist("host")) != 1:
            return "The workbench answers only as 127.0.0.1 or localhost."
        # A browser sends our cookie for the pages of any port on this computer, and says here whose they are.
        is_foreign = headers.get("sec-fetch-site") in ("same-site", "cross-site") and not in_address
        if is_foreign or any(origin != f"http://{host}" for origin in headers.getlist("origin")):
            return "The workbench answers only its own pages."
        return "" if in_address or self._has_cookie(headers) else _NO_TOKEN

    def _has_cookie(self, headers: Headers) -> bool:
        return self._is_token(cookie_parser("; ".join(headers.getlist("cookie"))).get(self._cookie))

    def _is_token(self, given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(errors="replace"), self._token.encode())

    def _protect(self, headers: MutableHeaders, host: str, *, set_cookie: bool) -> None:
        # Vue compiles its templates in the browser, which needs eval. Nothing may come from elsewhere.
        headers.setdefault(
            "content-security-policy",
            f"default-src 'self' data: blob:; connect-src 'self' ws://{host}; frame-ancestors 'self'; "
            "script-src 'self' 'unsafe-inline' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; "
            "base-uri 'none'; form-action 'self'",
        )
        headers["x-content-type-options"] = "nosniff"
        headers["referrer-policy"] = "same-origin"
        if set_cookie:
            headers.append("set-cookie", f"{self._cookie}={self._token}; Path=/; HttpOnly; SameSite=Strict")
