"""The blocks that trials, designs and summaries share: results, comparisons, findings, tables and pictures."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import TypeAlias

from fieldkit.core.comparisons import Comparison, comparison_heading
from fieldkit.core.display import Worded, capitalised
from fieldkit.core.findings import Finding, with_notes
from fieldkit.core.language import Label, _
from fieldkit.core.outcome import Outcome
from fieldkit.core.results import Result, ResultTable
from fieldkit.core.verdicts import TrialVerdict
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import (
    Block,
    Mark,
    Paragraph,
    Photos,
    Remark,
    Remarks,
    SideBySide,
    Table,
    Text,
    Tile,
    Tiles,
    cells,
    joined,
    paragraph,
)
from fieldkit.report.illustrations import Illustrations, illustrate
from fieldkit.report.parts.references import References
from fieldkit.report.parts.tables import dense_table, folded
from fieldkit.report.parts.typography import non_breaking, superscripted

LinkOf: TypeAlias = Callable[[Finding], str]  # where a click on a finding leads, on a page of the server

LONGEST_IN_HALF = 45  # [characters] of a result that leaves room for its label in half a page

_VERDICT_MARKS: dict[TrialVerdict, Mark] = {
    TrialVerdict.ERROR: "error",
    TrialVerdict.TOO_CLOSE: "note",
    TrialVerdict.MEETS_DESIGN: "good",
    TrialVerdict.NO_FAULT: "good",
}


def verdict_text(evaluation: Evaluation) -> Text:
    verdict = evaluation.verdict
    return Text(verdict.text, _VERDICT_MARKS.get(verdict, "warning"))


def verdict_blocks(outcome: Outcome) -> Iterator[Block]:
    if isinstance(outcome, Evaluation):
        yield Paragraph([Text(_("Verdict") + ": "), verdict_text(outcome)])
        if outcome.if_corrected:
            yield paragraph(_("The results below use the readings as they were recorded."), small=True)


def result_text(shown: Worded, *, tied: bool = False) -> Text:
    """`tied` keeps the number and its unit on one line."""
    value = superscripted(shown.value)
    return Text(non_breaking(value) if tied else value, aside=shown.aside)


def rated_text(result: Result, references: References | None) -> Text:
    shown = result_text(result.worded, tied=True)
    return replace(shown, aside=joined(shown.aside, _rating(result, references), separator=" "))


def result_blocks(outcome: Outcome, references: References) -> Iterator[Block]:
    """The headline results large, and the others in a table, which a lone headline has beside it."""
    tiles = Tiles([tile(result, _rating(result, references)) for result in outcome.headlines])
    table = result_table([each for each in outcome.results.values() if not each.spec.headline], references)
    if len(tiles.tiles) == 1 and table.rows:
        yield SideBySide([tiles, table if len(table.rows) > 3 else replace(table, parts=1)], [1, 3])
        return
    if tiles.tiles:
        yield tiles
    if table.rows:
        yield table


def _rating(result: Result, references: References | None) -> str:
    cited = references.source(result.rating_source).text if references and result.rating_source else ""
    return joined(result.rating_text, cited, separator=" ") if result.rating_text else ""


def tile(result: Result, rating: str = "") -> Tile:
    return Tile(str(result.label), superscripted(result.worded.value), joined(result.worded.interval, rating))


def result_table(results: Sequence[Result], references: References) -> Table:
    rows = [cells(result.label, rated_text(result, references)) for result in results]
    is_narrow = all(len(value.text + value.aside) <= LONGEST_IN_HALF for _label, value in rows)
    return Table((), rows, parts=2 if len(rows) > 1 and is_narrow else 1)


def headline_changes(before: Outcome, after: Outcome) -> list[tuple[Label, Result | str, Result | str]]:
    """Each headline result of either: its label, what it was and what it is."""
    labels = {result.spec.name: result.label for result in (*before.headlines, *after.headlines)}
    return [(label, before.results.get(name, "–"), after.results.get(name, "–")) for name, label in labels.items()]


def comparison_cells(comparison: Comparison) -> list[Text]:
    mark: Mark = "warning" if comparison.falls_short else "good"
    if comparison.in_doubt or (comparison.inconclusive and not comparison.favourable):
        mark = "note"
    label, measured, goal, deviation, verdict = comparison.row()
    return cells(label, result_text(measured), result_text(goal), deviation, Text(verdict, mark))


def comparison_blocks(outcome: Outcome) -> Iterator[Block]:
    if isinstance(outcome, Evaluation) and outcome.comparisons:
        title = _('Against the design "{design}"').format(design=outcome.design)
        yield Table(comparison_heading(), list(map(comparison_cells, outcome.comparisons.values())), title, numeric=[3])


def remark(finding: Finding, notes: Sequence[Finding] = (), link_of: LinkOf | None = None) -> Remark:
    return Remark(
        finding.severity,
        finding.badge,
        non_breaking(finding.text),
        non_breaking(finding.advice),
        [Text(non_breaking(capitalised(finding.where)), link=link_of(finding) if link_of else "")]
        if finding.where
        else [],
        notes=[non_breaking(each.as_note) for each in notes],
        before_notes=finding.before_notes,
        note_links=[link_of(each) for each in notes] if link_of else (),
    )


def question_blocks(outcome: Outcome, link_of: LinkOf | None = None) -> Iterator[Block]:
    """The questions about likely slips, and the results both ways."""
    if not (isinstance(outcome, Evaluation) and outcome.if_corrected):
        return
    asked = [(each, notes) for each, notes in with_notes(outcome.findings) if each.check.is_question]
    yield Remarks([replace(remark(each, notes, link_of), text=non_breaking(each.brief)) for each, notes in asked])
    rows = [
        cells(label, result_text(now), result_text(then)) for label, now, then in outcome.if_corrected.beside(outcome)
    ]
    yield Table(outcome.if_corrected.table_heading, rows)


def finding_blocks(outcome: Outcome, references: References, link_of: LinkOf | None = None) -> Iterator[Block]:
    return remark_blocks(with_notes(outcome.findings), references, link_of)


def remark_blocks(
    findings: Sequence[tuple[Finding, list[Finding]]], references: References | None, link_of: LinkOf | None = None
) -> Iterator[Block]:
    """Findings with their notes. Questions are left to `question_blocks`."""
    told = [(each, notes) for each, notes in findings if not each.check.is_question]
    alike = groupby(told, lambda pair: (pair[0].check, pair[0].advice))
    if remarks := [each for _same, findings in alike for each in _alike_remarks(list(findings), references, link_of)]:
        yield Remarks(remarks)


def _alike_remarks(
    findings: Sequence[tuple[Finding, list[Finding]]], references: References | None, link_of: LinkOf | None
) -> list[Remark]:
    """Findings that share their advice are told as one. Where each leads somewhere, only the advice is said once."""
    first, *others = (each for each, _notes in findings)
    later = (joined(capitalised(each.where), each.text, separator=": ") for each in others)
    sources = [references.source(first.check.source)] if references and first.check.source else []
    if link_of and any(link_of(each) for each, _notes in findings):
        *before, last = (remark(each, notes, link_of) for each, notes in findings)
        return [*(replace(each, advice="") for each in before), replace(last, links=sources)]
    told = remark(first, [note for _each, notes in findings for note in notes], link_of)
    return [replace(told, text=non_breaking(joined(first.text, *later, separator=" ")), links=sources)]


def table_block(table: ResultTable) -> Table:
    heading = [column.title for column in table.columns]
    return dense_table(heading, [cells(*row) for row in table.cells()], str(table.title))


def picture_blocks(illustrations: Illustrations) -> Iterator[Block]:
    yield from illustrations.figures
    if illustrations.failure:
        failed = _("The figure could not be drawn ({cause}). The results do not depend on it.")
        yield paragraph(failed.format(cause=illustrations.failure), small=True)
    if illustrations.photos:
        yield Photos(illustrations.photos)


def method_blocks(outcome: Outcome, references: References) -> Iterator[Block]:
    if cited := dict.fromkeys(references.method(method) for method in outcome.methods):
        tags = [run for each in cited if each.link for run in (Text(", "), each)][1:]
        own = joined(*(each.text for each in cited if not each.link), separator=" ")
        yield Paragraph([Text(_("Method") + ": "), *tags, Text(f". {own}".rstrip() if tags else own)], small=True)


def conclusion_blocks(outcome: Outcome, references: References, link_of: LinkOf | None = None) -> Iterator[Block]:
    """What it comes to: its questions, verdict and results, how they stand against the design, and its findings."""
    yield from question_blocks(outcome, link_of)
    yield from verdict_blocks(outcome)
    yield from result_blocks(outcome, references)
    yield from comparison_blocks(outcome)
    yield from finding_blocks(outcome, references, link_of)


def outcome_blocks(
    outcome: Outcome, illustrations: Illustrations, references: References, link_of: LinkOf | None = None
) -> Iterator[Block]:
    yield from conclusion_blocks(outcome, references, link_of)
    yield from picture_blocks(illustrations)
    yield from method_blocks(outcome, references)
    yield from folded(table_block(each) for each in outcome.tables if each.rows)


def outcome_alone(outcome: Outcome, link_of: LinkOf | None = None) -> list[Block]:
    """With its own figures and methods, and last its sources, for a page that holds no other."""
    references = References()
    return [*outcome_blocks(outcome, illustrate(outcome), references, link_of), references.sources()]
