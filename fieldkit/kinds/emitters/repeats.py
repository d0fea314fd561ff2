"""A survey's repeated catches of one emitter, as one reading."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.core.trial import Entry, Reading
from fieldkit.kinds.inputs import Rows
from fieldkit.methods import Floats

GROSS_GAP = 0.25  # of the emitter's median, or of the survey's if that is greater

REPEAT_DIFFERS = check(
    "emitter-repeat-differs",
    "warning",
    N_("One repeat gives {value}, but the other readings of that emitter give {expected}."),
    N_("It counts in the emitter's mean. Check the field notes; if it is a mistake, correct it or exclude it."),
    OWN_RULE,
)
NOT_AVERAGED = check(
    "emitter-repeats-unplaced",
    "note",
    N_(
        "{count} {count:repeat|repeats} cannot be matched to one emitter, so {count:it|each} counts as a separate "
        "emitter."
    ),
    N_("To have them averaged, give each its lateral and emitter, and use each repeat's number once for an emitter."),
)
CHECKS = (REPEAT_DIFFERS, NOT_AVERAGED)


def place_of(reading: Reading) -> tuple[float | str | None, ...]:
    entries = (reading.entries.get(name) for name in ("lateral", "side", "emitter"))
    return tuple(entry.value if entry else None for entry in entries)


def average_repeats(rows: Rows, flows: Floats, out: Outcome) -> tuple[Rows, Floats]:
    """A reading and a flow for each emitter. The reading is its first, with the mean of its heads."""
    if not rows.has("repeat"):
        return rows, flows
    emitters = _group_by_emitter(rows, out)
    if len(emitters) == len(rows):
        return rows, flows
    heads, readings = rows["head"], []
    gauged = [[at for at in group if not np.isnan(heads[at])] for group in emitters]
    _flag_disagreement(rows, flows, emitters, "L/h", None, out)
    _flag_disagreement(rows, heads, gauged, "m", "psi", out)
    for group, with_head in zip(emitters, gauged, strict=True):
        first = rows.readings[group[0]]
        head = {"head": Entry(float(heads[with_head].mean()), "m")} if with_head else {}
        readings.append(replace(first, entries={**first.entries, **head}))
    out.add_method(
        N_(
            "Each emitter's flow and head are the means of its repeats: {readings} {readings:reading|readings} of "
            "{emitters} {emitters:emitter|emitters}."
        ),
        readings=len(rows),
        emitters=len(emitters),
    )
    return Rows(rows.table, readings), np.array([flows[group].mean() for group in emitters])


def _group_by_emitter(rows: Rows, out: Outcome) -> list[list[int]]:
    """A place at which a repeat's number comes twice may hold several emitters, so its readings stay apart."""
    repeats = [each.entries["repeat"].value if "repeat" in each.entries else None for each in rows.readings]
    placed = rows.filled("repeat", "emitter", *(["lateral"] if rows.has("lateral") else []))
    by_place = defaultdict(list)
    for at in np.flatnonzero(placed).tolist():
        by_place[place_of(rows.readings[at])].append(at)
    groups = [group for group in by_place.values() if len({repeats[at] for at in group}) == len(group)]
    alone = sorted(set(range(len(rows))).difference(*groups))
    unplaced = [at for at in alone if repeats[at] is not None]
    if len({repeats[at] for at in unplaced}) > 1:
        named = () if len(unplaced) == len(rows) else rows.row_numbers[unplaced]
        out.add_finding(NOT_AVERAGED, named, count=len(unplaced))
    return sorted([*groups, *([at] for at in alone)])


def _flag_disagreement(
    rows: Rows, values: Floats, emitters: list[list[int]], unit: str, us: str | None, out: Outcome
) -> None:
    if not (repeated := [group for group in emitters if len(group) > 1]):
        return
    typical, numbers = float(np.nanmedian(values)), rows.row_numbers
    for group in repeated:
        own = values[group]
        median = float(np.median(own))
        allowed = GROSS_GAP * max(median, typical) * (1 + 1e-9)
        if len(group) > 2:
            odd = [([at], values[at], median) for at in group if abs(values[at] - median) > allowed]
        else:  # of two, either may be the slip
            odd = [(group, own[1], own[0])] if np.ptp(own) > allowed else []
        for named, value, expected in odd:
            out.add_finding(
                REPEAT_DIFFERS, numbers[named], value=Amount(value, unit, us), expected=Amount(expected, unit, us)
            )
