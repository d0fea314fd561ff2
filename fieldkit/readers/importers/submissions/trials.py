"""Submissions to trials. One that is refused does not hold back the others in its file."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from fieldkit.core.language import N_
from fieldkit.core.messages import CommandNotice, Message
from fieldkit.core.problems import Hint, InputError, Problem, refusal
from fieldkit.core.progress import counted
from fieldkit.core.trial import Rejection, Trial, place
from fieldkit.kinds import find_kind
from fieldkit.readers.draft import build_trial
from fieldkit.readers.importers.submissions.answers import date_by_start, tag
from fieldkit.readers.importers.submissions.foreign import Questions, foreign_draft, questions_in
from fieldkit.readers.importers.submissions.own import own_draft, own_kind
from fieldkit.readers.importers.submissions.submission import Submission
from fieldkit.readers.labels import is_any_field
from fieldkit.readers.notes import Notes
from fieldkit.readers.recipes.header import apply_options, refuse_unknown
from fieldkit.readers.result import ReadOptions, ReadResult
from fieldkit.store.edits import latest

_LISTED_ALIKE = 5
_LEFT_OUT = {
    "rejected": N_("{count} rejected {count:submission was|submissions were} left out."),
    "draft": N_("{count} {count:draft was|drafts were} left out. Finalise {count:it|them} on the phone first."),
    "foreign": N_("{count} {count:form that is not fieldkit's was|forms that are not fieldkit's were} left out."),
}
_TO_LOAD = {"foreign": N_("Use --kind and --map to load them.")}


def trial_of(submission: Submission, options: ReadOptions | None = None) -> Trial:
    """The trial, or an InputError. `--kind` and `--map` speak only of forms that are not ours."""
    options = options or ReadOptions()
    if submission.state == "encrypted":
        raise refusal(N_("The submission is encrypted."), N_("Export it from the server with its passphrase."))
    if kind := own_kind(submission):
        draft = own_draft(submission, kind)
    else:
        draft = foreign_draft(submission, _questions(submission, options))
    date_by_start(draft, submission)
    apply_options(draft, options)
    return replace(
        build_trial(draft),
        attachments=submission.attachments,
        submission=submission.id,
        instance=submission.instance,
        replaces=submission.replaces,
        edits=submission.edits,
    )


def add_trials(submissions: Sequence[Submission], options: ReadOptions, read_result: ReadResult) -> None:
    """Add the trials, the problems and a count of what was left out."""
    rejected = {each.instance for each in submissions if each.state == "rejected"} - {None}
    left_out: dict[str, set[object]] = {state: set() for state in _LEFT_OUT}
    problems: list[tuple[Submission, Problem]] = []
    for submission in counted(_with_originals(submissions), read_result.progress):
        # Only the server knows of a rejection, which also holds for a copy from the phone.
        state: str = "rejected" if submission.instance in rejected else submission.state
        try:
            if state == "final" and submission.on_phone and not options.kind_given and not own_kind(submission):
                state = "foreign"
            if state == "rejected":
                read_result.rejected.append(Rejection(submission.id, submission.instance, submission.replaces))
            if state in left_out:
                left_out[state].add(submission.instance or id(submission))
                continue
            read_result.trials.append(trial_of(submission, options))
        except InputError as error:
            problems += [(submission, problem) for problem in error.problems]
    read_result.problems += _condensed(problems)
    read_result.notices += [
        CommandNotice(_LEFT_OUT[state], _TO_LOAD.get(state, ""), count=len(ids))
        for state, ids in left_out.items()
        if ids
    ]


def latest_edits(trials: Sequence[Trial]) -> list[Trial]:
    """One trial for each submission, where there is no store to keep the rest; sheets pass as they are."""
    copies: dict[str, list[Trial]] = {}
    for trial in trials:
        if trial.submission:
            copies.setdefault(trial.submission, []).append(trial)
    kept = {id(latest(each)) for each in copies.values()}
    return [trial for trial in trials if not trial.submission or id(trial) in kept]


def _with_originals(submissions: Sequence[Submission]) -> list[Submission]:
    """Each with the id of its first edit, as far back as these submissions show it."""
    originals = {each.instance: each.original for each in submissions if each.instance and each.original}
    originals |= {each.replaces: each.original for each in submissions if each.replaces and each.original}
    before = {each.instance: each.replaces for each in submissions if each.instance and each.replaces}

    def original(instance: str | None) -> str | None:
        seen = set()
        while instance in before and instance not in originals and instance not in seen:
            seen.add(instance)
            instance = before[instance]
        return originals.get(instance or "", instance)

    return [replace(each, original=each.original or original(each.instance)) for each in submissions]


def _condensed(problems: Iterable[tuple[Submission, Problem]]) -> list[Problem]:
    """Of one cause in many submissions, the first few and a count; only the first where it lies in no reading."""
    kept: list[Problem] = []
    seen: Counter[tuple[str, str, str]] = Counter()
    rests: dict[tuple[str, str, str], Problem] = {}
    for submission, problem in problems:
        file = submission.source.path or submission.source.name
        key = (file, problem.cause.template, str(problem.cause.values.get("field")))
        seen[key] += 1
        listed = _LISTED_ALIKE if problem.file else 1
        if seen[key] <= listed:
            kept.append(replace(problem, file=place(file, tag(submission)) if problem.file else file))
        else:
            more = Message(
                N_("The same happens {count} more {count:time|times} in other submissions."), count=seen[key] - listed
            )
            rests[key] = Problem(more, problem.hint, file, remedy=problem.remedy)
    return [*kept, *rests.values()]


def _questions(submission: Submission, options: ReadOptions) -> Questions:
    if not (kind := options.kind_given):
        error = refusal(
            N_("This form is not one of fieldkit's, so it does not say its kind of trial."),
            Hint(N_("Use --kind, and --map for its questions: {names}."), "kind"),
            names=questions_in(submission.record),
        )
        flat = refusal(N_("If the form has repeated readings, they are not in this export."), submission.whole_export)
        raise InputError(*error.problems, *(flat.problems if submission.flat else ()))
    questions, notes = Questions(find_kind(kind).name, options.columns), Notes("")
    for ours in filter(None, options.columns.values()):
        if not is_any_field(ours):
            refuse_unknown(ours, "--map", questions, notes)
    if notes.problems:
        raise InputError(*notes.problems)
    return questions
