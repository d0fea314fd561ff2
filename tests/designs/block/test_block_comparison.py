import numpy as np
import pytest
from pytest import approx

from fieldkit.report.figures import pictures
from tests.designs.block.support import FROM_BENCH, calibration, design
from tests.support import codes, evaluated, finding

SMOOTH = {"law": "constant", "f": 0}
SLOPES = {"lateral": {"slope": "5 %"}, "manifold": {"slope": "10 %"}, "friction": SMOOTH}
TWO_SIDES = SLOPES | {"lateral": {"slope": "5 %", "left": {"emitters": [10, 10, 10, 10, 10, 21]}}}
LATERALS, EMITTERS = np.arange(1, 7), np.arange(1, 41)


def flow(lateral, emitter, inlet=10):
    """On SLOPES; an emitter of the left side has a negative number."""
    return 4 * np.sqrt((inlet - 0.3 * lateral - 0.05 * emitter) / 10)


def survey(*rows, columns="lateral,emitter", head="inlet_head (m),10"):
    lines = [f"{row},{4 + 0.01 * place}".strip(",") for place, row in enumerate(rows)]
    return "\n".join(["kind,emitter-survey", "design,plot", head, f"{columns},flow (L/h)".strip(","), *lines])


def mean_flow(evaluation):
    return evaluation.comparisons["mean_flow"].predicted


def test_a_survey_is_compared_at_its_own_head_and_emitters():
    evaluation = evaluated(survey("1,start", "2,middle", "6,end", "3,7", head="inlet_head (m),6"), design(**SLOPES))
    flows = flow(np.array([1, 2, 6, 3]), np.array([1, 20, 40, 7]), 6)
    assert mean_flow(evaluation) == approx(flows.mean())
    assert evaluation.comparisons["cv"].predicted == approx(flows.std(ddof=1) / flows.mean())
    assert "survey-inlet-head-differs" in codes(evaluation)
    assert not codes(evaluation) & {"survey-unplaced", "survey-outside-design", "survey-inlet-head-assumed"}


def test_without_an_inlet_head_the_designs_is_assumed():
    evaluation = evaluated(survey("1,1", head=""), design(**SLOPES))
    assert mean_flow(evaluation) == approx(flow(1, 1)) and "survey-inlet-head-assumed" in codes(evaluation)


def test_sides_and_unequal_laterals():
    sheet = survey("1,left,end", "6,left,middle", "6,right,end", columns="lateral,side,emitter")
    assert mean_flow(evaluated(sheet, design(**TWO_SIDES))) == approx(
        np.mean([flow(1, -10), flow(6, -11), flow(6, 40)])
    )


def test_words_and_fractions_name_the_nearest_lateral_and_emitter():
    # Of 6 laterals, 1/3 is at 2.67 and 1/2 at 3.5. Of 21 emitters, 2/3 is at 14.33; of 10, 1/3 is at 4.
    rows = ("Primera,left,1/3", "1/3,right,⅓", "middle,right,3/4", "último,left,2/3")
    evaluation = evaluated(survey(*rows, columns="lateral,side,emitter"), design(**TWO_SIDES))
    assert mean_flow(evaluation) == approx(np.mean([flow(1, -4), flow(3, 14), flow(3, 30), flow(6, -14)]))
    assert "survey-unplaced" not in codes(evaluation)


def test_a_one_sided_block_takes_whichever_side_is_named():
    evaluation = evaluated(survey("2,left,3", columns="lateral,side,emitter"), design(**SLOPES))
    assert mean_flow(evaluation) == approx(flow(2, 3))


@pytest.mark.parametrize(
    ("sheet", "keys", "expected"),
    [
        (survey("", "", columns=""), SLOPES, flow(LATERALS[:, None], EMITTERS).mean()),
        (survey("2", "2", columns="lateral"), SLOPES, flow(2, EMITTERS).mean()),
        (survey("end", "end", columns="emitter"), SLOPES, flow(LATERALS, 40).mean()),
        (survey("A,end", "B,end"), SLOPES, flow(LATERALS, 40).mean()),
        (survey("1/3,end", "2/1,end"), SLOPES, flow(LATERALS, 40).mean()),
        (survey("1,5", "1,5"), TWO_SIDES, (flow(1, 5) + flow(1, -5)) / 2),
    ],
)
def test_a_reading_without_its_whole_place_is_compared_with_all_that_it_could_be(sheet, keys, expected):
    evaluation = evaluated(sheet, design(**keys))
    assert mean_flow(evaluation) == approx(expected) and "survey-unplaced" in codes(evaluation)
    assert len(pictures(evaluation)) == 1


