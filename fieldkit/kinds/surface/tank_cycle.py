"""The cycle of a tank that empties in pulses through a gated pipe."""

import math
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, Table
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import COUNT, DURATION, FLOW, HEAD
from fieldkit.core.results import ResultSpec
from fieldkit.kinds import labels
from fieldkit.kinds.checks import (
    LEAST_REPEATS,
    NOT_REPEATED,
    OUTLIER,
    SCATTERED,
    TOO_FEW,
    check_agreement,
    complete_rows,
    flag_incomplete,
)
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.kinds.error_budget import LARGEST_ERROR, ErrorSource, accuracy_field, flag_largest_error, instrument_error
from fieldkit.kinds.form import Form, repeats
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.methods import Floats
from fieldkit.methods.intervals import (
    Estimate,
    Uncertainty,
    from_half_width,
    larger,
    seeded_rng,
    standard_error,
    with_relative_uncertainty,
    with_uncertainty,
)
from fieldkit.methods.series import group_means, range_variation

# fieldkit's own assumptions, at 95 %.
TIMING_ERROR = 10.0  # [s], in telling when the valve opens and shuts
HABIT_ERROR = 5.0  # [s]: the part of that call which one observer makes alike in every cycle
INFLOW_ERROR = 0.08
GATE_ERROR = 0.03  # of one gate's flow

GREATEST_VARIATION = 0.10
SLOWEST_EMPTYING = 1.1  # of the filling time: the sizing goes up to 1, and whole gates overshoot that a little

FILL_TIME, EMPTY_TIME = Label("Filling time", "Tiempo de llenado"), Label("Emptying time", "Tiempo de vaciado")
GATES = Label("Open gates", "Compuertas abiertas")
VARIATION = Label("Flow variation between gates", "Variación de caudal entre compuertas")
CYCLE_VOLUME = Label("Volume of a pulse", "Volumen por descarga")
MEAN_GATE_FLOW = Label("Mean flow of a gate over a pulse", "Caudal medio por compuerta en la descarga")

CYCLES = ErrorSource(N_("the differences between cycles"), N_("Timing more cycles would narrow it."))
HABIT = ErrorSource(
    N_("judging when the valve opens and closes"),
    N_("More cycles do not narrow it. Log the tank's level, and record the timing's accuracy."),
)

GATES_UNEVEN = check(
    "tank-gates-uneven",
    "warning",
    N_("The gates' flows differ by {variation}: least at gate {least}, most at gate {most}."),
    N_(
        "Clean and readjust the gates. If the flow changes steadily along the pipe, open fewer gates or level the pipe."
    ),
    N_("Lara Ledesma (1995), section 5.1.2: at most 10 %"),
    fault=True,
)
EMPTIES_SLOWLY = check(
    "tank-empties-slowly",
    "warning",
    N_("The tank takes {ratio} times as long to empty as to fill, so the gates let out barely more than comes in."),
    N_("Open more gates, so that the tank empties and its valve always closes."),
    N_("Lara Ledesma (1995), section 3.1"),
    fault=True,
)
GATES_MISCOUNTED = check(
    "tank-gates-miscounted",
    "warning",
    N_("There are readings for {count} {count:gate|gates}, but the sheet says that {gates} {gates:was|were} open."),
    N_("Check the number of open gates, and read one group at a time."),
    OWN_RULE,
)


