"""Where to set the cans across the lane of a travelling gun."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount, shown, shown_unit
from fieldkit.core.fields import Field
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.problems import refusal
from fieldkit.core.quantities import LENGTH, to_si
from fieldkit.core.trial import Entry
from fieldkit.core.values import Values
from fieldkit.designs.declaration import Prediction
from fieldkit.designs.traveller import Gun
from fieldkit.kinds import find_kind
from fieldkit.methods import Floats
from fieldkit.plans import cans
from fieldkit.plans.declaration import Gauge, System, TrialPlan
from fieldkit.plans.options import CAN_DIAMETER, CV, DEPTH, PRECISION, wanted_precision
from fieldkit.plans.precision import half_width_of_du, scattered, smallest_sufficient
from fieldkit.plans.round_numbers import entry_in

KIND = "traveller"
SPACINGS = {"m": (6, 4, 3, 2, 1, 0.5), "ft": (20, 16, 12, 10, 8, 6, 4, 2)}
USUAL_CANS = 12  # at least, within one lane spacing
DRIFT = 1.1  # the line's reach over the spray's in still air
USUAL_SECTOR = math.radians(270)


@dataclass(frozen=True)
class GunLayout:
    gun: Gun
    offsets: Floats

    @property
    def spacing(self) -> float:
        return float(self.offsets[1] - self.offsets[0])

    def entries(self) -> list[dict[str, Entry]]:
        return [{"offset": entry_in(each, "m")} for each in self.offsets.tolist()]


def plan(options: Values, prediction: Prediction | None) -> TrialPlan:
    gun: Gun = prediction.detail if prediction else _usual_gun(options)
    cv, wanted, can = options.get("cv") or cans.USUAL_CV, wanted_precision(options), cans.Cans.of(options)
    header = {"lane_spacing": entry_in(gun.lane, "m")}

    def precision_of(layout: GunLayout) -> float:
        drawn = scattered(gun.one_pass(layout.offsets), cv)
        return half_width_of_du(KIND, header, layout.entries(), "depth", "mm", drawn)

    layout, precision = smallest_sufficient(_layouts(gun), precision_of, wanted)
    depths = gun.one_pass(layout.offsets) if prediction or options.given("depth") else None
    return TrialPlan(
        kind=find_kind(KIND),
        places=can.places(layout.entries(), lambda at: cans.distance(float(layout.offsets[at])), depths),
        precision=precision,
        wanted=wanted,
        layout=layout,
        figures=[(N_("Cans"), len(layout.offsets)), (N_("Between cans"), Amount(layout.spacing, "m")), can.figure],
        steps=[can.before(depths), *_steps(layout, prediction is not None), *can.after()],
        assumed=cans.assumption(cv),
        gauges=[Gauge(Message(N_("At the gun")))],
        to_record=("lane_spacing", "can_diameter", "speed", "flow", *cans.WEATHER),
        columns={"volume": "mL"},
        header=header | can.header,
    )


def _usual_gun(options: Values) -> Gun:
    """Any speed gives the same depths, with the flow that goes with it."""
    lane, depth = options["lane_spacing"], options.get("depth") or cans.ANY_DEPTH
    if lane >= options["wetted_diameter"]:
        raise refusal(
            N_("The lane spacing must be less than the wetted diameter."), N_("Check the sizes and their units.")
        )
    return Gun(depth * lane, 1.0, lane, options["wetted_diameter"], USUAL_SECTOR)


def _layouts(gun: Gun) -> list[GunLayout]:
    """Ever closer. The cart runs between the two middle cans, and the outermost stay dry."""
    unit, reach = shown_unit("m"), shown(DRIFT * gun.width / 2, "m")
    halves = ((np.arange(math.ceil(reach / step + 0.5)) + 0.5) * step for step in SPACINGS[unit])
    every = [
        GunLayout(gun, to_si(np.append(-each[::-1], each), unit)) for each in halves if 2 * len(each) <= cans.MOST_CANS
    ]
    if not every:
        raise refusal(
            N_("No line of cans fits a gun that wets {width}."),
            N_("Check the sizes and their units."),
            width=Amount(gun.width, "m"),
        )
    return [each for each in every if min(gun.lane, gun.width) / each.spacing >= USUAL_CANS] or every[-1:]


def _steps(layout: GunLayout, is_designed: bool) -> Iterator[Message]:
    gun = layout.gun
    yield Message(
        N_(
            "Set them in a line across the lane: one every {spacing}, from {first} to {last} on each side of its "
            "middle. Distances to the left, looking the way the gun travels, are negative."
        ),
        spacing=Amount(layout.spacing, "m"),
        first=cans.distance(layout.spacing / 2),
        last=cans.distance(float(layout.offsets[-1])),
    )
    yield Message(
        N_("Keep the line at least {radius} from both ends of the run, so that the whole spray passes over it."),
        radius=Amount(gun.diameter / 2, "m"),
    )
    if is_designed:
        yield Message(
            N_("Run the gun at {speed}. Its spray takes up to {time} to pass over the cans."),
            speed=Amount(gun.speed, "m/min"),
            time=cans.minutes(gun.diameter / gun.speed),
        )
    yield Message(
        N_("As the gun crosses the line, time it over a measured distance, and put its pressure in the notes.")
    )


SYSTEM = System(
    "traveller",
    Label("Traveling gun", "Cañón viajero"),
    sizes=(
        Field(
            "wetted_diameter",
            Label("Wetted diameter", "Diámetro de mojado"),
            LENGTH,
            "m",
            required=True,
            minimum=10,
            maximum=200,
            hint=N_("From the maker's table, in still air."),
        ),
        Field(
            "lane_spacing",
            Label("Lane spacing", "Espaciamiento entre recorridos"),
            LENGTH,
            "m",
            required=True,
            minimum=10,
            maximum=160,
        ),
        DEPTH,
    ),
    options=(PRECISION, CV, CAN_DIAMETER),
    plan=plan,
)
