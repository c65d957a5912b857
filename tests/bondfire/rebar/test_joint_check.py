"""The check of a rebar joint: hand calculations, agreement with ``rebar_length``, and properties."""

import math
import re
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import bondfire
from bondfire import InputError
from bondfire.inputs.rebar_case import load_rebar_case
from bondfire.rebar.case.joint import prepare_joint
from bondfire.rebar.case.judge import judge_joint
from bondfire.rebar.case.modes import JointModes
from thermal.run import Run

ETA, CSTB = "eta-22-0892", "cstb-at-hp"
EXAMPLES = Path(__file__).parents[3] / "examples"
# The smallest members that the model takes, so that it solves quickly.
BEAM, WALL_MM = {"width_mm": 200, "height_mm": 120}, 500


def case(kind="lap", cold=25, hot=15, minutes=(60,), product=ETA, **tables):
    """Ø12 × 480 mm in C20/25. Each table's keys replace these."""
    lap = kind == "lap"
    loads = [
        {"name": name, "situation": name, "n_kn": kn} for name, kn in (("ambient", cold), ("fire", hot)) if kn
    ]
    bar = {"diameter_mm": 12, "length_mm": 480 if lap else 400, "cover_mm": 100 if lap else 50}
    own = {"bar": bar, "member": {"concrete": "C20/25", "thickness_mm": 250 if lap else WALL_MM}}
    own |= {"lap": {"end_cover_mm": 30}} if lap else {"beam": BEAM}
    merged = {key: own[key] | tables.pop(key, {}) for key in own}
    return {"kind": kind, "product": product, "minutes": list(minutes), "load": loads, **merged, **tables}


def design_of(content):
    return prepare_joint(load_rebar_case(content), None, None, {})


@pytest.fixture(scope="module")
def fields():
    return {kind: design_of(case(kind)).heat(Run()) for kind in ("lap", "anchorage")}


def prescribed(heat, theta_c):
    """The same model with temperatures that a hand calculation can follow, as a function of the depth."""
    lines = tuple(replace(one, peak_c=0 * one.peak_c + theta_c(one.depth_mm)) for one in heat.solution.lines)
    return replace(
        heat, solution=replace(heat.solution, lines=lines), model=replace(heat.model, allowance_k=0)
    )


def used(result):
    return {name: mode.utilisation for name, mode in result.modes.items()}


def test_a_lap_by_hand(fields):
    """A_s = 113.10 mm², f_bd = 2.3 MPa, α₆ = 1.5, Δl = 60 − 48 = 12 mm, l_v = 510 mm.

    Cold: 1.5·3·221.05/2.3 + 12 = 444.49 mm. The minimum is 0.3·1.5·3·434.78/2.3 + 12 = 267.20 mm.
    At 100 °C: k = 75000·100^−2.117/9.89 = 0.44245, and 1.5·3·132.63/(3.45·k) + 12 = 402.99 mm.
    """
    design = design_of(case(bar={"count": 4, "spacing_mm": 150}, lap={"clear_distance_mm": 60}))
    result = judge_joint(design, prescribed(fields["lap"], lambda _: 100.0))
    limits = {"cover": 60.6 / 100, "far_cover": 60.6 / 138, "depth": 510 / 600, "spacing": 60 / 150}
    limits["minimum_length"] = 267.20 / 480
    cold, hot = map(used, result.results)
    assert cold == pytest.approx({"bond": 444.49 / 480, "steel": 25 / 49.173, **limits}, rel=1e-4)
    assert hot == pytest.approx({"bond": 402.99 / 480, "steel": 15 / 49.173, **limits}, rel=1e-4)
    assert result.results[1].modes["bond"].design_resistance_kn == pytest.approx(15 * 468 / 390.99, rel=1e-4)
    assert (result.passes, result.needed_length_mm, result.governing.load) == (True, 445, "ambient")


