"""A furrow's results, and why it loses the water that it does."""

import math

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.results import Column
from fieldkit.kinds import labels
from fieldkit.kinds.checks import OUTLIER, flag_outliers
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.error_budget import LARGEST_ERROR, flag_largest_error
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.kinds.surface.efficiency import (
    APPLICATION_SOURCE,
    EROSION_SOURCE,
    GOOD_APPLICATION,
    UNDER_IRRIGATED,
    check_storage,
)
from fieldkit.kinds.surface.furrow.clocks import with_durations
from fieldkit.kinds.surface.furrow.errors import TIME_ERROR, estimates
from fieldkit.kinds.surface.furrow.run import Run
from fieldkit.kinds.surface.furrow.stations import read_run
from fieldkit.methods.customary import FOOT
from fieldkit.methods.intervals import Uncertainty, from_half_width
from fieldkit.methods.outliers import find_outliers
from fieldkit.methods.power_law import fit_power_law
from fieldkit.methods.surface_irrigation import non_erosive_flow

LEAST_FOR_SCATTER = 6  # stations
LEAST_TIME_ERROR = 0.002  # relative, standard
OUTLYING_GAP = 0.15  # of an advance time
BALANCE_SLACK = 0.10  # of the water applied
GOOD_UNIFORMITY = 0.80
_SHARES = ("application_efficiency", "storage_efficiency", "du", "runoff", "percolation")
_IN_US = {"lewis_k": (FOOT**-2, "ft3/ft/min^a"), "lewis_f0": (FOOT**-2, "ft3/ft/min")}

NO_CURVE = check(
    "furrow-two-point-fails",
    "error",
    N_("No rising infiltration curve fits these volumes: the stream and the steady intake leave too little for it."),
    N_("Check the inflow and the flow area. If the outflow was read before it steadied, leave it blank."),
)
ODD_CURVE = check(
    "furrow-exponent-high",
    "warning",
    N_("The infiltration exponent is {exponent}, which would mean that the soil takes in water faster as time passes."),
    N_("Check that the inflow held steady and that the flow area is not too large. The depths are unreliable."),
)
NO_OUTFLOW = check(
    "furrow-steady-intake-unknown",
    "note",
    N_("With no steady outflow, f0 was taken as zero, which may understate the depth of a long irrigation."),
    N_("Where the end is open, gauge the outflow once it has steadied."),
)
UNBALANCED = check(
    "furrow-balance-off",
    "warning",
    N_("The infiltration curve takes {infiltrated} of the water applied, which leaves the balance {gap} out."),
    N_("The shares were made to add up, but are rough. Check the flows, the cutoff and the recession."),
    OWN_RULE,
)
RUNOFF_HIGH = check(
    "furrow-runoff-high",
    "warning",
    N_("The application efficiency is {efficiency}, mainly because {loss} of the water runs off the end of the field."),
    N_("Reduce the flow once the water reaches the end of the field, shut it off sooner, or reuse the tailwater."),
    APPLICATION_SOURCE,
    fault=True,
)
PERCOLATION_HIGH = check(
    "furrow-percolation-high",
    "warning",
    N_("The application efficiency is {efficiency}, mainly because {loss} of the water soaks in below the roots."),
    N_(
        "Shut the water off sooner, and get it to the end faster with a larger flow, a shorter run or surge irrigation."
    ),
    APPLICATION_SOURCE,
    fault=True,
)
UNEVEN = check(
    "furrow-uneven",
    "warning",
    N_("The driest quarter of the run gets only {du} of the average depth."),
    N_(
        "Use a larger flow or a shorter run, or regrade the field, so that the water soaks in for about the same time "
        "everywhere."
    ),
    OWN_RULE,
    fault=True,
)
EROSIVE = check(
    "furrow-stream-erosive",
    "warning",
    N_("A flow of {flow} may erode a furrow with a slope of {slope}; the usual limit is {limit}."),
    N_("Reduce the flow in each furrow if you see erosion near the inlet or muddy tailwater."),
    EROSION_SOURCE,
    fault=True,
)
CHECKS = (
    *(NO_CURVE, ODD_CURVE, NO_OUTFLOW, UNBALANCED, RUNOFF_HIGH, PERCOLATION_HIGH),
    *(UNEVEN, UNDER_IRRIGATED, EROSIVE, OUTLIER, LARGEST_ERROR),
)


def evaluate(recorded: Inputs, out: Evaluation) -> None:
    inputs = with_durations(recorded, out)
    run, stations = read_run(inputs, out)
    found = estimates(run, inputs, _time_error(run, stations, out), out)
    for name, (estimate, _budget) in found.items():
        out.add_result(name, estimate.clipped(0, 1 if name in _SHARES else math.inf), in_us=_IN_US.get(name))
    out.add_result("flow_area", run.flow_area)
    if run.reach >= run.length:
        out.add_result("advance_time", float(run.arrival(np.array([run.length]))[0]))
    out.detail = run
    _explain(run, out)
    _check_stream(inputs, out)
    if not run.infiltration:
        raise FindingError(NO_CURVE, stations.row_numbers[run.pair])
    if run.infiltration.a > 1:
        out.add_finding(ODD_CURVE, stations.row_numbers[run.pair], exponent=run.infiltration.a)
    if not run.outflow:
        out.add_finding(NO_OUTFLOW)
    _tabulate(run, out)
    _check_balance(run, out)
    _check_performance(inputs, run, out)
    main = next(name for name in ("application_efficiency", "du", "lewis_a") if name in found)
    flag_largest_error(out, main, found[main][1])


