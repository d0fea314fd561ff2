"""What a block's design predicts."""

import math
from dataclasses import replace

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.results import Column, ResultSpec
from fieldkit.designs.block.operation import Operation, Plan, with_law_uncertainty
from fieldkit.designs.block.reading import read_block, read_supply
from fieldkit.designs.block.remedies import add_remedies
from fieldkit.designs.block.rules import check_rules, check_supply
from fieldkit.designs.block.supply import Supply
from fieldkit.designs.declaration import Design, Prediction, Settings, Trials
from fieldkit.kinds import labels
from fieldkit.methods.emitter_solver import NotConvergedError
from fieldkit.methods.intervals import Estimate

LOW_QUARTER_SIGMAS = 1.27  # the mean of a normal distribution's low quarter lies so far below its mean

NO_FLOW = check(
    "block-no-flow",
    "error",
    N_("No water reaches any emitter: the head does not overcome the height and the losses."),
    N_("Check the inlet head or the supply, and the sign and unit of each slope."),
)
UNSOLVED = check(
    "block-not-converged",
    "error",
    N_("The calculation of the block's flows did not converge, so there is no result."),
    N_("Look for an impossible value. If there is none, this is a fault in fieldkit: please report it."),
)

RESULT_SPECS = (
    ResultSpec("inflow", labels.INFLOW, "L/h", headline=True, us="gpm"),
    ResultSpec("inlet_head", labels.INLET_HEAD, "m", us="psi"),
    ResultSpec("emitters", Label("Emitters", "Emisores")),
    ResultSpec("mean_flow", Label("Mean flow", "Caudal medio"), "L/h", headline=True),
    ResultSpec("min_flow", Label("Lowest flow", "Caudal mínimo"), "L/h"),
    ResultSpec("max_flow", Label("Highest flow", "Caudal máximo"), "L/h"),
    ResultSpec("min_head", labels.LOWEST_HEAD, "m", us="psi"),
    ResultSpec("max_head", labels.HIGHEST_HEAD, "m", us="psi"),
    ResultSpec("flow_variation", Label("Flow variation", "Variación de caudal"), "%", headline=True),
    ResultSpec("cv", Label("CV from pressure", "CV por presión")),
    ResultSpec("cv_total", Label("CV with manufacture", "CV con fabricación")),
    ResultSpec(
        "eu",
        Label("Emission uniformity, EU", "Uniformidad de emisión, UE"),
        "%",
        symbol=Label("EU", "UE"),
        headline=True,
    ),
    ResultSpec("rate", labels.APPLICATION_RATE, "mm/h"),
    ResultSpec("max_velocity", Label("Highest velocity", "Velocidad máxima"), "m/s"),
    ResultSpec("supply_loss", Label("Loss in the supply", "Pérdida en el suministro"), "m", us="psi"),
    ResultSpec("required_head", Label("Head needed at the source", "Carga requerida en la fuente"), "m"),
    ResultSpec("duty_flow", Label("Pump's duty flow", "Caudal de operación de la bomba"), "L/s"),
    ResultSpec("duty_head", Label("Pump's duty head", "Carga de operación de la bomba"), "m"),
    ResultSpec("orifice", Label("Regulator orifice", "Orificio regulador"), "mm"),
    ResultSpec("longest_lateral", Label("Longest lateral that passes", "Lateral más largo que cumple"), "m"),
    ResultSpec(
        "best_manifold_position", Label("Best left lateral length", "Mejor longitud del lateral izquierdo"), "m"
    ),
    ResultSpec("best_feed_after", Label("Laterals before the best feed", "Laterales antes de la mejor alimentación")),
)


def predict(design: Design, out: Prediction, trials: Trials) -> None:
    top = design.settings
    block, supply = read_block(top, out, trials), read_supply(top, out, trials)
    if block is None or out.has_error:
        return
    try:
        _predict(Plan(block, supply, top.get("inlet_head"), None), top, out)
    except NotConvergedError:
        out.results, out.detail = {}, None
        out.add_finding(UNSOLVED)
    out.order_results()


