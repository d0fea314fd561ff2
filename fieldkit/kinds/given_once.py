"""A catch's time, or its container's volume, that is written once and meant for the readings after it too."""

from collections.abc import Sequence
from dataclasses import replace

from fieldkit.core.fields import Field, Table
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.quantities import DURATION
from fieldkit.core.trial import Reading

GIVEN_ONCE = check(
    "value-given-once",
    "note",
    N_("{field} is blank in {count} {count:reading|readings}, so the value written for the others was used."),
    N_("If it was different for some readings, write it beside each one."),
)


def with_shared_values(table: Table, readings: Sequence[Reading]) -> tuple[Sequence[Reading], dict[str, int]]:
    """The readings with those blanks filled from above, and how many were filled in each field."""
    filled, counts = readings, {}
    for field in (each for each in table.fields if each.shared_by):
        own = [each for each in readings if _needs(field, each)]
        if not _is_shared(field, own, readings):
            continue
        above = next(each.entries[field.name] for each in readings if field.name in each.entries)
        before, filled, counts[field.name] = filled, [], 0
        for each in before:
            above = each.entries.get(field.name, above)
            is_blank = field.name not in each.entries and _needs(field, each)
            filled.append(replace(each, entries={**each.entries, field.name: above}) if is_blank else each)
            counts[field.name] += is_blank and not each.excluded
    return filled, counts


def _needs(field: Field, reading: Reading) -> bool:
    """A reading whose flow, mass or velocity was read directly has no use for it."""
    return field.shared_by in reading.entries and reading.entries.keys().isdisjoint(("flow", "mass", "velocity"))


def _is_shared(field: Field, own: Sequence[Reading], readings: Sequence[Reading]) -> bool:
    """A few blanks are lost values, and so are those of a column that was measured against a fixed other one."""
    written = [each.entries[field.name][:2] for each in readings if field.name in each.entries]
    blanks = sum(field.name not in each.entries for each in own)
    if not written or blanks < len(written) or not all(value for value, _unit in written):
        return False
    others = {each.entries[field.shared_by][:2] for each in own}
    if field.quantity is not DURATION:  # a sheet may list its times ahead, with only the first catch made
        return len(written) == 1 and len(others) > len(own) / 2
    if len(set(written)) == 1:
        return len(others) > 1 or not field.required  # where every reading needs a time, the time is what is measured
    return len(others) > len(set(written)) and field.name in own[0].entries
