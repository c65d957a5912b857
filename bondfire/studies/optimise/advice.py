"""Which change would help a check that fails. Only what was verified is said to pass."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from bondfire.errors import InputError, SolverError
from bondfire.fastening.design import Design
from bondfire.fastening.results import TITLES, Advice, Check
from bondfire.inputs.products.mortar import Product
from bondfire.notes import Note
from bondfire.rounding import up
from bondfire.studies.optimise.candidates import Candidate, carried_over, grade_of, grades_like, sizes_mm
from bondfire.studies.optimise.search import hunt, is_quick
from bondfire.studies.optimise.study import Variants
from bondfire.studies.optimise.trials import Referee
from bondfire.studies.remembering import RememberingRun

MOST_SOLVES = 12  # all axisymmetric, and each a fraction of a second
MOST_LOADS = 60  # each trial shares out every load anew, so the advice would take longer than the check
_LARGER_SIZES = 3
_EDGE_STEP_MM, _EDGE_STEPS = 25, (1, 2, 4, 8, 16)
_STEEL = ("steel_tension", "steel_shear", "steel_interaction")
_BODIES = ("cone", "pullout", "splitting", "pryout")
_CONCRETE = (*_BODIES, "edge", "concrete_interaction")
# Each change, its words, and the modes that it can help.
_DIRECTIONS = {
    "depth": ("a greater depth", (*_BODIES, "concrete_interaction")),
    "diameter": ("a larger size", (*_STEEL, "pullout", "pryout")),
    "grade": ("a better grade", _STEEL),
    "edge_distance": ("more edge distance", _CONCRETE),
    "spacing": ("wider spacing", _CONCRETE),
    "product": ("another product", ("pullout",)),
    "thickness": ("a thicker member", ("splitting",)),
    "lever_arm": ("a shorter lever arm", ("steel_shear", "steel_interaction")),
    "count": ("more fasteners", _STEEL),
    "plate": ("a larger plate", ("bearing",)),
}


@dataclass(kw_only=True)
class _Adviser:
    checked: Check
    variants: Variants
    run: RememberingRun
    solves: int = 0

    @cached_property
    def referee(self) -> Referee:
        results = self.checked.results
        referee = Referee(needs_ambient=any(one.situation == "ambient" for one in results))
        for result in sorted(results, key=lambda one: one.severity):
            referee.suspect(result)
        return referee

    @property
    def own(self) -> Candidate:
        fastener = self.variants.case.fastener
        return Candidate(
            product=self.variants.product, diameter_mm=fastener.diameter_mm, grade=fastener.grade
        )

    def _may_solve(self, design: Design) -> bool:
        self.solves += 1
        return is_quick(design) and self.solves <= MOST_SOLVES

    def _least(
        self, change: str, words: str, candidate: Candidate, variants: Variants, depths_mm: Sequence[float]
    ) -> Advice | None:
        found = variants.search(candidate, depths_mm)
        try:
            hunt([found], self.referee, self.run, self._may_solve)
        except (InputError, SolverError):  # the check stands, and only goes without this advice
            return None
        hef_mm = min((mm for mm, attempt in found.attempts.items() if attempt.passes), default=None)
        if hef_mm is None:
            return None
        utilisation = found.attempts[hef_mm].utilisation
        if hef_mm != variants.case.fastener.hef_mm:
            words = f"{words} at h_ef = {hef_mm:g} mm" if words else f"h_ef = {hef_mm:g} mm"
        if (thickness_mm := found.designs[hef_mm].thickness_mm) > self.checked.thickness_mm:
            words += f", in a member {thickness_mm:g} mm thick"
        text = Note(
            "advice",
            "With {change} it passes{scope}, at {utilisation}.",
            remedy=" ".join(carried_over(variants.case, variants.product, candidate)),
            change=words,
            scope="" if self.referee.needs_ambient else " in fire",
            utilisation=up(utilisation),
        )
        layout = variants.case.layout
        return Advice(
            change=change,
            verified=True,
            text=text,
            diameter_mm=candidate.diameter_mm,
            grade=candidate.grade,
            hef_mm=hef_mm,
            edge_mm=layout.c_mm if change == "edge_distance" else None,
            utilisation=utilisation,
        )

    def _from_own_depth(self, candidate: Candidate) -> list[float]:
        hef_mm = self.variants.case.fastener.hef_mm
        try:
            depths_mm = self.variants.depths_mm(candidate)
        except InputError:
            return []
        return sorted({mm for mm in (hef_mm, *depths_mm) if max(hef_mm, depths_mm[0]) <= mm <= depths_mm[-1]})

    def depth(self) -> Advice | None:
        hef_mm = self.variants.case.fastener.hef_mm
        deeper_mm = [mm for mm in self._from_own_depth(self.own) if mm > hef_mm]
        return self._least("depth", "", self.own, self.variants, deeper_mm)

    def diameter(self) -> Advice | None:
        larger = [mm for mm in sizes_mm(self.own.product, self.variants.case) if mm > self.own.diameter_mm]
        for size_mm in larger[:_LARGER_SIZES]:
            other = replace(self.own, diameter_mm=size_mm)
            words = f"d = {size_mm:g} mm"
            if found := self._least("diameter", words, other, self.variants, self._from_own_depth(other)):
                return found
        return None

    def grade(self) -> Advice | None:
        """A stronger grade of the same metal, or else stainless steel, which keeps more in a fire."""
        case, product = self.variants.case, self.own.product
        if not (own := grade_of(product, self.own.grade)) or not isinstance(product, Product):
            return None
        like = filter(None, (grade_of(product, name) for name in grades_like(product, case)))
        names = [one.name for one in sorted(like, key=lambda one: one.fuk_mpa) if one.fuk_mpa > own.fuk_mpa]
        for name in names + ["A4-70"] * (own.metal == "carbon" and not own.is_rebar):
            other, depth_mm = replace(self.own, grade=name), [case.fastener.hef_mm]
            if found := self._least("grade", f"grade {name}", other, self.variants, depth_mm):
                return found
        return None

    def edge_distance(self) -> Advice | None:
        case = self.variants.case
        layout = case.layout
        for steps in _EDGE_STEPS:
            least_mm = (layout.c_mm // _EDGE_STEP_MM + steps) * _EDGE_STEP_MM
            edges = {
                edge: layout.edges[edge] + max(0.0, least_mm - now_mm) * (-1 if edge.endswith("min") else 1)
                for edge, now_mm in layout.edge_distances_mm.items()
            }
            member = case.member.model_copy(update={"edges_mm": type(case.member.edges_mm)(**edges)})
            moved = replace(self.variants, case=case.model_copy(update={"member": member}))
            words = f"every edge at least {least_mm:g} mm from the fasteners"
            if found := self._least("edge_distance", words, self.own, moved, [case.fastener.hef_mm]):
                return found
        return None


def advice_for(checked: Check, variants: Variants, run: RememberingRun) -> tuple[Advice, ...]:
    """The single changes that were found to pass, and then directions. Nothing unless a mode fails."""
    if len(checked.design.loads) > MOST_LOADS:
        return directions(checked)
    helping = _helping(checked)
    adviser = _Adviser(checked=checked, variants=variants, run=run.quiet)
    searches = {
        "grade": adviser.grade,
        "depth": adviser.depth,
        "diameter": adviser.diameter,
        "edge_distance": adviser.edge_distance,
    }
    is_fixed = variants.case.member.mesh or variants.heat.mesh
    found = {change: searches[change]() for change in searches if change in helping and not is_fixed}
    verified = [one for change in helping if (one := found.get(change))]
    return (*verified, *(_direction(one, helped) for one, helped in helping.items() if not found.get(one)))


def directions(checked: Check) -> tuple[Advice, ...]:
    """The same, with nothing tried."""
    return tuple(_direction(change, helped) for change, helped in _helping(checked).items())


def _helping(checked: Check) -> dict[str, list[str]]:
    """The failing modes that each change can help."""
    modes = (entry for one in checked.results for entry in one.checks.items())
    failed = list(dict.fromkeys(name for name, mode in modes if mode.status == "fails"))
    return {
        change: helped
        for change in _possible(checked.design)
        if (helped := [name for name in failed if name in _DIRECTIONS[change][1]])
    }


def _possible(design: Design) -> Iterator[str]:
    case, product = design.case, design.product
    is_mortar = isinstance(product, Product)
    applies = {
        "depth": isinstance(product, Product) and not product.sleeves,
        "grade": is_mortar,
        "edge_distance": bool(case.layout.edges),
        "spacing": len(case.fastener.positions_mm) > 1,
        "lever_arm": bool(case.plate.lever_arm_mm or case.plate.gap_mm),
    }
    return (change for change in _DIRECTIONS if applies.get(change, True))


def _direction(change: str, modes: Sequence[str]) -> Advice:
    words = _DIRECTIONS[change][0]
    text = Note(
        "direction",
        "Not verified: {change} may help {modes}.",
        remedy="'bondfire optimise' searches sizes, grades, depths and products.",
        change=words,
        modes=" and ".join(TITLES[name] for name in modes),
    )
    return Advice(change=change, verified=False, text=text)
