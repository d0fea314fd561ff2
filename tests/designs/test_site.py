"""A site's record. Readings and prices are made up, and the expected values are worked by hand."""

import pickle

import pytest
from pytest import approx

import fieldkit
from fieldkit.core.language import use_locale
from fieldkit.methods.intervals import Estimate
from fieldkit.methods.savings import excess, product, quotient
from tests.support import assessed, codes, evaluated, finding, refusal_of

# The mean is 2 L/h and the low quarter 1.6 L/h, so DU is 0.8; on 1 m2 each, that is 2 mm/h.
SURVEY = "kind,emitter-survey\nsite,El Álamo\nflow (L/h)\n" + "1.6\n2\n2.2\n2.2\n" * 4
CANS = "kind,catch-can\nsite,El Álamo\nduration (h),2\ndepth (mm)\n" + "6\n10\n12\n12\n" * 4  # 5 mm/h, DU 0.6
NEEDS = 'area = "2 ha"\npeak_need = "4 mm/d"\nseason_need = "500 mm"\n'  # 10 000 m3 a season
DRIP = NEEDS + 'emitter_spacing = "0.5 m"\nlateral_spacing = "2 m"\nattainable_du = "100 %"\n'
PUMPING = 'pumping_head = "36 m"\npumping_efficiency = "50 %"\n'
PRICES = 'currency = "L"\nwater_price = 0.1\nenergy_price = 2\n'
KWH = 9806.65 * 36 / 3.6e6  # to lift 1 m3 by 36 m


def record(keys, name="el alamo"):
    return f'kind = "site"\nname = "{name}"\n{keys}'


def pump(power=7.060788, date="2026-03-01", campaign="A"):
    """10 L/s at 36 m is 3.530394 kW in the water, so half of what it draws."""
    return (
        f"kind,pump\ntrial,Well\nsite,EL ALAMO\ndate,{date}\ncampaign,{campaign}\nmotor_efficiency (%),90\n"
        f"flow (L/s),lift (m),discharge (m),power (kW)\n10,6,30,{power}\n"
    )


def values(outcome, *names):
    return [outcome.results[name].value for name in names]


def methods(outcome):
    return " ".join(map(str, outcome.methods))


def test_a_survey_gets_its_run_time_savings_and_payback_with_intervals():
    out = evaluated(SURVEY, record(DRIP + PUMPING + PRICES + "repair_cost = 2000"))
    energy = 2500 * KWH / 0.5
    names = ("application_rate", "daily_run_time", "water_saving", "energy_saving", "money_saving", "payback")
    assert values(out, *names) == approx([2, 2.5, 2500, energy, 250 + 2 * energy, 2000 / (250 + 2 * energy)])
    assert all(out.results[name].low < out.results[name].value < out.results[name].high for name in names)
    assert "saved only if the field is now watered for its driest quarter" in methods(out)
    assert (out.design, out.comparisons, out.verdict) == (None, {}, evaluated(SURVEY).verdict)
    with use_locale("en", "us"):  # the lempira is no litre
        assert out.results["money_saving"].amount().worded.value.endswith(" L")
        assert out.results["water_saving"].presented()[0].value == approx(2500 / 102.790153)
        assert "4.94 acre" in [str(value) for _label, value in out.farm.facts()]
    stake = pickle.loads(pickle.dumps(out.farm)).stake(Estimate(0.5), 0.8)
    assert (stake.water.si.value, stake.energy.si.value / 3.6e6) == approx((7500, 7500 * KWH / 0.5))


def test_each_result_waits_for_its_inputs():
    out = evaluated(SURVEY, record('emitter_spacing = "0.5 m"\nlateral_spacing = "2 m"'))
    assert out.results.keys() - evaluated(SURVEY).results.keys() == {"application_rate"}
    assert "peak need, area" in finding(out, "site-keys-missing").message
    out = evaluated(SURVEY, record(NEEDS + PRICES))  # drip can reach 90 %
    assert values(out, "water_saving", "money_saving") == approx([1388.889, 138.8889])
    assert "gives no attainable DU" in methods(out) and "only the water" in methods(out)
    assert not {"application_rate", "energy_saving", "payback"} & out.results.keys()


def test_cans_in_us_units_and_spanish_keys():
    keys = 'superficie = "10 acres"\nnecesidad_del_ciclo = "24 in"\nud_alcanzable = 0.75\nturnos = 13\n'
    out = evaluated(CANS, record(keys + 'necesidad_maxima = "6 mm/día"\nprecio_del_agua = "30 per acre-ft"'))
    # 20 acre-ft × (1/0.6 − 1/0.75)
    assert values(out, "application_rate", "daily_run_time", "money_saving") == approx([5, 2, 200])
    assert "26 h" in finding(out, "site-time-short").message


