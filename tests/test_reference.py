"""The manual's pages of commands and of file keys are current. Run this file to rewrite them."""

import datetime
import re
from collections import Counter
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import pytest
import typer.main
from pydantic import BaseModel
from pydantic.fields import FieldInfo

import bondfire
from bondfire.cli.app import COMMANDS, build_app
from bondfire.cli.help import option_groups
from bondfire.inputs import study
from bondfire.inputs.distributions import DistributionTable
from bondfire.inputs.fields import PerClass, PerDiameter, PerRating, Within
from bondfire.inputs.option import declared
from bondfire.inputs.schema import FILES

FOLDER = Path(__file__).parent.parent / "docs" / "reference"
NOTICE = "<!-- Generated from the source. To rewrite it: ./run python tests/test_reference.py -->"


def table(headings, rows):
    lines = [headings, *([cell.replace("|", "\\|") for cell in row] for row in rows)]
    head, *body = (f"| {' | '.join(line)} |" for line in lines)
    return "\n".join([head, "|---" * len(headings) + "|", *body])


def anchor(heading):
    return "#" + re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def meaning_and_default(description):
    meaning, _, default = description.partition("Default: ")
    return meaning.strip(), default.removesuffix(".")


def span(limits):
    low, high = (f"{limit:f}".rstrip("0").rstrip(".") for limit in (limits.low, limits.high))
    return "number" if limits.low < -1e99 else f"{low} to {high} {limits.unit}".strip().replace("-", "−")


# Commands

GROUPS = option_groups()
COMMON = "Common options"
COMMANDS_INTRO = """\
Lengths are mm, times minutes, forces kN and temperatures °C. A LIST is `8,10,12`, or a range with both ends,
`60:200:10`: see [how to type values](tables.md#values-in-options). Options that many commands share are
explained once, at the end. A range is the outer limit: the scope of TR 082 or of the product may be narrower.
Each command is a thin call of the [Python function](python.md) beside it."""


def commands():
    """Each command that does something, by what one types."""
    for name in COMMANDS:
        command = typer.main.get_command(build_app(name)).commands[name]
        for sub, one in getattr(command, "commands", {"": command}).items():
            one.params = [parameter for parameter in one.params if not getattr(parameter, "hidden", False)]
            yield f"{name} {sub}".strip(), one


def declared_options():
    """(flag, help) → its group, its keyword, and the option."""
    found = {}
    for group, models in GROUPS.items():
        for model in models:
            for keyword, option in declared(model).items():
                found.setdefault((option.flag, option.description), (group, keyword, option))
    return found


def option_row(parameter, option):
    meaning, default = meaning_and_default(parameter.help or "")
    if parameter.required:
        default = "required"
    elif not (default or isinstance(parameter.default, bool | None)):
        default = str(parameter.default)
    words = [parameter.opts[0]] if parameter.param_type_name == "option" else []
    name = " ".join(filter(None, [*words, parameter.metavar])) or parameter.name.upper()
    if option and isinstance(option.accepts, Within):
        meaning += f" From {span(option.accepts)}."
    return [f"`{name}`", meaning, default]


