import numpy as np

from bondfire.heat.floor import floored
from thermal.problem import Line


def line(depth_mm, mean_c, steel_c):
    mean_c = np.array(mean_c, dtype=float)
    peak_c = np.maximum.accumulate(mean_c)
    steel_c = np.array(steel_c, dtype=float)
    return Line(depth_mm=np.array(depth_mm), mean_c=mean_c, peak_c=peak_c, hottest_c=peak_c, steel_c=steel_c)


def test_a_floor_raises_the_peaks_but_not_a_rod_that_cools():
    own = line([0.0, 100.0], [[500, 100], [200, 120]], [700, 700])
    floor = line([0.0, 50.0, 100.0], [[502, 310, 90], [250, 240, 110]], [701, 699])
    found = floored(own, floor)
    assert found.depth_mm.tolist() == [0, 50, 100]
    assert found.peak_c.tolist() == found.hottest_c.tolist() == [[502, 310, 100], [502, 310, 120]]
    assert found.mean_c.tolist() == [[502, 310, 100], [200, 160, 120]]
    assert found.steel_c.tolist() == [701, 700]
