"""The benchmark on files of our own making, whose errors are known."""

import pytest

import bondfire
from benchmarks import measured


def test_the_figures_of_a_line():
    points = [measured.SlabReading(10, 30, 500, -8), measured.SlabReading(50, 30, 200, 6)]
    assert measured.line("set", "inputs", points) == "| set | inputs | 2 | -1 | 7 | 1 | +6 | 6 |"  # √50 ≈ 7


def test_curves_20_k_above_the_model(tmp_path):
    log = {"minutes": [30, 60], "A": [100, 200]}
    (model,) = bondfire.compare(log, sensor="A=50", fire="astm-e119", thickness_mm=180).sensors
    rows = [f"own,50,{time},{c + 20}" for time, c in zip(model.minutes, model.computed_c, strict=True)]
    path = tmp_path / "curves.csv"
    path.write_text("\n".join(["aggregate,depth_mm,time_min,temperature_c", *rows, "own,150,30,90"]))
    assert next(measured.pca(path)) == "| PCA, own | TR 082 | 2 | -20 | 20 | 2 | -20 | 20 |"


def test_a_folder_without_the_files(tmp_path, capsys):
    with pytest.raises(SystemExit):
        measured.main([str(tmp_path)])
    assert "lacks yang2013_slab.csv" in capsys.readouterr().err
