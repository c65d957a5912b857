"""A real workbench on a folder of its own, and a real browser."""

import os
import shutil
import subprocess
import sys
import threading
import time
import tomllib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

EXAMPLES = Path(__file__).parents[3] / "examples"
PATIENCE_MS = 90_000  # no test is timed
# A test that does not wait for the server fails now and then on a busy machine, and every time with this.
STALL_S = float(os.environ.get("BONDFIRE_STALL_MS", 0)) / 1000
# The same for a browser that is this many times slower.
SLOWDOWN = float(os.environ.get("BONDFIRE_SLOW_BROWSER", 1))
# Without these Chromium calls its maker's servers.
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]
# A closing dialog still holds the focus, and a page that is being left has no more to show.
ANSWERED = """(number) => {
    if (!window.did_handshake || window.leaving) return false;
    if (window.asked !== number) emitEvent("echo", (window.asked = number));
    return window.echoed === number && !document.querySelector("[role=dialog][aria-modal=false]");
}"""
LEAVING = "addEventListener('beforeunload', () => (window.leaving = true))"


class Served:
    """``bondfire app`` in a process of its own."""

    def __init__(self, folder, *flags):
        self.folder = folder
        command = [sys.executable, "-m", "bondfire", "app", str(folder), "--no-browser", *flags]
        self._log = folder.with_name(f"{folder.name}-{time.monotonic_ns()}.log")
        with self._log.open("w") as log:
            self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True)
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.log()
        parts = urlsplit(self.address)
        self.origin, self.port, self.token = f"http://{parts.netloc}", parts.port, parts.query.split("=")[1]
        if STALL_S:
            threading.Thread(target=self._stall, daemon=True).start()

    def _stall(self):
        with suppress(psutil.NoSuchProcess):
            server = psutil.Process(self.process.pid)
            while self.process.returncode is None:
                server.suspend()
                time.sleep(STALL_S)
                server.resume()
                time.sleep(STALL_S / 4)

    def log(self):
        return self._log.read_text()

    def workers(self):
        children = psutil.Process(self.process.pid).children()
        return [
            one for one in children if one.status() != "zombie" and "workbench" in " ".join(one.cmdline())
        ]

    def stop(self):
        self.process.terminate()
        self.process.wait()
        self.process.stdout.close()


@dataclass
class Tab:
    """One tab on the workbench. ``page`` is Playwright's."""

    page: object
    served: Served
    echoes: int = 0

    @property
    def folder(self):
        return self.served.folder

    @property
    def dialog(self):
        """The open one. One that is closing stays in the page for a moment."""
        return self.page.locator("[role=dialog][aria-modal=true]")

    def copy(self, *examples):
        for name in examples:
            shutil.copy(EXAMPLES / name, self.folder)

    def toml(self, name):
        return tomllib.loads((self.folder / name).read_text("utf-8"))

    def go(self, address):
        """``address`` is from ``address_of``, such as /fastening?file=a.toml."""
        self.page.goto(
            f"{self.served.origin}{address}{'&' if '?' in address else '?'}token={self.served.token}"
        )
        return self.settle()

    def answered(self):
        """Wait until the page shows the server's answer to every click and key so far. A run may go on."""
        self.echoes += 1
        self.page.wait_for_function(ANSWERED, arg=self.echoes)
        return self

    def settle(self):
        """Wait until the server has all input, and nothing runs."""
        self.answered().page.wait_for_function(
            "() => window.did_handshake && !document.querySelector("
            "'.dirty, .status[aria-busy], [data-state=running], [data-state=filling]')"
        )
        return self

    def field(self, key):
        """The whole field or grid of a key, with its label and its refusal."""
        return self.page.locator(f'[data-key="{key}"]')

    def type(self, key, text):
        entry = self.field(key).locator("input[type=text], textarea")
        self.answered()
        entry.fill(str(text))
        entry.blur()
        return self.settle()

    def choose(self, key, value):
        self.answered().field(key).locator("select").select_option(str(value))
        return self.settle()

    def paste(self, key, text, row=0, column=0):
        """As from a spreadsheet, into a grid."""
        self.answered().field(key).locator(f'[data-at="{row} {column}"]').evaluate(
            """(cell, text) => {
                const clipboardData = new DataTransfer();
                clipboardData.setData("text/plain", text);
                cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
            }""",
            text,
        )
        return self.settle()

    def click(self, name):
        """The button of this name. If it starts a run, an ``expect`` or ``settle`` waits for that."""
        self.answered().page.get_by_role("button", name=name, exact=True).click()
        return self.answered()

    def faults(self):
        """The serious and critical faults that axe finds."""
        from axe_playwright_python.sync_playwright import Axe

        found = Axe().run(self.page).response["violations"]
        grave = [one for one in found if one["impact"] in ("serious", "critical")]
        return [(one["id"], [node["html"][:160] for node in one["nodes"][:3]]) for one in grave]

    def shoot(self, name):
        """Pictures at both sizes, in the folder that BONDFIRE_SCREENSHOTS names, if it does."""
        if folder := os.environ.get("BONDFIRE_SCREENSHOTS"):
            for width, height in ((1920, 1080), (1280, 720)):
                self.page.set_viewport_size({"width": width, "height": height})
                self.page.wait_for_timeout(500)
                self.page.screenshot(path=Path(folder, f"{name}-{width}.png"))


@pytest.fixture(scope="session")
def served(tmp_path_factory, private_cache):
    served = Served(tmp_path_factory.mktemp("bench"))
    yield served
    served.stop()


@pytest.fixture
def serve(tmp_path):
    """Start further workbenches, on ``tmp_path / name``."""
    started = []
    yield lambda *flags, name="own": started.append(Served(tmp_path / name, *flags)) or started[-1]
    for one in started:
        one.stop()


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect, sync_playwright

    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    assert program, "these tests need Chromium on the PATH"
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def new_tab(browser, served):
    """Opens tabs on an empty folder. A test fails on a script's error, a traceback or a foreign request."""
    for entry in served.folder.iterdir():
        shutil.rmtree(entry) if entry.is_dir() and not entry.is_symlink() else entry.unlink()
    # At the next page it forgets what was chosen for those files.
    build_opener(ProxyHandler({})).open(served.address).close()
    context, faults, logged = (
        browser.new_context(viewport={"width": 1280, "height": 720}),
        [],
        len(served.log()),
    )
    context.set_default_timeout(PATIENCE_MS)
    context.add_init_script(LEAVING)
    own = ("http://127.0.0.1:", "data:", "blob:", "chrome://", "chrome-extension://")  # its PDF viewer
    context.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("dialog", lambda dialog: (faults.append(f"a script ran: {dialog.message}"), dialog.dismiss()))

    def open_tab(on=served):
        page = context.new_page()
        if SLOWDOWN > 1:
            context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": SLOWDOWN})
        return Tab(page, on)

    yield open_tab
    for page in context.pages:  # closing a tab that is on its way to another page can hang for ever
        page.wait_for_function("() => !window.leaving && document.readyState === 'complete'")
    context.close()
    assert faults == []
    assert "Traceback" not in served.log()[logged:], served.log()[logged:]


@pytest.fixture
def tab(new_tab):
    return new_tab()
