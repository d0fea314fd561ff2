"""Where in its block each reading of a survey lies, from the sheet alone. The outermost mark its edges."""

import math
import re
import unicodedata
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from fieldkit.core.spelling import folded
from fieldkit.kinds import find_kind
from fieldkit.kinds.inputs import Rows
from fieldkit.methods import Floats
from fieldkit.methods.whole_block import Places

_WORDS = {"start": 0.0, "middle": 0.5, "end": 1.0}
_FRACTION = re.compile(r"([1-9]) ?[/⁄] ?([2-9]|10)")


@lru_cache(maxsize=256)
def share_of(word: str) -> float | None:
    """How far along its pipe `first`, `1/3` or `último` lies, from 0 to 1. None for a number or any other name."""
    if found := _FRACTION.fullmatch(unicodedata.normalize("NFKC", word)):
        return share if (share := int(found[1]) / int(found[2])) < 1 else None
    choice = find_kind("emitter-survey").tables[0].by_name["emitter"].choice(word)
    return _WORDS[choice.name] if choice else {"primer": 0.0, "primera": 0.0}.get(folded(word))


def worded_shares(rows: Rows, field: str) -> Floats:
    """The share of each lateral or emitter that is given in words; NaN for the rest.

    Among other names, such as 1/1 and 2/1, a fraction is a name too.
    """
    words = rows.words(field)
    shares = {word: share_of(word) for word in set(words) if word}
    if any(share is None and "/" in word for word, share in shares.items()):
        shares = {word: share for word, share in shares.items() if "/" not in word}
    return np.array([shares.get(word) for word in words], dtype=float)


def index_at(share: float, count: int) -> int:
    """Which of `count` evenly spaced outlets is nearest to a share of the way, from 0. A tie goes to the earlier."""
    return math.ceil(share * (count - 1) - 0.5 - 1e-9)


def places_of(rows: Rows) -> Places:
    return Places(_across(rows), _along(rows))


def laterals_of(rows: Rows) -> NDArray[np.int64]:
    """An index that the readings of one lateral share; -1 where none is named."""
    names = [
        tuple(each.entries[name].value for name in ("lateral", "side") if name in each.entries)
        for each in rows.readings
    ]
    index = {name: place for place, name in enumerate(sorted(set(names), key=str))}
    return np.where(rows.filled("lateral"), [index[name] for name in names], -1)


def _shares(numbers: Floats) -> Floats:
    """From 0 at the least to 1 at the greatest; NaN where there is no range."""
    least, most = np.fmin.reduce(numbers), np.fmax.reduce(numbers)
    return (numbers - float(least)) / float(most - least if most > least else np.nan)


def _across(rows: Rows) -> Floats:
    """Numbers and words have no common scale without a design, so the commoner of the two places the laterals."""
    numbers, worded = rows["lateral"], worded_shares(rows, "lateral")
    if np.isnan(worded).sum() < np.isnan(numbers).sum():
        return np.where(numbers == 1, 0.0, worded)
    return _shares(numbers)


def _along(rows: Rows) -> Floats:
    """With no lateral, an emitter's number may be a mere count. One that runs on from lateral to lateral is split."""
    numbers = np.where(rows.filled("lateral"), rows["emitter"], np.nan)
    along, known = _shares(numbers), numbers[~np.isnan(numbers)].tolist()
    if known and len(set(known)) == len(known):
        lateral = laterals_of(rows)
        for each in np.unique(lateral):
            along[lateral == each] = _shares(numbers[lateral == each])
    if (missing := np.isnan(along)).any():
        along[missing] = worded_shares(rows, "emitter")[missing]
    return along
