import math

import numpy as np
import pytest
from pytest import approx

from tests.support import CASES, OUTSIDE, assessed, codes, evaluated, finding, needs_outside

MINUTES = [0, 1, 3, 5, 10, 15, 20, 30, 40, 50, 60, 80, 100, 120]
DEPTHS = [0, 12, 23, 30, 41, 48, 54, 64, 73, 83, 91, 106, 117, 128]  # Honduran manual, Table H-1
BEFORE = [f"{minute},{136 - depth}" for minute, depth in zip(MINUTES[:8], DEPTHS, strict=False)]
AFTER = [f"{minute},{215 - depth}" for minute, depth in zip(MINUTES[9:], DEPTHS[9:], strict=True)]
COLUMNS = "time (min),level (mm),refilled_to (mm),refill,exclude"


def sheet(*rows, columns=COLUMNS, header=""):
    return "\n".join(["kind,double-ring" + header, columns, *rows])


def annex(*refill):
    """The manual's ring, with its ninth reading (row 11) and refill written as given."""
    return evaluated(sheet(*BEFORE, *refill, *AFTER))


def totals(depths, minutes=MINUTES, header=""):
    rows = (f"{minute},{depth}" for minute, depth in zip(minutes, depths, strict=True))
    return sheet(*rows, columns="time (min),infiltrated (mm)", header=header)


def assert_is_the_manuals(evaluation):
    values = [evaluation.results[name].value for name in ("kostiakov_k", "kostiakov_a", "basic_rate", "total_depth")]
    assert values == approx([13.0555, 0.476241, 18.3569, 128], rel=1e-5)
    assert "ring-gap-bridged" not in codes(evaluation)


def test_the_honduran_ring_by_depth_and_by_rates():
    evaluation = evaluated((CASES / "core" / "double-ring.csv").read_text("utf-8"))
    assert_is_the_manuals(evaluation)
    values = [evaluation.results[name].value for name in ("rate_k", "rate_n", "basic_rate_from_rates", "final_rate")]
    assert values == approx([599.125, -0.630958, 14.1518, 33], rel=1e-5)
    assert {"ring-not-steady", "ring-basic-extrapolated"} <= codes(evaluation)


def test_the_refill_as_the_manual_prints_it():
    assert_is_the_manuals(evaluated((CASES / "messy" / "anillo-rellenado.csv").read_text("utf-8-sig")))


@needs_outside
def test_a_published_sheet_with_two_refills():
    results = evaluated((OUTSIDE / "core" / "ring-two-refills.csv").read_text("utf-8")).results
    assert [results[name].value for name in ("kostiakov_k", "basic_rate")] == approx([12.0885, 156.346], rel=1e-5)


@pytest.mark.parametrize(
    "refill",
    [
        ["40,63,142"],
        ["40,63", "40,142"],
        ["40,63", "40,142,,yes"],
        ["40,63", ",142,,yes"],
        ["40,63", ",,142"],
        ["40,63,142,yes"],
        ["40,63,,yes", "40,142"],
        ["40,63,142", "40,142"],
    ],
)
def test_every_way_to_write_a_refill_gives_the_same(refill):
    evaluation = annex(*refill)
    assert_is_the_manuals(evaluation)
    assert evaluation.results["basic_rate"].low == approx(annex("40,63,142").results["basic_rate"].low)


def test_drawdown_with_a_refill():
    rows = [f"{t},{20 + z - 73 * (t > 40)}{',20' * (t == 40)}" for t, z in zip(MINUTES, DEPTHS, strict=True)]
    assert_is_the_manuals(evaluated(sheet(*rows, columns="time (min),drawdown (mm),refilled_to (mm)")))


@pytest.mark.parametrize("first", [0, 1])
def test_totals_and_volumes_need_no_row_at_zero(first):
    assert_is_the_manuals(evaluated(totals(DEPTHS[first:], MINUTES[first:])))
    volumes = np.diff(DEPTHS, prepend=0) * math.pi * 15**2 / 10
    rows = [f"{minute},{volume or ''}" for minute, volume in zip(MINUTES, volumes, strict=True)][first:]
    evaluation = evaluated(sheet(*rows, columns="time (min),volume (mL)", header="\ninner_diameter (cm),30"))
    assert_is_the_manuals(evaluation)
    assert "reading-incomplete" not in codes(evaluation)


def test_a_lost_volume_is_estimated_not_taken_as_zero():
    volumes = np.diff(DEPTHS, prepend=0) * math.pi * 15**2 / 10
    rows = [f"{minute},{'' if minute == 50 else volume}" for minute, volume in zip(MINUTES, volumes, strict=True)]
    evaluation = evaluated(sheet(*rows, columns="time (min),volume (mL)", header="\ninner_diameter (cm),30"))
    assert evaluation.results["total_depth"].value == approx(128, abs=2)
    assert finding(evaluation, "ring-gap-bridged").rows == (13,)
    assert codes(evaluated(sheet(*rows, columns="time (min),volume (mL)"))) == {"ring-diameter-missing"}


