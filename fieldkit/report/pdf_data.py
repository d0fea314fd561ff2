"""Content as the JSON data that document.typ reads, with what Python works out faster than typst."""

import dataclasses
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

from fieldkit.report.content import Block, Image, Table, Text

_LONG_WORD = re.compile(r"\S{30,}")
_DIGITS_AS_ZERO = str.maketrans("123456789", "0" * 9)  # the font's digits are all of one width


def as_data(value: Any, file_of: Callable[[Image], str]) -> Any:
    if isinstance(value, str):
        return _LONG_WORD.sub(_breakable, value)
    if isinstance(value, Text) and not (value.mark or value.link or value.aside):
        return as_data(value.text, file_of)
    if isinstance(value, Image):
        return {"type": value.type, "file": file_of(value), "caption": as_data(value.caption, file_of)}
    if dataclasses.is_dataclass(value):
        fields = vars(value) | ({"type": value.type} if isinstance(value, Block) else {})
        if isinstance(value, Table):
            rows = [row for row in value.rows if len(row) >= len(value.heading)]
            fields["widest"] = list(map(_widest, zip(*rows, strict=False))) or [[]] * len(value.heading)
        return {name: as_data(each, file_of) for name, each in fields.items()}
    return [as_data(each, file_of) for each in value] if isinstance(value, Sequence) else value


def _breakable(word: re.Match[str]) -> str:
    """A file name or a digest has no spaces, and must still break inside a narrow cell."""
    return "".join(
        "\N{ZERO WIDTH SPACE}" + letter if place and place % 10 == 0 and not unicodedata.combining(letter) else letter
        for place, letter in enumerate(word[0])
    )


def _widest(column: Sequence[Text]) -> list[Text]:
    """One cell of each shape. Measuring these alone spares typst from laying out every cell several times."""
    shapes = dict.fromkeys(
        (cell.text.translate(_DIGITS_AS_ZERO), cell.mark, cell.link[:6], cell.aside.translate(_DIGITS_AS_ZERO))
        for cell in column
    )
    return [Text(*shape) for shape in shapes]
