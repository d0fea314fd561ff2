"""What an intermittent tank's design predicts, and the checks of Lara Ledesma (1995)."""

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.results import Column
from fieldkit.designs.declaration import Design, Prediction, Settings, Trials
from fieldkit.designs.emitter_law import EmitterLaw, read_law
from fieldkit.designs.intermittent_tank.tank import LONGEST_HEADER, Tank, build
from fieldkit.kinds import labels
from fieldkit.kinds.surface.efficiency import EROSION_SOURCE
from fieldkit.kinds.surface.tank_cycle import GREATEST_VARIATION
from fieldkit.methods.cross_section import circle_area
from fieldkit.methods.friction import velocity
from fieldkit.methods.intermittent_tank import least_diameter
from fieldkit.methods.series import range_variation
from fieldkit.methods.surface_irrigation import non_erosive_flow

GREATEST_VELOCITY = 2.5  # [m/s]
GREATEST_PIPE_SHARE = 0.25  # of the tank's volume
HIGHEST_LEVEL = 1.45  # [m]

NO_SIZE = check(
    "tank-pipe-too-small",
    "error",
    N_("No number of gates lets this pipe carry the outflow that the ratio asks for."),
    N_("Use a wider pipe, a greater ratio or a higher opening level."),
)
NO_FLOW = check(
    "tank-gates-dry",
    "error",
    N_("The pipe's slope and friction leave the gates too little head for a flow to be worked out."),
    N_("Check the pipe's bore, slope and spacing, and the gate's law, with their units."),
)
NEVER_CLOSES = check(
    "tank-never-closes",
    "warning",
    N_("At the closing level the gates pass {flow}, no more than the inflow of {inflow}: the valve would stay open."),
    N_("Open more gates, or raise the level at which the tank's valve closes."),
    fault=True,
)
SIZING_SILENT = check(
    "tank-sizing-silent",
    "note",
    N_("By Lara's square-root law this tank would never close, so only the simulation gives an emptying time."),
    N_("The margin is thin. Open another gate, or raise the closing level."),
)
UNEVEN = check(
    "tank-design-uneven",
    "warning",
    N_("With the tank at {level}, the gates' flows differ by {variation}."),
    N_("Open fewer gates at a time, use a larger pipe, or lay the pipe more level."),
    N_("Lara Ledesma (1995), section 5.1.2: at most 10 %"),
    fault=True,
)
NARROW = check(
    "tank-pipe-narrow",
    "warning",
    N_("The pipe's inside diameter is {diameter}; it must be at least {least} for the gates to control the flow."),
    N_("Use the next larger pipe size, or let the tank empty more slowly."),
    N_("Lara Ledesma (1995), equation 3.36"),
    fault=True,
)
FAST = check(
    "tank-pipe-fast",
    "warning",
    N_("The water enters the pipe at {velocity}, above {limit}; the first gates may give little or nothing."),
    N_("Use a larger pipe."),
    N_("Lara Ledesma (1995), section 2.2.3"),
    fault=True,
)
TALL = check(
    "tank-tall",
    "note",
    N_("The opening level is {level}, above the {limit} advised for a tank that is cheap to build."),
    N_("Have its walls checked, or use a lower and wider tank."),
    N_("Lara Ledesma (1995), section 2.3.1"),
)
HEADER_LONG = check(
    "tank-header-long",
    "warning",
    N_(
        "The header pipe is {length} long, but beyond {longest} the gates' flow differs by more than 10 % from the "
        "first group's."
    ),
    N_("Use a wider pipe or fewer gates at a time, or change the number of cycles for the far groups."),
    N_("Lara Ledesma (1995), section 5.1.2"),
    fault=True,
)
PIPE_HOLDS_MUCH = check(
    "tank-pipe-volume",
    "warning",
    N_("Filling the header takes {share} of the tank's volume, so the far groups will not keep these times."),
    N_(
        "Use a larger tank, or a shorter or narrower header pipe, so that the pipe holds less than a quarter of the "
        "tank."
    ),
    N_("Lara Ledesma (1995), section 5.1.2"),
    fault=True,
)
EROSIVE = check(
    "tank-gate-erosive",
    "warning",
    N_("A gate gives up to {flow}, above the {limit} that furrows of this slope take without eroding."),
    N_("Open more gates and make each opening smaller, or lower the level at which the tank's valve opens."),
    EROSION_SOURCE,
    fault=True,
)
CHECKS = (
    NO_SIZE,
    NO_FLOW,
    NEVER_CLOSES,
    SIZING_SILENT,
    UNEVEN,
    NARROW,
    FAST,
    TALL,
    HEADER_LONG,
    PIPE_HOLDS_MUCH,
    EROSIVE,
)