@pytest.mark.parametrize("row", ["20,28,,,slip", "20,", ",82", "200,82,,,slip"])
def test_a_lost_reading_leaves_later_totals_exact(row):
    evaluation = evaluated(sheet(*BEFORE[:6], row, BEFORE[7], "40,63,142", *AFTER))
    assert evaluation.results["total_depth"].value == approx(128)
    assert "ring-gap-bridged" not in codes(evaluation)


@pytest.mark.parametrize(
    "refill",
    [
        ["40,36,142,,slip"],
        ["40,63,412,,slip"],
        ["40,,142"],
        ["40,36,,,slip", "40,142"],
        ["40,63", "40,412,,,slip"],
        ["40,36,,,slip", ",142,,yes"],
        ["40,", ",142,,yes"],
        ["40,63", ",,,yes"],
        ["40,63,,yes"],
        ["40,63", "41,141,,yes"],
    ],
)
def test_a_refill_with_a_lost_reading_is_bridged_and_said_to_be(refill):
    evaluation = annex(*refill)
    assert evaluation.results["total_depth"].value == approx(128, abs=2.5)
    assert finding(evaluation, "ring-gap-bridged").severity == "warning"


def test_a_refill_row_with_no_time_keeps_its_depth():
    assert annex(",63,142").results["total_depth"].value == approx(128)


@pytest.mark.parametrize("zero", [[], ["0,"], ["0,316,,,slip"]])
def test_a_lost_zero_reading_does_not_move_the_start(zero):
    rows = [f"{minute},{200 - 13 * minute**0.5}" for minute in MINUTES[1:]]
    evaluation = evaluated(sheet(*zero, *rows))
    assert evaluation.results["kostiakov_k"].value == approx(13, rel=1e-3)
    assert "ring-gap-bridged" in codes(evaluation)


def test_drawdown_with_no_zero_reading_says_what_it_assumed():
    evaluation = evaluated(totals(DEPTHS[1:], MINUTES[1:]).replace("infiltrated", "drawdown"))
    assert_is_the_manuals(evaluation)
    assert "ring-start-assumed" in codes(evaluation)


def test_an_unrecorded_refill_withholds_the_results():
    evaluation = annex("40,63")
    assert finding(evaluation, "ring-unrecorded-refill").rows == (12,)
    assert evaluation.has_error and not evaluation.results


def test_a_millimetre_backwards_in_a_slow_soil_is_only_a_warning():
    evaluation = evaluated(sheet("0,100", "5,96", "10,95", "15,96", "20,94", "30,93", "60,90"))
    assert finding(evaluation, "ring-reading-reversed").rows == (6,)
    assert evaluation.results["total_depth"].value == approx(10)


def test_depths_of_each_interval_are_not_taken_for_totals():
    assert "ring-total-falls" in codes(evaluated(totals(np.diff(DEPTHS, prepend=0))))


def test_rows_out_of_order_are_sorted_and_pointed_out():
    evaluation = evaluated(sheet(*AFTER, *BEFORE, "40,63,142"))
    assert_is_the_manuals(evaluation)
    assert finding(evaluation, "ring-time-order").rows == (8,)


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        (["0,100"], "readings-too-few"),
        (["0,100", "0,90", "0,80"], "readings-too-few"),
        (["0,100,,,x", "5,90,,,x", "9,80,,,x"], "readings-too-few"),
        (["0,0", "5,0", "10,0", "20,0"], "ring-no-intake"),
        (["0,100", "5,90", "10,85"], "ring-readings-few"),
        ([f"{minute},{200 - minute}" for minute in MINUTES], "ring-rate-not-falling"),
        (["0,100", *(f"{minute},90" for minute in MINUTES[1:])], "ring-rate-not-falling"),
    ],
)
def test_odd_readings_give_a_finding(rows, code):
    assert code in codes(evaluated(sheet(*rows)))


def test_each_curve_recovers_its_own_truth():
    t = np.array(MINUTES)
    truths = [
        (9 * t**0.35 + 20 * t / 60, {"lewis_k": 9, "lewis_a": 0.35, "lewis_f0": 20}),
        (7 * t**0.5 + 12 * t / 60, {"philip_s": 7, "philip_a": 12}),
        (15 * t / 60 + 185 / 4 * (1 - np.exp(-4 * t / 60)), {"horton_f0": 200, "horton_fc": 15, "horton_k": 4}),
    ]
    for depths, truth in truths:
        results = evaluated(totals(depths)).results
        assert {name: results[name].value for name in truth} == approx(truth, rel=1e-3)


