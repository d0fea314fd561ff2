"""Revisions that were made in the store and not in a file, and how they stand against what is loaded later."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, Literal

from sqlalchemy import Connection, select

from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import refusal
from fieldkit.core.trial import Trial
from fieldkit.store import keys
from fieldkit.store.identities import replaced_in, sheet_ids
from fieldkit.store.revisions import CURRENT, bare_trial, read_trials
from fieldkit.store.rows import select_in
from fieldkit.store.settings import write_setting
from fieldkit.store.tables import settings, trials

Mark = Literal["correction", "replaces-correction"]

_STAYS = N_('{file}: "{trial}" was corrected in fieldkit after this was first loaded. The correction stays.')
_REPLACED = N_(
    '{file}: this version of "{trial}" replaces the correction made in fieldkit, which stays in the history.'
)


def mark(connection: Connection, revision_id: int, as_what: Mark) -> None:
    write_setting(connection, f"{as_what}.{revision_id}", "yes")


def marked(connection: Connection, revision_ids: Iterable[int], as_what: Mark = "correction") -> set[int]:
    names = {f"{as_what}.{each}": each for each in revision_ids}
    return {names[name] for (name,) in select_in(connection, select(settings.c.name), settings.c.name, names)}


def as_revision_of(connection: Connection, before: Any, corrected: Trial) -> Trial:
    """The correction as it is stored: still the same submission, and with a file. Raises InputError if it cannot be."""
    if corrected.kind != before.kind:
        raise refusal(N_("A correction cannot change the kind of a trial."), N_("Withdraw it, and add a new one."))
    _check_identity(connection, before, corrected)
    (in_force,) = read_trials(connection, [before], with_files=True)
    if corrected.tables == in_force.tables:  # its exclusions are the store's, and are carried over as such
        corrected = replace(corrected, tables=read_trials(connection, [before], as_recorded=True)[0].tables)
    sent_as = {name: getattr(before, name) for name in ("submission", "instance", "replaces", "edits")}
    return replace(corrected, source=corrected.source if corrected.source.content else in_force.source, **sent_as)


def _check_identity(connection: Connection, before: Any, corrected: Trial) -> None:
    wanted = _as_sheet(corrected)
    if wanted == _as_sheet(bare_trial(before)):
        return
    for other in connection.execute(CURRENT.where(trials.c.name_key == keys.name_key(corrected.name))).all():
        # A withdrawn sheet keeps its identity, so that loading it again does not bring it back.
        if _as_sheet(bare_trial(other)) == wanted and not (other.withdrawn and (other.submission or before.submission)):
            cause = (
                N_('The withdrawn trial "{trial}" ({id}) already has this name, site, campaign and date.')
                if other.withdrawn
                else N_('Another trial, "{trial}" ({id}), already has this name, site, campaign and date.')
            )
            hint = N_("Nothing was changed. Give one of the two another name.")
            raise refusal(cause, hint, trial=other.name, id=other.trial_id[: keys.SHORT_ID])


def _as_sheet(trial: Trial) -> tuple[str, ...]:
    return replace(trial, submission=None).identity


def outdated_sheets(connection: Connection, sheets: Sequence[Trial]) -> dict[str, Any]:
    """By digest, the corrected trial of each sheet that says only what was said before the correction."""
    found = replaced_in(connection, sheets)
    suspects = [sheet for sheet in sheets if sheet.digest in found]
    ids = sheet_ids(connection, suspects)
    held = {row.trial_id: row.digest for row in select_in(connection, CURRENT, trials.c.id, ids)}
    corrections = marked(connection, (row.id for row in found.values()))
    return {
        sheet.digest: row
        for sheet, key in zip(suspects, ids, strict=True)
        # Once a file has replaced the correction, files revise the trial as they do any other.
        if held.get(key) != sheet.digest and ((row := found[sheet.digest]).trial_id != key or row.id in corrections)
    }


def correction_stays(given: Trial, in_force: Any) -> Message:
    return Message(_STAYS, file=given.path_place, trial=in_force.name)


def note_replaced(connection: Connection, before: Any, after: Any) -> list[Message]:
    """Where `after` takes the place of a correction and is none itself, the history and the load say so."""
    if marked(connection, [before.id, after.id]) != {before.id}:
        return []
    mark(connection, after.id, "replaces-correction")
    return [Message(_REPLACED, file=after.file_name, trial=after.name)]
