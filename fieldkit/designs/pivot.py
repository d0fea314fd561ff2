"""A centre pivot: its heads, its nozzle chart, and the depth and rate that it applies."""

from dataclasses import dataclass, replace

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.problems import refusal
from fieldkit.core.quantities import FLOW, LENGTH, NUMBER
from fieldkit.core.results import Column, ResultSpec
from fieldkit.designs.declaration import Design, DesignKind, Prediction, Settings, Trials, add_comparisons
from fieldkit.designs.keys import required_length, slope_key
from fieldkit.kinds import inputs_of, labels
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.fields import pressure_field
from fieldkit.kinds.sprinklers.pivot import TOWER_SPEED
from fieldkit.kinds.sprinklers.runoff import REYNA, RINGS, RUNOFF_CHECKS, check_runoff
from fieldkit.methods import Floats
from fieldkit.methods.friction import HAZEN_BORE_POWER
from fieldkit.methods.moving_sprinklers import nozzle_diameter, peak_rate, pivot_depth, pivot_lateral, revolution_time

MOST_FRICTION = 0.20  # of the end head
REGULATOR_MARGIN = 3.5  # [m], about 5 psi: what a regulator needs above its setting
OUTLETS = (2, 2000)

FRICTION_HIGH = check(
    "pivot-friction-high",
    "warning",
    N_("Friction in the pivot's pipe uses up {share} of the pressure at the end; it should be at most {most}."),
    N_("Use a pipe with an inside diameter of at least {diameter}."),
    REYNA,
    fault=True,
)
NO_HEAD = check(
    "pivot-head-negative",
    "error",
    N_("On this slope the end head leaves no pressure at {radius} from the pivot."),
    N_("Raise the pressure at the end of the pivot, or check the slope and its sign."),
)
UNREGULATED = check(
    "pivot-regulators-starved",
    "warning",
    N_(
        "{count} {count:outlet gets|outlets get} less than the {needed} that the regulators need. The lowest pressure "
        "is {head}."
    ),
    N_("Raise the pressure at the end of the pivot, or install regulators with a lower setting."),
    OWN_RULE,
    fault=True,
)
HEAD_OFF = check(
    "pivot-head-off-design",
    "warning",
    N_("The pressure at the pivot was {measured}; the design needs {designed}."),
    N_(
        "Check the pump, the valves and the pivot's gauge. Without regulators, the difference in pressure changes the "
        "flow by about {change}."
    ),
    N_("The design's tolerance"),
    fault=True,
)


@dataclass(frozen=True)
class NozzleChart:
    radii: Floats
    flows: Floats
    heads: Floats  # in the pipe
    nozzles: Floats


def validate(design: Design) -> None:
    keys = design.settings
    if keys["last_tower"] > keys["length"] * (1 + 1e-9):
        raise refusal(N_("The last tower is past the end of the pivot."), N_("Check last_tower and length."))
    if keys["end_gun"] >= keys["flow"]:
        raise refusal(N_("The end gun takes all of the flow."), N_("flow is the whole pivot's, with the gun's in it."))
    if not OUTLETS[0] <= keys["length"] / keys["spacing"] <= OUTLETS[1]:
        raise refusal(
            N_("The length and the spacing must give from {least} to {most} outlets."),
            N_("Check both, and their units."),
            least=OUTLETS[0],
            most=OUTLETS[1],
        )


def predict(design: Design, out: Prediction, _trials: Trials) -> None:
    keys = design.settings
    lateral = pivot_lateral(keys["length"], keys["spacing"], keys["flow"], keys["end_gun"], keys["diameter"], keys["c"])
    loss = float(lateral.losses[-1])
    inlet_head = keys["end_head"] + loss + keys["slope"] * lateral.radii[-1]
    heads = inlet_head - lateral.losses - keys["slope"] * lateral.radii
    out.add_result("friction_loss", loss)
    out.add_result("revolution", revolution_time(keys["last_tower"], keys["speed"]))
    out.add_result("depth", _depth(keys, keys["speed"]))
    out.add_result("daily_depth", pivot_depth(keys["flow"] - keys["end_gun"], keys["length"], 1.0))
    out.add_result("peak_rate", peak_rate(keys["flow"] - keys["end_gun"], keys["length"], keys["wetted_radius"]))
    out.add_result("area", np.pi * keys["length"] ** 2)
    out.add_result("outlets", len(heads))
    out.add_method(
        N_(
            "Each outlet gives its ring of ground the same depth, and Hazen-Williams friction is summed from outlet to "
            "outlet. A revolution takes T = 2πR / v and applies Q T / πL². The peak rate, (4/π) Q / (L r), is that of "
            "an elliptical pattern at the outer end (Reyna 2000)."
        )
    )
    if loss > MOST_FRICTION * keys["end_head"]:
        needed = keys["diameter"] * (loss / (MOST_FRICTION * keys["end_head"])) ** (1 / HAZEN_BORE_POWER)
        share = Amount(loss / keys["end_head"], "%")
        out.add_finding(FRICTION_HIGH, share=share, most=Amount(MOST_FRICTION, "%"), diameter=Amount(needed, "mm"))
    if min(inlet_head, heads.min()) <= 0:
        raise FindingError(NO_HEAD, radius=Amount(lateral.radii[heads.argmin()] if inlet_head > 0 else 0.0, "m"))
    out.add_result("inlet_head", inlet_head)
    nozzles = nozzle_diameter(lateral.flows, _at_nozzles(heads, keys, out), keys["nozzle_coefficient"])
    out.detail = NozzleChart(lateral.radii, lateral.flows, heads, nozzles)
    _tabulate(out.detail, out)


