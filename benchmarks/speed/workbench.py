"""The workbench as a user meets it, in Chromium: ``python -m benchmarks.speed.workbench``.

Needs Playwright, Chromium on the PATH and two idle cores. It starts its own ``bondfire app`` on loopback,
with an empty cache of solutions. Exits with 1 if a target is missed. The name of a part runs that alone.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urljoin

import psutil
from playwright.sync_api import Page, sync_playwright

MOST_START_S, MOST_DEPTH_MS, MOST_3D_S, MOST_CANCEL_S = 4.0, 200.0, 2.0, 1.0
USUAL_FRAME_MS, MOST_FRAME_MS = 34.0, 100.0  # smooth: 19 of 20 frames at 30 a second, and no stall
MOST_ANSWER_MS = 200.0  # responsive
DEPTHS_MM = (*range(163, 240, 8), *range(141, 60, -8))
DEPTHS_3D_MM = (150, 170, 140)
BEAM = """product = "example"
minutes = [30, 60]
[fastener]
diameter_mm = 12
hef_mm = 160
grade = "8.8"
positions_mm = [[-75, -75], [75, -75], [-75, 75], [75, 75]]
[member]
concrete = "C30/37"
thickness_mm = 400
edges_mm = { x_min = -175, x_max = 175 }
exposed_edges = ["x_min", "x_max"]
[load]
n_kn = 4
"""  # examples/beam.toml, with a load
STUDY = """product = "example"
diameter_mm = [10, 12, 16, 20, 24]
hef_mm = "100:199:1"
minutes = [30, 60, 90, 120]
grade = "8.8"
protection = "gypsum-board:15"
"""  # behind a board, so that it outlasts the measurements
# Without these Chromium calls its maker's servers.
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]
# Times are taken in the page, so that they hold none of Playwright's.
_CLOCKS = """
window.one = (selector) => document.querySelector(selector);
window.frame = () => new Promise(requestAnimationFrame);
window.settled = () => window.did_handshake &&
  !one(".dirty, .status[aria-busy], [data-state=running], [data-state=filling]");
// From an input until the frame that shows its outcome has been painted.
window.timed = async (selector, value, event, isShown) => {
  const [input, started] = [one(selector), performance.now()];
  input.value = value;
  for (const name of event.split(" ")) input.dispatchEvent(new Event(name));
  do await frame();
  while (!isShown() && performance.now() - started < 30000);
  await new Promise((resolve) => setTimeout(resolve));
  if (!isShown()) throw new Error(`${selector} = ${value} had no outcome`);
  return performance.now() - started;
};
window.frameTimes = async (goesOn) => {
  const times = [await frame()];
  while (goesOn()) times.push(await frame());
  return times.slice(1).map((ms, at) => ms - times[at]);
};
"""
Verdicts = Iterator[tuple[str, bool]]


@dataclass(frozen=True)
class Sitting:
    """A tab on the workbench, and the seconds from the command to its first page."""

    tab: Page
    server: psutil.Process
    start_s: float

    def open(self, address: str) -> None:
        self.tab.goto(urljoin(self.tab.url, address))

    def settle(self) -> None:
        self.tab.wait_for_function("settled()")

    def workers_cpu_s(self) -> dict[int, float]:
        return _cpu_s(self.server.children(recursive=True))

    def rest(self) -> float:
        """Wait for the workers to stop computing, and return the clock at which they last did."""
        last_s, before = time.perf_counter(), self.workers_cpu_s()
        while time.perf_counter() - last_s < 0.5:
            time.sleep(0.02)
            if _spent_s(before, now := self.workers_cpu_s()) > 0.015:  # more than one tick
                last_s, before = time.perf_counter(), now
        return last_s


def _cpu_s(processes: Iterable[psutil.Process]) -> dict[int, float]:
    found = {}
    for process in processes:
        with suppress(psutil.Error):  # it can end at any moment
            found[process.pid] = sum(process.cpu_times()[:2])
    return found


def _spent_s(before: dict[int, float], after: dict[int, float]) -> float:
    return sum(seconds - before.get(pid, 0) for pid, seconds in after.items())


def _all_cpu_s() -> dict[int, float]:
    """Of the browser, the server and the workers."""
    return _cpu_s(psutil.Process().children(recursive=True))


@contextmanager
def sitting(root: Path) -> Iterator[Sitting]:
    """The browser is open before the command, as a user's is."""
    if not (program := next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)):
        sys.exit("this needs Chromium on the PATH")
    (folder := root / "bench").mkdir()
    (folder / "beam.toml").write_text(BEAM, "utf-8")
    (folder / "study.toml").write_text(STUDY, "utf-8")
    bondfire, environment = [sys.executable, "-m", "bondfire"], os.environ | {"BONDFIRE_CACHE": str(root)}
    rod = ["profile", "--diameter", "8", "--hef", "50", "--no-cache"]  # compiles what a first run compiles
    subprocess.run([*bondfire, *rod], stdout=subprocess.DEVNULL, env=environment, check=True)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_QUIET)
        tab = browser.new_page(viewport={"width": 1920, "height": 1080})
        tab.add_init_script(_CLOCKS)
        command, started = [*bondfire, "app", str(folder), "--no-browser"], time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment, text=True) as server:
            try:
                if not (address := server.stdout and server.stdout.readline().strip()):
                    sys.exit("the workbench did not start")
                tab.goto(address)
                tab.wait_for_function("window.did_handshake && document.body.innerText.includes('beam.toml')")
                yield Sitting(tab, psutil.Process(server.pid), time.perf_counter() - started)
            finally:
                server.terminate()


