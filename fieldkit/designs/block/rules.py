"""A block against the usual rules of design: pressure at every emitter, velocity, pressure class, and its supply."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.designs.block.keys import LATERAL, MANIFOLD, SUPPLY
from fieldkit.designs.block.layout import Tube
from fieldkit.designs.block.operation import Operation, on_supply
from fieldkit.designs.block.supply import Supply
from fieldkit.designs.declaration import Settings
from fieldkit.diagnosis.residuals import COMPENSATING_BELOW
from fieldkit.methods import Floats
from fieldkit.methods.emitter_network import segment_flows
from fieldkit.methods.fittings import orifice_diameter
from fieldkit.methods.friction import velocity
from fieldkit.methods.pipe_sizes import Bore

USUAL_VELOCITY = 2.0  # [m/s]
NO_PRESSURE = 0.001  # [m]
SUPPLY_SHORTFALL, SUPPLY_SURPLUS = 0.02, 0.10  # of the inlet head

DRY = check(
    "block-emitters-dry",
    "warning",
    N_(
        "{count} of {total} {total:emitter|emitters} {count:gets|get} no pressure. Air will enter there, and reduce "
        "the flow further on."
    ),
    N_("Raise the inlet pressure, shorten the laterals or use larger pipes."),
    fault=True,
)
LOW_HEAD = check(
    "block-head-low",
    "warning",
    N_(
        "{count} of {total} {total:emitter|emitters} {count:is|are} below the minimum working pressure of {least}, and "
        "will give less than predicted. The lowest pressure is {head}."
    ),
    N_("Raise the inlet pressure, or shorten the laterals."),
    fault=True,
)
FAST = check(
    "block-velocity",
    "warning",
    N_("{pipe} of {diameter}: the water runs at {velocity}, above the limit of {limit}."),
    N_("Use a pipe with an inside diameter of at least {needed}, or split the flow."),
    N_("Reyna (2000): 2 m/s. Honduran manual, Annex C: 0.7 m/s in PE made to no standard"),
    fault=True,
)
OVER_CLASS = check(
    "block-pressure-class",
    "warning",
    N_("{pipe} of {diameter}: the pressure reaches {head}, above the pipe's rating of {limit}."),
    N_("Use a stronger pipe, or regulate the pressure upstream."),
    N_("The design's own class, or that of the Honduran manual, Annex C"),
    fault=True,
)
REGULATORS_STARVED = check(
    "block-regulator-starved",
    "warning",
    N_(
        "{count} of {total} {total:regulator|regulators} {count:gets|get} less than the set pressure of {setting}. The "
        "lowest pressure is {head}."
    ),
    N_("Raise the pressure before the regulators, or use a lower setting."),
    fault=True,
)
SUPPLY_SHORT = check(
    "block-supply-short",
    "warning",
    N_(
        "The water supply is {lack} short of the design's inlet pressure. The block would get only {head}, and take "
        "{flow}."
    ),
    N_("Raise the pressure at the source, use a larger supply pipe, or water fewer laterals at a time."),
    OWN_RULE,
    fault=True,
)
SUPPLY_OVER = check(
    "block-supply-surplus",
    "warning",
    N_("At the design's flow, the water supply gives {surplus} more pressure than the block needs."),
    N_("Install a regulator set to {head}, or a plate with an orifice of {orifice}, after the block's valve."),
    N_("Honduran manual, Annex M"),
    fault=True,
)
OFF_CURVE = check(
    "block-pump-off-curve",
    "warning",
    N_("The block takes {flow}, outside the pump's curve, which runs from {low} to {high}."),
    N_(
        "Choose a pump that suits the block's flow, or get its curve at that flow: the figures here extend the curve "
        "as a straight line."
    ),
    fault=True,
)
RULE_CHECKS = (DRY, LOW_HEAD, FAST, OVER_CLASS, REGULATORS_STARVED, SUPPLY_SHORT, SUPPLY_OVER, OFF_CURVE)


@dataclass(frozen=True)
class _Reach:
    """A length of one bore, with the most flow and head in it."""

    pipe: Label
    bore: Bore
    flow: float
    head: float

    @property
    def velocity(self) -> float:
        return float(velocity(self.flow, self.bore.diameter))


def check_rules(operation: Operation, supply: Supply | None, top: Settings, out: Outcome) -> None:
    _check_emitters(operation, top.section("emitter"), out)
    if (setting := operation.block.regulator) is not None:
        _check_regulators(operation.inlet_heads, setting, out)
    if supply and supply.regulator is not None:
        _check_regulators(np.array([operation.inlet_head]), supply.regulator, out)
    reaches = list(_reaches(operation, supply))
    out.add_result("max_velocity", max(reach.velocity for reach in reaches))
    for reach in reaches:
        _check_reach(reach, top.get("allowed_velocity"), out)
    if any(reach.bore.pressure_class is None for reach in reaches):
        out.add_skipped_check(
            N_("whether every pipe can withstand its pressure"), top.section("lateral").fields["pressure_class"].label
        )


def _check_emitters(operation: Operation, emitter: Settings, out: Outcome) -> None:
    heads, law, least = operation.heads, operation.block.law, emitter.get("min_head")
    if (dry := heads < NO_PRESSURE).any():
        out.add_finding(DRY, count=dry.sum(), total=len(heads))
    if least is not None and (low := heads < least).any():
        lowest = _head(max(heads.min(), 0))
        out.add_finding(LOW_HEAD, count=low.sum(), total=len(heads), least=_head(least), head=lowest)
    if least is None and law.exponent < COMPENSATING_BELOW and law.calibrated is None:
        out.add_skipped_check(N_("whether every emitter has the head to compensate"), emitter.fields["min_head"].label)
    law.check_range(max(float(heads.min()), 0), float(heads.max()), out)


def _check_regulators(heads: Floats, setting: float, out: Outcome) -> None:
    if (starved := heads < setting * (1 - 1e-6)).any():
        lowest = _head(max(heads.min(), 0))
        out.add_finding(REGULATORS_STARVED, count=starved.sum(), total=len(heads), setting=_head(setting), head=lowest)


def _reaches(operation: Operation, supply: Supply | None) -> Iterator[_Reach]:
    block, solution, inflow = operation.block, operation.solution, operation.solution.inflow
    if supply and supply.bore:
        at_inlet = supply.available(inflow) if supply.has_source else operation.inlet_head
        heads = [
            at_inlet + supply.loss(inflow) - supply.pipe_loss(inflow),
            at_inlet + supply.loss(inflow) + supply.lift,
        ]
        if supply.has_source:  # with the block's valve shut
            heads += [supply.source_head(0), supply.source_head(0) - supply.lift]
        yield _Reach(SUPPLY.label, supply.bore, inflow, max(heads))
    if block.manifold:
        inlets = np.full(len(solution.manifold_heads), operation.inlet_head)
        heads_along = np.column_stack((inlets, np.where(solution.manifold_flows > 0, solution.manifold_heads, 0)))
        yield from _along(MANIFOLD.label, block.manifold.tube, solution.manifold_flows, heads_along)
    inlets = np.minimum(operation.inlet_heads, math.inf if block.regulator is None else block.regulator)
    heads_along = np.column_stack((inlets, np.where(block.present, solution.heads + block.riser, 0)))
    yield from _along(LATERAL.label, block.lateral, segment_flows(solution.flows), heads_along)


def _along(pipe: Label, tube: Tube, flows: Floats, heads: Floats) -> Iterator[_Reach]:
    """`heads` begin with the inlet's."""
    ends = [*(after for after, _bore in tube.reaches[1:]), flows.shape[1]]
    for (start, bore), end in zip(tube.reaches, ends, strict=True):
        yield _Reach(pipe, bore, float(flows[:, start].max()), float(heads[:, start : end + 1].max()))


