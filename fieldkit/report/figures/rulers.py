"""An axis's ticks, grid lines and labels, drawn by one artist.

matplotlib makes five artists for each tick, and places and measures them all some ten times in a figure, which is half
of the time that a figure takes. A `Ruler` draws the same marks with the artists of the axis's first tick.
"""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axis import Axis, Tick, XAxis
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import NullLocator
from matplotlib.transforms import Bbox, BlendedAffine2D

from fieldkit.methods import Floats


class _Label(NamedTuple):
    artist: Text  # shared with other labels
    words: str
    place: float
    share: float  # of the way along the axis
    side: int  # 0 for the bottom or left, 1 for the top or right


class _Marks(NamedTuple):
    """The major or the minor ticks that are in view."""

    style: Tick
    places: list[float]
    labels: list[_Label]


def use_rulers(figure: Figure) -> None:
    """Give each ordinary axis of a finished figure a ruler in its place. matplotlib draws any other."""
    for axes in figure.axes:
        if axes.name == "rectilinear" and axes.axison:
            for axis in (axes.xaxis, axes.yaxis):
                if axis.get_visible() and (ruler := Ruler(axis)).is_ordinary():
                    axis.set_visible(False)
                    axes.add_artist(ruler)


class Ruler(Artist):
    def __init__(self, axis: Axis) -> None:
        super().__init__()
        self._axis = axis
        self._along = 0 if isinstance(axis, XAxis) else 1  # the coordinate that runs along it
        self._marks_by_view: dict[object, list[_Marks]] = {}
        self._label_boxes: dict[object, Floats] = {}  # each measured from its tick
        self.set_zorder(axis.get_zorder())
        self.set_clip_on(False)

    def is_ordinary(self) -> bool:
        """Not so with a power of ten at its end, a title placed by hand, or labels that a panel's title must clear."""
        axis = self._axis
        self._marks()
        on_top = self._along == 0 and (axis.majorTicks[0].label2.get_visible() or axis.get_label_position() == "top")
        by_hand = not isinstance(axis.label.get_transform(), BlendedAffine2D)
        return not (on_top or by_hand or axis.get_major_formatter().get_offset())

    def draw(self, renderer: RendererBase) -> None:
        marks = self._marks()
        for style, places, labels in marks:
            if places and style.gridline.get_visible():
                style.gridline.set_data(*self._xy(np.repeat(places, 3), np.tile([0, 1, np.nan], len(places))))
                style.gridline.draw(renderer)
            for side, line in enumerate((style.tick1line, style.tick2line)):
                if places and line.get_visible():
                    line.set_data(*self._xy(places, [side] * len(places)))
                    line.draw(renderer)
            for label in labels:
                self._written(label).draw(renderer)
        if self._axis.label.get_text():
            self._place_title(self._room(marks, renderer))
            self._axis.label.draw(renderer)

    def get_tightbbox(self, renderer: RendererBase | None = None) -> Bbox:
        room, title = self._room(self._marks(), renderer), self._axis.label
        if title.get_text() and title.get_visible():
            edge = self._place_title(room)  # only its depth counts: a long title must not squeeze the panel
            room[edge] = title.get_window_extent(renderer).get_points()[edge]
        return Bbox(room)

    def _room(self, marks: list[_Marks], renderer: RendererBase | None) -> Floats:
        """The corners of a box round the panel, the ticks and their labels."""
        panel, point = self._axis.axes.bbox.get_points(), self._axis.axes.figure.dpi / 72
        room, (style, places, _labels) = panel.copy(), marks[0]
        for side, line in enumerate((style.tick1line, style.tick2line)):
            if places and line.get_visible():
                room[side, 1 - self._along] += (2 * side - 1) * style.get_tick_padding() * point
        corners = [room]
        for label in (label for each in marks for label in each.labels):
            tick = panel[0] + (panel[1] - panel[0]) * self._xy(label.share, label.side)
            key = (label.artist, label.words, point)
            if key not in self._label_boxes:
                self._label_boxes[key] = self._written(label).get_window_extent(renderer).get_points() - tick
            corners.append(self._label_boxes[key] + tick)
        every = np.concatenate(corners)
        return np.array([every.min(axis=0), every.max(axis=0)])

    def _place_title(self, room: Floats) -> tuple[int, int]:
        """Set it just outside the room, and give the index of that edge."""
        axis = self._axis
        side = int(str(axis.get_label_position()) == "right")
        place = room[side, 1 - self._along] + (2 * side - 1) * axis.labelpad * axis.axes.figure.dpi / 72
        (axis.label.set_x if self._along else axis.label.set_y)(place)
        return side, 1 - self._along

    def _written(self, label: _Label) -> Text:
        (label.artist.set_y if self._along else label.artist.set_x)(label.place)
        label.artist.set_text(label.words)
        return label.artist

    def _xy(self, along: Any, across: Any) -> tuple[Any, Any]:
        return (across, along) if self._along else (along, across)

    def _marks(self) -> list[_Marks]:
        """They depend on the limits, and on how many labels there is room for."""
        axis = self._axis
        view = (*axis.get_view_interval(), axis.get_tick_space())
        if view not in self._marks_by_view:
            found = [self._in_view(axis.majorTicks, axis.get_majorticklocs(), axis.get_major_formatter())]
            if not isinstance(axis.get_minor_locator(), NullLocator):
                found.append(self._in_view(axis.minorTicks, axis.get_minorticklocs(), axis.get_minor_formatter()))
            self._marks_by_view[view] = found
        return self._marks_by_view[view]

    def _in_view(self, ticks: list[Tick], places: Any, formatter: Any) -> _Marks:
        marks = _Marks(ticks[0], [], [])
        *scaled, start, end = self._axis.get_transform().transform([*places, *self._axis.get_view_interval()])
        for index, (place, words) in enumerate(zip(places, formatter.format_ticks(places), strict=True)):
            share = (scaled[index] - start) / (end - start)
            if -1e-10 <= share <= 1 + 1e-10:
                marks.places.append(place)
                tick = ticks[index if index < len(ticks) else 0]  # a figure may have styled this label alone
                for side, artist in enumerate((tick.label1, tick.label2)):
                    if words and artist.get_visible():
                        marks.labels.append(_Label(artist, words, place, share, side))
        return marks
