import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from fieldkit.designs.block import DESIGN_KIND
from fieldkit.methods import emitter_solver
from fieldkit.report.design_template import design_template
from fieldkit.report.figures import pictures
from tests.designs.block.support import FROM_BENCH, block, calibration, design, value
from tests.support import SAMPLES, codes, finding, predicted, refusal_of

SMOOTH = {"law": "constant", "f": 0}
FIXED = {"exponent": 0}  # 240 emitters take 960 L/h
PUMP = {"pump_flows": ["0 L/h", "1000 L/h", "2000 L/h"], "pump_heads": ["20 m", "16 m", "6 m"]}


def test_without_friction_heads_follow_the_ground_on_both_sides_and_both_arms():
    prediction = block(
        emitter={"riser": "0.5 m"},
        lateral={"slope": "2 %", "sides": 2},
        manifold={"slope": "-10 %", "feed_after": 2},
        friction=SMOOTH,
    )
    heads = prediction.detail.operation.solution.heads
    assert heads[0, -1] == approx(10 - 0.5 - 0.45 - 0.8)
    assert heads[11, -1] == approx(10 - 0.5 + 1.05 + 0.8)


def test_eu_joins_manufacture_and_pressure():
    prediction = block(emitter={"cv": 0.08, "per_plant": 4}, lateral={"slope": "2 %"}, friction=SMOOTH)
    flows = np.sqrt(10 - 0.02 * np.arange(1, 41))
    assert value(prediction, "eu") == approx(100 * (1 - 1.27 * 0.04) * flows.min() / flows.mean())
    assert value(prediction, "cv_total") == approx(np.hypot(0.08, flows.std() / flows.mean()), rel=1e-3)
    assert value(prediction, "rate") == approx(value(prediction, "mean_flow") / 3)


def test_a_levelling_trial_gives_the_ground():
    levelling = "kind,levelling\ntrial,Row\ndistance (m),angle (deg)\n20,3\n20,-1"
    prediction = block(levelling, lateral={"levelling": "Row"}, friction=SMOOTH)
    crest, fall = 20 * np.sin(np.radians([3, 1]))
    assert prediction.detail.operation.solution.heads[0, [19, 39]] == approx([10 - crest, 10 - crest + fall])
    assert "block-profile-short" not in codes(prediction)


def test_elevations_that_stop_short_run_on_and_are_flagged():
    prediction = block(lateral={"distances": ["0 m", "20 m"], "elevations": ["50 m", "50.4 m"]}, friction=SMOOTH)
    assert value(prediction, "min_head") == approx(9.2) and "block-profile-short" in codes(prediction)


@pytest.mark.parametrize(
    "keys", [{"lateral": {"levelling": "Row"}}, {"emitter": FROM_BENCH}, {"supply": {"pump_test": "P"}}]
)
def test_a_trial_that_is_absent_withholds_the_prediction(keys):
    prediction = block(**keys)
    assert codes(prediction) == {"design-trial-missing"} and not prediction.results


def test_a_calibration_gives_the_law_and_its_error():
    exact_kit = "head_accuracy (%),0\nzero_accuracy (m),0\nflow_accuracy (%),0\ndevice"
    prediction = block(calibration(noise=0.02).replace("device", exact_kit), emitter=FROM_BENCH, friction=SMOOTH)
    heads = np.log([5, 8, 10, 15, 20])
    flows = np.log(4 * np.sqrt(np.exp(heads) / 10) * (1 + 0.02 * (-1) ** np.arange(5)))
    (_slope, level), covariance = np.polyfit(heads - np.log(10), flows, 1, cov=True)
    mean = prediction.results["mean_flow"]
    assert mean.value == approx(np.exp(level))
    assert mean.estimate.half_width / mean.value == approx(3.182 * covariance[1, 1] ** 0.5, rel=0.02)


def test_the_error_of_the_calibrations_gauge_reaches_the_design():
    """Calibrated above the working head, where the line refitted with a zero 0.4 m off has moved most."""
    heads = np.array([20, 30, 40])
    mean = block(calibration(heads=heads), emitter=FROM_BENCH, friction=SMOOTH).results["mean_flow"]
    up, down = (np.polyfit(np.log((heads + zero) / 10), np.log(heads) / 2, 1)[1] for zero in (0.4, -0.4))
    assert mean.estimate.half_width / mean.value == approx(np.linalg.norm([(up - down) / 2, 0.02, 0.02]), rel=0.02)


def test_the_calibrations_cv_brings_its_own_interval_to_eu():
    prediction = block(calibration(specimens=(0.95, 0.95, 1, 1.05, 1.05)), emitter=FROM_BENCH, friction=SMOOTH)
    eu = prediction.results["eu"]
    assert eu.value == approx(100 * (1 - 1.27 * 0.05), abs=0.1) and eu.low < eu.value - 1


