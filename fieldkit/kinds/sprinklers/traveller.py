"""A line of cans across the lane of a travelling gun."""

from dataclasses import dataclass, replace

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, readings_table
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import FLOW, LENGTH, VELOCITY
from fieldkit.core.results import ResultSpec
from fieldkit.kinds import labels
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.kinds.error_budget import flag_largest_error
from fieldkit.kinds.form import Form, caution, in_step
from fieldkit.kinds.inputs import Inputs
from fieldkit.kinds.sprinklers.catches import Catches, read_catches
from fieldkit.kinds.sprinklers.efficiency import CAN_TEST_CHECKS, CAN_TEST_RESULT_SPECS, add_efficiency
from fieldkit.kinds.sprinklers.errors import TRAVEL, TRAVEL_ERROR
from fieldkit.kinds.sprinklers.fields import (
    A_CATCH,
    CAN,
    CAN_ACCURACY,
    CAN_SIZE,
    CATCH,
    REQUIRED_DEPTH,
    TARGET_CU,
    WEATHER,
)
from fieldkit.kinds.sprinklers.form import CAN_BLANK, CATCH_TERMS, TOO_WINDY
from fieldkit.kinds.sprinklers.overlap import (
    MOST_SPILL,
    OVERLAP_CHECKS,
    centred,
    check_edges,
    grid_pattern,
    overlap_lane,
)
from fieldkit.kinds.sprinklers.spacings import (
    SPACING_CHECKS,
    WIDEST_CU,
    SpacingStudy,
    candidate_spacings,
    check_target,
    study_lanes,
)
from fieldkit.kinds.sprinklers.uniformity import MEAN_DEPTH, add_uniformity
from fieldkit.kinds.uniformity import CU, DU
from fieldkit.methods import Floats, Mask
from fieldkit.methods.can_grid import CanGrid, can_spacing, wetted_span
from fieldkit.methods.intervals import Estimate, from_half_width
from fieldkit.methods.overlap import Spacing, overlap_catches

MOST_ON_ONE_SIDE = 0.6  # of the water
CLOSEST_LANES = 0.5  # of the wetted width: the closest that Reyna (2000), Cuadro 40, advises in any wind

LOPSIDED = check(
    "traveller-lopsided",
    "warning",
    N_("{share} of the water fell on one side of the lane."),
    N_(
        "Adjust the gun to sweep equally on both sides of the lane, and level the cart, unless a crosswind was the "
        "cause."
    ),
    OWN_RULE,
    fault=True,
)


@dataclass(frozen=True)
class GunTest:
    """The working of a travelling gun's test, for its figure."""

    catches: Catches
    offsets: Floats
    flagged: Mask
    lane: float
    overlapped: CanGrid
    study: SpacingStudy


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    catches = read_catches(inputs, out, "offset")
    offsets, lane = centred(catches.rows["offset"]), inputs["lane_spacing"]
    layout = grid_pattern(offsets, np.zeros(len(offsets)), catches, out)
    depths = overlap_lane(layout, Spacing(lane), out)
    depths = replace(depths, errors=depths.errors.plus({TRAVEL: from_half_width(TRAVEL_ERROR)}))
    grid = layout.grid
    check_edges(out, grid.values, grid.values[:, ::-1])
    _check_sides(grid, out)
    add_uniformity(depths, catches, out)
    flag_largest_error(out, "mean_depth", depths.errors.budget)
    out.add_result("cans", len(offsets))
    flow, speed, in_depth = inputs.get("flow"), inputs.get("speed"), catches.measure == "depth"
    applied = flow / (speed * lane) if flow and speed and in_depth else None
    add_efficiency(depths, applied, 1.0 if in_depth else None, inputs, out)
    study = _study_lanes(grid, inputs, out)
    check_target(inputs, out, study, N_("Check the gun's pressure, nozzle and sweep angle."))
    out.detail = GunTest(catches, offsets, layout.flagged, lane, depths.ground, study)