def _predict(plan: Plan, top: Settings, out: Prediction) -> None:
    operation = plan.run(plan.block)
    flowing = operation is not None and operation.flows.any()
    out.detail = plan = replace(plan, operation=operation if flowing else None)
    if plan.operation is None:
        raise FindingError(NO_FLOW)
    operation, per_plant = plan.operation, top.section("emitter")["per_plant"]
    estimates = with_law_uncertainty(operation, plan.run, lambda each: _values(each, plan.supply, per_plant))
    for name, estimate in estimates.items():
        out.add_result(name, _bounded(name, estimate))
    out.add_result("emitters", len(operation.flows))
    _explain(operation, top, out)
    check_rules(operation, plan.supply, top, out)
    if plan.supply:
        _tabulate_heads(operation, plan.supply, out)
        check_supply(operation, plan.supply, plan.inlet_head is not None, out)
    if round(operation.variation, 9) > top["allowed_variation"]:
        add_remedies(operation, top["allowed_variation"], out)


def _bounded(name: str, estimate: Estimate) -> Estimate:
    return estimate.clipped(
        -math.inf if name == "required_head" else 0, 1 if name in ("eu", "flow_variation") else math.inf
    )


def _values(operation: Operation, supply: Supply | None, per_plant: float) -> dict[str, float]:
    if not operation.flows.any():
        return {}
    block, flows, inflow = operation.block, operation.flows, operation.solution.inflow
    cv = block.cv.value if block.cv else 0.0
    values = {
        "inflow": inflow,
        "inlet_head": operation.inlet_head,
        "mean_flow": flows.mean(),
        "min_flow": flows.min(),
        "max_flow": flows.max(),
        "min_head": max(operation.heads.min(), 0.0),
        "max_head": operation.heads.max(),
        "flow_variation": operation.variation,
        "cv": operation.cv,
        "eu": (1 - LOW_QUARTER_SIGMAS * cv / math.sqrt(per_plant)) * flows.min() / flows.mean(),
    }
    if block.cv is not None:
        values["cv_total"] = math.sqrt((1 + operation.cv**2) * (1 + cv**2) - 1)
    if block.manifold:
        values["rate"] = flows.mean() / (block.lateral.spacing * block.manifold.tube.spacing)
    if supply:
        values["supply_loss"] = supply.loss(inflow)
        values["required_head"] = operation.inlet_head + supply.loss(inflow) + supply.lift
        if supply.pump:
            values |= {"duty_flow": inflow, "duty_head": float(supply.pump.at(inflow))}
    return {name: float(value) for name, value in values.items()}


def _explain(operation: Operation, top: Settings, out: Prediction) -> None:
    block, friction = operation.block, top.section("friction")
    law = friction.fields["law"].choice(friction.word("law"))
    out.add_method(
        N_(
            "The block is solved emitter by emitter, with q = {flow} × (h / {head})^{exponent} and no flow without "
            "pressure. Friction: {law}. Flow variation is (qmax − qmin) / qmax, from pressure alone. "
            "EU = (1 − 1.27 CV / √(emitters per plant)) qmin / qmean, with the CV of manufacture."
        ),
        flow=Amount(block.law.flow, "L/h"),
        head=Amount(block.law.head, "m", "psi"),
        exponent=block.law.exponent,
        law=law.label if law else "",
    )
    if block.cv is None:
        out.add_skipped_check(
            N_("how much the manufacturing variation lowers EU"), top.section("emitter").fields["cv"].label
        )


def _tabulate_heads(operation: Operation, supply: Supply, out: Prediction) -> None:
    inflow, mean_head = operation.solution.inflow, float(np.mean(operation.heads))
    parts = {
        N_("Mean head at the emitters"): mean_head,
        N_("Friction and height within the block"): operation.inlet_head - mean_head,
        N_("Supply pipe and fittings"): supply.pipe_loss(inflow),
        N_("Filter"): supply.loss_in_filter(inflow),
        N_("Other losses"): supply.other_loss,
        N_("Lift"): supply.lift,
    }
    rows = [(Message(name), head) for name, head in (*parts.items(), (N_("Total"), sum(parts.values()))) if head]
    columns = (Column(Label("Part", "Concepto")), Column(labels.HEAD, "m"))
    out.add_table("head_budget", N_("The head needed at the source"), columns, rows)
