"""The examples of DIN EN 1991-1-2/NA Annex CC, and eight cases of the SFPE standard S.02.

The SFPE figures are those of the verification suite of NIST's FDS. The figures of Annex CC examples 1 and 2
have not been compared with the printed annex; the series solution confirms those of example 1.
"""

from collections.abc import Sequence

import numpy as np

from benchmarks.verification.cases import (
    BODY,
    Point,
    VerificationCase,
    compare,
    constant,
    fields_c,
    node_at,
    slab,
    steps_through,
    towards_surface_mm,
)
from meshes.extruded import Zone, extrude
from meshes.grid import Block, block_mesh
from meshes.mesh import AIR, FIRE, STEEL, Floats
from thermal.fires import Gas, Iso834, Steady
from thermal.materials import CarbonSteel, Material, TabulatedMaterial
from thermal.run import Run
from thermal.stepping.equation import Exposure

SFPE_TOLERANCE_K = 2.0  # the references are printed to 1 K, and independent solutions differ by up to 1.2 K
_MINUTES = (30, 60, 90, 120, 150, 180)
_SECONDS = [60.0 * time for time in _MINUTES]


def _concrete(*heats: tuple[float, float]) -> Material:
    """Conductivity through 1.5, 0.7 and 0.5 W/mK at 0, 200 and 1000 °C; ``heats`` are (°C, J/kgK)."""
    at_c, heat = zip(*heats or [(0, 1000)], strict=True)
    rows = tuple(
        (t, float(np.interp(t, [0, 200, 1000], [1.5, 0.7, 0.5])), float(np.interp(t, at_c, heat)), 2400.0)
        for t in sorted({0, 200, 1000, *at_c})
    )
    return TabulatedMaterial(rows=rows, emissivity=0.8)


def _square_c(
    run: Run,
    material: Material,
    gas: Gas,
    initial_c: float,
    *,
    half_mm: float = 100,
    convection_w_m2k: float = 10,
    times_s: Sequence[float] = _SECONDS,
    skin: Material | None = None,
) -> dict[str, Floats]:
    """A quarter of a square that is exposed all round, with a skin 0.5 mm thick if one is given."""
    core, rim = towards_surface_mm(half_mm, 40), np.array([half_mm, half_mm + 0.5])
    blocks = [Block(BODY, core, core, {} if skin else {"x_max": FIRE, "y_max": FIRE})]
    if skin:
        blocks += [
            Block(STEEL, rim, np.union1d(core, rim), {"x_max": FIRE, "y_max": FIRE}),
            Block(STEEL, core, rim, {"y_max": FIRE}),
        ]
    mesh, exposure = block_mesh(blocks), Exposure(gas=gas, convection_w_m2k=convection_w_m2k)
    materials = {BODY: material, STEEL: skin or material}
    field_c = fields_c(run, mesh, materials, {FIRE: exposure}, initial_c=initial_c, times_s=times_s)
    places = {"centre": (0, 0), "mid-side": (half_mm, 0), "corner": (half_mm, half_mm)}
    return {name: field_c[:, node_at(mesh, *place)] for name, place in places.items()}


def _wall_c(
    run: Run,
    thickness_mm: float,
    material: Material,
    exposure: Exposure,
    initial_c: float,
    times_s: Sequence[float],
) -> Floats:
    """Temperatures (time × place) from the adiabatic face to the exposed one."""
    mesh = slab(np.linspace(0, thickness_mm, 41))
    field_c = fields_c(run, mesh, {BODY: material}, {FIRE: exposure}, initial_c=initial_c, times_s=times_s)
    return field_c[:, mesh.points_mm[:, 1] == 0]


def _labels(place: str, times: Sequence[float] = _MINUTES, unit: str = "min") -> list[str]:
    return [f"{place}, {time:g} {unit}" for time in times]


def _layers_c(run: Run, steel: Material) -> Floats:
    return _square_c(run, constant(0.05, 1000, 50), Steady(1000), 0, skin=steel)["centre"]


