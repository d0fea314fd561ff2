import math

from pytest import approx

from tests.support import codes, evaluated, finding, predicted, refusal_of

FLOWS = range(0, 55, 5)


def head(flow):
    return 50 - 0.01 * flow**2


def efficiency(flow):
    return 80 * (1 - (flow / 33 - 1) ** 2)


def design(duty='flow = "30 L/s"\nhead = "41 m"\nstatic_head = "14 m"', top="", flows=FLOWS):
    return f"""kind = "pump"
name = "P"
{top}
[curve]
flow = {[f"{flow} L/s" for flow in flows]}
head = {[f"{head(flow)} m" for flow in flows]}
efficiency = {[f"{efficiency(flow)} %" for flow in flows]}
[duty]
{duty}"""


def trial(share=lambda flow: 1, speed=1, flows=(0, 15, 25, 30, 35, 45)):
    """The same pump at a share of its head, and at a multiple of its speed."""
    rows = []
    for flow in flows:
        power = 0.980665 * flow * head(flow) / efficiency(flow) if flow else 6
        rows.append(f"{flow * speed},0,{head(flow) * share(flow) * speed**2},{power * speed**3}")
    header = ["kind,pump", "design,P", "motor_efficiency (%),100", f"speed (rpm),{1750 * speed}"]
    return "\n".join([*header, "flow (L/s),suction (m),discharge (m),power (kW)", *rows])


def test_the_operating_point_of_two_parabolas():
    results = predicted(design('flow = "30 L/s"\nhead = "38 m"\nstatic_head = "20 m"')).results
    flow = math.sqrt(30 / 0.03)  # 50 - 0.01 Q² = 20 + 0.02 Q²
    expected = [flow, 40, efficiency(flow), 0.980665 * flow * 40 / efficiency(flow)]
    assert [results[name].value for name in ("flow", "head", "efficiency", "power")] == approx(expected, rel=5e-3)


def test_what_is_wrong_with_a_duty():
    assert not codes(predicted(design(top='motor_power = "16 kW"')))
    assert codes(predicted(design(top='motor_power = "15 kW"'))) == {"pump-motor-overloaded"}
    assert "pump-far-from-best" in codes(predicted(design('flow = "24.4 L/s"')))
    assert "pump-far-from-best" not in codes(predicted(design('flow = "24.6 L/s"')))
    assert "pump-duty-missed" in codes(predicted(design('flow = "30 L/s"\nhead = "60 m"')))
    for duty in ('flow = "51 L/s"', 'flow = "30 L/s"\nhead = "70 m"\nstatic_head = "60 m"'):
        assert codes(predicted(design(duty))) == {"pump-duty-off-curve"}


def test_a_curve_that_repeats_a_flow_is_refused():
    assert "three or more different flows" in refusal_of(design(flows=(0, 20, 20, 40)))


def test_a_sound_pump_agrees_even_at_another_speed():
    evaluation = evaluated(trial(speed=0.8), design('flow = "30 L/s"', top='speed = "1750 rpm"'))
    deviations = {name: each.deviation for name, each in evaluation.comparisons.items()}
    assert deviations == approx(
        dict.fromkeys(("shutoff_head", "best_head", "best_efficiency", "best_power"), 0), abs=0.7
    )
    assert not codes(evaluation)


def test_wear_is_told_from_a_starved_suction():
    worn = evaluated(trial(lambda flow: 0.8), design())
    assert "worn impeller" in finding(worn, "pump-below-curve").text
    assert worn.comparisons["best_head"].deviation == approx(-20, abs=0.3)
    assert worn.results["duty_flow"].value == approx(math.sqrt(26 / 0.038), rel=5e-3)  # 40 - 0.008 Q² = 14 + 0.03 Q²
    starved = evaluated(trial(lambda flow: 1 - (flow / 80) ** 2), design())
    assert "restricted suction or a blocked" in finding(starved, "pump-below-curve").text
    assert (
        "do not show whether"
        in finding(evaluated(trial(lambda flow: 0.8, flows=(30,)), design()), "pump-below-curve").text
    )
    assert "pump-below-curve" not in codes(evaluated(trial(lambda flow: 0.91), design()))


def test_the_curve_is_never_extended():
    evaluation = evaluated(trial(), design(flows=(20, 30, 40)))
    assert finding(evaluation, "pump-beyond-curve").rows == (7, 11)
    assert "shutoff_head" not in evaluation.comparisons
