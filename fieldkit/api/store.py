"""A store of trials, designs and their results."""

from collections.abc import Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from sqlalchemy import Connection

from fieldkit.api import frames
from fieldkit.api.files import AnyPath, read_recipes
from fieldkit.campaign import Assessment, Cache
from fieldkit.core.findings import Finding
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError, refusal
from fieldkit.core.progress import Progress
from fieldkit.core.selection import Selection
from fieldkit.core.spelling import folded
from fieldkit.core.trial import Reading, Rejection, Trial, Withdrawn
from fieldkit.designs.declaration import Design, Prediction
from fieldkit.readers import read_design, read_paths
from fieldkit.readers.recipes.recipe import Recipe
from fieldkit.readers.result import ReadOptions, ReadResult
from fieldkit.store import evaluations, loading, lookup, recipes
from fieldkit.store.address import address_of
from fieldkit.store.context import fetch_campaign
from fieldkit.store.copies import stored_copies
from fieldkit.store.database import Database
from fieldkit.store.designs import design_files_of, design_keys, read_stored_design, site_records
from fieldkit.store.evaluations import StoredTrial
from fieldkit.store.exclusions import set_excluded
from fieldkit.store.history import Revision, history
from fieldkit.store.inbox import Inbox
from fieldkit.store.index import IndexedDesign, IndexedTrial, design_index, trial_index
from fieldkit.store.invalidation import refresh
from fieldkit.store.loading import Loaded
from fieldkit.store.maintenance import backup, open_database
from fieldkit.store.preview import Preview, preview, preview_revision
from fieldkit.store.results import read_errors
from fieldkit.store.revisions import earlier_files, read_trials, trials_by_id
from fieldkit.store.settings import read_setting, write_setting
from fieldkit.store.views import refresh_views
from fieldkit.store.withdrawals import set_withdrawn
from fieldkit.summaries.copies import summary_of

if TYPE_CHECKING:
    from pandas import DataFrame


def open_store(db: AnyPath | None = None, *, create: bool = True, progress: Progress | None = None) -> "Store":
    """Open a SQLite file or a `postgresql://` URL; by default FIELDKIT_DB, else `fieldkit.sqlite`.

    An older SQLite store is backed up and upgraded, and results that are out of date are recomputed.
    Raises InputError for a store that cannot be used.
    """
    return open_with_cache(db, create, progress, None)


def open_with_cache(db: AnyPath | None, create: bool, progress: Progress | None, cache: Cache | None) -> "Store":
    """With a `cache`, what is evaluated on opening or loading is kept for `assess`, and not worked out again."""
    database = open_database(address_of(db), create=create)
    try:
        refresh_views(database)
        refresh(database, progress=progress, cache=cache)
    except BaseException:
        database.close()
        raise
    return Store(database, cache)


def recipes_at(db: AnyPath | None) -> list[Recipe]:
    """Those of a store that may not exist yet. One that cannot be used is refused by whatever opens it next."""
    with suppress(InputError), closing(open_database(address_of(db))) as database:
        return recipes.remembered(database)
    return []


def read_for_store(
    paths: Iterable[Path], options: ReadOptions, design: Path | None = None, progress: Progress | None = None
) -> ReadResult:
    """Read files. With `design`, every trial names that design, as if its sheet did; or that site, if it has none."""
    imposed = read_design(design, options.encoding) if design else None
    read_result = read_paths(paths, options, progress)
    if imposed:
        read_result.trials = [
            replace(trial, site=trial.site or imposed.name) if imposed.is_site else replace(trial, design=imposed.name)
            for trial in read_result.trials
        ]
        read_result.designs = [*(each for each in read_result.designs if each.handle != imposed.handle), imposed]
    return read_result


