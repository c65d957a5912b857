import inspect
import json
import math
import re
import threading
from pathlib import Path
from typing import get_type_hints

import pytest
from python_calamine import CalamineWorkbook

from bondfire import reproduce
from bondfire.api.rebar import rebar_anchorage, rebar_benchmark, rebar_dossier, rebar_lap, rebar_length
from bondfire.assessment.rebar_dossier import RebarScope, recompute
from bondfire.errors import Cancelled, InputError
from bondfire.inputs.products.loading import load_any_product
from thermal.run import Run

CSTB, ETA = "cstb-at-hp", "eta-22-0892"
BAR = {"cover_mm": 20, "diameter_mm": 12}
LAP = {"product": ETA, "joint": "lap", "diameter_mm": 12, "cover_mm": 100, "load_kn": 20, "minutes": 30}


@pytest.fixture(scope="module", autouse=True)
def one_field_for_all_ratings():
    rebar_anchorage(product=CSTB, **BAR, length_mm=200, minutes=(30, 60, 90, 120, 180, 240))


def test_lap_as_json_and_as_text(cli):
    """CSTB report, Appendix 1, at a cover of 100 mm."""
    command = ("rebar", "lap", "--product", CSTB, "--cover", "100", "--as-published")
    done = cli(*command, "--json")
    assert [(row["cover_mm"], row["minutes"]) for row in done.json["rows"]] == [
        (100, t) for t in (30, 60, 90, 120)
    ]
    assert [row["f_bd_fi_mpa"] for row in done.json["rows"]] == pytest.approx([3.45, 2.1, 1.2, 0], abs=0.05)
    assert "not to design" in done.err
    assert "100  3.45  2.07  1.22  0.00" in cli(*command).out


def test_anchorage_as_json_and_as_text(cli):
    """CSTB report, Appendix 2.2: Ø12 at a cover of 20 mm and R60. The longer bar yields."""
    command = (
        "rebar",
        "anchorage",
        "--product",
        CSTB,
        "--cover",
        20,
        "--diameter",
        "Ø12",
        "--minutes",
        "R60",
    )
    done = cli(*command, "--length", "100,200,400", "--as-published", "--json")
    assert {row["length_mm"]: row["n_rd_fi_kn"] for row in done.json["rows"]} == pytest.approx(
        {200: 14.5, 400: 37.7}, abs=0.15
    )
    assert "l_b,min = 131 mm" in done.json["skipped"][0]["reason"]
    assert "Steel of the anchorage: The steel is checked at its hottest point" in cli(*command).out


def test_the_default_checks_the_steel_inside_the_beam():
    """An independent finite-volume model gives about 710 °C at a cover of 10 mm after 30 min."""
    given = {"product": CSTB, "cover_mm": 10, "diameter_mm": 8, "length_mm": 260, "minutes": 30}
    (safe,), (printed,) = (rebar_anchorage(**given, as_published=p).rows for p in (False, True))
    assert printed.n_rd_fi_kn == pytest.approx(16.8, abs=0.05)
    assert safe.steel_temperature_c == pytest.approx(710, abs=5)
    assert safe.steel_temperature_c == pytest.approx(printed.steel_temperature_c + 3)
    assert (safe.governs, safe.n_rd_fi_kn) == ("steel", pytest.approx(0.119 * 500 * 50.27e-3, abs=0.02))


def test_a_lap_never_gets_the_value_of_an_anchorage():
    """At 40 mm and R60 the report's anchorage reaches yield, while a lap is near 290 °C."""
    for published in (False, True):
        result = rebar_length(
            **LAP | {"product": CSTB, "cover_mm": 40, "minutes": 60}, as_published=published
        )
        (row,) = result.rows
        assert (row.length_mm, row.passes, row.f_bd_fi_mpa) == (None, False, 0)


