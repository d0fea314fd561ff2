"""The intervals of can tests, and what is said of a low can. The readings are made up."""

import math

import numpy as np
import pytest
from pytest import approx

from benchmarks.intervals import sprinklers
from fieldkit.methods.can_errors import CanSample
from fieldkit.methods.uniformity import christiansen_cu, low_quarter_du
from tests.kinds.test_catch_can import CONE, SINGLE, grid
from tests.kinds.test_pivot_and_traveller import RADII, pivot, sheet
from tests.support import codes, evaluated, finding

LEVEL = [[100] * 10] * 10
EXACT = {"volume_accuracy (%)": 0, "can_diameter_accuracy (mm)": 0, "duration_accuracy (s)": 0, "evaporation (mm)": 0}
FLOOR = math.hypot(0.03, 1.96 * 0.01 / 10)  # other sprinklers, and the least error of 100 cans


def level_block(**stated):
    given = {name: stated.get(name.split()[0], value) for name, value in EXACT.items()}
    header = (f"{name},{value}" for name, value in given.items() if value is not None)
    return evaluated(grid(LEVEL, "can_diameter (mm),100", "duration (min),30", *header, holds="volume (mL)"))


@pytest.mark.parametrize(
    ("stated", "error", "source"),
    [
        ({}, 0, "differences between sprinklers"),
        ({"volume_accuracy": 5}, 0.05, "measuring cylinder"),
        ({"can_diameter_accuracy": 2}, 0.04, "openings"),
        ({"duration_accuracy": None}, 1 / 30, "duration"),
    ],
)
def test_a_shared_error_widens_the_rate_and_the_largest_is_named(stated, error, source):
    evaluation = level_block(**stated)
    rate = evaluation.results["rate"]
    assert math.log(rate.high / rate.value) == approx(math.hypot(FLOOR, error), rel=0.002)
    assert source in finding(evaluation, "uncertainty-largest").text


def test_evaporation_that_nobody_recorded_can_only_have_lowered_the_catch():
    known, unknown = (level_block(evaporation=each).results["rate"] for each in (0, None))
    assert (unknown.value, unknown.low) == approx((known.value, known.low))
    assert unknown.high - unknown.value == approx(math.hypot(known.high - known.value, 0.5))  # 0.25 mm in half an hour


def test_lines_that_disagree_widen_a_pivots_depth():
    def reach(*depths):
        rows = [(line, radius, depth) for line, depth in zip("AB", depths, strict=True) for radius in RADII]
        depth = evaluated(sheet("pivot", "line,radius (m),depth (mm)", rows)).results["mean_depth"]
        return depth.value - depth.low

    assert reach(9, 11) > 2 * reach(10, 10)


@pytest.mark.parametrize("statistic", [christiansen_cu, low_quarter_du])
def test_the_error_of_unplaced_cans_is_the_spread_of_repeated_samples(statistic):
    samples = np.random.default_rng(1).gamma(20, 1, (400, 300))
    found = [float(statistic(each)) for each in samples]
    errors = [CanSample(samples[at]).uniformity_error(statistic, found[at]).sigma for at in range(20)]
    assert np.mean(errors) == approx(np.std(found), rel=0.1)


def test_the_cans_own_errors_are_not_taken_for_the_patterns():
    """Ground that slopes evenly from 9 to 11 mm has a CU of 95; cans that err by 5 % read it near 94."""
    cells = np.linspace(9.05, 10.95, 20) * np.random.default_rng(2).normal(1, 0.05, (20, 20))
    cu = evaluated(grid(cells.round(2))).results["cu"]
    assert 93 < cu.low < cu.value < 94.3 and 95 < cu.high < 96.5


def test_one_dry_can_gives_an_interval_that_means_something():
    """Sixteen cans, of which one is dry: a CU of 87.5. Were two dry, it would be 75."""
    cu = evaluated(grid([[0, 10, 10, 10], *[[10] * 4] * 3])).results["cu"]
    assert cu.value == approx(87.5) and 68 < cu.low < 78 and 95 < cu.high < 100


def test_simulated_blocks_hold_their_truth():
    generator = np.random.default_rng(3)
    held = []
    for text, truths in (sprinklers.block(6, generator, cells=1) for _ in range(40)):
        results = evaluated(text).results
        held += [results[name].low <= truth <= results[name].high for name, truth in truths.items()]
    assert np.mean(held) >= 0.92


@pytest.mark.parametrize(("share", "code"), [(0, "can-dry"), (0.25, "can-low")])
@pytest.mark.parametrize("pattern", ["block", "single", "pivot"])
def test_a_low_can_is_a_fact_and_is_never_to_be_excluded(pattern, share, code):
    cells = CONE.copy() if pattern == "single" else 10 + np.arange(40.0).reshape(5, 8) % 3 / 2
    cells[4, 5] *= share
    evaluation = pivot(cells.ravel()) if pattern == "pivot" else evaluated(grid(cells, *SINGLE[pattern == "block" :]))
    assert "Check the dry spots" in finding(evaluation, code).advice
    assert "reading-outlier" not in codes(evaluation)
    assert not any("exclu" in each.advice for each in evaluation.findings)
