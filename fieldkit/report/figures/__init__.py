"""Figures. A module under `trials`, `designs` or `summaries` is named for its kind and offers `draw`.

`draw(subject)` returns a `Drawing`, or yields them where there may be none or several. It is called only where the
subject has its `detail`. A design's module may also offer `draw_compared(evaluation)`, which then stands in for the
figure of the trials compared with it.
"""

import importlib
import importlib.util
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from itertools import islice
from typing import TYPE_CHECKING, Any

from fieldkit.core.outcome import Outcome
from fieldkit.core.workers import delegated, helper
from fieldkit.designs.declaration import Prediction
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Image
from fieldkit.summaries import Summary

if TYPE_CHECKING:
    from fieldkit.plans.declaration import TrialPlan

LARGEST_MAP = 300_000  # [bytes] of SVG; past it a map is lighter as pixels
DRAWING_MODULES = (
    f"{__name__}.rendering",
    "matplotlib.style",
    "fieldkit.campaign",
    "fieldkit.designs.block.comparison",
    "scipy.special",
)  # what a process that is to draw should import while it waits

_ONE_AT_A_TIME = threading.Lock()  # matplotlib's settings are global, and the web server has threads


def drawing_elsewhere() -> AbstractContextManager[None]:
    """Draw the block's figures in a second process. A few take less time to draw than matplotlib takes to import."""
    return nullcontext() if "matplotlib" in sys.modules else helper(DRAWING_MODULES)


@delegated
def pictures(
    subject: Outcome, file_format: str = "svg", large_type: bool = False, most: int | None = None
) -> list[Image]:
    """The figures of an evaluation, a prediction or a summary, as `svg` or `png`. Large type is 9 pt or more."""
    if subject.detail is None or (draw := _draw_function(subject)) is None:
        return []
    from fieldkit.report.figures.canvas import Drawing, legend_below, wrap_tall_labels
    from fieldkit.report.figures.large_type import enlarge
    from fieldkit.report.figures.rendering import rendered

    found = []
    with _in_style(large_type):
        drawings = draw(subject)
        for drawing in [drawings] if isinstance(drawings, Drawing) else islice(drawings, most):
            legend_below(drawing.figure, drawing.legend_columns)
            if large_type:
                enlarge(drawing)
            wrap_tall_labels(drawing.figure)
            found.append(Image(rendered(drawing.figure, file_format), file_format, drawing.caption))
    return found


@delegated
def field_map(subject: Outcome, file_format: str = "svg") -> Image | None:
    """The field as it lies, coloured by what each part gets; None where the kind or the record gives no map."""
    from fieldkit.report.figures.maps import drawing_of
    from fieldkit.report.figures.rendering import rendered

    with _in_style():
        if (drawing := drawing_of(subject)) is None:
            return None
        content = rendered(drawing.figure, file_format)
        if file_format == "svg" and len(content) > LARGEST_MAP:
            content, file_format = rendered(drawing.figure, "png"), "png"
    return Image(content, file_format, drawing.caption)


def plan_map(plan: "TrialPlan") -> Image:
    """Where to measure, as SVG."""
    from fieldkit.report.figures.maps.trial_plan import draw
    from fieldkit.report.figures.rendering import rendered

    with _in_style():
        drawing = draw(plan)
        return Image(rendered(drawing.figure, "svg"), "svg", drawing.caption)


@contextmanager
def _in_style(large_type: bool = False) -> Iterator[None]:
    import matplotlib

    from fieldkit.report.figures.canvas import STYLE
    from fieldkit.report.figures.large_type import LARGE_STYLE

    with _ONE_AT_A_TIME, matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()  # a notebook's own style must not reach the report
        matplotlib.rcParams.update(STYLE | LARGE_STYLE if large_type else STYLE)
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # the reader's own fonts set an SVG's text
        yield


def _draw_function(subject: Outcome) -> Callable[..., Any] | None:
    if isinstance(subject, Prediction):
        return _find_function("designs", subject.design.kind, "draw")
    if isinstance(subject, Summary):
        return _find_function("summaries", subject.name, "draw")
    assert isinstance(subject, Evaluation)
    own = _find_function("trials", subject.trial.kind, "draw")
    if subject.design_kind and subject.predicted is not None:
        return _find_function("designs", subject.design_kind, "draw_compared") or own
    return own


def _find_function(folder: str, kind: str, function: str) -> Callable[..., Any] | None:
    module = f"{__name__}.{folder}.{kind.replace('-', '_')}"
    return getattr(importlib.import_module(module), function, None) if importlib.util.find_spec(module) else None
