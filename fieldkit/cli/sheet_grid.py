"""A tab on a terminal, with its column letters and row numbers. A mark tells each cell's role where colour cannot."""

import shutil
from collections.abc import Iterator, Mapping
from itertools import groupby, pairwise

import click
from rich.cells import cell_len, set_cell_size

from fieldkit.cli.base import printable
from fieldkit.cli.output import listed, print_text
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.readers.cells import Number, Row, Tab, is_value
from fieldkit.readers.ranges import Address, column_letters
from fieldkit.readers.recipes.roles import ROLES, Role, Use

_STYLES: dict[Role, tuple[str, str]] = {
    "reading": (" ", "green"),
    "heading": ("#", "cyan"),
    "field": (":", "bright_blue"),
    "result": ("=", "magenta"),
    "unused": ("?", "yellow"),
}
_MOST_ROWS, _LAST_ROWS = 30, 6
_MOST_PANELS = 3
_WIDEST_CELL, _WIDEST_WHOLE_CELL = 24, 50
_LONGEST_NUMBER = 8  # characters, past which a spreadsheet's own number is rounded
_CUT = ".."


def print_grid(tab: Tab, roles: Mapping[Address, Use] | None, whole: bool) -> None:
    """With no `roles`, the bare cells. Empty rows and columns are left out, and a wide tab goes on underneath."""
    rows = tab.rows if whole else _telling_rows(tab.rows, roles)
    texts = {(row.number, column): _shown(text, whole) for row in rows for column, text in row.filled}
    widths: dict[int, int] = {}
    for (_number, column), text in sorted(texts.items(), key=lambda each: each[0][1]):
        widths[column] = max(widths.get(column, len(column_letters(column))), cell_len(text))
    margin = len(str(tab.rows[-1].number)) + 1
    panels = list(_panels(widths, max(shutil.get_terminal_size((120, 24)).columns - 1, 60) - margin))
    shown = panels if whole else panels[:_MOST_PANELS]
    places = {row.number: place for place, row in enumerate(tab.rows)}
    after_gap = {b.number for a, b in pairwise(rows) if places[b.number] > places[a.number] + 1}
    for columns in shown:
        letters = "".join(f"  {column_letters(each).ljust(widths[each])}" for each in columns)
        click.secho((" " * margin + letters).rstrip(), bold=True)
        is_cut = False
        for row in rows:
            is_cut |= row.number in after_gap
            if filled := [each for each in columns if row.at(each)]:
                if is_cut:
                    click.echo(_CUT.rjust(margin))
                is_cut = False
                cells = (
                    _cell(
                        texts.get((row.number, each), ""),
                        widths[each],
                        (roles or {}).get((row.number, each)),
                        each == filled[-1],
                    )
                    for each in columns
                    if each <= filled[-1]
                )
                click.echo(click.style(str(row.number).rjust(margin), bold=True) + "".join(cells))
        click.echo()
    if roles:
        click.echo(
            "  ".join(click.style(f"{mark}{_(ROLES[role])}", fg=colour) for role, (mark, colour) in _STYLES.items())
        )
    if len(rows) < len(tab.rows) or len(shown) < len(panels):
        every = {column for row in tab.rows for column, _text in row.filled}
        hidden = {
            N_("{count} more {count:row|rows}"): len(tab.rows) - len(rows),
            N_("{count} more {count:column|columns}"): len(every) - sum(map(len, shown)),
        }
        more = listed([str(Message(text, count=count)) for text, count in hidden.items() if count])
        print_text(_("Add --all to see {more}.").format(more=more))


def _telling_rows(rows: list[Row], roles: Mapping[Address, Use] | None) -> list[Row]:
    """The first and last of each run of like rows, since a misreading shows where the pattern changes."""
    if len(rows) <= _MOST_ROWS:
        return rows

    def pattern(row: Row) -> object:
        if roles:
            own = {roles[row.number, column].role for column, _text in row.filled}
            return "reading" if "reading" in own else own
        return any(map(is_value, row.texts))

    runs = (list(run) for _pattern, run in groupby(rows, pattern))
    kept = [row for run in runs for row in (run if len(run) <= 10 else (*run[:6], *run[-3:]))]
    return kept if len(kept) <= _MOST_ROWS + _LAST_ROWS else [*kept[:_MOST_ROWS], *kept[-_LAST_ROWS:]]


def _panels(widths: dict[int, int], room: int) -> Iterator[list[int]]:
    panel: list[int] = []
    for column in widths:
        if panel and sum(widths[each] + 2 for each in (*panel, column)) > room:
            yield panel
            panel = []
        panel.append(column)
    yield panel


def _shown(text: str, whole: bool) -> str:
    if isinstance(text, Number) and len(text) > _LONGEST_NUMBER and "." in text and not whole:
        return f"{float(text):.8g}"
    widest = _WIDEST_WHOLE_CELL if whole else _WIDEST_CELL
    plain = " ".join(printable(text[: 4 * widest]).split())
    return plain if cell_len(plain) <= widest else set_cell_size(plain, widest - len(_CUT)) + _CUT


def _cell(text: str, width: int, use: Use | None, is_last: bool) -> str:
    padding = "" if is_last else " " * (width - cell_len(text))
    if not use:
        return f"  {text}{padding}"
    mark, colour = _STYLES[use.role]
    return f" {click.style(mark + text, fg=colour)}{padding}"
