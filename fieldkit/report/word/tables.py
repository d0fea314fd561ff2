"""Word tables. Their columns are measured here and fixed, so that Word and LibreOffice break the same lines."""

import bisect
import math
import re
from collections.abc import Sequence

from fieldkit.report.content import Block, Fold, Table, Text
from fieldkit.report.word.markup import marked, paragraph, run, tag, value
from fieldkit.report.word.page import POINT, TEXT_WIDTH, TypeSizes, ems
from fieldkit.report.word.styles import CELL_MARGIN, WASH

GUTTER = 12 * POINT
EMPTY = paragraph("CellEnd")
_LONG = 1000  # characters; Word cuts off a row that is taller than the page and may not split
_LONGEST_WORD = 14  # [em]; a longer one, such as a digest, is broken
_BOLD = ("warning", "error", "strong")
_SPACE = re.compile(r"[ \n]")


def grid(style: str, widths: Sequence[int], rows: Sequence[str], headed: bool = False) -> str:
    look = tag("tblLook", val="0620" if headed else "0600", firstRow=int(headed), noHBand=1, noVBand=1)
    size = tag("tblW", w=sum(widths), type="dxa") + tag("tblLayout", type="fixed")
    columns = tag("tblGrid", *(tag("gridCol", w=width) for width in widths))
    return tag("tbl", tag("tblPr", value("tblStyle", style), size, look), columns, *rows)


def row(cells: Sequence[str], *, whole: bool = True, repeated: bool = False) -> str:
    return tag("tr", tag("trPr", "<w:cantSplit/>" * whole, "<w:tblHeader/>" * repeated), *cells)


def cell(width: int, content: str, look: str = "") -> str:
    """Word wants a paragraph at the end of every cell."""
    end = "" if content.endswith("</w:p>") else EMPTY
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{look}</w:tcPr>{content}{end}</w:tc>'


def data_table(table: Table, width: int, sizes: TypeSizes) -> str:
    """One table even when it is cut into parts, so that its heading repeats on each page."""
    count, extents = _count(table), _extents(table, sizes)
    fitting = (width + GUTTER) // (sum(least for least, _most in extents) + GUTTER)
    length = math.ceil(len(table.rows) / max(1, min(table.parts, fitting)))
    parts = [table.rows[start : start + length] for start in range(0, len(table.rows), length)]
    room = (width - GUTTER * (len(parts) - 1)) // len(parts)
    widths = _column_widths(extents, room, stretched=not table.dense)
    family = "Dense" if table.dense else "Table"
    styles = [family + ("Number" if at in table.numeric else "Text") for at in range(count)]
    no_rules = tag("tcBorders", value("top", "nil"), value("bottom", "nil"))

    def cells(texts: Sequence[Text], keep: bool) -> str:
        if len(texts) == 1 < count:
            look = value("gridSpan", count) + tag("shd", val="clear", color="auto", fill=WASH)
            # In Word, a bold character style in a bold paragraph style cancels out.
            style = family + ("Text" if texts[0].mark in _BOLD else "Group")
            return cell(sum(widths), paragraph(style, marked(texts[0]), keep=True), look)
        filled = [*texts, *[Text("")] * (count - len(texts))]
        return "".join(
            cell(each, paragraph(f"{family}TextUnder" if text.mark == "under" else style, marked(text), keep=keep))
            for each, style, text in zip(widths, styles, filled, strict=True)
        )

    def across(pieces: Sequence[str], keep: bool) -> list[str]:
        return [cell(GUTTER, paragraph("CellEnd", keep=keep), no_rules).join(pieces)]

    rows = []
    if table.heading:
        titles = "".join(
            cell(each, paragraph(f"{style}Heading", run(title)), value("vAlign", "bottom"))
            for each, style, title in zip(widths, styles, table.heading, strict=True)
        )
        rows.append(row(across([titles] * len(parts), True), repeated=True))
    short = length <= (24 if table.dense else 12)
    for at in range(length):
        texts = [part[at] if at < len(part) else () for part in parts]
        whole = all(len(text.text) + len(text.aside) < _LONG for each in texts for text in each)
        keep = whole and at < length - 1 and (short or at in (0, length - 2))
        rows.append(row(across([cells(each, keep) for each in texts], keep), whole=whole))
    return grid("ReportTable", ([*widths, GUTTER] * len(parts))[:-1], rows, bool(table.heading))


def least_width(block: Block, sizes: TypeSizes) -> int:
    """Of one part of a table, or of the tables in a fold, if no word is to be broken."""
    if isinstance(block, Fold):
        return max((least_width(each, sizes) for each in block.blocks), default=0)
    return sum(least for least, _most in _extents(block, sizes)) if isinstance(block, Table) and block.rows else 0


def _extents(table: Table, sizes: TypeSizes) -> list[tuple[int, int]]:
    """Each column's width with every line wrapped, and with none but its title."""
    count, size = _count(table), sizes.dense if table.dense else sizes.table
    extents, aside = [], sizes.dense / size
    for at in range(count):
        texts = {each[at] for each in table.rows if len(each) == count}
        lines = {(f"{text.text} {text.aside}".strip(), text.mark in _BOLD) for text in texts}
        title = table.heading[at] if table.heading else ""
        word = max(ems(word, bold) for line, bold in (*lines, (title, True)) for word in _SPACE.split(line))
        whole = (ems(text.text, text.mark in _BOLD) + ems(f" {text.aside}".rstrip()) * aside for text in texts)
        least = min(word, _LONGEST_WORD)
        most = max(least, min(ems(title, True), max(8, ems(title, True) / 1.7)), *whole)
        extents.append(tuple(round((each + 0.2) * size * POINT) + 2 * CELL_MARGIN for each in (least, most)))
    return [(least, min(most, TEXT_WIDTH)) for least, most in extents]


def _count(table: Table) -> int:
    return len(table.heading) or max(map(len, table.rows))


def _column_widths(extents: Sequence[tuple[int, int]], room: int, stretched: bool) -> list[int]:
    """Where lines must wrap, it is in the wordiest columns."""
    least, most = (sum(each) for each in zip(*extents, strict=True))
    if most <= room:
        return [high * room // most if stretched else high for _low, high in extents]
    if least >= room:
        return [low * room // least for low, _high in extents]
    caps = range(room)
    cap = bisect.bisect(caps, room, key=lambda cap: sum(max(low, min(high, cap)) for low, high in extents)) - 1
    return [max(low, min(high, cap)) for low, high in extents]
