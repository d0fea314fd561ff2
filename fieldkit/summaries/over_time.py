"""Repeated trials over time, and whether each change is larger than the uncertainty."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fieldkit.core.display import Amount
from fieldkit.core.language import N_, Label, unit_system
from fieldkit.core.messages import Message
from fieldkit.core.results import Column, Result, ResultSpec
from fieldkit.core.spelling import folded
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation
from fieldkit.methods.intervals import Estimate
from fieldkit.summaries import Summary, by_site
from fieldkit.summaries.headlines import DATE, TRIAL, shared_headlines

CHANGE, VERDICT = Column(Label("Change", "Cambio")), Column(Label("Verdict", "Dictamen"))
POINTS = Column(Label("Change, in points", "Cambio, en puntos"))  # of a result that is a percentage
ROSE = Message(N_("rose by more than the uncertainty"))
FELL = Message(N_("fell by more than the uncertainty"))
WITHIN = Message(N_("within the uncertainty"))
UNKNOWN = Message(N_("cannot tell: no interval"))


def summarise(evaluations: Sequence[Evaluation]) -> Iterator[Summary]:
    dated = (each for each in evaluations if each.trial.date and each.headlines)
    for site, trials in by_site(dated).items():
        for series in repeats(trials):
            if result_specs := shared_headlines(series):
                yield _summary(site, series, result_specs)


def latest(evaluations: Sequence[Evaluation]) -> list[Evaluation]:
    """Without the trials that were repeated later, at the same site and under the same name."""
    keys = [(each.trial.site, each.trial.kind, folded(each.trial.name)) for each in evaluations]
    dates = [str(each.trial.date or "") for each in evaluations]
    last = dict(sorted(zip(keys, dates, strict=True), key=lambda pair: pair[1]))
    dated = zip(evaluations, keys, dates, strict=True)
    return [each for each, key, date in dated if date in ("", last[key]) or not each.trial.site]


def change(before: Estimate, after: Estimate) -> Estimate:
    """after - before. Each end joins, in quadrature, the two reaches that lead towards it; they may be lopsided."""
    value = after.value - before.value
    if before.low is None or before.high is None or after.low is None or after.high is None:
        return Estimate(value)
    down = math.hypot(after.value - after.low, before.high - before.value)
    up = math.hypot(after.high - after.value, before.value - before.low)
    return Estimate(value, value - down, value + up)


def repeats(trials: Sequence[Evaluation]) -> Iterator[list[Evaluation]]:
    """Trials of one name on several dates; or, where no name recurs, like trials that each have their own date."""
    ordered = sorted(trials, key=lambda each: (each.trial.kind, each.trial.date, each.trial.digest))
    for _kind, group in itertools.groupby(ordered, lambda each: each.trial.kind):
        of_kind = list(group)
        named: dict[str, list[Evaluation]] = {}
        for each in of_kind:
            named.setdefault(folded(each.trial.name), []).append(each)
        if len(named) < len(of_kind):
            yield from (series for series in named.values() if _dates(series) > 1)
        elif _dates(of_kind) == len(of_kind) > 1 and len(set(map(_setup, of_kind))) == 1:
            yield of_kind


def _dates(evaluations: Sequence[Evaluation]) -> int:
    return len({each.trial.date for each in evaluations})


def _setup(evaluation: Evaluation) -> tuple[str, ...]:
    """The design and the header's choices: a siphon's calibration does not repeat an emitter's."""
    kind = find_kind(evaluation.trial.kind)
    inputs = kind.inputs(evaluation.trial)
    return (folded(evaluation.trial.design or ""), *(inputs.word(each.name) for each in kind.header if each.choices))


def _summary(site: str, series: list[Evaluation], result_specs: list[ResultSpec]) -> Summary:
    one_name = len({folded(each.trial.name) for each in series}) == 1
    what = series[-1].trial.name if one_name else find_kind(series[0].trial.kind).label
    title = Message(N_("Over time: {what}"), what=what)
    summary = Summary(name="over-time", title=title, site=site, evaluations=series, detail=result_specs)
    for spec in result_specs:
        having = [each for each in series if spec.name in each.results]
        results = [each.results[spec.name] for each in having]
        changes = [(None, None), *itertools.starmap(_judge_change, itertools.pairwise(results))]
        summary.add_table(
            spec.name,
            Message("{result}", result=spec.label),
            (DATE, TRIAL, Column(Label("Result", "Resultado")), POINTS if spec.unit == "%" else CHANGE, VERDICT),
            (
                (each.trial.date, each.trial.name, result, *judged)
                for each, result, judged in zip(having, results, changes, strict=True)
            ),
        )
    summary.add_method(
        N_(
            "Trials of one kind at one site are taken as repeats when they have one name; or, where no name recurs, "
            "when each has its own date and all have the same design and choices. A change is from the trial before. "
            "Its interval joins the two trials' intervals in quadrature, and the change is larger than the "
            "uncertainty when that interval leaves out zero. An error that both trials share is counted in each, "
            "which errs towards finding no change."
        )
    )
    return summary


@dataclass(frozen=True)
class _ByUnits:
    """A cell that is worked out apart for each unit system."""

    si: object
    us: object

    def __str__(self) -> str:
        return str(self.us if unit_system() == "us" else self.si)


def _judge_change(before: Result, after: Result) -> tuple[object, object]:
    difference = change(before.estimate, after.estimate)
    if not (before.in_us and after.in_us):
        return after.amount(difference), _verdict(difference)
    # A coefficient is converted at its own trial's exponent, so the change has no one factor.
    in_us = change(before.estimate.scaled(before.in_us[0]), after.estimate.scaled(after.in_us[0]))
    amounts = after.amount(difference), Amount(in_us, after.in_us[1], us_factor=1)
    return _ByUnits(*amounts), _ByUnits(_verdict(difference), _verdict(in_us))


def _verdict(difference: Estimate) -> Message:
    if difference.low is None or difference.high is None:
        return UNKNOWN
    return ROSE if difference.low > 0 else FELL if difference.high < 0 else WITHIN
