"""The report for one farm: two pages that stand alone, and an annex."""

from collections import Counter
from collections.abc import Iterator, Sequence

from fieldkit.campaign import Assessment
from fieldkit.core.display import span
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.core.progress import Progress
from fieldkit.core.workers import Workers
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import (
    Blanks,
    Block,
    Facts,
    Heading,
    Image,
    Photos,
    Remark,
    Remarks,
    Table,
    Text,
    cells,
    joined,
    paragraph,
)
from fieldkit.report.cover import Cover
from fieldkit.report.farm.actions import actions, is_action
from fieldkit.report.farm.annex import annex_blocks
from fieldkit.report.farm.change import change_blocks
from fieldkit.report.farm.page_room import TWO_PAGES, lines, on_two_pages
from fieldkit.report.farm.run_time import run_time_blocks
from fieldkit.report.farm.savings import saving_blocks
from fieldkit.report.farm.verdict import main_results, said, verdict_blocks
from fieldkit.report.farm.visit import Visit
from fieldkit.report.figures import field_map
from fieldkit.report.gallery import WORTH_A_PROCESS
from fieldkit.report.illustrations import Illustrations, illustrate
from fieldkit.report.images import thumbnail
from fieldkit.report.parts.outcomes import result_text
from fieldkit.report.parts.typography import non_breaking

_LIMITS = ("survey-clogging-unseen", "diagnosis-cannot-tell")  # notes that a client must know of
PHOTOS_ACROSS = 3
FEWEST_ACTIONS = 2  # that stay in front, however little room there is


def farm_blocks(assessment: Assessment, cover: Cover, progress: Progress | None, annex: bool) -> Iterator[Block]:
    """What the two pages have no room for opens the annex, the least needed first."""
    visit = Visit(assessment)
    lead, steps, picture = visit.lead, actions(visit), field_map(visit.lead)
    # A survey's map says all that its figure would.
    is_shown = picture and isinstance(lead, Evaluation) and lead.trial.kind == "emitter-survey"
    drawn: list[Outcome] = [each for each in visit.present if annex and not (is_shown and each is lead)]
    drawn += [] if picture or any(each is lead for each in drawn) else [lead]
    pictures = _pictures(drawn, progress)
    attached = (thumbnail(file, large=True) for each in visit.present for file in each.trial.attachments)
    photos = [*cover.photos, *filter(None, attached)]
    opening = [
        _facts(visit),
        *verdict_blocks(lead, visit.name(lead)),
        *([picture] if picture else pictures.pop(id(lead)).figures[:1]),
    ]
    advice = [*run_time_blocks(visit), *saving_blocks(visit), *change_blocks(visit)]
    others, shown = list(_other_trials(visit)), photos[:PHOTOS_ACROSS]
    later: list[Block] = []

    def front(count: int) -> list[Block]:
        return [*opening, *_to_do(steps, count, visit), *advice, *others, *_photos(shown), *_closing(cover)]

    count = len(steps)
    if annex and lines(front(min(count, FEWEST_ACTIONS + 1))) > TWO_PAGES:
        later, others = others, []
    while annex and count > FEWEST_ACTIONS and lines(front(count)) > TWO_PAGES:
        count -= 1
    if annex and lines(front(count)) > TWO_PAGES:
        shown = []
    yield from on_two_pages(front(count))
    if annex:
        yield Heading(_("Annex"), 1, new_page=True)
        yield from [Heading(_("More to do"), 2), Remarks(steps[count:])] if steps[count:] else []
        yield from (*later, *_photos(photos[len(shown) :]))
        yield from annex_blocks(visit, pictures, assessment.other_sites)


def _pictures(subjects: Sequence[Outcome], progress: Progress | None) -> dict[int, Illustrations]:
    found = {}
    with Workers(_in_large_type, len(subjects) // WORTH_A_PROCESS) as workers:
        for subject, illustrations in workers.each(subjects):
            found[id(subject)] = illustrations
            if progress:
                progress(len(found), len(subjects))
    return found


def _in_large_type(subject: Outcome) -> Illustrations:
    return illustrate(subject, large_type=True)


def _facts(visit: Visit) -> Facts:
    trials = [each.trial for each in visit.present]
    dates = sorted({str(each.date) for each in trials if each.date})
    kinds = Counter(_tested(each, len(trials) == 1) for each in visit.present)
    located = next((each for each in trials if each.latitude is not None and each.longitude is not None), None)
    facts = [
        *((str(label), value) for label, value in (visit.farm.facts() if visit.farm else ())),
        (_("Coordinates"), located and f"{located.latitude:.5f}, {located.longitude:.5f}".replace("-", "−")),
        (_("Date"), span(dates[0], dates[-1]) if len(dates) > 1 else joined(*dates) or _("not recorded")),
        (_("Tests"), joined(*(f"{n} × {kind}" if n > 1 else kind for kind, n in kinds.items()), separator=", ")),
        (_("Measured by"), joined(*dict.fromkeys(each.operator for each in trials), separator=", ")),
    ]
    return Facts([(label, Text(str(value))) for label, value in facts if value])


def _tested(test: Evaluation, is_alone: bool) -> str:
    label = find_kind(test.trial.kind).label
    for name, text in (("emitters", N_("{count} {count:emitter|emitters}")), ("cans", N_("{count} {count:can|cans}"))):
        if is_alone and (count := test.results.get(name)):
            return f"{label} ({Message(text, count=round(count.value))})"
    return str(label)


def _to_do(steps: Sequence[Remark], count: int, visit: Visit) -> Iterator[Block]:
    yield Heading(_("What to do"), 1)
    yield Remarks(steps[:count]) if steps else paragraph(_("These tests found nothing to repair."))
    if sum(bool(each.links) for each in steps[:count]) > 1:
        yield paragraph(_("Each gain is for that repair alone."), small=True)
    if left := len(steps) - count:
        yield paragraph(str(Message(N_("The annex has {count} more {count:thing|things} to do."), count=left)))
    doubts = [each.finding for each in visit.concerns() if not is_action(each) and each.outcome is visit.lead]
    if doubts := [*doubts, *(each for each in visit.lead.findings if each.code in _LIMITS)]:
        limits = joined(*(each.brief for each in doubts[:2]), separator=" ")
        yield paragraph(non_breaking(_("Limits of this test: {limits}").format(limits=limits)), small=True)


def _other_trials(visit: Visit) -> Iterator[Block]:
    rows = []
    for each in visit.present:
        if each is not visit.lead:
            result, verdict = next(iter(main_results(each)), None), said(each)
            shown = result_text(result.worded) if result else Text("")
            value = Text(joined(result and result.short_label, shown.text, separator=": "), aside=shown.aside)
            rows.append(
                cells(each.trial.name, value, Text(each.verdict.text, verdict.mark if verdict.mark != "note" else ""))
            )
    if rows:
        yield Heading(_("Other tests") if isinstance(visit.lead, Evaluation) else _("Tests"), 1)
        yield Table([_("Test"), _("Main result"), _("Verdict")], rows)


def _photos(photos: Sequence[Image]) -> Iterator[Block]:
    if photos:
        yield Heading(_("Photos"), 1)
        yield Photos(photos)


def _closing(cover: Cover) -> Iterator[Block]:
    yield paragraph(_("A range beside a number shows how sure it is: 19 such ranges in 20 hold the true value."), True)
    yield Heading(_("The engineer's conclusions"), 1)
    if written := [line for line in (cover.conclusions or "").splitlines() if line.strip()]:
        yield from map(paragraph, written)
    else:
        yield Blanks([("", "")] * 3, columns=1)
    yield cover.signature
