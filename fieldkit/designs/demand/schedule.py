"""The crop's need as hours to run, at the rate and uniformity that a trial measured."""

from dataclasses import dataclass

import numpy as np

from fieldkit.core.comparisons import Comparison
from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import Outcome
from fieldkit.core.results import Column, ResultSpec
from fieldkit.core.units import DAY
from fieldkit.designs.declaration import Prediction, Settings, Trials
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.supply.rainfall import MONTH
from fieldkit.methods import Floats
from fieldkit.methods.crop_water import run_time
from fieldkit.methods.savings import is_open_ended, quotient

# For each kind: the result that says how much water falls, and the key, if any, that makes a rate of it.
MEASURING_KINDS = {
    "catch-can": ("rate", None),
    "pivot": ("mean_depth", "revolution"),
    "emitter-survey": ("mean_flow", "emitter_area"),
}

KEY_LACKING = check(
    "demand-rate-unknown",
    "warning",
    N_('The trial "{trial}" gives no rate of application by itself, so there are no hours to run.'),
    N_("Add {key} to the design's [system] table."),
)
UNMEASURED = check(
    "demand-trial-unusable",
    "warning",
    N_('The trial "{trial}" gives no rate, or no low-quarter uniformity above zero, so there are no hours to run.'),
    N_("See its findings. Catch cans need their duration, and a single sprinkler its spacings."),
)
TOO_SLOW = check(
    "demand-time-short",
    "warning",
    N_("At the peak, the system must run {needed} in every {interval}; it has {available}."),
    N_("Improve the uniformity, raise the flow, or water a smaller area."),
    fault=True,
)
OPEN_ENDED = check(
    "demand-interval-open",
    "note",
    N_("The DU could be close to zero, so the hours and the depth could be above the ranges shown."),
    N_("Take more readings to be sure."),
)
CHECKS = (KEY_LACKING, UNMEASURED, TOO_SLOW, OPEN_ENDED)

RUN_TIME = ResultSpec("run_time", Label("Hours to run each irrigation", "Horas por riego"), "h", headline=True)
RESULT_SPECS = (
    RUN_TIME,
    ResultSpec("measured_gross_depth", Label("Gross depth at the measured DU", "Lámina bruta con la UD medida"), "mm"),
    ResultSpec(
        "extra_water", Label("Water beyond the design's, for that DU", "Agua adicional al diseño, por esa UD"), "%"
    ),
)


@dataclass(frozen=True)
class Season:
    """Rates in m/s. With no `months`, the design has only its peak, and each array one value."""

    months: list[Label]
    crop: Floats
    rain: Floats
    peak_need: float
    allowance: float
    interval: float

    @property
    def needs(self) -> Floats:
        return np.maximum(self.crop - self.rain, 0)


def compare(prediction: Prediction, evaluation: Evaluation, _trials: Trials) -> None:
    system = prediction.design.settings.section("system")
    if du := evaluation.results.get("du"):
        evaluation.comparisons["du"] = Comparison(du, du.spec.from_si(system["uniformity"]), "min")
    if prediction.detail is not None:
        evaluation.result_specs += RESULT_SPECS
        add_run_time(prediction.detail, system, evaluation, evaluation)


def add_run_time(season: Season, system: Settings, measured: Evaluation, out: Outcome) -> None:
    name, key = MEASURING_KINDS[measured.trial.kind]
    amount, du = measured.results.get(name), measured.results.get("du")
    if not amount or not du or min(amount.value, du.value) <= 0:
        out.add_finding(UNMEASURED, trial=measured.trial.name)
        return
    if key and not system.given(key):
        out.add_finding(KEY_LACKING, trial=measured.trial.name, key=key)
        return
    rate = amount.si.scaled(1 / system[key]) if key else amount.si
    depth = season.peak_need * season.interval * season.allowance
    needed = run_time(depth, rate, du.si)
    out.add_result("run_time", needed)
    out.add_result("measured_gross_depth", quotient(depth, du.si))
    out.add_result("extra_water", quotient(system["uniformity"], du.si).map(lambda ratio: ratio - 1))
    out.add_method(
        N_(
            "The hours give the driest quarter {depth} every {interval}, at the rate of {rate} and the DU of {du} "
            'measured in "{trial}". Their uncertainty is that of the measurement; the need is taken as exact.'
        ),
        depth=Amount(depth, "mm"),
        interval=Amount(season.interval, "d"),
        rate=Amount(rate.value, "mm/h"),
        du=Amount(du.si.value, "%"),
        trial=measured.trial.name,
    )
    available = system["daily_hours"] * season.interval / DAY / system["sets"]
    if is_open_ended(du.si):
        out.add_finding(OPEN_ENDED)
    if needed.value > available:
        times = {"needed": Amount(needed, "h"), "available": Amount(available, "h")}
        out.add_finding(TOO_SLOW, interval=Amount(season.interval, "d"), **times)
    if season.months:
        hours = (needed.scaled(need / season.peak_need) for need in season.needs)
        columns = (Column(MONTH), Column(RUN_TIME.label, "h"))
        out.add_table(
            "hours",
            N_("Hours to run in an average month, at the same interval"),
            columns,
            zip(season.months, hours, strict=True),
        )