@dataclass(frozen=True)
class Cycles:
    fills: Floats  # [s], by cycle; NaN where it was not timed
    empties: Floats
    gates: Floats  # their numbers
    shares: Floats  # each gate's flow over the mean


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    cycles = inputs.rows()
    timed = cycles.filled("fill_time", "empty_time")
    flag_incomplete(cycles, out, cycles.row_numbers[~timed], "fill_time", "empty_time")
    habit = instrument_error(inputs, out, "time_accuracy", HABIT_ERROR)
    fill, empty = (_add_time(cycles, name, habit, out) for name in ("fill_time", "empty_time"))
    if 0 < (count := int(timed.sum())) < LEAST_REPEATS:
        out.add_finding(NOT_REPEATED, count=count, least=LEAST_REPEATS)
    out.add_method(
        N_(
            "Each time is the mean of the cycles. Its interval joins their scatter, of no less than {timing} on each, "
            "with the observer's habit, which does not average away."
        ),
        timing=Amount(TIMING_ERROR, "s"),
    )
    if fill and empty:
        _add_cycle(inputs, fill, empty, out)
    gates, shares = _add_variation(inputs, out)
    out.detail = Cycles(cycles["fill_time"], cycles["empty_time"], gates, shares) if out.results else None


def _add_time(cycles: Rows, name: str, habit: Uncertainty, out: Evaluation) -> float | None:
    if not (timed := cycles.where(cycles.filled(name))):
        out.add_finding(TOO_FEW, count=0, least=1)
        return None
    times = timed[name]
    error = larger(standard_error(times), from_half_width(TIMING_ERROR / math.sqrt(len(times)))).as_normal()
    out.add_result(name, with_uncertainty(float(times.mean()), error, habit).clipped(0))
    if name == "fill_time":
        flag_largest_error(out, name, {CYCLES: error, HABIT: habit})
    if len(times) >= LEAST_REPEATS:
        check_agreement(timed, times, "min", out)
    return float(times.mean())


def _add_cycle(inputs: Inputs, fill: float, empty: float, out: Evaluation) -> None:
    out.add_result("ratio", empty / fill)
    if empty > SLOWEST_EMPTYING * fill:
        out.add_finding(EMPTIES_SLOWLY, ratio=empty / fill)
    if inflow := inputs.get("inflow"):
        gauging, cycle = instrument_error(inputs, out, "inflow_accuracy", INFLOW_ERROR), fill + empty
        filling, emptying = (
            from_half_width(out.results[name].si.reaches[1] / cycle) for name in ("fill_time", "empty_time")
        )
        out.add_result("cycle_volume", with_relative_uncertainty(inflow * cycle, gauging, filling, emptying))
        flow = inflow * cycle / empty / inputs["gates"]
        out.add_result(
            "mean_gate_flow", with_relative_uncertainty(flow, gauging, filling, emptying.scaled(fill / empty))
        )


def _add_variation(inputs: Inputs, out: Evaluation) -> tuple[Floats, Floats]:
    """The gates, and each one's flow over the mean. A gate that was read more than once gets its mean."""
    rows = inputs.rows("gate_readings")
    measure = "flow" if rows.filled("flow").sum() >= 2 else "head"
    read = complete_rows(rows, out, "gate", measure, least=0)
    gates, gate = np.unique(read["gate"], return_inverse=True)
    if len(gates) < 2 or not read[measure].any():
        out.add_skipped_check(N_("whether the gates give equal flows"), rows.label("flow"))
        return np.empty(0), np.empty(0)
    flows = group_means(gate, read["flow"] if measure == "flow" else np.sqrt(read["head"]))
    variation = range_variation(flows)
    out.add_result("flow_variation", _variation_estimate(flows, variation))
    out.add_method(
        N_("The variation is (greatest - least) / greatest of the gates' flows, each taken as good to {error}.")
        if measure == "flow"
        else N_(
            "The variation is (greatest - least) / greatest of the square roots of the heads, each good to {error}."
        ),
        error=Amount(GATE_ERROR, "%"),
    )
    if variation > GREATEST_VARIATION + 1e-9:
        least, most = int(gates[flows.argmin()]), int(gates[flows.argmax()])
        extremes = read.row_numbers[np.isin(read["gate"], (least, most))]
        out.add_finding(GATES_UNEVEN, extremes, variation=Amount(variation, "%"), least=least, most=most)
    if len(gates) > inputs["gates"]:
        out.add_finding(GATES_MISCOUNTED, count=len(gates), gates=int(inputs["gates"]))
    return gates, flows / flows.mean()