def test_a_pivot_takes_its_revolution_from_the_record_or_from_its_timed_speed():
    sheet = "kind,pivot\nsite,El Álamo\nspeed (m/min),2\nradius (m),depth (mm)\n"
    sheet += "".join(f"{radius},10\n" for radius in range(10, 170, 10))
    assert values(evaluated(sheet, record(NEEDS + 'revolution = "20 h"')), "daily_run_time") == approx([8])
    assert "application_rate" not in evaluated(sheet, record(NEEDS)).results
    machine = 'kind = "pivot"\nname = "El Álamo"\nlength = "200 m"\nflow = "20 L/s"\ndiameter = "160 mm"\nc = 120\n'
    machine += 'end_head = "30 m"\nspacing = "5 m"\nlast_tower = "190.986 m"\nspeed = "1 m/min"\nwetted_radius = "9 m"'
    out = evaluated("design,El Álamo\n" + sheet, record(NEEDS), machine)  # 1200 m round, in 10 h
    assert values(out, "application_rate") == approx([1]) and out.design_kind == "pivot"


def test_a_traveller_covers_the_area_at_its_speed():
    sheet = "kind,traveller\nsite,El Álamo\nlane_spacing (m),40\nspeed (m/h),25\noffset (m),depth (mm)\n"
    sheet += "".join(f"{offset},{20 * (abs(offset) < 20)}\n" for offset in range(-25, 26, 10))
    assert values(evaluated(sheet, record(NEEDS)), "application_rate") == approx([1])  # 20 mm in 20 h


def test_intervals_have_ends_where_du_reaches_zero_or_the_attainable():
    assert quotient(1, Estimate(0.5, 0, 0.8)) == Estimate(2, 1.25, 20)
    assert excess(100, Estimate(0.9, 0.5, 1), 0.8) == Estimate(0, 0, 75)
    assert product(Estimate(10, 7, 13), Estimate(1, 0.6, 1.4)) == Estimate(10, 5, 15)
    out = evaluated("kind,emitter-survey\nsite,El Álamo\nflow (L/h)\n0.2\n2\n2.1\n3\n", record(DRIP))
    assert out.results["du"].low < 1 and "site-interval-open" in codes(out)
    assert out.results["daily_run_time"].high > out.results["daily_run_time"].value
    dry = evaluated(SURVEY.replace("1.6", "0"), record(DRIP))
    assert "site-du-zero" in codes(dry) and "water_saving" not in dry.results
    even = evaluated(SURVEY, record(NEEDS + PRICES + 'attainable_du = "75 %"\nrepair_cost = 10'))
    assert values(even, "money_saving") == [0] and "site-no-payback" in codes(even)


def test_the_latest_usable_pump_test_stands_in_and_the_two_savings_add_up():
    tests = pump(5, "2025-03-01"), pump(), pump(1, "2026-04-01")  # the last is impossible
    survey, _old, well, _wrong = assessed(SURVEY, *tests, record(DRIP + PRICES)).evaluations
    assert values(survey, "energy_saving") == approx([2500 * KWH / 0.5])
    assert 'pump test "Well, 2026-03-01"' in methods(survey)
    now, mended = 12_500 * KWH / 0.5, 10_000 * KWH / 0.66
    assert values(well, "season_energy") == approx([now])
    assert values(survey, "energy_saving")[0] + values(well, "energy_saving")[0] == approx(now - mended)
    own_head = evaluated(SURVEY, pump(), record(DRIP + 'pumping_head = "72 m"'))
    assert values(own_head, "energy_saving") == approx([5000 * KWH / 0.5])


def test_a_pump_alone_is_costed_by_its_hours():
    out = evaluated(
        pump(), record(PRICES + 'pumping_hours = 1000\nattainable_efficiency = "62.5 %"\nrepair_cost = 5000')
    )
    assert values(out, "season_energy", "energy_saving", "payback") == approx([7060.788, 1412.1576, 1.770341])


def test_a_record_of_no_trials_site_names_the_nearest():
    assessment = assessed(SURVEY, record(DRIP, "El Alamos"))
    assert '"El Álamo"?' in finding(assessment.predictions[0], "site-unmatched").message
    assert assessment.evaluations[0].farm is None
    assert ["Area", "2 ha"] in [[*map(str, row)] for row in assessment.predictions[0].tables[0].cells()]


def test_targets_in_a_record_hold_for_its_trials():
    out = evaluated(SURVEY, record('[targets]\nmean_flow = "4 L/h"'))
    assert out.comparisons["mean_flow"].verdict == "below"


@pytest.mark.parametrize("line", ["attainable_du = 92", "area = 4", 'peak_need = "6 mm/h"', 'repair_cost = "12,000"'])
def test_a_value_that_could_be_misread_is_refused(line):
    assert "line 3" in refusal_of(record(line))


def test_one_trial_of_a_folder_still_draws_on_its_pump_test(tmp_path):
    for name, text in {"a.csv": SURVEY, "b.csv": pump(), "site.toml": record(DRIP)}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert values(fieldkit.evaluate(fieldkit.read(tmp_path)[0]), "energy_saving") == approx([2500 * KWH / 0.5])
    (tmp_path / "a.csv").write_text(SURVEY.replace("site,El Álamo\n", ""), encoding="utf-8")
    (siteless,) = fieldkit.read(tmp_path / "a.csv")
    assert values(fieldkit.evaluate(siteless, design=tmp_path / "site.toml"), "water_saving") == approx([2500])
