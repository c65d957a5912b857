"""The options of the rebar functions, each declared once, and the lists of sizes that they take."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import create_model

from bondfire.errors import InputError
from bondfire.inputs.documents import Strict, validate
from bondfire.inputs.fields import DIAMETER, ConcreteClass, Diameter, Within
from bondfire.inputs.option import Option, Options, declared
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.parts.protection import Protection, protection_for
from bondfire.inputs.products.rebar import Drilling
from bondfire.inputs.values import DEFAULT_MINUTES, Numbers, parse_list
from meshes.joints import BeamWall
from resistance.rebar.steel import GAMMA_S, Bar
from thermal.materials import Conductivity
from thermal.problem import Accuracy, Solver
from thermal.solver import rising_minutes

Joint = Literal["lap", "anchorage"]
COVER, LENGTH = Within(5, 1000, "mm"), Within(10, 5000, "mm")
_SLAB, _BEAM, _WALL = Within(50, 5000, "mm"), Within(80, 5000, "mm"), Within(100, 5000, "mm")
_APART, _EDGE = Within(0, 1000, "mm"), Within(5, 10_000, "mm")
_FACTOR, _ALPHA = Within(1, 2), Within(0.7, 1)
_CURVES = declared(HeatOptions)["conductivity"].help
_LAPPED = Within(1.5, 100)  # so that 0.5 or 1 meant as a share is refused


@dataclass(frozen=True)
class _Force(Within):
    """A force of either sign that is not nothing."""

    def check(self, value: Any) -> float:
        if abs(force_kn := super().check(value)) < 0.01:
            raise ValueError("must be at least 0.01 kN: positive in tension, negative in compression")
        return force_kn


BAR_FORCE = _Force(-1000, 1000, "kN")


@dataclass(frozen=True, kw_only=True)
class _Settled(Options):
    """Options with their defaults filled in. A field that may stay None has its default in words."""

    @classmethod
    def parse(cls, given: Mapping[str, Any], folder: Path = Path()) -> Self:
        """From a caller's keywords, of which None stands for the default."""
        words = {name for name, option in declared(cls).items() if isinstance(option.accepts, tuple)}
        keys = {k: str(v).strip().lower() if k in words else v for k, v in given.items() if v is not None}
        try:
            return cls(**dict(validate(_table(cls), keys, "")))
        except InputError as error:
            raise InputError(str(error).removeprefix(": "), field=error.field, limit=error.limit) from None


def _table(model: type) -> type[Strict]:
    """The options as a table of a file, so that a keyword is refused in the words of a key."""
    keys: dict[str, Any] = {field.name: (field.type, ...) for field in fields(model)}
    for name, option in declared(model).items():
        keys[name] = option.file_type, getattr(model, name, option.default)
    return create_model(model.__name__, __base__=Strict, **keys)


@dataclass(frozen=True, kw_only=True)
class RebarOptions(_Settled):
    """Those of every rebar calculation."""

    as_published: Annotated[
        bool,
        Option(
            "--as-published",
            "Follow the source documents to the letter, also where that is unsafe. For comparison only.",
            bool,
        ),
    ] = False
    concrete: Annotated[
        str,
        Option(
            "--concrete", "The concrete's strength class.", str, default="C20/25", stored_as=ConcreteClass
        ),
    ]
    bond: Annotated[str, Option("--bond", "Bond conditions of EN 1992-1-1.", ("good", "poor"), "good")]
    fyk_mpa: Annotated[float, Option("--fyk", "Yield strength of the bar.", Within(400, 600, "MPa"), 500.0)]
    bar: Annotated[
        Bar | None,
        Option(
            "--bar",
            "The curve k_s(θ) by which the steel weakens in fire.",
            get_args(Bar),
            "the lower of cold-worked and hot-rolled",
        ),
    ] = None
    gamma_s: Annotated[
        float,
        Option(
            "--gamma-s",
            "γ_s, the partial factor for steel at ambient temperature.",
            _FACTOR,
            GAMMA_S,
            "FACTOR",
        ),
    ]
    gamma_m_fi: Annotated[
        float,
        Option("--gamma-m-fi", "γ_M,fi, the partial factor for materials in fire.", _FACTOR, 1.0, "FACTOR"),
    ]
    conductivity: Annotated[Conductivity, Option("--conductivity", _CURVES, get_args(Conductivity), "2023")]
    accuracy: Annotated[
        Accuracy,
        Option("--accuracy", "How fine the mesh and the time steps are.", get_args(Accuracy), "default"),
    ]
    solver: Annotated[Solver, declared(HeatOptions)["solver"]]
    protection: Annotated[Protection | None, declared(HeatOptions)["protection"]] = None

    @classmethod
    def parse(cls, given: Mapping[str, Any], folder: Path = Path()) -> Self:
        layers = given.get("protection")
        options = super().parse({**given, "protection": None}, folder)
        return (
            options if layers is None else replace(options, protection=protection_for(layers, folder=folder))
        )

    def to_dict(self) -> dict[str, Any]:
        """As a manifest records them."""
        plain = {name: value for name, value in vars(self).items() if name != "protection"}
        return plain | ({"protection": self.protection.to_list()} if self.protection else {})


