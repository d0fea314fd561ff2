"""Tidy tables as CSV and XLSX. Text stays text: a spreadsheet never runs it as a formula."""

import csv
import datetime
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from fieldkit.report.exports.tidy import Cell, Tidy
from fieldkit.report.live_formulas import GUARD

MOST_ROWS = 1_048_575  # below the heading of one Excel tab
_LIKE_A_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
# A spreadsheet that expects the other separator cuts a cell there.
_AFTER_A_SEPARATOR = re.compile(r"(?<=[,;\t\r\n])(?==|[-+@][\w.]*[(|!+*&])")
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]+")
_SURROGATE = re.compile("[\ud800-\udfff]")


def write_csv(table: Tidy, path: Path, decimal: str) -> None:
    """Excel needs the byte-order mark to read accents, and semicolons where the comma is its decimal mark."""
    comma = decimal == "comma"
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.writer(file, delimiter=";" if comma else ",")
        writer.writerow(table.columns)
        writer.writerows([_csv_cell(cell, comma) for cell in row] for row in table.rows)


def _csv_cell(cell: Cell, comma: bool) -> object:
    if isinstance(cell, float):
        return f"{cell + 0.0:.12g}".replace(".", "," if comma else ".")
    if isinstance(cell, str):
        text = _AFTER_A_SEPARATOR.sub(GUARD, cell.replace("\0", " "))
        return f"'{text}" if _LIKE_A_FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text
    return cell


def write_xlsx(tables: Iterable[Tidy], path: Path) -> None:
    """A tab for each table, and more where one cannot hold it."""
    from xlsxwriter.exceptions import FileCreateError

    try:
        _write_book(tables, path)
    except FileCreateError as error:  # its wrapper for a full disk
        raise error.args[0] from None


def _write_book(tables: Iterable[Tidy], path: Path) -> None:
    import xlsxwriter

    with path.open("wb") as file, xlsxwriter.Workbook(file, {"constant_memory": True, "use_zip64": True}) as book:
        bold, day = book.add_format({"bold": True}), book.add_format({"num_format": "yyyy-mm-dd"})
        for table in tables:
            tab = _add_tab(book, table.name, table, bold)
            for count, row in enumerate(table.rows):
                filled, line = divmod(count, MOST_ROWS)
                if filled and not line:
                    tab = _add_tab(book, f"{table.name} {filled + 1}", table, bold)
                for place, cell in enumerate(row):
                    _write_cell(tab, line + 1, place, cell, day)


def _add_tab(book: Any, name: str, table: Tidy, bold: object) -> Any:
    tab = book.add_worksheet(name)
    for place, (title, kind) in enumerate(table.columns.items()):
        wide = {"trial": 28, "label": 28, "code": 26, "message": 100, "unit": 8}
        tab.set_column(place, place, wide.get(title, 17 if kind is str else 13))
        tab.write_string(0, place, title, bold)
    tab.freeze_panes(1, 1)
    tab.autofilter(0, 0, 0, len(table.columns) - 1)
    return tab


def _write_cell(tab: Any, line: int, place: int, cell: Cell, day: object) -> None:
    if isinstance(cell, datetime.date) and cell.year > 1900:  # Excel's calendar starts there
        tab.write_datetime(line, place, cell, day)
    elif isinstance(cell, int | float):
        tab.write_number(line, place, cell)
    elif cell:
        text = _SURROGATE.sub("?", str(cell))
        # XlsxWriter passes text between these tags on as markup.
        tab.write_string(line, place, f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text)
