import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from fieldkit.methods.pumps import curve_through


@pytest.mark.parametrize("points", [2, 3, 4, 9])
def test_the_curve_is_scipys_pchip(points):
    random = np.random.default_rng(points)
    for _each in range(40):
        flows, values = np.cumsum(random.uniform(0.1, 3, points)), random.integers(0, 7, points).astype(float)
        at = np.r_[flows, np.linspace(flows[0] - 1, flows[-1] + 1, 50)]
        expected = PchipInterpolator(flows, values, extrapolate=False)(at)
        assert curve_through(flows, values)(at) == pytest.approx(expected, abs=1e-12, nan_ok=True)
