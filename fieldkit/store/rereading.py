"""Files that are stored already, and now read otherwise: with other options, or by another version of fieldkit."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, select

from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.trial import Trial
from fieldkit.store import keys
from fieldkit.store.corrections import marked
from fieldkit.store.exclusions import content_of
from fieldkit.store.identities import sheet_ids
from fieldkit.store.revisions import ACTIVE, read_trials
from fieldkit.store.rows import BATCH, select_in
from fieldkit.store.tables import files, revisions, trials

_MAX_FILES, _MAX_TRIALS = 5, 4  # that are spelt out
_IDS_PER_COMMAND = 500  # Windows takes a line of 8,191 characters
_REREAD = N_("{file} was read differently when it was loaded before. Then: {before}. Now: {now}.")
_REVISED = N_("The new reading is now used. `fieldkit history {id}` shows what changed.")
_WITHDRAW = N_(
    "{count} {count:trial|trials} from the earlier load still {count:counts|count}. If {count:it was|they were} "
    'misread: fieldkit exclude {ids} --whole --reason "Misread"'
)


@dataclass(frozen=True)
class Reread:
    """The trials of one file that differ between its two readings, by id."""

    before: dict[str, Trial]
    now: dict[str, Trial]
    source: str  # the file, as the user gave it

    @property
    def left_over(self) -> list[str]:
        return [key for key in self.before if key not in self.now]


def find_rereads(connection: Connection, sheets: Sequence[Trial]) -> list[Reread]:
    """Call it before the sheets are stored. A file is known by its bytes."""
    by_file: dict[str, dict[str, Trial]] = defaultdict(dict)
    for key, sheet in zip(sheet_ids(connection, sheets), sheets, strict=True):
        if sheet.source.content:
            by_file[sheet.source.digest][key] = sheet
    given = {key for own in by_file.values() for key in own}
    unchanged, suspects = set(), []
    for key, file, digest in _trials_of_files(connection, by_file):
        if key in by_file[file] and by_file[file][key].digest == digest:
            unchanged.add(key)
        elif key in by_file[file] or key not in given:
            suspects.append(key)
    rows = sorted(select_in(connection, ACTIVE, trials.c.id, suspects), key=lambda row: row.id)
    corrected = marked(connection, (row.id for row in rows))  # these differ from their file by the user's hand
    rows = [row for row in rows if row.id not in corrected]
    stored = defaultdict(list)
    for row, trial in zip(rows, read_trials(connection, rows), strict=True):
        stored[row.file_digest].append((row, trial))
    found = (_compare(stored[file], own, unchanged) for file, own in by_file.items() if file in stored)
    return [each for each in found if each.before]


def _trials_of_files(connection: Connection, digests: Collection[str]) -> list[Any]:
    """No index leads from a file to its revisions: they are scanned once, and only if the store holds such a file."""
    known = {digest for (digest,) in select_in(connection, select(files.c.digest), files.c.digest, digests)}
    if not known:
        return []
    query = ACTIVE.with_only_columns(revisions.c.trial_id, revisions.c.file_digest, revisions.c.digest)
    query = query.where(revisions.c.submission.is_(None))
    if len(known) <= BATCH:
        query = query.where(revisions.c.file_digest.in_(known))
    return [row for row in connection.execute(query) if row.file_digest in known]


def _compare(stored: list[tuple[Any, Trial]], sheets: dict[str, Trial], unchanged: set[str]) -> Reread:
    names = {sheet.source.name for sheet in sheets.values()}
    loaded_before = {keys.readings_key(sheet): key in unchanged for key, sheet in sheets.items()}
    before, same = {}, set(unchanged)
    for row, trial in stored:
        if row.trial_id in sheets and _content(trial) == _content(sheets[row.trial_id]):
            same.add(row.trial_id)  # only its header was revised, as --set and --design do
        elif row.trial_id in sheets or row.readings_key not in loaded_before:
            before[row.trial_id] = trial
        elif row.file_name in names and not loaded_before[row.readings_key]:
            # Under another file name it is a mere duplicate; and a duplicate that the user has kept is their choice.
            before[row.trial_id] = trial
    now = {key: sheet for key, sheet in sheets.items() if key not in same}
    source = next(iter(sheets.values())).source
    return Reread(before, now or sheets, source.path or source.name)


def _content(trial: Trial) -> list[object]:
    return [content_of(table, reading) for table, reading in trial.readings()]


def reread_notices(rereads: Sequence[Reread]) -> list[Message]:
    """A line for each of the first few files, and then one command that withdraws all that they left behind."""
    notices = []
    for each in rereads[:_MAX_FILES]:
        before, now = list(each.before.values()), list(each.now.values())
        notices.append(Message(_REREAD, file=each.source, before=_listed(before, now), now=_listed(now, before)))
    if rest := rereads[_MAX_FILES:]:
        notices.append(
            Message(N_("{count} more {count:file was|files were} read differently before."), count=len(rest))
        )
    if revised := [key for each in rereads for key in each.before if key in each.now]:
        notices.append(Message(_REVISED, id=revised[0][: keys.SHORT_ID]))
    ids = [key[: keys.SHORT_ID] for each in rereads for key in each.left_over]
    for start in range(0, len(ids), _IDS_PER_COMMAND):
        some = ids[start : start + _IDS_PER_COMMAND]
        notices.append(Message(_WITHDRAW, count=len(some), ids=" ".join(some)))
    return notices


def _listed(own: Sequence[Trial], others: Iterable[Trial]) -> list[Message]:
    """Each with its count of readings, and with what tells it from a namesake on the other side."""
    namesakes = {other.name: other for other in others}
    listed = []
    for trial in own[:_MAX_TRIALS]:
        other = namesakes.get(trial.name, trial)
        parts = (
            getattr(trial, p) for p in ("kind", "campaign", "site", "date") if getattr(trial, p) != getattr(other, p)
        )
        about = [
            *(str(part) for part in parts if part),
            Message(N_("{count} {count:reading|readings}"), count=_count(trial)),
        ]
        listed.append(Message('"{trial}" ({about})', trial=trial.name, about=about))
    if rest := own[_MAX_TRIALS:]:
        text = N_("and {count} more ({readings} {readings:reading|readings})")
        listed.append(Message(text, count=len(rest), readings=sum(map(_count, rest))))
    return listed


def _count(trial: Trial) -> int:
    return sum(map(len, trial.tables.values()))