def test_places_outside_the_design_are_named_by_row():
    evaluation = evaluated(survey("1,1", "7,1", "2,41"), design(**SLOPES))
    assert finding(evaluation, "survey-outside-design").rows == (6, 7)
    assert mean_flow(evaluation) == approx((flow(1, 1) + 2 * flow(LATERALS[:, None], EMITTERS).mean()) / 3)
    assert len(pictures(evaluation)) == 1


def test_the_predicted_uniformity_includes_manufacture():
    sheet = survey(*(f"{lateral},{emitter}" for lateral in LATERALS for emitter in EMITTERS[::2]))
    evaluation = evaluated(sheet, design(emitter={"cv": 0.1}, friction=SMOOTH))
    assert evaluation.comparisons["cv"].predicted == approx(0.1, rel=0.02)
    assert evaluation.comparisons["cu"].predicted == approx(100 - 7.98, abs=0.2)
    assert evaluation.comparisons["du"].predicted == approx(100 - 12.7, abs=0.3)
    assert "survey-cv-unknown" not in codes(evaluation)
    assert "survey-cv-unknown" in codes(evaluated(sheet, design()))


def test_a_calibrations_error_reaches_the_comparison():
    evaluation = evaluated(survey("1,1", "2,1"), design(emitter=FROM_BENCH), calibration(noise=0.02))
    assert 0.02 < evaluation.comparisons["mean_flow"].prediction.half_width / 4 < 0.05


def test_emitters_that_the_design_leaves_dry_are_flagged():
    evaluation = evaluated(survey("6,end", "5,end", head="inlet_head (m),1"), design(**SLOPES))
    assert mean_flow(evaluation) == 0 and "survey-predicted-dry" in codes(evaluation)


SPRINKLERS = {"emitter": {"flow": "1200 L/h"}, "lateral": {"spacing": "12 m"}, "manifold": None, "friction": SMOOTH}


def cans(*header):
    return "\n".join(["kind,catch-can", "design,plot", *header, "rate (mm/h)", "5", "6", "5.5", "4.9"])


def test_cans_are_compared_with_the_flow_over_the_spacings():
    evaluation = evaluated(cans("lateral_spacing (m),20"), design(**SPRINKLERS))
    assert evaluation.comparisons["rate"].predicted == approx(5)
    evaluation = evaluated(cans("lateral_spacing (m),20", "head (m),40"), design(**SPRINKLERS))
    assert evaluation.comparisons["rate"].predicted == approx(10)


def test_cans_without_a_lateral_spacing_are_not_compared():
    assert not evaluated(cans(), design(**SPRINKLERS)).comparisons


def test_a_gauging_is_compared_with_the_inflow():
    evaluation = evaluated("kind,volumetric\ndesign,plot\nvolume (L),time (s)\n20,100", design(friction=SMOOTH))
    assert evaluation.comparisons["flow"].predicted == approx(960 / 3600)
    assert evaluation.comparisons["flow"].verdict == "below"


def test_a_column_with_a_zero_counts_from_zero():
    evaluation = evaluated(survey("0,1", "5,40"), design(**SLOPES))
    assert mean_flow(evaluation) == approx((flow(1, 1) + flow(6, 40)) / 2)
    assert finding(evaluation, "survey-numbered-from-zero").rows == (5,)
    assert mean_flow(evaluated(survey("1,0", "6,39"), design(**SLOPES))) == approx((flow(1, 1) + flow(6, 40)) / 2)
    assert "up to lateral 5 " in finding(evaluated(survey("0,1", "6,1"), design()), "survey-outside-design").text


def test_excluding_the_zero_does_not_renumber_the_rest():
    sheet = survey("0,1,split", "2,1,", columns="lateral,emitter,exclude")
    assert mean_flow(evaluated(sheet, design(**SLOPES))) == approx(flow(3, 1))
