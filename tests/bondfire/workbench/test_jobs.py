"""Workers that answer, crash, or ignore a cancel."""

import asyncio
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import pytest

from bondfire.errors import InputError, SolverError
from bondfire.workbench.jobs.job import call
from bondfire.workbench.jobs.pool import Jobs

TASKS = """
import os, time, warnings
from bondfire.errors import refusal

def pid(job):
    return os.getpid()

def refuse(job):
    warnings.warn("mind this")
    raise refusal("hef_mm", 5, "at least 40 mm", "TR 082, 2.1")

def crash(job):
    os._exit(7)

def wait(job, listens):
    job.tell("begun")
    job.cancel.wait() if listens else time.sleep(600)
"""


@pytest.fixture
def tasks(tmp_path, monkeypatch):
    (tmp_path / "trial_tasks.py").write_text(TASKS)
    monkeypatch.syspath_prepend(tmp_path)
    yield import_module("trial_tasks")
    del sys.modules["trial_tasks"]


def test_a_worker_is_kept_until_it_crashes_or_ignores_a_cancel(tasks, tmp_path):
    async def cancel(jobs, listens):
        begun = asyncio.Event()
        running = asyncio.create_task(jobs.run(call(tasks.wait, listens), lambda *_: begun.set()))
        await begun.wait()
        running.cancel()
        with pytest.raises(asyncio.CancelledError):
            await running

    async def story(jobs):
        async def pid():
            return (await jobs.run(call(tasks.pid))).value

        first = await pid()
        refused = await jobs.run(call(tasks.refuse))
        assert isinstance(refused.error, InputError) and refused.warnings == ("mind this",)
        assert (refused.error.field, refused.error.clause) == ("hef_mm", "TR 082, 2.1")
        assert await pid() == first

        crashed = await jobs.run(call(tasks.crash))
        assert isinstance(crashed.error, SolverError) and "exit status 7" in str(crashed.error)
        second = await pid()
        await cancel(jobs, listens=False)
        assert await pid() not in (None, first, second)
        await cancel(jobs, listens=True)
        assert await pid()

    async def main():
        jobs = Jobs(tmp_path, call(tasks.pid))
        try:
            await story(jobs)
        finally:
            jobs.close()

    with ThreadPoolExecutor(1) as thread:  # Playwright may hold this thread's loop
        thread.submit(asyncio.run, main()).result()
