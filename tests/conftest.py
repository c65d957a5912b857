import json
from dataclasses import dataclass

import pytest
from hypothesis import settings

from bondfire.cli.app import run

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """The tests share one cache of their own, so none reads what an earlier run solved."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BONDFIRE_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@dataclass
class Done:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run a command line in this process: ``cli("profile", "--diameter", 12, ...)``."""

    def call(*arguments):
        capsys.readouterr()
        status = run([str(argument) for argument in arguments])
        return Done(status, *capsys.readouterr())

    return call
