"""Manning's equation on a measured reach."""

from dataclasses import dataclass
from statistics import fmean

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, either
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import LENGTH, NUMBER, RATIO
from fieldkit.core.results import ResultSpec
from fieldkit.kinds import labels
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.kinds.error_budget import (
    ErrorSource,
    accuracy_field,
    instrument_error,
)
from fieldkit.kinds.form import Form, caution
from fieldkit.kinds.gauging.errors import (
    add_flow,
)
from fieldkit.kinds.gauging.section import (
    AREA_ACCURACY,
    SECTION,
    SECTION_CHECKS,
    SECTION_FIELDS,
    SECTION_OPTIONS,
    SECTION_SUGGESTED,
    SECTION_TABLE,
    SECTION_TERMS,
    CrossSection,
    cross_section,
    reach_length,
)
from fieldkit.kinds.gauging.shared import AREA_RESULT, CANAL_FLOW, GAUGING_POINT, VELOCITY_RESULT
from fieldkit.kinds.inputs import Inputs
from fieldkit.methods.cross_section import froude_number, manning_velocity, shortest_perimeter, wetted_perimeter
from fieldkit.methods.intervals import with_relative_uncertainty

# At 95 %.
LINED_ERROR, UNLINED_ERROR = 0.20, 0.30  # of a roughness that is judged by eye
LEVEL_ERROR = 0.005  # [m], on the fall
SLOPE_ERROR = 0.10  # of a slope that is given without its fall

ROUGHEST_LINING = 0.017
LEAST_FALL = 0.02  # [m]
NEAR_CRITICAL = 0.8

ROUGHNESS = ErrorSource(
    N_("the roughness"),
    N_("Gauge this reach once by a better method, work out its n from that, and record the accuracy."),
)
LEVELLING = ErrorSource(
    N_("the water's slope"), N_("Level the water's surface along a longer reach, and record the fall.")
)

PERIMETER_MISSING = check(
    "section-perimeter-missing",
    "error",
    N_("The section is given only by its area, which does not fix its wetted perimeter."),
    N_("Add the wetted perimeter, or give the section's widths and depth."),
)
PERIMETER_SHORT = check(
    "section-perimeter-short",
    "warning",
    N_("The wetted perimeter is {perimeter}, but no canal of this area has less than {least}."),
    N_("Check the perimeter, the area and their units."),
)
FALL_SMALL = check(
    "slope-fall-small",
    "warning",
    N_("The water falls only {fall} along the reach, too little to level well."),
    N_("Take a reach long enough to fall at least {least}."),
    OWN_RULE,
)
SLOPES_DIFFER = check(
    "slope-conflict",
    "warning",
    N_("The slope given, {used}, was used, but the fall over the length is {other}."),
    N_("Keep the one that is right, and remove the other."),
    OWN_RULE,
)
FLOW_RAPID = check(
    "slope-flow-rapid",
    "warning",
    N_("The Froude number is {froude}. Water this fast stands in waves, and its depth is hard to measure."),
    N_("Check the slope and the roughness, or gauge on a flatter reach."),
    OWN_RULE,
)


@dataclass(frozen=True)
class Reach:
    section: CrossSection
    roughness: float


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    if not (section := cross_section(inputs, out)):
        return
    perimeter = _perimeter(inputs, section, out)
    levelled = not inputs.given("slope")
    slope = inputs["fall"] / inputs["length"] if levelled else inputs["slope"]
    radius = section.area / perimeter
    velocity = manning_velocity(radius, slope, inputs["roughness"])
    out.add_method(N_("Manning: V = R^(2/3) √S / n, in m and s, for steady, uniform flow (Reyna 2000)."))
    judged = LINED_ERROR if inputs["roughness"] <= ROUGHEST_LINING else UNLINED_ERROR
    of_slope = LEVEL_ERROR / inputs["fall"] if levelled else SLOPE_ERROR
    budget = {
        ROUGHNESS: instrument_error(inputs, out, "roughness_accuracy", judged),
        LEVELLING: instrument_error(inputs, out, "slope_accuracy", of_slope).scaled(1 / 2),
    }
    add_flow(out, velocity * section.area, {**budget, SECTION: section.error.scaled(5 / 3)})
    out.add_result("velocity", with_relative_uncertainty(velocity, *budget.values(), section.error.scaled(2 / 3)))
    out.add_result("area", with_relative_uncertainty(section.area, section.error))
    out.add_result("hydraulic_radius", radius)
    out.detail = Reach(section, inputs["roughness"])

    _check_fall(inputs, slope, out)
    widths = [float(np.ptp(stations)) for stations, _depths in section.outlines]
    if width := inputs.get("top_width") or (fmean(widths) if widths else None):
        out.add_result("froude", froude := froude_number(velocity, section.area / width))
        if froude > NEAR_CRITICAL:
            out.add_finding(FLOW_RAPID, froude=round(froude, 2))
    else:
        out.add_skipped_check(N_("whether the flow is subcritical"), inputs.fields["top_width"].label)