def predict(design: Design, out: Prediction, trials: Trials) -> None:
    settings = design.settings
    if not (law := read_law(settings.section("gate"), out, trials)):
        return
    if not (tank := build(settings, law)):
        raise FindingError(NO_SIZE)
    if not tank.gates.resolves(tank.opening):
        raise FindingError(NO_FLOW)
    out.detail = tank, law
    values = cycle(tank)
    for name, estimate in law.propagate(lambda other: cycle(tank.with_law(other)), values).items():
        out.add_result(name, estimate.clipped(0))
    out.add_result("closing_level", tank.closing)
    out.add_result("gates", tank.count)
    _explain(tank, out)
    _check_cycle(tank, values, out)
    _check_pipe(tank, law, out)
    _add_header(tank, settings.section("pipe"), out)
    if settings.sections("furrows"):
        _add_cycles(tank, settings.section("furrows"), values, out)
    _tabulate(tank, out)
    out.order_results()


def cycle(tank: Tank) -> dict[str, float]:
    """The results that follow from the gates' law, by name."""
    at_opening = tank.gates.gate_flows(tank.opening)
    found = {
        "fill_time": tank.fill_time,
        "gate_flow": tank.opening_flow / tank.count,
        "simulated_gate_flow": float(at_opening.mean()),
        "flow_variation": range_variation(at_opening),
    }
    if sized := tank.sized_hydrograph():
        found["empty_time"] = float(sized[0][-1])
        found["cycle_volume"] = tank.inflow * (tank.fill_time + found["empty_time"])
    if emptying := tank.emptying:
        found["simulated_empty_time"] = float(emptying.times[-1])
        found["simulated_cycle_volume"] = float(emptying.volumes.sum())
        found["volume_variation"] = range_variation(emptying.volumes)
    return found


def _explain(tank: Tank, out: Prediction) -> None:
    out.add_method(
        N_(
            "Sizing: the closed form of Lara Ledesma (1995), equations 3.3 to 3.25, behind his tables. It takes the "
            "outflow to go as the square root of the level; given a ratio, the valve shuts at 1.1 times the inflow."
        )
    )
    out.add_method(
        N_(
            "Simulation: the tank is stepped down with the gates' own law and the inlet, branch and friction losses of "
            "Lara's Annex C, for the group nearest the tank. The longest header is where a group's flow, with the tank "
            "at {level}, strays 10 % from the first group's; it is sought up to {longest}."
        ),
        level=Amount(tank.header_level, "m"),
        longest=Amount(LONGEST_HEADER, "m"),
    )


def _check_cycle(tank: Tank, values: dict[str, float], out: Prediction) -> None:
    if not tank.emptying:
        out.add_finding(
            NEVER_CLOSES, flow=Amount(tank.gates.flow(tank.closing), "L/s"), inflow=Amount(tank.inflow, "L/s")
        )
    elif "empty_time" not in values:
        out.add_finding(SIZING_SILENT)
    if tank.opening > HIGHEST_LEVEL + 1e-9:
        out.add_finding(TALL, level=Amount(tank.opening, "m"), limit=Amount(HIGHEST_LEVEL, "m"))


