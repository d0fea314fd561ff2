"""A pitot tube, across a pipe or in a canal."""

from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, either, readings_table
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import LENGTH, NUMBER
from fieldkit.kinds.checks import complete_rows
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.kinds.error_budget import (
    ErrorSource,
    instrument_error,
)
from fieldkit.kinds.form import Form, caution, too_few
from fieldkit.kinds.gauging.errors import (
    BORE,
    COEFFICIENT,
    COEFFICIENT_ACCURACY,
    DIAMETER_ACCURACY,
    add_flow,
    bore_error,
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
    check_areas_agree,
    cross_section,
)
from fieldkit.kinds.gauging.shared import (
    AREA_RESULT,
    FLOW_RESULT,
    GAUGING_POINT,
    NO_FLOW,
    TOO_LARGE,
    VELOCITY_RESULT,
    add_zero_flow,
    pipe_diameter,
)
from fieldkit.kinds.gauging.structure import (
    GAUGE_GRAVITY,
    GRAVITY_UNUSED,
    MANOMETER,
    MANOMETER_ACCURACY,
    flow_sensitivity,
    manometer_error,
    manometer_field,
    water_per_reading,
)
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.methods import Floats
from fieldkit.methods.cross_section import circle_area
from fieldkit.methods.intervals import Uncertainty, combined, from_half_width, standard_error, with_relative_uncertainty
from fieldkit.methods.jets import equal_area_positions, ring_weights, torricelli, turbulent_profile
from fieldkit.methods.water import GRAVITY

# At 95 %.
TUBE_ERROR = 0.02  # of its coefficient, for its aim, its own blockage and turbulence
TRAVERSE_ERROR, SPOT_ERROR = 0.03, 0.10  # of the mean velocity, with a full traverse and without

LEAST_POINTS = 6
LEAST_READING = 0.02  # [m]
GREATEST_BIAS, GREATEST_SKEW = 0.03, 0.10

POSITIONS = ErrorSource(
    N_("how well the points stand for the whole section"),
    N_("Read six or more points that stand for equal areas, on a long straight run."),
)

POINTS_FEW = check(
    "pitot-points-few",
    "note",
    N_("Only {count} {count:position was|positions were} read across the pipe, too few to show the velocity profile."),
    N_("Read at these distances from the wall: {positions}."),
    OWN_RULE,
)
POINTS_BIASED = check(
    "pitot-points-biased",
    "warning",
    N_("In ordinary pipe flow, these positions give {ratio} of the true mean velocity."),
    N_("Read at these distances from the wall: {positions}."),
    OWN_RULE,
)
SKEWED = check(
    "pitot-profile-skewed",
    "warning",
    N_("The water runs {skew} faster in one half of the pipe than in the other."),
    N_("Check the readings; if they stand, gauge on a longer straight run, away from bends, valves and the pump."),
    OWN_RULE,
)
HEAD_SMALL = check(
    "pitot-head-small",
    "warning",
    N_("The mean reading is {head}, too small to read well."),
    N_("Use an inclined manometer, or another method for water this slow."),
    OWN_RULE,
)


@dataclass(frozen=True)
class Traverse:
    velocities: Floats
    rows: list[int]
    positions: Floats | None
    diameter: float | None


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    diameter = inputs.get("diameter")
    placed = bool(diameter) and inputs.rows().has("position")
    rows = complete_rows(inputs.rows(), out, "head", *(["position"] if placed else []))
    if not (section := _full_bore(inputs, out) if diameter else cross_section(inputs, out)):
        return
    if placed:
        _require_within_bore(inputs, rows)
    scale, coefficient = water_per_reading(inputs, rows, out), inputs["coefficient"]

    def law(readings: Floats) -> Floats:
        return coefficient * torricelli(scale * readings)

    velocities = law(rows["head"])
    weights = ring_weights(rows["position"], inputs["diameter"]) if placed else np.full(len(rows), 1 / len(rows))
    if not (mean := float(weights @ velocities)):
        add_zero_flow(out)
        return
    out.add_method(
        N_(
            "Each reading gives v = C √(2 g h), with C = {coefficient} (Reyna 2000); velocities are averaged, never "
            "heads."
        ),
        coefficient=coefficient,
    )
    sampling = _traverse_errors(inputs, rows, weights, velocities, out) if placed else _spot_errors(velocities, out)
    swings = flow_sensitivity(law, rows["head"], manometer_error(inputs, rows, out))
    budget = {
        POSITIONS: combined(*sampling),
        MANOMETER: from_half_width(float(weights @ swings) / mean),
        COEFFICIENT: instrument_error(inputs, out, "coefficient_accuracy", TUBE_ERROR),
    }
    add_flow(out, mean * section.area, {**budget, BORE if diameter else SECTION: section.error})
    out.add_result("velocity", with_relative_uncertainty(mean, *budget.values()))
    out.add_result("area", with_relative_uncertainty(section.area, section.error))
    out.detail = Traverse(velocities, rows.row_numbers.tolist(), rows["position"] if placed else None, diameter)
    if diameter and not placed:
        out.add_skipped_check(N_("whether the points stand for the whole pipe"), rows.label("position"))
    if rows["head"].mean() < LEAST_READING:
        out.add_finding(HEAD_SMALL, head=Amount(rows["head"].mean(), "mm"))


