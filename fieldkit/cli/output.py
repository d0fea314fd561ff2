"""Results on a terminal, or as JSON."""

import json
import shutil
import textwrap
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NoReturn

import click

from fieldkit.campaign import Assessment
from fieldkit.cli.base import printable, say
from fieldkit.core.comparisons import comparison_heading
from fieldkit.core.display import Worded
from fieldkit.core.findings import Finding, with_notes
from fieldkit.core.language import N_, _
from fieldkit.core.outcome import Outcome
from fieldkit.core.problems import Problem, refusal
from fieldkit.core.results import Result
from fieldkit.core.trial import Trial
from fieldkit.designs import all_design_kinds
from fieldkit.designs.declaration import Prediction
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation, IfCorrected
from fieldkit.readers.result import ReadResult
from fieldkit.report.content import joined

_COLOURS = {"error": "red", "warning": "yellow", "note": None}
WIDEST, NARROWEST_COLUMN = 100, 12


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2, allow_nan=False))


def write_new(path: Path, content: bytes) -> None:
    """Never over a file, which may be a sheet that somebody has filled in or a recipe that they have corrected."""
    try:
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError:
        raise refusal(N_("{file} already exists."), N_("Name another file with --out."), file=path) from None
    say(_("Wrote {file}").format(file=path))


def report_read_result(read_result: ReadResult) -> None:
    """Say what was passed over and what was refused."""
    for message in (*read_result.notices, *read_result.problems):
        say(message)


def finish(assessment: Assessment, problems: Sequence[Problem] = ()) -> NoReturn:
    """Repeat error findings on standard error, where a script that reads the JSON looks for the cause, and exit."""
    places = [(each.trial.path_place, each) for each in assessment.evaluations]
    for place, outcome in (*places, *((each.design.source.name, each) for each in assessment.predictions)):
        for finding in outcome.findings:
            if finding.severity == "error":
                _report_finding(place, finding)
    raise SystemExit(int(bool(problems) or assessment.has_error))


def finish_load(errors: Sequence[tuple[Trial, Finding]], problems: Sequence[Problem]) -> NoReturn:
    """As `finish`, with the errors that the store found."""
    for trial, finding in errors:
        _report_finding(trial.path_place, finding)
    raise SystemExit(int(bool(problems or errors)))


def _report_finding(place: str, finding: Finding) -> None:
    say(f"{', '.join(filter(None, (place, finding.where)))}: {finding.message}")


def print_assessment(assessment: Assessment) -> None:
    for evaluation in assessment.evaluations:
        print_evaluation(evaluation)
    for prediction in assessment.predictions:
        if prediction.has_error or (prediction.design.is_site and prediction.findings):
            print_prediction(prediction)
    for summary in assessment.summaries:
        print_heading(summary.title, summary.site)
        _print_outcome(summary)


def print_evaluation(evaluation: Evaluation) -> None:
    print_heading(evaluation.trial.name, trial_details(evaluation.trial))
    if evaluation.if_corrected:
        _print_questions(evaluation, evaluation.if_corrected)
    _print_outcome(evaluation)


def print_prediction(prediction: Prediction) -> None:
    print_heading(prediction.design.name, all_design_kinds()[prediction.design.kind].label)
    _print_outcome(prediction)


def print_table(rows: Sequence[Sequence[object]], heading: Sequence[object] = (), indent: int = 0) -> None:
    """Plain aligned columns, which survive a pipe, a narrow window and Windows' old console.

    Under a heading of several columns, a row of one cell heads the rows that follow it.
    """
    # Not rich's Table: it takes 1.5 s for 1200 readings against 0.05 s, and adds 0.06 s to `evaluate`.
    table = [heading, *rows] if heading else rows
    columns = zip(*(row for row in table if len(row) == len(table[0])), strict=True)
    widths = _fitted(list(columns), line_width() - indent)
    for place, row in enumerate(table):
        line = list(map(_one_line, row))
        if len(line) < len(widths):
            click.secho(" " * (indent - 2) + line[0], fg="cyan")
            continue
        cells = (_wrapped(cell, width) for cell, width in zip(line, widths, strict=True))
        for parts in zip_longest(*cells, fillvalue=""):
            text = " " * indent + "  ".join(part.ljust(width) for part, width in zip(parts, widths, strict=True))
            click.secho(text.rstrip(), bold=bool(heading) and place == 0)