@pytest.mark.parametrize(
    ("sign", "least_mm", "alpha", "k_s"), [(1, 170.13, 0.7, 0.40), (-1, 340.26, 1, 0.335)]
)
def test_an_anchorage_by_hand(fields, sign, least_mm, alpha, k_s):
    """600 °C up to 100 mm and 20 °C beyond, so 110 mm hold nothing and 15 kN need 15000/(π·12·3.45) more.

    l_b,rqd is 288.32 mm, and 567.11 mm at yield, of which 0.3 or 0.6 is the minimum. At 600 °C, k_s is 0.40
    for cold-worked bars, and half-way from 0.57 to 0.1 in compression.
    """
    tables = {"bar": {"alpha_235": 0.7, "count": 2}, "readings": {"compression_assessed": True}}
    design = design_of(case("anchorage", 25 * sign, 15 * sign, **tables))
    result = judge_joint(design, prescribed(fields["anchorage"], lambda x: np.where(x <= 100, 600.0, 20.0)))
    limits = {"edge_cover": 54 / 350, "depth": 400 / 600, "wall": 430 / 500, "spacing": 60 / 88}
    limits["minimum_length"] = least_mm / 400
    cold, hot = map(used, result.results)
    assert cold == pytest.approx({"bond": alpha * 288.32 / 400, "steel": 25 / 49.173, **limits}, rel=1e-4)
    assert hot == pytest.approx({"bond": 225.33 / 400, "steel": 15 / (k_s * 56.549), **limits}, rel=1e-4)


FORCES = st.floats(0.5, 30) | st.floats(-30, -0.5)


@st.composite
def joints(draw):
    kind, product = draw(st.sampled_from(["lap", "anchorage"])), draw(st.sampled_from([ETA, CSTB]))
    bar = {
        "diameter_mm": draw(st.sampled_from([10, 12, 16])),
        "cover_mm": draw(st.integers(40, 170) if kind == "lap" else st.integers(17, 90)),
        "length_mm": draw(st.integers(150, 490)),
        "bond": draw(st.sampled_from(["good", "poor"])),
        "alpha_235": draw(st.sampled_from([0.7, 1])),
        "drilling_aid": draw(st.booleans()),
    }
    lap = {
        "clear_distance_mm": draw(st.integers(0, 90)),
        "lapped_percent": draw(st.sampled_from([25, 50, 100])),
    }
    return case(
        kind,
        draw(FORCES),
        draw(FORCES),
        [draw(st.sampled_from([30, 60, 90, 120]))],
        product,
        bar=bar,
        factors={"gamma_m_fi": draw(st.sampled_from([1, 1.2])), "gamma_s": draw(st.sampled_from([1, 1.15]))},
        readings={"compression_assessed": True},
        **({"lap": lap} if kind == "lap" else {}),
    )


def changed(content, **bar):
    return content | {"bar": content["bar"] | bar}


def results_of(content, fields):
    return JointModes(design_of(content), fields[content["kind"]]).results()


@settings(max_examples=25)
@given(joints())
def test_it_agrees_with_rebar_length(fields, content):
    sizes = {"thickness_mm": 250, **content.get("lap", {})}
    if content["kind"] == "anchorage":
        sizes = {"wall_thickness_mm": WALL_MM, **{f"beam_{key}": mm for key, mm in BEAM.items()}}
    (row,) = bondfire.rebar_length(
        **{key: value for key, value in content["bar"].items() if key != "length_mm"},
        **sizes | content["factors"] | content["readings"],
        product=content["product"],
        joint=content["kind"],
        minutes=content["minutes"],
        load_kn=content["load"][0]["n_kn"],
        fire_load_kn=content["load"][1]["n_kn"],
    ).rows
    result = bondfire.check(content)
    hot = result.results[1]
    assert hot.temperature_c == pytest.approx(row.temperature_c, abs=1e-6)
    assert hot.modes["bond"].needed_mm == pytest.approx(row.fire_mm)
    assert hot.modes["steel"].design_resistance_kn == pytest.approx(row.steel_kn)
    if row.length_mm is None:
        assert not result.passes
        return
    assert result.needed_length_mm == row.length_mm
    if row.length_mm < (5000 if content["kind"] == "lap" else WALL_MM):
        assert bondfire.check(changed(content, length_mm=row.length_mm)).passes == row.passes
        assert not bondfire.check(changed(content, length_mm=row.length_mm - 1)).passes


