"""One small dossier, read back as an assessor would, and reproduced."""

import html
import json
import math
import re
import shutil
import tomllib
from pathlib import Path

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import bondfire
from bondfire.assessment import reproduction
from bondfire.results import Value
from bondfire.rounding import down

NAME = "=1+1 <b>ü</b> #x $y$"
SHEET = Path(__file__).parents[3] / "examples" / "pullout_tests.csv"
PRODUCT = f"""
name = '{NAME}'
[bond]
tau_rk_cr_mpa = 8.0
psi0_sus_fire = 0.75
[fire]
law = "exponential"
a = 1.8344
b = 0.015
theta_max_c = 150
"""
SMALL = ["--product", "example", "--diameter", 8, "--hef", 90, "--minutes", 30]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """The inputs are deleted afterwards, so that whatever reads the manifest has nothing else."""
    inputs, out = tmp_path_factory.mktemp("inputs"), tmp_path_factory.mktemp("dossier")
    (inputs / "product.toml").write_text(PRODUCT, encoding="utf-8")
    (inputs / "lab_a.csv").write_text(SHEET.read_text(encoding="utf-8"), encoding="utf-16")
    (out / "notes.txt").write_text("mine")
    result = bondfire.dossier(
        product=inputs / "product.toml",
        diameter_mm=[10, 8],
        hef_mm="90,170",
        minutes=30,
        alpha_sus=0.9,
        tests=inputs / "lab_a.csv",
        exclude=1,
        out=out,
        workers=1,
    )
    shutil.rmtree(inputs)
    return result, out


@pytest.fixture(scope="module")
def texts(written):
    """The page and the PDF as words."""
    _, out = written
    page = re.sub(r"</t[dh]>", " ", (out / "report.html").read_text(encoding="utf-8"))
    pdf = " ".join(page.extract_text() for page in PdfReader(out / "report.pdf").pages)
    return [" ".join(text.split()) for text in (html.unescape(re.sub(r"<[^>]*>", "", page)), pdf)]


def sheet(out, name):
    return CalamineWorkbook.from_path(out / "tables.xlsx").get_sheet_by_name(name).to_python()


def test_the_four_files_join_the_users_own(written):
    result, out = written
    names = {"report.html", "report.pdf", "tables.xlsx", "annex.docx", "manifest.json"}
    assert {path.name for path in out.iterdir()} == names | {"notes.txt"}
    assert {path.name for path in result.files} == names
    assert [(cell.diameter_mm, cell.hef_mm) for cell in result.skipped] == [(8, 170)]


def test_the_name_is_exactly_that_text_everywhere(written, texts):
    _, out = written
    assert all(NAME in text and "lab_a.csv" in text for text in texts)
    assert PdfReader(out / "report.pdf").metadata.title.endswith(NAME)
    assert all(sheet(out, name)[0][0] == NAME for name in ("Tables", "Cells", "Segments", "Curve"))
    manifest = json.loads((out / "manifest.json").read_text(encoding="utf-8"))
    assert manifest["inputs"]["arguments"]["product"]["name"] == NAME


def test_the_manifest_records_the_solver(written):
    manifest = json.loads((written[1] / "manifest.json").read_text(encoding="utf-8"))
    assert manifest["inputs"]["arguments"]["options"]["solver"] == "fast"


def test_page_pdf_and_workbook_print_the_same_cells(written, texts):
    result, out = written
    printed = {(line[0], line[1]): line[3] for line in sheet(out, "Tables")[-3:]}
    for row in result.rows:
        value = down(row.n0_rk_p_fi_kn)
        assert float(value) > 1
        assert all(f"{row.hef_mm:g} {row.thickness_mm:g} {value} " in text for text in texts)
        assert printed[row.diameter_mm, row.hef_mm] == float(value)


def test_the_misses_are_stated_and_each_fire_table_refers_to_them(written, texts):
    result, _ = written
    assert not result.benchmark_passes
    misses = 76 - int(re.search(r"±0\.05 kN in (\d+)", result.benchmark_outcome)[1])
    for text in texts:
        assert text.count(result.benchmark_outcome) == 1  # the cover
        assert text.count("Without a margin. Annex A.2: see") == 2  # one table for each diameter
        assert f"With {result.auto_margin_k:g} K, no row would be" in text
        assert len(re.findall(r"miss, (?:un)?safe", text)) == misses > 0


def test_the_benchmark_is_that_of_the_command_and_the_tables_accuracy_is_stated_too(written, texts):
    result, _ = written
    assert result.benchmark_outcome == bondfire.benchmark(product=tomllib.loads(PRODUCT)).outcome
    for text in texts:
        assert "The benchmark is stated at fine accuracy. The fire tables have default accuracy." in text


def test_a_curve_beyond_its_tests_and_secondary_sources_are_marked(written, texts):
    (warning,) = written[0].warnings
    assert "150 °C" in warning and "136 °C" in warning
    assert all(warning in text and "EN 1993-1-2, 3.4 †" in text for text in texts)


def test_the_worked_cell_follows_from_its_printed_digits(texts):
    lines = re.findall(r"= π · ([\d. ·]+) / 1000 = ([\d.]+) kN", texts[0])
    assert len(lines) == 3
    for factors, value in lines:
        product = math.pi * math.prod(map(float, factors.split("·"))) / 1000
        assert product == pytest.approx(float(value), rel=1e-4)