def line_width() -> int:
    return max(min(shutil.get_terminal_size((WIDEST, 24)).columns - 1, WIDEST), 60)


def _fitted(columns: Sequence[Sequence[object]], room: int) -> list[int]:
    """The columns' widths, the widest narrowed until all fit. No word is cut, nor a result from its interval."""
    widths = [max(len(_one_line(cell)) for cell in column) for column in columns]
    least = [max(NARROWEST_COLUMN, *map(_least_width, column)) for column in columns]
    for _step in range(sum(widths) + 2 * (len(widths) - 1) - room):
        if loose := [place for place, width in enumerate(widths) if width > least[place]]:
            widths[max(loose, key=widths.__getitem__)] -= 1
    return widths


def _one_line(cell: object) -> str:
    return " ".join(printable(cell).split())


def _least_width(cell: object) -> int:
    if isinstance(cell, Result) or (isinstance(cell, Worded) and cell.interval):
        return len(str(cell))
    return max(map(len, printable(cell).split()), default=0)


def _wrapped(cell: str, width: int) -> list[str]:
    return [cell] if len(cell) <= width else textwrap.wrap(cell, width, break_on_hyphens=False)


def print_text(text: str, indent: int = 0) -> None:
    click.echo(
        textwrap.fill(printable(text), line_width(), initial_indent=" " * indent, subsequent_indent=" " * indent)
    )


def print_findings(findings: Sequence[Finding], advice: bool = True, indent: int = 2) -> None:
    for finding, notes in with_notes(findings):
        print_finding(finding, notes, finding.message if advice else finding.text, indent)


def print_finding(finding: Finding, notes: Sequence[Finding], text: str, indent: int = 2) -> None:
    badge = click.style(finding.badge, fg=_COLOURS[finding.severity])
    click.echo(_hanging(finding.line(text), indent).replace(finding.badge, badge, 1))
    if notes and finding.before_notes:
        click.echo(_hanging(finding.before_notes, indent + 2))
    for note in notes:
        click.echo(_hanging(f"- {note.as_note}", indent + 4))


def _hanging(text: str, indent: int) -> str:
    return textwrap.fill(
        printable(text), line_width(), initial_indent=" " * indent, subsequent_indent=" " * (indent + 2)
    )


def print_heading(name: object, *details: object) -> None:
    about = joined(*details, separator=", ")
    click.echo(click.style(printable(name), bold=True) + printable(f" ({about})" if about else ""))


def listed(parts: Sequence[str]) -> str:
    """`a, b and c`"""
    *others, last = parts
    return _("{others} and {last}").format(others=", ".join(others), last=last) if others else last


def trial_details(trial: Trial) -> str:
    site = trial.site if trial.site != trial.name else None
    return joined(find_kind(trial.kind).label, site, trial.date, separator=", ")


def _print_questions(evaluation: Evaluation, then: IfCorrected) -> None:
    for finding, notes in with_notes(evaluation.findings):
        if finding.check.is_question:
            print_finding(finding, notes, f"{finding.brief} {finding.advice}")
    click.echo()
    print_table(then.beside(evaluation), then.table_heading, indent=2)
    click.echo()
    print_text(_("The results below use the readings as they were recorded."), 2)


def _print_outcome(outcome: Outcome) -> None:
    print_table([(result.label, result, result.rating_text) for result in outcome.results.values()], indent=2)
    if isinstance(outcome, Evaluation) and outcome.comparisons:
        click.echo()
        heading = (_("Against {design}").format(design=outcome.design), *comparison_heading()[1:])
        print_table([each.row() for each in outcome.comparisons.values()], heading, indent=2)
    for table in outcome.tables:
        click.echo()
        print_text(str(table.title), 2)
        print_table(table.cells(), [column.title for column in table.columns], indent=2)
    told = [(each, notes) for each, notes in with_notes(outcome.findings) if not each.check.is_question]
    if outcome.results and (told or isinstance(outcome, Evaluation)):
        click.echo()
    if isinstance(outcome, Evaluation):
        print_text(f"{_('Verdict')}: {outcome.verdict.text}", 2)
    for finding, notes in told:
        print_finding(finding, notes, finding.message)
    click.echo()