def green_ampt(conductivity, pull, minutes=MINUTES):
    """K t = Z - B ln(1 + Z/B), in mm and hours."""
    depths = np.geomspace(0.01, 5000, 5000)
    return np.interp(minutes, 60 * (depths - pull * np.log1p(depths / pull)) / conductivity, depths, left=0)


HOURS = np.array(MINUTES) / 60


@pytest.mark.parametrize(
    ("depths", "truth"),
    [
        (green_ampt(10, 40), 10 + 40**0.5),  # K + √(K B / 10)
        (green_ampt(120, 30), 120 + 360**0.5),
        (64 * HOURS**0.5 + 4 * HOURS, 20),  # at 4 h, i = 16 + 4 and -di/dt = 2
        (15 * HOURS - 185 / 4 * np.expm1(-4 * HOURS), 15 / (1 - 0.1 / 4)),
    ],
)
def test_the_long_term_rate_is_the_soils_own(depths, truth):
    rate = evaluated(totals(depths.round(1))).results["long_term_rate"]
    assert rate.low < truth < rate.high < 1.5 * rate.low
    assert rate.value == approx(truth, rel=0.08)


def test_programs_get_the_basic_rates_class_but_only_the_long_term_rates_is_shown():
    results = evaluated(totals(green_ampt(10, 40, MINUTES).round(1))).results
    assert results["basic_rate"].rating and not results["basic_rate"].rating_text
    assert results["long_term_rate"].rating_text and not results["basic_rate_from_rates"].rating


def test_a_longer_run_narrows_the_long_term_rate_as_the_note_says():
    short, long = (
        evaluated(totals(green_ampt(5, 50, minutes).round(), minutes))
        for minutes in (MINUTES[:11], [*MINUTES, 150, 180, 210, 240, 270, 300])
    )
    widths = [each.results["long_term_rate"].estimate.half_width for each in (short, long)]
    assert widths[1] < widths[0] / 3
    notes = [str(finding(each, "uncertainty-largest").message) for each in (short, long)]
    assert "diverge later" in notes[0] and "reading the scale" in notes[1]


def test_a_loggers_thousand_readings_give_the_long_term_rate():
    minutes = np.arange(1001) * 0.18
    rate = evaluated(totals(green_ampt(10, 40, minutes).round(1), minutes)).results["long_term_rate"]
    assert rate.low < 10 + 40**0.5 < rate.high < 1.25 * rate.low


def test_an_exact_curve_still_has_an_interval():
    assert evaluated(totals(13 * np.array(MINUTES) ** 0.5)).results["kostiakov_a"].estimate.half_width > 0.005


@pytest.mark.parametrize(("last", "steady"), [(18.5, True), (17.5, False)])
def test_a_rate_that_fell_by_over_a_tenth_is_not_steady(last, steady):
    evaluation = evaluated(totals([0, 40, 65, 85, 85 + last], [0, 30, 60, 90, 120]))
    assert ("ring-not-steady" not in codes(evaluation)) == steady


def test_a_partly_hidden_top_up_stands_out():
    depths = [depth - 13 * (minute >= 80) for minute, depth in zip(MINUTES, DEPTHS, strict=True)]
    assert finding(evaluated(totals(depths)), "reading-outlier").rows == (14,)
    assert "reading-outlier" not in codes(evaluated(totals(DEPTHS)))


@pytest.mark.parametrize(
    ("texture", "expected"),
    [("Arcilla", {"ring-texture-mismatch"}), ("franco", set()), ("red and stony", {"check-not-run"})],
)
def test_the_rate_is_set_against_the_texture(texture, expected):
    found = codes(evaluated(totals(DEPTHS, header=f"\ntexture,{texture}")))
    assert found & {"ring-texture-mismatch", "check-not-run"} == expected


def site_summaries(*factors, site="North"):
    sheets = [totals(np.array(DEPTHS) * each, header=f"\nsite,{site}") for each in factors]
    return [summary for summary in assessed(*sheets).summaries if summary.name == "site-infiltration"]


def test_replicate_rings_give_a_mean_and_its_spread():
    (summary,) = site_summaries(0.5, 1, 1.1, 1.4)
    basic, deviation = summary.results["basic_rate"], 18.3569 * math.sqrt(0.42 / 3)
    assert basic.value == approx(18.3569, rel=1e-5)
    assert basic.high == approx(18.3569 * math.exp(3.182 * deviation / 2 / 18.3569), rel=1e-3)
    rates = [ring.results["long_term_rate"].value for ring in summary.evaluations]
    values = [summary.results[name].value for name in ("long_term_rate", "standard_deviation", "min_rate")]
    assert values == approx([np.mean(rates), np.std(rates, ddof=1), min(rates)])
    assert not codes(summary)