def _check_reach(reach: _Reach, allowed: float | None, out: Outcome) -> None:
    bore, limit = reach.bore, allowed or reach.bore.velocity_limit or USUAL_VELOCITY
    which = {"pipe": reach.pipe, "diameter": Amount(bore.diameter, "mm")}
    if reach.velocity > limit:
        needed = Amount(math.ceil(1000 * bore.diameter * math.sqrt(reach.velocity / limit)) / 1000, "mm")
        out.add_finding(
            FAST, velocity=Amount(reach.velocity, "m/s"), limit=Amount(limit, "m/s"), needed=needed, **which
        )
    if bore.pressure_class is not None and reach.head > bore.pressure_class * (1 + 1e-9):
        out.add_finding(OVER_CLASS, head=_head(reach.head), limit=_head(bore.pressure_class), **which)


def check_supply(operation: Operation, supply: Supply, head_is_stated: bool, out: Outcome) -> None:
    """Set what the source can give beside what the block needs."""
    inflow, head = operation.solution.inflow, operation.inlet_head
    if supply.pump and not supply.pump.x[0] <= inflow <= supply.pump.x[-1]:
        low, high = (Amount(flow, "L/s") for flow in supply.pump.x[[0, -1]])
        out.add_finding(OFF_CURVE, flow=Amount(inflow, "L/s"), low=low, high=high)
    if not supply.has_source:
        return
    surplus = supply.available(inflow) - head
    if surplus > SUPPLY_SURPLUS * head:
        out.add_result("orifice", orifice := orifice_diameter(inflow, surplus))
        out.add_method(N_("The orifice is D = 21.7 Q^0.5 / h^0.25, in mm, L/s and m (Honduran manual, Annex M)."))
        if head_is_stated:
            out.add_finding(SUPPLY_OVER, surplus=_head(surplus), head=_head(head), orifice=Amount(orifice, "mm"))
    elif head_is_stated and surplus < -SUPPLY_SHORTFALL * head:
        duty = on_supply(operation.block, supply)
        got, flow = (duty.inlet_head, duty.solution.inflow) if duty else (0.0, 0.0)
        out.add_finding(SUPPLY_SHORT, lack=_head(-surplus), head=_head(got), flow=Amount(flow, "L/s"))
        for name, value in (("duty_flow", flow), ("duty_head", float(supply.pump.at(flow)))) if supply.pump else ():
            out.add_result(name, value)  # the pump cannot reach the design's flow


def _head(head: float) -> Amount:
    return Amount(head, "m", "psi")