@given(joints(), st.sampled_from(["load", "time", "cover", "length"]), st.floats(1.001, 1.6))
def test_more_load_more_time_less_cover_or_less_length_never_helps(fields, content, what, factor):
    bar, exempt = (
        content["bar"],
        {"cover": {"far_cover"}, "length": {"cover", "far_cover", "edge_cover", "depth", "wall"}},
    )
    worse = {
        "load": content | {"load": [one | {"n_kn": one["n_kn"] * factor} for one in content["load"]]},
        "time": content | {"minutes": [180]},
        "cover": changed(content, cover_mm=max(bar["diameter_mm"], bar["cover_mm"] / factor)),
        "length": changed(content, length_mm=bar["length_mm"] / factor),
    }[what]
    for before, after in zip(results_of(content, fields), results_of(worse, fields), strict=True):
        for name in before.modes.keys() - exempt.get(what, set()):
            assert after.modes[name].severity >= before.modes[name].severity * (1 - 1e-9), name


@given(joints())
def test_every_line_follows_from_its_printed_digits(fields, content):
    lines = {
        line for one in results_of(content, fields) for mode in one.modes.values() for line in mode.steps
    }
    worked = [line for line in lines if line.numbers and math.isfinite(line.value)]
    assert len(worked) > 8 and all(line.clause for line in lines)
    for line in worked:
        text = line.numbers.translate(str.maketrans({"·": "*", "−": "-", "^": "**", "√": "sqrt", "π": "pi"}))
        assert re.fullmatch(r"(?:[-+*/(), .\de]|min|max|sqrt|pi)+", text)
        found = eval(text, {"sqrt": math.sqrt, "pi": math.pi})
        assert found == pytest.approx(line.value, rel=5e-4), str(line)


@given(joints())
def test_the_resistance_of_the_bond_uses_its_length_in_full(fields, content):
    held = [one.modes["bond"].design_resistance_kn for one in results_of(content, fields)]
    assume(min(held) > 0.01)
    loads = [
        one | {"n_kn": math.copysign(kn, one["n_kn"])} for one, kn in zip(content["load"], held, strict=True)
    ]
    full = results_of(content | {"load": loads}, fields)
    assert [one.modes["bond"].utilisation for one in full] == pytest.approx([1, 1])


@settings(max_examples=10)
@given(joints())
def test_the_least_cover_is_that_of_trying_every_one(fields, content):
    covers = range(content["bar"]["diameter_mm"], math.floor(load_rebar_case(content).most_cover_mm) + 1)
    design, heat = design_of(content), fields[content["kind"]]
    passing = (
        c
        for c in covers
        if all(one.passes for one in JointModes(design.with_bar(cover_mm=c), heat).results())
    )
    found = bondfire.rebar_cover(content)
    assert found.cover_mm == next(passing, None) and found.passes == (found.cover_mm is not None)


def test_the_search_solves_once(cli, monkeypatch):
    solved, solve = [], Run.solve
    monkeypatch.setattr(Run, "solve", lambda *given: solved.append(given) or solve(*given))
    done = cli("rebar", "cover", EXAMPLES / "lap.toml", "--minutes", "30,60,90,240", "--json")
    covers = [row["cover_mm"] for row in done.json["rows"]]
    # At R30 the drill decides: 30 + 0.06·510 = 60.6 mm.
    assert len(solved) == 1 and 61 <= covers[0] < covers[1] < covers[2]
    lap = tomllib.loads((EXAMPLES / "lap.toml").read_text("utf-8"))
    assert [
        bondfire.check(changed(lap, cover_mm=covers[2] - less), minutes=90).passes for less in (0, 1)
    ] == [1, 0]
    text = cli("rebar", "cover", EXAMPLES / "lap.toml", "--product", ETA, "--minutes", "60")
    assert text.status == 0 and f"cover of {covers[1]:g} mm" in " ".join(text.out.split())