def _depth(keys: Settings, speed: float) -> float:
    return pivot_depth(keys["flow"] - keys["end_gun"], keys["length"], revolution_time(keys["last_tower"], speed))


def _at_nozzles(heads: Floats, keys: Settings, out: Prediction) -> Floats:
    if (setting := keys.get("regulator_head")) is None:
        return heads
    if starved := int((heads < setting + REGULATOR_MARGIN).sum()):
        needed, lowest = Amount(setting + REGULATOR_MARGIN, "m", "psi"), Amount(heads.min(), "m", "psi")
        out.add_finding(UNREGULATED, needed=needed, count=starved, head=lowest)
    return np.minimum(heads, setting)


def _tabulate(chart: NozzleChart, out: Prediction) -> None:
    columns = (
        Column(Label("Outlet", "Salida")),
        Column(labels.RADIUS, "m", digits=4),
        Column(labels.FLOW, "L/s"),
        Column(Label("Head in the pipe", "Carga en la tubería"), "m", "psi"),
        Column(Label("Nozzle", "Boquilla"), "mm"),
    )
    rows = zip(range(1, len(chart.radii) + 1), chart.radii, chart.flows, chart.heads, chart.nozzles, strict=True)
    out.add_table("nozzles", N_("Nozzle chart"), columns, rows)


def compare(prediction: Prediction, evaluation: Evaluation, trials: Trials) -> None:
    design, trial = prediction.design, inputs_of(evaluation.trial)
    speed = trial.get("speed") or design.settings["speed"]
    depth = _depth(design.settings, speed)
    add_comparisons(evaluation, design, [("mean_depth", depth)])
    evaluation.add_method(
        N_("The design's depth is for a speed of {speed}, and is gross: spray losses leave less in the cans."),
        speed=Amount(speed, "m/min"),
    )
    if "mean_depth" in evaluation.results:
        evaluation.predicted = depth
    if (measured := trial.get("inlet_head")) is None:
        evaluation.add_skipped_check(
            N_("whether the pivot ran at its design pressure"), trial.fields["inlet_head"].label
        )
    elif (needed := prediction.results.get("inlet_head")) and abs(measured / needed.value - 1) > design.tolerance:
        change = Amount(round((measured / needed.value) ** 0.5 - 1, 2), "%")
        evaluation.add_finding(HEAD_OFF, measured=Amount(measured, "m", "psi"), designed=needed.amount(), change=change)
    check_runoff(prediction.results["peak_rate"].si, trials.at_same_site(evaluation, RINGS), evaluation)


DESIGN_KIND = DesignKind(
    name="pivot",
    label=Label("Centre pivot", "Pivote central"),
    purpose=N_("The heads, nozzle chart, depth and peak rate of a centre pivot."),
    keys=(
        required_length("length", labels.LENGTH, example=400),
        Field(
            "flow",
            labels.FLOW,
            FLOW,
            "L/s",
            required=True,
            above=0,
            hint=N_("Into the pivot, with that of any end gun."),
            example=58,
        ),
        Field("diameter", labels.INSIDE_DIAMETER, LENGTH, "mm", required=True, minimum=10, maximum=1000, example=200),
        Field(
            "c",
            Label("Hazen-Williams C", "C de Hazen-Williams"),
            NUMBER,
            required=True,
            minimum=40,
            maximum=170,
            example=120,
        ),
        pressure_field("end_head", Label("Head at the end", "Carga al final"), required=True, above=0, example=30),
        required_length("spacing", Label("Outlet spacing", "Espaciamiento entre salidas"), example=5),
        required_length("last_tower", Label("Radius of the last tower", "Radio de la última torre"), example=388),
        replace(TOWER_SPEED, required=True, usual=None, hint="", example=2),
        required_length(
            "wetted_radius",
            Label("Wetted radius", "Radio de mojado"),
            hint=N_("Of the outermost sprinklers."),
            example=12,
        ),
        Field("end_gun", Label("End gun flow", "Caudal del cañón final"), FLOW, "L/s", default=0, minimum=0, example=5),
        slope_key(30, N_("Of the ground from the pivot outwards; positive uphill."), example=1),
        pressure_field(
            "regulator_head",
            Label("Regulator setting", "Ajuste del regulador"),
            above=0,
            hint=N_("Where each outlet has a regulator, the nozzles are sized at this head."),
            example=14,
        ),
        Field(
            "nozzle_coefficient",
            Label("Nozzle discharge coefficient", "Coeficiente de descarga de la boquilla"),
            NUMBER,
            default=0.955,  # Reyna's q = 28.51 d² √P, in gpm, inches and psi
            minimum=0.3,
            maximum=1,
        ),
    ),
    result_specs=(
        ResultSpec("inlet_head", Label("Head at the pivot", "Carga en el pivote"), "m", headline=True, us="psi"),
        ResultSpec("friction_loss", Label("Friction loss", "Pérdida por fricción"), "m", us="psi"),
        ResultSpec("revolution", Label("Time of a revolution", "Tiempo de una vuelta"), "h", headline=True),
        ResultSpec("depth", Label("Depth in a revolution", "Lámina por vuelta"), "mm", headline=True),
        ResultSpec("daily_depth", Label("Depth in 24 hours", "Lámina en 24 horas"), "mm/d"),
        ResultSpec("peak_rate", Label("Peak application rate", "Pluviometría máxima"), "mm/h", headline=True),
        ResultSpec("area", Label("Area under the pivot", "Área bajo el pivote"), "ha"),
        ResultSpec("outlets", Label("Outlets", "Salidas")),
    ),
    checks=(FRICTION_HIGH, NO_HEAD, UNREGULATED, HEAD_OFF, *RUNOFF_CHECKS),
    validate=validate,
    predict=predict,
    compare={"pivot": compare},
    consults=(RINGS,),
)
