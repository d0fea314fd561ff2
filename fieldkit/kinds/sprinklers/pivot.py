"""A line of cans under a centre pivot."""

import math

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, readings_table
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import LENGTH, TEXT, VELOCITY
from fieldkit.core.results import Column, RatingScale
from fieldkit.kinds import labels
from fieldkit.kinds.declaration import Evaluation, Kind, SiteCheck
from fieldkit.kinds.error_budget import flag_largest_error
from fieldkit.kinds.fields import pressure_field
from fieldkit.kinds.form import Form, in_step, too_few
from fieldkit.kinds.inputs import Inputs
from fieldkit.kinds.sprinklers.catches import ALL_DRY, LEAST_CANS, Catches, read_catches
from fieldkit.kinds.sprinklers.earlier_run import EARLIER_RUN_CHECKS, compare_with_earlier
from fieldkit.kinds.sprinklers.efficiency import CAN_TEST_CHECKS, CAN_TEST_RESULT_SPECS, add_efficiency
from fieldkit.kinds.sprinklers.errors import BETWEEN_CANS, TRAVEL, travel_error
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
from fieldkit.kinds.sprinklers.spacings import UNEVEN, check_target
from fieldkit.kinds.sprinklers.stretches import STRETCH_CHECKS, examine_line
from fieldkit.kinds.sprinklers.uniformity import (
    HIGH,
    LOW,
    MEAN_DEPTH,
    MODERATE,
    FieldDepths,
    add_uniformity,
)
from fieldkit.kinds.uniformity import CU, DU
from fieldkit.methods import Floats
from fieldkit.methods.can_errors import CanSample
from fieldkit.methods.can_grid import can_spacing, distinct_positions, to_grid
from fieldkit.methods.uniformity import christiansen_cu, low_quarter_du

UNEVEN_GAPS = 0.3  # of the usual gap between cans
CU_SCALE = RatingScale(
    ((0.80, LOW), (0.85, MODERATE), (math.inf, HIGH)),
    N_("Michigan State University Extension, Irrigation System Evaluation Tool"),
    ends_inclusive=False,
)

RADII_FEW = check(
    "pivot-radii-few",
    "error",
    N_(
        "The {count} {count:can stands|cans stand} at a radius of {radii}. The method needs at least {least} different "
        "radii."
    ),
    N_(
        "Check the radius column. Cans round one circle show how steadily the machine moves, and not how evenly "
        "it waters the field; for that, set a line of cans outwards from the pivot."
    ),
)
UNEVENLY_SET = check(
    "pivot-cans-uneven",
    "warning",
    N_(
        "The cans are not evenly spaced, so weighting by radius gives too much weight to where they are close together."
    ),
    N_("Check the radii. Set the cans at one spacing along the whole machine."),
    OWN_RULE,
)


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    catches = read_catches(inputs, out, "radius")
    radius, values = catches.rows["radius"], catches.values
    line = to_grid(radius, np.zeros(len(radius)), values)
    radii, (profile,) = line.x, line.values
    if len(radii) < LEAST_CANS:
        raise FindingError(RADII_FEW, count=len(values), radii=[Amount(each, "m") for each in radii], least=LEAST_CANS)
    if not radius @ values:
        raise FindingError(ALL_DRY)
    depths = _field_depths(catches)
    out.add_method(
        N_(
            "Each can is weighted by its radius r, as it stands for a ring of ground: m = Σrz / Σr and "
            "CU = 1 − Σr|z − m| / Σrz (Heermann and Hein 1968)."
        )
    )
    add_uniformity(depths, catches, out, CU_SCALE)
    flag_largest_error(out, "mean_depth", depths.errors.budget)
    out.add_result("cans", len(values))
    in_depth = catches.measure == "depth"
    add_efficiency(depths, inputs.get("applied_depth") if in_depth else None, 1.0 if in_depth else None, inputs, out)
    check_target(
        inputs, out, remedy=N_("Check the pressure and the regulators, and compare the nozzles with the nozzle chart.")
    )

    out.detail = examine_line(catches, radii, profile, depths.mean.value, out)
    _report_lines(catches, out)


def _field_depths(catches: Catches) -> FieldDepths:
    away = catches.rows["radius"] > 0  # a can at the pivot point stands for no ground
    radius, values = catches.rows["radius"][away], catches.values[away]
    line = np.unique(np.array(catches.rows.words("line"))[away], return_inverse=True)[1]
    sample = CanSample(values, radius, np.lexsort((radius, line))[None, :])
    means = np.bincount(line, radius * values) / np.bincount(line, radius)
    errors = catches.errors.plus({BETWEEN_CANS: sample.mean_error, TRAVEL: travel_error(means / sample.mean)})
    return FieldDepths(sample, catches.as_read[away], errors)


