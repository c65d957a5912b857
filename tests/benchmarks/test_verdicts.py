"""A sample of the random fastenings, and that their properties can fail."""

import tomllib
from pathlib import Path
from random import Random

import pytest

from benchmarks.verdicts.hunt import VIOLATED, hunt
from benchmarks.verdicts.jumps import JUMPS
from benchmarks.verdicts.properties import HOLDS, PROPERTIES, Violation, continuity
from benchmarks.verdicts.trials import draw
from bondfire.inputs.case import load_case
from resistance.modes import cone, edge, measures
from resistance.traced import Traced


def test_a_sample_holds():
    findings = list(hunt(40, seed=0))
    assert [one.evidence for one in findings if one.outcome == VIOLATED] == []
    assert {one.name for one in findings if one.outcome == HOLDS} == {one.__name__ for one in PROPERTIES}


def first_violation(monkeypatch, name):
    tested = [one for one in PROPERTIES if one.__name__ == name]
    monkeypatch.setattr("benchmarks.verdicts.hunt.PROPERTIES", tested)
    return next(one.evidence for one in hunt(200, seed=0) if one.outcome == VIOLATED)


def test_it_finds_an_edge_check_of_the_front_row_alone(monkeypatch):
    rows = edge._rows

    def front(situation, name, group):
        return list(rows(situation, name, tuple(range(len(situation.layout.points)))))[:1]

    monkeypatch.setattr(edge, "_rows", front)
    assert first_violation(monkeypatch, "unloaded_fastener").startswith("# edge")


def test_it_finds_a_narrow_cone_that_a_middle_fastener_raises(monkeypatch):
    def between_neighbours(situation, symbol, group, axes):
        return [measures.planned(symbol, max(group.layout.gaps_mm(0), default=0))]

    monkeypatch.setattr(cone, "largest_spacings", between_neighbours)
    assert first_violation(monkeypatch, "middle_fastener").startswith("# cone")


def test_it_finds_a_jump_that_is_not_listed(monkeypatch):
    def stepped(situation):
        return Traced("ψ_re,N", 1.0 if situation.hef.value > 93 else 0.9, "", "a step")

    trial = draw(Random(0)).having("fastener", diameter_mm=10, hef_mm=100, positions_mm=[(0, 0)])
    trial.case.update(minutes=[0], load={"n_kn": 10}, plate={})
    monkeypatch.setattr("resistance.modes.groups.psi_re", stepped)
    monkeypatch.setattr(Random, "choice", lambda self, keys: "hef_mm")
    with pytest.raises(Violation, match="cone"):
        continuity(trial, Random(0))


def test_a_printed_trial_is_its_case_file():
    trial = draw(Random(3))
    assert load_case(tomllib.loads(str(trial))) == load_case(trial.case)


def test_the_manual_lists_every_jump():
    manual = (Path(__file__).parents[2] / "docs/modes.md").read_text(encoding="utf-8")
    assert [title for title in JUMPS if f"| {title} |" not in manual] == []