def test_more_rings_do_not_narrow_the_doubt_about_the_curve():
    (summary,) = site_summaries(*np.linspace(0.99, 1.01, 25))
    mean, ring = summary.results["long_term_rate"], summary.evaluations[12].results["long_term_rate"]
    assert math.log(mean.high / mean.low) > 0.4 * math.log(ring.high / ring.low)  # not 1/√25 of it


def test_few_unlike_or_failed_rings_are_pointed_out():
    (summary,) = site_summaries(0.4, 1.3, 0)
    assert codes(summary) == {"rings-few", "rings-differ", "rings-left-out"}
    assert not site_summaries(1) and not site_summaries(1, 1.2, site="")


def test_volumes_that_are_running_totals_are_pointed_out():
    times = np.array([0, 1, 2, 3, 5, 10, 15, 30, 60, 90, 120])
    totals = np.round(400 * times**0.55)

    def found(volumes):
        rows = "".join(f"{time},{volume}\n" for time, volume in zip(times, volumes, strict=True))
        return codes(evaluated("kind,double-ring\ninner_diameter (cm),30\ntime (min),volume (mL)\n" + rows))

    assert "ring-volumes-running" in found(totals) - found(np.diff(totals, prepend=0))


def test_intervals_written_in_place_of_times_are_pointed_out():
    rows = "0,0\n1,6\n1,9\n3,15\n5,21\n10,31\n10,39\n30,57"
    assert finding(evaluated(f"kind,double-ring\ntime (min),infiltrated (mm)\n{rows}"), "ring-time-order").rows == (
        5,
        9,
    )


SPANS, FALLS = np.diff(MINUTES, prepend=0).tolist(), np.diff(DEPTHS, prepend=0).tolist()


def paired(columns, times, depths, **changed):
    """`r5="10,"` changes the reading at place 5, which is row 8."""
    rows = [
        changed.get(f"r{at}", f"{time},{depth}") for at, (time, depth) in enumerate(zip(times, depths, strict=True))
    ]
    return evaluated(sheet(*(row + "," * (2 - row.count(",")) for row in rows), columns=f"{columns},exclude"))


@pytest.mark.parametrize("first", [0, 1], ids=["zeros first", "no zeros"])
@pytest.mark.parametrize(
    ("columns", "times", "depths"),
    [
        ("time (min),fall (mm)", MINUTES, FALLS),
        ("interval (min),fall (mm)", SPANS, FALLS),
        ("interval (min),infiltrated (mm)", SPANS, DEPTHS),
    ],
)
def test_falls_and_intervals_give_the_manuals_ring(columns, times, depths, first):
    assert_is_the_manuals(paired(columns, times[first:], depths[first:]))


def test_levels_by_intervals_start_at_a_blank_and_may_be_refilled():
    levels = [f"{span or ''},{136 - depth}," for span, depth in zip(SPANS[:9], DEPTHS, strict=False)]
    later = [f"{span},{215 - depth}," for span, depth in zip(SPANS[9:], DEPTHS[9:], strict=True)]
    assert_is_the_manuals(evaluated(sheet(*levels, ",142,yes", *later, columns="interval (min),level (mm),refill")))


@pytest.mark.parametrize("row", ["5,", "5,70,spilt"])
def test_a_lost_fall_leaves_its_depth_unknown_and_the_times_in_place(row):
    evaluation = paired("interval (min),fall (mm)", SPANS, FALLS, r5=row)
    assert "ring-gap-bridged" in codes(evaluation)
    assert ("ring-interval-excluded" in codes(evaluation)) == ("spilt" in row)
    assert evaluation.results["duration"].value == approx(120)
    assert evaluation.results["total_depth"].value == approx(128, abs=3)


def test_a_lost_interval_ends_the_trial_with_a_warning():
    evaluation = paired("interval (min),fall (mm)", SPANS, FALLS, r9=",10")
    assert finding(evaluation, "ring-interval-lost").rows == (12,)
    assert [evaluation.results[name].value for name in ("duration", "total_depth")] == approx([40, 73])
    assert paired("interval (min),fall (mm)", SPANS[1:], FALLS[1:], r0=",12").has_error


def test_running_totals_under_fall_or_interval_are_pointed_out():
    assert "ring-volumes-running" in codes(paired("time (min),fall (mm)", MINUTES, DEPTHS))
    assert "ring-intervals-running" in codes(paired("interval (min),fall (mm)", MINUTES, FALLS))


def test_a_fall_at_time_zero_is_not_dropped_in_silence():
    assert finding(paired("time (min),fall (mm)", MINUTES, FALLS, r0="0,5"), "ring-first-fall-unused").rows == (3,)