def start(seat: Sitting) -> Verdicts:
    text = f"First page: {seat.start_s:.1f} s after the command; target {MOST_START_S:g} s"
    yield text, seat.start_s <= MOST_START_S


def depth(seat: Sitting) -> Verdicts:
    seat.open("/explore")
    seat.settle()
    seat.rest()
    change = """(hef) => timed("[data-key=hef_mm] [type=range]", hef, "input",
        () => settled() && one(".explored[data-state=current] .stage").dataset.hef == hef)"""
    before, times_ms = _all_cpu_s(), []
    for hef_mm in DEPTHS_MM:
        times_ms.append(seat.tab.evaluate(change, hef_mm))
        time.sleep(0.2)
    cpu_ms = 1000 * _spent_s(before, _all_cpu_s()) / len(times_ms)
    text = (
        f"A new depth to its field and resistance: {statistics.median(times_ms):.0f} ms, the median of "
        f"{len(times_ms)}, at most {max(times_ms):.0f} ms, and {cpu_ms:.0f} ms of CPU time each; "
        f"target {MOST_DEPTH_MS:g} ms for all"
    )
    yield text, max(times_ms) <= MOST_DEPTH_MS


def play(seat: Sitting) -> Verdicts:
    seat.open("/explore")
    seat.settle()
    seat.rest()
    before, workers_before = _all_cpu_s(), seat.workers_cpu_s()
    frames_ms = seat.tab.evaluate(
        """() => {
            window.solves = 0;
            new MutationObserver(() => (solves += one(".explored").dataset.state === "running"))
                .observe(one(".explored"), { attributeFilter: ["data-state"] });
            one(".timeline button").click();
            return frameTimes(() => one(".stage").dataset.minutes < 240);
        }"""
    )
    cpu_ms = 1000 * _spent_s(before, _all_cpu_s()) / len(frames_ms)
    seat.tab.wait_for_url("**minutes%22%3A240*")  # the server has heard where the time came to rest
    seat.rest()
    solves, workers_s = seat.tab.evaluate("solves"), _spent_s(workers_before, seat.workers_cpu_s())
    usual_ms = statistics.quantiles(frames_ms, n=20)[-1]
    text = (
        f"Playing 60 to 240 min: {len(frames_ms)} frames, 95 % within {usual_ms:.0f} ms, all within "
        f"{max(frames_ms):.0f} ms, and {cpu_ms:.0f} ms of CPU time each; "
        f"targets {USUAL_FRAME_MS:g} and {MOST_FRAME_MS:g} ms"
    )
    yield text, usual_ms <= USUAL_FRAME_MS and max(frames_ms) <= MOST_FRAME_MS
    text = f"Playing took {solves} solves, and {workers_s:.2f} s of the workers' CPU time; target none"
    yield text, not solves and workers_s < 0.03


