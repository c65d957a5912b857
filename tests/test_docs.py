"""The manual's commands and Python examples run as printed, and its links lead somewhere.

A block that opens with ``toml FILE`` is written to that file, and one with ``diff FILE`` edits it. Each line
of a ``text printed`` block must be in what the last command printed.
"""

import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from bondfire.inputs.products.loading import load_any_product

ROOT = Path(__file__).resolve().parent.parent
INDEX = ROOT / "docs" / "README.md"
PAGES = [ROOT / "README.md", *sorted(INDEX.parent.rglob("*.md"))]
FENCE = re.compile(r"^```(\w+) ?(.*?)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text("utf-8"))


def links(page):
    """The file and the heading, if any, of each link within the project."""
    for file, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        yield (page.parent / file).resolve() if file else page, heading


def anchors(page):
    """As GitHub makes them of the headings."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def run_line(line, cli):
    """Returns what it printed."""
    words, expected = shlex.split(line, comments=True), int(line.endswith("# exit 1"))
    if words[:2] == ["./run", "pytest"] or words[:3] == ["./run", "python", "-m"]:
        return ""  # this suite itself, and the benchmarks, which have tests of their own
    if words[:3] == ["./run", "bondfire", "app"]:
        words.append("--help")  # it would never end. The workbench's own tests start it
    if words[:2] == ["./run", "bondfire"] and not {">", "|"} & set(words):
        done = cli(*words[2:])
        status, out, err = done.status, done.out, done.err
    else:
        done = subprocess.run(line.replace("./run ", ""), shell=True, capture_output=True, text=True)
        status, out, err = done.returncode, done.stdout, done.stderr
    assert status == expected, f"{line}\n{err}"
    return out + err


def apply_diff(file, block):
    old, new = ("".join(re.findall(rf"(?m)^[ {sign}](.*\n)", block)) for sign in "-+")
    text = file.read_text("utf-8")
    assert old in text
    file.write_text(text.replace(old, new), "utf-8")


def run_page(page, cli):
    printed = ""
    for kind, name, block in FENCE.findall(page.read_text("utf-8")):
        if kind == "python":
            done = subprocess.run([sys.executable, "-c", block], capture_output=True, text=True)
            assert done.returncode == 0, f"{block}\n{done.stderr}"
        elif kind == "sh":
            for line in filter(str.strip, block.replace("\\\n", " ").splitlines()):
                printed = " ".join(run_line(line, cli).split())
        elif kind == "toml" and name:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(block, "utf-8")
        elif kind == "diff":
            apply_diff(Path(name), block)
        elif name == "printed":
            for line in block.splitlines():
                assert " ".join(line.split()) in printed


@pytest.fixture
def in_a_copy(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
@pytest.mark.usefixtures("in_a_copy")
@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_commands_run_as_printed(page, cli):
    run_page(page, cli)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for file, heading in links(page):
        assert file.exists(), file
        assert not heading or heading in anchors(file), f"{name_of(file)}#{heading}"


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_block_is_opened_and_closed(page):
    assert "```" not in FENCE.sub("", page.read_text("utf-8"))


def test_the_index_lists_every_page():
    listed = {file for file, _ in links(INDEX)} | {INDEX}
    assert [name_of(page) for page in PAGES[1:] if page not in listed] == []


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
