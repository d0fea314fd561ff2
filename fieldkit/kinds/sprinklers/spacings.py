"""Uniformity against spacing: what the same lateral, gun or sprinkler would give if laid out otherwise."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.core.results import Column, ResultSpec
from fieldkit.kinds import labels
from fieldkit.kinds.inputs import Inputs
from fieldkit.methods import Floats
from fieldkit.methods.can_grid import CanGrid
from fieldkit.methods.overlap import Spacing
from fieldkit.methods.uniformity import christiansen_cu, low_quarter_du

Overlap = Callable[[Spacing], CanGrid]

MOST_TRIED = 11  # spacings in one direction
CLOSEST = 0.25  # of the wetted width

WIDEST_CU = ResultSpec("widest_cu", Label("CU at the widest spacing", "CU con el espaciamiento más amplio"), "%")

UNEVEN = check(
    "uniformity-low",
    "warning",
    N_("The uniformity (CU) is {cu}, below the target of {target}."),
    "{remedy}",
    OWN_RULE,
    fault=True,
)
NONE_MEETS = check(
    "spacing-none-meets",
    "note",
    N_("No spacing tried reaches a CU of {target}; the best gives {cu}."),
    N_("Try another pressure or nozzle, or test in calmer air."),
)
SPACING_CHECKS = (UNEVEN, NONE_MEETS)


@dataclass(frozen=True)
class SpacingStudy:
    """`cu[row, column]` at `sprinklers[row]` by `laterals[column]`; for a lateral or a lane, one row."""

    laterals: Floats
    sprinklers: Floats
    cu: Floats
    target: float

    @property
    def widest(self) -> tuple[int, int] | None:
        """Of those that meet the target, the one with most ground to a sprinkler; then the most even."""
        areas = np.outer(self.sprinklers, self.laterals)
        meeting = [(int(row), int(column)) for row, column in np.argwhere(self.cu >= self.target - 1e-9)]
        return max(
            meeting, key=lambda at: (round(float(areas[at]), 6), round(float(self.cu[at]), 6), at[1]), default=None
        )


def candidate_spacings(can_spacing: float, width: float, closest: float = CLOSEST) -> Floats:
    """Multiples of the can spacing, which need no interpolation, from a share of the wetted width to all of it."""
    cans = max(round(width / can_spacing), 2)
    stride = math.ceil((1 - closest) * cans / MOST_TRIED)
    first = math.ceil(max(closest * cans, 2) / stride) * stride
    return can_spacing * np.arange(first, cans + 1, stride, dtype=np.float64)


def study_lanes(
    overlap: Callable[[float], Floats], widths: Floats, label: Label, inputs: Inputs, out: Outcome
) -> SpacingStudy:
    """CU and DU against the distance between laterals or lanes, which `label` names."""
    strips = [overlap(width) for width in widths]
    cu = np.array([[christiansen_cu(strip) for strip in strips]])
    study = SpacingStudy(widths, np.ones(1), cu, inputs["target_cu"])
    columns = (Column(label, "m"), Column(labels.CU, "%"), Column(labels.DU, "%"), _VERDICT)
    rows = [
        (width, cu[0, place], float(low_quarter_du(strips[place])), _verdict(study, (0, place)))
        for place, width in enumerate(widths)
    ]
    out.add_table("spacings", N_("Uniformity against spacing"), columns, rows)
    _add_widest_cu(study, out)
    return study


def study_blocks(overlap: Overlap, spacings: Floats, triangular: bool, inputs: Inputs, out: Outcome) -> SpacingStudy:
    """CU against both spacings. The table has one row for each sprinkler spacing; the map shows them all."""
    blocks = [[overlap(Spacing(across, along, triangular)).values.ravel() for across in spacings] for along in spacings]
    cu = np.array([[christiansen_cu(block) for block in row] for row in blocks])
    study = SpacingStudy(spacings, spacings, cu, inputs["target_cu"])
    columns = [Column(inputs.fields[name].label, "m") for name in ("sprinkler_spacing", "lateral_spacing")]
    columns += [Column(labels.CU, "%"), Column(labels.DU, "%"), _VERDICT]
    rows = []
    for row, meets in enumerate(cu >= study.target - 1e-9):
        column = int(np.flatnonzero(meets)[-1] if meets.any() else cu[row].argmax())
        du = float(low_quarter_du(blocks[row][column]))
        rows.append((spacings[row], spacings[column], cu[row, column], du, _verdict(study, (row, column))))
    title = N_("For each sprinkler spacing, the widest lateral spacing that meets the target, or else the most even")
    out.add_table("spacings", title, columns, rows)
    _add_widest_cu(study, out)
    return study


_VERDICT = Column(Label("Target", "Meta"))


def _verdict(study: SpacingStudy, at: tuple[int, int]) -> Message:
    if study.cu[at] < study.target - 1e-9:
        return Message(N_("not met"))
    return Message(N_("met: the widest") if at == study.widest else N_("met"))


def _add_widest_cu(study: SpacingStudy, out: Outcome) -> None:
    if study.widest:
        out.add_result("widest_cu", float(study.cu[study.widest]))
    else:
        out.add_finding(NONE_MEETS, target=Amount(study.target, "%"), cu=Amount(float(np.nanmax(study.cu)), "%"))


def check_target(inputs: Inputs, out: Outcome, study: SpacingStudy | None = None, remedy: str = "") -> None:
    """Flag a CU under the target, and name the spacing that would meet it, or else the `remedy`."""
    cu = out.results["cu"].si
    if cu.value >= inputs["target_cu"] - 1e-9:
        return
    advice = Message(
        remedy or N_("Check the pressure and the spacing, and fix any worn, blocked or leaning sprinklers.")
    )
    if study and (at := study.widest):
        across, along = Amount(study.laterals[at[1]], "m"), Amount(study.sprinklers[at[0]], "m")
        template = (
            N_("Sprinklers {along} apart on laterals {across} apart would give a uniformity of {cu}.")
            if len(study.sprinklers) > 1
            else N_("A spacing of {across} would give a uniformity of {cu}.")
        )
        advice = Message(template, along=along, across=across, cu=Amount(float(study.cu[at]), "%"))
    out.add_finding(UNEVEN, cu=Amount(cu, "%"), target=Amount(inputs["target_cu"], "%"), remedy=advice)