def test_a_calibration_that_does_not_fit_the_design_is_flagged():
    assert "design-law-extrapolated" in codes(block(calibration(heads=(1, 2, 4)), emitter=FROM_BENCH))
    assert "design-law-extrapolated" not in codes(block(calibration(), emitter=FROM_BENCH))
    assert "design-exponent-bounded" in codes(block(calibration(exponent=-0.03), emitter=FROM_BENCH))
    assert "design-calibration-unusable" in codes(block(calibration(heads=(10, 10, 10)), emitter=FROM_BENCH))


def test_the_duty_point_lies_on_the_pumps_curve_and_the_systems():
    supply = PUMP | {"lift": "2 m", "filter_loss": "4 m", "filter_flow": "1920 L/h", "other_loss": "0.5 m"}
    prediction = block(inlet_head=None, emitter=FIXED, supply=supply)
    assert value(prediction, "duty_head") == approx(20 - 4 * 0.96)
    assert value(prediction, "inlet_head") == approx(20 - 4 * 0.96 - 2 - 1 - 0.5, rel=1e-5)
    assert "block-pump-off-curve" not in codes(prediction)
    assert "block-pump-off-curve" in codes(block(inlet_head=None, emitter=FIXED | {"flow": "9 L/h"}, supply=PUMP))


def test_a_pump_test_gives_the_curve():
    test = "kind,pump\ntrial,P\nflow (L/h),suction (m),discharge (m),power (W)\n0,0,20,60\n1000,0,16,80\n2000,0,6,90"
    prediction = block(test, inlet_head=None, emitter=FIXED, supply={"pump_test": "P"})
    assert value(prediction, "inlet_head") == approx(20 - 4 * 0.96, rel=1e-3)


def test_a_surplus_is_taken_by_the_honduran_orifice():
    keys = {"inlet_head": "25 m", "emitter": FIXED | {"flow": "45 L/h"}, "lateral": {"diameter": "40 mm"}}
    prediction = block(**keys, supply={"head": "40 m"})
    assert value(prediction, "orifice") == approx(19, abs=0.2) and "block-supply-surplus" in codes(prediction)
    assert not codes(block(**keys, supply={"head": "26 m"})) & {"block-supply-surplus", "block-supply-short"}


def test_a_supply_that_falls_short_says_what_the_block_would_get():
    prediction = block(supply={"head": "10 m", "filter_loss": "3 m"})
    assert value(prediction, "required_head") == approx(13)
    assert "would get only 7 m" in finding(prediction, "block-supply-short").message


@pytest.mark.parametrize(("source", "inlet"), [(15, 12), (11, 11)])
def test_the_blocks_regulator_holds_its_setting_if_it_can(source, inlet):
    prediction = block(inlet_head=None, supply={"head": f"{source} m", "regulator": "12 m"})
    assert value(prediction, "inlet_head") == approx(inlet)
    assert ("block-regulator-starved" in codes(prediction)) == (source < 12)


@pytest.mark.parametrize(
    "keys",
    [
        {"inlet_head": None, "supply": {"head": "2 m", "lift": "3 m"}},
        {"inlet_head": "0.5 m", "emitter": {"riser": "1 m"}},
    ],
)
def test_a_block_that_no_water_reaches_is_an_error(keys):
    prediction = block(**keys)
    assert codes(prediction) == {"block-no-flow"} and not prediction.results and not pictures(prediction)


def test_flows_that_do_not_settle_are_withheld(monkeypatch):
    monkeypatch.setattr(emitter_solver, "_NEWTON_STEPS", 0)
    monkeypatch.setattr(emitter_solver, "_INTERIOR_STEPS", 1)
    prediction = block()
    assert codes(prediction) == {"block-not-converged"} and not prediction.results


def pe(size):
    return {"diameter": None, "material": "pe", "size": size}


@pytest.mark.parametrize(
    ("code", "passes", "fails"),
    [
        ("block-flow-variation", {"lateral": {"slope": "4 %"}}, {"lateral": {"slope": "5.5 %"}}),
        ("block-emitters-dry", {"lateral": {"slope": "24 %"}}, {"lateral": {"slope": "26 %"}}),
        (
            "block-slope-suspect",
            {"manifold": {"slope": "50 %"}, "lateral": {"slope": 0.02}},
            {"manifold": {"slope": 0.5}},
        ),
        ("block-head-low", {"emitter": {"min_head": "9 m"}}, {"emitter": {"min_head": "9.95 m"}}),
        ("block-velocity", {"manifold": {"diameter": "14 mm"}}, {"manifold": {"diameter": "12 mm"}}),
        ("block-velocity", {"manifold": pe("1 in")}, {"manifold": pe("0.75 in")}),
        ("block-velocity", {"manifold": pe("0.75 in"), "allowed_velocity": "1 m/s"}, {"allowed_velocity": "0.3 m/s"}),
        ("block-pressure-class", {"manifold": pe("2 in")}, {"manifold": pe("2 in"), "inlet_head": "26 m"}),
        (
            "block-pressure-class",
            {"lateral": {"pressure_class": "9 m", "regulator": "8 m"}},
            {"lateral": {"pressure_class": "9 m", "regulator": "8 m", "slope": "-5 %"}},
        ),
        ("block-regulator-starved", {"lateral": {"regulator": "9.9 m"}}, {"lateral": {"regulator": "10 m"}}),
    ],
)
def test_each_rule_on_both_sides_of_its_limit(code, passes, fails):
    assert code not in codes(block(**passes))
    assert code in codes(block(**fails))