def test_no_cover_bar_or_mortar_needs_another_solve(monkeypatch):
    monkeypatch.setattr("thermal.cache.store.solve", None)
    rows = rebar_anchorage(
        product=ETA, cover_mm=[30, 32.5, 35], diameter_mm=[8, 25], length_mm=380, minutes=90
    ).rows
    bond_kn = [row.bond_kn for row in rows if row.diameter_mm == 8]
    assert len(rows) == 6 and bond_kn[0] < bond_kn[1] < bond_kn[2]


def test_smaller_members_are_hotter():
    given = {"product": ETA, "cover_mm": 35, "diameter_mm": 8, "length_mm": 120, "minutes": 120}
    small = {"beam_width_mm": 100, "beam_height_mm": 100, "wall_thickness_mm": 150, "wall_margin_mm": 100}
    (usual,), (thin,) = rebar_anchorage(**given).rows, rebar_anchorage(**given, **small).rows
    assert thin.bond_kn < 0.95 * usual.bond_kn and thin.steel_kn < usual.steel_kn
    thick, thin = (rebar_lap(product=ETA, cover_mm=80, minutes=120, thickness_mm=h) for h in (None, 120))
    assert thin.rows[0].temperature_c > thick.rows[0].temperature_c + 10
    assert thin.heat_model.thick_from_mm is None


def test_a_slab_of_the_stated_thickness_is_as_good_as_a_thick_one():
    given = {"product": ETA, "cover_mm": "50:250:50", "minutes": 120}
    thick = rebar_lap(**given)
    least = rebar_lap(**given, thickness_mm=thick.heat_model.thick_from_mm)
    assert [r.temperature_c for r in least.rows] == pytest.approx(
        [r.temperature_c for r in thick.rows], abs=0.5
    )


def test_a_lap_without_a_diameter_takes_the_weakest_bar():
    assert rebar_lap(product=ETA, cover_mm=200, concrete="c50/60").f_bd_pir_mpa == 2.3


def test_lengths_that_are_left_out_run_from_the_minimum_to_the_yield_load():
    """CSTB report, Appendix 2.2: Ø12 runs from 140 to 490 mm."""
    rows = rebar_anchorage(product=CSTB, **BAR, minutes=240, as_published=True).rows
    assert (rows[0].length_mm, rows[-1].length_mm) == (140, 490)
    assert [row.governs for row in rows[-2:]] == ["bond", "steel"]


def test_a_lap_by_hand():
    """σ_sd = 176.84 MPa; l_b,rqd = 3·176.84/(0.7·3.0) = 252.6; l₀ = 1.414·252.6 + (60 − 48) = 369.3 mm."""
    detail = {"concrete": "C30/37", "bond": "poor", "lapped_percent": 50, "clear_distance_mm": 60}
    cold, hot = rebar_length(**LAP | {"minutes": [30, 90]}, **detail, end_cover_mm=25, fire_load_kn=12).rows
    assert (cold.length_mm, cold.embedment_mm, cold.governs, cold.passes) == (370, 395, "ambient", True)
    assert cold.min_cover_mm == pytest.approx(30 + 0.06 * 395)
    f_bd_mpa = 0.7 * 1.5 * 75000 * hot.temperature_c**-2.117 / 4.3
    assert (hot.length_mm, hot.governs) == (math.ceil(2**0.5 * 3 * 106.103 / f_bd_mpa + 12), "fire")


@pytest.mark.parametrize(("published", "expected_mm"), [(False, 171), (True, 131)])
def test_the_minimum_length_follows_the_yield_stress(published, expected_mm):
    """0.3·(12/4)·(500/γ_s)/2.3, with γ_s = 1.15, or 1.5 as published."""
    given = {"product": CSTB, "joint": "anchorage", **BAR, "load_kn": 2, "minutes": 30}
    (row,) = rebar_length(**given, as_published=published).rows
    assert (row.length_mm, row.governs) == (expected_mm, "minimum")


