"""The workbench as a web application: a page for each screen, and the routes beside them."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.staticfiles import StaticFiles
from nicegui import app, ui

from bondfire.errors import InputError
from bondfire.workbench.server.routes import add_file_routes
from bondfire.workbench.state.bench import Bench
from bondfire.workbench.widgets.page import SCREENS, Page, address_of

_STATIC = Path(__file__).parents[1] / "static"


def site_for(bench: Bench) -> FastAPI:
    """NiceGUI keeps its pages in its own module, so a process holds one site."""
    site = FastAPI(openapi_url=None)
    site.mount("/static", StaticFiles(directory=_STATIC))
    add_file_routes(site, bench.folder)
    for screen in SCREENS:
        ui.page(address_of(screen), reconnect_timeout=30, response_timeout=30)(_builder(bench, screen))
    app.on_startup(bench.jobs.keep_one_ready)
    app.on_shutdown(bench.jobs.close)
    ui.run_with(
        site,
        title="Bondfire",
        favicon=(_STATIC / "mark.svg").read_text(encoding="utf-8"),
        language="en-US",
        tailwind=False,
        binding_refresh_interval=None,
        reconnect_timeout=30,
        message_history_length=100,
        gzip_middleware_factory=None,  # on loopback it only costs time
        show_welcome_message=False,
    )
    return site


def _builder(bench: Bench, screen: str) -> Callable[[Request], None]:
    def build(request: Request) -> None:
        page = Page(
            bench, screen, {key: value for key, value in request.query_params.items() if key != "token"}
        )
        with page.main:
            try:
                import_module(f"bondfire.workbench.screens.{screen}.screen").build(page)
            except InputError as error:
                page.refuse(error)

    return build