def _full_bore(inputs: Inputs, out: Evaluation) -> CrossSection:
    area = circle_area(inputs["diameter"])
    check_areas_agree(area, [inputs["area"]] if inputs.given("area") else [], out)
    return CrossSection(area, bore_error(inputs, out))


def _require_within_bore(inputs: Inputs, rows: Rows) -> None:
    if (outside := rows["position"] > inputs["diameter"] * (1 + 1e-9)).any():
        raise FindingError(
            TOO_LARGE,
            rows.row_numbers[outside],
            part=rows.label("position"),
            size=Amount(rows["position"].max(), "mm"),
            whole=inputs.fields["diameter"].label,
            room=Amount(inputs["diameter"], "mm"),
        )


def _spot_errors(velocities: Floats, out: Evaluation) -> list[Uncertainty]:
    out.add_method(
        N_("All readings weigh the same; {method} and their scatter allow for where they were taken."),
        method=Amount(SPOT_ERROR, "%"),
    )
    return [from_half_width(SPOT_ERROR), standard_error(velocities / velocities.mean())]


def _traverse_errors(
    inputs: Inputs, rows: Rows, weights: Floats, velocities: Floats, out: Evaluation
) -> list[Uncertainty]:
    """How far the points may be from giving the mean, with a finding for each cause."""
    positions, diameter = rows["position"], inputs["diameter"]
    better = [Amount(each, "mm") for each in equal_area_positions(diameter, LEAST_POINTS)]
    usual, count = turbulent_profile(positions, diameter), len(set(np.round(positions, 9)))
    # A coefficient may be there to turn a reading at the centre into the mean.
    ratio = min((float(weights @ usual) * each for each in (1, inputs["coefficient"])), key=lambda r: abs(r - 1))
    method = TRAVERSE_ERROR if count >= LEAST_POINTS else SPOT_ERROR
    errors = [from_half_width(method)]
    if abs(ratio - 1) > GREATEST_BIAS:
        out.add_finding(POINTS_BIASED, ratio=Amount(ratio, "%"), positions=better)
        errors.append(from_half_width(ratio - 1))
    elif count < LEAST_POINTS:
        out.add_finding(POINTS_FEW, count=count, positions=better)
    halves = [(usual > 0) & (side * (positions - diameter / 2) > 1e-9) for side in (-1, 1)]
    if all(half.any() for half in halves):
        slower, faster = sorted(float(velocities[half].sum() / usual[half].sum()) for half in halves)
        if faster > (1 + GREATEST_SKEW) * slower:
            out.add_finding(SKEWED, skew=Amount(faster / slower - 1 if slower else np.inf, "%"))
            errors.append(from_half_width((faster - slower) / (faster + slower)))
    out.add_method(
        N_("Each reading weighs as the ring of the bore around it; {method} allows for the traverse."),
        method=Amount(method, "%"),
    )
    return errors


FORM = Form(
    follows={"position": ("diameter",)},
    suggested=SECTION_SUGGESTED,
    terms={**SECTION_TERMS, "speed": f"coefficient * sqrt(2 * {GRAVITY} * head * first(gauge_gravity - 1, 1))"},
    results={"flow": "first(pi / 4 * diameter**2, wetted) * mean(speed)"},
    cautions=(
        too_few("head", LEAST_POINTS),
        caution("max(position) > diameter", N_("A position lies outside the pipe. Check it and its unit.")),
    ),
)

KIND = Kind(
    name="pitot",
    label=Label("Pitot tube", "Tubo de Pitot"),
    purpose=N_("The flow in a full pipe or a fast canal, from velocity heads."),
    procedure=N_(
        "Choose a long straight run and bleed the air from the manometer. Face the tip upstream and read at 4, 15, "
        "30, 70, 85 and 96 % of the diameter from the wall. In a canal, spread the readings evenly over the section."
    ),
    header=(
        pipe_diameter(required=False),
        Field(
            "coefficient",
            Label("Tube coefficient", "Coeficiente del tubo"),
            NUMBER,
            default=1,
            above=0,
            maximum=1.5,
            usual=(0.6, 1.05),
        ),
        GAUGE_GRAVITY,
        *SECTION_FIELDS,
        GAUGING_POINT,
        COEFFICIENT_ACCURACY,
        MANOMETER_ACCURACY,
        DIAMETER_ACCURACY,
        AREA_ACCURACY,
    ),
    needs=(either("diameter", *SECTION_OPTIONS),),
    tables=(
        readings_table(
            Field(
                "position",
                Label("Position", "Posición"),
                LENGTH,
                "mm",
                minimum=0,
                hint=N_("Across the pipe, always from the same wall."),
            ),
            manometer_field((0.05, 500)),
            axes=("position",),
        ),
        SECTION_TABLE,
    ),
    result_specs=(FLOW_RESULT, VELOCITY_RESULT, AREA_RESULT),
    checks=(POINTS_BIASED, POINTS_FEW, SKEWED, HEAD_SMALL, GRAVITY_UNUSED, TOO_LARGE, NO_FLOW, *SECTION_CHECKS),
    evaluate=evaluate,
    form=FORM,
)
