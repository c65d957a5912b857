"""The options that commands share. Numbers arrive as text, so that ``M12`` and ``R60`` are understood."""

import functools
import inspect
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from bondfire.errors import InputError
from bondfire.inputs.fields import Within
from bondfire.inputs.option import Option, declared
from bondfire.inputs.values import parse_list, parse_number


def number(flag: str, help: str, metavar: str = "MM") -> Any:
    """An option for a ``float | None`` parameter. The flag's last word tells the unit."""
    return _parsed(flag, help, metavar, parse_number)


def numbers(flag: str, help: str) -> Any:
    """An option for a ``Sequence[float] | None`` parameter: ``8,10,12`` or ``60:200:10``."""
    return _parsed(flag, help, "LIST", parse_list)


def _parsed(flag: str, help: str, metavar: str, parse: Callable[[str, str], object]) -> Any:
    # A callback rather than a parser, whose errors Typer would replace with a message of its own.
    def callback(value: str | None) -> object:
        return None if value is None else parse(value, flag)

    return typer.Option(flag, help=help, metavar=metavar, parser=str, callback=callback)


def text(flag: str, help: str, metavar: str) -> Any:
    """An option whose text the public function checks."""

    def callback(value: object) -> object:
        # An unset shell variable arrives like this, and must not silently mean the default.
        if isinstance(value, str) and not value.strip():
            raise InputError(f"{flag} is empty: give it a value, or leave it out")
        return value

    return typer.Option(flag, help=help, metavar=metavar, callback=callback)


_PRODUCT = text("--product", "A product file, or a bundled name such as example.", "PRODUCT")
CaseFile = Annotated[
    Path | None,
    typer.Argument(
        metavar="[CASE.toml]",
        help="A case file that describes the fastening, in place of --diameter and --hef.",
    ),
]
Product = Annotated[str, _PRODUCT]
OptionalProduct = Annotated[str | None, _PRODUCT]
Diameter = Annotated[float | None, number("--diameter", "Nominal diameter d, such as 12 or M12.")]
Hef = Annotated[float | None, number("--hef", "Embedment depth h_ef: the bonded length.")]
Diameters = Annotated[Any, numbers("--diameter", "Diameters, such as 8,10,12.")]
Hefs = Annotated[
    Any,
    numbers("--hef", "Embedment depths, such as 80,110 or FIRST:LAST:STEP. Default: every 10 mm in scope."),
]
Minutes = Annotated[
    Any,
    numbers(
        "--minutes",
        "Times of fire, such as 60 for R60. At most 240, unless the fire cools. Default: 30,60,90,120.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, unrounded.")]
Plot = Annotated[Path | None, text("--plot", "Write a plot: .png, .svg or .pdf.", "FILE")]
Report = Annotated[Path | None, text("--report", "Write a report: .html or .pdf.", "FILE")]
Export = Annotated[
    Path | None, text("--export", "Write the mesh and field for ParaView: .vtu or .xdmf.", "FILE")
]
Section = Annotated[
    Path | None,
    text("--section", "Draw the temperature field at the last time, in section: .png, .svg or .pdf.", "FILE"),
]
NoCache = Annotated[
    bool, typer.Option("--no-cache", help="Solve anew: neither read nor store temperatures in the cache.")
]
TestsColumn = Annotated[
    str | None,
    text(
        "--tests-column",
        "Your headings, if they are not recognised, as in load_kn=Fmax,temperature_c=TE1.",
        "NAMES",
    ),
]
ProfilesColumn = Annotated[
    str | None,
    text(
        "--profiles-column",
        "Your headings in --profiles, if they are not recognised, as in depth_mm=x,temperature_c=T.",
        "NAMES",
    ),
]
Issuer = Annotated[
    Path | None,
    text(
        "--issuer",
        "The issuer's file, with your company, logo and report number. Get one from 'bondfire "
        "starter --kind issuer'.",
        "FILE",
    ),
]
Include = Annotated[
    list[str] | None,
    text("--include", "Count these tests, although the sheet hides them or marks them invalid.", "TESTS"),
]
Sensors = Annotated[
    list[str] | None,
    text(
        "--sensor",
        "A thermocouple's column, and its depth on the rod, such as TC1=40. NAME=DEPTH@RADIUS "
        "lies in the concrete. Repeat it for each.",
        "NAME=DEPTH",
    ),
]

Load = Annotated[float | None, number("--load", "Design tension in fire on one fastener.", "KN")]
Workers = Annotated[
    float | None,
    number(
        "--workers",
        "How many processes solve at once. With 1, no further process starts. Default: one for each core.",
        "N",
    ),
]
# Flags for ``with_options``, by the names of the public functions' arguments.
ROD = {"product": OptionalProduct, "diameter_mm": Diameter, "hef_mm": Hef, "minutes": Minutes}
SIZES = {"diameter_mm": Diameters, "hef_mm": Hefs, "minutes": Minutes}
WORKERS = {"workers": Workers}

_Decorator = Callable[[Callable[..., None]], Callable[..., None]]


def flag(option: Option, *, many: bool = False) -> Any:
    """The type of a command's parameter for a declared option. With ``many`` it takes a list."""
    accepts, name, help = option.accepts, option.flag, option.description
    if isinstance(accepts, Within):
        one = number(name, help, option.metavar or accepts.unit.upper() or "NUMBER")
        return Annotated[Any, numbers(name, help)] if many else Annotated[float | None, one]
    if accepts is bool:
        return Annotated[bool | None, typer.Option(name, help=help, show_default=False)]
    if many:  # the flag may be repeated, and may hold several names between commas
        return Annotated[list[str] | None, text(name, help, "LIST")]
    kind = Path if option.metavar == "FILE" else str
    return Annotated[kind | None, text(name, help, option.metavar or "NAME")]


def with_options(
    *sources: type | Mapping[str, Any], without: Collection[str] = (), lists: bool = False
) -> _Decorator:
    """Add flags, and ``--no-cache``, to a command that ends in ``**options``.

    A source is a class of declared options, or types of parameters by name.
    """
    flags: dict[str, Any] = {}
    for source in sources:
        if isinstance(source, type):
            options = declared(source).items()
            source = {name: flag(one, many=lists and one.is_list) for name, one in options}
        flags |= source

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        keyword = inspect.Parameter.KEYWORD_ONLY
        own = {n: p for n, p in inspect.signature(command).parameters.items() if p.kind is not p.VAR_KEYWORD}
        added = [
            inspect.Parameter(name, keyword, default=None, annotation=annotation)
            for name, annotation in flags.items()
            if name not in (*own, *without)
        ]
        switch = inspect.Parameter("no_cache", keyword, default=False, annotation=NoCache)
        parameters = [*own.values(), *added, switch]

        @functools.wraps(command)
        def wrapper(*, no_cache: bool, **arguments: Any) -> None:
            given = {
                name: value for name, value in arguments.items() if name in own or value not in (None, [])
            }
            command(cache=not no_cache, **given)

        wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return wrapper

    return decorate
