import ast
import math
import re
from pathlib import Path

import numpy as np
import pytest

from bondfire.errors import public_errors
from bondfire.fastening.design import prepare_design
from bondfire.fastening.judge import judge
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.case import load_case
from bondfire.inputs.documents import read_toml
from bondfire.inputs.options import BondOptions, HeatOptions
from thermal.problem import Line

EXAMPLES = Path(__file__).parents[3] / "examples"


class Bench:
    """Checks cases with prescribed temperatures, which a hand calculation can follow."""

    # k = 1 up to 100 °C and falls straight to 0 at 300 °C. Below, τ_Rk,cr = 8 and τ_Rk,ucr = 14 MPa.
    MORTAR = {  # noqa: RUF012
        "name": "Bench mortar",
        "bond": {"tau_rk_cr_mpa": 8.0, "tau_rk_ucr_mpa": 14.0, "psi0_sus": 0.7, "psi0_sus_fire": 0.75},
        "fire": {"law": "table", "points": [[20, 1.0], [100, 1.0], [300, 0.0]]},
    }
    SCREW = read_toml(EXAMPLES / "screw.toml")
    FULL_SCREW = read_toml(EXAMPLES / "screw-datasheet.toml")
    examples = EXAMPLES

    @public_errors()
    def check(self, *, product=None, bond_c=200.0, hottest_c=None, steel_c=700.0, minutes=(0,), **tables):
        """M12 × 100 of grade 8.8 in cracked C20/25, 300 mm thick. Each table's keys replace these.

        ``bond_c`` is the uniform temperature of the bond, or a list with one for each fastener.
        """
        case = {"minutes": list(minutes), **tables}
        case["fastener"] = {"diameter_mm": 12, "hef_mm": 100, "grade": "8.8", **tables.get("fastener", {})}
        case["member"] = {"concrete": "C20/25", "thickness_mm": 300, **tables.get("member", {})}

        design = prepare_design(load_case(case), product or self.MORTAR, None, HeatOptions(), BondOptions())
        times = tuple(time for time in design.minutes if time > 0)
        ones = np.ones((len(times), 2))
        lines = tuple(
            Line(
                depth_mm=np.array([0, design.case.fastener.hef_mm]),
                mean_c=mean_c * ones,
                peak_c=mean_c * ones,
                hottest_c=(hottest_c or mean_c) * ones,
                steel_c=steel_c * ones[:, 0],
            )
            for mean_c in np.broadcast_to(bond_c, len(design.case.fastener.positions_mm))
        )
        given = Temperatures(source="given", minutes=times, lines=lines, model=design.model)
        result = judge(design, given if design.model else None)
        self.recompute(result)
        return result

    def one(self, **arguments):
        (result,) = self.check(**arguments).results
        return result

    def value(self, mode, symbol):
        (step,) = [step for step in mode.steps if step.symbol == symbol]
        return step.value

    def recompute(self, result):
        """Every printed line must follow from its printed digits, as on a pocket calculator."""
        lines = {
            step for one in result.results for _, mode in one.rows for step in mode.steps if step.numbers
        }
        for line in lines:
            printed = str(line).partition("  [")[0].split(" = ")
            shown = printed[-1].split()[0]
            if "∞" not in printed[2] + shown:
                # Five digits in, so 5e-5 from each of a few factors, and more from a difference.
                assert calculate(printed[2]) == pytest.approx(float(shown), rel=5e-4, abs=2e-4), str(line)
        return len(lines)


def calculate(numbers):
    for printed, python in {"·": "*", "−": "-", "^": "**", ";": ",", "√": "sqrt", "π": repr(math.pi)}.items():
        numbers = numbers.replace(printed, python)
    assert re.fullmatch(r"(?:[-+*/(), .\de]|min|max|sqrt)+", numbers), numbers
    operators = {
        ast.Add: float.__add__,
        ast.Sub: float.__sub__,
        ast.Mult: float.__mul__,
        ast.Div: float.__truediv__,
        ast.Pow: float.__pow__,
    }

    def of(node):
        if isinstance(node, ast.BinOp):
            return operators[type(node.op)](of(node.left), of(node.right))
        if isinstance(node, ast.UnaryOp):
            return -of(node.operand)
        if isinstance(node, ast.Call):
            return {"min": min, "max": max, "sqrt": math.sqrt}[node.func.id](*map(of, node.args))
        return float(ast.literal_eval(node))

    return of(ast.parse(numbers, mode="eval").body)


@pytest.fixture(scope="session")
def bench():
    return Bench()
