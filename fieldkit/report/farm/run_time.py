"""How long to run the system."""

from collections.abc import Iterator

from fieldkit.core.display import Amount
from fieldkit.core.language import N_, _, unit_system
from fieldkit.core.messages import Message
from fieldkit.core.quantities import to_si
from fieldkit.core.results import Result
from fieldkit.core.verdicts import TrialVerdict
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.surface.furrow.run import Run
from fieldkit.methods.crop_water import run_time
from fieldkit.methods.intervals import Estimate
from fieldkit.report.content import Block, Heading, Table, cells, joined, paragraph
from fieldkit.report.farm.visit import Visit
from fieldkit.report.parts.typography import non_breaking

_IN_PROPORTION = N_("That gives even the driest quarter its need. When the crop needs half as much, run half as long.")
NEAR_ENOUGH = 0.15  # of the depth that a furrow needs
_ROUND_DEPTH = {"si": to_si(10.0, "mm"), "us": to_si(0.5, "in")}
_ROUND_VOLUME = {"si": to_si(10.0, "L"), "us": to_si(2.0, "gal")}


def run_time_blocks(visit: Visit) -> Iterator[Block]:
    settled = (each for each in visit.present if each.verdict not in (TrialVerdict.IN_DOUBT, TrialVerdict.ERROR))
    told = [(each, text) for each in settled if (text := joined(*_sentences(each), separator=" "))]
    daily = [each for each, _text in told if "daily_run_time" in each.results]
    if told:
        yield Heading(_("How long to run"), 1)
    if len(daily) > 1:
        rows = [cells(each.trial.name, _clock(each.results["daily_run_time"].si)) for each in daily]
        yield Table([_("Test"), _("Each day, at the peak of the season")], rows)
        yield paragraph(_(_IN_PROPORTION))
    for each, text in told:
        if len(daily) < 2 or "daily_run_time" not in each.results:
            yield paragraph(non_breaking(joined(each.trial.name if len(told) > 1 else "", text, separator=": ")))


def _sentences(test: Evaluation) -> Iterator[object]:
    results, du = test.results, test.results.get("du")
    if daily := results.get("daily_run_time"):
        assert test.farm
        text = N_("Run {time} a day at the peak of the season, when the crop needs {need}.")
        yield Message(text, need=test.farm.shown("peak_need"), time=_clock(daily.si))
        yield _(_IN_PROPORTION)
    elif each_time := results.get("run_time"):
        yield Message(N_("At the peak of the season, run {time} at each irrigation."), time=_clock(each_time.si))
    elif test.trial.kind == "furrow":
        yield from _of_furrow(test)
    elif du and du.value > 0:
        yield from _per_amount(test, du)


def _per_amount(test: Evaluation, du: Result) -> Iterator[Message]:
    """With no crop's need to go by."""
    results = test.results
    if rate := results.get("application_rate") or results.get("rate"):
        depth = _ROUND_DEPTH[unit_system()]
        text = N_("Run {time} for every {amount} that the crop needs. Even the driest quarter then gets that much.")
        yield Message(text, amount=Amount(depth, "mm"), time=_clock(run_time(depth, rate.si, du.si)))
    elif flow := results.get("mean_flow"):
        volume = _ROUND_VOLUME[unit_system()]
        text = N_("Run {time} for every {amount} needed per emitter. Even the driest quarter then gets that much.")
        yield Message(text, amount=Amount(volume, "L"), time=_clock(run_time(volume, flow.si, du.si)))
    elif depth_result := results.get("low_quarter_depth"):
        text = N_("At the speed tested, each pass gives the driest quarter {depth}. Plan the passes by that.")
        yield Message(text, depth=depth_result.amount())


def _of_furrow(test: Evaluation) -> Iterator[Message]:
    run: Run | None = test.detail
    if not (run and run.cutoff and run.spacing and run.required_depth and run.profile is not None):
        return
    least, need = float(run.profile.min()) / run.spacing, run.required_depth
    text = N_("The water ran for {time}. The driest part took in {depth}, and the soil needed {need}.")
    yield Message(text, time=_hours(run.cutoff), depth=Amount(round(least, 3), "mm"), need=Amount(need, "mm"))
    if least > (1 + NEAR_ENOUGH) * need:
        yield Message(N_("It can be shut off sooner."))
    elif least < (1 - NEAR_ENOUGH) * need:
        yield Message(N_("That part needs water for longer."))
    else:
        yield Message(N_("That time is about right: shutting off sooner would leave that part short."))


def _clock(time: Estimate) -> str:
    """`3 h 25 min (3 h 5 min to 4 h)`, as a timer is set."""
    if time.low is None or time.high is None:
        return _hours(time.value)
    ends = _("{low} to {high}").format(low=_hours(time.low), high=_hours(time.high))
    return f"{_hours(time.value)} ({ends})"


def _hours(seconds: float) -> str:
    step = 1 if seconds < 3600 else 5
    hours, minutes = divmod(step * round(seconds / 60 / step), 60)
    return joined(hours and f"{hours} h", (minutes or not hours) and f"{minutes} min", separator="\N{NO-BREAK SPACE}")