def test_no_cover_mends_a_short_lap():
    found = bondfire.rebar_cover(case(bar={"length_mm": 300}))
    assert (found.cover_mm, found.status, found.rows[0].governing.load) == (None, "fails", "ambient")


def test_nothing_passes_unchecked():
    only_fire, no_fire = bondfire.check(case(cold=0)), bondfire.check(case(hot=0, minutes=[0]))
    assert (only_fire.status, only_fire.ambient, only_fire.fire) == ("not verified", "not verified", "passes")
    assert (no_fire.passes, no_fire.fire, no_fire.rating_minutes, no_fire.heat_model) == (
        True,
        None,
        None,
        None,
    )
    for idle in (case(hot=0), case(minutes=[0])):
        result = bondfire.check(idle)
        assert (result.status, result.fire, result.rating_reached) == ("not verified", "not verified", None)
    assert not bondfire.rebar_cover(case(cold=0)).passes


def test_a_limit_of_the_product_ends_every_rating():
    result = bondfire.check(case(bar={"length_mm": 571}))
    assert (result.governing.mode, result.rating_minutes, result.rating_reached.minutes) == (
        "depth",
        None,
        None,
    )
    assert bondfire.check(case(bar={"length_mm": 570})).passes


def test_the_rating_reached_is_the_last_class_that_passes():
    reached = bondfire.check(case(minutes=[30])).rating_reached
    assert reached.minutes > 30 and bondfire.check(case(minutes=[reached.minutes])).passes
    assert not bondfire.check(case(minutes=[reached.next_minutes])).passes


def test_advice_passes():
    content = case(minutes=[90], bar={"length_mm": 440, "cover_mm": 95})
    result = bondfire.check(content)
    assert not result.passes and [one.values["name"] for one in result.advice] == ["length", "cover"]
    for one in result.advice:
        assert bondfire.check(changed(content, **{f"{one.values['name']}_mm": one.values["mm"]})).passes
    assert [one.code for one in bondfire.check(case(cold=60)).advice] == ["rebar-no-single-change"]


def test_compression_needs_an_eta_that_allows_it(cli, tmp_path):
    pushed = {"cold": -20, "hot": -5}
    stated = bondfire.check(case(**pushed, readings={"compression_assessed": True}))
    assert stated.passes and [one.code for one in stated.warnings] == ["rebar-compression-stated"]
    allowing = tmp_path / "allowing.toml"
    bundled = Path(bondfire.__file__).parent / "data" / "products" / f"{ETA}.toml"
    allowing.write_text('compression = "Annex B 1"\n' + bundled.read_text("utf-8"), "utf-8")
    allowed = bondfire.check(case(**pushed, product=str(allowing)))
    assert allowed.passes and [one.code for one in allowed.warnings] == ["rebar-compression-allowed"]
    for content in (
        case(**pushed),  # Figures A4 and B1 of this ETA disagree
        case(**pushed, product=CSTB),
        case(**pushed, product=str(allowing), readings={"compression_assessed": False}),
    ):
        result = bondfire.check(content)
        assert (result.status, result.rating_minutes, result.needed_length_mm) == ("not verified", None, None)
    short = bondfire.check(case(**pushed, product=CSTB, bar={"length_mm": 200}))
    assert (short.status, short.needed_length_mm) == ("fails", None) and short.results[0].not_verified
    assert bondfire.check(case(**pushed, product=CSTB, readings={"compression_assessed": True})).passes
    command = (
        f"rebar length --product {CSTB} --joint lap --diameter 12 --cover 100 --load -9 --minutes 30".split()
    )
    assert [cli(*command, *more).status for more in ([], ["--compression-assessed"])] == [1, 0]
    assert "NOT VERIFIED: the product" in cli(*command).out
    thin = f"rebar length --product {ETA} --joint lap --diameter 12 --cover 30 --load -9 --minutes 30"
    assert "FAILS: " in cli(*thin.split()).out


