"""A time or a volume that is written once. The readings are made up."""

import pytest
from pytest import approx

from tests.support import codes, evaluated

SURVEY = "kind,emitter-survey\nlateral,emitter,volume (mL),time (min),exclude\n"


@pytest.mark.parametrize(
    ("rows", "count", "flow"),
    [
        ("1,1,90,3\n1,2,100,\n2,1,110,\n2,2,100,", 4, 2),
        ("1,1,100,\n1,2,100,\n2,1,100,\n2,2,100,3", 4, 2),
        ("1,1,90,3\n1,2,110,\n2,1,95,2\n2,2,105,", 4, 2.5),  # once for each lateral
        ("1,1,500,3,spilled\n1,2,90,\n2,1,110,\n2,2,100,", 3, 2),
        ("1,1,100,3\n1,2,,2\n2,1,,6\n2,2,,1", 4, 3),  # the time to fill one container
    ],
)
def test_it_holds_for_the_other_catches(rows, count, flow):
    evaluation = evaluated(SURVEY + rows)
    assert (evaluation.results["emitters"].value, evaluation.results["mean_flow"].value) == approx((count, flow))
    assert "value-given-once" in codes(evaluation) and "reading-incomplete" not in codes(evaluation)


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ("1,1,90,3\n1,2,100,3\n2,1,110,\n2,2,100,3", 3),
        ("1,1,100,3\n1,2,,3\n2,1,,3\n2,2,,3", 1),  # only the first catch is made
        ("1,1,100,3\n1,2,100,2.9\n2,1,100,\n2,2,100,", 2),  # only two fills are timed
    ],
)
def test_a_value_that_was_not_measured_is_not_made_up(rows, count):
    evaluation = evaluated(SURVEY + rows)
    assert evaluation.results["emitters"].value == count and "reading-incomplete" in codes(evaluation)


def test_it_holds_in_other_kinds():
    bucket = evaluated("kind,volumetric\nvolume (L),time (s)\n12,4\n,6\n,3")
    assert bucket.results["flow"].value == approx(36 / 13)  # all the water over all the time
    bench = evaluated("kind,calibration\ndevice,emitter\nhead (m),volume (mL),time (min)\n4,100,3\n9,150,\n16,200,")
    assert bench.results["x"].value == approx(0.5)
    meter = "kind,current-meter\nmeter_slope (m),0.25\nstation (m),depth (m),revolutions,time (s)\n0,0,,\n"
    once, each = (evaluated(f"{meter}1,1,80,40\n2,1,90,{time}\n3,1,70,{time}\n4,0,,") for time in ("", "40"))
    assert once.results["flow"].value == approx(each.results["flow"].value)
