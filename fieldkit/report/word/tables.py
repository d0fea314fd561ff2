"""Word tables. Their columns are measured here and fixed, so that Word and LibreOffice break the same lines."""

import math
import re
from collections.abc import Sequence

from fieldkit.report.content import Table, Text
from fieldkit.report.word.markup import marked, paragraph, run, tag, value
from fieldkit.report.word.page import POINT, TypeSizes
from fieldkit.report.word.styles import CELL_MARGIN, WASH

GUTTER = 12 * POINT
EMPTY = paragraph("CellEnd")
_LONG = 1000  # characters; Word cuts off a row that is taller than the page and may not split
_LONGEST_WORD = 14  # [em]; a longer one, such as a digest, is broken
_EMS = dict.fromkeys(" \xa0.,:;'!|/()[]-ijlftrIí·", 0.31) | dict.fromkeys("mwMW%@—…→", 0.92)  # Arial's, roughly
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
    count = len(table.heading) or max(map(len, table.rows))
    length = math.ceil(len(table.rows) / table.parts)
    parts = [table.rows[start : start + length] for start in range(0, len(table.rows), length)]
    room = (width - GUTTER * (len(parts) - 1)) // len(parts)
    widths = _column_widths(table, count, room, sizes.dense if table.dense else sizes.table)
    family = "Dense" if table.dense else "Table"
    styles = [family + ("Number" if at in table.numeric else "Text") for at in range(count)]
    no_rules = tag("tcBorders", value("top", "nil"), value("bottom", "nil"))

    def cells(texts: Sequence[Text], keep: bool) -> str:
        if len(texts) == 1 < count:
            look = value("gridSpan", count) + tag("shd", val="clear", color="auto", fill=WASH)
            return cell(sum(widths), paragraph(f"{family}Group", marked(texts[0])), look)
        filled = [*texts, *[Text("")] * (count - len(texts))]
        return "".join(
            cell(each, paragraph(style, run("\N{EM SPACE}" * (text.mark == "under")), marked(text), keep=keep))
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


def _column_widths(table: Table, count: int, room: int, size: float) -> list[int]:
    """As a browser does: each column gets its longest word, and the rest goes to those that would wrap."""
    least, most = [], []
    for at in range(count):
        texts = {f"{each[at].text} {each[at].aside}".strip() for each in table.rows if len(each) == count}
        texts |= {table.heading[at]} if table.heading else set()
        word = max((_ems(word) for text in texts for word in _SPACE.split(text)), default=1)
        line = max(map(_ems, texts), default=1)
        least.append(min(word, _LONGEST_WORD) * size * POINT + 2 * CELL_MARGIN)
        most.append(min(line * size * POINT, room) + 2 * CELL_MARGIN)
    if sum(most) <= room:
        return [int(each * (1 if table.dense else room / sum(most))) for each in most]
    if sum(least) >= room:
        return [int(each * room / sum(least)) for each in least]
    share = (room - sum(least)) / (sum(most) - sum(least))
    return [int(low + share * (high - low)) for low, high in zip(least, most, strict=True)]


def _ems(text: str) -> float:
    """With a little to spare, for bold type."""
    return 0.3 + sum(_EMS.get(letter) or (0.73 if letter.isupper() else 0.58) for letter in text)
