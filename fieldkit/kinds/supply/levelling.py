"""A ground profile with an Abney level and a tape."""

import math
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, either, readings_table
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import ANGLE, LENGTH, NUMBER, PERCENT, TEXT
from fieldkit.core.results import Column, ResultSpec
from fieldkit.kinds import labels
from fieldkit.kinds.checks import TOO_FEW
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.kinds.error_budget import (
    LARGEST_ERROR,
    Budget,
    ErrorSource,
    accuracy_field,
    flag_largest_error,
    stated_error,
)
from fieldkit.kinds.form import Form, caution
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.methods import Floats, Mask
from fieldkit.methods.intervals import NORMAL_95, Uncertainty, combined, from_half_width, with_uncertainty
from fieldkit.methods.levelling import profile

# All at 95 %.
SIGHTING_ERROR = math.radians(10 / 60)  # one division of the vernier
INDEX_ERROR = math.radians(10 / 60)  # a zero cannot be set closer than that division
MARK_ERROR = 0.02  # [m], between the height of the eye and that of the mark
TAPE_ERROR = 0.005  # with its sag and stretch
LONGEST_SIGHT = 60.0  # [m], two lengths of the usual tape

LEG_INCOMPLETE = check(
    "levelling-leg-incomplete",
    "error",
    N_("{count} {count:leg has|legs have} no distance or no angle, so the elevations from there on are unknown."),
    N_("Fill the blanks from the field notes, or level those legs again."),
)
SIGHT_LONG = check(
    "levelling-sight-long",
    "note",
    N_("The longest sight is {distance}; over it, one division of the vernier is {error} of height."),
    N_("Keep sights under {limit}, with a station at each change of slope."),
    OWN_RULE,
)
SIGN_UNCLEAR = check(
    "levelling-sign-unclear",
    "note",
    N_("Zero degrees has no sign, so these minutes were taken as uphill."),
    N_("If the sight was downhill, write the minutes as negative."),
)
CUMULATIVE = check(
    "levelling-distances-cumulative",
    "warning",
    N_("Each distance is longer than the one before, up to {distance}, as if all were measured from the start."),
    N_("Each row must hold the length of its own leg. If these are running totals, write their differences."),
    OWN_RULE,
)
MISCLOSED = check(
    "levelling-misclosure",
    "warning",
    N_("The line ends {gap} from its known elevation; the instrument accounts for {allowed}."),
    N_("Look for an angle with the wrong sign, check the level's zero, and level the line back."),
    OWN_RULE,
)

SIGHTS = ErrorSource(N_("the reading of each angle"), N_("Shorter sights would narrow it."))
INDEX = ErrorSource(
    N_("the level's zero"),
    N_("Sight each leg from both ends and write the mean of the two angles, which cancels it; record that accuracy."),
)
MARK = ErrorSource(
    N_("the height of the mark"), N_("Rest the level on a staff as tall as the mark, and take longer sights.")
)
TAPE = ErrorSource(N_("the tape"), N_("Use a steel tape, pulled taut, and record its accuracy."))


@dataclass(frozen=True)
class Instruments:
    """The errors that every leg shares."""

    index: Uncertainty
    tape: Uncertainty

    def budget(self, levers: Floats, along: Floats, total: float) -> Budget:
        """Of a sum of legs, each of length `along` and with the derivative `levers` by its angle."""
        return {
            SIGHTS: from_half_width(SIGHTING_ERROR * float(np.linalg.norm(levers))),
            INDEX: self.index.scaled(float(levers.sum())),
            MARK: from_half_width(MARK_ERROR * float((levers / along).sum())),
            TAPE: self.tape.scaled(total),
        }


