"""Faults are planted in a solved block, and the survey of it must name them."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import fieldkit
from benchmarks.diagnosis.blocks import Layout, holed, pinched, waves
from fieldkit.kinds.checks import OUTLIER
from fieldkit.report.figures import pictures
from fieldkit.report.figures.designs.block import draw_compared
from tests.support import SAMPLES, codes, evaluated, finding

PLOT = Layout("dripper", 4, 0.5, 0.04, 12, 61, 1, 0.0136, 0, 1, 12, 3, 0.03, 0, 0.2)
COMPENSATING = replace(PLOT, exponent=0.02)
LATERAL, EMITTER = np.indices((12, 61))
SOME_CLOGGED = np.where((LATERAL * 5 + EMITTER // 15) % 7 == 0, 0.4, 1)
EVERY_PLACE = [(lateral, emitter) for lateral in range(12) for emitter in range(0, 61, 15)]


def flows_times(factor, block=None):
    return (block or PLOT.block()).times(factor)


def sheet(block, heads=True, inlet=12, places=EVERY_PLACE, name=lambda row, column: f"{row + 1},{column + 1}"):
    made = np.random.default_rng(5).normal(1, 0.04, block.passing.shape)
    flows, at_emitters, _inflow = block.times(made).solve()
    rows = [
        f"{name(*place)},{flows[place]},{at_emitters[place] if heads and place[1] == 60 else ''}" for place in places
    ]
    top = [
        "kind,emitter-survey\ndesign,planted",
        f"inlet_head (m),{inlet}" if inlet else "",
        "lateral,emitter,flow (L/h),head (m)",
    ]
    return "\n".join(top + rows)


def surveyed(block, layout=PLOT, states_cv=True, **recorded):
    return evaluated(sheet(block, **recorded), layout.design(states_cv))


def causes(evaluation):
    return [each.code.removeprefix("cause-") for each in evaluation.findings if each.code.startswith("cause-")]


def doubts(evaluation):
    return " ".join(each.message for each in evaluation.findings if each.code == "diagnosis-cannot-tell")


def covers(result, truth):
    return result.low <= truth <= result.high


def table(evaluation, name):
    return next(each.rows for each in evaluation.tables if each.name == name)


def patterns(evaluation):
    return [row[-1].en == "yes" for row in table(evaluation, "residual_patterns")]


def test_a_sound_block_gets_one_note():
    evaluation = surveyed(PLOT.block())
    of_any_survey = {"comparison-inconclusive", "survey-clogging-unseen"}
    assert codes(evaluation) - of_any_survey == {"diagnosis-clear"}
    assert patterns(evaluation) == [False, False, False, True]
    assert covers(evaluation.results["extra_loss"], 0) and evaluation.results["cv_clogging"].low == 0


@pytest.mark.parametrize(
    ("block", "cause"),
    [
        (replace(PLOT, head=8).block(), "low-head"),
        (replace(PLOT, head=17).block(), "high-head"),
        (flows_times(0.5), "wrong-emitter"),
        (flows_times(1.5), "wrong-emitter"),
        (flows_times(np.random.default_rng(1).uniform(0.9, 1.4, LATERAL.shape)), "wear"),
        (flows_times(SOME_CLOGGED), "scattered-clogging"),
        (flows_times(np.where((EMITTER > 50) & (LATERAL % 3 > 0), 0.3, 1)), "clogged-ends"),
        (flows_times(1 - np.maximum(EMITTER - 30, 0) / 120), "clogged-ends"),
        (pinched(PLOT.block(), 4, 20, 0.4), "pinched-lateral"),
        (pinched(PLOT.block(), 4, 0, 0.03), "pinched-lateral"),
        (replace(PLOT, manifold_bore=0.019).block(), "undersized-manifold"),
        (replace(PLOT, bore=0.008).block(), "lateral-loss"),
        (replace(PLOT, manifold_slope=-0.15).block(), "ground-slope"),
        (flows_times(1 + 0.2 * np.sin(2.0 * LATERAL)), "laterals-differ"),
    ],
)
def test_a_fault_is_named_and_no_other(block, cause):
    evaluation = surveyed(block)
    assert causes(evaluation) == [cause] and "diagnosis-clear" not in codes(evaluation)


def test_faults_together_are_all_named():
    block = pinched(flows_times(SOME_CLOGGED, replace(PLOT, head=8).block()), 6, 0, 0.3)
    assert set(causes(surveyed(block))) == {"low-head", "scattered-clogging", "pinched-lateral"}


def test_the_inlet_head_is_recovered():
    results = surveyed(replace(PLOT, head=7).block()).results
    assert results["fitted_inlet_head"].value == approx(7, rel=0.03) and covers(results["extra_loss"], 5)


@pytest.mark.parametrize(("head", "named"), [(10.7, []), (10, ["low-head"]), (14.5, ["high-head"])])
def test_a_recorded_head_is_a_cause_once_no_gauge_could_be_so_far_off(head, named):
    evaluation = surveyed(replace(PLOT, head=head).block(), inlet=head)
    assert causes(evaluation) == named and ("survey-inlet-head-differs" in codes(evaluation)) == (not named)


def test_a_pinch_is_placed_and_its_rows_are_given():
    pinch = finding(surveyed(pinched(PLOT.block(), 4, 20, 0.4)), "cause-pinched-lateral")
    assert "On lateral 5, from emitter 31 on, " in pinch.text and pinch.rows == (27, 28, 29)


def test_a_manifolds_bore_is_recovered_and_its_pattern_found():
    evaluation = surveyed(replace(PLOT, manifold_bore=0.019).block())
    bore = finding(evaluation, "cause-undersized-manifold").values["evidence"].values["then"].values["fitted"]
    assert bore.si.value == approx(0.019, rel=0.05) and patterns(evaluation)[1]


@pytest.mark.parametrize(
    "block", [flows_times(SOME_CLOGGED), replace(PLOT, manifold_bore=0.019).block(), flows_times(0.6)]
)
def test_once_mended_is_what_the_sound_block_shows(block):
    sound, (_name, _chance, du, flow) = surveyed(PLOT.block()).results, table(surveyed(block), "causes")[0]
    assert 100 * du.value == approx(sound["du"].value, abs=1.5)
    assert flow * 3.6e6 == approx(sound["mean_flow"].value, rel=0.03)


def test_the_variation_is_split_into_its_true_parts():
    block, sampled = flows_times(SOME_CLOGGED, replace(PLOT, manifold_bore=0.019).block()), np.s_[:, ::15]
    by_pressure, clogging = block.solve()[1][sampled] ** 0.5, SOME_CLOGGED[sampled]
    results = surveyed(block).results
    assert covers(results["cv_pressure"], by_pressure.std(ddof=1) / by_pressure.mean())
    assert results["cv_clogging"].value == approx(clogging.std(ddof=1) / clogging.mean(), rel=0.05)
    assert results["cv_manufacture"].value == approx(0.04)


def test_without_the_manufacturing_cv_two_parts_stay_together():
    evaluation = surveyed(PLOT.block(), states_cv=False)
    assert covers(evaluation.results["cv_emitters"], 0.04) and "cv_clogging" not in evaluation.results
    assert "off-design" not in codes(evaluation)
    assert "cannot be separated" in finding(evaluation, "survey-cv-unknown").text


def test_heads_split_the_variation_without_a_design():
    heads, made = np.linspace(6, 14, 40), np.resize([0.97, 1.03], 40)
    rows = [f"{head**0.5 * share},{head}" for head, share in zip(heads, made, strict=True)]
    results = evaluated("\n".join(["kind,emitter-survey", "flow (L/h),head (m)", *rows])).results
    assert covers(results["cv_pressure"], np.std(heads**0.5, ddof=1) / np.mean(heads**0.5))
    assert results["cv_emitters"].value == approx(0.03, rel=0.05)


@pytest.mark.parametrize("inlet", [12, None])
def test_without_heads_a_low_head_cannot_be_told_from_a_smaller_emitter(inlet):
    said = doubts(surveyed(replace(PLOT, head=7).block(), heads=False, inlet=inlet))
    assert all(words in said for words in ("Low inlet head", "Wrong emitter", "Measure the pressure"))
    assert not doubts(surveyed(replace(PLOT, head=7).block(), inlet=inlet))


def test_the_flows_of_compensating_emitters_say_nothing_of_pressure():
    low = replace(COMPENSATING, head=8).block()
    blind = surveyed(low, COMPENSATING, heads=False)
    assert not causes(blind) and "compensate" in doubts(blind) and "fitted_inlet_head" not in blind.results
    assert causes(surveyed(low, COMPENSATING)) == ["low-head"]
    assert causes(surveyed(flows_times(0.7, replace(COMPENSATING, head=5).block()), COMPENSATING)) == ["low-head"]


@pytest.mark.parametrize(("count", "too_few"), [(7, True), (8, False)])
def test_a_few_readings_get_no_diagnosis(count, too_few):
    evaluation = surveyed(flows_times(0.5), places=EVERY_PLACE[::7][:count])
    assert ("fewer than 8" in doubts(evaluation)) == too_few == (not causes(evaluation))


def test_unplaced_readings_show_clogging_but_not_where():
    evaluation = surveyed(flows_times(SOME_CLOGGED), name=lambda _row, _column: ",")
    assert causes(evaluation) == ["scattered-clogging"] and "along the laterals, along the manifold" in doubts(
        evaluation
    )


def test_laterals_numbered_backwards_are_noticed():
    narrow = replace(PLOT, manifold_bore=0.017)
    evaluation = surveyed(narrow.block(), narrow, name=lambda row, column: f"{12 - row},{column + 1}")
    assert causes(evaluation) == ["laterals-reversed"]
    assert finding(evaluation, "cause-laterals-reversed").severity == "note"


def test_a_manifold_wider_than_its_design_is_noticed():
    evaluation = surveyed(replace(PLOT, manifold_bore=0.023).block(), replace(PLOT, manifold_bore=0.017))
    assert causes(evaluation) == ["manifold-loses-less"]


@pytest.mark.parametrize(
    ("right", "wrong"), [("flow (L/h)", "flow (L/min)"), ("flow (L/h)", "flow (mL/h)"), (",head (m)", ",head (bar)")]
)
def test_a_slip_of_unit_is_not_given_a_cause(right, wrong):
    evaluation = evaluated(sheet(PLOT.block()).replace(right, wrong), PLOT.design(True))
    assert "diagnosis-unexplained" in codes(evaluation) and not causes(evaluation)


def test_the_order_of_the_rows_does_not_matter():
    block = flows_times(SOME_CLOGGED, replace(PLOT, head=8).block())
    first, second = (surveyed(block, places=places) for places in (EVERY_PLACE, EVERY_PLACE[::-1]))
    assert [each.cells() for each in first.tables] == [each.cells() for each in second.tables]


def test_the_residuals_are_drawn_only_where_there_is_a_cause():
    assert [len(pictures(surveyed(block))) for block in (PLOT.block(), flows_times(0.5))] == [1, 2]


def test_viesca_gets_few_warnings_and_its_lowest_laterals_are_those_of_the_sheet():
    (evaluation,) = fieldkit.evaluate(fieldkit.read(SAMPLES / "viesca"), design=SAMPLES / "designs" / "low-head.toml")
    warnings = [each.code for each in evaluation.findings if each.severity == "warning"]
    assert warnings == ["cause-low-head", "cause-laterals-differ", "off-design"]
    assert "On laterals 3, 1, 4 the emitters average 2.02 L/h" in finding(evaluation, "cause-laterals-differ").text
    assert finding(evaluation, "survey-uneven").under == "cause-laterals-differ"
    assert finding(evaluation, "cause-laterals-reversed").text.startswith("Are the laterals numbered")
    assert "from the pressure or from the emitters" in doubts(evaluation)
    assert patterns(evaluation) == [False, True, True, False]


def test_a_gauged_low_head_ranks_by_its_effect():
    def order(head):
        return causes(surveyed(flows_times(SOME_CLOGGED, replace(PLOT, head=head).block()), inlet=head))

    assert order(4) == ["low-head", "scattered-clogging"] == order(9.5)[::-1]


def rolling(height, layout=PLOT):
    block = layout.block()
    return replace(block, ground=waves(layout, np.random.default_rng(3), height))


def test_rolling_ground_is_named_only_where_it_matters():
    assert causes(surveyed(rolling(0.5))) == []
    low = replace(PLOT, head=5)
    evaluation = surveyed(rolling(1, low), low, inlet=5)
    assert causes(evaluation) == ["uneven-ground"]
    by_pressure = rolling(1, low).solve()[1][:, ::15] ** 0.5
    assert covers(evaluation.results["cv_pressure"], by_pressure.std(ddof=1) / by_pressure.mean())


def test_barbs_that_the_design_leaves_out_are_no_fault():
    long = replace(PLOT, flow=8, barb=0.8)
    assert causes(surveyed(long.block(), replace(long, barb=0))) == []


def test_an_inflow_shows_a_leak_that_no_sampled_lateral_has():
    block = holed(PLOT.block(), 5, 20, 900)
    text = sheet(block, places=[each for each in EVERY_PLACE if each[0] != 5])
    inflow = block.solve()[2]
    assert causes(evaluated(text, PLOT.design())) == []
    assert causes(evaluated(f"inflow (L/h),{inflow}\n{text}", PLOT.design())) == ["leak"]
    bucket = f"kind,volumetric\nsite,A\ndesign,planted\ndate,2026-05-0{{}}\nvolume (L),time (s)\n200,{720000 / inflow}"
    named = [causes(evaluated(f"site,A\ndate,2026-05-01\n{text}", PLOT.design(), bucket.format(day))) for day in (1, 2)]
    assert named == [["leak"], []]


def test_a_leak_and_a_pinch_are_told_apart_by_the_inflow_or_said_not_to_be():
    ends = [(lateral, emitter) for lateral in range(12) for emitter in (0, 30, 60)]
    leaking, squeezed = holed(PLOT.block(), 4, 30, 1300), pinched(PLOT.block(), 4, 20, 0.55)
    assert "a leak raises it, and a kink lowers it" in doubts(surveyed(leaking, places=ends))
    for block, cause in ((leaking, "leak"), (squeezed, "pinched-lateral")):
        evaluation = evaluated(f"inflow (L/h),{block.solve()[2]}\n{sheet(block, places=ends)}", PLOT.design())
        assert causes(evaluation) == [cause] and evaluation.findings[0].probability >= 0.9


def without_design(block, **recorded):
    return evaluated(sheet(block, **recorded).replace("design,planted", ""))


@pytest.mark.parametrize(
    ("block", "named"),
    [
        (PLOT.block(), []),
        (replace(COMPENSATING, bore=0.011).block(), []),
        (flows_times(SOME_CLOGGED), ["scattered-clogging"]),
        (flows_times(np.where((EMITTER > 50) & (LATERAL % 3 > 0), 0.3, 1)), ["clogged-ends"]),
        (pinched(PLOT.block(), 4, 20, 0.4), ["pinched-lateral"]),
        (replace(PLOT, manifold_bore=0.017).block(), ["undersized-manifold"]),
        (replace(PLOT, bore=0.007).block(), ["lateral-loss"]),
        (flows_times(1 + 0.2 * np.sin(2.0 * LATERAL)), ["laterals-differ"]),
    ],
)
def test_a_fault_is_named_with_no_design(block, named):
    assert causes(without_design(block)) == named


def test_two_clogged_ends_are_a_fault_and_are_not_offered_for_exclusion():
    grid = [(lateral, emitter) for lateral in (0, 4, 7, 11) for emitter in (0, 20, 40, 60)]
    evaluation = without_design(
        flows_times(np.where((EMITTER == 60) & (LATERAL > 5), 0.62, 1)), places=grid, heads=False
    )
    assert causes(evaluation) == ["clogged-ends"] and OUTLIER.code not in codes(evaluation)
    assert finding(evaluation, "emitter-low").under == "cause-clogged-ends"
    assert not any("exclude" in each.message for each in evaluation.findings)


def test_a_lateral_numbered_from_zero_keeps_its_number():
    low = flows_times(np.where((LATERAL == 4) & (EMITTER >= 30), 0.3, 1))
    evaluation = surveyed(low, heads=False, name=lambda row, column: f"{row},{column}")
    assert "On lateral 4, from emitter 30 on," in " ".join(each.text for each in evaluation.findings)
    (axes,) = next(draw_compared(evaluation)).figure.axes
    assert [label.get_text() for label in axes.get_xticklabels()] == [str(number) for number in range(12)]


def test_a_survey_in_which_every_emitter_is_clogged_gets_no_empty_mean():
    passing = np.random.default_rng(2).uniform(0, 0.6, LATERAL.shape)
    found = finding(surveyed(flows_times(passing), places=EVERY_PLACE[::5]), "cause-scattered-clogging")
    assert "–" not in found.text


def test_a_worn_emitter_is_not_explained_away_by_swapping_its_digits():
    catches = [121, 118, 125, 122, 119, 124, 120, 123, 182, 117, 122, 126, 121, 119, 124, 120]
    evaluation = evaluated("kind,emitter-survey\nvolume (mL),time (min)\n" + "\n".join(f"{each},3" for each in catches))
    assert OUTLIER.code in codes(evaluation) and evaluation.if_corrected is None
