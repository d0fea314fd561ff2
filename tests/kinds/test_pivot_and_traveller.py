import numpy as np
import pytest
from pytest import approx

from tests.support import OUTSIDE, codes, evaluated, finding, needs_outside

RADII = np.arange(10.0, 401, 10)
OFFSETS = np.arange(-55.0, 56, 10)
TRIANGLE = 30 * (1 - abs(OFFSETS) / 60)  # lanes 60 m apart add up to an even 30 mm


def sheet(kind, columns, rows, *header):
    return "\n".join([f"kind,{kind}", "wind (m/s),1", *header, columns, *(",".join(map(str, row)) for row in rows)])


def pivot(depths, *header, radii=RADII):
    return evaluated(sheet("pivot", "radius (m),depth (mm)", zip(radii, depths, strict=True), *header))


def gun(depths, lane, *header, offsets=OFFSETS):
    rows = zip(offsets, depths, strict=True)
    return evaluated(sheet("traveller", "offset (m),depth (mm)", rows, f"lane_spacing (m),{lane}", *header))


def values(evaluation, *names):
    return [evaluation.results[name].value for name in names]


@needs_outside
@pytest.mark.parametrize(("name", "cu"), [("pivot", 87.5), ("traveller", 87.4)])
def test_published_tests(name, cu):
    evaluation = evaluated((OUTSIDE / "kinds" / f"{name}.csv").read_text(encoding="utf-8"))
    assert values(evaluation, "cu") == approx([cu], abs=0.1)


def test_pivot_cans_weigh_as_their_radii():
    """Σr = 100 and Σrz = 900; the driest quarter of the ground is all within the outermost ring."""
    evaluation = pivot([10, 10, 10, 7.5], "required_depth (mm),10", "applied_depth (mm),10", radii=[10, 20, 30, 40])
    assert values(evaluation, "mean_depth", "cu", "du") == approx([9, 100 * (1 - 120 / 900), 100 * 7.5 / 9])
    assert values(evaluation, "adequacy", "aelq") == approx([60, 75])


def test_stretches_are_named_by_radius():
    evaluation = pivot(np.select([(RADII >= 100) & (RADII <= 130), RADII >= 380], [14, 6], 10))
    assert "Between 100 m and 130 m" in finding(evaluation, "pivot-stretch-wet").message
    dry = finding(evaluation, "pivot-stretch-dry")
    assert "Between 380 m and 400 m" in dry.message and dry.rows == (41, 42, 43)


@pytest.mark.parametrize(("depth", "found"), [(9.1, set()), (8.7, {"pivot-stretch-dry"})])
def test_a_stretch_must_be_a_tenth_off(depth, found):
    assert codes(pivot(np.where((RADII >= 100) & (RADII <= 130), depth, 10))) == found


def test_one_odd_can_is_an_outlier_not_a_stretch():
    assert codes(pivot(np.where(RADII == 200, 25, 10 + RADII % 20 / 20))) == {"reading-outlier"}


def test_unevenly_set_cans_are_flagged_but_lost_ones_are_not_uneven():
    assert "pivot-cans-uneven" in codes(pivot([10] * 30, radii=[*range(10, 201, 20), *range(205, 305, 5)]))
    assert codes(pivot([10, 10, ""] * 13 + [10])) == {"can-missing"}


def test_two_lines_are_pooled_and_also_shown_apart():
    rows = [(line, radius, depth) for line, depth in (("A", 9), ("B", 11)) for radius in RADII]
    evaluation = evaluated(sheet("pivot", "line,radius (m),depth (mm)", rows))
    assert values(evaluation, "cu", "mean_depth") == approx([90, 10])
    assert [row[:3] for row in evaluation.tables[0].cells()] == [["A", "40", "9"], ["B", "40", "11"]]


def test_the_best_lane_of_a_triangular_pattern_is_half_its_width():
    evaluation = gun(TRIANGLE, 100)
    assert values(evaluation, "wetted_width", "best_lane_spacing", "best_cu") == approx([120, 60, 100])
    (widest,) = values(evaluation, "widest_lane_spacing")
    assert values(gun(TRIANGLE, widest), "cu")[0] >= 85 > values(gun(TRIANGLE, widest + 10), "cu")[0]
    assert f"A spacing of {widest:g} m" in finding(evaluation, "uniformity-low").message


def test_a_guns_efficiency_comes_from_its_flow_and_speed():
    """36 m3/h at 15 m/h over 60 m is 40 mm."""
    evaluation = gun(TRIANGLE, 60, "flow (m3/h),36", "speed (m/h),15", "required_depth (mm),28")
    assert values(evaluation, "mean_depth", "pelq", "aelq", "adequacy") == approx([30, 75, 70, 100])


def test_a_tape_from_one_edge_gives_what_offsets_from_the_lane_give():
    assert values(gun(TRIANGLE, 87, offsets=OFFSETS + 55), "cu") == approx(values(gun(TRIANGLE, 87), "cu"))


def test_offsets_without_their_signs_are_flagged():
    assert {"can-place-repeated", "pattern-cut-short"} <= codes(gun(TRIANGLE, 60, offsets=abs(OFFSETS)))


@pytest.mark.parametrize(("right", "flagged"), [(1.4, False), (1.6, True)])
def test_a_lopsided_pass_is_flagged(right, flagged):
    assert ("traveller-lopsided" in codes(gun(TRIANGLE * np.where(OFFSETS > 0, right, 1), 60))) == flagged


def test_a_lost_can_is_bridged():
    evaluation = gun([*TRIANGLE[:3], "", *TRIANGLE[4:]], 60)
    assert values(evaluation, "cu", "mean_depth") == approx([100, 30])
    assert codes(evaluation) == {"can-missing", "can-interpolated"}


def test_cans_round_one_circle_are_refused_for_their_radius():
    evaluation = pivot([10, 9, 11, 10], radii=[200] * 4)
    assert "The 4 cans stand at a radius of 200 m" in finding(evaluation, "pivot-radii-few").text
    assert evaluation.has_error and not evaluation.results
