"""The report, in order."""

from collections.abc import Iterator
from pathlib import Path

from fieldkit.campaign import Assessment
from fieldkit.core.display import span
from fieldkit.core.language import _
from fieldkit.core.progress import Progress
from fieldkit.designs import all_design_kinds
from fieldkit.report.content import Block, Contents, Heading, joined, paragraph
from fieldkit.report.gallery import Gallery, gather
from fieldkit.report.parts import outcomes, overview, provenance
from fieldkit.report.parts.attention import attention
from fieldkit.report.parts.first_page import first_page
from fieldkit.report.parts.layout import Layout
from fieldkit.report.parts.plan import plan
from fieldkit.report.parts.references import References
from fieldkit.report.parts.trial import description, trial_blocks
from fieldkit.summaries import Summary


def report_blocks(
    assessment: Assessment, cache: Path | None, progress: Progress | None, annex: bool = True
) -> Iterator[Block]:
    layout = Layout(assessment)
    references = References(layout.outcomes)
    located = plan(layout.evaluations)
    gallery = gather([*layout.outcomes, *filter(None, [located])], cache, progress)
    yield from first_page(layout)
    yield Contents(_("Contents"))
    yield from attention(layout)
    yield from overview.against_design(layout)
    yield from overview.water(layout)
    if located:
        yield from _plan(located, layout, gallery)
    yield from overview.index(layout)
    yield from _summaries(layout, gallery, references)
    yield from _trials(layout, gallery, references)
    yield from _designs(layout, gallery, references)
    yield from references.sections()
    if not annex:
        return
    yield from provenance.excluded_readings(layout)
    yield from provenance.files(layout)


def scope(assessment: Assessment) -> str:
    """The campaigns and the dates of the trials. The day of writing is left out: the same input, the same report."""
    trials = [evaluation.trial for evaluation in assessment.evaluations]
    dates = sorted({str(trial.date) for trial in trials if trial.date})
    campaigns = sorted({trial.campaign for trial in trials if trial.campaign})
    named = campaigns if len(campaigns) <= 3 else [_("Campaigns: {count}").format(count=len(campaigns))]
    period = span(dates[0], dates[-1]) if len(dates) > 1 else joined(*dates)
    if period and not all(trial.date for trial in trials):
        period = _("{period}, and trials with no date").format(period=period)
    return joined(*named, period)


def _plan(located: Summary, layout: Layout, gallery: Gallery) -> Iterator[Block]:
    yield Heading(str(located.title), 1, "plan", listed=True)
    yield from outcomes.picture_blocks(gallery(located))
    if unplaced := len(layout.evaluations) - len(located.detail):
        yield paragraph(_("Trials with no location, not shown: {count}.").format(count=unplaced), small=True)


def _summaries(layout: Layout, gallery: Gallery, references: References) -> Iterator[Block]:
    if layout.summaries:
        yield Heading(_("Trials side by side"), 1, "summaries", listed=True)
    for summary in layout.summaries:
        site = summary.site or ""
        is_in_title = any(site in str(name) for name in summary.title.values.values())
        yield Heading(str(summary.title), 3, layout.link(summary).link, "" if is_in_title else site)
        yield from outcomes.outcome_blocks(summary, gallery(summary), references)


def _trials(layout: Layout, gallery: Gallery, references: References) -> Iterator[Block]:
    if layout.evaluations:
        yield Heading(_("Trials"), 1, "trials", new_page=True, listed=True)
    several_campaigns = len({each.trial.campaign for each in layout.evaluations}) > 1
    for place, (site, evaluations) in enumerate(layout.sites.items(), 1):
        if site or place > 1:
            yield Heading(site or _("No site given"), 2, f"site-{place}", listed=True)
        for each in evaluations:
            about = joined(description(each.trial), each.trial.campaign if several_campaigns else "")
            yield Heading(each.trial.name, 3, layout.link(each).link, about)
            yield from trial_blocks(each, gallery(each), references)


def _designs(layout: Layout, gallery: Gallery, references: References) -> Iterator[Block]:
    if layout.predictions:
        yield Heading(_("Designs"), 1, "designs", listed=True)
    for prediction in layout.predictions:
        design = prediction.design
        about = joined(all_design_kinds()[design.kind].label, design.source.name)
        yield Heading(design.name, 3, layout.link(prediction).link, about)
        yield from outcomes.outcome_blocks(prediction, gallery(prediction), references)
