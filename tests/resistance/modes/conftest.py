"""Situations built directly, with round numbers that a hand calculation can follow."""

import pytest

from resistance.en1992_4.layout import FastenerLayout
from resistance.en1992_4.loads import Forces
from resistance.grades import find_grade
from resistance.modes.bond import BondedRod
from resistance.modes.readings import OpenPoints
from resistance.modes.screw import BondedScrew
from resistance.modes.situation import Situation, SteelData
from resistance.modes.verification import verify
from resistance.tr082.bond import bond_resistance
from resistance.tr082.laws import TableLaw
from resistance.traced import Traced

LAW = TableLaw(points=((20, 1), (100, 1), (300, 0)), theta_max_c=300)  # so k = 0.5 at 200 °C
SITUATION = {
    "d": 12, "hef": 100, "h": 300, "fck": 20, "alpha_sus": 0.5, "k1": 7.7, "k3": 7.7, "k7": 1, "k8": 2,
    "h_min": None, "c_cr_sp": None, "n0_sp": None, "lever_arm": None, "alpha_eq": None,
    "restrained": False, "cracked": True, "standard_fire": True,
    "exposed_sides": False, "exposed_back": False,
    "dense_reinforcement": False, "splitting_reinforcement": False, "edge_reinforcement": False,
}  # fmt: skip
ROD = {"area": 84.3, "psi0_sus": 0.7, "tau_cr": 8, "tau_ucr": 14, "psi_c": 1}
SCREW = {
    "area": 50, "psi0_sus": 0.7, "acting": (6, 4), "uncracked": (10, 10), "psi_c": (1, 1),
    "hef_fire": 60, "pullout_fire": 1.5,
}  # fmt: skip
# The modes name their lines after these.
SYMBOLS = {
    "n_rk_s_kn": "N_Rk,s",
    "n_rk_s_fi_kn": "N_Rk,s,fi",
    "v_rk_s_fi_kn": "V_Rk,s,fi",
    "pullout_fire": "N_Rk,p,CS,fi",
}


def lines(values):
    """Each number as a given value that is named after its key."""

    def line(key, value):
        if isinstance(value, tuple):
            return tuple(line(f"{key}_{i}", one) for i, one in enumerate(value))
        symbol = SYMBOLS.get(key, key)
        return value if value is None or isinstance(value, bool) else Traced(symbol, value, "", "given")

    return {key: line(key, value) for key, value in values.items()}


def verified(
    *, n=0, v=(0, 0), points=((0, 0),), edges=(), minutes=0, kind=None, pressed=(), rod=(), screw=None,
    bond_c=200, steel_c=700, grade="8.8", element="standard", method=None, fallback="stress", given=(),
    readings=(), **changes,
):  # fmt: skip
    """Every mode of M12 × 100, grade 8.8, in cracked C20/25. γ is 1.5 in concrete, and 1 in fire.

    ``n``, ``v`` and ``bond_c`` hold for every fastener, or are lists with one entry for each.
    """

    def each(value):
        return tuple(value) if isinstance(value, list) else (value,) * len(points)

    gamma = 1 if minutes else 1.5
    values = lines({**SITUATION, "gamma_tension": gamma, "gamma_shear": gamma, **changes})
    if screw is None:
        size = {"diameter_mm": values["d"].value, "hef_mm": values["hef"].value, "tau_rk_cr_mpa": 8}
        heated = tuple(bond_resistance(LAW, [0, size["hef_mm"]], [c, c], **size) for c in each(bond_c))
        anchor = BondedRod(**lines(ROD | dict(rod)), hef_fire=values["hef"], heated=heated)
    else:
        anchor = BondedScrew(**lines(SCREW | screw))
    steel = SteelData(
        grade=grade and find_grade(grade),
        element=element,
        method=method,
        fallback=fallback,
        given=lines({"gamma_m_fi": 1, **dict(given)}),
        temperatures_c=each(steel_c),
    )
    situation = Situation(
        kind=kind or ("fire" if minutes else "ambient"),
        minutes=minutes,
        layout=FastenerLayout(tuple(points), dict(edges)),
        forces=Forces(axial_kn=each(n), shear_kn=each(v), **dict(pressed)),
        anchor=anchor,
        steel=steel,
        readings=OpenPoints(**dict(readings)),
        **values,
    )
    return verify(situation)


@pytest.fixture(name="verified")
def _verified():
    return verified


@pytest.fixture
def r_k():
    """The characteristic resistance of one mode, in kN."""
    return lambda mode, **arguments: verified(**arguments).modes[mode].characteristic.value


@pytest.fixture
def why_not():
    """The reason why a mode is not verified."""

    def reason(mode, **arguments):
        outcome = verified(**arguments).modes[mode]
        assert outcome.beta is None
        return outcome.reason

    return reason
