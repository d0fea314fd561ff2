"""What `load` and `run` share."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from fieldkit.api.store import Store, read_for_store, recipes_at
from fieldkit.cli.options import opened
from fieldkit.cli.output import listed, report_read_result
from fieldkit.cli.progress import progress_bar
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.readers.result import ReadOptions, ReadResult
from fieldkit.report.json_data import finding_data
from fieldkit.store.address import address_of
from fieldkit.store.loading import Loaded, State

_TRIALS: dict[State, str] = {
    "new": N_("{count} new {count:trial|trials}"),
    "revised": N_("{count} revised {count:trial|trials}"),
    "unchanged": N_("{count} unchanged {count:trial|trials}"),
    "older": N_("{count} older {count:version|versions} of a trial (kept in the history only)"),
}
_DESIGNS: dict[State, str] = {
    "new": N_("{count} new {count:design|designs}"),
    "revised": N_("{count} revised {count:design|designs}"),
    "unchanged": N_("{count} unchanged {count:design|designs}"),
    "older": N_("{count} older {count:version|versions} of a design (kept in the history only)"),
}


@contextmanager
def loading(
    paths: Iterable[Path],
    options: ReadOptions,
    design: Path | None,
    db: str | None,
    *,
    to_report: bool = False,
    when_read: Callable[[ReadResult], object] | None = None,
) -> Iterator[tuple[ReadResult, Store | None, Loaded]]:
    """Read and store. The problems and notices are told when the block ends, however it ends."""
    options = replace(options, remembered=recipes_at(db))
    with progress_bar(_("Reading files")) as advance:
        read = read_for_store(paths, options, design, advance)
    try:
        if when_read:
            when_read(read)
        # Rejections alone are no reason to create a store.
        if read.trials or read.designs or (read.rejected and (not (path := address_of(db).path) or path.exists())):
            with opened(db, create=True, to_report=to_report) as store:
                with progress_bar(_("Evaluating")) as advance:
                    loaded = store.add_read(read, options.campaign, advance)
                yield read, store, loaded
        else:
            yield read, None, Loaded()
    finally:
        report_read_result(read)


def load_summary(store: Store, loaded: Loaded) -> str:
    """`Loaded 3 new trials, 9 unchanged trials and 1 new design into fieldkit.sqlite.`"""
    counted: list[str] = []
    for texts, given in ((_TRIALS, loaded.trials), (_DESIGNS, loaded.designs)):
        counts = Counter(each.state for each in given)
        counted += [str(Message(text, count=counts[state])) for state, text in texts.items() if counts[state]]
    if not counted:
        return _("Nothing was added to {store}.").format(store=store.name)
    count = len(loaded.trials) + len(loaded.designs)
    return str(
        Message(N_("{count:Loaded|Loaded} {what} into {store}."), count=count, what=listed(counted), store=store.name)
    )


def loaded_data(loaded: Loaded) -> dict[str, object]:
    return {
        "trials": [{"id": e.id, "trial": e.trial.name, "kind": e.trial.kind, "state": e.state} for e in loaded.trials],
        "designs": [{"design": e.design.name, "kind": e.design.kind, "state": e.state} for e in loaded.designs],
        "findings": [finding_data(each) for each in loaded.findings],
    }
