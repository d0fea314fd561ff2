"""A timed cycle beside its tank's design."""

import math
from dataclasses import replace

from fieldkit.core.comparisons import Comparison
from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.results import Column
from fieldkit.designs.declaration import Prediction, Trials, add_comparisons
from fieldkit.designs.intermittent_tank.prediction import cycle
from fieldkit.designs.intermittent_tank.tank import Tank
from fieldkit.kinds import inputs_of, labels
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.surface.tank_cycle import EMPTY_TIME, FILL_TIME, GREATEST_VARIATION
from fieldkit.methods.intervals import Estimate

RUN_OTHERWISE = check(
    "tank-run-otherwise",
    "note",
    N_(
        "The trial ran with {inflow} and {gates} {gates:gate|gates}; the design has {designed} and {count} "
        "{count:gate|gates}."
    ),
    N_("The times were predicted again for the trial's own values."),
)
AS_SIMULATED = check(
    "tank-as-simulated",
    "note",
    N_("The emptying time differs from Lara's sizing, but agrees with the {simulated} of the gate-by-gate simulation."),
    N_("The gap lies in the sizing's assumptions, not in the tank. Plan the irrigation on the simulated figures."),
)
BETWEEN = check(
    "tank-between-models",
    "note",
    N_("The emptying time lies between Lara's sizing and the {simulated} of the gate-by-gate simulation."),
    N_("That points to no fault. Calibrate a gate down to the closing level, where the two models part."),
)
FILL_OFF = check(
    "tank-fill-off",
    "note",
    N_("That filling time means an inflow of {inflow}, or a rise of {rise} between closing and opening."),
    N_("Gauge the inflow and measure both levels; a leaking valve also slows the filling."),
)
EMPTY_OFF = check(
    "tank-empty-off",
    "note",
    N_("The emptying time also differs from the {simulated} of the gate-by-gate simulation."),
    N_("If it is longer, look for choked gates or a sticking valve; if shorter, for leaks or gates set too wide."),
)
CHECKS = (RUN_OTHERWISE, AS_SIMULATED, BETWEEN, FILL_OFF, EMPTY_OFF)


def compare(prediction: Prediction, evaluation: Evaluation, _trials: Trials) -> None:
    if prediction.detail is None:
        return
    designed, law = prediction.detail
    inputs = inputs_of(evaluation.trial)
    tank: Tank = designed.as_run(inputs.get("inflow") or designed.inflow, int(inputs["gates"]))
    if not tank.gates.resolves(tank.opening):
        return
    if tank.count != designed.count or not math.isclose(tank.inflow, designed.inflow, rel_tol=0.01):
        flows = {"inflow": Amount(tank.inflow, "L/s"), "designed": Amount(designed.inflow, "L/s")}
        evaluation.add_finding(RUN_OTHERWISE, gates=tank.count, count=designed.count, **flows)
    expected = law.propagate(lambda other: cycle(tank.with_law(other)), cycle(tank))
    simulated = expected.get("simulated_empty_time")
    times = {"fill_time": expected["fill_time"], "empty_time": expected.get("empty_time", simulated)}
    add_comparisons(evaluation, prediction.design, [(name, time) for name, time in times.items() if time])
    if variation := evaluation.results.get("flow_variation"):
        evaluation.comparisons["flow_variation"] = Comparison(variation, Estimate(100 * GREATEST_VARIATION), "max")
    evaluation.predicted = tank
    evaluation.add_method(
        N_("The times are set beside Lara's sizing, or beside the simulation where the sizing gives none.")
    )
    _tabulate(evaluation, expected)
    _trace_gaps(evaluation, tank, simulated)


def _tabulate(evaluation: Evaluation, expected: dict[str, Estimate]) -> None:
    headings = (labels.MEASURED, Label("Lara's sizing", "Según Lara"), Label("Simulated", "Simulado"))
    measured = {name: result.si for name, result in evaluation.results.items()}
    evaluation.add_table(
        "models",
        N_("The cycle, measured and by both models"),
        (Column(labels.TIME), *(Column(heading, "min") for heading in headings)),
        [
            (FILL_TIME, measured.get("fill_time"), expected["fill_time"], expected["fill_time"]),
            (EMPTY_TIME, measured.get("empty_time"), expected.get("empty_time"), expected.get("simulated_empty_time")),
        ],
    )


def _trace_gaps(evaluation: Evaluation, tank: Tank, simulated: Estimate | None) -> None:
    fill, empty = (evaluation.comparisons.get(name) for name in ("fill_time", "empty_time"))
    if fill and fill.verdict != "agrees":
        longer = fill.measured / fill.predicted
        rise = Amount((tank.opening - tank.closing) * longer, "cm")
        evaluation.add_finding(FILL_OFF, inflow=Amount(tank.inflow / longer, "L/s"), rise=rise)
    if empty and simulated and empty.verdict != "agrees":
        verdict = replace(empty, prediction=empty.result.spec.from_si(simulated)).verdict
        cause = {"agrees": AS_SIMULATED, empty.verdict: EMPTY_OFF}.get(verdict, BETWEEN)
        evaluation.add_finding(cause, simulated=Amount(simulated, "min"))
