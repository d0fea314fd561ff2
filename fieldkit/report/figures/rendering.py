"""A finished figure as SVG or PNG. `savefig` would draw it twice, and measure its words afresh each time."""

# mypy: disable-error-code="no-untyped-call"
# matplotlib's backends have no types.

import io
from functools import cache, lru_cache
from typing import Any

from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.offsetbox import OffsetBox
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Bbox

from fieldkit.report.figures.rulers import use_rulers
from fieldkit.report.figures.svg import compact

DPI = 130  # of a PNG, and of the pixels within an SVG
POINTS = 72  # [1/in]
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))


def rendered(figure: Figure, file_format: str) -> bytes:
    use_rulers(figure)
    for box in (box for legend in figure.legends for box in legend.findobj(OffsetBox)):
        _measure_once(box)
    return _as_svg(figure) if file_format == "svg" else _as_png(figure)


def _measure_once(box: Any) -> None:
    """A legend is boxes within boxes, and each would measure all that it holds whenever it is placed or drawn."""
    measure = box.get_bbox
    sizes: dict[float, Bbox] = {}  # by resolution: a heavy SVG is drawn again as a PNG

    def get_bbox(renderer: RendererBase) -> Bbox:
        if box.figure.dpi not in sizes:
            sizes[box.figure.dpi] = measure(renderer)
        return sizes[box.figure.dpi]

    box.get_bbox = get_bbox


def _as_svg(figure: Figure) -> bytes:
    _Canvas(figure)
    figure.set_dpi(POINTS)
    width, height = figure.get_size_inches()
    content = io.StringIO()
    vectors = _Renderer(width * POINTS, height * POINTS, content, image_dpi=DPI, metadata=_NO_METADATA)
    renderer: Any = MixedModeRenderer(figure, width, height, DPI, vectors)
    figure.draw(renderer)
    renderer.finalize()
    return compact(content.getvalue().encode())


def _as_png(figure: Figure) -> bytes:
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    figure.set_dpi(DPI)
    content = io.BytesIO()
    FigureCanvasAgg(figure).print_png(content)
    return content.getvalue()


class _Renderer(RendererSVG):
    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        return _text_size(s, prop.copy(), ismath)


class _Canvas(FigureCanvasSVG):
    def get_renderer(self) -> RendererSVG:
        """The one with which the layout is measured."""
        return _measurer()


@cache
def _measurer() -> RendererSVG:
    return _Renderer(1, 1, io.StringIO(), metadata=_NO_METADATA)


@lru_cache(4096)
def _text_size(text: str, font: FontProperties, is_math: Any) -> tuple[float, float, float]:
    return text_to_path.get_text_width_height_descent(text, font, is_math)
