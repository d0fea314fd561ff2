"""The results of a form that is still being typed, and the cells that are in doubt. Nothing is saved."""

from collections.abc import Iterator

from flask import Blueprint, abort, request

from fieldkit.core.display import capitalised
from fieldkit.core.findings import by_severity
from fieldkit.kinds import all_kinds
from fieldkit.kinds.declaration import Evaluation
from fieldkit.web.site import site
from fieldkit.web.typed.form import typed_trial
from fieldkit.web.typed.sheet import Checked, check

PAGES = Blueprint("provisional", __name__, url_prefix="/type")


@PAGES.post("/<name>/provisional")
def results(name: str) -> dict[str, object]:
    """Each doubt has its text, and its cells as pairs of an input's name and its row."""
    kind = all_kinds().get(name) or abort(404)
    checked = check(typed_trial(kind.as_asked, request.form, "grid" in request.form))
    if not checked.trial:
        return {"results": [], "doubts": list(_faults(checked))}
    evaluation = site().store.preview([checked.trial]).evaluate(checked.trial)
    headlines = [
        {"label": str(each.spec.symbol or each.label), "value": each.worded.value} for each in evaluation.headlines
    ]
    return {"results": headlines, "doubts": list(_doubts(evaluation, checked))}


def _faults(checked: Checked) -> Iterator[dict[str, object]]:
    for text in checked.general:
        yield {"text": text, "cells": []}
    for name, text in checked.of_fields.items():
        yield {"text": text, "cells": [(f"field.{name}", 1)]}
    for (table, number), texts in checked.of_rows.items():
        cells = [
            (name, max(row, 1))
            for name, row in sorted(checked.cells)
            if row == number and name.startswith((f"cell.{table}.", "place."))
        ]
        yield {"text": " ".join(texts), "cells": cells}


def _doubts(evaluation: Evaluation, checked: Checked) -> Iterator[dict[str, object]]:
    """Those about a reading come first, even where a diagnosis explains them: that reading can be taken again."""
    findings = [each for each in by_severity(evaluation.findings) if each.check.severity != "note"]
    for each in sorted(findings, key=lambda each: not each.rows or each.probability is not None):
        named = [(reading.row, reading.column) for reading in each.readings] or [(row, None) for row in each.rows]
        cells = [cell for row, column in named for cell in checked.cells_of(row, column)]
        text = f"{capitalised(str(each.named))}: {each.brief}" if each.named else each.brief
        yield {"text": text, "cells": cells if each.probability is None else []}
