"""A slug of salt, and the conductivity downstream."""

from dataclasses import dataclass, replace

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, Table, either, readings_table
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import CONDUCTIVITY, DURATION, MASS, NUMBER, Quantity
from fieldkit.core.results import ResultSpec
from fieldkit.kinds import labels
from fieldkit.kinds.checks import complete_rows
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.kinds.error_budget import (
    ErrorSource,
    accuracy_field,
    instrument_error,
)
from fieldkit.kinds.form import Form, caution, in_step, line_slope, too_few
from fieldkit.kinds.gauging.errors import (
    MASS_ACCURACY,
    SCALE,
    add_flow,
    scale_error,
)
from fieldkit.kinds.gauging.shared import CANAL_FLOW, GAUGING_POINT
from fieldkit.kinds.gauging.structure import CLOCK_FIELD
from fieldkit.kinds.inputs import Inputs
from fieldkit.methods import Floats
from fieldkit.methods.dilution import Wave, despiked, fit_factor, salt_wave
from fieldkit.methods.intervals import Uncertainty, combined, from_half_width, with_relative_uncertainty

CONCENTRATION = Quantity("concentration", {"density": 1}, ("mg/L", "g/L"))

FACTOR_IN_SI = 10.0  # kg/m3 per S/m, of one mg/L per µS/cm
USUAL_FACTORS = (0.35, 0.75)  # mg/L per µS/cm, for common salt

# At 95 %.
MIXING_ERROR = 0.05
STATED_FACTOR_ERROR = 0.05  # 4 % for other water and another temperature, and 3 % for the meter's gain
CALIBRATION_ERROR = 0.02  # of the measures, besides the line's own; the meter's gain cancels

LEAST_READINGS, LEAST_IN_WAVE = 5, 10
LEAST_RISE = 0.10  # of the background
LONG_TAIL, CUT_SHORT = 0.03, 0.30  # of the wave's height, at either end of the record
SPIKE = 0.5  # of the wave's height

MIXING = ErrorSource(
    N_("the salt's mixing across the stream"), N_("Read farther downstream, and compare the two banks.")
)
FACTOR = ErrorSource(
    N_("the conversion of conductivity to salt"),
    N_("Calibrate this meter with this salt in the stream's own water, at five concentrations or more."),
)
BACKGROUND = ErrorSource(
    N_("the background conductivity"), N_("Use more salt, and read for longer before and after the wave.")
)

NO_WAVE = check(
    "dilution-no-wave",
    "error",
    N_("The record does not hold a whole wave of salt, from its arrival until it has mostly passed."),
    N_("Check the background. Repeat, reading from before the salt is poured until the water is back to it."),
    OWN_RULE,
)
TAIL_CUT = check(
    "dilution-tail-cut",
    "warning",
    N_("The record ends {tail} from the background, which is {share} of the wave's height."),
    N_("Read on until the water is back to its background; if it never is, the background has drifted."),
    OWN_RULE,
)
START_MISSED = check(
    "dilution-start-missed",
    "warning",
    N_("The salt was already arriving at the first reading, so the flow may be less than shown."),
    N_("Start reading before the salt is poured, and record the background."),
    OWN_RULE,
)
WAVE_WEAK = check(
    "dilution-wave-weak",
    "warning",
    N_("The salt raised the conductivity by only {share} of the background."),
    N_("Repeat with more salt."),
    OWN_RULE,
)
WAVE_SPARSE = check(
    "dilution-readings-sparse",
    "warning",
    N_("The wave has only {count} {count:reading|readings}; at least {least} are needed to follow its shape."),
    N_("Read more often, or farther downstream."),
    OWN_RULE,
)
SPIKED = check(
    "dilution-spike",
    "warning",
    N_(
        "{count} {count:reading is|readings are} far from those before and after, and {count:is|are} kept in the "
        "results."
    ),
    N_("If the cause is a bubble, a probe out of the water or a writing error, exclude the reading with that reason."),
    OWN_RULE,
)
CALIBRATION_FLAT = check(
    "dilution-calibration-unusable",
    "error",
    N_("In the calibration, conductivity does not rise with the salt added."),
    N_("Give two concentrations or more, each with its conductivity, or give the factor."),
)
FACTOR_UNUSUAL = check(
    "dilution-factor-unusual",
    "warning",
    N_("The calibration gives {factor} mg/L per µS/cm; common salt gives about 0.5."),
    N_("Check the calibration's units, and that each concentration is the whole of the salt added so far."),
    OWN_RULE,
)


