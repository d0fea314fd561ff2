"""How much of a page some blocks take. It is an estimate, since Word and a browser lay the pages out themselves."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import cast

from fieldkit.report.content import (
    Banner,
    Blanks,
    Block,
    Facts,
    Heading,
    Image,
    Paragraph,
    Photos,
    Remarks,
    Table,
    Tiles,
)

FIRST_PAGE, SECOND_PAGE = 47, 51  # [lines] of Letter paper, less the title and a margin for error
TWO_PAGES = FIRST_PAGE + SECOND_PAGE - 1
LEAST = 18  # [lines] that are worth a second page
LINE, LINE_HEIGHT = 100, 12.9  # [letters], [pt]


def on_two_pages(blocks: Sequence[Block]) -> list[Block]:
    """Broken at a heading where both pages then hold their share, so that the signature is never left alone."""
    laid, headings = list(blocks), [place for place, block in enumerate(blocks) if isinstance(block, Heading)]
    fitting = [
        place for place in headings[1:] if lines(blocks[:place]) <= FIRST_PAGE and lines(blocks[place:]) >= LEAST
    ]
    if fitting and lines(blocks) > FIRST_PAGE and lines(blocks[fitting[-1] :]) <= SECOND_PAGE:
        laid[fitting[-1]] = replace(cast(Heading, blocks[fitting[-1]]), new_page=True)
    return laid


def lines(blocks: Iterable[Block]) -> float:
    return sum(0.25 + _lines(block) for block in blocks)


def _lines(block: Block) -> float:
    match block:
        case Paragraph():
            return _wrapped(*(run.text for run in block.runs))
        case Facts():
            return _wrapped(*(f"{label}  {value.text}  " for label, value in block.pairs))
        case Banner():
            return 1.2 * _wrapped(block.text, width=68) + _wrapped(block.aside) + 1.4
        case Remarks():
            texts = (
                [each.text, each.advice, *(run.text for run in (*each.about, *each.links))] for each in block.remarks
            )
            return sum(_wrapped(*each, width=95) + 0.3 for each in texts)
        case Table():
            return 1.1 + sum(0.25 + _wrapped(*(f"{cell.text} {cell.aside}  " for cell in row)) for row in block.rows)
        case Image():
            height = re.search(rb'viewBox="0 0 [.\d]+ (\d+)', block.content[:600])
            return (int(height[1]) if height else 216) / LINE_HEIGHT + _wrapped(block.caption)
        case Blanks():
            return math.ceil(len(block.lines) / block.columns) * (2.8 if block.tall else 1.7)
    return {Heading: 1.7, Tiles: 4.8, Photos: 13.5}[type(block)]


def _wrapped(*texts: str, width: int = LINE) -> int:
    return math.ceil(sum(map(len, texts)) / width)
