"""A block's plan fitted to the page. Places keep their proportions, but for spots that would overlap."""

from typing import TypeVar

import numpy as np

from fieldkit.core.grouping import group_by
from fieldkit.methods import Floats
from fieldkit.report.figures.maps.block_plan import BlockPlan
from fieldkit.report.figures.maps.sketch import Box

ROOM = (42.0, 25.0)  # [pt], the most that a spot needs, wide and high
MOST_ROWS = 11  # of laterals that can run across the page with their numbers
MARGIN = 7.0

T = TypeVar("T")


class BlockFit:
    """`down` is a place on the page along the manifold, and `out` is one along the laterals."""

    def __init__(self, plan: BlockPlan) -> None:
        self.plan = plan
        self.across = np.where(np.isnan(plan.across), plan.laterals[:, 0].max() + 1, plan.across)
        self.pipes = np.unique([*plan.laterals[:, 0], *self.across])
        outwards = np.argsort(abs(plan.along), kind="stable").tolist()
        self.lines = group_by(outwards, lambda each: (float(self.across[each]), bool(plan.along[each] < 0)))
        self.sides = 2 if (plan.laterals[:, 1] < 0).any() or (plan.along < 0).any() else 1
        self.most = max(map(len, self.lines.values()))
        self.upright = len(set(self.across)) > max(MOST_ROWS, self.most * self.sides)  # laterals run down the page
        self.from_below = self.sides == 2 and not self.upright  # so that left, looking downstream, is the page's
        self.beside = 8.0 * (plan.inlet > self.pipes[0])  # from the manifold to its supply pipe

    def point(self, out: T, down: T) -> tuple[T, T]:
        return (down, out) if self.upright else (out, down)

    def into(self, field: Box) -> None:
        out, down = self.point((field.left, field.right), (field.top, field.bottom))
        wanted_out, wanted_down = self.point(*ROOM)
        self._fit_manifold(*down, wanted_down)
        self._fit_laterals(out[0] + MARGIN, out[1] - MARGIN + 2, wanted_out)

    def _fit_manifold(self, start: float, end: float, wanted: float) -> None:
        measured = np.isin(self.pipes, self.across)
        self.room_down = min(wanted, (end - start - 6) / measured.sum())
        first, last = start + 3 + self.room_down / 2, end - 3 - self.room_down / 2
        places = np.interp(self.pipes, self.pipes[[0, -1]], (first, last))
        places[measured] = spread(places[measured], self.room_down, first, last)
        if len(places) == 1:
            places[0] = (first + last) / 2
        measured[[0, -1]] = True
        self._anchors = self.pipes[measured], (start + end - places if self.from_below else places)[measured]

    def _fit_laterals(self, start: float, end: float, wanted: float) -> None:
        ends = np.array([0, *self.plan.laterals[:, 1], *self.plan.along])
        length = end - start - self.beside - 5 * self.sides
        self.room_out = min(wanted, length / (self.most * self.sides))
        least = self.room_out * self.most / length
        left = float(np.clip(ends.min() / -np.ptp(ends), least, 1 - least)) if self.sides == 2 else 0
        self.trunk = start + self.beside + (length * left + 5) * (self.sides == 2)
        half = self.room_out / 2
        self._reach = {
            False: (float(ends.max()), self.trunk + 5 + half, end - half),
            True: (float(ends.min()), self.trunk - self.beside - 5 - half, start + half),
        }

    def down(self, across: Floats) -> Floats:
        return np.asarray(np.interp(across, *self._anchors))

    def out(self, along: float) -> float:
        longest, near, far = self._reach[along < 0]
        return float(near + (far - near) * along / longest)

    def tip(self, along: float) -> float:
        return self.out(along) + float(np.sign(along)) * self.room_out / 2

    def outs(self) -> Floats:
        """Of the readings."""
        places = np.array([self.out(each) for each in self.plan.along])
        for (_across, is_left), line in self.lines.items():
            rising = line[::-1] if is_left else line
            places[rising] = spread(places[rising], self.room_out, *sorted(self._reach[is_left][1:]))
        return places


def spread(places: Floats, gap: float, low: float, high: float) -> Floats:
    """Rising places, moved so as to leave that gap between them and stay within the limits."""
    steps = gap * np.arange(len(places))
    pushed, pulled = np.maximum.accumulate(places - steps), np.minimum.accumulate((places - steps)[::-1])[::-1]
    return np.asarray(np.clip((pushed + pulled) / 2, low, max(high - steps[-1], low)) + steps)
