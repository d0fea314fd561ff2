"""Where in a block each reading of a survey was taken."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fieldkit.designs.block.layout import Block
from fieldkit.kinds.emitters.emitter_survey import Survey
from fieldkit.kinds.emitters.places import index_at, worded_shares
from fieldkit.kinds.inputs import Rows
from fieldkit.methods import Floats, Mask

Cells = NDArray[np.int64]


@dataclass(frozen=True)
class Sample:
    """Cells index the network's flattened arrays. A reading that lacks part of its place could be any of several."""

    groups: list[Cells]  # the emitters that a reading could be
    group: Cells  # each reading's index in `groups`
    laterals: Cells  # each reading's row of the network, or -1 where it could be in several
    outside: Mask  # readings that name a place which the design lacks

    @property
    def exact(self) -> Mask:
        return np.array([len(cells) == 1 for cells in self.groups])[self.group]

    @property
    def cells(self) -> Cells:
        """Each reading's emitter; it means nothing where the reading is not `exact`."""
        return np.array([cells[0] for cells in self.groups])[self.group]

    def read(self, values: Floats) -> Floats:
        """The flow or head to expect of each reading, from the network's array of them."""
        cells, sizes = self._joined
        return np.asarray(np.add.reduceat(values.ravel()[cells], np.cumsum(sizes) - sizes) / sizes)[self.group]

    @cached_property
    def _joined(self) -> tuple[Cells, Cells]:
        return np.concatenate(self.groups), np.array([len(cells) for cells in self.groups])

    def draw(self, values: Floats, uniform: Floats) -> Floats:
        """One of each reading's possible values for every number from 0 to 1; `uniform` is draws by readings."""
        flat, drawn = values.ravel(), np.empty(uniform.shape)
        for index, cells in enumerate(self.groups):
            these = self.group == index
            drawn[:, these] = flat[cells[(uniform[:, these] * len(cells)).astype(int)]]
        return drawn


class _Place(NamedTuple):
    """A lateral or an emitter, by its number from 1 or by its share of the way. With neither, it could be any."""

    number: int
    share: float | None

    def among(self, count: int) -> int:
        return self.number if self.share is None else index_at(self.share, count) + 1


def locate(block: Block, survey: Survey) -> Sample:
    rows = survey.rows
    laterals, emitters = _places(rows, "lateral", survey.first_lateral), _places(rows, "emitter", survey.first_emitter)
    sides = rows.words("side")
    if len(block.sides) == 1 and len(set(sides) - {""}) == 1:
        sides = [""] * len(rows)  # the block's only side, whichever the crew called it
    places = list(zip(laterals, sides, emitters, strict=True))
    counts, everywhere = block.counts, np.flatnonzero(block.present)
    found = {place: _cells(counts, block.laterals, *place) for place in dict.fromkeys(places)}
    index = {place: position for position, place in enumerate(found)}
    group = np.array([index[place] for place in places])
    groups = [cells if len(cells) else everywhere for cells in found.values()]
    first, last = (np.array([cells[end] for cells in groups]) // counts.max() for end in (0, -1))
    outside = np.array([not len(cells) for cells in found.values()])
    return Sample(groups, group, np.where(first == last, first, -1)[group], outside[group])


def _places(rows: Rows, field: str, first: int) -> list[_Place]:
    numbers, shares = np.nan_to_num(rows[field] + 1 - first), worded_shares(rows, field)
    return [
        _Place(int(number), None if np.isnan(share) else float(share))
        for number, share in zip(numbers, shares, strict=True)
    ]


def _cells(counts: Cells, per_side: int, lateral: _Place, side: str, emitter: _Place) -> Cells:
    """An empty side stands for either."""
    rows = np.arange(len(counts))
    if number := lateral.among(per_side):
        rows = rows[rows % per_side + 1 == number] if number <= per_side else rows[:0]
    if side:
        rows = rows[(rows >= per_side) == (side == "left")]
    width, lengths = int(counts.max()), counts[rows]
    if emitter.share is not None:
        along = np.array([index_at(emitter.share, each) for each in lengths], dtype=np.int64)
        return np.asarray(rows * width + along)[lengths > 0]
    if not emitter.number:
        return (rows[:, None] * width + np.arange(width))[np.arange(width) < lengths[:, None]]
    return rows[lengths >= emitter.number] * width + emitter.number - 1 if emitter.number <= width else rows[:0]
