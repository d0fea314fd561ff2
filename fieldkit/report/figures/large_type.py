"""Figures for a client's document, in which no text is under 9 pt."""

from typing import Any

from matplotlib.text import Text

from fieldkit.report.figures.canvas import Drawing, legend_below

LEAST_SIZE = 9  # [pt]
CRAMPED = 6  # [pt]; text this small, such as the numbers in a fine grid, has no room to grow
LARGE_STYLE: dict[Any, Any] = {"font.size": LEAST_SIZE, "axes.titlesize": 9.5, "legend.fontsize": LEAST_SIZE}


def enlarge(drawing: Drawing) -> None:
    """Raise the text that was given a small size of its own, and fold a legend that has outgrown the figure."""
    figure = drawing.figure
    for text in figure.findobj(Text):
        if float(text.get_fontsize()) < CRAMPED:
            text.set_visible(False)
        text.set_fontsize(max(LEAST_SIZE, float(text.get_fontsize())))
    for columns in range(drawing.legend_columns - 1, 0, -1):
        if not figure.legends or figure.legends[-1].get_window_extent().width <= figure.bbox.width:
            break
        figure.legends[-1].remove()
        legend_below(figure, columns)
