"""The bond resistance in fire of a single fastener, N⁰_Rk,p,fi."""

from dataclasses import dataclass, field

from bondfire.display import View
from bondfire.fastening.bond import Bond
from bondfire.fastening.least import LeastBond, least_notes, least_of
from bondfire.heat.description import HeatModel
from bondfire.heat.temperatures import Profile, Temperatures
from bondfire.inputs.products.loading import Product
from bondfire.notes import Note
from bondfire.results import NOT_IN_JSON, NotedResult
from resistance.tr082.bond import Segment
from resistance.tr082.laws import Law
from resistance.tr082.margin import with_margin
from thermal.problem import Solution

SEE_CHECK = "'bondfire check' verifies them."
_COVERAGE = Note(
    "coverage",
    "This is the characteristic bond resistance of a single fastener in cracked concrete. Steel, the "
    "concrete cone, and the edge and group factors of Eq. (7.7) to (7.11) are not included:",
    weight="condition",
    remedy=SEE_CHECK,
)
SIDED = Note(
    "sides",
    "N⁰_Rk,p,fi takes the mean temperature round the rod. Its hottest side gives the lower value beside it, "
    "which 'bondfire check' uses.",
)


@dataclass(frozen=True, kw_only=True)
class BondResult:
    """One fastener at one time. ``n0_rk_p_fi_kn`` is the lower of the segment sum and the integral."""

    minutes: float
    fastener: int
    n0_rk_p_fi_kn: float
    segment_sum_kn: float
    integral_kn: float
    simplified_kn: float
    hottest_side_kn: float  # n0_rk_p_fi_kn if the whole rod were as hot as its hottest side
    max_temperature_c: float
    segments: tuple[Segment, ...]


@dataclass(frozen=True, kw_only=True)
class Resistance(NotedResult):
    """The result of ``resistance``. ``heat_model`` is None where the temperatures were supplied."""

    product: str
    diameter_mm: float
    hef_mm: float
    law: str
    theta_max_c: float
    tau_rk_cr_mpa: float
    alpha_sus: float | None
    psi0_sus_fire: float
    psi_sus_fire: float
    segment_mm: float
    margin_k: float  # in k and the forces, and in no temperature
    temperatures: str  # where they came from
    results: tuple[BondResult, ...]
    notes: tuple[Note, ...]
    heat_model: HeatModel | None
    profiles: tuple[Profile, ...] = field(repr=False, metadata=NOT_IN_JSON)  # one for each of the results
    mortar: Product = field(repr=False, metadata=NOT_IN_JSON)
    solution: Solution | None = field(repr=False, compare=False, metadata=NOT_IN_JSON)
    least: tuple[LeastBond, ...] = ()  # of each fastener, in the whole of a fire that cools

    _view = View(
        "product diameter_mm hef_mm alpha_sus temperatures",
        "results",
        "minutes fastener? n0_rk_p_fi_kn simplified_kn max_temperature_c",
    )

    @property
    def applied_law(self) -> Law:
        """k at a temperature of the profiles, with the margin."""
        return with_margin(self.mortar.law, self.margin_k)


def resistance_of(bond: Bond, temperatures: Temperatures) -> Resistance:
    """Each fastener at each time of the temperatures."""
    product, described, profiles = bond.product, temperatures.heat_model, temperatures.profiles
    sided = [SIDED] if described and described.model == "3d" else []
    return Resistance(
        product=product.name,
        diameter_mm=bond.diameter_mm,
        hef_mm=bond.hef_mm,
        law=product.law.formula,
        theta_max_c=product.law.theta_max_c,
        tau_rk_cr_mpa=bond.tau_rk_cr_mpa,
        alpha_sus=bond.alpha_sus,
        psi0_sus_fire=product.psi0_sus_fire,
        psi_sus_fire=bond.psi_sus_fire,
        segment_mm=bond.segment_mm,
        margin_k=bond.margin_k,
        temperatures=temperatures.source,
        results=tuple(_one(bond, temperatures, one.minutes, one.fastener) for one in profiles),
        least=least_of(bond, temperatures),
        notes=(
            *least_notes(bond, temperatures),
            bond.sustained_note,
            *bond.margin_notes,
            *product.notes(bond.diameter_mm),
            *temperatures.notes,
            *sided,
            _COVERAGE,
        ),
        heat_model=described,
        profiles=profiles,
        mortar=product,
        solution=temperatures.solution,
    )


def _one(bond: Bond, temperatures: Temperatures, minutes: float, fastener: int) -> BondResult:
    heated = bond.at(temperatures, minutes, fastener)
    return BondResult(
        minutes=minutes,
        fastener=fastener,
        max_temperature_c=heated.hottest.max_temperature_c,
        segments=heated.mean.segments,
        **heated.forces_kn,
    )