def test_a_pressure_class_that_is_unknown_is_not_a_pass():
    known = {"emitter": {"cv": 0.05}, "manifold": pe("2 in")}
    assert codes(block(**known)) == {"check-not-run"}
    assert not codes(block(**known, lateral={"pressure_class": "25 m"}))


def test_the_longest_lateral_passes_and_one_more_emitter_does_not():
    count = round(value(block(lateral={"emitters": 200}), "longest_lateral"))
    within, past = (value(block(lateral={"emitters": each}), "flow_variation") for each in (count, count + 1))
    assert within <= 10 < past


def test_on_level_ground_the_best_feeds_are_central():
    assert value(block(lateral={"emitters": 160}), "best_manifold_position") == 80
    assert value(block(manifold={"diameter": "22 mm", "laterals": 20}), "best_feed_after") == 10


def test_each_remedy_for_the_manifold_does_what_it_says():
    narrow = {"diameter": "22 mm", "laterals": 16}
    (remedies,) = block(manifold=narrow).tables
    said = {next(iter(change.values)): (change.values, 100 * variation) for change, variation in remedies.rows}
    wider = block(manifold=narrow | {"diameter": f"{said['diameter'][0]['diameter'].si} m"})
    assert value(wider, "flow_variation") == approx(said["diameter"][1]) and said["diameter"][1] <= 10
    regulated = block(manifold=narrow, lateral={"regulator": f"{said['head'][0]['head'].si} m"})
    assert value(regulated, "flow_variation") == approx(said["head"][1]) and said["head"][1] <= 10


def test_a_nominal_size_gives_the_bore():
    by_size = block(manifold={"diameter": None, "material": "PVC", "size": "0.5 in"})
    assert value(by_size, "inflow") == approx(value(block(manifold={"diameter": "18.19 mm"}), "inflow"), rel=1e-4)


PVC = {"diameter": None, "material": "pvc"}
PROFILE = {"distances": ["0 m", "40 m"], "elevations": ["0 m", "1 m"]}


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"lateral": {"emitters": 900_000}, "manifold": {"laterals": 900_000}}, "the limit is 1000000"),
        ({"lateral": {"emitters": 10**12}}, "cannot be above 1000000"),
        ({"lateral": {"emitters": [40, 30]}}, "one for each lateral"),
        ({"lateral": {"emitters": []}}, "one for each lateral"),
        ({"lateral": {"slope": 2}}, "cannot be above 100 %"),
        ({"lateral": {"slope": "1 %", **PROFILE}}, "both slope and elevations"),
        ({"lateral": PROFILE | {"distances": ["40 m", "0 m"]}}, "do not make a curve"),
        ({"lateral": PROFILE | {"sides": 2}}, "left side is not given"),
        ({"lateral": {"sides": 1, "left": {"emitters": 3}}}, "sides = 1"),
        ({"lateral": {"insertion_loss": 0.2, "insertion_length": "0.1 m"}}, "both insertion_loss and"),
        ({"lateral": {"reduction": [{"after": 40, "diameter": "10 mm"}]}}, "past its last outlet"),
        ({"lateral": pe("16 mm")}, "give its diameter"),
        ({"manifold": PVC | {"size": "2 in"}}, "17, 26, 32.5, 41"),
        ({"manifold": PVC | {"size": "2 in", "sdr": 21}}, "17, 26, 32.5, 41"),
        ({"manifold": {"feed_after": 6}}, "between two laterals"),
        ({"emitter": {"calibration": "Bench"}}, "also gives flow"),
        ({"inlet_head": None, "supply": {"lift": "2 m"}}, "Nothing sets the head"),
        ({"supply": {"regulator": "9 m"}}, "Keep one"),
        ({"supply": {"length": "9 m"}}, "length without diameter"),
        ({"supply": PUMP | {"pump_heads": ["6 m", "16 m", "20 m"]}}, "does not fall"),
        ({"friction": {"roughness": "2 mm"}}, "a tenth of"),
        ({"friction": {"law": "manning"}}, "n is missing"),
    ],
)
def test_contradictions_and_absurd_sizes_are_refused(keys, said):
    assert said in refusal_of(design(**keys))


def test_the_template_predicts_without_a_warning():
    text = design_template(DESIGN_KIND)
    prediction = predicted(text[text.index("kind =") :])
    assert prediction.results and {each.severity for each in prediction.findings} <= {"note"}


@pytest.mark.parametrize(
    "keys", [{"lateral": {"sides": 2}}, {"manifold": None, "lateral": {"emitters": 1}}, {"emitter": FIXED}]
)
def test_the_figure_is_drawn(keys):
    assert len(pictures(block(**keys))) == 1


def test_predicting_does_not_import_scipy():
    code = "import sys, fieldkit; assert fieldkit.predict(sys.argv[1]).results; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, SAMPLES / "designs/low-head.toml"]).returncode == 0
