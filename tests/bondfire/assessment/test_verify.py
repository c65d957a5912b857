"""``verify`` passes, and fails when the physics is spoiled."""

from itertools import count
from types import SimpleNamespace

import pytest

from benchmarks.verification import exact, published
from benchmarks.verification.cases import Point, VerificationCase
from bondfire.assessment import verification as verify
from thermal.errors import Cancelled
from thermal.run import Run
from thermal.stepping import equation, stepper


def test_every_case_passes(cli):
    done = cli("verify", "--json")
    assert [case["name"] for case in done.json["cases"] if not case["passes"]] == []
    names = [case["name"] for case in done.json["cases"]]
    assert done.status == 0 and [sum(word in name for name in names) for word in ("Annex CC", "SFPE")] == [
        3,
        8,
    ]


def test_wrong_radiation_is_printed_as_a_failure(cli, monkeypatch):
    monkeypatch.setattr(equation, "STEFAN_BOLTZMANN_W_M2K4", 5.5e-8)
    monkeypatch.setattr(verify, "PUBLISHED", (published.annex_cc_1, published.sfpe_1))
    monkeypatch.setattr(verify, "EXACT", (exact.radiation,))
    done = cli("verify")
    assert done.status == 1 and "FAIL" in done.out and "1 of 3 cases pass" in done.out


def test_a_first_order_stepper_fails_the_order_in_time(monkeypatch):
    step = stepper._Stepper._step
    monkeypatch.setattr(stepper._Stepper, "_step", lambda run, history, end_s: step(run, history[:1], end_s))
    assert exact.order_in_time(Run()).points[0].result == pytest.approx(1, abs=0.1)
    assert not exact.order_in_time(Run()).passes


@pytest.mark.parametrize("case", published.PUBLISHED + exact.EXACT)
def test_a_cancel_is_heard_within_a_case(case):
    looks = count()
    with pytest.raises(Cancelled):
        case(Run(cancel=SimpleNamespace(is_set=lambda: next(looks) > 0)))


def test_nan_and_an_empty_case_do_not_pass():
    assert not Point("x", 1, float("nan"), 1).passes and not VerificationCase("x", "y", ()).passes