def commands_page():
    found, known = dict(commands()), declared_options()
    uses = Counter((one.opts[0], one.help) for command in found.values() for one in command.params)
    shared = {group: {} for group in (COMMON, *GROUPS)}
    overview, sections = [], []
    for name, command in found.items():
        function = re.sub("[ -]", "_", name)
        paragraphs = [" ".join(part.split()) for part in command.help.split("\n\n")]
        call = f"`{function}`" if function in bondfire.__all__ else ""
        overview.append([f"[`{name}`]({anchor(name)})", paragraphs[0], call])
        rows, borrowed = [], {}
        for one in command.params:
            key = (one.opts[0], one.help)
            group, keyword, option = known.get(key, (COMMON, "", None))
            if uses[key] > 2 and one.param_type_name == "option" and not one.required:
                shared[group].setdefault(key, [*option_row(one, option), f"`{keyword}`"])
                several = " (a list)" if option and one.metavar == "LIST" else ""
                borrowed.setdefault(group, []).append(f"`{one.opts[0]}`{several}")
            else:
                rows.append(option_row(one, option))
        also = [f"- [{group}]({anchor(group)}): {', '.join(flags)}" for group, flags in borrowed.items()]
        own = table(["Option", "Meaning", "Default"], rows) if rows else ""
        sections += [f"## {name}", *paragraphs, own, "\n".join(also)]
    for group, rows in shared.items():
        headings = ["Option", "Meaning", "Default", "In Python"][: 3 if group == COMMON else 4]
        sections += [f"## {group}", table(headings, [row[: len(headings)] for row in rows.values()])]
    return ["# Commands", COMMANDS_INTRO, table(["Command", "What it does", "Function"], overview), *sections]


# Keys of files

# page → its title, and for each kind of file its heading and its guide
KEY_PAGES = {
    "product-keys.md": (
        "Keys of product files",
        {
            "mortar": ("Mortar", "products.md"),
            "screw": ("Bonded screw", "products.md#bonded-screws"),
            "rebar": ("Rebar mortar", "products.md#mortars-for-rebar"),
        },
    ),
    "case-keys.md": (
        "Keys of case files",
        {"case": ("Fastening", "check.md"), "rebar-case": ("Rebar joint", "rebar.md#check-a-joint")},
    ),
    "other-keys.md": (
        "Keys of other files",
        {
            "study": ("Study", "studies.md"),
            "project": ("Project", "project.md"),
            "prices": ("Prices", "optimise.md#rank-by-cost"),
            "issuer": ("Issuer", "dossier.md#your-name-on-it"),
            "distributions": ("Distributions", "uncertainty.md#your-own-distributions"),
        },
    ),
}
KEYS_INTRO = """\
These are [TOML files](tables.md#toml-files). A key is optional unless it is marked as required, and a
required key of an optional table is needed only with that table. A range is the outer limit: the scope of
TR 082 or of the product may be narrower."""
BY_DIAMETER = """
A value marked ⌀ is one number, or a table by diameter such as `{ M8 = 7.0, M10 = 7.5 }`."""
PLAIN = {bool: "true or false", int: "whole number", float: "number", str: "text", datetime.date: "date"}


def limits_text(limits):
    if isinstance(limits, PerRating):
        return f"by rating: {limits_text(limits.values)}"
    if isinstance(limits, PerClass):
        return f"by class: {limits_text(limits.values)}"
    return span(limits) + (" ⌀" if isinstance(limits, PerDiameter) else "")


