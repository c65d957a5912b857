"""The examples that can be copied into the folder."""

from dataclasses import dataclass
from pathlib import Path

import bondfire
from bondfire.files import write_atomically
from bondfire.workbench.state.folder import Folder


@dataclass(frozen=True)
class Example:
    """It opens on ``screen`` with the first of its ``files``."""

    title: str
    about: str
    screen: str
    files: tuple[str, ...]


_PROJECT = ("project/project.toml", "project/template.toml", "project/fastenings.csv")
EXAMPLES = (
    Example(
        "Product",
        "A mortar's ETA values, with a sheet of pull-out tests and a furnace log to try",
        "product",
        ("datasheet.toml", "pullout_tests.csv", "furnace-test.csv"),
    ),
    Example("Study", "M10 to M16 over eight depths, in two steels", "study", ("study.toml",)),
    Example(
        "Bracket",
        "Its loads are a frame program's table of reactions",
        "fastening",
        ("bracket.toml", "bracket-reactions.csv", "datasheet.toml"),
    ),
    Example("Corner", "Four rods near the corner of a slab", "fastening", ("corner.toml", "datasheet.toml")),
    Example("Hanger", "One rod through a gypsum board", "fastening", ("protected.toml",)),
    Example("Lap", "A new slab joined to an existing one", "rebar", ("lap.toml",)),
    Example(
        "Project",
        "Six fastenings in one report",
        "project",
        (*_PROJECT, "corner.toml", "datasheet.toml", "screw-pair.toml", "screw-datasheet.toml"),
    ),
)


def copy_example(example: Example, folder: Folder) -> str:
    """Returns the name of its first file. If one of the user's is in the way, all go in a new folder."""
    contents = {name: (_source() / name).read_bytes() for name in example.files}
    is_free = all(folder.is_free_for(name, content) for name, content in contents.items())
    prefix = "" if is_free else f"{folder.free_name('example')}/"
    for name, content in contents.items():
        if not (path := folder.path(prefix + name)).exists():
            write_atomically(path, content)
    return prefix + example.files[0]


def _source() -> Path:
    """A wheel holds them in the package, and a checkout beside it."""
    package = Path(bondfire.__file__).parent
    return next(
        path for path in (package / "data" / "examples", package.parent / "examples") if path.is_dir()
    )
