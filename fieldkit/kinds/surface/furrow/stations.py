"""A furrow's sheet as a `Run`, or the reason why it is not one."""

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.kinds.checks import TOO_FEW, flag_incomplete
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.kinds.surface.furrow.run import Run
from fieldkit.methods import Floats
from fieldkit.methods.surface_irrigation import normal_area

END_SLACK = 0.02  # of the length: a last station this near the end stands for it

NOT_ADVANCING = check(
    "furrow-advance-order",
    "error",
    N_("Each station must lie farther than the one before, within the length, and be reached later. These do not."),
    N_("Write distances from the inlet and times since the water was let in, not since the last station."),
)
RECEDES_EARLY = check(
    "furrow-recession-early",
    "error",
    N_("The water recedes before it arrives, or at the inlet before it is cut off. No profile was worked out."),
    N_("Write the recession as the time since the water was let in, not since the cutoff."),
)
OUTFLOW_TOO_GREAT = check(
    "furrow-outflow-high",
    "error",
    N_("The outflow, {outflow}, is more than the inflow, {inflow}."),
    N_("Check both flows and their units."),
)
NO_SECTION = check(
    "furrow-section-unknown",
    "error",
    N_("Manning's equation gives no flow area on level ground, or where the bottom is wider than the top."),
    N_("Measure the stream's section near the inlet, and record it as the flow area."),
)
CUT_EARLY = check(
    "furrow-cutoff-early",
    "error",
    N_("The front reached fewer than two stations before the cutoff at {cutoff}; the two-point method needs two."),
    N_("Check the cutoff and its unit, or set the stations closer together."),
)
END_NOT_REACHED = check(
    "furrow-end-dry",
    "warning",
    N_("The water was recorded only as far as {reach} of the {length} run, so the rest is assumed to have stayed dry."),
    N_(
        "Use a larger flow or a shorter run, so that the water reaches the end. If it did reach the end, that station "
        "should be added to the readings."
    ),
    OWN_RULE,
    fault=True,
)
RECESSION_ASSUMED = check(
    "furrow-recession-assumed",
    "note",
    N_("No recession is recorded, so the furrow was taken to drain at the cutoff."),
    N_("That suits a sloping furrow with an open end. Otherwise record when the water leaves each station."),
)
CHECKS = (NOT_ADVANCING, RECEDES_EARLY, OUTFLOW_TOO_GREAT, NO_SECTION, CUT_EARLY, END_NOT_REACHED, RECESSION_ASSUMED)


def read_run(inputs: Inputs, out: Outcome) -> tuple[Run, Rows]:
    """The run, and the rows of its stations."""
    rows = inputs.rows().sorted_by("distance")
    length, inflow, outflow = inputs["length"], inputs["inflow"], inputs.get("outflow")
    if outflow and outflow > inflow * (1 + 1e-9):
        raise FindingError(OUTFLOW_TOO_GREAT, outflow=Amount(outflow, "L/s"), inflow=Amount(inflow, "L/s"))
    stations = _stations(rows, length, out)
    if not (flow_area := inputs.get("flow_area") or _uniform_flow_area(inputs)):
        raise FindingError(NO_SECTION)
    distances, advance, cutoff = stations["distance"], stations["advance"], inputs.get("cutoff")
    fed = int((advance <= (cutoff or np.inf) * (1 + 1e-9)).sum())
    if fed < 2:
        raise FindingError(CUT_EARLY, cutoff=Amount(inputs["cutoff"], "min"))
    halfway = int(np.round(np.abs(distances[: fed - 1] / distances[fed - 1] - 0.5), 9).argmin())
    run = Run(
        length=length,
        inflow=inflow,
        outflow=outflow,
        flow_area=flow_area,
        distances=distances,
        advance=advance,
        rows=stations.row_numbers.tolist(),
        pair=[halfway, fed - 1],
        recession=_recession(inputs, rows, out),
        reach=_reach(inputs, rows, out),
        cutoff=cutoff,
        spacing=inputs.get("spacing"),
        required_depth=inputs.get("required_depth"),
    )
    return run, stations


def _stations(rows: Rows, length: float, out: Outcome) -> Rows:
    inlet, timed = rows["distance"] == 0, rows.filled("distance", "advance")
    flag_incomplete(rows, out, rows.row_numbers[~(timed | inlet)], "distance", "advance")
    stations = rows.where(timed & ~inlet)
    if len(stations) < 2:
        raise FindingError(TOO_FEW, count=len(stations), least=2)
    distances, advance = stations["distance"], stations["advance"]
    odd = (np.diff(distances, prepend=0) <= 0) | (np.diff(advance, prepend=0) <= 0)
    wrong = [
        *rows.row_numbers[inlet & (np.abs(rows["advance"]) > 0)],
        *stations.row_numbers[odd | (distances > length * (1 + END_SLACK))],
    ]
    if wrong:
        raise FindingError(NOT_ADVANCING, wrong)
    return stations


def _uniform_flow_area(inputs: Inputs) -> float | None:
    if inputs.word("layout") == "border":
        bottom, side_slope = inputs["spacing"], 0.0
    elif inputs.given("side_slope"):
        bottom, side_slope = inputs["bottom_width"], inputs["side_slope"]
    else:
        bottom = inputs["bottom_width"]
        side_slope = (inputs["top_width"] - bottom) / 2 / inputs["depth"]
    if inputs["slope"] == 0 or side_slope < -1e-9 or bottom + side_slope <= 0:
        return None
    return normal_area(inputs["inflow"], abs(inputs["slope"]), inputs["roughness"], bottom, side_slope)


def _reach(inputs: Inputs, rows: Rows, out: Outcome) -> float:
    """An outflow, a recession or a time that was set aside also shows that the water got there."""
    every = Rows(rows.table, inputs.trial.tables["readings"])
    times = ("advance", "recession", "advance_clock", "recession_clock")
    wetted = np.any([every.filled("distance", name) for name in times], axis=0)
    reach, length = float(every["distance"][wetted].max()), inputs["length"]
    if inputs.get("outflow") or reach >= length * (1 - END_SLACK):
        return length
    out.add_finding(END_NOT_REACHED, reach=Amount(reach, "m"), length=Amount(length, "m"))
    return reach


def _recession(inputs: Inputs, rows: Rows, out: Outcome) -> tuple[Floats, Floats] | None:
    seen, cutoff = rows.where(rows.filled("distance", "recession")), inputs.get("cutoff")
    if not seen:
        if not cutoff or inputs.word("layout") == "border":
            return None
        out.add_finding(RECESSION_ASSUMED)
        return np.zeros(1), np.array([cutoff])
    distances, times = seen["distance"], seen["recession"]
    early = (times < np.nan_to_num(seen["advance"])) | ((distances == 0) & (times < (cutoff or 0) * (1 - END_SLACK)))
    if early.any():
        out.add_finding(RECEDES_EARLY, seen.row_numbers[early])
        return None
    if cutoff and distances[0] > 0:
        return np.append(0, distances), np.append(cutoff, times)
    return distances, times
