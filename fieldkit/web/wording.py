"""The readers' problems as a page says them: fields by their labels, and no advice about the command line."""

from dataclasses import replace

from fieldkit.core.fields import Either, NeedLabel, either
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import CommandNotice, Message
from fieldkit.core.problems import Problem, Remedy
from fieldkit.kinds.declaration import Kind
from fieldkit.readers.labels import labels_of

_HINTS: dict[Remedy | None, str] = {
    "load": N_("Add files or type a trial first."),
    "date_order": N_("Choose the order of dates, or write the date as in 2026-03-31."),
    "decimal": N_("Choose the decimal mark, or write the number with no mark for thousands."),
    "encoding": N_("Choose the file's encoding, or save it as CSV UTF-8."),
    "kind": N_("Choose the kind of trial."),
    "value": N_("Give it below, or add it to the file."),
    "repeats": N_("Put repeats one under another in the file, or rename one of the columns."),
    "columns": N_("Say below what each column holds, or rename it in the file."),
    "recipe": N_("Correct it, or leave it out and point out the readings in the sheet."),
    "readings": N_("Put them under a row of column names, with the units, as in a blank sheet."),
}
_PAGE_HINTS: dict[str | None, dict[Remedy | None, str]] = {
    "review": {
        **dict.fromkeys(("recipe", "repeats", "readings"), N_("Point out the readings in the sheet below.")),
        "value": N_("Give it below, or point it out in the sheet."),
        "columns": N_("Point out the readings in the sheet below, or say what each column holds."),
        "kind": N_("Choose the kind of trial, or point out the readings in the sheet below."),
    },
    "pointing": {
        **dict.fromkeys(
            ("recipe", "repeats", "readings", "columns"), N_("Select its cells in the sheet and say what they are.")
        ),
        **dict.fromkeys(("date_order", "decimal"), N_("Go back to the files to settle it.")),
        "value": N_('Select its cells and say what they are, or type it under "A value that the sheet lacks".'),
        "split": N_('If these are several trials, say of that column "A different trial for each".'),
        "unit": N_("Choose its unit in the list of what was pointed out."),
    },
    "typing": {"date_order": N_("Write it as in 2026-03-31."), "value": "", "readings": ""},
}


def for_page(problem: Problem, kind: Kind | None = None, page: str | None = None) -> Problem:
    hint = (_HINTS | _PAGE_HINTS.get(page, {})).get(problem.remedy)
    values = problem.cause.values
    named = {key: labelled(values[key], kind) for key in ("field", "fields") if kind and key in values}
    cause = Message(problem.cause.template, **values | named)
    return replace(problem, cause=cause, hint=problem.hint if hint is None else Message(hint))


def fields_of(problem: Problem) -> Either:
    """The field that a problem is about, or the alternatives that it asks for."""
    return _need(problem.cause.values.get("field")) or either()


def labelled(called: object, kind: Kind) -> object:
    """`Flow / Volume + Time`, where a sheet has `flow | volume + time`."""
    if isinstance(called, list):
        return [labelled(each, kind) for each in called]
    return need.worded(labels_of(kind), " / ") if (need := _need(called)) else called


def _need(called: object) -> Either | None:
    if isinstance(called, Label):  # in English a sheet calls a field by its name
        return called.need if isinstance(called, NeedLabel) else Either(((called.en,),))
    return called if isinstance(called, Either) else None


def without_command(notice: object) -> str:
    """Without the advice to type a command or an option, which a page has no place for."""
    if isinstance(notice, Problem) and notice.remedy in ("kind", "value", "columns", "repeats"):
        return str(replace(notice, hint=Message("")))
    return str(Message(notice.template, **notice.values) if isinstance(notice, CommandNotice) else notice)
