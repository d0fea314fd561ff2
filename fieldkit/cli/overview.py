"""Many trials on a terminal, a line or two for each: what `run --verbose` prints, and the lines of `list`."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import groupby

import click

from fieldkit.campaign import Assessment
from fieldkit.cli.base import printable
from fieldkit.cli.output import print_finding, print_table, print_text, trial_details
from fieldkit.core.comparisons import comparison_heading
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.designs.declaration import Prediction
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import joined
from fieldkit.report.parts.priorities import Concern, by_outcome, concerns
from fieldkit.summaries import Summary, copies

LONGEST_PAIR = 48  # [characters] of two headline results on a trial's line
_COUNTS = {"error": N_("{count} {count:error|errors}"), "warning": N_("{count} {count:warning|warnings}")}


def print_overview(assessment: Assessment) -> None:
    _print_attention(assessment)
    print_results(assessment.evaluations)
    _print_comparisons(assessment.evaluations)


def print_results(evaluations: Sequence[Evaluation]) -> None:
    if evaluations:
        print_title(_("Trials"))
        print_trials(evaluations)
        click.echo()


def print_trials(evaluations: Sequence[Evaluation], ids: Sequence[str] | None = None) -> None:
    """Each trial under its campaign and site. With ids, the kind and the date are given too."""
    lines = zip(evaluations, ids or [""] * len(evaluations), strict=True)
    several, name = len({each.trial.campaign for each in evaluations}) > 1, _namer(evaluations)
    for (campaign, site), group in groupby(lines, lambda line: (line[0].trial.campaign, line[0].trial.site)):
        place = [campaign or _("No campaign")] if several else []
        click.secho(printable("  " + " / ".join([*place, site or _("No site")])), fg="cyan")
        if ids:
            for evaluation, key in group:
                _print_listed(evaluation, key)
        else:
            print_table([(name(each), each.verdict.text, _one_line_result(each)) for each, _key in group], indent=4)


def _one_line_result(evaluation: Evaluation) -> str:
    both = _headlines(evaluation, 2)
    return both if len(both) <= LONGEST_PAIR else _headlines(evaluation, 1)


def _print_listed(evaluation: Evaluation, key: str) -> None:
    """The result has a line of its own: beside the rest it would pass the width of a window."""
    trial = evaluation.trial
    counts: Counter[str] = Counter(finding.severity for finding in evaluation.findings)
    flags = [str(Message(words, count=counts[severity])) for severity, words in _COUNTS.items() if counts[severity]]
    print_text(joined(key, trial.name, trial.kind, trial.date, ", ".join(flags), separator="  "), 4)
    for finding in evaluation.findings:
        if finding.check.is_question:
            print_finding(finding, (), finding.text, 6 + len(key))
    print_text(f"{evaluation.verdict.text}. {_headlines(evaluation, 1)}", 6 + len(key))


def _headlines(evaluation: Evaluation, most: int) -> str:
    shown = evaluation.headlines[:most] or list(evaluation.results.values())[:1]
    return "; ".join(f"{result.short_label} {result}" for result in shown) or _("No results")


def needing_attention(assessment: Assessment) -> list[list[Concern]]:
    """The concerns of each trial, design and summary. Copies lead, as a copy voids a survey's other findings."""
    flagged = by_outcome(concerns([*assessment.evaluations, *assessment.predictions, *assessment.summaries]))
    return sorted(flagged, key=lambda own: not _is_about_copies(own[0].outcome))


def _is_about_copies(outcome: Outcome) -> bool:
    return isinstance(outcome, Summary) and outcome.name == copies.NAME


def _print_attention(assessment: Assessment) -> None:
    flagged = needing_attention(assessment)
    print_attention_title(bool(flagged))
    for own in flagged:
        print_text(outcome_title(own[0].outcome), 2)
        for each in own:
            print_finding(each.finding, each.notes, each.finding.text, indent=4)
    click.echo()


def print_attention_title(is_needed: bool) -> None:
    click.secho(_("Needs attention") if is_needed else _("No errors or warnings."), bold=is_needed)


def outcome_title(outcome: Outcome) -> str:
    if isinstance(outcome, Evaluation):
        return f"{outcome.trial.name} ({trial_details(outcome.trial)})"
    if isinstance(outcome, Prediction):
        return _('Design "{design}"').format(design=outcome.design.name)
    assert isinstance(outcome, Summary)
    return joined(outcome.title, outcome.site, separator=", ")


def _print_comparisons(evaluations: Sequence[Evaluation]) -> None:
    compared = [each for each in evaluations if each.comparisons]
    if not compared:
        return
    compared.sort(key=lambda each: all(comparison.verdict == "agrees" for comparison in each.comparisons.values()))
    rows: list[tuple[object, ...]] = []
    name = _namer(evaluations)
    for each in compared:
        rows.append((f"{name(each)}: {each.verdict.text}",))
        for comparison in each.comparisons.values():
            _label, measured, goal, *verdict = comparison.row()
            # The report has room for the goal's interval.
            rows.append((comparison.result.short_label, measured, goal.value, *verdict))
    print_title(_("Measured against design"))
    print_table(rows, comparison_heading(), indent=4)
    click.echo()


def _namer(evaluations: Sequence[Evaluation]) -> Callable[[Evaluation], str]:
    """A trial that was repeated is known by its date too."""
    visits = Counter((each.trial.name, each.trial.site) for each in evaluations)

    def name(evaluation: Evaluation) -> str:
        trial = evaluation.trial
        return f"{trial.name}, {trial.date}" if visits[trial.name, trial.site] > 1 and trial.date else trial.name

    return name


def print_title(title: str) -> None:
    click.secho(title, bold=True)
