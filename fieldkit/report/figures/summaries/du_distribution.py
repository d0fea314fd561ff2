"""A dot for each site's DU, stacked where they coincide, over the classes of its type of system."""

import math
from collections import Counter
from collections.abc import Sequence

from matplotlib.axes import Axes

from fieldkit.core.language import _
from fieldkit.core.results import RatingScale
from fieldkit.report.figures.canvas import FAINT, MEASURED, PREDICTED, Drawing, panels
from fieldkit.summaries import Summary

STACK, STEP = 0.5, 0.2  # the tallest stack, and the usual step between its dots, as shares of a row
MANY = 12  # dots in a stack, above which they are drawn smaller
LETTER = 0.011  # a label's width for each letter, as a share of the axis
WORST, BETWEEN, BEST = "#F8D9C4", ("#F6F0DC", "#E4F0F7"), "#CDE4F2"


def draw(summary: Summary) -> Drawing:
    systems = summary.detail
    left = max(min(50, 10 * math.floor(10 * min(each.dus[0] for each in systems) - 0.1)), -1)
    stacks = [Counter(min(math.floor(round(100 * du, 9)), 99) for du in each.dus) for each in systems]
    tallest = max(max(each.values()) for each in stacks)
    figure, (axes,) = panels(height=0.5 + len(systems) * (0.9 if tallest > 3 else 0.48))
    step = min(STEP if tallest <= 3 else STEP / 2, STACK / max(tallest - 1, 1))
    for row, (system, stack) in enumerate(zip(systems, stacks, strict=True)):
        _classes(axes, -row, system.classes, system.dus, left)
        dots = [(point + 0.5, 0.16 - row + step * place) for point, count in stack.items() for place in range(count)]
        axes.plot(*zip(*dots, strict=True), "o", color=MEASURED, ms=3.5 if tallest > MANY else 5.5, clip_on=False)
    axes.set_yticks([0.47 - row for row in range(len(systems))], [str(each.label) for each in systems])
    axes.set(xlim=(left, 100), ylim=(1 - len(systems), 1), xlabel=_("Distribution uniformity, DU (%)"))
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.grid(visible=False)
    return Drawing(
        figure, _("Each dot is a site, at its lowest DU. The number of sites in each class is in parentheses.")
    )


def _classes(axes: Axes, foot: float, scale: RatingScale | None, dus: Sequence[float], left: float) -> None:
    bands = [(100.0, _("no standard classes"), "#F3F3F3")]
    if scale:
        counts = Counter(map(scale.rate, dus))
        colours = (WORST, *BETWEEN[: len(scale.classes) - 2], BEST)
        classes = zip(scale.classes, colours, strict=True)
        bands = [(100 * min(end, 1), f"{name} ({counts[name]})", colour) for (end, name), colour in classes]
    span = 100 - left
    for end, name, colour in bands:
        axes.barh(foot, end - left, 0.94, left, align="edge", color=colour, linewidth=0)
        if end < 100:
            axes.plot([end, end], [foot, foot + 0.94], color=FAINT, linewidth=0.8)
        is_narrow = (end - left) / span < LETTER * len(name)
        text, size = (name.replace(" (", "\n("), 7) if is_narrow else (name, 7.5)
        axes.text((left + end) / 2, foot + 0.89, text, ha="center", va="top", size=size, color=PREDICTED)
        left = end
