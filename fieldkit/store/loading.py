"""Putting trials and designs in the store. Loading again changes nothing; changed content is a new revision."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias

from sqlalchemy import Connection, select

from fieldkit.campaign import Cache, owners
from fieldkit.core.findings import Finding
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError, Problem, refusal
from fieldkit.core.progress import Progress
from fieldkit.core.trial import Rejection, Source, Trial
from fieldkit.designs.declaration import Design
from fieldkit.designs.site.serving import unmatched
from fieldkit.store import corrections, designs, identities, keys
from fieldkit.store.copies import stored_copies
from fieldkit.store.database import Database
from fieldkit.store.duplicates import copy_notices, duplicate_notices
from fieldkit.store.edits import latest
from fieldkit.store.exclusions import carry_over, content_of
from fieldkit.store.files import attach
from fieldkit.store.invalidation import invalidate, refresh, start_evaluators
from fieldkit.store.lookup import all_sites, find_trial
from fieldkit.store.remarks import has_export_name, update_remarks
from fieldkit.store.rereading import Reread, find_rereads, reread_notices
from fieldkit.store.revisions import CURRENT, NewRevision, bare_trial, read_trials, write_revisions
from fieldkit.store.rows import batches, insert, key_of, next_id, select_in
from fieldkit.store.tables import attachments, revisions, submission_keys, trials
from fieldkit.store.withdrawals import reject, still_withdrawn

# "older" is an edit of a submission that is kept in the history, a later one being in force.
State: TypeAlias = Literal["new", "revised", "unchanged", "older"]


@dataclass(frozen=True)
class LoadedTrial:
    id: str
    trial: Trial
    state: State


@dataclass(frozen=True)
class LoadedDesign:
    design: Design
    campaigns: tuple[str | None, ...]
    state: State


@dataclass
class Loaded:
    """What became of each trial and design; `problems` of what was refused; `notices` worth passing on."""

    trials: list[LoadedTrial] = field(default_factory=list)
    designs: list[LoadedDesign] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Message] = field(default_factory=list)
    rejected: list[str] = field(default_factory=list)  # the ids of the stored submissions that it withdrew
    findings: list[Finding] = field(default_factory=list)  # of surveys that repeat others; also among the notices


_COUNTED: dict[State, str] = {
    "new": N_("new: {count}"),
    "revised": N_("revised: {count}"),
    "unchanged": N_("unchanged: {count}"),
    "older": N_("kept in the history only: {count}"),
}


def count_states(states: Iterable[State]) -> list[Message]:
    counts = Counter(states)
    return [Message(text, count=counts[state]) for state, text in _COUNTED.items() if counts[state]]


def load(
    database: Database,
    given: Sequence[Trial],
    given_designs: Sequence[Design],
    campaign: str | None = None,
    progress: Progress | None = None,
    rejected: Sequence[Rejection] = (),
    cache: Cache | None = None,
) -> Loaded:
    """`campaign` is that of designs that none of the trials names."""
    loader = Loader()
    steps = max(len(given), 1)

    def advance(evaluated: int = 0, due: int = 1) -> None:
        """Storing takes about a quarter of the time, and evaluating the rest."""
        if progress:
            progress(len(loader.loaded.trials) + 3 * steps * evaluated // due, len(given) + 3 * steps)

    if given_designs:
        with database.writing() as connection:
            for design in given_designs:
                loader.add_design(connection, design, given, campaign)
    with database.reading() as connection:
        sheets = loader.without_outdated(connection, [trial for trial in given if not trial.submission])
        rereads = find_rereads(connection, sheets)
    with start_evaluators(len(given), cache) as evaluators:  # they get ready while the trials are stored
        for batch in batches(loader.without_conflicts(sheets)):
            with database.writing() as connection:
                loader.add_sheets(connection, batch)
            advance()
        for batch in batches(trial for trial in given if trial.submission):
            with database.writing() as connection:
                for trial in batch:
                    loader.add_submission(connection, trial)
            advance()
        with database.reading() as connection:
            withdrawn = still_withdrawn(connection, [each.id for each in loader.loaded.trials if each.state != "new"])
        loader.loaded.notices += [*withdrawn.values(), *reread_notices(rereads)]
        for rejections in batches(rejected):
            with database.writing() as connection:
                for rejection in rejections:
                    notices = reject(connection, rejection)
                    loader.loaded.rejected += notices
                    loader.loaded.notices += notices.values()
        refresh(database, loader.written, advance, cache, evaluators)
    with database.reading() as connection:  # only now has every stored survey its copy keys
        loader.notice_duplicates(connection, rereads, {*withdrawn, *loader.loaded.rejected})
        loader.notice_unmatched(connection)
    return loader.loaded


def revise(database: Database, trial_id: str, corrected: Trial, cache: Cache | None = None) -> Loaded:
    loader = Loader()
    with database.writing() as connection:
        loader.add_correction(connection, find_trial(connection, trial_id, None), corrected)
    refresh(database, loader.written, cache=cache)
    with database.reading() as connection:
        withdrawn = still_withdrawn(connection, [each.id for each in loader.loaded.trials])
        loader.loaded.notices += withdrawn.values()
        loader.notice_duplicates(connection, (), set(withdrawn))
    return loader.loaded


class Loader:
    def __init__(self) -> None:
        self.loaded = Loaded()
        self.written: dict[int, Trial] = {}  # by revision id

    def owners_of(
        self, connection: Connection, design: Design, given: Sequence[Trial], campaign: str | None
    ) -> tuple[str | None, ...]:
        """None, and a problem, where nothing says whose the design is."""
        held = designs.stored_designs(connection, [keys.design_key(design.name, design.kind)])[design.handle]
        try:
            return tuple(owners(design, given, held, campaign))
        except InputError as error:
            self.loaded.problems += [problem.at(design.source.path or design.source.name) for problem in error.problems]
            return ()

    def add_design(self, connection: Connection, design: Design, given: Sequence[Trial], campaign: str | None) -> None:
        if not (owning := self.owners_of(connection, design, given, campaign)):
            return
        numbers = [number for owner in owning if (number := designs.write_design(connection, design, owner))]
        if numbers:
            invalidate(connection, keys=[keys.design_key(design.name, design.kind)])
        state: State = "unchanged" if not numbers else "new" if max(numbers) == 1 else "revised"
        self.loaded.designs.append(LoadedDesign(design, owning, state))

    def without_conflicts(self, sheets: Iterable[Trial]) -> list[Trial]:
        """One of each; nothing says which of two different sheets with one identity is the later."""
        by_identity: dict[tuple[str, ...], list[Trial]] = defaultdict(list)
        for sheet in sheets:
            by_identity[sheet.identity].append(sheet)
        kept = []
        for namesakes in by_identity.values():
            # An original comes before its export, which lacks what the reader remarks on.
            first, *others = sorted(namesakes, key=has_export_name) if len(namesakes) > 1 else namesakes
            if all(other.digest == first.digest for other in others):
                kept.append(replace(first, attachments=_photos(first, *others)) if others else first)
                continue
            conflict = refusal(
                N_('Different sheets have the same trial name "{trial}", site and date: {files}. None was stored.'),
                N_("Give each its own name in a `trial` row. If one corrects the other, load that one alone."),
                trial=first.name,
                files=[each.path_place for each in (first, *others)],
            )
            self.loaded.problems.append(conflict.problems[0])
        return kept

    def without_outdated(self, connection: Connection, sheets: list[Trial]) -> list[Trial]:
        """A sheet that has been corrected in the store neither undoes that nor comes back as a second trial."""
        outdated = corrections.outdated_sheets(connection, sheets)
        for sheet in {each.digest: each for each in sheets if each.digest in outdated}.values():
            self.loaded.trials.append(LoadedTrial(outdated[sheet.digest].trial_id, sheet, "unchanged"))
            self.loaded.notices.append(corrections.correction_stays(sheet, outdated[sheet.digest]))
        return [each for each in sheets if each.digest not in outdated]

    def add_sheets(self, connection: Connection, sheets: list[Trial]) -> None:
        sheets = self.without_outdated(connection, sheets)  # one may have been corrected since the load began
        given = dict(zip(identities.sheet_ids(connection, sheets), sheets, strict=True))
        stored = {row.trial_id: row for row in select_in(connection, CURRENT, trials.c.id, given)}
        changed = [key for key, sheet in given.items() if key not in stored or stored[key].digest != sheet.digest]
        new = [
            NewRevision(revision_id, key, stored[key].number + 1 if key in stored else 1, given[key])
            for revision_id, key in enumerate(changed, next_id(connection, revisions))
        ]
        self._write(connection, new)
        identities.note_identities(connection, {each.trial_id: each.trial for each in new})
        for each in new:
            if each.trial_id in stored:
                self._make_current(connection, stored[each.trial_id], each.id)
        for key, sheet in given.items():
            state: State = "new" if key not in stored else "revised" if key in changed else "unchanged"
            if state == "unchanged":
                update_remarks(connection, stored[key], sheet, self._rows_if_moved(connection, stored[key], sheet))
            self.loaded.trials.append(LoadedTrial(key, sheet, state))
        attach(connection, attachments.c.trial_id, {key: sheet.attachments for key, sheet in given.items()})

    def add_submission(self, connection: Connection, trial: Trial) -> None:
        known_as = {key_of(name) for name in (trial.submission, trial.instance, trial.replaces) if name}
        known = dict(select_in(connection, select(submission_keys), submission_keys.c.key, known_as))
        state: State = "new"
        if known:
            key = self._merge_trials(connection, set(known.values()))
            state = self._add_edit(connection, key, trial)
        else:
            key = keys.trial_id(trial)
            self._write(connection, [NewRevision(next_id(connection, revisions), key, 1, trial)])
        insert(connection, submission_keys, [{"key": each, "trial_id": key} for each in known_as - known.keys()])
        # Each new export holds every submission again; its tables add nothing to one that has not changed.
        files = [each for each in trial.attachments if state != "unchanged" or not each.name.lower().endswith(".csv")]
        attach(connection, attachments.c.trial_id, {key: files})
        self.loaded.trials.append(LoadedTrial(key, trial, state))

    def add_correction(self, connection: Connection, before: Any, corrected: Trial) -> None:
        key, trial = before.trial_id, corrections.as_revision_of(connection, before, corrected)
        state: State = "unchanged" if trial.digest == before.digest else "revised"
        if state == "revised":
            history = connection.execute(select(revisions).where(revisions.c.trial_id == key)).all()
            # An exported sheet holds the exclusions too.
            replaced = [*read_trials(connection, history, as_recorded=True), *read_trials(connection, history)]
            identities.note_correction(connection, before, trial, replaced)
            new = NewRevision(next_id(connection, revisions), key, len(history) + 1, trial)
            self._write(connection, [new])
            corrections.mark(connection, new.id, "correction")
            self._make_current(connection, before, new.id)
        attach(connection, attachments.c.trial_id, {key: trial.attachments})
        self.loaded.trials.append(LoadedTrial(key, trial, state))

    def notice_duplicates(self, connection: Connection, rereads: Sequence[Reread], withdrawn: set[str]) -> None:
        """Readings that now count twice. What `rereads` explain is not said again, nor a copy as a duplicate."""
        given = self.loaded.trials
        ids, new = {each.id for each in given}, {each.id: each.trial for each in given if each.state == "new"}
        changed = {e.id: e.trial for e in given if e.state in ("new", "revised") and e.id not in withdrawn}
        left_over = {key for each in rereads for key in each.left_over}
        copies = [each for each in stored_copies(connection, changed, within=True) if each[1] not in left_over]
        reread, copied = {key for each in rereads for key in each.now}, {id(copy.trial) for copy, _other in copies}
        unexplained = {key: trial for key, trial in new.items() if key not in reread and id(trial) not in copied}
        self.loaded.findings += [copy.finding for copy, _other in copies]
        self.loaded.notices += [
            *copy_notices(copies, ids),
            *duplicate_notices(connection, unexplained, new, ids),
        ]

    def notice_unmatched(self, connection: Connection) -> None:
        records = [each.design for each in self.loaded.designs if each.design.is_site]
        sites = all_sites(connection) if records else set()
        for stray in filter(None, (unmatched(record, sites) for record in records)):
            text = Message(stray.check.text, **stray.values)
            self.loaded.notices.append(Message("{text} {advice}", text=text, **stray.values))

    def _add_edit(self, connection: Connection, key: str, trial: Trial) -> State:
        history = connection.execute(select(revisions).where(revisions.c.trial_id == key).order_by("id")).all()
        before = connection.execute(CURRENT.where(trials.c.id == key)).one()
        copies = [row for row in history if row.instance == trial.instance]
        corrected = corrections.marked(connection, (row.id for row in copies))
        sent = [row for row in copies if row.id not in corrected]
        if before.id in corrected and _sent_before(connection, sent, trial):
            if all(row.digest != trial.digest for row in sent) and _reread_on_purpose(sent[-1], trial):
                self.loaded.notices.append(corrections.correction_stays(trial, before))
            return "unchanged"
        as_sent = sent[-1] if before.id in corrected else before
        winner: Any
        if before.instance == trial.instance and before.digest != trial.digest and _reread_on_purpose(as_sent, trial):
            winner = trial
        elif copies:
            if any(row.digest == trial.digest for row in copies) or _same_values(connection, copies, trial):
                if (before.digest, before.file_digest) == (trial.digest, trial.source.digest):
                    update_remarks(connection, before, trial)
                return "unchanged"
            winner = before
            self.loaded.notices.append(
                Message(_DISPUTED, file=trial.path_place, trial=trial.name, other=before.file_name)
            )
        else:
            winner = latest([*history, trial])
        new = NewRevision(next_id(connection, revisions), key, len(history) + 1, trial)
        self._write(connection, [new])
        if winner is trial:
            self._make_current(connection, before, new.id)
            return "revised"
        if winner.instance != before.instance:  # this edit showed the order of two others
            self._make_current(connection, before, winner.id)
        return "older"

    def _merge_trials(self, connection: Connection, trial_ids: set[str]) -> str:
        """One trial, from those that a late edit has shown to be the same submission."""
        if len(trial_ids) == 1:
            return trial_ids.pop()
        history = connection.execute(select(revisions).where(revisions.c.trial_id.in_(trial_ids)).order_by("id")).all()
        key: str = history[0].trial_id
        heads = connection.execute(CURRENT.where(trials.c.id.in_(trial_ids)).order_by(revisions.c.id)).all()
        invalidate(connection, trial_ids)
        for table in (revisions, attachments, submission_keys):
            connection.execute(table.update().where(table.c.trial_id.in_(trial_ids)).values(trial_id=key))
        connection.execute(trials.delete().where(trials.c.id.in_(trial_ids - {key})))
        reason = next((head.withdrawn for head in heads if head.withdrawn), None)
        connection.execute(trials.update().where(trials.c.id == key).values(withdrawn=reason))
        for number, row in enumerate(history, 1):
            connection.execute(revisions.update().where(revisions.c.id == row.id).values(number=number))
        winner = latest(heads)
        for head in heads:
            if head is not winner:
                self._make_current(connection, head, winner.id)
        self.loaded.trials = [replace(each, id=key) if each.id in trial_ids else each for each in self.loaded.trials]
        return key

    def _write(self, connection: Connection, new: list[NewRevision]) -> None:
        firsts = [each for each in new if each.number == 1]
        rows = [{"id": n.trial_id, "revision_id": n.id, "method_version": "", **keys.keys_of(n.trial)} for n in firsts]
        insert(connection, trials, rows)
        write_revisions(connection, new)
        if rows:
            invalidate(connection, keys=[key for each in firsts for key in keys.touched_by(each.trial)])
        self.written.update({each.id: each.trial for each in new})

    def _make_current(self, connection: Connection, before: Any, revision_id: int) -> None:
        after = connection.execute(select(revisions).where(revisions.c.id == revision_id)).one()
        new_keys = keys.keys_of(bare_trial(after))
        invalidate(connection, [after.trial_id], keys.touched_by(bare_trial(after)))
        connection.execute(
            trials.update().where(trials.c.id == after.trial_id).values(revision_id=after.id, **new_keys)
        )
        self.loaded.notices += corrections.note_replaced(connection, before, after)
        self.loaded.notices += carry_over(connection, before, after)

    def _rows_if_moved(self, connection: Connection, revision: Any, sheet: Trial) -> list[int]:
        """The stored rows of an unchanged sheet's readings, with a notice, if the sheet has them on others."""
        if revision.file_digest == sheet.source.digest:
            return []
        (stored,) = read_trials(connection, [revision])
        rows = [each.row for _table, each in stored.readings()]
        if rows == [each.row for _table, each in sheet.readings()]:
            return []
        text = N_(
            '{file}: "{trial}" is already stored, with its readings on other rows. The stored row numbers are kept.'
        )
        self.loaded.notices.append(Message(text, file=sheet.path_place, trial=sheet.name))
        return rows


_DISPUTED = N_(
    '{file}: the submission "{trial}" has other readings than its copy from {other}, yet is not an edit of it. '
    "It is kept in the history; the results rest on the first copy."
)


def _photos(*copies: Trial) -> tuple[Source, ...]:
    return tuple(file for each in copies for file in each.attachments)


def _reread_on_purpose(before: Any, trial: Trial) -> bool:
    """Whether the edit in force differs by the user's own wish, as with --map or --design, and not by its route."""
    moved = any(getattr(trial, name) not in (None, getattr(before, name)) for name in ("campaign", "design"))
    return moved or not trial.instance or before.file_digest == trial.source.digest


def _sent_before(connection: Connection, copies: list[Any], trial: Trial) -> bool:
    """With no id for each edit, any difference is an edit."""
    same = any(row.digest == trial.digest for row in copies)
    return same or (bool(trial.instance) and _same_values(connection, copies, trial))


def _same_values(connection: Connection, copies: list[Any], trial: Trial) -> bool:
    def values(each: Trial) -> object:
        header = {name: entry[:2] for name, entry in each.header.items()}
        return header, {table: [content_of(table, one) for one in rows] for table, rows in each.tables.items()}

    return values(trial) in map(values, read_trials(connection, copies))