def _variation_estimate(flows: Floats, variation: float) -> Estimate:
    """Errors stretch the range of gates that give nearly the same, so the interval reaches further down."""
    error = from_half_width(GATE_ERROR)
    reread = flows * seeded_rng().normal(1, error.sigma, (200, len(flows)))
    stretch = max(float(np.mean(1 - reread.min(1) / reread.max(1))) - variation, 0)
    reach = GATE_ERROR * 2**0.5 * (1 - variation)
    return Estimate(variation, variation - stretch - reach, variation + reach).clipped(0, 1)


def _time(name: str, label: Label, *, hint: str) -> Field:
    return Field(name, label, DURATION, "min", required=True, above=0, usual=(0.5, 600), hint=hint)


FORM = Form(
    asked=("inflow", "gate_readings.head", "gate_readings.flow"),
    suggested={"gate_readings.gate": "first(previous(gate_readings.gate) + 1, 1)"},
    results={"fill_time": "mean(fill_time)", "empty_time": "mean(empty_time)"},
    cautions=repeats("fill_time + empty_time"),
)

KIND = Kind(
    name="tank-cycle",
    label=Label("Intermittent tank's cycle", "Ciclo del tanque de descargas intermitentes"),
    purpose=N_("How long an intermittent tank takes to fill and to empty, and how evenly its gates deliver."),
    procedure=N_(
        "Let the tank cycle once, then time three or more fillings and emptyings. Read each open gate's flow or head "
        "at the same tank level, just after the valve opens."
    ),
    header=(
        Field("inflow", labels.INFLOW, FLOW, "L/s", above=0, usual=(0.02, 60)),
        Field("gates", GATES, COUNT, required=True, minimum=1, maximum=300),
        accuracy_field(
            "inflow_accuracy",
            Label("Inflow's accuracy", "Exactitud del caudal de entrada"),
            N_("If blank, ±8 %, as for a small flume."),
        ),
        accuracy_field(
            "time_accuracy",
            Label("Timing's accuracy", "Exactitud del cronometraje"),
            N_("If blank, ±5 s, as for a valve watched by eye."),
            DURATION,
            "s",
        ),
    ),
    tables=(
        Table(
            "readings",
            Label("Cycles", "Ciclos"),
            (
                _time("fill_time", FILL_TIME, hint=N_("From the valve's shutting to its opening.")),
                _time("empty_time", EMPTY_TIME, hint=N_("From its opening to its shutting.")),
            ),
        ),
        Table(
            "gate_readings",
            Label("Gates", "Compuertas"),
            (
                Field("gate", labels.GATE, COUNT, required=True, minimum=0),
                Field("head", labels.HEAD, HEAD, "cm", minimum=0, usual=(1, 400)),
                Field("flow", labels.FLOW, FLOW, "L/s", minimum=0, usual=(0.02, 15)),
            ),
            required=False,
            axes=("gate",),
        ),
    ),
    result_specs=(
        ResultSpec("fill_time", FILL_TIME, "min", headline=True),
        ResultSpec("empty_time", EMPTY_TIME, "min", headline=True),
        ResultSpec("flow_variation", VARIATION, "%", better="lower"),
        ResultSpec("ratio", Label("Emptying over filling time", "Tiempo de vaciado entre el de llenado")),
        ResultSpec("cycle_volume", CYCLE_VOLUME, "m3", us="gal"),
        ResultSpec("mean_gate_flow", MEAN_GATE_FLOW, "L/s"),
    ),
    checks=(SCATTERED, GATES_UNEVEN, EMPTIES_SLOWLY, GATES_MISCOUNTED, OUTLIER, NOT_REPEATED, LARGEST_ERROR),
    evaluate=evaluate,
    form=FORM,
)
