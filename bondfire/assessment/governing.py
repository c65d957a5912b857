"""From the solved rows to every variant and grade: the bond, the steel, and which of them governs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from bondfire.assessment.cell_errors import CellError
from bondfire.assessment.coverage import cracked_strength_mpa, sustained_factor
from bondfire.errors import InputError
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.plan import StudyPlan
from bondfire.language import phrase
from bondfire.studies.rows import Row

CellKey = tuple[float, float, float]
STEEL_NAMES = {
    "carbon": phrase("carbon steel"),
    "stainless": phrase("stainless steel"),
    "tabulated": phrase("tabulated steel"),
}


def key_of(row: Row) -> CellKey:
    """Diameter, depth and time."""
    return row.diameter_mm, row.hef_mm, row.minutes


@dataclass(frozen=True, kw_only=True)
class VariantGroup:
    """Variants whose bond in fire is the same. A diameter without τ_Rk,cr is not among the strengths."""

    name: str  # V1, V2 and so on
    labels: tuple[str, ...]
    strengths_mpa: tuple[tuple[float, float], ...]  # diameter and τ_Rk,cr
    psi0_sus_fire: float  # the lowest of them
    psi_sus_fire: float

    def tau_rk_cr_mpa(self, diameter_mm: float) -> float | None:
        return dict(self.strengths_mpa).get(diameter_mm)

    def factor(self, row: Row) -> float | None:
        """This group's bond over the row's: Eq. (7.6) is proportional to τ_Rk,cr and to ψ_sus,fire."""
        if (tau_mpa := self.tau_rk_cr_mpa(row.diameter_mm)) is None:
            return None
        sustained = 1.0 if self.psi_sus_fire == row.psi_sus_fire else self.psi_sus_fire / row.psi_sus_fire
        return tau_mpa / row.tau_rk_cr_mpa * sustained


@dataclass(frozen=True, kw_only=True)
class Series:
    """One steel: the weakest variant's rows, the error of each, and the steel's rows by grade."""

    steel: str
    rows: tuple[Row, ...]
    errors: tuple[CellError, ...]
    grades: Mapping[str, Mapping[CellKey, Row]]

    @property
    def grade_names(self) -> Sequence[str | None]:
        """None stands for the bond alone, where there is no grade."""
        return tuple(self.grades) or (None,)

    def steel_kn(self, grade: str, key: CellKey) -> float | None:
        """N_Rk,s,fi, or None where no source gives it."""
        row = self.grades[grade].get(key)
        return row.n_rk_s_fi_kn if row else None


@dataclass(frozen=True, kw_only=True, slots=True)
class GoverningCell:
    """One group of variants, one grade and one size at one time. Without a steel value, nothing governs."""

    variant: str  # the name of its group
    steel: str
    grade: str | None
    diameter_mm: float
    hef_mm: float
    minutes: float
    tau_rk_cr_mpa: float
    n0_rk_p_fi_kn: float
    n_rk_s_fi_kn: float | None
    lower_kn: float | None
    governs: str | None


def grades_of(
    plan: StudyPlan, rows: Sequence[Row], heat: HeatOptions, steel: str
) -> dict[str, dict[CellKey, Row]]:
    """The rows of each grade of one steel. A grade for which no source has a value is there, with none."""
    planned = (cell.steel.grade for cell in plan.cells() if cell.heat == heat)
    grades: dict[str, dict[CellKey, Row]] = {grade.name: {} for grade in planned if grade}
    for row in rows:
        if row.grade and row.steel == steel:
            grades[row.grade][key_of(row)] = replace(row, segments=(), profile=None)
    return grades


def groups_of(plan: StudyPlan, diameters_mm: Sequence[float]) -> tuple[VariantGroup, ...]:
    """The product's open variants, in the order of its file."""
    alpha_sus = plan.bond.alpha_sus
    found: dict[tuple[tuple[tuple[float, float], ...], float], list[tuple[str, float]]] = {}
    for variant in plan.products[0].variants():
        each = ((size, cracked_strength_mpa(variant.product, size)) for size in diameters_mm)
        strengths, psi0 = tuple((size, mpa) for size, mpa in each if mpa), variant.product.psi0_sus_fire
        psi = sustained_factor(variant.product, alpha_sus) if strengths else 1.0
        found.setdefault((strengths, psi), []).append((variant.label, psi0))
    if 0 in (factors := {psi for _, psi in found}) and len(factors) > 1:
        raise InputError(
            f"alpha_sus = {alpha_sus:g} leaves no bond to a variant with ψ⁰_sus,fire = 0: choose one variant",
            field="alpha_sus",
        )
    return tuple(
        VariantGroup(
            name=f"V{number}",
            labels=tuple(label for label, _ in members),
            strengths_mpa=strengths,
            psi0_sus_fire=min(psi0 for _, psi0 in members),
            psi_sus_fire=psi,
        )
        for number, ((strengths, psi), members) in enumerate(found.items(), 1)
    )


def governing(group: VariantGroup, series: Series, grade: str | None) -> Iterator[GoverningCell]:
    """One for each row at whose diameter the group has a bond strength."""
    for row in series.rows:
        if (factor := group.factor(row)) is None:
            continue
        bond_kn = factor * row.n0_rk_p_fi_kn
        steel_kn = series.steel_kn(grade, key_of(row)) if grade else None
        yield GoverningCell(
            variant=group.name,
            steel=series.steel,
            grade=grade,
            diameter_mm=row.diameter_mm,
            hef_mm=row.hef_mm,
            minutes=row.minutes,
            tau_rk_cr_mpa=group.tau_rk_cr_mpa(row.diameter_mm) or 0.0,
            n0_rk_p_fi_kn=bond_kn,
            n_rk_s_fi_kn=steel_kn,
            lower_kn=None if steel_kn is None else min(steel_kn, bond_kn),
            governs=None if steel_kn is None else "steel" if steel_kn < bond_kn else "bond",
        )