def _time_error(run: Run, stations: Rows, out: Evaluation) -> Uncertainty:
    """The relative error of an advance time: the scatter about a power law, where there are stations to show it."""
    fed = slice(run.pair[1] + 1)
    distances, times = run.distances[fed], run.advance[fed]
    if len(times) < LEAST_FOR_SCATTER:
        return from_half_width(TIME_ERROR)
    fitted = fit_power_law(distances, times).curve(distances)
    residuals = np.log(times / fitted)
    # The first station is passed over: the front leaves the inlet faster than any power law says.
    odd = np.append(False, find_outliers(residuals[1:], OUTLYING_GAP))
    flag_outliers(stations.row_numbers, odd, times, fitted, "min", out)
    # The gap between the two points is the very error to be judged, so it is fitted out of the scatter.
    gap = np.zeros(len(times))
    gap[run.pair] = -1, 1
    terms = np.stack([np.ones(len(times)), np.log(distances), gap], 1)
    left, dof = residuals - terms @ np.linalg.lstsq(terms, residuals)[0], len(times) - 3
    return Uncertainty(max(math.sqrt(left @ left / dof), LEAST_TIME_ERROR), dof)


def _explain(run: Run, out: Evaluation) -> None:
    near, far = run.distances[run.pair].tolist()
    out.add_method(
        N_(
            "The advance x = p t^r and the infiltration Z = k t^a + f0 t come from the two-point volume balance at "
            "{near} and {far}, with f0 = (inflow - outflow) / length (Walker 1989). The intervals allow for the "
            "gauging of each flow, the flow area, the times, and a steady intake that the trial may not have reached."
        ),
        near=Amount(near, "m"),
        far=Amount(far, "m"),
    )
    if run.profile is not None:
        out.add_method(
            N_(
                "The profile is Z at the time between advance and recession. Depth beyond that required is "
                "percolation, and water that did not infiltrate is runoff. The profile is scaled to the water applied "
                "where it would hold more, or where nothing can run off. The uniformity's interval also allows "
                "for soil that varies along the run."
            ),
        )


def _tabulate(run: Run, out: Evaluation) -> None:
    if run.profile is None or not run.spacing:
        return
    places = np.append(0, np.minimum(run.distances, run.length))
    columns = (
        Column(labels.DISTANCE, "m"),
        Column(Label("Opportunity time", "Tiempo de oportunidad"), "min"),
        Column(Label("Infiltrated depth", "Lámina infiltrada"), "mm"),
    )
    cells = (places, run.opportunity(places), np.interp(places, run.places, run.profile) / run.spacing)
    out.add_table("profile", N_("The infiltrated profile"), columns, np.stack(cells, 1).tolist())


def _check_stream(inputs: Inputs, out: Evaluation) -> None:
    if inputs.word("layout") == "border":
        return
    if (slope := inputs.get("slope")) is None:
        out.add_skipped_check(N_("whether the stream erodes the furrow"), inputs.fields["slope"].label)
    elif slope and inputs["inflow"] > (limit := non_erosive_flow(abs(slope))) * (1 + 1e-9):
        flow = Amount(inputs["inflow"], "L/s")
        out.add_finding(EROSIVE, flow=flow, slope=Amount(abs(slope), "%"), limit=Amount(limit, "L/s"))


def _check_balance(run: Run, out: Evaluation) -> None:
    """Runoff is found by difference, so test it: it lies between none and the steady outflow for as long as it ran."""
    if run.unclosed is None or not run.applied:
        return
    infiltrated = float(run.unclosed.mean()) / run.applied
    most_runoff = 1.0 if run.drains else 0.0
    if run.outflow:
        most_runoff = run.outflow * float(run.opportunity(np.array([run.length]))[0]) / run.length / run.applied
    if (gap := max(infiltrated - 1, 1 - infiltrated - most_runoff)) > BALANCE_SLACK:
        out.add_finding(UNBALANCED, infiltrated=Amount(infiltrated, "%"), gap=Amount(gap, "%"))


def _check_performance(inputs: Inputs, run: Run, out: Evaluation) -> None:
    if (du := out.results.get("du")) and du.si.value < GOOD_UNIFORMITY:
        out.add_finding(UNEVEN, du=Amount(du.si.value, "%"))
    if not (balance := run.balance) or not run.spacing:
        needs = inputs.missing_labels("cutoff", "spacing", "required_depth")
        needs += [] if run.recession else [inputs.rows().label("recession")]
        if needs:
            out.add_skipped_check(N_("how much of the water the root zone kept"), *needs)
        return
    check_storage(balance.stored / run.spacing, balance.required / run.spacing, out)
    if (efficiency := balance.stored / balance.applied) < GOOD_APPLICATION:
        out.add_finding(
            RUNOFF_HIGH if balance.runoff > balance.percolated else PERCOLATION_HIGH,
            efficiency=Amount(efficiency, "%"),
            loss=Amount(max(balance.runoff, balance.percolated) / balance.applied, "%"),
        )
