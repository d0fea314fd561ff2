"""The picture on a farm report's first page: the field, coloured by what each part gets, with its faults marked.

A module is named for its kind, and its `draw(subject)` returns a `Drawing`, or None where the record gives no map.
They share `sketch` to draw on, `scale` for the colours and `marks` for the faults.
"""

import importlib
import importlib.util

from fieldkit.core.outcome import Outcome
from fieldkit.designs.declaration import Prediction
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.figures.canvas import Drawing


def drawing_of(subject: Outcome) -> Drawing | None:
    if isinstance(subject, Evaluation) and isinstance(subject.predicted, Prediction):
        subject = subject.predicted  # a gauging is mapped as its canal
    if subject.detail is None or not isinstance(subject, Evaluation | Prediction):
        return None
    kind = subject.trial.kind if isinstance(subject, Evaluation) else f"{subject.design.kind}-design"
    module = f"{__name__}.{kind.replace('-', '_')}"
    return importlib.import_module(module).draw(subject) if importlib.util.find_spec(module) else None
