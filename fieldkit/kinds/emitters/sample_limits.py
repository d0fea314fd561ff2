"""What a survey's sample leaves open: the clogging that it could have missed, and the class of its DU."""

import math

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.core.results import RatingScale
from fieldkit.methods.intervals import Estimate
from fieldkit.methods.whole_block import missed_share

MOST_READINGS = 200  # that are practical in one block

CLOGGING_UNSEEN = check(
    "survey-clogging-unseen",
    "note",
    N_(
        "No clogging was found in the {count} {count:emitter|emitters} measured, but a sample this size can miss it in "
        "up to {share} of the block."
    ),
    "{remedy}",
)
CLASS_OPEN = check(
    "survey-class-open",
    "note",
    N_("{count} {count:emitter is|emitters are} not enough to be sure of the block's rating."),
    "{remedy}",
)
CHECKS = (CLOGGING_UNSEEN, CLASS_OPEN)


def flag_sample_limits(count: int, du: Estimate, classes: RatingScale, is_clean: bool, out: Outcome) -> None:
    """One note says both."""
    needed = readings_to_settle(count, du, classes)
    if needed > MOST_READINGS and needed > count:
        remedy = Message(
            N_("DU is too close to the limit between two ratings for more readings to settle it; go by its interval.")
        )
    elif needed > count:
        more = 4 * math.ceil((needed - count) / 4)
        remedy = Message(
            N_("About {more} more {more:reading|readings} like these would settle the rating of DU."), more=more
        )
    else:
        remedy = Message(N_("Walk the laterals while they run, and look for dry spots."))
    if is_clean:
        share = Amount(max(round(missed_share(count), 2), 0.01), "%")
        out.add_finding(CLOGGING_UNSEEN, count=count, share=share, remedy=remedy)
    elif needed > count:
        out.add_finding(CLASS_OPEN, count=count, remedy=remedy)


def readings_to_settle(count: int, du: Estimate, classes: RatingScale) -> float:
    """In all, for the interval to lie within the value's class.

    What its two reaches share shrinks as the root of the count. The excess of one, which comes from a few odd
    emitters or from the edges, shrinks as the count itself.
    """
    needed, shared = float(count), min(du.reaches)
    for end, reach in zip((du.low, du.high), du.reaches, strict=True):
        if end is None or classes.rate(end) == classes.rate(du.value):
            continue
        low, high = sorted((end, du.value))
        gap = min(abs(limit - du.value) for limit, _ in classes.classes if low - 1e-9 <= limit <= high + 1e-9)
        root = (shared + math.sqrt(shared**2 + 4 * gap * (reach - shared))) / (2 * max(gap, 1e-9))
        needed = max(needed, count + 1, count * root**2)
    return needed
