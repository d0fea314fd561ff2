"""Campaigns and their trials, with what needs attention first."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from flask import Blueprint, abort, render_template

from fieldkit.core.language import N_, _
from fieldkit.designs import all_design_kinds
from fieldkit.kinds import all_kinds
from fieldkit.report.parts.outcomes import outcome_alone, remark, result_text, verdict_text
from fieldkit.report.parts.priorities import Concern, by_outcome, concerns
from fieldkit.store.evaluations import StoredTrial
from fieldkit.web.filters import filters as given_filters
from fieldkit.web.filters import selection
from fieldkit.web.paging import page_of
from fieldkit.web.site import Link, site

PAGES = Blueprint("trials", __name__)
LINK = Link(10, N_("Trials"), "trials.index")

PAGE_SIZE = 50
_SEVERITIES = ("error", "warning", None)


class Line(NamedTuple):
    stored: StoredTrial
    worst: Concern | None
    others: int  # errors and warnings besides that one


@PAGES.get("/")
def index() -> str:
    store = site().store
    indexed = store.index()
    filters, chosen = given_filters(), selection()
    found = sorted(
        (each for each in indexed if chosen.holds(each)), key=lambda each: _SEVERITIES.index(each.worst_severity)
    )
    page = page_of(found, PAGE_SIZE)
    campaigns: dict[str | None, Counter[str | None]] = defaultdict(Counter)
    for each in indexed:
        campaigns[each.campaign][each.worst_severity] += 1
    in_campaign = [each for each in indexed if filters.get("campaign") in (None, each.campaign)]
    kinds = {each.kind for each in in_campaign} | {filters.get("kind")}
    return render_template(
        "trials.html",
        campaigns=campaigns,
        sites=sorted(filter(None, {each.site for each in in_campaign} | {filters.get("site")}), key=str.casefold),
        kinds={name: kind.label for name, kind in all_kinds().items() if name in kinds},
        filters=filters,
        counts=Counter(bool(each.worst_severity) for each in found),
        page=page,
        lines=_lines(store.overview_of([each.id for each in page.items])),
        designs=[
            each for each in store.design_index() if each.campaign in (None, filters.get("campaign", each.campaign))
        ],
        withdrawn=[each for each in store.withdrawn() if chosen.holds(each.trial)],
        design_kinds=all_design_kinds(),
        remark=remark,
        result_text=result_text,
        verdict_text=verdict_text,
    )


@PAGES.get("/designs/<int:number>")
def design(number: int) -> str:
    store = site().store
    indexed = next((each for each in store.design_index() if each.id == number), None)
    if not indexed:
        abort(404, _("There is no such design, or a newer one has taken its place."))
    blocks = outcome_alone(store.prediction(indexed))
    return render_template("design.html", design=indexed, kind=all_design_kinds()[indexed.kind], blocks=blocks)


def _lines(trials: Sequence[StoredTrial]) -> list[Line]:
    """In the order of the report's first page, and then those with nothing to say."""
    found = by_outcome(concerns(each.evaluation for each in trials))
    left = {id(each.evaluation): each for each in trials}
    lines = [Line(left.pop(id(worst.outcome)), worst, len(others)) for worst, *others in found]
    return [*lines, *(Line(each, None, 0) for each in left.values())]
