"""Seeded random rods, really solved: the commands agree, and more heat never helps.

``BONDFIRE_TEST_CASES=150`` runs that many in place of the quick sample.
"""

import os
import random
from itertools import pairwise
from pathlib import Path

import pytest

import bondfire
from bondfire.inputs.products.loading import load_product
from resistance.grades import find_grade

CASES = int(os.environ.get("BONDFIRE_TEST_CASES", "3"))
PRODUCTS = ("example", Path(__file__).parents[3] / "examples" / "datasheet.toml")
OPTIONS = {
    "moisture_percent": (0, 3),
    "conductivity": ("lower", "upper"),
    "density_kg_m3": (2200, 2400),
    "exposed_mm": (0, 15, 250),
    "steel_emissivity": (0.4, 0.9),
    "fire": ("hydrocarbon", "external", "astm-e119"),
}
TIMES = (15, 30, 45, 60, 90, 120)
# These are about a load or a steel, which not every command is given. Any other warning must agree.
OF_ONE_COMMAND = ("alternative", "other-steel-method")


class Rod:
    def __init__(self, seed):
        self.random = pick = random.Random(seed)
        self.diameter_mm = pick.choice((8, 10, 12, 16))
        self.hef_mm = pick.randint(80, 130)
        self.grade, self.product = pick.choice(("4.6", "5.8", "8.8", "A4-70", "B500B")), pick.choice(PRODUCTS)
        self.method = pick.choice(("temperature", "temperature", "annex-b", "stress"))
        self.heat = {name: pick.choice(values) for name, values in OPTIONS.items() if pick.random() < 0.3}
        self.heat["thickness_mm"] = self.hef_mm + pick.choice((40, 40, 60, 220))
        self.method = "temperature" if "fire" in self.heat else self.method
        self.minutes = pick.choice(TIMES[:4])
        self.bond = {"product": self.product, "diameter_mm": self.diameter_mm, "alpha_sus": 0.5}
        self.steel = {"grade": self.grade, "steel_method": self.method}
        self.metal = find_grade(self.grade).metal

    def table(self, **changes):
        given = {
            **self.bond,
            **self.steel,
            **self.heat,
            "hef_mm": self.hef_mm,
            "minutes": TIMES,
            "workers": 1,
        }
        return bondfire.table(**given | changes)

    def check(self):
        heat = dict(self.heat)
        case = {
            "minutes": [self.minutes],
            "fastener": {"diameter_mm": self.diameter_mm, "hef_mm": self.hef_mm, **self.steel},
            "member": {"concrete": "C20/25", "thickness_mm": heat.pop("thickness_mm")},
            "load": {"n_kn": 0.1, "alpha_sus": 0.5},
        }
        return bondfire.check(case, product=self.product, **heat)


def of_the_model(result):
    return {note for note in result.warnings if note.code not in OF_ONE_COMMAND}


def steps(mode):
    return {step.symbol: step.value for step in mode.steps}


@pytest.mark.parametrize("seed", range(CASES))
def test_the_commands_agree(seed):
    rod = Rod(seed)
    table, size = rod.table(), {**rod.bond, **rod.heat, "hef_mm": rod.hef_mm}
    row = table.rows[TIMES.index(rod.minutes)]
    single = bondfire.resistance(**size, steel=rod.metal, minutes=rod.minutes)
    assert single.results[0].n0_rk_p_fi_kn == pytest.approx(row.n0_rk_p_fi_kn, rel=1e-9)

    checked = rod.check()
    modes = checked.results[0].modes
    assert steps(modes["steel_tension"])["N_Rk,s,fi"] == pytest.approx(row.n_rk_s_fi_kn, rel=1e-9)
    if "fire" not in rod.heat:  # no other fire is verified
        assert steps(modes["pullout"])["N⁰_Rk,p,fi"] == pytest.approx(row.n0_rk_p_fi_kn, rel=1e-9)

    gamma_inst = load_product(rod.product).factor("gamma_inst", rod.diameter_mm, rod.hef_mm).value
    carried_kn = min(row.n0_rk_p_fi_kn / gamma_inst, row.n_rk_s_fi_kn)
    load_kn = max(0.05, carried_kn * rod.random.choice((0.9, 1.1)))
    failure = bondfire.failure(**size, **rod.steel, load_kn=load_kn)
    at = failure.curve[rod.minutes]
    assert (at.n0_rk_p_fi_kn, at.n_rk_s_fi_kn) == pytest.approx(
        (row.n0_rk_p_fi_kn, row.n_rk_s_fi_kn), rel=1e-9
    )
    assert ((failure.minutes or 0) >= rod.minutes) == (load_kn <= carried_kn)
    for before, after in pairwise(failure.curve):  # more time never helps
        assert after.n0_rk_p_fi_kn <= before.n0_rk_p_fi_kn + 1e-9
        assert after.n_rk_s_fi_kn <= before.n_rk_s_fi_kn + 1e-9

    assert of_the_model(table) == of_the_model(single) == of_the_model(failure) == of_the_model(checked)

    depth = bondfire.depth(
        **rod.bond, **rod.heat, **rod.steel, load_kn=load_kn, minutes=rod.minutes, workers=1
    )
    (least,) = depth.results
    there = rod.table(hef_mm=least.hef_mm or depth.searched_mm[1], minutes=rod.minutes)
    found = there.rows[0].n0_rk_p_fi_kn, there.rows[0].n_rk_s_fi_kn
    assert (least.n0_rk_p_fi_kn, least.n_rk_s_fi_kn) == pytest.approx(found, rel=1e-9)
    assert of_the_model(depth) == of_the_model(there)
    if least.hef_mm and load_kn > carried_kn:
        assert least.hef_mm > rod.hef_mm