@dataclass(frozen=True)
class Record:
    times: Floats
    conductivities: Floats
    rows: list[int]
    wave: Wave


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    timed_by = "time" if inputs.rows().has("time") else "clock"
    rows = complete_rows(inputs.rows(), out, timed_by, "conductivity", least=LEAST_READINGS)
    factor, factor_error = _factor(inputs, out)
    order = np.argsort(rows[timed_by], kind="stable")
    times, conductivities = rows[timed_by][order], rows["conductivity"][order]
    if timed_by == "clock":
        times = times - times[0]
    wave = salt_wave(times, conductivities, inputs.get("background"))
    out.detail = record = Record(times, conductivities, rows.row_numbers[order].tolist(), wave)
    _check_spikes(record, out)
    if wave.area <= 0 or max(wave.tail, conductivities[0] - wave.background) > CUT_SHORT * wave.height:
        raise FindingError(NO_WAVE)
    out.add_method(N_("Q = M / (f ∫(EC - background) dt), by trapezoids from the wave's arrival."))
    budget = {
        SCALE: scale_error(inputs, out),
        MIXING: from_half_width(MIXING_ERROR),
        FACTOR: factor_error,
        BACKGROUND: wave.error.scaled(1 / wave.area),
    }
    add_flow(out, inputs["mass"] / (factor * wave.area), budget)
    out.add_result("background", wave.background)
    out.add_result("peak", wave.background + wave.height)
    out.add_result("factor", with_relative_uncertainty(factor / FACTOR_IN_SI, factor_error))
    _check_wave(inputs, record, out)


def _factor(inputs: Inputs, out: Evaluation) -> tuple[float, Uncertainty]:
    """The factor in SI and its relative error."""
    if factor := inputs.get("factor"):
        return factor * FACTOR_IN_SI, instrument_error(inputs, out, "factor_accuracy", STATED_FACTOR_ERROR)
    rows = complete_rows(inputs.rows("calibration"), out, "concentration", "conductivity", least=2)
    factor, error = fit_factor(rows["conductivity"], rows["concentration"])
    if not factor > 0 or np.ptp(rows["conductivity"]) < 1e-12:
        raise FindingError(CALIBRATION_FLAT, rows.row_numbers)
    if not USUAL_FACTORS[0] <= factor / FACTOR_IN_SI <= USUAL_FACTORS[1]:
        out.add_finding(FACTOR_UNUSUAL, rows.row_numbers, factor=factor / FACTOR_IN_SI)
    measures = instrument_error(inputs, out, "factor_accuracy", CALIBRATION_ERROR)
    return factor, combined(error.scaled(1 / factor), measures)


def _check_wave(inputs: Inputs, record: Record, out: Evaluation) -> None:
    wave, (first, second) = record.wave, record.conductivities[:2]
    if abs(wave.tail) > LONG_TAIL * wave.height:
        tail, share = Amount(abs(wave.tail), "uS/cm"), Amount(abs(wave.tail) / wave.height, "%")
        out.add_finding(TAIL_CUT, record.rows[-1:], tail=tail, share=share)
    # With no background given, only a level start shows that the first reading is one.
    if (first if inputs.given("background") else second) - wave.background > LONG_TAIL * wave.height:
        out.add_finding(START_MISSED, record.rows[:1])
    if wave.height < LEAST_RISE * wave.background:
        out.add_finding(WAVE_WEAK, share=Amount(wave.height / wave.background, "%"))
    if wave.readings < LEAST_IN_WAVE:
        out.add_finding(WAVE_SPARSE, count=wave.readings, least=LEAST_IN_WAVE)