def _study_lanes(grid: CanGrid, inputs: Inputs, out: Evaluation) -> SpacingStudy:
    step, (left, right) = can_spacing(grid.x), wetted_span(grid.x, grid.values[0])
    width = right - left + step  # each edge lies between the last wet can and the next
    out.add_result("wetted_width", Estimate(width, width - step, width + step))
    lanes = candidate_spacings(step, width, CLOSEST_LANES)
    label = inputs.fields["lane_spacing"].label
    study = study_lanes(lambda lane: overlap_catches(grid.x, grid.values[0], lane), lanes, label, inputs, out)
    best = len(lanes) - 1 - int(np.nan_to_num(study.cu[0, ::-1], nan=-1).round(9).argmax())
    out.add_result("best_lane_spacing", lanes[best])
    out.add_result("best_cu", float(study.cu[0, best]))
    if study.widest:
        out.add_result("widest_lane_spacing", lanes[study.widest[1]])
    return study


def _check_sides(grid: CanGrid, out: Evaluation) -> None:
    water = grid.values[0] * np.gradient(grid.x)
    share = 0.5 + abs(float(water @ np.sign(grid.x.round(6)))) / (2 * float(water.sum()))
    if share > MOST_ON_ONE_SIDE:
        out.add_finding(LOPSIDED, share=Amount(round(share, 2), "%"))


FORM = Form(
    asked=("wind",),
    follows={"can_diameter": ("volume",)},
    numbered={"can": "place"},
    suggested={"offset": in_step("offset")},
    terms={**CATCH_TERMS, "catch": "first(fallen, volume)"},
    results={"mean_depth": "sum(abs(offset - previous(offset)) * (fallen + previous(fallen)) / 2) / lane_spacing"},
    cautions=(
        TOO_WINDY,
        CAN_BLANK,
        caution(
            f"sum(catch if place == 1 else 0) > {MOST_SPILL} * max(catch) or last(catch) > {MOST_SPILL} * max(catch)",
            N_("The outermost cans are still wet. Set out more, until they stay dry."),
        ),
    ),
)

KIND = Kind(
    name="traveller",
    label=Label("Travelling gun test", "Prueba de cañón viajero"),
    purpose=N_("How evenly a travelling gun waters, and the lane spacing that suits it."),
    procedure=N_(
        "Stand identical cans at one spacing in a line across the lane, ahead of the spray and past its reach on both "
        "sides. Let the gun pass right over them, note its speed and the wind, and measure each can at once."
    ),
    header=(
        Field(
            "lane_spacing",
            Label("Lane spacing", "Espaciamiento entre recorridos"),
            LENGTH,
            "m",
            required=True,
            above=0,
            maximum=1000,
            usual=(10, 160),
        ),
        *CAN_SIZE,
        *WEATHER,
        Field("flow", labels.FLOW, FLOW, "L/s", above=0, usual=(0.5, 100)),
        Field(
            "speed",
            labels.TRAVEL_SPEED,
            VELOCITY,
            "m/min",
            above=0,
            usual=(0.05, 5),
            hint=N_("Timed as the gun crosses the line of cans."),
        ),
        REQUIRED_DEPTH,
        TARGET_CU,
        *CAN_ACCURACY,
    ),
    tables=(
        readings_table(
            CAN,
            Field(
                "offset",
                Label("Offset", "Distancia al eje"),
                LENGTH,
                "m",
                required=True,
                minimum=-1000,
                maximum=1000,
                usual=(-120, 200),
                hint=N_("From the middle of the lane; negative on the left."),
            ),
            *CATCH,
            needs=(A_CATCH,),
            axes=("offset",),
        ),
    ),
    result_specs=(
        CU,
        DU,
        MEAN_DEPTH,
        ResultSpec("wetted_width", Label("Wetted width", "Ancho mojado"), "m"),
        ResultSpec("best_lane_spacing", Label("Most even lane spacing", "Espaciamiento más uniforme"), "m"),
        ResultSpec("best_cu", Label("CU at the most even spacing", "CU con el espaciamiento más uniforme"), "%"),
        ResultSpec(
            "widest_lane_spacing",
            Label("Widest lane spacing that meets the target", "Espaciamiento más amplio que cumple la meta"),
            "m",
        ),
        WIDEST_CU,
        *CAN_TEST_RESULT_SPECS,
    ),
    checks=(LOPSIDED, *CAN_TEST_CHECKS, *OVERLAP_CHECKS, *SPACING_CHECKS),
    evaluate=evaluate,
    surveyed=("volume", "depth"),
    form=FORM,
)
