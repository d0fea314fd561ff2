"""A page-wide drawing with no axes, measured in points from its top left corner, that knows where it has room."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import BoxStyle, PathPatch
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from fieldkit.core.display import number, shown, shown_unit, with_unit
from fieldkit.report.figures import canvas

WIDTH, HEIGHT = 72 * canvas.WIDTH, 216.0
TYPE_SIZE, LINE = 9.5, 12.0
INK, QUIET = "#222222", "#5E5E5E"
FIELD, FIELD_EDGE = "#F6F2E9", "#E2DACA"
PIPE, WATER = "#4A5560", "#1F6FB2"

PAINTED, TAKEN = 0.02, 5.0  # the cost of a label over a square point, against a point of distance
_CELL = 2  # [pt], of the grid of costs

Point = tuple[float, float]


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, x: ArrayLike, y: ArrayLike, wide: float = 0, high: float = 0) -> "Box":
        """Of points, each of which is that wide and high."""
        xs, ys = np.asarray(x, float), np.asarray(y, float)
        return cls(xs.min() - wide / 2, ys.min() - high / 2, xs.max() + wide / 2, ys.max() + high / 2)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def holds(self, point: Point) -> bool:
        return self.left < point[0] < self.right and self.top < point[1] < self.bottom

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def path(self, radius: float = 0) -> Path:
        radius = min(radius, self.width / 2, self.height / 2)
        if radius <= 0:
            return polygon([self.left, self.right, self.right, self.left], [self.top] * 2 + [self.bottom] * 2)
        if self.width == self.height == 2 * radius:
            return Path.circle(self.centre, radius)
        return BoxStyle.Round(0, radius)(self.left, self.top, self.width, self.height, 1)


def polygon(x: ArrayLike, y: ArrayLike) -> Path:
    corners = np.column_stack([np.asarray(x, float), np.asarray(y, float)])
    return Path(np.vstack([corners, corners[:1]]), closed=True)


@lru_cache(maxsize=2048)
def text_width(text: str, bold: bool = False) -> float:
    font = FontProperties(size=TYPE_SIZE, weight="bold" if bold else "normal")
    return max(text_to_path.get_text_width_height_descent(line, font, False)[0] for line in text.split("\n"))


def shortened(text: str, room: float) -> str:
    """A user's name on one line, cut to fit."""
    text = " ".join(text.split())[:80]
    while len(text) > 2 and text_width(text) > room:
        text = text[:-2].rstrip() + "…"
    return text