def _check_spikes(record: Record, out: Evaluation) -> None:
    values = record.conductivities
    smooth = despiked(values)
    spikes = np.abs(values - smooth) > SPIKE * max(np.ptp(smooth), LEAST_RISE * smooth.min())
    if spikes.any():
        out.add_finding(SPIKED, np.array(record.rows)[spikes], count=int(spikes.sum()))


CONDUCTIVITY_FIELD = Field(
    "conductivity", labels.CONDUCTIVITY, CONDUCTIVITY, "uS/cm", required=True, minimum=0, usual=(2, 60000)
)

FORM = Form(
    suggested={"time": in_step("time")},
    terms={
        "base": "first(background, sum(conductivity if place == 1 else blank))",
        "step": "time - previous(time) + 0 * (conductivity + previous(conductivity))",
        "wave": "sum(step * (conductivity + previous(conductivity)) / 2) - base * sum(step)",
        "fitted": line_slope("calibration.conductivity", "calibration.concentration"),
    },
    results={"flow": f"mass / (first(factor * {FACTOR_IN_SI}, fitted) * wave) if wave > 0 else blank"},
    cautions=(
        too_few("conductivity", LEAST_IN_WAVE),
        caution(
            f"last(conductivity) - base > {LONG_TAIL} * (max(conductivity) - base)",
            N_("The salt has not all passed. Go on reading."),
        ),
    ),
)

KIND = Kind(
    name="dilution",
    label=Label("Salt dilution", "Dilución de sal"),
    purpose=N_("The flow of a turbulent stream, from how it dilutes a slug of salt."),
    procedure=N_(
        "Dissolve a weighed mass of salt, and pour it in at once, far enough upstream to mix across the whole width. "
        "Read the conductivity in moving water every few seconds, from before the salt arrives until it has all gone."
    ),
    header=(
        Field("mass", Label("Mass of salt", "Masa de sal"), MASS, "kg", required=True, above=0, usual=(0.005, 500)),
        Field(
            "background",
            Label("Background conductivity", "Conductividad de fondo"),
            CONDUCTIVITY,
            "uS/cm",
            minimum=0,
            usual=(2, 60000),
            hint=N_("If blank, it comes from the readings before the salt arrives."),
        ),
        Field(
            "factor",
            Label("Calibration factor", "Factor de calibración"),
            NUMBER,
            above=0,
            usual=USUAL_FACTORS,
            hint=N_("In mg/L of salt per µS/cm; or give a calibration table."),
        ),
        GAUGING_POINT,
        MASS_ACCURACY,
        accuracy_field(
            "factor_accuracy",
            Label("Factor accuracy", "Exactitud del factor"),
            N_("If blank, ±5 % for a factor that is given, or ±2 % and the error of the line for a calibration table."),
        ),
    ),
    needs=(either("factor", "calibration"),),
    tables=(
        readings_table(
            Field("time", labels.TIME, DURATION, "s"),
            replace(CLOCK_FIELD, hint=""),
            CONDUCTIVITY_FIELD,
            needs=(either("time", "clock"),),
            axes=("time", "clock"),
            single_pass=True,
        ),
        Table(
            "calibration",
            labels.CALIBRATION,
            (
                Field(
                    "concentration",
                    Label("Concentration", "Concentración"),
                    CONCENTRATION,
                    "mg/L",
                    required=True,
                    minimum=0,
                    hint=N_("Of all the salt added so far to a sample of the stream's water."),
                ),
                CONDUCTIVITY_FIELD,
            ),
            required=False,
            axes=("concentration",),
        ),
    ),
    result_specs=(
        CANAL_FLOW,
        ResultSpec("background", Label("Background conductivity", "Conductividad de fondo"), "uS/cm"),
        ResultSpec("peak", Label("Peak conductivity", "Conductividad máxima"), "uS/cm"),
        ResultSpec("factor", Label("Factor, mg/L per µS/cm", "Factor, mg/L por µS/cm")),
    ),
    checks=(NO_WAVE, TAIL_CUT, START_MISSED, WAVE_WEAK, WAVE_SPARSE, SPIKED, CALIBRATION_FLAT, FACTOR_UNUSUAL),
    evaluate=evaluate,
    form=FORM,
)
