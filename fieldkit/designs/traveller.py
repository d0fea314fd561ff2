"""A travelling gun: the speed for a depth or the depth at a speed, and its application rate."""

import math
from dataclasses import dataclass, replace

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, either
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.problems import refusal
from fieldkit.core.quantities import ANGLE, FLOW, LENGTH, RATIO, VELOCITY
from fieldkit.core.results import ResultSpec
from fieldkit.designs.declaration import Design, DesignKind, Prediction, Trials, add_comparisons
from fieldkit.designs.keys import required_length
from fieldkit.kinds import inputs_of, labels
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.sprinklers.fields import WIND
from fieldkit.kinds.sprinklers.runoff import RINGS, RUNOFF_CHECKS, check_runoff
from fieldkit.methods import Floats
from fieldkit.methods.moving_sprinklers import gun_depths, gun_rate, wetted_width

# Up to each wind [m/s], the widest lane as a share of the wetted width.
WIDEST_LANES = ((2.2, 0.80), (4.5, 0.65), (math.inf, 0.55))

LANES_WIDE = check(
    "traveller-lanes-wide",
    "warning",
    N_("The lane spacing is {share} of the wetted width; in a wind of {wind} it should be at most {most}."),
    N_("Space the lanes {lane} apart or less, to avoid dry strips between them."),
    N_("Reyna (2000), Cuadro 40"),
    fault=True,
)
RUN_OTHERWISE = check(
    "traveller-run-off-design",
    "note",
    N_("In the test, {field} was {measured}; the design has {designed}."),
    N_("The depth is compared at the test's own speed and lane spacing, and at the design's flow."),
    N_("The design's tolerance"),
)


@dataclass(frozen=True)
class Gun:
    flow: float
    speed: float
    lane: float
    diameter: float
    sector: float

    @property
    def depth(self) -> float:
        return self.flow / (self.speed * self.lane)

    @property
    def width(self) -> float:
        return wetted_width(self.diameter, self.sector)

    def one_pass(self, offsets: Floats) -> Floats:
        return gun_depths(offsets, self.flow, self.speed, self.diameter / 2, self.sector)


def validate(design: Design) -> None:
    if design.settings.given("depth") and design.settings.given("speed"):
        raise refusal(N_("Both depth and speed are given, and each follows from the other."), N_("Keep one."))


def predict(design: Design, out: Prediction, _trials: Trials) -> None:
    keys = design.settings
    speed = keys.get("speed") or keys["flow"] / (keys["lane_spacing"] * keys["depth"])
    out.detail = gun = Gun(keys["flow"], speed, keys["lane_spacing"], keys["wetted_diameter"], keys["sector"])
    out.add_result("speed", speed)
    out.add_result("depth", gun.depth)
    out.add_result("rate", gun_rate(gun.flow, keys["effective_radius"] * gun.diameter / 2, gun.sector))
    out.add_result("lane_share", gun.lane / gun.width)
    if run := keys.get("run_length"):
        out.add_result("run_time", run / speed)
    out.add_method(
        N_(
            "Depth is flow over speed times lane spacing. The rate is the flow over the sector's area, out to "
            "{share} of the wetted radius (Reyna 2000)."
        ),
        share=Amount(keys["effective_radius"], "%"),
    )
    most = next(share for wind, share in WIDEST_LANES if keys["wind"] <= wind)
    if gun.lane > most * gun.width * (1 + 1e-9):
        out.add_finding(
            LANES_WIDE,
            share=Amount(gun.lane / gun.width, "%"),
            wind=Amount(keys["wind"], "m/s", "mph"),
            most=Amount(most, "%"),
            lane=Amount(most * gun.width, "m"),
        )


def compare(prediction: Prediction, evaluation: Evaluation, trials: Trials) -> None:
    design, trial = prediction.design, inputs_of(evaluation.trial)
    designed: Gun = prediction.detail
    as_run = replace(designed, speed=trial.get("speed") or designed.speed, lane=trial["lane_spacing"])
    add_comparisons(evaluation, design, [("mean_depth", as_run.depth), ("wetted_width", as_run.width)])
    evaluation.add_method(
        N_("The design's depth is for a speed of {speed}, and is gross: spray losses leave less in the cans."),
        speed=Amount(as_run.speed, "m/min"),
    )
    if "mean_depth" in evaluation.results:
        evaluation.predicted = as_run
    for name, value in (("flow", designed.flow), ("speed", designed.speed), ("lane_spacing", designed.lane)):
        field, measured = trial.fields[name], trial.get(name)
        if measured and abs(measured / value - 1) > design.tolerance:
            amounts = {"measured": Amount(measured, field.unit), "designed": Amount(value, field.unit)}
            evaluation.add_finding(RUN_OTHERWISE, field=field.label, **amounts)
    check_runoff(prediction.results["rate"].si, trials.at_same_site(evaluation, RINGS), evaluation)


DESIGN_KIND = DesignKind(
    name="traveller",
    label=Label("Travelling gun", "Cañón viajero"),
    purpose=N_("The speed, depth and application rate of a travelling gun."),
    keys=(
        Field("flow", labels.FLOW, FLOW, "L/s", required=True, above=0, example=35),
        required_length(
            "wetted_diameter",
            Label("Wetted diameter", "Diámetro de mojado"),
            hint=N_("From the maker's table, in still air."),
            example=140,
        ),
        Field(
            "sector",
            Label("Sector", "Sector"),
            ANGLE,
            "deg",
            required=True,
            minimum=10,
            maximum=360,
            unit_implied=True,
            example=270,
        ),
        Field(
            "lane_spacing",
            Label("Lane spacing", "Espaciamiento entre recorridos"),
            LENGTH,
            "m",
            required=True,
            minimum=1,
            example=90,
        ),
        Field("depth", Label("Depth", "Lámina"), LENGTH, "mm", above=0, hint=N_("Gross, in one pass."), example=35),
        Field("speed", labels.TRAVEL_SPEED, VELOCITY, "m/min", above=0, example=0.65),
        Field(
            "effective_radius",
            Label("Effective radius", "Radio efectivo"),
            RATIO,
            "%",
            default=90,
            minimum=30,
            maximum=100,
            hint=N_("The share of the wetted radius over which the rate is taken."),
        ),
        replace(
            WIND,
            default=0,
            usual=None,
            hint=N_("The usual wind while watering, for the check of the lane spacing."),
            example=3,
        ),
        Field("run_length", Label("Length of a run", "Longitud del recorrido"), LENGTH, "m", above=0, example=200),
    ),
    needs=(either("depth", "speed"),),
    result_specs=(
        ResultSpec("speed", labels.TRAVEL_SPEED, "m/min", headline=True),
        ResultSpec("depth", Label("Depth in a pass", "Lámina por pasada"), "mm", headline=True),
        ResultSpec("rate", labels.APPLICATION_RATE, "mm/h", headline=True),
        ResultSpec("lane_share", Label("Lane spacing over wetted width", "Espaciamiento sobre ancho mojado"), "%"),
        ResultSpec("run_time", Label("Time of a run", "Tiempo de un recorrido"), "h"),
    ),
    checks=(LANES_WIDE, RUN_OTHERWISE, *RUNOFF_CHECKS),
    validate=validate,
    predict=predict,
    compare={"traveller": compare},
    consults=(RINGS,),
)
