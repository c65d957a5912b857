"""What ``--help`` shows: commands by task, options by subject, and an example of each command."""

from collections.abc import Mapping, Sequence
from typing import Any

from typer.core import TyperCommand, TyperGroup

TASKS = {
    "In your browser": ("app",),
    "One rod": ("resistance", "profile", "depth", "failure", "uncertainty"),
    "Assessing a product": ("fit", "benchmark", "table", "compare-products", "dossier", "reproduce"),
    "Designing": ("check", "optimise", "project", "rebar"),
    "Checking the heat model": ("converge", "compare", "verify", "benchmark-steel"),
    "Files and installation": ("starter", "schema", "cache", "doctor"),
}
EXAMPLES = {
    "app": "my-work",
    "resistance": "--product example --diameter 12 --hef 110",
    "profile": "--diameter 12 --hef 110 --plot profile.png",
    "depth": "--product example --diameter 12 --load 2.5 --minutes 60",
    "failure": "--product example --diameter 12 --hef 130 --load 2",
    "uncertainty": "--product example --diameter 12 --hef 110",
    "fit": "pullout_tests.csv --reference 10 --tau-rk-cr 8 --out mortar.toml",
    "benchmark": "--product example --report annex-a2.pdf",
    "table": "--product example --diameter 10,12 --hef 80:140:20",
    "compare-products": "--product example,power.toml --diameter 12",
    "dossier": "--product example --diameter 10,12 --out my-dossier",
    "reproduce": "my-dossier",
    "check": "corner.toml --report corner.pdf",
    "optimise": "corner.toml --diameter 12,16",
    "project": "project/project.toml --out car-park",
    "rebar lap": "--product cstb-at-hp --cover 60:160:20",
    "rebar anchorage": "--product cstb-at-hp --cover 40 --diameter 12",
    "rebar length": "--product cstb-at-hp --joint lap --diameter 12 --cover 140 --load 15",
    "rebar cover": "lap.toml --minutes 90",
    "rebar dossier": "--product cstb-at-hp --out rebar-dossier",
    "converge": "--product example --diameter 12 --hef 110",
    "compare": "furnace-test.csv --diameter 12 --hef 110 --sensor TC1=10",
    "starter": "my-mortar.toml",
    "schema": "case --out case.json",
}
_OUTPUT = ("--json", "--plot", "--report", "--out", "--section", "--export", "--tornado", "--detail")
_OTHER = ("--workers", "--no-cache", "--max-solves", "--help")


def option_groups() -> dict[str, tuple[type, ...]]:
    """The classes of the options that commands share, under their headings."""
    from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
    from bondfire.inputs.rebar import BarDetail, JointSize, RebarOptions, SlabSize

    return {
        "Heat options": (HeatOptions,),
        "Bond options": (BondOptions,),
        "Steel options": (SteelOptions,),
        "Rebar options": (RebarOptions, SlabSize, JointSize, BarDetail),
    }


class CommandsByTask(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))  # one column for all sections
        rows = {name: (name.ljust(width), one.short_help or "") for name, one in self.commands.items()}
        _write({task: [rows[name] for name in names] for task, names in TASKS.items()}, formatter)


class OptionsBySubject(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        name = ctx.command_path.partition(" ")[2]
        if name in EXAMPLES:
            with formatter.section("Example"):
                formatter.write(f"  bondfire {name} {EXAMPLES[name]}\n")  # unwrapped, to be copied
        order = ("Arguments", "Options", "Output", "Rebar options", "Bond options", "Steel options")
        sections: dict[str, list[tuple[str, str]]] = {heading: [] for heading in (*order, "Heat options")}
        shared = _shared_headings()
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                sections.setdefault(_heading(parameter, shared), []).append(record)
        _write(sections, formatter)


def _shared_headings() -> dict[tuple[str, str], str]:
    """By flag and help, so that a command's own option of the same name stays among its own."""
    from bondfire.inputs.option import declared

    return {
        (option.flag, option.description): heading
        for heading, models in reversed(option_groups().items())
        for model in models
        for option in declared(model).values()
    }


def _heading(parameter: Any, shared: Mapping[tuple[str, str], str]) -> str:
    flag = parameter.opts[0]
    if parameter.param_type_name == "argument":
        return "Arguments"
    if not parameter.required and (flag in _OUTPUT or flag.startswith("--show-")):
        return "Output"
    return "Other options" if flag in _OTHER else shared.get((flag, parameter.help), "Options")


def _write(sections: Mapping[str, Sequence[tuple[str, str]]], formatter: Any) -> None:
    for heading, rows in sections.items():
        if rows:
            with formatter.section(heading):
                formatter.write_dl(rows)
