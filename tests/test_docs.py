"""The manual's commands and Python examples run as printed, and its links lead somewhere."""

import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from bondfire.inputs.products.loading import load_any_product

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(sh slow|sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_page(page, kinds, cli):
    for kind, block in FENCE.findall(page.read_text()):
        if kind not in kinds:
            continue
        if kind == "python":
            done = subprocess.run([sys.executable, "-c", block], capture_output=True, text=True)
            assert done.returncode == 0, f"{block}\n{done.stderr}"
            continue
        for line in filter(str.strip, block.replace("\\\n", " ").splitlines()):
            words, expected = shlex.split(line, comments=True), int(line.endswith("# exit 1"))
            if words[:2] == ["./run", "pytest"] or words[:3] == ["./run", "python", "-m"]:
                continue  # this suite itself, and the benchmarks, which have tests of their own
            if words[:2] == ["./run", "bondfire"] and not {">", "|"} & set(words):
                done = cli(*words[2:])
                assert done.status == expected, f"{line}\n{done.err}"
            else:
                done = subprocess.run(line.replace("./run ", ""), shell=True, capture_output=True, text=True)
                assert done.returncode == expected, f"{line}\n{done.stderr}"


@pytest.fixture
def in_a_copy(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
@pytest.mark.usefixtures("in_a_copy")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_run_as_printed(page, cli):
    run_page(page, ("sh", "sh slow", "python"), cli)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in PAGES[0].read_text()] == []


@pytest.mark.slow
@pytest.mark.parametrize("file", sorted((ROOT / "examples").glob("*.toml")), ids=lambda file: file.name)
def test_every_example_runs(file, cli):
    content = tomllib.loads(file.read_text("utf-8"))
    if "load" in content:
        assert cli("check", file, "--json").json["results"]
    elif "fastener" in content:
        assert cli("resistance", file, "--json").json["results"]
    elif "product" in content:
        assert cli("table", file, "--json").json["rows"]
    else:  # a product, which the cases and the manual use
        assert load_any_product(file).name == content["name"]