class Store:
    """Made by `open_store`. Threads may share one. A `trial` argument is a trial's name or its id."""

    def __init__(self, database: Database, cache: Cache | None = None) -> None:
        self._database = database
        self._cache = cache
        self.inbox = Inbox(database)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Store({self.name!r})"

    def close(self) -> None:
        self._database.close()

    @property
    def name(self) -> str:
        """Where it is, without any password."""
        return self._database.address.shown

    @property
    def path(self) -> Path | None:
        """Its file; None on PostgreSQL."""
        return self._database.address.path

    def backup(self, target: Path) -> Path:
        return backup(self._database, target)

    def load(self, *paths: AnyPath, design: AnyPath | None = None, **options: Any) -> Loaded:
        """Store the trials and designs in files or folders. `options` are those of `read`.

        If anything is refused the rest is still stored, and InputError is then raised with every problem.
        """
        given = read_recipes(options.pop("recipe", None))
        reading = ReadOptions(**{name: value for name, value in options.items() if value is not None})
        read_result = read_for_store(
            map(Path, paths),
            replace(reading, recipes=given, remembered=self.recipes()),
            Path(design) if design else None,
        )
        loaded = self.add_read(read_result, reading.campaign)
        if read_result.problems:
            raise InputError(*read_result.problems)
        return replace(loaded, notices=read_result.notices)

    def add_read(self, read: ReadResult, campaign: str | None, progress: Progress | None = None) -> Loaded:
        """Store all that was read, and remember its recipes. The store's problems and notices join those of `read`."""
        loaded = self.add(read.trials, read.designs, campaign=campaign, progress=progress, rejected=read.rejected)
        read.problems += loaded.problems
        read.notices += [*loaded.notices, *recipes.remember_used(self._database, read.recipes_used.values())]
        return loaded

    def add(
        self,
        trials: Sequence[Trial],
        designs: Sequence[Design] = (),
        *,
        campaign: str | None = None,
        progress: Progress | None = None,
        rejected: Sequence[Rejection] = (),
    ) -> Loaded:
        """Store and evaluate what has been read, and withdraw those of the `rejected` that are stored.

        `campaign` is that of designs that none of the trials names.
        """
        return loading.load(self._database, trials, designs, campaign, progress, rejected, self._cache)

    def revise(self, trial_id: str, corrected: Trial) -> Loaded:
        """Make `corrected` the next revision of that trial, whatever its name, site, campaign, date or design now are.

        The id, history, photos and exclusions stay. Raises InputError if that identity is another trial's.
        """
        return loading.revise(self._database, trial_id, corrected, self._cache)

    def trials(self, campaign: str | None = None, *, site: str | None = None, kind: str | None = None) -> list[Trial]:
        """Whole trials, each in its latest revision and with its exclusions."""
        with self._database.reading() as connection:
            return read_trials(connection, _selected(connection, campaign, site, kind), with_files=True)

    def results(self, campaign: str | None = None, *, site: str | None = None, kind: str | None = None) -> "DataFrame":
        return frames.results_frame(each.evaluation for each in self.overview(campaign, site=site, kind=kind))

    def findings(self, campaign: str | None = None, *, site: str | None = None, kind: str | None = None) -> "DataFrame":
        return frames.findings_frame(each.evaluation for each in self.overview(campaign, site=site, kind=kind))

    def readings(self, campaign: str | None = None, *, site: str | None = None, kind: str | None = None) -> "DataFrame":
        with self._database.reading() as connection:
            return frames.readings_frame(read_trials(connection, _selected(connection, campaign, site, kind)))

    def overview(
        self, campaign: str | None = None, *, site: str | None = None, kind: str | None = None
    ) -> list[StoredTrial]:
        """Trials with their stored results. Nothing is evaluated, so they have no readings and cannot be drawn."""
        with self._database.reading() as connection:
            return evaluations.stored_trials(connection, _selected(connection, campaign, site, kind))

    def overview_of(self, ids: Sequence[str]) -> list[StoredTrial]:
        """The same, of the trials with these whole ids, in their order."""
        with self._database.reading() as connection:
            return evaluations.stored_trials_by_id(connection, ids)

    def index(self) -> list[IndexedTrial]:
        """Every trial that counts in a few words, which stays quick with thousands."""
        with self._database.reading() as connection:
            return trial_index(connection)

    def design_index(self) -> list[IndexedDesign]:
        with self._database.reading() as connection:
            return design_index(connection)

    def site_records(self, site: str | None = None) -> list[Design]:
        with self._database.reading() as connection:
            return site_records(connection, site)

    def design(self, design: IndexedDesign) -> Design:
        with self._database.reading() as connection:
            return read_stored_design(connection, design.id)

    def prediction(self, design: IndexedDesign) -> Prediction:
        with self._database.reading() as connection:
            stored = read_stored_design(connection, design.id)
            campaign = fetch_campaign(connection, {}, fresh=[stored])
        return campaign.predict(stored, design.campaign)

    def preview(
        self, trials: Sequence[Trial], designs: Sequence[Design] = (), *, campaign: str | None = None
    ) -> Preview:
        """What `add` would make of these. Nothing is written."""
        with self._database.reading() as connection:
            return preview(connection, trials, designs, campaign)

    def preview_revision(self, trial_id: str, corrected: Trial) -> Preview:
        """What `revise` would make of it. Nothing is written."""
        with self._database.reading() as connection:
            return preview_revision(connection, lookup.find_trial(connection, trial_id, None), corrected)

    def get(self, trial: str, campaign: str | None = None) -> StoredTrial:
        """One whole trial, evaluated afresh, so that it can be drawn. It may be a withdrawn one."""
        with self._database.reading() as connection:
            row = lookup.find_trial(connection, trial, campaign)
            fetched = fetch_campaign(connection, trials_by_id(connection, [row], with_files=True))
        return StoredTrial(row.trial_id, row.number, fetched.evaluate(fetched.trials[0]), row.withdrawn)

    def withdrawn(
        self, campaign: str | None = None, *, site: str | None = None, kind: str | None = None
    ) -> list[Withdrawn]:
        """The trials that are set aside whole, which every other call leaves out."""
        with self._database.reading() as connection:
            rows = lookup.select_trials(connection, _campaigns(connection, campaign), site, kind, withdrawn=True)
            return evaluations.withdrawn_trials(connection, rows)

    def campaigns(self) -> list[str]:
        with self._database.reading() as connection:
            return lookup.all_campaigns(connection)

    def assess(self, scope: str | Loaded | None = None, *, progress: Progress | None = None) -> Assessment:
        """All that a report needs: of one campaign, of those that a load touched, or of the whole store."""
        with self._database.reading() as connection:
            wanted = _touched(connection, scope) if isinstance(scope, Loaded) else _campaigns(connection, scope)
            members = trials_by_id(connection, lookup.select_trials(connection, wanted), with_files=True)
            fetched = fetch_campaign(connection, members, design_keys(connection, wanted), cache=self._cache)
            withdrawn = lookup.select_trials(connection, wanted, withdrawn=True)
            left_out = evaluations.withdrawn_trials(connection, withdrawn)
            copies = [] if wanted is None else stored_copies(connection, members, within=False)
        assessment = replace(fetched.assess(progress, wanted), withdrawn=left_out)
        if copies:
            title = Message(N_("Surveys with the readings of another campaign"))
            assessment.summaries.append(summary_of([copy for copy, _id in copies], assessment.evaluations, title))
        return assessment

    def assess_selected(self, selection: Selection, *, progress: Progress | None = None) -> Assessment:
        """Of these trials alone, with the designs that they use. Raises InputError for a name that the store lacks."""
        if selection.is_whole_campaigns:
            return self.assess(selection.campaign, progress=progress)
        with self._database.reading() as connection:
            selection, sites = lookup.as_stored(connection, selection), lookup.all_sites(connection)
            rows, withdrawn = (lookup.selected(connection, selection, withdrawn=each) for each in (False, True))
            fetched = fetch_campaign(connection, trials_by_id(connection, rows, with_files=True), cache=self._cache)
            left_out = evaluations.withdrawn_trials(connection, withdrawn)
        others = [each for each in sites if folded(each) != folded(selection.site or each)]
        return replace(fetched.assess(progress, ()), withdrawn=left_out, selection=selection, other_sites=others)

    def errors(self, loaded: Loaded) -> list[tuple[Trial, Finding]]:
        """The error findings of the trials of a load."""
        with self._database.reading() as connection:
            return read_errors(connection, {each.id: each.trial for each in loaded.trials})

    def history(self, trial: str, campaign: str | None = None) -> list[Revision]:
        with self._database.reading() as connection:
            return history(connection, lookup.find_trial(connection, trial, campaign))

    def exclude(
        self, trial: str, *rows: int, reason: str, column: int | None = None, campaign: str | None = None
    ) -> list[tuple[str, Reading]]:
        """Set aside the readings at these rows of the trial's file. Returns those that changed, with their tables."""
        if not reason.strip():
            raise refusal(N_("A reading is set aside only with a reason."), N_("Say why it should not count."))
        return self._set_excluded(trial, campaign, rows, column, reason.strip())

    def restore(
        self, trial: str, *rows: int, column: int | None = None, campaign: str | None = None
    ) -> list[tuple[str, Reading]]:
        """Make readings count again, whether `exclude` or their sheet set them aside."""
        return self._set_excluded(trial, campaign, rows, column, "")

    def _set_excluded(
        self, trial: str, campaign: str | None, rows: Sequence[int], column: int | None, reason: str
    ) -> list[tuple[str, Reading]]:
        with self._database.writing() as connection:
            changed = set_excluded(connection, lookup.find_trial(connection, trial, campaign), rows, column, reason)
        refresh(self._database)
        return changed

    def withdraw(self, trial: str, *, reason: str, campaign: str | None = None) -> str | None:
        """Set a whole trial aside; loading it again does not undo that. Returns its id, if anything changed."""
        if not reason.strip():
            raise refusal(N_("A trial is withdrawn only with a reason."), N_("Say why it should not count."))
        return self._set_withdrawn(trial, campaign, reason.strip())

    def reinstate(self, trial: str, *, campaign: str | None = None) -> str | None:
        """Make a withdrawn trial count again. Returns its id, if anything changed."""
        return self._set_withdrawn(trial, campaign, "")

    def _set_withdrawn(self, trial: str, campaign: str | None, reason: str) -> str | None:
        with self._database.writing() as connection:
            row = lookup.find_trial(connection, trial, campaign, withdrawn=not reason)
            changed = set_withdrawn(connection, row, reason)
        refresh(self._database)
        return row.trial_id if changed else None

    def export(self, folder: AnyPath, campaign: str | None = None, *, decimal: str = "point") -> list[Message]:
        """Write tables, sites, sheets and original files in a folder. Returns the notices.

        With `decimal="comma"` the CSV tables suit an Excel that writes 2,5.
        """
        from fieldkit.report.exports import ExportData, write_export

        with self._database.reading() as connection:
            campaigns = _campaigns(connection, campaign)
            rows = lookup.select_trials(connection, campaigns)
            withdrawn = lookup.select_trials(connection, campaigns, withdrawn=True)
            members = trials_by_id(connection, rows, with_files=True)
            data = ExportData(
                {
                    e.short_id: replace(e.evaluation, trial=members[e.id])
                    for e in evaluations.stored_trials(connection, rows)
                },
                design_files_of(connection, campaigns, fetch_campaign(connection, members).designs(())),
                earlier_files(connection, [*rows, *withdrawn]),
                evaluations.withdrawn_trials(connection, withdrawn, with_files=True),
            )
        return write_export(data, Path(folder), decimal)

    def recipes(self) -> list[Recipe]:
        """Those that are remembered, the latest first. `load` reads a sheet with the first that fits it."""
        return recipes.remembered(self._database)

    def remember_recipe(self, recipe: Recipe) -> bool:
        """Keep it in place of any for the same layout. Returns False where no label tells its layout from another."""
        return recipes.remember(self._database, recipe)

    def forget_recipe(self, recipe: Recipe) -> bool:
        """Forget the one for this recipe's layout, if there is one. The trials that it read stay."""
        return recipes.replace_for_layout(self._database, recipe)

    def setting(self, name: str, default: str | None = None) -> str | None:
        """A named value that is kept with the store. Where there is none yet, `default` is kept and returned."""
        with (self._database.reading if default is None else self._database.writing)() as connection:
            if (value := read_setting(connection, name)) is None and default is not None:
                write_setting(connection, name, value := default)
        return value

    def change_setting(self, name: str, value: str) -> None:
        with self._database.writing() as connection:
            write_setting(connection, name, value)


def _campaigns(connection: Connection, campaign: str | None) -> set[str | None] | None:
    return {lookup.campaign_called(connection, campaign)} if campaign else None


def _touched(connection: Connection, loaded: Loaded) -> set[str | None]:
    campaigns = lookup.campaigns_of(connection, [*(each.id for each in loaded.trials), *loaded.rejected])
    for each in loaded.designs:
        campaigns |= set() if each.design.is_site else {*each.campaigns}
        if not loaded.trials and None in each.campaigns:
            campaigns |= lookup.campaigns_naming(connection, each.design.name, each.design.kind)
    return campaigns


def _selected(connection: Connection, campaign: str | None, site: str | None, kind: str | None) -> list[Any]:
    return lookup.select_trials(connection, _campaigns(connection, campaign), site, kind)