def annex_cc_1(run: Run) -> VerificationCase:
    times_s = (60, 300, 600, 900, 1200, 1500, 1800)
    reference_c = np.array([999.3, 891.8, 717.7, 574.9, 460.4, 368.7, 295.3])
    result_c = _wall_c(
        run, 1000, constant(1, 1, 1000), Exposure(gas=Steady(0), convection_w_m2k=1), 1000, times_s
    )
    points = compare(
        _labels("back", times_s, "s"), reference_c, result_c[:, 0], np.minimum(5, reference_c / 100)
    )
    return VerificationCase("Annex CC example 1", "A slab cools by convection", points)


def annex_cc_2(run: Run) -> VerificationCase:
    reference_c = np.array([36.9, 137.4, 244.6, 361.1, 466.2, 554.8])
    result_c = _square_c(run, _concrete(), Steady(1000), 0)["centre"]
    tolerance_k = np.where(np.array(_MINUTES) <= 60, 5, 0.03 * reference_c)
    points = compare(_labels("centre"), reference_c, result_c, tolerance_k)
    return VerificationCase("Annex CC example 2", "A square heats, with falling conductivity", points)


def annex_cc_3(run: Run) -> VerificationCase:
    reference_c = np.array([340.5, 717.1, 881.6, 950.6, 979.3, 991.7])
    # At 60 min the annex's reference, a mean of several programs, is itself about 6 K low: SFPE case 9
    # gives 723 °C for nearly the same problem. That point is held to the annex's 1 %, not also to its 5 K.
    tolerance_k = np.minimum(np.where(np.array(_MINUTES) == 60, np.inf, 5), reference_c / 100)
    points = compare(_labels("centre"), reference_c, _layers_c(run, CarbonSteel(emissivity=0.8)), tolerance_k)
    return VerificationCase("Annex CC example 3", "Insulation in a steel skin; 1 % alone at 60 min", points)


def sfpe_1(run: Run) -> VerificationCase:
    minutes = (5, 10, 15, 20, 25, 30)
    fire = Exposure(gas=Iso834(), convection_w_m2k=25)
    result_c = _wall_c(run, 20, constant(500, 520, 7850, 0.7), fire, 20, [60 * time for time in minutes])
    reference_c = [97.8, 234.4, 390.2, 539.7, 662.9, 751.9]
    points = compare(_labels("mean", minutes), reference_c, result_c.mean(axis=1), SFPE_TOLERANCE_K)
    return VerificationCase("SFPE case 1", "A steel plate in the standard fire", points)


def sfpe_2(run: Run) -> VerificationCase:
    minutes = (3, 6, 9, 12, 15)
    panel = Exposure(gas=Steady(20), convection_w_m2k=12, incident_w_m2=50_000)
    result_c = _wall_c(run, 10, constant(100, 560, 7850, 0.9), panel, 20, [60 * time for time in minutes])
    reference_c = [195.0, 347.3, 466.2, 547.5, 596.6]
    points = compare(_labels("mean", minutes), reference_c, result_c.mean(axis=1), SFPE_TOLERANCE_K)
    return VerificationCase("SFPE case 2", "A steel plate under a radiant panel", points)


def sfpe_6(run: Run) -> VerificationCase:
    times_s = (0.1, 0.2, 0.4, 0.6, 0.8, 1)
    result_c = _square_c(
        run, constant(1, 1, 1), Steady(0), 1000, half_mm=1000, convection_w_m2k=1, times_s=times_s
    )
    reference_c = [986.4, 903.8, 690.2, 514.7, 382.7, 284.5]
    points = compare(_labels("centre", times_s, "s"), reference_c, result_c["centre"], SFPE_TOLERANCE_K)
    return VerificationCase("SFPE case 6", "A square cools by convection", points)