def test_the_design_length_of_an_anchorage_just_carries_its_load():
    given = {"product": CSTB, "cover_mm": 80, "diameter_mm": 12, "minutes": 120}
    (row,) = rebar_length(**given, joint="anchorage", load_kn=15).rows
    short, enough = rebar_anchorage(**given, length_mm=[row.length_mm - 1, row.length_mm]).rows
    assert row.governs == "fire" and short.n_rd_fi_kn < 15 <= enough.n_rd_fi_kn


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("--joint lap --cover 100 --load 20", 0, "passes"),
        ("--joint lap --cover 100 --load 45", 1, "exceeds 600 mm"),
        ("--joint lap --cover 80 --load 20 --drilling compressed-air", 1, "below c_min"),
        ("--joint lap --cover 80 --load 20 --drilling compressed-air --drilling-aid", 0, "passes"),
        ("--joint lap --cover 100 --load 20 --thickness 150", 1, "cover of 38 mm is below c_min"),
        ("--joint anchorage --cover 12 --load 20", 1, "the steel, at"),
        ("--joint anchorage --cover 40 --load 20", 0, "passes"),
        ("--joint anchorage --cover 40 --load 20 --wall-cover 40", 1, "below c_min"),
    ],
)
def test_length_judges_each_limit(cli, flags, status, words):
    done = cli("rebar", "length", "--product", ETA, "--diameter", 12, "--minutes", 30, *flags.split())
    assert done.status == status and words in done.out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("lap --cover 0.05", "not m"),
        ("lap --cover nan", "finite"),
        ("lap --cover 20", "at least 30 mm"),
        ("lap --cover 50 --minutes 300", "240"),
        ("lap --cover 50 --concrete C55/67", "C50/60"),
        ("lap --cover 50 --bond bad", "'good' or 'poor'"),
        ("lap --cover 190 --thickness 200", "far side"),
        ("lap --cover 50 --as-published --bar hot-rolled", "would have no effect"),
        ("anchorage --cover 40 --diameter 12 --wall-thickness 100", "l_b,min, here 171 mm, fits in 70 mm"),
        ("length --joint anchorage --cover 90 --diameter 12 --load 5 --wall-cover 8", "wall_cover_mm = 8"),
        ("lap --cover 50 --diameter 0", "diameter_mm = 0"),
        ("anchorage --cover 10 --diameter 12 --length 200", "at least Ø"),
        ("anchorage --cover 40 --diameter 12 --length 700", "l_v,max"),
        ("anchorage --cover 40 --diameter 12 --length 200 --wall-thickness 200", "wall's thickness"),
        ("anchorage --cover 100 --diameter 12 --length 200 --beam-width 200", "a beam of 200"),
        ("anchorage --cover 40 --diameter 12 --length 200 --beam-width 0.4", "not m"),
        ("anchorage --cover 10:900:1 --diameter 12 --length 100:900:1", "limit"),
        ("length --joint lap --cover 90 --diameter 12 --load 50", "design yield load"),
        ("length --joint lap --cover 90 --diameter 12 --load 5 --drilling diamond", "hammer"),
        ("length --joint lap --cover 90 --diameter 12 --load 5 --wall-thickness 300", "not for joint = lap"),
    ],
)
def test_bad_input_is_refused_before_any_solve(cli, monkeypatch, arguments, words):
    monkeypatch.setattr("thermal.run.Run.solve", None)
    done = cli("rebar", *arguments.split(), "--product", ETA)
    assert (done.status, done.out) == (2, "") and words in done.err


def test_a_lap_without_a_thickness_states_what_drilling_needs():
    """l₀ = 1.5·3·176.84/2.3 = 346 mm; c_min = 30 + 0.06·(346 + 100) = 56.8 mm; 100 + 12 + 56.8 = 168.8 mm."""
    assert any("a slab of at least 169 mm" in note for note in rebar_length(**LAP).notes)
    assert [rebar_length(**LAP, thickness_mm=mm).passes for mm in (168, 169)] == [False, True]