def value_text(kind, metadata=()):
    """What a key accepts, in words."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Annotated:
        extras = (one.metadata if isinstance(one, FieldInfo) else [one] for one in parts[1:])
        return value_text(parts[0], [*metadata, *(one for some in extras for one in some)])
    if limits := [one for one in metadata if isinstance(one, Within | PerRating | PerClass)]:
        return limits_text(limits[0])
    if origin in (Union, UnionType):  # sorted, as Python's order depends on what was imported before
        texts = [value_text(part, metadata) for part in parts if part is not type(None)]
        return " or ".join(sorted(texts, key=lambda text: (len(text), text)))
    if origin is Literal:
        return ", ".join(sorted(f"`{word}`" for word in parts))
    if origin in (dict, Mapping):
        return f"by name: {value_text(parts[1])}"
    bounds = {name: getattr(one, name) for one in metadata for name in ("ge", "le") if hasattr(one, name)}
    if origin is tuple:
        if parts[-1] is not ...:
            texts = [value_text(part) for part in parts]
            return f"list of {len(texts)}: {texts[0]}" if len(set(texts)) == 1 else f"[{', '.join(texts)}]"
        return f"list{at_most(metadata)}: {value_text(parts[0])}"
    if kind is Any:
        return "list"
    words = {"ge": "from", "le": "to"}
    return " ".join([PLAIN[kind], *(f"{words[name]} {limit:.0f}" for name, limit in bounds.items())])


def at_most(metadata):
    return "".join(f" of up to {one.max_length}" for one in metadata if hasattr(one, "max_length"))


def inner_table(kind, form="[{}]"):
    """The model of a key that holds tables, and how their header is written."""
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return kind, form
    form = {tuple: "[[{}]]", dict: "[{}.NAME]"}.get(get_origin(kind), form)
    return next(filter(None, (inner_table(part, form) for part in get_args(kind))), None)


def toml_text(value):
    if isinstance(value, tuple):
        return f"[{', '.join(map(toml_text, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return f'"{value}"' if isinstance(value, str) else f"{value:g}"


def key_sections(model, title, path, headings):
    """A model's table, and those below it. ``headings`` holds the models that the page has shown."""
    rows, below = [], []
    for key, field in model.model_fields.items():
        meaning, default = meaning_and_default(field.description)
        if field.is_required():
            default = "required"
        elif not (default or field.default_factory or field.default in (None, (), {}, "")):
            default = f"`{toml_text(field.default)}`"
        if inner := inner_table(field.annotation):
            kind, form = inner
            header, note = form.format(path + key), at_most(field.metadata).replace(" of", ",")
            if issubclass(kind, DistributionTable):  # these differ only in their limits
                kind, header, note = DistributionTable, "[INPUT]", f", within {span(kind.limits)}"
            if kind not in headings:
                headings[kind] = f"{title}: `{header}`"
                below += [f"### {headings[kind]}", *key_sections(kind, title, f"{path}{key}.", headings)]
            value = f"[{'table' if form == '[{}]' else 'tables'}]({anchor(headings[kind])}){note}"
        elif model is study.Study and key in study._NUMBERS:
            value = f"list: {span(study._NUMBERS[key])}"
        else:
            value = value_text(field.annotation, field.metadata)
        rows.append([f"`{key}`", value, default, re.sub(r"([\[\]])", r"\\\1", meaning)])
    return [table(["Key", "Value", "Default", "Meaning"], rows), *below]


def keys_page(title, kinds):
    sections, headings = [], {}
    for kind, (heading, guide) in kinds.items():
        module, name = FILES[kind]
        model = getattr(import_module(f"bondfire.inputs.{module}"), name)
        about = " ".join(model.__doc__.replace("``", "`").split())
        lead = f"{about} See [the guide](../{guide}). Its schema is `schemas/{kind}.json`."
        sections += [f"## {heading}", lead, *key_sections(model, heading, "", headings)]
    intro = KEYS_INTRO + (BY_DIAMETER if any("⌀" in part for part in sections) else "")
    contents = " · ".join(f"[{heading}]({anchor(heading)})" for heading, _ in kinds.values())
    return [f"# {title}", contents, intro, *sections]


def current(name):
    parts = keys_page(*KEY_PAGES[name]) if name in KEY_PAGES else commands_page()
    return "\n\n".join(filter(None, [NOTICE, *parts])) + "\n"


PAGES = ["commands.md", *KEY_PAGES]


@pytest.mark.parametrize("name", PAGES)
def test_the_page_is_current(name):
    assert (FOLDER / name).read_text("utf-8") == current(name), "run python tests/test_reference.py"


def test_every_kind_of_file_has_a_page():
    assert {kind for _, kinds in KEY_PAGES.values() for kind in kinds} == set(FILES)


def test_every_option_says_what_it_means():
    helps = {(name, one.opts[0]): one.help or "" for name, command in commands() for one in command.params}
    assert [key for key, help in helps.items() if not meaning_and_default(help)[0]] == []


if __name__ == "__main__":
    for page in PAGES:
        (FOLDER / page).write_text(current(page), encoding="utf-8")
