"""The campaign report, in order."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from fieldkit.campaign import Assessment
from fieldkit.core.display import span
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.core.progress import Progress
from fieldkit.designs import all_design_kinds
from fieldkit.designs.declaration import Prediction
from fieldkit.kinds import find_kind
from fieldkit.report.content import Block, Contents, Heading, Paragraph, Text, joined, paragraph
from fieldkit.report.gallery import Gallery, gather
from fieldkit.report.illustrations import Illustrations
from fieldkit.report.parts import outcomes, provenance
from fieldkit.report.parts.distribution import du_distribution
from fieldkit.report.parts.first_page import first_page
from fieldkit.report.parts.layout import Layout, counted, described
from fieldkit.report.parts.plan import plan
from fieldkit.report.parts.references import References
from fieldkit.report.parts.section import annex_blocks, body_blocks
from fieldkit.summaries import Summary

FEW_SECTIONS = 3  # so few that they need no list of contents


@dataclass(frozen=True)
class _Report:
    layout: Layout
    gallery: Gallery
    references: References | None  # they are listed in the annex, so a report without it has none


def report_blocks(
    assessment: Assessment, cache: Path | None, progress: Progress | None, annex: bool = True
) -> Iterator[Block]:
    layout = Layout(assessment)
    distribution, located = du_distribution(layout.present), plan(layout.evaluations)
    shown = [each for each in layout.outcomes if annex or _has_figure_in_body(each)]
    gallery = gather([*shown, *filter(None, [distribution, located])], cache, progress, main_only=not annex)
    report = _Report(layout, gallery, References(layout.outcomes) if annex else None)
    yield from first_page(layout, list(_figure(distribution, gallery)))
    if len(layout.outcomes) > FEW_SECTIONS:
        yield Contents(_("Contents"))
    yield from _reading_guide(layout, annex)
    unplaced = len(layout.evaluations) - len(located.detail) if located else 0
    left_off = N_("{count} {count:trial has|trials have} no coordinates and {count:is|are} not shown.")
    yield from _figure(located, gallery, counted(left_off, unplaced) if unplaced else "")
    yield from _trials(report)
    yield from _summaries(report)
    yield from _designs(report)
    if report.references:
        yield from _annex(layout, gallery, report.references)


def scope(assessment: Assessment) -> str:
    """The campaigns and the dates of the trials. The day of writing is left out: the same input, the same report."""
    trials = [evaluation.trial for evaluation in assessment.evaluations]
    dates = sorted({str(trial.date) for trial in trials if trial.date})
    campaigns = sorted({trial.campaign for trial in trials if trial.campaign})
    named = (
        campaigns
        if len(campaigns) <= 3
        else [str(Message(N_("{count} {count:campaign|campaigns}"), count=len(campaigns)))]
    )
    period = span(dates[0], dates[-1]) if len(dates) > 1 else joined(*dates)
    if period and (undated := sum(not trial.date for trial in trials)):
        period += " " + counted(N_("({count} {count:trial has|trials have} no date)"), undated)
    return joined(*named, period)


def _has_figure_in_body(outcome: Outcome) -> bool:
    """A design's goes to the annex: in the body, the figures of its trials already show what it predicts."""
    return not isinstance(outcome, Prediction)


def _figure(summary: Summary | None, gallery: Gallery, remark: str = "") -> Iterator[Block]:
    if summary:
        yield Heading(str(summary.title), 1, summary.name)
        drawn = gallery(summary)
        captioned = [replace(each, caption=joined(each.caption, remark, separator=" ")) for each in drawn.figures]
        yield from outcomes.picture_blocks(replace(drawn, figures=captioned))


def _reading_guide(layout: Layout, annex: bool) -> Iterator[Block]:
    yield Heading(_("How to read this report"), 1)
    yield paragraph(_("The range after a number is its 95 % interval: the true value is very likely inside it."))
    if any("du" in each.results for each in layout.evaluations):
        yield paragraph(
            _(
                "Distribution uniformity (DU) compares the water that the driest quarter of a field gets with the "
                "average. Extra water is how much more than the crop needs must be applied so that this quarter gets "
                "enough. No system is perfectly uniform, so only part of it can be saved."
            )
        )
    if any(each.comparisons for each in layout.evaluations):
        yield paragraph(
            _(
                "A result is marked as below or above its design only when the difference is larger than both the "
                "design's tolerance and the uncertainty of the measurement."
            )
        )
    if annex:
        held = _("Readings, other results, notes and methods are in the annex")
        yield Paragraph([Text(held, link="annex"), Text(".")])
    else:
        left_out = _(
            "This copy leaves out the annex, which has the readings, other results, notes, methods and source files."
        )
        yield paragraph(joined(left_out, *provenance.set_aside(layout), separator=" "))


def _section(outcome: Outcome, name: str, about: str, report: _Report) -> Iterator[Block]:
    yield Heading(name, 3, report.layout.link(outcome).link, about)
    pictures = report.gallery(outcome) if _has_figure_in_body(outcome) else Illustrations()
    has_annex = report.references and _has_annex(outcome)
    details = [(_("Details"), Text(_("see annex"), link=_annex_anchor(outcome, report.layout)))] if has_annex else []
    yield from body_blocks(outcome, pictures, report.references, *details)


def _trials(report: _Report) -> Iterator[Block]:
    layout = report.layout
    if layout.evaluations:
        yield Heading(_("Trials"), 1, "trials", listed=True)
    several_campaigns = len({each.trial.campaign for each in layout.evaluations}) > 1
    for place, (site, evaluations) in enumerate(layout.sites.items(), 1):
        if site or len(layout.sites) > 1:
            yield Heading(site or _("Trials with no site"), 2, f"site-{place}", listed=True)
        for each in evaluations:
            trial = each.trial
            kind = str(find_kind(trial.kind).label)
            name, aside = (kind, site) if trial.name == site else (trial.name, kind)  # not one title twice running
            yield from _section(each, name, joined(aside, trial.date, several_campaigns and trial.campaign), report)


def _summaries(report: _Report) -> Iterator[Block]:
    if report.layout.summaries:
        yield Heading(_("Trials side by side"), 1, "summaries", listed=True)
    for summary in report.layout.summaries:
        site = summary.site or ""
        is_in_title = any(site in str(name) for name in summary.title.values.values())
        yield from _section(summary, str(summary.title), "" if is_in_title else site, report)


def _designs(report: _Report) -> Iterator[Block]:
    if report.layout.predictions:
        yield Heading(_("Designs"), 1, "designs", listed=True)
    for each in report.layout.predictions:
        yield from _section(each, each.design.name, str(all_design_kinds()[each.design.kind].label), report)


def _has_annex(outcome: Outcome) -> bool:
    return outcome.detail is not None or any(annex_blocks(outcome, Illustrations(), References()))


def _annex_anchor(outcome: Outcome, layout: Layout) -> str:
    return f"annex-{layout.link(outcome).link}"


def _annex(layout: Layout, gallery: Gallery, references: References) -> Iterator[Block]:
    yield Heading(_("Annex: readings and details"), 1, "annex", new_page=True, listed=True)
    for outcome in filter(_has_annex, layout.outcomes):
        pictures = gallery(outcome)
        if _has_figure_in_body(outcome):
            pictures = Illustrations(pictures.figures[1:])
        yield Heading(layout.link(outcome).text, 3, _annex_anchor(outcome, layout), described(outcome))
        yield from annex_blocks(outcome, pictures, references)
    yield from references.sections()
    yield from provenance.excluded_readings(layout)
    yield from provenance.files(layout)