def _report_lines(catches: Catches, out: Evaluation) -> None:
    """Check each line's spacing and, where there are several, set their results side by side."""
    names, lost = np.array(catches.rows.words("line")), np.array(catches.lost.words("line"), dtype=str)
    rows, uneven = [], False
    for name in sorted(set(names)):
        radius, values = catches.rows["radius"][names == name], catches.values[names == name]
        uneven |= _is_uneven(np.append(radius, catches.lost["radius"][lost == name]))
        cu, du = (float(statistic(values, weights=radius)) for statistic in (christiansen_cu, low_quarter_du))
        rows.append((str(name), len(values), float(radius @ values / radius.sum()), cu, du))
    if uneven:
        out.add_finding(UNEVENLY_SET)
    if len(rows) > 1:
        columns = (
            Column(LINE.label),
            Column(Label("Cans", "Pluviómetros")),
            Column(Label("Mean", "Media"), catches.unit),
            Column(labels.CU, "%"),
            Column(labels.DU, "%"),
        )
        out.add_table("lines", N_("Each line of cans"), columns, rows)


def _is_uneven(radius: Floats) -> bool:
    """A few odd gaps, as at wheel tracks, do no harm."""
    radii = distinct_positions(radius[np.isfinite(radius)])
    return len(radii) > 2 and float(np.mean(np.abs(np.diff(radii) / can_spacing(radii) - 1) > UNEVEN_GAPS)) > 0.25


TOWER_SPEED = Field(
    "speed",
    Label("Speed of the last tower", "Velocidad de la última torre"),
    VELOCITY,
    "m/min",
    above=0,
    usual=(0.1, 10),
    hint=N_("The design's depth is scaled to it in a comparison."),
)
LINE = Field(
    "line",
    Label("Line", "Línea"),
    TEXT,
    continues=True,
    hint=N_("Its name, where there is more than one line of cans."),
)

FORM = Form(
    asked=("wind",),
    follows={"can_diameter": ("volume",)},
    numbered={"can": "place"},
    suggested={"radius": in_step("radius")},
    terms={**CATCH_TERMS, "catch": "first(fallen, volume)"},
    results={"cu": "cu(catch, radius)", "mean_depth": "sum(fallen * radius) / sum(radius + 0 * fallen)"},
    cautions=(too_few("catch + radius", 16), TOO_WINDY, CAN_BLANK),
)

KIND = Kind(
    name="pivot",
    label=Label("Centre pivot test", "Prueba de pivote central"),
    purpose=N_("How evenly a centre pivot waters, and which stretches get too much or too little."),
    procedure=N_(
        "Stand identical cans at one spacing along a radius, clear of the wheel tracks and ahead of the spray. "
        "Let the machine pass right over them, note the speed, the pressure and the wind, and measure each can at once."
    ),
    header=(
        *CAN_SIZE,
        *WEATHER,
        TOWER_SPEED,
        pressure_field("inlet_head", Label("Pressure at the pivot", "Presión en el pivote"), above=0, usual=(5, 120)),
        Field(
            "applied_depth",
            Label("Depth applied", "Lámina aplicada"),
            LENGTH,
            "mm",
            above=0,
            usual=(1, 150),
            hint=N_("In one pass, from the flow meter or the machine's chart."),
        ),
        REQUIRED_DEPTH,
        TARGET_CU,
        *CAN_ACCURACY,
    ),
    tables=(
        readings_table(
            LINE,
            CAN,
            Field(
                "radius",
                labels.RADIUS,
                LENGTH,
                "m",
                required=True,
                minimum=0,
                usual=(0.3, 1200),
                hint=N_("From the pivot point."),
            ),
            *CATCH,
            needs=(A_CATCH,),
            axes=("radius", "line"),
        ),
    ),
    result_specs=(CU, DU, MEAN_DEPTH, *CAN_TEST_RESULT_SPECS),
    checks=(*STRETCH_CHECKS, *EARLIER_RUN_CHECKS, UNEVENLY_SET, RADII_FEW, UNEVEN, *CAN_TEST_CHECKS),
    evaluate=evaluate,
    surveyed=("volume", "depth"),
    form=FORM,
    site_check=SiteCheck("pivot", compare_with_earlier, earlier=True),
)
