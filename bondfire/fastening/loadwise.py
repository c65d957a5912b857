"""One load at one time, under the case's own choices or under another."""

from dataclasses import dataclass, field, replace

from bondfire.fastening.design import Design, LoadCase
from bondfire.fastening.results import LoadResult, load_result
from bondfire.fastening.values import situation_of
from bondfire.heat.temperatures import Temperatures
from bondfire.notes import Note
from resistance.modes.situation import Situation
from resistance.modes.verification import VerifiedModes, verify
from resistance.tr082.bond import BondResistance
from resistance.tr082.steel import METHODS

STEEL_METHOD = "fastener.steel_method"
STEEL_MODES = ("steel_tension", "steel_shear")
_SCREW_METHODS = ("eta", "stress")
_NO_METHOD = "No other steel method applies to this case"


@dataclass(frozen=True)
class Verifier:
    """A design with its temperatures. The bond of each time is worked out once."""

    design: Design
    temperatures: Temperatures | None
    _bonds: dict[tuple[float, str], tuple[BondResistance, ...]] = field(default_factory=dict)
    _alike: dict[tuple[float, float], Situation] = field(default_factory=dict, init=False)

    @property
    def steel_methods(self) -> tuple[str, ...]:
        """Those that the case could choose in place of its own."""
        methods = METHODS if self.design.product.kind == "mortar" else _SCREW_METHODS
        return tuple(method for method in methods if method != self.design.case.fastener.steel_method)

    def choosing(self, key: str, value: bool | str | None) -> "Verifier":
        """The same with one key of the case changed, such as ``readings.distant_fasteners``."""
        case, (table, name) = self.design.case, key.split(".")
        case = case.model_copy(update={table: getattr(case, table).model_copy(update={name: value})})
        return replace(self, design=replace(self.design, case=case))

    def result(self, acting: LoadCase, minutes: float, *, steel_only: bool = False) -> LoadResult:
        """Every mode, or for a quick comparison those of the steel."""
        situation = self.situation(acting, minutes)
        verified = verify(situation, steel_only=steel_only)
        if minutes and not steel_only:
            self._advise(situation, verified)
        return load_result(acting, minutes, situation.alpha_sus.value, verified, self._heated(minutes))

    def _heated(self, minutes: float) -> tuple[BondResistance, ...]:
        bond, side = self.design.bond, self.design.case.readings.bond_temperature
        if not (minutes and bond and self.temperatures):
            return ()
        if (minutes, side) not in self._bonds:
            self._bonds[minutes, side] = bond.of_each(self.temperatures, minutes, side)
        return self._bonds[minutes, side]

    def situation(self, acting: LoadCase, minutes: float) -> Situation:
        heated, known = self._heated(minutes), self.temperatures
        steel_c = tuple(known.steel_c(minutes, index) for index in range(len(heated))) if known else ()
        situation = situation_of(self.design, acting, minutes, heated, steel_c)
        situation.learn_from(self._alike.setdefault((minutes, situation.alpha_sus.value), situation))
        return situation

    def _advise(self, situation: Situation, verified: VerifiedModes) -> None:
        """Where steel in fire is not verified, try each other method, and name only those that work."""
        gaps = [name for name in STEEL_MODES if name in verified.modes and not verified.modes[name].beta]
        if not gaps:
            return

        def works(method: str) -> bool:
            other = replace(situation, steel=replace(situation.steel, method=method))
            return all(outcome.beta for outcome in verify(other, steel_only=True).modes.values())

        methods = tuple(filter(works, self.steel_methods))
        remedy = f"Set {STEEL_METHOD} = " + " or ".join(f'"{method}"' for method in methods)
        for name in gaps:
            why = verified.modes[name].reason
            reason = Note(
                "steel-gap", "{why}.", remedy=remedy if methods else _NO_METHOD, why=why, methods=methods
            )
            verified.modes[name] = replace(verified.modes[name], reason=reason)
