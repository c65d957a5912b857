import numpy as np
from matplotlib.colors import to_rgb

from bondfire.reports.plots.colours import HEAT_COLOURS, HEAT_FROM_C
from bondfire.reports.plots.fields import field_levels_c

# From linear sRGB to Oklab, as its author defines it.
TO_CONES = [[0.41222, 0.53633, 0.05145], [0.21190, 0.68070, 0.10740], [0.08830, 0.28172, 0.62998]]
TO_OKLAB = [[0.21045, 0.79362, -0.00407], [1.97800, -2.42859, 0.45059], [0.02590, 0.78277, -0.80868]]


def test_the_colours_of_heat_are_equal_steps_apart_and_darken():
    rgb = np.array([to_rgb(one) for one in HEAT_COLOURS])
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    steps = np.diff(np.cbrt(linear @ np.transpose(TO_CONES)) @ np.transpose(TO_OKLAB), axis=0)
    sizes = np.linalg.norm(steps, axis=1)
    assert sizes.max() < 1.1 * sizes.min()
    assert (steps[:, 0] < 0).all()


def test_every_temperature_has_a_band_with_a_colour():
    assert len(HEAT_COLOURS) == len(HEAT_FROM_C)
    for highest_c in (20, 136, 1200, 1201, 1350, 2000):
        levels_c = field_levels_c(highest_c)
        assert levels_c[-1] >= highest_c
        assert len(levels_c) - 1 <= len(HEAT_COLOURS)