def test_the_lap_in_fire_can_be_recomputed_from_the_text(cli):
    """An independent explicit model gives 74.3 °C, so 2.86 MPa; 1.5·3·88.419/2.86 = 139.1 mm."""
    flags = "--joint lap --diameter 12 --cover 100 --load 20 --fire-load 10 --minutes 60"
    out = cli("rebar", "length", "--product", ETA, *flags.split()).out
    assert "1.5·(12/4)·88.419/f_bd,fi + 0" in out and re.search(r" 2\.86\d +140 ", out)


def test_an_input_that_changes_nothing_is_named():
    unaided = load_any_product(ETA).to_dict()
    unaided["installation"]["cover"] = [{"drilling": "hammer", "base_mm": 30, "slope": 0.06}]
    for given, words in (
        ({"product": unaided, "drilling_aid": True}, "no rule for a drilling aid"),
        ({"product": CSTB, "drilling": "diamond"}, "neither is the drilling method"),
        ({"joint": "anchorage", "wall_cover_mm": 60}, "edge at 60 mm is NOT in the heat model"),
    ):
        assert words in " ".join(rebar_length(**LAP | given).notes)


def test_the_text_states_the_options_that_change_its_values(cli):
    options = ("--minutes", 30, "--gamma-m-fi", 1.2, "--conductivity", "lower")
    out = cli("rebar", "lap", "--product", ETA, "--cover", 200, *options).out
    assert "200  2.87" in out  # 2.3·1.5/1.2
    assert all(words in out for words in ("γ_M,fi = 1.2", "; lower limit of conductivity", "MORE bond"))


def test_a_misspelt_option_is_refused():
    with pytest.raises(InputError, match="Did you mean concrete"):
        rebar_lap(product=ETA, cover_mm=50, concret="C30/37")


@pytest.mark.parametrize(
    "function", [rebar_lap, rebar_anchorage, rebar_length, rebar_benchmark, rebar_dossier]
)
def test_every_keyword_has_a_type_that_can_be_looked_up(function):
    assert (
        {"accuracy", "cache"} <= set(inspect.signature(function).parameters) <= set(get_type_hints(function))
    )


@pytest.mark.parametrize("function", [rebar_lap, rebar_anchorage, rebar_length, rebar_benchmark])
def test_a_solve_is_cancelled_from_its_own_progress(function):
    given = {rebar_benchmark: {}, rebar_length: LAP}.get(function, {"product": CSTB, **BAR})
    cancel = threading.Event()
    with pytest.raises(Cancelled):
        function(**given, cache=False, progress=lambda share: cancel.set(), cancel=cancel)


@pytest.mark.parametrize("at_share", [0, 1])
def test_a_cancelled_dossier_leaves_the_folder_as_it_was(tmp_path, at_share):
    (tmp_path / "report.html").write_text("earlier")
    cancel = threading.Event()

    def progress(share):
        if share >= at_share:
            cancel.set()

    with pytest.raises(Cancelled):
        rebar_dossier(product=CSTB, out=tmp_path, **BAR, minutes=30, progress=progress, cancel=cancel)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"report.html": "earlier"}


def test_notes_and_failures_can_be_selected_by_code():
    result = rebar_length(**LAP | {"load_kn": 45}, as_published=True, clear_distance_mm=0)
    (failure,) = result.rows[0].failures
    assert (failure.code, failure.values["most_mm"]) == ("rebar-too-deep", 600)
    weights = {note.code: note.weight for note in (*result.notes, *(one.reading for one in result.readings))}
    assert len(weights) == len(result.notes) + len(result.readings)
    assert weights["rebar-as-published"] == "warning" and "rebar-no-clear-distance" not in weights


def test_a_manifest_is_written_as_format_1_stored_it():
    stored = json.loads(
        (Path(__file__).parents[2] / "stored/format-1/rebar-manifest.json").read_text("utf-8")
    )
    arguments = stored["inputs"]["arguments"]
    scope = RebarScope.parse(arguments["product"], 40, 12, 300, 100, 60)
    arguments["options"]["solver"] = "fast"  # the one key that has been added
    assert json.dumps(scope.stored().to_dict()) == json.dumps(arguments)
    with pytest.raises(InputError, match=r"inputs\.arguments: fyk_mpa = 5 must be from 400"):
        recompute(arguments | {"options": {"fyk_mpa": 5}}, {}, Run())


