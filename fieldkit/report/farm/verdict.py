"""The verdict as a grower would say it, and the few numbers behind it, for each sort of system."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from fieldkit.core.display import Amount
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.core.results import Result
from fieldkit.core.verdicts import TrialVerdict
from fieldkit.designs.declaration import Prediction
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Banner, Mark, Tiles, joined
from fieldkit.report.parts.outcomes import tile
from fieldkit.report.parts.typography import non_breaking

MOST_TILES = 4
_GROUND = {
    "emitter-survey": N_("This block"),
    "catch-can": N_("The ground under the sprinklers"),
    "pivot": N_("The circle under the pivot"),
    "traveller": N_("The ground between the gun's lanes"),
}
# By the English name of the class: the sentence where nothing is to be fixed, and where something is.
_EVEN = N_("{ground} is watered evenly."), N_("{ground} is watered evenly overall, but needs repairs.")
_FAIR = N_("{ground} is watered only fairly evenly."), N_("{ground} is watered only fairly evenly, and needs repairs.")
_UNEVEN = N_("{ground} is watered unevenly."), N_("{ground} is watered unevenly, and needs repairs.")
_BY_CLASS = {"excellent": _EVEN, "good": _EVEN, "high": _EVEN, "fair": _FAIR, "moderate": _FAIR}
_OF_EVENNESS = ("du", "cu", "cv", "us")
_SHOWN = {
    "emitter-survey": ("du", "mean_flow", "application_rate", "mean_head", "cv"),
    "catch-can": ("du", "cu", "rate", "mean_depth"),
    "pivot": ("cu", "du", "mean_depth", "low_quarter_depth"),
    "traveller": ("du", "cu", "mean_depth", "best_lane_spacing"),
    "furrow": ("application_efficiency", "du", "applied_depth", "advance_time"),
    "pump": ("plant_efficiency", "best_efficiency", "best_flow", "best_head"),
    "canal": ("conveyance_efficiency", "inflow", "loss", "loss_per_km"),
}


class Said(NamedTuple):
    verdict: str
    reasons: list[str]
    mark: Mark


def verdict_blocks(subject: Evaluation | Prediction, name: str) -> Iterator[Banner | Tiles]:
    verdict, reasons, mark = said(subject)
    yield Banner(verdict, mark, non_breaking(joined(name and f"{name}:", *reasons, separator=" ")).rstrip(":"))
    if results := main_results(subject):
        yield Tiles([*map(tile, results)])


def main_results(subject: Evaluation | Prediction) -> list[Result]:
    named = [subject.results[name] for name in _SHOWN.get(_kind(subject), ()) if name in subject.results]
    return (named or subject.headlines or list(subject.results.values()))[:MOST_TILES]


def said(subject: Evaluation | Prediction) -> Said:
    if isinstance(subject, Prediction):
        return _of_canal(subject)
    if subject.verdict is TrialVerdict.ERROR:
        return Said(_("This test gives no verdict until the problem below is solved."), [], "error")
    if subject.verdict is TrialVerdict.IN_DOUBT:
        reason = _("It looks like a writing mistake, and the results depend on it.")
        return Said(_("A reading must be checked before there is a verdict."), [reason], "warning")
    own: dict[str, Callable[[Evaluation], Said | None]] = {"furrow": _of_furrow, "pump": _of_pump}
    found = own.get(subject.trial.kind, _of_uniformity)(subject) or _of_any(subject)
    return found._replace(reasons=[*found.reasons, *_against_design(subject)])


def _kind(subject: Evaluation | Prediction) -> str:
    return subject.design.kind if isinstance(subject, Prediction) else subject.trial.kind


def _faults(outcome: Outcome) -> set[str]:
    return {each.code for each in outcome.flags if each.check.fault}


def _say(template: str, **values: object) -> str:
    """A result is given by its value alone, since its interval stands just below."""
    plain = {name: _value(each) if isinstance(each, Result) else each for name, each in values.items()}
    return str(Message(template, **plain))


def _value(result: Result) -> str:
    return Amount(round(result.si.value, 2), "%").worded.value if result.unit == "%" else result.worded.value


def _of_uniformity(test: Evaluation) -> Said | None:
    rated = next((each for each in main_results(test) if each.rating), None)
    if not (test.trial.kind in _GROUND and "du" in test.results and rated and rated.rating):
        return None
    sentences, faults = _BY_CLASS.get(rated.rating.en, _UNEVEN), _faults(test)
    reasons = [_say(N_("The driest quarter gets {du} of the average."), du=test.results["du"])]
    reasons.append(_("Its uniformity rates as {rating}.").format(rating=rated.rating_text))
    if not faults:
        reasons.append(_("No fault was found."))
    mark: Mark = "good" if sentences is _EVEN and not faults else "warning"
    return Said(_say(sentences[bool(faults)], ground=_(_GROUND[test.trial.kind])), reasons, mark)


def _of_furrow(test: Evaluation) -> Said | None:
    results, faults = test.results, _faults(test)
    if "application_efficiency" not in results:
        return None
    reasons = [_say(N_("{kept} of the water stays within reach of the roots."), kept=results["application_efficiency"])]
    if "runoff" in results and "percolation" in results:
        text = N_("{runoff} runs off the end, and {percolation} sinks below the roots.")
        reasons.append(_say(text, runoff=results["runoff"], percolation=results["percolation"]))
    if faults & {"root-zone-short", "furrow-end-dry"}:
        return Said(_("This irrigation leaves part of the crop short of water."), reasons, "warning")
    if faults & {"furrow-runoff-high", "furrow-percolation-high"}:
        return Said(_("This irrigation waters the crop, but wastes much of the water."), reasons, "warning")
    if faults:
        return Said(_("This irrigation waters the crop, but there is something to improve."), reasons, "warning")
    return Said(_("This irrigation makes good use of the water."), reasons, "good")


def _of_pump(test: Evaluation) -> Said | None:
    faults, reasons = _faults(test), []
    if plant := test.results.get("plant_efficiency"):
        reasons.append(_say(N_("{share} of the energy that you pay for goes into the water."), share=plant))
    if "pump-efficiency-low" in faults:
        return Said(_("The pump uses much more energy than it should."), reasons, "warning")
    if "pump-below-curve" in faults:
        return Said(_("The pump gives less pressure than its maker says it should."), reasons, "warning")
    if faults:
        return Said(_("The pump needs attention."), reasons, "warning")
    return Said(_("No fault was found in the pump."), reasons, "good")


def _of_canal(canal: Prediction) -> Said:
    results = canal.results
    text = N_("Of the {inflow} that enter it, {share} is delivered.")
    reasons = [_say(text, inflow=results["inflow"], share=results["conveyance_efficiency"])]
    if _faults(canal):
        return Said(_("The canal loses more water than it should."), reasons, "warning")
    if (results["loss"].low or 0) <= 0:
        return Said(_("The gaugings show no clear loss along the canal."), reasons, "good")
    return Said(_say(N_("The canal loses {loss} along the way."), loss=results["loss"]), reasons, "note")


def _of_any(test: Evaluation) -> Said:
    faults = _faults(test)
    mark: Mark = "warning" if faults else "note"
    reasons = [_("There is something to fix.") if faults else _("No fault was found.")]
    if test.verdict is TrialVerdict.CHECK_MEASUREMENT:
        reasons = [_("The measurement has limits, which are given below.")]
    if not (results := main_results(test)):
        return Said(_("This test gives no results."), [], "note")
    if results[0].spec.name == "flow":
        return Said(_say(N_("The flow is {flow}."), flow=results[0]), reasons, mark)
    return Said(f"{results[0].label}: {results[0].worded.value}.", reasons, mark)


def _against_design(test: Evaluation) -> Iterator[str]:
    missed = [each for each in test.comparisons.values() if each.falls_short and not each.in_doubt]
    if amount := next((each for each in missed if each.result.spec.name not in _OF_EVENNESS), None):
        text = N_("{result} is {measured}, where the design has {aim}.")
        yield _say(text, result=amount.result.label, measured=amount.result, aim=amount.row()[2].value)
    elif missed:
        yield _("It is less even than designed.")
    elif test.verdict is TrialVerdict.MEETS_DESIGN:
        yield _("It meets its design.")