@dataclass(frozen=True)
class Profile:
    """Every station, the start included: horizontal distance from 0 and elevation, in metres."""

    distances: Floats
    elevations: Floats
    errors: Floats  # of each elevation, at 95 %
    flagged: Mask


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    legs = _legs(inputs.rows())
    along, angles = legs["distance"], _angles(legs)
    distances, rises = profile(along, angles)
    runs, climbs = np.diff(distances), np.diff(rises)
    length, rise = float(distances[-1]), float(rises[-1])
    kit = Instruments(
        stated_error(inputs, "angle_accuracy", INDEX_ERROR), stated_error(inputs, "distance_accuracy", TAPE_ERROR)
    )
    budgets = [kit.budget(runs[:end], along[:end], rises[end]) for end in range(len(rises))]
    errors = NORMAL_95 * np.array([combined(*budget.values()).sigma for budget in budgets])
    elevations = inputs["start_elevation"] + rises

    out.add_result("rise", with_uncertainty(rise, *budgets[-1].values()))
    flag_largest_error(out, "rise", budgets[-1])
    out.add_result("length", with_uncertainty(length, *kit.budget(climbs, along, length).values()))
    slope_levers = (runs + climbs * rise / length) / length
    out.add_result("slope", with_uncertainty(rise / length, *kit.budget(slope_levers, along, 0).values()))
    out.add_result("ground_length", float(along.sum()))
    out.add_result("min_elevation", float(elevations.min()))
    out.add_result("max_elevation", float(elevations.max()))
    out.add_method(
        N_(
            "A leg rises d sin α and runs d cos α (Honduran manual, Annex D). The interval takes {sighting} for each "
            "sight, {index} for the level's zero, {mark} for the height of the mark and {tape} for the tape."
        ),
        sighting=Amount(SIGHTING_ERROR, "deg"),
        index=Amount(NORMAL_95 * kit.index.sigma, "deg"),
        mark=Amount(MARK_ERROR, "cm"),
        tape=Amount(NORMAL_95 * kit.tape.sigma, "%"),
    )
    out.detail = Profile(distances, elevations, errors, np.append(False, _check_sights(legs, out)))
    _tabulate(legs, out)
    _check_closure(inputs, out)


def _legs(rows: Rows) -> Rows:
    """A row of no length, or a first row that only names the starting station, is not a leg."""
    sighted = rows.filled("angle") | rows.filled("grade")
    start = (np.arange(len(rows)) == 0) & ~sighted & ~rows.filled("distance")
    is_leg = (rows["distance"] != 0) & ~start
    if (broken := is_leg & ~(sighted & rows.filled("distance"))).any():
        raise FindingError(LEG_INCOMPLETE, rows.row_numbers[broken], count=int(broken.sum()))
    if not is_leg.any():
        raise FindingError(TOO_FEW, count=0, least=1)
    return rows.where(is_leg)


def _angles(legs: Rows) -> Floats:
    """Minutes take the sign of their degrees; a minus on the minutes alone also means downhill."""
    minutes = np.nan_to_num(legs["minutes"])
    size = np.abs(legs["angle"]) + np.radians(np.abs(minutes) / 60)
    angles = np.where((legs["angle"] < 0) | (minutes < 0), -size, size)
    return np.where(legs.filled("angle"), angles, np.arctan(legs["grade"]))


def _check_sights(legs: Rows, out: Evaluation) -> Mask:
    if (unsigned := (legs["angle"] == 0) & (legs["minutes"] > 0)).any():
        out.add_finding(SIGN_UNCLEAR, legs.row_numbers[unsigned])
    along = legs["distance"]
    long = along > LONGEST_SIGHT + 1e-9
    longest = Amount(along.max(), "m")
    if long.any() and len(along) >= 4 and (np.diff(along) > 0).all():
        out.add_finding(CUMULATIVE, legs.row_numbers, distance=longest)
    elif long.any():
        error = Amount(along.max() * SIGHTING_ERROR, "m")
        out.add_finding(
            SIGHT_LONG, legs.row_numbers[long], distance=longest, error=error, limit=Amount(LONGEST_SIGHT, "m")
        )
    return long


def _check_closure(inputs: Inputs, out: Evaluation) -> None:
    if (known := inputs.get("end_elevation")) is None:
        out.add_skipped_check(N_("closure on a known elevation"), inputs.fields["end_elevation"].label)
        return
    gap, allowed = float(out.detail.elevations[-1]) - known, float(out.detail.errors[-1])
    out.add_result("misclosure", gap)
    if abs(gap) > allowed:
        out.add_finding(MISCLOSED, gap=Amount(abs(gap), "m"), allowed=Amount(allowed, "m"))


