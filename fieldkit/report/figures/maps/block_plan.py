"""Where the pipes and the measured emitters of a survey lie: as its design has them, or as its sheet suggests."""

from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import number
from fieldkit.core.grouping import group_by
from fieldkit.designs.block.comparison import SurveyPrediction
from fieldkit.designs.block.layout import Block
from fieldkit.designs.block.sampling import Cells
from fieldkit.kinds.emitters.emitter_survey import Survey
from fieldkit.kinds.inputs import Rows
from fieldkit.methods import Floats


@dataclass(frozen=True)
class BlockPlan:
    """`across` runs down the manifold. `along` runs out from it, and is negative on its left."""

    across: Floats  # of each reading; NaN where the sheet names no lateral
    along: Floats
    laterals: Floats  # a row for each, measured or not: its `across`, and the `along` of its end
    inlet: float  # its `across`
    to_scale: bool  # whether these are metres


def names_of(rows: Rows, field: str) -> list[str]:
    """A column of numbers and names, as it is shown."""
    declared = rows.table.by_name[field]
    return [
        str(choice.label if (choice := declared.choice(word)) else word) if word or np.isnan(value) else number(value)
        for word, value in zip(rows.words(field), rows[field], strict=True)
    ]


def plan_of(survey: Survey, predicted: object) -> BlockPlan | None:
    """None for a bare list of flows."""
    if isinstance(predicted, SurveyPrediction) and predicted.sample.exact.all():
        return plan_of_cells(predicted.operation.block, predicted.sample.cells)
    return _from_sheet(survey) if survey.rows.has("lateral") else None


def plan_of_cells(block: Block, cells: Cells) -> BlockPlan:
    outlets = np.tile(block.manifold.places if block.manifold else [0.0], len(block.sides))
    sides = zip(block.sides, (1, -1), strict=False)
    distances = np.repeat([sign * block.distances(side) for side, sign in sides], block.laterals, axis=0)
    distances = np.where(distances == 0, np.copysign(1e-6, distances), distances)  # each keeps its side
    lateral, emitter = np.divmod(cells, distances.shape[1])
    ends = distances[np.arange(len(outlets)), block.counts - 1]
    laterals = np.column_stack([outlets, ends])[block.counts > 0]
    inlet = block.manifold.inlet if block.manifold else 0.0
    return BlockPlan(outlets[lateral], distances[lateral, emitter], laterals, inlet, to_scale=True)


def _from_sheet(survey: Survey) -> BlockPlan:
    """Laterals are evenly spaced, in the order of their numbers, or else of the sheet."""
    rows = survey.rows
    names = names_of(rows, "lateral")
    order = list(dict.fromkeys(filter(None, names)))
    if not any(rows.words("lateral")):
        order.sort(key=float)
    across = np.array([order.index(name) if name else np.nan for name in names], dtype=float)
    two_sides = {"left", "right"} <= set(rows.words("side"))
    signs = [-1 if two_sides and side == "left" else 1 for side in rows.words("side")]
    along, laterals = np.zeros(len(rows)), []
    for (name, sign), own in group_by(range(len(rows)), lambda each: (names[each], signs[each])).items():
        shares = survey.places.along[own]
        if np.isnan(shares).any():
            shares = np.linspace(0, 1, len(own)) if len(own) > 1 else np.array([0.5])
        along[own] = sign * (0.02 + 0.98 * shares)
        if name:
            laterals.append((order.index(name), sign))
    return BlockPlan(across, along, np.array(laterals, dtype=float), 0.0, to_scale=False)