def fastening(seat: Sitting) -> Verdicts:
    seat.open("/fastening?file=beam.toml")
    seat.settle()
    seat.rest()
    change = """(hef) => {
        const view = () => one(".heat svg").innerHTML;
        const before = view();
        return timed("[data-key='fastener.hef_mm'] [type=text]", hef, "input blur",
            () => settled() && one(".heat[data-state=current]") && view() !== before);
    }"""
    times_s = [seat.tab.evaluate(change, hef_mm) / 1000 for hef_mm in DEPTHS_3D_MM]
    text = (
        f"A new depth in a beam, to the verdict and the 3D view: {statistics.median(times_s):.1f} s, "
        f"the median of {len(times_s)}, at most {max(times_s):.1f} s; target {MOST_3D_S:g} s for all"
    )
    yield text, max(times_s) <= MOST_3D_S
    seat.tab.evaluate(
        """() => timed("[data-key='fastener.hef_mm'] [type=text]", 165, "input blur",
            () => one(".status[data-state=running] progress[value]"))"""
    )
    yield _cancel(seat, "that check")


def study(seat: Sitting) -> Verdicts:
    seat.open("/study?file=study.toml")
    seat.tab.wait_for_function("/[0-9] solved/.test(one('.counts')?.textContent)")
    frames_ms, answers_ms = seat.tab.evaluate(
        """async () => {
            const answers = [];
            const frames = frameTimes(() => answers.length < 12);
            for (let at = 1; at <= 12; at++) {
                const minutes = 30 + 30 * (at % 4);
                answers.push(await timed("[data-key='map.time'] select", minutes, "change",
                    () => one(".map h2").textContent.endsWith("R" + minutes)));
                await new Promise((resolve) => setTimeout(resolve, 500));
            }
            return [await frames, answers];
        }"""
    )
    if not seat.tab.evaluate("!!one('.sweep[data-state=filling]')"):
        sys.exit("the study ended before it could be cancelled")
    text = (
        f"During a study of 500 cells, the map shows another time in {statistics.median(answers_ms):.0f} ms, "
        f"the median of {len(answers_ms)}, at most {max(answers_ms):.0f} ms, and the longest frame takes "
        f"{max(frames_ms):.0f} ms; target {MOST_ANSWER_MS:g} ms for all"
    )
    yield text, max(*answers_ms, *frames_ms) <= MOST_ANSWER_MS
    yield _cancel(seat, "that study")


def _cancel(seat: Sitting, what: str) -> tuple[str, bool]:
    """Until the page says so, and the workers have stopped."""
    started = time.perf_counter()
    shown_ms = seat.tab.evaluate(
        """() => timed(".status:is([data-state=running], [data-state=filling]) .busy button", "", "click",
            () => one(".status[data-state=cancelled]"))"""
    )
    stopped_s = seat.rest() - started
    text = (
        f"Cancelling {what}: shown in {shown_ms / 1000:.2f} s, and the workers rest after {stopped_s:.2f} s; "
        f"target {MOST_CANCEL_S:g} s"
    )
    return text, stopped_s <= MOST_CANCEL_S


def main() -> int:
    """Print each figure beside its target."""
    parts = {part.__name__: part for part in (start, depth, play, fastening, study)}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"{', '.join(unknown)}: the parts are {', '.join(parts)}")
    missed = False
    with tempfile.TemporaryDirectory() as name, sitting(Path(name)) as seat:
        for part in sys.argv[1:] or parts:
            for line, met in parts[part](seat):
                print(f"{'met   ' if met else 'MISSED'} {line}", flush=True)
                missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