def _tabulate(legs: Rows, out: Evaluation) -> None:
    ground: Profile = out.detail
    stations = ["", *(name or str(place) for place, name in enumerate(legs.words("station"), 1))]
    columns = (
        Column(Label("Station", "Estación")),
        Column(Label("Horizontal distance", "Distancia horizontal"), "m", digits=4),
        Column(Label("Elevation", "Cota"), "m", digits=len(f"{np.median(np.abs(ground.elevations)):.0f}") + 2),
    )
    out.add_table(
        "profile", N_("Ground profile"), columns, zip(stations, ground.distances, ground.elevations, strict=True)
    )


FORM = Form(
    asked=("station",),
    follows={"minutes": ("angle",)},
    terms={
        "size": "abs(angle) + abs(first(minutes, 0)) * pi / 10800",
        "sine": "first(sin(-size if angle < 0 or minutes < 0 else size), grade / sqrt(1 + grade**2))",
    },
    results={"rise": "sum(distance * sine)", "length": "sum(distance * sqrt(1 - sine**2))"},
    cautions=(caution(f"max(distance) > {LONGEST_SIGHT}", N_("A leg is too long to sight well. Split it.")),),
)

KIND = Kind(
    name="levelling",
    label=Label("Abney levelling", "Nivelación con nivel Abney"),
    purpose=N_("The ground profile along a pipe or a canal."),
    procedure=N_(
        "At each change of slope, sight a mark at your own eye height on the next station and tape the distance "
        "along the ground. Write one row a leg, in order; downhill angles are negative."
    ),
    header=(
        Field("start_elevation", Label("Start elevation", "Cota inicial"), LENGTH, "m", default=0, usual=(-500, 6000)),
        Field(
            "end_elevation",
            Label("Known end elevation", "Cota final conocida"),
            LENGTH,
            "m",
            usual=(-500, 6000),
            hint=N_("Of a benchmark at the end; for a line levelled out and back, the start elevation."),
        ),
        accuracy_field(
            "angle_accuracy",
            Label("Accuracy of the level's zero", "Exactitud del cero del nivel"),
            N_("If blank, ±0.17°, which is one division of the vernier."),
            ANGLE,
            "deg",
        ),
        accuracy_field("distance_accuracy", Label("Tape's accuracy", "Exactitud de la cinta"), N_("If blank, ±0.5 %.")),
    ),
    tables=(
        readings_table(
            Field("station", Label("Station", "Estación"), TEXT),
            Field(
                "distance",
                labels.DISTANCE,
                LENGTH,
                "m",
                required=True,
                minimum=0,
                usual=(0.3, 1000),
                hint=N_("Along the ground, from the station before."),
            ),
            Field(
                "angle",
                Label("Angle", "Ángulo"),
                ANGLE,
                "deg",
                minimum=-90,
                maximum=90,
                usual=(-60, 60),
                hint=N_("Negative downhill."),
            ),
            Field(
                "minutes",
                Label("Minutes of arc", "Minutos de arco"),
                NUMBER,
                minimum=-60,
                maximum=60,
                hint=N_("From the vernier, added to the degrees. Under one degree downhill, write them negative."),
            ),
            Field(
                "grade",
                Label("Grade", "Pendiente"),
                PERCENT,
                "%",
                usual=(-150, 150),
                hint=N_("In place of the angle, from a per cent scale."),
            ),
            needs=(either("angle", "grade"),),
        ),
    ),
    result_specs=(
        ResultSpec("rise", Label("Rise", "Desnivel"), "m", headline=True),
        ResultSpec("length", Label("Horizontal length", "Longitud horizontal"), "m", headline=True),
        ResultSpec("slope", labels.SLOPE, "%", headline=True),
        ResultSpec("ground_length", Label("Length along the ground", "Longitud sobre el terreno"), "m"),
        ResultSpec("min_elevation", Label("Lowest elevation", "Cota mínima"), "m"),
        ResultSpec("max_elevation", Label("Highest elevation", "Cota máxima"), "m"),
        ResultSpec("misclosure", Label("Misclosure", "Error de cierre"), "m"),
    ),
    checks=(LEG_INCOMPLETE, SIGHT_LONG, SIGN_UNCLEAR, CUMULATIVE, MISCLOSED, LARGEST_ERROR),
    evaluate=evaluate,
    form=FORM,
)
