"""The power at the pump's shaft, from a wattmeter, a clamp meter or the fuel burnt."""

from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.error_budget import Budget, ErrorSource, stated_error
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.methods import Floats, pumps
from fieldkit.methods.intervals import Uncertainty, from_half_width

USUAL_POWER_FACTOR = 0.85
# Relative, at 95 %.
METER_ERROR = 0.03
NAMEPLATE_ERROR = 0.03
GUESS_ERROR = 0.10

ASSUMED = check(
    "pump-value-assumed",
    "warning",
    N_("{field} is not given, so {value} was assumed. The efficiency depends on it."),
    N_("Add it to the sheet, from the nameplate or a meter."),
    OWN_RULE,
)
TAKEN_AS_SHAFT = check(
    "pump-power-at-shaft",
    "warning",
    N_(
        "With no motor efficiency, the power was taken as that at the shaft. If it is electric, the pump rates too low."
    ),
    N_("Record the motor efficiency: from the nameplate for electric power, or 100 % for shaft power."),
)
NO_VOLTAGE = check(
    "pump-voltage-missing",
    "error",
    N_("A current gives no power without the voltage, so these readings have no efficiency."),
    N_("Add the voltage to the sheet."),
)
MOTOR_UNUSED = check(
    "pump-motor-unused",
    "warning",
    N_("The motor efficiency is for electric motors, and was not used: the engine is assumed to be in good condition."),
    N_("If the engine's power at the shaft is known, give it as power, with a motor efficiency of 100 %."),
)
CHECKS = (ASSUMED, TAKEN_AS_SHAFT, NO_VOLTAGE, MOTOR_UNUSED)

METER = ErrorSource(N_("the meter of power, current or fuel"), N_("Use a calibrated meter, and record its accuracy."))
FACTOR = ErrorSource(N_("the power factor"), N_("Measure the power with a wattmeter."))
MOTOR = ErrorSource(
    N_("the efficiency of the motor or engine"),
    N_("Take it from the maker's curve, or measure the power at the shaft."),
)


@dataclass(frozen=True)
class Drive:
    power: Floats  # at the shaft; NaN where unknown
    errors: Budget  # relative, and the same in every reading
    motor: float | None = None  # the efficiency of an electric motor


def drive_of(inputs: Inputs, rows: Rows, out: Evaluation) -> Drive:
    errors = {METER: stated_error(inputs, "power_accuracy", METER_ERROR)}
    if rows.has("fuel") and not (rows.has("power") or rows.has("current")):
        return Drive(_engine_power(inputs, rows, out), errors | {MOTOR: from_half_width(GUESS_ERROR)})
    power = rows["power"]
    by_current = rows.filled("current") & ~rows.filled("power")
    if by_current.any() and not inputs.given("voltage"):
        out.add_finding(NO_VOLTAGE, rows.row_numbers[by_current])
    elif by_current.any():
        factor, errors[FACTOR] = _or_assumed(inputs, "power_factor", USUAL_POWER_FACTOR, out)
        drawn = pumps.electric_power(inputs["voltage"], rows["current"], factor, int(inputs.word("phases")))
        power = np.where(by_current, drawn, power)
        out.add_method(N_("Electric power is V I cos φ, times √3 for three phases."))
    if np.isnan(power).all() or inputs.get("motor_efficiency") == 1:
        return Drive(power, errors)
    if not by_current.any() and not inputs.given("motor_efficiency"):
        out.add_finding(TAKEN_AS_SHAFT)
        return Drive(power, errors)
    motor, errors[MOTOR] = _or_assumed(inputs, "motor_efficiency", pumps.SOUND_MOTOR, out)
    return Drive(power * motor, errors, motor)


def _or_assumed(inputs: Inputs, name: str, usual: float, out: Evaluation) -> tuple[float, Uncertainty]:
    if inputs.given(name):
        return inputs[name], from_half_width(NAMEPLATE_ERROR)
    field = inputs.fields[name]
    out.add_finding(ASSUMED, field=field.label, value=Amount(usual, field.unit))
    return usual, from_half_width(GUESS_ERROR)


def _engine_power(inputs: Inputs, rows: Rows, out: Evaluation) -> Floats:
    field = inputs.fields["fuel_type"]
    if inputs.given("motor_efficiency"):
        out.add_finding(MOTOR_UNUSED)
    if not inputs.given("fuel_type"):
        out.add_finding(ASSUMED, field=field.label, value=field.choices[0].label)
    out.add_method(
        N_(
            "Shaft power is what a sound engine gets from the fuel, by the Nebraska Pumping Plant Performance "
            "Criteria. A worn engine therefore shows as a poor pump."
        )
    )
    work = pumps.SHAFT_WORK[inputs.word("fuel_type") or field.choices[0].name]
    return rows["fuel"] * work
