"""Where a utilisation may jump. docs/modes.md lists the same places."""

from collections.abc import Callable, Iterator

from bondfire.fastening.results import LoadResult
from resistance.en1992_4.loads import components_oppose, oppose

_TENSION, _SHEAR = ("cone", "pullout", "splitting"), ("pryout", "edge")
State = Callable[[LoadResult, str], object]


def _steps(result: LoadResult, name: str, *starts: str) -> set[tuple[str, float]]:
    steps = result.modes[name].steps if name in result.modes else ()
    return {(step.symbol, round(step.value, 2)) for step in steps if step.symbol.startswith(starts)}


def _line(*starts: str) -> State:
    return lambda result, name: _steps(result, name, *starts)


def _torsion(result: LoadResult, _: str) -> object:
    shear_kn = result.forces.shear_kn
    return result.forces.sheared and ("forces" if oppose(shear_kn) else components_oppose(shear_kn))


def _parts(result: LoadResult, name: str) -> object:
    mode = result.modes.get(name)
    return mode and any(step.reading == "distant_fasteners" for step in mode.steps) and mode.fasteners


# Each jump: the modes that it may affect, and what switches there.
JUMPS: dict[str, tuple[tuple[str, ...], State]] = {
    "A fastener takes up tension": (_TENSION, lambda result, _: result.forces.tensioned),
    "A fastener takes up shear": (_SHEAR, lambda result, _: result.forces.sheared),
    "The shear forces begin to oppose": (("pryout",), _torsion),
    "Two fasteners in torsion at an edge": (("edge",), _line("ψ_T")),
    "An edge comes within reach": (
        ("splitting", "edge"),
        lambda result, name: [key for key in result.waived if key.startswith(name)],
    ),
    "ψ_M,N sets in": (("cone",), _line("ψ_M,N")),
    "A member becomes narrow": (("cone", "pryout"), _line("c_max")),
    "k₈ changes": (("pryout",), _line("k_8")),
    "A segment of the bond passes θ_max, or is added": (
        ("pullout", "pryout"),
        lambda result, _: [[segment.k > 0 for segment in bond.segments] for bond in result.bond],
    ),
    "A limit of scope is crossed": (
        (*_TENSION, *_SHEAR, "steel_tension", "steel_shear"),
        lambda result, name: name in result.modes and result.modes[name].status == "not verified",
    ),
    "A part of the group comes to stand apart": ((*_TENSION, *_SHEAR), _parts),
    "Shear along an edge gains a component towards it": (("edge",), _line("e_V")),
    "Grout changes the rule for shear": (("steel_shear", "edge"), _line("l_a", "V_Rk,s,grout")),
    "Another fastener sets the sustained share": (("pullout", "splitting", "pryout"), _line("α_sus")),
}


def jumps_between(before: LoadResult, after: LoadResult, name: str) -> Iterator[str]:
    """The known jumps of one mode that lie between two nearly equal cases."""
    for title, (modes, state) in JUMPS.items():
        if name in modes and state(before, name) != state(after, name):
            yield title
