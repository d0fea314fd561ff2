"""What fixing one fault would gain, by itself."""

from collections.abc import Iterator, Sequence
from typing import cast

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.designs.site import Farm
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.sprinklers.stretches import PivotTest
from fieldkit.methods.uniformity import low_quarter_du
from fieldkit.report.parts.priorities import Concern

LEAST_DU, LEAST_FLOW = 0.01, 0.03  # that are worth telling
_LOSSES = {"furrow-runoff-high": "runoff", "furrow-percolation-high": "percolation"}
_WORN_PUMP = ("pump-efficiency-low", "pump-below-curve")
UNEVEN = ("survey-uneven", "uniformity-low")


def gains(alike: Sequence[Concern], farm: Farm | None) -> Iterator[object]:
    """Sentences; none where the readings cannot say."""
    outcome, finding, _notes = alike[0]
    if finding.check.is_question:
        yield _("The verdict can then be trusted.")
    elif "du_gain" in finding.values:
        yield from _of_evenness(outcome, _number(finding.values["du_gain"]), farm)
        yield from _of_flow(outcome, finding.values["mended"])
    elif isinstance(outcome.detail, PivotTest) and finding.rows:
        rows = {row for each in alike for row in each.finding.rows}
        yield from _of_evenness(outcome, _pivot_gain(outcome.detail, rows), farm)
    elif finding.code in UNEVEN and farm and farm.attainable_du and "du" in outcome.results:
        yield from _of_evenness(outcome, farm.attainable_du - outcome.results["du"].si.value, farm)
    elif (lost := outcome.results.get(_LOSSES.get(finding.code, ""))) and "applied_depth" in outcome.results:
        depth = Amount(round(lost.si.value * outcome.results["applied_depth"].si.value, 3), "mm")
        text = N_("This can save up to {depth} at each irrigation, or {share} of the water.")
        yield Message(text, depth=depth, share=_percent(lost.si.value))
    elif finding.code == "canal-reach-leaky":
        yield from _of_reaches(outcome, [each.finding.values["reach"] for each in alike])
    elif finding.code in _WORN_PUMP and isinstance(outcome, Evaluation):
        yield from _of_pump(outcome)


def _number(value: object) -> float:
    assert isinstance(value, float)
    return value


def _percent(share: float) -> Amount:
    return Amount(round(share, 2), "%")


def _of_flow(survey: Outcome, repaired: object) -> Iterator[Message]:
    assert isinstance(repaired, Message)
    now, then = survey.results["mean_flow"], cast(Amount, repaired.values["flow"])
    if abs(_number(then.si) / now.si.value - 1) >= LEAST_FLOW:
        yield Message(N_("The mean flow should go from {now} to about {then}."), now=now.worded.value, then=then)


def _of_evenness(outcome: Outcome, gain: float, farm: Farm | None) -> Iterator[Message]:
    if gain < LEAST_DU or not (du := outcome.results.get("du")):
        return
    now, then = du.si.value, min(du.si.value + gain, 1.0)
    yield Message(N_("DU should rise from {now} to about {then}."), now=_percent(now), then=_percent(then))
    stake = farm.stake(du.si, then) if farm else None
    if farm and then >= (farm.attainable_du or 1) > now and "water_saving" in outcome.results:
        yield Message(N_("That is enough for the whole saving shown below."))
    elif stake and stake.water and stake.money:
        yield Message(N_("That is worth {water} and {money} a season."), water=stake.water, money=stake.money)
    elif stake and stake.water:
        yield Message(N_("That is worth {water} a season."), water=stake.water)
    elif now > 0 and round(1 - now / then, 2):
        yield Message(N_("The same irrigation would then take {share} less water."), share=_percent(1 - now / then))


def _pivot_gain(test: PivotTest, rows: set[int]) -> float:
    """With these cans at the mean of the others."""
    cans, radius = test.catches.values, test.catches.rows["radius"]
    at_fault = np.isin(test.catches.rows.row_numbers.astype(int), list(rows))
    if not radius[~at_fault].any():
        return 0.0
    repaired = np.where(at_fault, np.average(cans[~at_fault], weights=radius[~at_fault]), cans)
    return float(low_quarter_du(repaired, radius) - low_quarter_du(cans, radius))


def _of_reaches(canal: Outcome, names: Sequence[object]) -> Iterator[Message]:
    leaky = (each for each in canal.detail if each.name in names)
    saved = sum((each.least_efficiency - each.efficiency.value) * each.inflow.value for each in leaky)
    yield Message(N_("Meeting the design would deliver {flow} more."), flow=Amount(saved, "L/s", "cfs"))


def _of_pump(test: Evaluation) -> Iterator[Message]:
    comparison = test.comparisons.get("best_efficiency")
    if (saving := test.results.get("energy_saving")) and saving.value > 0:
        yield Message(N_("A pump in good condition would use {energy} less in a season."), energy=saving.amount())
    elif comparison and comparison.falls_short:
        text = N_("At the maker's efficiency, the same water would take about {share} less energy.")
        yield Message(text, share=_percent(1 - comparison.measured / comparison.predicted))
