"""How fast a system waters its field, and the hours a day that the crop's peak need then takes."""

import math
from typing import NamedTuple

from fieldkit.core.display import Amount
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.units import DAY
from fieldkit.designs.declaration import Design, Settings
from fieldkit.designs.site.farm import Farm
from fieldkit.designs.site.results import TOO_SLOW
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation
from fieldkit.methods.crop_water import run_time
from fieldkit.methods.intervals import Estimate

MOVING = ("pivot", "traveller")  # these cover the whole field, so they have no sets


class Rate(NamedTuple):
    """A trial's rate of application and how it was found, or else the keys that would give it."""

    si: Estimate | None = None
    method: Message | None = None
    needs: tuple[str, ...] = ()


def rate_of(measured: Evaluation, record: Settings, design: Design | None) -> Rate:
    results, kind = measured.results, measured.trial.kind
    if kind == "catch-can" and "rate" in results:
        return Rate(results["rate"].si)
    if kind == "emitter-survey" and "mean_flow" in results:
        along, across = record.get("emitter_spacing"), record.get("lateral_spacing")
        if not (along and across):
            return Rate(needs=("emitter_spacing", "lateral_spacing"))
        text = N_("The application rate is the mean flow over the ground of one emitter, {along} by {across}.")
        method = Message(text, along=Amount(along, "m"), across=Amount(across, "m"))
        return Rate(results["mean_flow"].si.scaled(1 / (along * across)), method)
    if kind in MOVING and "mean_depth" in results:
        if not (time := record.get("revolution") or _time_to_cover(measured, record, design)):
            return Rate(needs=("revolution",))
        text = N_("The application rate is the mean depth over the {time} that it takes to cover the field once.")
        return Rate(results["mean_depth"].si.scaled(1 / time), Message(text, time=Amount(time, "h")))
    return Rate()


def _time_to_cover(measured: Evaluation, record: Settings, design: Design | None) -> float | None:
    """From the speed that was timed in the test, since the depth caught holds for that speed alone."""
    inputs = find_kind(measured.trial.kind).inputs(measured.trial)
    if not (speed := inputs.get("speed")):
        return None
    if measured.trial.kind == "traveller":
        return record["area"] / (inputs["lane_spacing"] * speed) if record.given("area") else None
    return 2 * math.pi * design.settings["last_tower"] / speed if design and design.kind == "pivot" else None


def add_run_time(farm: Farm, rate: Rate, du: Estimate | None, out: Evaluation) -> None:
    if not rate.si:
        return
    out.add_result("application_rate", rate.si)
    out.methods += [rate.method] if rate.method else []
    if not (need := farm.settings.get("peak_need")) or not du or rate.si.value <= 0:
        return
    hours = run_time(need * DAY, rate.si, du)
    out.add_result("daily_run_time", hours)
    out.add_method(
        N_("The daily run time gives the driest quarter the peak need of {need}: it is that need over rate × DU."),
        need=farm.shown("peak_need"),
    )
    sets = 1 if out.trial.kind in MOVING else farm.settings["sets"]
    if hours.value * sets > farm.settings["daily_hours"]:
        out.add_finding(TOO_SLOW, needed=Amount(hours.scaled(sets), "h"), available=farm.shown("daily_hours"))
