"""The page's measures, which are the PDF's. Lengths are in twips, Word's twentieths of a point."""

from dataclasses import dataclass

from fieldkit.report.content import Document, Paper
from fieldkit.report.word.markup import tag

POINT, INCH = 20, 1440
TEXT_WIDTH = round(6.8 * INCH)
_PAPERS: dict[Paper, tuple[int, int]] = {"letter": (12240, 15840), "a4": (11906, 16838)}


@dataclass(frozen=True)
class TypeSizes:
    """In points. Arial is narrower than the PDF's font, so it fills the same lines at a larger size."""

    body: float
    table: float
    small: float
    dense: float


def type_sizes(document: Document) -> TypeSizes:
    return TypeSizes(10, 9, 9, 9) if document.large_type else TypeSizes(9, 8.5, 8, 7.5)


def section(paper: Paper, footer_id: str) -> str:
    width, height = _PAPERS[paper]
    side = (width - TEXT_WIDTH) // 2
    return tag(
        "sectPr",
        f'<w:footerReference w:type="default" r:id="{footer_id}"/>',
        tag("pgSz", w=width, h=height),
        tag("pgMar", top=1008, right=side, bottom=1152, left=side, header=576, footer=648, gutter=0),
    )
