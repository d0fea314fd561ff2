"""A trial, design or summary in the report: what a client needs stays in the body, and the rest goes to the annex."""

import math
from collections.abc import Iterator
from dataclasses import replace

from fieldkit.campaign import OFF_DESIGN
from fieldkit.core.display import Amount
from fieldkit.core.findings import Finding, with_notes
from fieldkit.core.language import _
from fieldkit.core.outcome import Outcome
from fieldkit.core.results import Result
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Block, Facts, Table, Text, joined, paragraph
from fieldkit.report.illustrations import Illustrations
from fieldkit.report.parts import outcomes, savings
from fieldkit.report.parts.readings import reading_blocks
from fieldkit.report.parts.references import References
from fieldkit.report.parts.tables import folded
from fieldkit.report.parts.trial import fact_blocks

DRY = 1e-6  # a DU that is zero but for rounding


def body_blocks(
    outcome: Outcome, illustrations: Illustrations, references: References | None, *more: tuple[str, Text]
) -> Iterator[Block]:
    """Its questions, verdict, headline results, comparisons, warnings, main figure and photos.

    With no `references` it cites nothing, as in a report with no annex.
    """
    yield from outcomes.question_blocks(outcome)
    if isinstance(outcome, Evaluation) and outcome.if_corrected:
        yield paragraph(_("The results below use the readings as they were recorded."), small=True)
    if pairs := [*_main_facts(outcome, references), *more]:
        yield Facts(pairs)
    yield from outcomes.comparison_blocks(outcome)
    yield from outcomes.remark_blocks(
        [each for each in with_notes(outcome.findings) if _is_main_finding(each[0])], references
    )
    yield from outcomes.picture_blocks(replace(illustrations, figures=illustrations.figures[:1]))


def annex_blocks(outcome: Outcome, illustrations: Illustrations, references: References) -> Iterator[Block]:
    """All that `body_blocks` leaves out. `illustrations` are those that the body did not show."""
    if isinstance(outcome, Evaluation):
        yield from fact_blocks(outcome.trial)
    if others := [each for each in outcome.results.values() if not _is_main_result(each)]:
        yield outcomes.result_table(others, references)
    yield from outcomes.remark_blocks(
        [each for each in with_notes(outcome.findings) if not _is_main_finding(each[0])], references
    )
    yield from outcomes.picture_blocks(illustrations)
    yield from outcomes.method_blocks(outcome, references)
    recorded = list(reading_blocks(outcome)) if isinstance(outcome, Evaluation) else []
    readings = (
        replace(block, title=joined(_("Readings as recorded"), block.title, separator=": "))
        for block in recorded
        if isinstance(block, Table)
    )
    yield from folded([*(outcomes.table_block(each) for each in outcome.tables if each.rows), *readings])
    yield from (block for block in recorded if not isinstance(block, Table))


def _is_main_result(result: Result) -> bool:
    return result.spec.headline or result.spec.name in (savings.WATER, savings.MONEY)


def _is_main_finding(finding: Finding) -> bool:
    """A missed design is left to the annex, since the table of comparisons has just said it."""
    return finding.severity != "note" and finding.check != OFF_DESIGN


def _main_facts(outcome: Outcome, references: References | None) -> Iterator[tuple[str, Text]]:
    compared = outcome.comparisons if isinstance(outcome, Evaluation) else {}
    if isinstance(outcome, Evaluation):
        yield _("Verdict"), outcomes.verdict_text(outcome)
    for result in filter(_is_main_result, outcome.results.values()):
        if result.rating_text or result.spec.name not in compared:  # the table of comparisons has no classes
            yield str(result.label), replace(outcomes.rated_text(result, references), mark="strong")
    if isinstance(outcome, Evaluation) and (du := outcome.results.get("du")):
        yield _("Extra water"), Text(extra_water(du))


def extra_water(du: Result) -> str:
    """1/DU - 1: DU is the low quarter's depth over the mean, so the mean must be the need over DU."""
    if du.in_doubt:
        return _("in doubt")
    share = du.si
    if share.value < DRY:
        return _("no amount is enough")
    extra = share.map(lambda value: 1 / value - 1 if value >= DRY else math.inf)
    if extra.high == math.inf:
        at_least = _("at least {amount}").format(amount=Amount(round(extra.low or 0.0, 2), "%"))
        return f"{Amount(round(extra.value, 2), '%')} ({at_least})"
    return str(Amount(extra, "%"))
