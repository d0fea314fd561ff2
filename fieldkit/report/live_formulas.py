"""Keeping a spreadsheet from running users' text as a formula, in the sheets that fieldkit wrote for them.

An apostrophe can stand only at the start of a cell, and changes how a label is read. A zero-width space makes text of
a cell wherever a spreadsheet may cut the line, and the reader drops it from every cell, so the trial stays the same.
"""

import re
from dataclasses import replace

from fieldkit.core.trial import Source

GUARD = "\N{ZERO WIDTH SPACE}"
_END = r" *(?:[,;|\t\r\n]|\Z)"
_NUMBER = r"[-+]? ?(?:[.,:]?\d)++(?:e[-+]?\d++)?+"
_UNIT = r"(?: *(?:[^\W\d]|[%°])[\w%°/·'. ]*+)?"
_HARMLESS = rf"{_NUMBER}(?: +{_NUMBER})*+{_UNIT}\"?{_END}|(?:[-+=_.?]++|[-+](?:inf|nan)\"?){_END}"
_BETWEEN_COMMAS = r"(?<=,)[-+][\d.]++,"  # neither of which is then a decimal mark
_FORMULA = re.compile(
    rf'(?:^|(?<=[,;|\t\r]))[ "]*+(?=[-+=@])(?!{_HARMLESS}|{_BETWEEN_COMMAS})', re.MULTILINE | re.IGNORECASE
)


def guarded(text: str) -> str:
    """A sheet's text with no live formula, whichever separator a spreadsheet takes it to have."""
    return _FORMULA.sub(rf"\g<0>{GUARD}", text)


def guarded_source(source: Source) -> Source:
    """A stored file as it may leave. A user's own is untouched."""
    if (text := _own_text(source)) is None or (safe := guarded(text)) == text:
        return source
    return replace(source, content=safe.encode("utf-8-sig"))


def _own_text(source: Source) -> str | None:
    try:
        return source.content.decode("utf-8-sig") if source.is_own else None
    except UnicodeError:
        return None
