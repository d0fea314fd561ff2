"""What the crew reads on the phone once a form is sent."""

from collections.abc import Sequence

from fieldkit.core.display import capitalised
from fieldkit.core.findings import Finding, with_notes
from fieldkit.core.language import _
from fieldkit.core.problems import Problem
from fieldkit.store.evaluations import StoredTrial
from fieldkit.web.wording import without_command

_MOST_LINES = 5  # of warnings or problems: Collect shows them in a small dialogue


def result_text(stored: StoredTrial, superseded: bool) -> str:
    evaluation = stored.evaluation
    lines = [_("Stored: {trial}.").format(trial=evaluation.trial.name)]
    lines += [_("A later edit replaces it; these are its results.")] if superseded else []
    lines += [_("It has been withdrawn on the computer, and does not count.")] if stored.withdrawn else []
    found = [(each, notes) for each, notes in with_notes(evaluation.findings) if each.severity != "note"]
    lines += [_told(each, notes) for each, notes in found if each.check.is_question]
    lines += [f"{_('Verdict')}: {evaluation.verdict.text}"]
    lines += [f"{e.label}: {e}" + (f", {e.rating_text}" if e.rating else "") for e in evaluation.headlines]
    return "\n".join([*lines, *_first([_told(each, notes) for each, notes in found if not each.check.is_question])])


def _told(finding: Finding, notes: Sequence[Finding]) -> str:
    lead = [finding.before_notes] if notes and finding.before_notes else []
    under = _first([f"- {each.as_note}" for each in notes])
    return "\n  ".join([capitalised(finding.line(finding.message)), *lead, *under])


def problems_text(problems: Sequence[Problem]) -> str:
    return "\n".join([_("Kept on the computer, but not evaluated."), *_first(list(map(without_command, problems)))])


def _first(lines: list[str]) -> list[str]:
    more = len(lines) - _MOST_LINES
    return lines[:_MOST_LINES] + [_("See {count} more on the computer.").format(count=more)] * (more > 0)
