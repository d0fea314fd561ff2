"""A pivot's line of cans against an earlier run of that pivot: which stretches are new, and which were there."""

import math
from dataclasses import replace

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import Check, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.sprinklers.stretches import EDGE, LEAST_SHARE, EarlierRun, PivotTest
from fieldkit.methods.stretches import (
    OFF_BY,
    Stretch,
    changed_stretches,
    earlier_profile,
    ripple_window,
    smoothed,
    stretch_at,
)

SAME_LENGTH = 0.1  # of the outermost radius
SAME_PLACE = 0.02  # [degrees], about 2 km

NEW = check(
    "pivot-stretch-new",
    "note",
    N_("The stretch from {start} to {end} is new: it gets {now} of the mean, and on {date} it got {then}."),
    N_("Check that stretch first, for anything that has clogged, broken or been changed since then."),
    OWN_RULE,
)
WORSE = check(
    "pivot-stretch-worse",
    "note",
    N_("From {start} to {end} the fault is worse: the cans get {now} of the mean, and on {date} they got {then}."),
    NEW.advice,
    OWN_RULE,
)
OLD = check(
    "pivot-stretch-old",
    "note",
    N_(
        "The fault from {start} to {end} was already there: that stretch gets {now} of the mean, and on {date} it got "
        "{then}."
    ),
    N_("Check the nozzles in that stretch against the nozzle chart: a lasting fault often means the wrong sizes."),
    OWN_RULE,
)
CHANGED = check(
    "pivot-stretch-changed",
    "note",
    N_("From {start} to {end} the catch has changed: the cans get {now} of the mean, and on {date} they got {then}."),
    N_("Unless a repair or the wind explains it, look at the nozzles there."),
    OWN_RULE,
)
EARLIER_RUN_CHECKS = (NEW, WORSE, OLD, CHANGED)


def compare_with_earlier(out: Evaluation, runs: list[Evaluation]) -> None:
    """With the latest of `runs` whose cans cover the same ground."""
    if not isinstance(test := out.detail, PivotTest):
        return
    for run in reversed(runs):
        if isinstance(run.detail, PivotTest) and _is_same_pivot(out, run):
            then = earlier_profile(test.radii, test.profile, run.detail.radii, run.detail.profile)
            if then is not None:
                changes = changed_stretches(test.radii, (test.profile - then) / test.mean)
                out.detail = _compare(test, EarlierRun(str(run.trial.date), then, changes), out)
                out.add_method(
                    N_(
                        'The cans are set against those of "{trial}" on {date}, scaled by the median ratio of the '
                        "catches. The difference is free of the ripple that both runs have."
                    ),
                    trial=run.trial.name,
                    date=str(run.trial.date),
                )
                return


def _is_same_pivot(one: Evaluation, other: Evaluation) -> bool:
    """Another campaign may give the same name to another machine."""
    here, there = ((each.trial.latitude, each.trial.longitude) for each in (one, other))
    far = any(a is not None and b is not None and abs(a - b) > SAME_PLACE for a, b in zip(here, there, strict=True))
    alike = math.isclose(one.detail.radii[-1], other.detail.radii[-1], rel_tol=SAME_LENGTH)
    return one.trial.campaign == other.trial.campaign or (alike and not far)


def _compare(test: PivotTest, earlier: EarlierRun, out: Evaluation) -> PivotTest:
    test = _with_uncovered(test, earlier.changes, out)
    before = earlier.profile / test.mean - 1

    def levels(stretch: Stretch) -> tuple[float, float]:
        """Now and then, over the cans that both runs have."""
        weights = np.isfinite(before[stretch.cans]) * test.radii[stretch.cans]
        now, then = (np.nansum(weights * each[stretch.cans]) / weights.sum() for each in (test.deviations, before))
        return float(now), float(then)

    def report(what: Check, stretch: Stretch) -> None:
        now, then = (Amount(round(1 + each, 2), "%") for each in levels(stretch))
        test.report(what, stretch, out, now=now, then=then, date=earlier.date)

    for stretch in test.stretches:
        if np.isfinite(before[stretch.cans]).mean() < 0.5:
            continue
        now, then = levels(stretch)
        grown = [each for each in earlier.changes if each.overlaps(stretch) and each.share >= LEAST_SHARE]
        if then / now < 0.5 and then * np.sign(now) <= OFF_BY:
            report(NEW, stretch)
        elif not grown:
            report(OLD, stretch)
        else:
            cans = slice(max(grown[0].cans.start, stretch.cans.start), min(grown[-1].cans.stop, stretch.cans.stop))
            report(WORSE, replace(stretch, cans=cans) if cans.stop - cans.start > 1 else stretch)
    for change in earlier.changes:
        if change.share >= LEAST_SHARE and not any(map(change.overlaps, test.stretches)):
            report(CHANGED, change)
    return replace(test, earlier=earlier)


def _with_uncovered(test: PivotTest, changes: list[Stretch], out: Evaluation) -> PivotTest:
    """Adds the stretches that this run alone could not tell from its ripple, or from the edge of the spray."""
    uncovered, usual = [], np.median(smoothed(test.deviations, ripple_window(test.radii, test.deviations)[0]))
    for change in changes:
        stretch, side = stretch_at(change.cans, test.radii, test.deviations), np.sign(change.deviation)
        is_off = min(side * stretch.deviation, side * (stretch.deviation - usual)) > OFF_BY  # a repair is not
        if is_off and not any(map(stretch.overlaps, test.stretches)):
            uncovered.append(stretch)
    uncovered = [each for each in uncovered if each.cans.start > 0 or each.share >= LEAST_SHARE]
    edges = [edge for edge in test.edges if not any(map(edge.overlaps, uncovered))]
    out.findings = [each for each in out.findings if each.check is not EDGE]
    for stretch in uncovered:
        test.report_off(stretch, out)
    for edge in edges:
        test.report_off(edge, out, EDGE)
    return replace(test, stretches=[*test.stretches, *uncovered], edges=edges)