def test_a_choice_that_decides_the_verdict_is_named(fields):
    """At 600 °C a Ø12 holds 22.6 kN if cold-worked and 26.6 kN if hot-rolled."""
    heat = prescribed(fields["anchorage"], lambda x: np.where(x <= 0, 600.0, 20.0))
    (note,) = judge_joint(design_of(case("anchorage", hot=24)), heat).warnings
    assert [note.values[key] for key in ("curve", "own", "theirs")] == ["hot-rolled", "1.07", "0.91"]
    close = case(bar={"count": 2, "spacing_mm": 50})
    (note,) = bondfire.check(close).warnings
    assert (note.values["own"], note.values["other"]) == ("1.20", "0.64")
    assert bondfire.check(close | {"readings": {"min_spacing_mm": 50}}).passes


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (case(bar={"diameter_mm": 13}), "bar.diameter_mm = 13 must be one of"),
        (case(bar={"cover_mm": 11}), "bar.cover_mm = 11 must be at least Ø"),
        (case(bar={"cover_mm": 240}), "bar.cover_mm = 240 must be at most 226"),
        (case(bar={"count": 2}), "bar.spacing_mm is missing"),
        (case(bar={"count": 1.5}), "whole number"),
        (case(bar={"drilling": "diamond"}), "bar.drilling = 'diamond' must be"),
        (case(member={"concrete": "C55/67"}), "member.concrete = 'C55/67' must be"),
        (case(member={"edge_cover_mm": 8}), "member.edge_cover_mm = 8 must be at least Ø"),
        (case(beam=BEAM), "beam must be left out"),
        (case("anchorage", bar={"length_mm": 500}), "member.thickness_mm = 500 must be"),
        (case("anchorage", bar={"count": 3, "spacing_mm": 60}), "beam.width_mm = 200 must be wide enough"),
        (case(readings={"min_spacing_mm": 20}), "at least 32 mm"),
        (case(cold=1e-3), "n_kn = 0.001 must be at least 0.01 kN"),
        (case(cold=0, hot=0), "load is missing"),
        (case(cold=0, minutes=[0]), "minutes must hold a time above 0"),
        (case(product="example"), 'needs kind = "rebar"'),
        (case() | {"kind": "rebar"}, "kind = 'rebar' must be 'lap' or 'anchorage'"),
    ],
)
def test_refusals(content, words):
    with pytest.raises(InputError, match=re.escape(words)):
        bondfire.check(content)


@pytest.mark.parametrize(
    "option", [{"fire": "hydrocarbon"}, {"margin_k": 5}, {"segment_mm": 5}, {"moisture_percent": 3}]
)
def test_an_option_for_fasteners_is_refused(option):
    with pytest.raises(InputError, match="not for a rebar case"):
        bondfire.check(case(), **option)


@pytest.mark.parametrize("command", ["resistance", "profile", "depth", "optimise"])
def test_other_commands_say_which_take_a_joint(cli, command):
    done = cli(command, EXAMPLES / "lap.toml")
    assert done.status == 2 and "is a rebar joint" in done.err
    assert "no rebar case" in cli("rebar", "cover", EXAMPLES / "corner.toml").err