@dataclass(frozen=True, kw_only=True)
class SlabSize(_Settled):
    """The slab of a lap."""

    thickness_mm: Annotated[
        float | None,
        Option("--thickness", "Lap: thickness of the slab.", _SLAB, "thick. A thinner one is hotter"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class JointSize(_Settled):
    """The members of an anchorage. The beam is that of the CSTB report, 7.1."""

    beam_width_mm: Annotated[
        float, Option("--beam-width", "Anchorage: width of the new beam.", _BEAM, BeamWall.beam_width_mm)
    ]
    beam_height_mm: Annotated[
        float, Option("--beam-height", "Anchorage: height of the new beam.", _BEAM, BeamWall.beam_height_mm)
    ]
    wall_thickness_mm: Annotated[
        float | None,
        Option(
            "--wall-thickness", "Anchorage: thickness of the wall.", _WALL, "thick. A thinner wall is hotter"
        ),
    ] = None
    wall_margin_mm: Annotated[
        float,
        Option(
            "--wall-margin",
            "Anchorage: how far the heated wall reaches beside and below the beam.",
            _WALL,
            BeamWall.wall_margin_mm,
        ),
    ]


@dataclass(frozen=True, kw_only=True)
class BarPlace(_Settled):
    """A bar in its joint, apart from its length and its forces."""

    joint: Joint
    diameter_mm: Diameter
    cover_mm: Annotated[float, COVER]
    drilling: Annotated[
        str,
        Option(
            "--drilling",
            "The drilling method, which decides the least cover. The product must cover it.",
            get_args(Drilling),
            "hammer",
        ),
    ]
    drilling_aid: Annotated[
        bool, Option("--drilling-aid", "The drill is guided, which lowers the least cover.", bool)
    ] = False
    alpha_235: Annotated[
        float,
        Option(
            "--alpha-235",
            "The product α₂·α₃·α₅ of EN 1992-1-1. It shortens the length at ambient temperature only.",
            _ALPHA,
            1.0,
            "0.7..1",
        ),
    ]
    lapped_percent: Annotated[
        float,
        Option(
            "--lapped-percent",
            "Lap: the share of the bars that are lapped in one section, which gives α₆.",
            _LAPPED,
            100.0,
            "PERCENT",
        ),
    ]
    clear_distance_mm: Annotated[
        float | None,
        Option(
            "--clear-distance",
            "Lap: clear distance between the new bar and the existing one.",
            _APART,
            "at most 4·Ø",
        ),
    ] = None
    end_cover_mm: Annotated[
        float | None,
        Option("--end-cover", "Lap: c₁, the cover at the end of the existing bar.", COVER, "--cover"),
    ] = None
    wall_cover_mm: Annotated[
        float | None,
        Option(
            "--wall-cover",
            "Anchorage: cover from the hole to the wall's nearest edge, for the drilling check.",
            _EDGE,
            "margin + cover",
        ),
    ] = None
    compression_assessed: Annotated[
        bool | None,
        Option("--compression-assessed", "The product's ETA allows compression.", bool, "as its file says"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class BarDetail(BarPlace):
    """The bar whose length is designed."""

    load_kn: Annotated[float, BAR_FORCE]
    fire_load_kn: Annotated[
        float | None, Option("--fire-load", "The design force in one bar in fire.", BAR_FORCE, "--load")
    ] = None


_ONLY_FOR = {
    "lap": (*declared(SlabSize), "lapped_percent", "clear_distance_mm", "end_cover_mm"),
    "anchorage": (*declared(JointSize), "wall_cover_mm"),
}


def parse_design(**given: Any) -> tuple[RebarOptions, SlabSize, JointSize, BarDetail]:
    """The keywords of ``rebar_length``. One for the other joint would be ignored, so it is refused."""
    rest = dict(given)
    parsed = RebarOptions.take(rest), SlabSize.take(rest), JointSize.take(rest), BarDetail.parse(rest)
    joint, other = ("lap", "anchorage") if parsed[-1].joint == "lap" else ("anchorage", "lap")
    for name in _ONLY_FOR[other]:
        if given.get(name) is not None:
            raise InputError(f"{name} is for joint = {other}, not for joint = {joint}", field=name)
    return parsed


@dataclass(frozen=True)
class BarLists:
    """The corner bars of a table. Without lengths, each bar takes its usual ones."""

    cover_mm: tuple[float, ...]
    diameter_mm: tuple[float, ...]
    length_mm: tuple[float, ...] | None

    @classmethod
    def parse(cls, cover_mm: Numbers, diameter_mm: Numbers, length_mm: Numbers | None) -> Self:
        covers, diameters = sizes(cover_mm, "cover_mm", COVER), sizes(diameter_mm, "diameter_mm", DIAMETER)
        return cls(covers, diameters, None if length_mm is None else sizes(length_mm, "length_mm", LENGTH))

    def count(self, *, usual_lengths: int) -> int:
        return len(self.cover_mm) * len(self.diameter_mm) * len(self.length_mm or range(usual_lengths))


def sizes(values: Numbers, name: str, limits: Within = COVER) -> tuple[float, ...]:
    """A list of sizes. One that no joint can have is an error, not a skipped row."""
    return tuple(limits.parse(number, name) for number in parse_list(values, name))


def times(minutes: Numbers | None, default: Numbers = DEFAULT_MINUTES) -> tuple[float, ...]:
    """The times asked for, rising."""
    return rising_minutes(parse_list(default if minutes is None else minutes, "minutes"))


class StoredRebarArguments(Strict):
    """``inputs.arguments`` of a rebar dossier's manifest. Format 1 fixes these keys."""

    product: dict[str, Any]
    diameter_mm: tuple[float, ...]
    cover_mm: tuple[float, ...]
    lap_cover_mm: tuple[float, ...]
    length_mm: tuple[float, ...] | None
    minutes: tuple[float, ...]
    slab: dict[Literal["thickness_mm"], Any]
    joint: dict[Literal["beam_width_mm", "beam_height_mm", "wall_thickness_mm", "wall_margin_mm"], Any]
    options: dict[Literal[
        "as_published", "concrete", "bond", "fyk_mpa", "bar", "gamma_s",
        "gamma_m_fi", "conductivity", "accuracy", "solver", "protection"
    ], Any]  # fmt: skip