@pytest.mark.parametrize("seed", range(CASES))
def test_a_hotter_fire_never_helps(seed):
    """From 15 to 120 min the external curve is below ISO 834, and the hydrocarbon curve above it."""
    rod = Rod(seed)
    times = TIMES[1:]
    tables = [
        rod.table(fire=fire, steel_method="temperature", minutes=times)
        for fire in ("external", "iso834", "hydrocarbon")
    ]
    for cooler, hotter in pairwise(tables):
        for cool, hot in zip(cooler.rows, hotter.rows, strict=True):
            assert hot.n0_rk_p_fi_kn <= cool.n0_rk_p_fi_kn + 1e-9
            assert hot.n_rk_s_fi_kn <= cool.n_rk_s_fi_kn + 1e-9


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(max(1, CASES // 15)))
def test_a_further_heated_face_never_helps(seed):
    """A side face takes the 3D model, which by itself may be slightly colder."""
    rod = Rod(seed)
    edge_mm = (280, 150, 60)[seed % 3]
    front, beside = rod.table(minutes=(15, 30)), rod.table(minutes=(15, 30), edge_mm=edge_mm)
    for alone, heated in zip(front.rows, beside.rows, strict=True):
        assert heated.n0_rk_p_fi_kn <= alone.n0_rk_p_fi_kn + 1e-9
        assert heated.n_rk_s_fi_kn <= alone.n_rk_s_fi_kn + 1e-9
    given = {**rod.bond, **rod.heat, "hef_mm": rod.hef_mm, "minutes": (15, 30), "edge_mm": edge_mm}
    single = bondfire.resistance(**given, steel=rod.metal)
    assert [one.n0_rk_p_fi_kn for one in single.results] == [row.n0_rk_p_fi_kn for row in beside.rows]
    assert all("lone-rod-floor" in [note.code for note in one.notes] for one in (single, beside))


@pytest.mark.slow
def test_every_command_warns_of_a_cold_mouth(tmp_path):
    """Concrete that takes up far too much heat keeps the rod cold."""
    path = tmp_path / "concrete.csv"
    rows = ["temperature_c,conductivity_w_mk,specific_heat_j_kgk,density_kg_m3", "20,9,4000,4000"]
    path.write_text("\n".join([*rows, "1200,9,4000,4000"]), encoding="utf-8")
    given = {"product": "example", "diameter_mm": 8, "minutes": 30, "concrete_table": path}
    results = [
        *(command(**given, hef_mm=60) for command in (bondfire.resistance, bondfire.converge)),
        bondfire.table(**given, hef_mm=[60, 70], workers=1),
        bondfire.depth(**given, load_kn=1, thickness_mm=80, workers=1),
    ]
    assert [[note.code for note in one.warnings].count("cold-mouth") for one in results] == [1] * 4


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(max(1, CASES // 30)))
def test_a_dossier_agrees(seed, tmp_path):
    rod = Rod(seed)
    given = {**rod.bond, **rod.heat, "hef_mm": rod.hef_mm, "minutes": TIMES, "steel": rod.metal, "workers": 1}
    dossier, table = bondfire.dossier(**given, out=tmp_path), rod.table()
    assert [row.n0_rk_p_fi_kn for row in dossier.rows] == [row.n0_rk_p_fi_kn for row in table.rows]
    assert of_the_model(dossier) == of_the_model(table)
