"""The keys by which trials and designs are found, and by which a change reaches the results that rest on it."""

import struct

from fieldkit.core.spelling import folded
from fieldkit.core.trial import Trial
from fieldkit.designs.declaration import handle
from fieldkit.store.rows import key_of

SHORT_ID = 8  # characters of an id that are shown


def trial_id(trial: Trial) -> str:
    return key_of(*trial.identity)


def name_key(name: str) -> str:
    return key_of("trial", folded(name))


def design_key(name: str, kind: str = "") -> str:
    return key_of("design", handle(name, kind))


def farm_key(site: str | None, kind: str) -> str:
    """Of the trials of a kind that a site's record serves: in every campaign, however the site is spelt."""
    return key_of("farm", folded(site or ""), kind)


def site_key(trial: Trial, kind: str) -> str:
    """Of the trials of a kind at this trial's site."""
    return key_of("site", trial.campaign, trial.site, kind)


def runs_key(site: str | None, kind: str) -> str:
    """Of the trials of a kind at a site, in every campaign."""
    return key_of("runs", site, kind)


def readings_key(trial: Trial) -> str:
    """Of the kind and the recorded numbers, in any order."""
    rows = (trial.header, *(reading.entries for _table, reading in trial.readings()))
    numbers = sorted(value + 0.0 for row in rows for value, _, _ in row.values() if not isinstance(value, str))
    return key_of(trial.kind, struct.pack(f"<{len(numbers)}d", *numbers).hex())


def file_key(trial: Trial) -> str:
    return key_of("file", trial.source.name, trial.tab)


def touched_by(trial: Trial) -> list[str]:
    """The keys that its coming or changing touches."""
    return [*keys_of(trial).values(), runs_key(trial.site, trial.kind), farm_key(trial.site, trial.kind)]


def keys_of(trial: Trial) -> dict[str, str]:
    return {"name_key": name_key(trial.name), "site_key": site_key(trial, trial.kind)}
