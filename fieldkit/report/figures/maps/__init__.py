"""The picture on a farm report's first page: the field, coloured by what each part gets, with its faults marked.

A module is named for its kind, and its `draw(subject)` returns a `Drawing`, or None where the record gives no map.
They share `sketch` to draw on, `scale` for the colours and `marks` for the faults.
"""

import importlib
import importlib.util
import io
import warnings

import matplotlib

from fieldkit.core.outcome import Outcome
from fieldkit.designs.declaration import Prediction
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Image
from fieldkit.report.figures.canvas import STYLE, Drawing
from fieldkit.report.figures.svg import compact
from fieldkit.summaries import Summary

DPI = 220


def draw_map(subject: Outcome, file_format: str) -> Image | None:
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(STYLE)
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        if (drawing := drawing_of(subject)) is None:
            return None
        content, undated = io.BytesIO(), {"Date": None} if file_format == "svg" else None
        drawing.figure.savefig(content, format=file_format, dpi=DPI, metadata=undated)
    return Image(compact(content.getvalue()) if undated else content.getvalue(), file_format, drawing.caption)


def drawing_of(subject: Outcome) -> Drawing | None:
    module = f"{__name__}.{_kind_of(subject).replace('-', '_')}"
    if subject.detail is None or not importlib.util.find_spec(module):
        return None
    drawing: Drawing | None = importlib.import_module(module).draw(subject)
    return drawing


def _kind_of(subject: Outcome) -> str:
    if isinstance(subject, Evaluation):
        return subject.trial.kind
    if isinstance(subject, Prediction):
        return f"{subject.design.kind}-design"
    assert isinstance(subject, Summary)
    return subject.name