def _check_pipe(tank: Tank, law: EmitterLaw, out: Prediction) -> None:
    flowing = {level: tank.gates.gate_flows(level) for level in (tank.opening, tank.header_level)}
    variation, level = max((range_variation(flows), level) for level, flows in flowing.items() if flows.any())
    if variation > GREATEST_VARIATION:
        out.add_finding(UNEVEN, level=Amount(level, "m"), variation=Amount(variation, "%"))
    if (speed := float(velocity(flowing[tank.opening].sum(), tank.pipe.diameter))) > GREATEST_VELOCITY:
        out.add_finding(FAST, velocity=Amount(speed, "m/s"), limit=Amount(GREATEST_VELOCITY, "m/s"))
    head = tank.gates.mean_head(tank.opening)
    least = least_diameter(tank.opening_flow, head, tank.opening, tank.closing)
    out.add_result("least_diameter", least)
    if tank.pipe.diameter < least:
        out.add_finding(NARROW, diameter=Amount(tank.pipe.diameter, "mm"), least=Amount(least, "mm"))
    law.check_range(tank.closing, head, out)


def _add_header(tank: Tank, pipe: Settings, out: Prediction) -> None:
    width = tank.count * tank.pipe.spacing
    groups = tank.gates.groups_served(tank.header_level, width, GREATEST_VARIATION, LONGEST_HEADER)
    out.add_result("longest_header", groups * width)
    out.add_result("groups", groups)
    filled_by_tank = tank.area * tank.opening / circle_area(tank.pipe.diameter)
    out.add_result("longest_filled_header", GREATEST_PIPE_SHARE * filled_by_tank)
    if not (length := pipe.get("length")):
        out.add_skipped_check(N_("whether the header is short enough"), "[pipe] length")
        return
    if length > groups * width + 1e-6:
        out.add_finding(HEADER_LONG, length=Amount(length, "m"), longest=Amount(groups * width, "m"))
    if (share := length / filled_by_tank) > GREATEST_PIPE_SHARE:
        out.add_finding(PIPE_HOLDS_MUCH, share=Amount(share, "%"))


def _add_cycles(tank: Tank, furrows: Settings, values: dict[str, float], out: Prediction) -> None:
    gross = tank.count * tank.pipe.spacing * furrows["length"] * furrows["depth"] / furrows["efficiency"]
    for prefix in ("", "simulated_"):
        if volume := values.get(f"{prefix}cycle_volume"):
            out.add_result(f"{prefix}cycles", max(round(gross / volume), 1))
    out.add_result("set_time", gross / tank.inflow)
    greatest = float(tank.gates.gate_flows(tank.opening).max())
    if (slope := furrows.get("slope")) is None:
        out.add_skipped_check(N_("whether the stream erodes the furrow"), "[furrows] slope")
    elif slope and greatest > (limit := non_erosive_flow(abs(slope))):
        out.add_finding(EROSIVE, flow=Amount(greatest, "L/s"), limit=Amount(limit, "L/s"))


def _tabulate(tank: Tank, out: Prediction) -> None:
    if not (emptying := tank.emptying):
        return
    sized = tank.sized_hydrograph()
    times = np.linspace(0, max(emptying.times[-1], sized[0][-1] if sized else 0), 11)
    columns = (
        Column(labels.TIME, "min"),
        Column(Label("Outflow, sizing", "Descarga, dimensionamiento"), "L/s"),
        Column(Label("Outflow, simulated", "Descarga, simulada"), "L/s"),
        Column(Label("Level, simulated", "Tirante, simulado"), "cm"),
    )
    cells = (
        times,
        np.interp(times, *sized, right=np.nan) if sized else np.full(len(times), np.nan),
        np.interp(times, emptying.times, emptying.flows, right=np.nan),
        np.interp(times, emptying.times, emptying.levels, right=np.nan),
    )
    out.add_table("hydrograph", N_("The hydrograph of one pulse"), columns, np.stack(cells, 1).tolist())