def test_fit_writes_a_product_that_rebar_takes(cli, tmp_path):
    """The sheet lies exactly on AT-HP's curve, so the product must give AT-HP's laps."""
    lines = [f"{n},{t},{18.344 * math.exp(-0.015 * t)}" for n, t in enumerate((21, 50, 80, 110, 136), 1)]
    sheet, out = tmp_path / "tests.csv", tmp_path / "own.toml"
    sheet.write_text("\n".join(["test_no,temperature_c,bond_strength_mpa", *lines]))
    assert cli("fit", sheet, "--kind", "rebar", "--reference", 10, "--out", out).status == 0
    own, bundled = (rebar_lap(product=product, cover_mm="60,100").rows for product in (out, CSTB))
    assert [row.f_bd_fi_mpa for row in own] == pytest.approx([row.f_bd_fi_mpa for row in bundled], rel=1e-5)


def test_the_dossier_holds_the_cells_and_keeps_a_users_words_as_text(tmp_path):
    product = load_any_product(ETA).to_dict() | {"name": "=1+1 <b>a_b</b> $x$"}
    sizes = {"diameter_mm": [8, 25], "cover_mm": [20, 40], "lap_cover_mm": [40, 100], "minutes": [30, 60]}
    result = rebar_dossier(product=product, out=tmp_path, **sizes)
    assert all(Path(file).stat().st_size > 1000 for file in result.files)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "&lt;b&gt;a_b&lt;/b&gt;" in page and "never hold for a lap" in page
    book = CalamineWorkbook.from_path(tmp_path / "tables.xlsx")
    cells = [row for row in book.get_sheet_by_name("Anchorages").to_python() if isinstance(row[0], float)]
    assert len(cells) == len(result.anchorage.rows)
    assert all(
        0 <= row.n_rd_fi_kn - cell[4] < 1e-3 for row, cell in zip(result.anchorage.rows, cells, strict=True)
    )
    laps = {tuple(row[:2]) for row in book.get_sheet_by_name("Laps").to_python() if isinstance(row[0], float)}
    assert laps == {(8, 40), (8, 100), (25, 100)}  # Ø25 needs a cover of 2·Ø to be drilled
    assert {(one.joint, one.cover_mm, one.diameter_mm) for one in result.skipped} == {
        ("lap", 40, 25),
        ("anchorage", 20, 25),
    }
    assert "below 25" in page
    fire_tables = len(result.laps) + len(sizes["cover_mm"])
    assert page.count("The benchmark against the CSTB report is met") == fire_tables


def test_the_dossier_gives_the_law_of_a_bar_that_has_no_lap(tmp_path):
    """In C50/60, Ø32 divides by 4.3·2.3 = 9.89 MPa, and needs a cover of 64 mm for a lap."""
    sizes = {"diameter_mm": [8, 32], "cover_mm": 40, "lap_cover_mm": 40, "minutes": 30}
    result = rebar_dossier(product=ETA, concrete="C50/60", out=tmp_path, **sizes)
    assert [table.diameters_mm for table in result.laps] == [(8,)]
    assert "/9.89 MPa" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.slow
def test_a_whole_dossier_is_reproduced_and_an_edit_is_found(cli, tmp_path):
    assert cli("rebar", "dossier", "--product", CSTB, "--as-published", "--out", tmp_path).status == 0
    path = tmp_path / "manifest.json"
    manifest = json.loads(path.read_text("utf-8"))
    manifest["results"][100]["value"] += 0.1
    path.write_text(json.dumps(manifest))
    assert [one.name for one in reproduce(path).differences] == [manifest["results"][100]["name"]]