def _check_fall(inputs: Inputs, slope: float, out: Evaluation) -> None:
    if not (fall := inputs.get("fall")) or not (length := inputs.get("length")):
        return
    if round(fall, 9) < LEAST_FALL:
        out.add_finding(FALL_SMALL, fall=Amount(fall, "mm"), least=Amount(LEAST_FALL, "mm"))
    if abs(fall / length / slope - 1) > SLOPE_ERROR:
        out.add_finding(SLOPES_DIFFER, used=Amount(slope, "%"), other=Amount(fall / length, "%"))


def _perimeter(inputs: Inputs, section: CrossSection, out: Evaluation) -> float:
    perimeters = [wetted_perimeter(*outline) for outline in section.outlines]
    perimeter = inputs.get("wetted_perimeter") or (fmean(perimeters) if perimeters else None)
    if perimeter is None:
        raise FindingError(PERIMETER_MISSING)
    if perimeter < 0.98 * (least := shortest_perimeter(section.area)):
        out.add_finding(PERIMETER_SHORT, perimeter=Amount(perimeter, "m"), least=Amount(least, "m"))
    return perimeter


FORM = Form(
    asked=("wetted_perimeter",),
    alternatives=(either("top_width + bottom_width + depth", "area", "section"), either("fall + length", "slope")),
    suggested=SECTION_SUGGESTED,
    terms={
        **SECTION_TERMS,
        "trapezoid": "bottom_width + sqrt((top_width - bottom_width) ** 2 + 4 * depth**2)",
        "bed": "sum(sqrt(strip**2 + (section.depth - previous(section.depth)) ** 2))",
        "walls": "sum(section.depth if place == 1 else 0) + last(section.depth)",
        "perimeter": "first(wetted_perimeter, trapezoid, bed + walls)",
    },
    results={"flow": "wetted * (wetted / perimeter) ** (2 / 3) * sqrt(first(slope, fall / length)) / roughness"},
    cautions=(caution(f"fall < {LEAST_FALL}", N_("The fall is too small to level well. Use a longer reach.")),),
)

KIND = Kind(
    name="slope-area",
    label=Label("Slope-area", "Sección y pendiente"),
    purpose=N_("A canal's flow, roughly, from its section, slope and roughness."),
    procedure=N_(
        "Choose a straight, even reach with no backwater from a gate or a weir. Level the water's surface at both "
        "ends, measure the section, and judge the roughness."
    ),
    header=(
        *SECTION_FIELDS,
        Field(
            "wetted_perimeter",
            Label("Wetted perimeter", "Perímetro mojado"),
            LENGTH,
            "m",
            above=0,
            usual=(0.05, 80),
            hint=N_("If blank, it comes from the section's shape."),
        ),
        Field(
            "roughness",
            labels.MANNING_N,
            NUMBER,
            required=True,
            above=0,
            maximum=1,
            usual=(0.008, 0.15),
            hint=N_("Concrete 0.013, masonry 0.017, smooth earth 0.018, a clean stream 0.029, with weeds 0.035."),
        ),
        Field(
            "slope",
            labels.SLOPE,
            RATIO,
            above=0,
            maximum=1,
            usual=(1e-5, 0.04),
            hint=N_("Of the water's surface, as a fraction: 0.001 is 1 m in 1 km."),
        ),
        Field(
            "fall",
            Label("Fall", "Desnivel"),
            LENGTH,
            "m",
            above=0,
            usual=(0.001, 20),
            hint=N_("Of the water's surface along the reach, in place of the slope."),
        ),
        reach_length(required=False),
        GAUGING_POINT,
        accuracy_field(
            "roughness_accuracy",
            Label("Roughness accuracy", "Exactitud de la rugosidad"),
            N_("If blank, ±20 % for a lining (n up to 0.017), and ±30 % for earth or weeds."),
        ),
        accuracy_field(
            "slope_accuracy",
            Label("Slope accuracy", "Exactitud de la pendiente"),
            N_("As a share of the slope. If blank, ±5 mm in the fall, or ±10 % of a slope that is given."),
        ),
        AREA_ACCURACY,
    ),
    needs=(either(*SECTION_OPTIONS), either("slope", "fall + length")),
    tables=(SECTION_TABLE,),
    result_specs=(
        CANAL_FLOW,
        VELOCITY_RESULT,
        AREA_RESULT,
        ResultSpec("hydraulic_radius", Label("Hydraulic radius", "Radio hidráulico"), "m"),
        ResultSpec("froude", Label("Froude number", "Número de Froude")),
    ),
    checks=(FALL_SMALL, SLOPES_DIFFER, FLOW_RAPID, PERIMETER_MISSING, PERIMETER_SHORT, *SECTION_CHECKS),
    evaluate=evaluate,
    form=FORM,
)
