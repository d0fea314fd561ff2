"""What `run` prints unless it is asked for more: one screen, however many trials there are."""

import io
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from functools import partial

import click

from fieldkit.campaign import Assessment
from fieldkit.cli import overview
from fieldkit.cli.output import print_finding, print_table, print_text
from fieldkit.core.grouping import group_by
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.verdicts import TrialVerdict
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.parts.priorities import Concern

FEW_TRIALS = 8  # so many are listed with their results
MOST_LINES = 36  # which leaves room for what was loaded, the report's path and some notices
MOST_ALIKE = 3  # notices of one sort


def print_brief(assessment: Assessment) -> None:
    """The whole overview where it fits; otherwise the main finding of those that most need attention."""
    evaluations = assessment.evaluations
    few = len(evaluations) <= FEW_TRIALS
    if few and _height(partial(overview.print_overview, assessment)) <= MOST_LINES:
        overview.print_overview(assessment)
        return
    print_trials = partial(overview.print_results if few else _print_verdicts, evaluations)
    _print_attention(overview.needing_attention(assessment), MOST_LINES - _height(print_trials))
    print_trials()


def fewer_notices(notices: Sequence[Message]) -> list[Message]:
    """Of many that differ only in their file or trial, the first and a count."""
    kept: list[Message] = []
    rest = N_(
        "There {count:is|are} {count} more {count:message|messages} like this. Add --verbose to see {count:it|them}."
    )
    for alike in group_by(notices, lambda notice: notice.template).values():
        kept += alike if len(alike) <= MOST_ALIKE else [alike[0], Message(rest, count=len(alike) - 1)]
    return kept


def _print_attention(flagged: Sequence[Sequence[Concern]], room: int) -> None:
    overview.print_attention_title(bool(flagged))
    room -= 4  # the title, the count of the rest and a blank line
    shown = 0
    for first, *_others in flagged:
        room -= _height(partial(_print_concern, first))
        if room < 0 and shown:
            break
        _print_concern(first)
        shown += 1
    if rest := sum(map(len, flagged)) - shown:
        text = N_(
            "{count} more {count:finding is|findings are} in the report. Add --verbose to see {count:it|them} here."
        )
        print_text(str(Message(text, count=rest)), 2)
    click.echo()


def _print_concern(concern: Concern) -> None:
    print_text(overview.outcome_title(concern.outcome), 2)
    print_finding(concern.finding, (), concern.finding.brief, indent=4)


def _print_verdicts(evaluations: Sequence[Evaluation]) -> None:
    counts = Counter(each.verdict for each in evaluations)
    overview.print_title(str(Message(N_("Verdicts on {count} {count:trial|trials}"), count=len(evaluations))))
    print_table([(verdict.text, counts[verdict]) for verdict in TrialVerdict if counts[verdict]], indent=2)
    click.echo()


def _height(printer: Callable[[], None]) -> int:
    """The lines that it would print."""
    with redirect_stdout(io.StringIO()) as printed:
        printer()
    return printed.getvalue().count("\n")