def test_loads_from_a_table(tmp_path):
    table = tmp_path / "loads.csv"
    table.write_text("name,situation,N [kN]\nambient,ambient,25\nfire,fire,15\n")
    assert bondfire.check(case(cold=0, hot=0, loads=str(table))).results == bondfire.check(case()).results
    assert bondfire.check(case(cold=1), loads=table).results == bondfire.check(case()).results
    table.write_text("name,n_kn,vx_kn\nA,25,3\n")
    with pytest.raises(InputError, match="vx_kn = 3 must be 0"):
        bondfire.check(case(), loads=table)


def test_the_starter_works_with_and_without_its_optional_lines():
    text = bondfire.starter(kind="rebar-case").text
    for content in (text, re.sub(r"(?m)^#(?=\w)", "", text)):
        assert (
            bondfire.check(bondfire.load_case(tomllib.loads(content))).results[0].modes["steel"].status
            == "passes"
        )


def test_the_command(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    short, failing = (
        cli("check", EXAMPLES / "lap.toml", *more) for more in ([], ["--minutes", 120, "--json"])
    )
    lines = short.out.splitlines()
    assert (
        short.status == 0
        and len(lines) <= 24
        and max(map(len, lines)) <= 80
        and "The lap passes" in short.out
    )
    governing = failing.json["governing"]
    assert (failing.status, failing.json["status"], governing["load"], governing["minutes"]) == (
        1,
        "fails",
        "Fire",
        120,
    )
    outs = [cli("check", EXAMPLES / "lap.toml", "--detail", detail).out for detail in ("governing", "all")]
    assert [out.count("kN of tension") for out in outs] == [2, 3]
    assert "[EN 1992-1-1, Eq. (8.10)]" in cli("check", EXAMPLES / "lap.toml", "--show-steps").out


@pytest.mark.parametrize("kind", ["lap", "anchorage"])
def test_the_report(fields, tmp_path, kind):
    from bondfire.reports.document.model import Callout, Figure, Tabular
    from bondfire.reports.document.write import write_report
    from bondfire.reports.sections.joint.report import report

    document = report(bondfire.check(case(kind, name="<b>x_y</b>")))
    assert [type(block) for block in document.blocks[:3]] == [Callout, Figure, Tabular]
    labels = " ".join(text.get_text() for text in document.blocks[1].figure.axes[0].texts)
    assert all(words in labels for words in ("25 kN", "= 480" if kind == "lap" else "= 400", "1 × Ø12"))
    write_report(document, tmp_path / "a.html")
    html = (tmp_path / "a.html").read_text("utf-8")
    assert "&lt;b&gt;x_y" in html and "Temperatures and bond in fire" in html and "Checks not made" in html
    assert not re.search(r"\w_(mm|kn)\b|readings\.", re.sub(r"<[^>]*>", " ", html))


def test_a_joint_in_a_project(tmp_path):
    """30 bars of Ø12 × (510 + 480) mm weigh 26.37 kg. With 20 % waste, their holes of Ø16 take 1615 ml."""
    from pypdf import PdfReader

    lap = EXAMPLES / "lap.toml"
    (tmp_path / "rows.csv").write_text(f"name,case\nA,{lap}")
    cases = [{"file": str(lap), "count": 3}, str(EXAMPLES / "worked.toml")]
    job = bondfire.project({"cases": cases, "table": str(tmp_path / "rows.csv")}, tmp_path / "out", workers=1)
    entry, rods, row = job.fastenings
    assert (
        entry.result.to_dict() == bondfire.check(lap).to_dict() and rods.governing and "no row" in row.error
    )
    (bars,) = entry.quantities
    assert (bars.pieces, bars.length_mm, bars.depth_mm) == (30, 990, 510)
    assert (bars.steel_kg, bars.mortar_ml) == pytest.approx((26.37, 1615), rel=5e-4)
    pages = [page.extract_text() for page in PdfReader(tmp_path / "out" / "report.pdf").pages]
    first = next(number for number, text in enumerate(pages) if "The lap passes" in text)
    assert "Envelope" in pages[first] and "No. 2" in pages[first + 2]
