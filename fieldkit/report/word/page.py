"""The page's measures, which are the PDF's. Lengths are in twips, Word's twentieths of a point."""

from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from PIL import ImageFont

from fieldkit.report.content import Document, Paper
from fieldkit.report.pdf import font_folder
from fieldkit.report.word.markup import legal, tag

POINT, INCH = 20, 1440
TEXT_WIDTH = round(6.8 * INCH)
_PAPERS: dict[Paper, tuple[int, int]] = {"letter": (12240, 15840), "a4": (11906, 16838)}


@dataclass(frozen=True)
class TypeSizes:
    """In points: the PDF's, to the half point that Word allows."""

    body: float
    table: float
    small: float
    dense: float


def type_sizes(document: Document) -> TypeSizes:
    return TypeSizes(9.5, 9, 9, 9) if document.large_type else TypeSizes(8.5, 8, 7.5, 7)


@lru_cache(maxsize=4096)
def ems(text: str, bold: bool = False) -> float:
    """A line's width. It is measured in the PDF's font, with a margin for Verdana's slightly wider letters."""
    return 1.04 * sum(_advance(letter, bold) for letter in text)


@cache
def _advance(letter: str, bold: bool) -> float:
    return _font(bold).getlength(legal(letter)) / 1000


@cache
def _font(bold: bool) -> ImageFont.FreeTypeFont:
    file = Path(font_folder()) / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")
    return ImageFont.truetype(file, 1000, layout_engine=ImageFont.Layout.BASIC)


def section(paper: Paper, footer_id: str) -> str:
    width, height = _PAPERS[paper]
    side = (width - TEXT_WIDTH) // 2
    return tag(
        "sectPr",
        f'<w:footerReference w:type="default" r:id="{footer_id}"/>',
        tag("pgSz", w=width, h=height),
        tag("pgMar", top=1008, right=side, bottom=1152, left=side, header=576, footer=648, gutter=0),
    )