def _column(
    run: Run, material: Material, initial_c: float, *references_c: Sequence[float]
) -> tuple[Point, ...]:
    results_c = _square_c(run, material, Iso834(initial_c=initial_c), initial_c)
    return tuple(
        point
        for (place, result_c), reference_c in zip(results_c.items(), references_c, strict=True)
        for point in compare(_labels(place), reference_c, result_c, SFPE_TOLERANCE_K)
    )


def sfpe_7(run: Run) -> VerificationCase:
    centre, side = (9, 127, 315, 492, 640, 757), (721, 873, 952, 1005, 1045, 1077)
    points = _column(run, constant(1, 1000, 2400, 0.8), 0, centre, side, (809, 921, 984, 1028, 1062, 1089))
    return VerificationCase("SFPE case 7", "A concrete column in the standard fire", points)


def sfpe_8(run: Run) -> VerificationCase:
    centre, side = (18, 99, 190, 300, 411, 512), (743, 884, 958, 1008, 1046, 1077)
    points = _column(run, _concrete(), 0, centre, side, (815, 923, 985, 1028, 1062, 1089))
    return VerificationCase("SFPE case 8", "The column, with falling conductivity", points)


def sfpe_9(run: Run) -> VerificationCase:
    steel = TabulatedMaterial(rows=((0, 54.7, 600, 7850), (800, 27.3, 600, 7850)), emissivity=0.8)
    points = compare(
        _labels("centre"), [341, 723, 886, 953, 981, 992], _layers_c(run, steel), SFPE_TOLERANCE_K
    )
    return VerificationCase("SFPE case 9", "Insulation in a steel skin", points)


def sfpe_13(run: Run) -> VerificationCase:
    centre, side = (31, 85, 147, 272, 393, 500), (764, 904, 978, 1028, 1066, 1097)
    moist = _concrete((99.9, 1089), (100, 5790), (120, 1000))
    points = _column(run, moist, 20, centre, side, (835, 943, 1005, 1048, 1082, 1109))
    return VerificationCase("SFPE case 13", "The column, with moisture", points)


def sfpe_16(run: Run) -> VerificationCase:
    x_mm, y_mm = np.linspace(0, 1000, 33), np.linspace(0, 2000, 65)
    dark = Block("dark", x_mm[16:], y_mm[:33]), Block("dark", x_mm, y_mm[32:])
    plan = block_mesh([Block("lit", x_mm[:17], y_mm[:33]), *dark])
    mesh = extrude(
        plan, np.linspace(0, 100, 5), {"lit": Zone([BODY] * 4), "dark": Zone([BODY] * 4, front=AIR)}
    )
    exposures = {
        FIRE: Exposure(gas=Steady(20), convection_w_m2k=10, incident_w_m2=30_000),
        AIR: Exposure(gas=Steady(20), convection_w_m2k=10),
    }
    steel = {BODY: constant(50, 500, 7850, 0.8)}
    (field_c,) = fields_c(
        run, mesh, steel, exposures, initial_c=20, times_s=[3600], steps_s=steps_through([3600], 30)
    )
    places_mm = [(250, y) for y in range(0, 2001, 250)] + [(x, 500) for x in range(0, 1001, 250)]
    points = compare(
        [f"x = {x / 1000:g} m, y = {y / 1000:g} m, 60 min" for x, y in places_mm],
        [183, 182, 181, 167, 102, 37, 22, 20, 20, 194, 181, 111, 39, 25],
        [field_c[node_at(mesh, x, y, 50)] for x, y in places_mm],
        SFPE_TOLERANCE_K,
    )
    return VerificationCase("SFPE case 16", "A thick plate, heated on a quarter of one face, in 3D", points)


_ANNEX_CC = (annex_cc_1, annex_cc_2, annex_cc_3)
PUBLISHED = (*_ANNEX_CC, sfpe_1, sfpe_2, sfpe_6, sfpe_7, sfpe_8, sfpe_9, sfpe_13, sfpe_16)
