"""One number for a reading: in the form, in its findings and in the store, and so in every report and command."""

from collections.abc import Mapping
from dataclasses import replace

from fieldkit.core.trial import Trial
from fieldkit.web.typed.form import TypedTrial


def row_numbers(typed: TypedTrial) -> dict[str, list[int]]:
    """By table, the number of each row that is shown.

    A stored trial's rows keep theirs, which the inputs `row.TABLE` give. Others run on through the tables, as a
    phone numbers them.
    """
    kept = {each.table.name: typed.values.getlist(f"row.{each.table.name}", type=int) for each in typed.tables}
    last = max((number for own in kept.values() for number in own), default=0)
    numbers = {}
    for part in typed.tables:
        own = kept[part.table.name]
        numbers[part.table.name] = [*own, *range(last + 1, last + 1 + part.shown - len(own))]
        last += max(len(part.rows) - len(own), 0)
    return numbers


def renumbered(trial: Trial, typed: TypedTrial, places: Mapping[int, tuple[str, int]]) -> Trial:
    """`places` gives each row of the sheet that the trial was read from its table and row in the form, from 1."""
    numbers = row_numbers(typed)
    rows = {
        row: turn if typed.survey else numbers[table][place - 1]  # a survey's grid shows no numbers
        for turn, (row, (table, place)) in enumerate(places.items(), 1)
    }
    tables = {name: tuple(replace(each, row=rows[each.row]) for each in own) for name, own in trial.tables.items()}
    remarks = (replace(each, rows=tuple(sorted({rows[r] for r in each.rows if r in rows}))) for each in trial.remarks)
    return replace(trial, tables=tables, remarks=tuple(remarks))