class Sketch:
    """What is drawn later lies on top. A `name` says what an artist stands for."""

    def __init__(self, height: float = HEIGHT) -> None:
        self.height = height
        self.figure = Figure(figsize=(WIDTH / 72, height / 72))
        self._sizes = Affine2D().scale(1 / 72, -1 / 72) + self.figure.dpi_scale_trans
        self._places = Affine2D().translate(0, -height) + self._sizes
        self._costs = np.zeros((int(height / _CELL), int(WIDTH / _CELL)))

    def _add(self, artist: Any, name: str) -> None:
        artist.set(zorder=1, gid=name or None, snap=False)
        self.figure.add_artist(artist)

    def shapes(
        self, paths: Sequence[Path], fill: str = "none", edge: str = "none", width: float = 0.6, **style: Any
    ) -> None:
        if paths:
            name, joined = style.pop("name", ""), Path.make_compound_path(*paths)
            self._add(PathPatch(joined, fc=fill, ec=edge, lw=width, transform=self._places, **style), name)

    def stamps(self, shape: Path, x: ArrayLike, y: ArrayLike, fill: str, edge: str, name: str = "") -> None:
        """One shape at many places."""
        if len(places := np.column_stack([np.asarray(x), np.asarray(y)])):
            stamped = PathCollection([shape], offsets=places, offset_transform=self._places, transform=self._sizes)
            stamped.set(facecolor=fill, edgecolor=edge, linewidth=0.6)
            self._add(stamped, name)

    def lines(self, lines: Iterable[ArrayLike], colour: str, width: float = 1, name: str = "", **style: Any) -> None:
        drawn = LineCollection(list(lines), colors=colour, linewidths=width, transform=self._places, **style)
        drawn.set_capstyle("butt" if "linestyle" in style else "round")
        self._add(drawn, name)

    def arrow(self, start: Point, end: Point, colour: str = WATER, width: float = 2.5) -> None:
        tip, step = np.array(end), np.subtract(end, start)
        step = step / np.hypot(*step) * (3 + 2 * width)
        barb = np.array([step[1], -step[0]]) * 0.55
        self.lines([[start, tip - step]], colour, width)
        self.shapes([polygon(*np.transpose([tip, tip - step + barb, tip - step - barb]))], colour)
        self.occupy(Box.around(*np.transpose([start, end])).grown(1.5 * width))

    def text(self, x: float, y: float, text: str, align: float = 0, colour: str = INK, bold: bool = False) -> Box:
        """Centred on `y`. `align` is the share of it that lies left of `x`: 0, 0.5 or 1. It is kept on the page."""
        lines, width = text.split("\n"), text_width(text, bold)
        left = min(max(x - align * width, 1), WIDTH - 1 - width)
        box = Box(left, y - LINE * len(lines) / 2, left + width, y + LINE * len(lines) / 2)
        for place, line in enumerate(lines):
            self.figure.text(
                left + align * width,
                box.top + LINE * place + 9.4,
                line,
                transform=self._places,
                size=TYPE_SIZE,
                color=colour,
                weight="bold" if bold else "normal",
                ha={0: "left", 0.5: "center", 1: "right"}[align],
                parse_math=False,
            )
        self.occupy(box._replace(top=box.top + 1.5, bottom=box.bottom - 1.5))
        return box

    def text_if_free(self, x: float, y: float, text: str, align: float = 0, colour: str = QUIET) -> None:
        width = text_width(text)
        box = Box(x - align * width - 1, y - 5, x + (1 - align) * width + 1, y + 5)
        if not (self._cells(box) >= TAKEN).any():
            self.text(x, y, text, align, colour)

    def ruler(self, left: float, right: float, y: float, start: float, end: float) -> None:
        """Round distances under a drawing that runs from `start` to `end` metres."""
        low, high = shown(start, "m"), shown(end, "m")
        ticks = MaxNLocator(max(int((right - left) / 55), 2), steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
        ticks = [float(each) for each in ticks if low <= each <= high]
        places = np.interp(ticks, (low, high), (left, right))
        self.lines([[(left, y), (right, y)], *([(x, y), (x, y + 3)] for x in places)], QUIET, 0.6)
        for x, tick in zip(places, ticks, strict=True):
            self.text(x, y + 10, with_unit(number(abs(tick)), shown_unit("m") if tick else ""), 0.5, QUIET)

    def _cells(self, box: Box) -> Any:
        left, top, right, bottom = (max(round(edge / _CELL), 0) for edge in box)
        return self._costs[top : max(bottom, top + 1), left : max(right, left + 1)]

    def occupy(self, box: Box, cost: float = TAKEN) -> None:
        cells = self._cells(box)
        np.maximum(cells, cost, out=cells)

    def room_near(self, target: Box, width: float, height: float) -> tuple[Box, float]:
        """The best place for a label, and its cost: its distance from the target, and what it hides."""
        columns, rows = min(int(np.ceil(width / _CELL)), self._costs.shape[1]), int(np.ceil(height / _CELL))
        sums = np.pad(self._costs.cumsum(0).cumsum(1), ((1, 0), (1, 0))) * _CELL**2
        hidden = sums[rows:, columns:] - sums[:-rows, columns:] - sums[rows:, :-columns] + sums[:-rows, :-columns]
        top, left = (_CELL * each for each in np.indices(hidden.shape))
        off_x, off_y = abs(left + width / 2 - target.centre[0]), abs(top + height / 2 - target.centre[1])
        gaps = np.maximum(off_x - (width + target.width) / 2, 0), np.maximum(off_y - (height + target.height) / 2, 0)
        costs = hidden + np.hypot(*gaps) + 0.1 * off_x + 0.3 * off_y
        best = np.unravel_index(costs.argmin(), costs.shape)
        x, y = float(left[best]), float(top[best])
        return Box(x, y, x + width, y + height), float(hidden[best] + np.hypot(*gaps)[best])
