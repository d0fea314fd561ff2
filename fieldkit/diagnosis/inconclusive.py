"""The findings for what the readings cannot tell, each with what to measure next."""

from dataclasses import replace

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.diagnosis.causes import IN_EMITTERS, IN_THE_RECORD, NAMES, OF_GROUND, Cause
from fieldkit.diagnosis.faults import Catalogue
from fieldkit.diagnosis.ranking import RankedCause, faint_sign
from fieldkit.diagnosis.search import Search
from fieldkit.diagnosis.symptoms import causes_of_mean_flow
from fieldkit.kinds.declaration import Evaluation

LEAST_HINT = 0.25
MOST_RATIO = 5  # of a reading to its prediction
MOST_SLIPPED = 0.25  # of the flows, or of the heads

CANNOT_TELL = check(
    "diagnosis-cannot-tell",
    "note",
    N_("These readings do not show {question}."),
    "{measure}",
    OWN_RULE,
)
ALL_CLEAR = check(
    "diagnosis-clear",
    "note",
    N_("No fault was found: the readings are as close to the design as those of a block in good condition."),
    N_("Keep this survey to compare with the next one."),
    OWN_RULE,
)
UNEXPLAINED = check(
    "diagnosis-unexplained",
    "warning",
    N_("{count} of {total} {total:reading|readings} {count:fits|fit} neither the design nor any common fault."),
    N_("Check the units and the gauge, and that the design is the right one for this block."),
    OWN_RULE,
)

_EITHER = N_('whether the cause is "{cause}" or "{rival}"')
_HEADS = N_("Measure the pressure at the inlet, and at the first and last emitter of each lateral in the sample.")
_MORE = N_("Measure more emitters: five along each of twelve laterals, from the first to the last.")
_LEVEL = N_(
    "Take levels along the manifold and one lateral, measure their inside diameters, and note where the water enters."
)
_CALIBRATE = N_("Test a few of these emitters next to new ones, at the same pressure.")
_PLACES = N_("Sample from the first lateral to the last and from start to end, and number them as the design does.")
_INFLOW = N_(
    "Compare the flow into that lateral with the flow into a good one: a leak raises it, and a kink lowers it."
)


def flag_too_few(least: int, out: Outcome) -> None:
    question = Message(N_("the cause of any difference, since fewer than {least} flows can be compared"), least=least)
    out.add_finding(CANNOT_TELL, question=question, measure=Message(_MORE))


def flag_unexplained(search: Search, out: Outcome) -> bool:
    """Whether the flows, or the heads, make so little sense that no cause should be named."""
    residuals, fit = search.catalogue.residuals, search.best.fit
    nearly_dry = residuals.observed.dry & (residuals.measured > 0)  # all but a few so low is a unit, not a fault
    for which in (residuals.is_flow, ~residuals.is_flow):
        odd = which & ((fit.slipped > 0.5) | (residuals.measured > MOST_RATIO * residuals.predicted))
        if (which & nearly_dry).sum() > (1 - MOST_SLIPPED) * which.sum():
            odd = which & nearly_dry
        if odd.sum() > max(MOST_SLIPPED * which.sum(), 1):
            out.add_finding(UNEXPLAINED, residuals.rows[odd], count=odd.sum(), total=which.sum())
            return True
    return False


def flag_open_questions(search: Search, out: Evaluation) -> None:
    doubts, residuals = _blind_spots(search.catalogue), search.catalogue.residuals
    missed = [name for name, each in out.comparisons.items() if each.falls_short]
    any_named = any(each.probability is not None for each in out.findings)
    hinted = [cause for cause in Cause if cause not in OF_GROUND and search.probability(cause) >= LEAST_HINT]
    if "mean_flow" in missed and not residuals.has_heads and not causes_of_mean_flow(out):
        question = Message(
            N_("whether the difference in average flow comes from the pressure or from the emitters themselves")
        )
        doubts.insert(0, (question, _HEADS))
    elif not any_named and hinted:
        cause = max(hinted, key=search.probability)
        chance = Amount(round(search.probability(cause), 2), "%")
        question = Message(
            N_("whether a possible fault is real ({cause}, {chance})"), cause=NAMES[cause], chance=chance
        )
        out.findings.append(replace(faint_sign(search, cause), under=CANNOT_TELL.code))
        doubts.insert(0, (question, _MORE if residuals.has_heads or cause in IN_EMITTERS else _HEADS))
    elif not any_named and missed:
        question = Message(N_("why the block does not meet its design, since no single fault stands out"))
        doubts.insert(0, (question, _next_measurement(search)))
    elif not any_named:
        out.add_finding(ALL_CLEAR)
    for question, measure in doubts:
        out.add_finding(CANNOT_TELL, question=question, measure=Message(measure))


def _next_measurement(search: Search, *causes: Cause) -> str:
    if set(causes) == {Cause.PINCH, Cause.LEAK}:
        return _INFLOW
    if {*OF_GROUND, *IN_THE_RECORD} & set(causes):
        return _LEVEL
    if set(causes) == {Cause.CLOGGING, Cause.CLOGGED_ENDS}:
        return _MORE
    if causes and set(causes) <= set(IN_EMITTERS):
        return _CALIBRATE
    return _MORE if search.catalogue.residuals.has_heads else _HEADS


def flag_rivals(search: Search, found: list[RankedCause], out: Outcome) -> None:
    for cause in (each.cause for each in found if each.is_named and each.cause not in IN_THE_RECORD):
        if rival := search.rival(cause):
            question = Message(_EITHER, cause=NAMES[cause], rival=NAMES[rival])
            out.add_finding(CANNOT_TELL, question=question, measure=Message(_next_measurement(search, cause, rival)))


def _blind_spots(catalogue: Catalogue) -> list[tuple[Message, str]]:
    residuals, found = catalogue.residuals, []
    if residuals.compensates and not residuals.has_heads:
        found.append((Message(N_("whether the pressure is right, as these emitters compensate for it")), _HEADS))
    manifold_seen = catalogue.sees_manifold and np.nanmax(residuals.across) > 0.6
    unseen = [N_("along the laterals")] if not catalogue.sees_along and residuals.lateral_length > 1 else []
    unseen += [N_("along the manifold")] if not manifold_seen and residuals.lateral_count > 5 else []
    if unseen:
        found.append((Message(N_("what happens {where}"), where=[Message(each) for each in unseen]), _PLACES))
    return found