def test_the_workbooks_segments_give_each_cell_by_hand(written):
    result, out = written
    for row in result.rows:
        own = [line for line in sheet(out, "Segments") if line[:2] == [row.diameter_mm, row.hef_mm]]
        length_mm = sum(
            (to_mm - from_mm) * min(1, 1.8344 * math.exp(-0.015 * theta_c))
            for _, _, _, from_mm, to_mm, theta_c, _, _ in own
            if theta_c <= 150
        )
        assert math.pi * row.diameter_mm * 0.85 * 8 * length_mm / 1000 == pytest.approx(row.segment_sum_kn)
    assert all(abs(line[10]) < 1e-6 for line in sheet(out, "Cells")[-3:])


@pytest.mark.slow
def test_reproduce_needs_only_the_manifest_and_lists_what_differs(written, tmp_path, monkeypatch, cli):
    manifest = json.loads((written[1] / "manifest.json").read_text(encoding="utf-8"))
    manifest["results"][0]["value"] += 0.006
    manifest["results"][1]["value"] += 0.004
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    monkeypatch.setenv("BONDFIRE_CACHE", str(tmp_path / "cache"))
    done = cli("reproduce", tmp_path, "--json")
    assert done.status == 1
    assert [one["name"] for one in done.json["differences"]] == ["table 10 x 90 mm, 30 min: n0_rk_p_fi_kn"]
    assert done.json["compared"] == len(manifest["results"]) > 76 * 6
    assert not [path for path in (tmp_path / "cache").rglob("*") if path.is_file()]


@pytest.mark.parametrize(
    ("edit", "status", "words"),
    [
        (lambda m: None, 0, "Reproduced: all"),
        (lambda m: m["results"].pop(0), 1, "none"),
        (lambda m: m["results"].append({"name": "extra", "value": 1, "unit": "kN"}), 1, "extra"),
        (lambda m: m["results"][0].update(unit="K"), 1, "1 of"),
        (lambda m: [one.update(value=1) for one in m["results"] if one["value"] is True], 1, "NOT"),
        (lambda m: m["results"].append(m["results"][0]), 2, "twice"),
        (lambda m: m["results"][0].update(value=math.nan), 2, "results[0]"),
        (lambda m: m.update(command="os"), 2, "must be dossier or rebar dossier"),
        (lambda m: m.update(format=2), 2, "later Bondfire"),
        (lambda m: m["inputs"]["files"]["tests"].update(content="AAAA"), 2, "sha256"),
    ],
)
def test_an_edited_manifest(written, tmp_path, monkeypatch, cli, edit, status, words):
    manifest = json.loads((written[1] / "manifest.json").read_text(encoding="utf-8"))
    values = [Value(**value) for value in manifest["results"]]
    monkeypatch.setitem(reproduction._COMMANDS, "dossier", lambda *_: values)
    edit(manifest)
    (tmp_path / "m.json").write_text(json.dumps(manifest))
    done = cli("reproduce", tmp_path / "m.json")
    assert (done.status, words in done.out + done.err) == (status, True), done


@pytest.mark.parametrize(
    "change",
    [{"product": "example"}, {"options": {"fire": "furnace.csv"}}, {"options": {"steel_table": "a.csv"}}],
)
def test_a_manifest_cannot_name_a_file_outside_itself(written, tmp_path, cli, change):
    manifest = json.loads((written[1] / "manifest.json").read_text(encoding="utf-8"))
    manifest["inputs"]["arguments"] |= change
    (tmp_path / "m.json").write_text(json.dumps(manifest))
    done = cli("reproduce", tmp_path / "m.json")
    assert done.status == 2 and "m.json: inputs.arguments" in done.err


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (["--conductivity", "lower,upper"], "must be one value"),
        (["--exclude", "1"], "give tests"),
        (["--tests", "missing.csv"], "no such file"),
        (["--hef", "500"], "no cell is in scope"),
        (["--hef", "40:160:1", "--minutes", "1:120:1"], "the limits are"),
    ],
)
def test_bad_input_is_refused_and_writes_nothing(tmp_path, cli, more, words):
    done = cli("dossier", *SMALL, "--out", tmp_path / "out", *more)
    assert done.status == 2 and words in done.err
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_a_run_that_fails_at_its_last_file_leaves_the_earlier_dossier_whole(written, monkeypatch, cli):
    def full_disk(*_, **__):
        raise OSError(28, "No space left on device")

    _, out = written
    before = {path.name: path.read_bytes() for path in out.iterdir()}
    monkeypatch.setattr("bondfire.reports.bundle.write_atomically", full_disk)
    done = cli("dossier", *SMALL, "--out", out)
    assert done.status == 2 and "No space left" in done.err
    assert {path.name: path.read_bytes() for path in out.iterdir()} == before


@pytest.mark.slow
def test_a_furnace_record_and_a_property_table_travel_in_the_manifest(tmp_path, cli):
    fire, concrete = tmp_path / "furnace.csv", tmp_path / "concrete.csv"
    fire.write_text("minutes,temperature_c\n0,20\n5,600\n30,800\n")
    concrete.write_text(
        "temperature_c,conductivity_w_mk,specific_heat_j_kgk,density_kg_m3\n20,1.5,900,2400\n"
    )
    done = cli("dossier", *SMALL, "--fire", fire, "--concrete-table", concrete, "--out", tmp_path / "out")
    assert done.status == 0 and "outside TR 082" in done.out
    fire.unlink()
    concrete.unlink()
    assert cli("reproduce", tmp_path / "out" / "manifest.json").status == 0
