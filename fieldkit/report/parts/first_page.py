"""The opening of the report: how each site stands, and how evenly they water."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.core.verdicts import TrialVerdict
from fieldkit.report.content import Block, Heading, Paragraph, Remark, Remarks, Text, joined, paragraph
from fieldkit.report.parts import outcomes, savings
from fieldkit.report.parts.layout import Layout, counted
from fieldkit.report.parts.priorities import Concern, by_outcome, concerns, with_verdict
from fieldkit.report.parts.site_lines import FAULTY, UNSETTLED, SiteLine, site_lines, site_table

MOST_QUESTIONED, MOST_NAMES = 2, 6
MOST_BEFORE_FIGURE = 15  # lines; a longer table would push the figure off the first page


def first_page(layout: Layout, distribution: Sequence[Block]) -> Iterator[Block]:
    """`distribution` is the figure of DU under its heading, if there is one."""
    lines = site_lines(layout.present)
    by_site = any(line.site for line in lines)
    yield from _questions(layout)
    yield Heading(_("Summary"), 1)
    yield paragraph(joined(_extent(layout), *(_standing(lines) if len(lines) > 1 else ()), separator=" "))
    yield from savings.total_blocks([each for line in lines for each in line.trials])
    if is_long := len(lines) > MOST_BEFORE_FIGURE:
        yield from distribution
        yield Heading(_("Site by site") if by_site else _("Trial by trial"), 1)
    if lines:
        yield site_table(lines, layout)
    if key := _key(lines, layout):
        yield paragraph(key, small=True)
    yield from savings.assumption_blocks(layout.present)
    yield from _beyond_the_table(lines, layout)
    if not is_long:
        yield from distribution


def _questions(layout: Layout) -> Iterator[Block]:
    """A likely slip comes before any result, since the results hang on it."""
    if asked := by_outcome(each for each in concerns(layout.present) if each.finding.check.is_question):
        yield Heading(_("Readings to check first"), 1)
        yield Remarks([_question(each, layout) for own in asked[:MOST_QUESTIONED] for each in own])
        yield from _named(_("Also check the readings of"), [own[0].outcome for own in asked[MOST_QUESTIONED:]], layout)


def _question(concern: Concern, layout: Layout) -> Remark:
    asked = outcomes.remark(concern.finding)
    text = joined(*(each.text for each in asked.about), asked.text, separator=": ")
    return replace(asked, about=[layout.link(concern.outcome)], text=text, advice="")


def _extent(layout: Layout) -> str:
    trials, sites = len(layout.evaluations), [site for site in layout.sites if site]
    if not trials:
        return _("This report has no trials.")
    if len(sites) == len(layout.sites) == 1:
        return str(
            Message(N_("This report covers {count} {count:trial|trials} at {site}."), count=trials, site=sites[0])
        )
    if not sites:
        return counted(N_("This report covers {count} {count:trial|trials}."), trials)
    unsited = len(layout.sites.get("", ()))
    sited = Message(
        N_("This report covers {count} {count:trial|trials} at {sites} {sites:site|sites}"),
        count=trials - unsited,
        sites=len(sites),
    )
    return joined(sited, unsited and counted(N_("and {count} with no site"), unsited), separator=", ") + "."


def _standing(lines: Sequence[SiteLine]) -> Iterator[str]:
    sites = [line.worst for line in lines if line.site]
    alone = [line.worst for line in lines if not line.site]
    sentences = (
        (sites, FAULTY, N_("{count} {count:site has|sites have} something to fix.")),
        (alone, FAULTY, N_("{count} {count:trial shows|trials show} something to fix.")),
        (sites, UNSETTLED, N_("{count} {count:site needs|sites need} a measurement checked.")),
        (alone, UNSETTLED, N_("{count} {count:trial needs|trials need} a measurement checked.")),
    )
    for trials, verdicts, sentence in sentences:
        if count := sum(each.verdict in verdicts for each in trials):
            yield counted(sentence, count)
    if lines and not any(line.worst.verdict in FAULTY + UNSETTLED for line in lines):
        yield _("The trials found nothing to fix.")


def _key(lines: Sequence[SiteLine], layout: Layout) -> str:
    return joined(
        len(lines) > 1 and _("The worst come first."),
        any(len(line.trials) > 1 for line in lines) and _("A site with several trials is shown by its worst one."),
        len(layout.present) < len(layout.evaluations) and _("If a trial was repeated, only the latest counts here."),
        separator=" ",
    )


def _beyond_the_table(lines: Sequence[SiteLine], layout: Layout) -> Iterator[Block]:
    """What a site's line does not show."""
    hidden = with_verdict((each for line in lines for each in line.trials[1:]), TrialVerdict.ERROR)
    yield from _named(_("Results are missing because of an error in"), hidden, layout)
    flagged = by_outcome(concerns([*layout.summaries, *layout.predictions]))
    yield from _named(_("Also see the warnings on"), [own[0].outcome for own in flagged], layout)


def _named(label: str, named: Sequence[Outcome], layout: Layout) -> Iterator[Block]:
    if named:
        runs = [run for link in layout.links(named, MOST_NAMES) for run in (Text(", " if link.link else " "), link)]
        yield Paragraph([Text(f"{label}: "), *runs[1:], Text(".")])
