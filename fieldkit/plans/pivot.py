"""Where to set the cans under a centre pivot."""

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
from fieldkit.designs.declaration import Prediction, Settings
from fieldkit.kinds import find_kind
from fieldkit.methods import Floats
from fieldkit.plans import cans
from fieldkit.plans.declaration import Gauge, System, TrialPlan
from fieldkit.plans.options import CAN_DIAMETER, CV, DEPTH, PRECISION, wanted_precision
from fieldkit.plans.precision import half_width_of_du, scattered, smallest_sufficient
from fieldkit.plans.round_numbers import entry_in

KIND = "pivot"
SKIPPED = 0.2  # of the radius: it is 4 % of the area, and the machine takes hours to pass over it
SPACINGS = {
    "m": (10, 8, 6, 5, 4, 3, 2.5, 2, 1.5, 1, 0.5, 0.25),
    "ft": (30, 25, 20, 16, 15, 12, 10, 8, 6, 5, 4, 3, 2, 1),
}
USUAL_SPACING = 5.0  # [m], at most; a blocked nozzle can hide between cans that are farther apart
USUAL_CANS = 24  # at least


@dataclass(frozen=True)
class PivotLayout:
    length: float
    radii: Floats

    @property
    def spacing(self) -> float:
        return float(self.radii[1] - self.radii[0])

    def entries(self) -> list[dict[str, Entry]]:
        return [{"radius": entry_in(each, "m")} for each in self.radii.tolist()]


def plan(options: Values, prediction: Prediction | None) -> TrialPlan:
    keys = prediction.design.settings if prediction else None
    length = (keys or options)["length"]
    depth = prediction.results["depth"].si.value if prediction else options.get("depth")
    cv, wanted, can = options.get("cv") or cans.USUAL_CV, wanted_precision(options), cans.Cans.of(options)

    def precision_of(layout: PivotLayout) -> float:
        drawn = scattered(np.full(len(layout.radii), cans.ANY_DEPTH), cv)
        return half_width_of_du(KIND, {}, layout.entries(), "depth", "mm", drawn)

    layout, precision = smallest_sufficient(_layouts(length, keys["spacing"] if keys else None), precision_of, wanted)
    depths = None if depth is None else np.full(len(layout.radii), depth)
    heads = (prediction.results["inlet_head"].si.value, keys["end_head"]) if prediction and keys else (None, None)
    return TrialPlan(
        kind=find_kind(KIND),
        places=can.places(layout.entries(), lambda at: cans.distance(float(layout.radii[at])), depths),
        precision=precision,
        wanted=wanted,
        layout=layout,
        figures=[(N_("Cans"), len(layout.radii)), (N_("Between cans"), Amount(layout.spacing, "m")), can.figure],
        steps=[can.before(depths), *_steps(layout, keys), *can.after()],
        assumed=cans.assumption(cv),
        gauges=[Gauge(Message(N_("Pivot point")), heads[0]), Gauge(Message(N_("End of the pipe")), heads[1])],
        to_record=("can_diameter", "speed", "inlet_head", *cans.WEATHER),
        columns={"volume": "mL"},
        header=can.header,
    )


def _layouts(length: float, outlets: float | None) -> list[PivotLayout]:
    """Ever closer. Cans in step with the outlets would all see the same part of the ripple between nozzles."""
    unit, reach = shown_unit("m"), shown(length, "m")
    lines = (np.arange(math.ceil(SKIPPED * reach / step), reach / step - 1e-6) * step for step in SPACINGS[unit])
    every = [PivotLayout(length, to_si(each, unit)) for each in lines if 2 <= len(each) <= cans.MOST_CANS]
    fine = [each for each in every if each.spacing <= USUAL_SPACING + 1e-6 and len(each.radii) >= USUAL_CANS]
    fine = fine or every[-1:]
    if not fine:
        raise refusal(
            N_("No line of cans fits a pivot of {length}."),
            N_("Check the sizes and their units."),
            length=Amount(length, "m"),
        )
    return [each for each in fine if not outlets or abs(math.remainder(each.spacing / outlets, 1)) > 0.02] or fine


def _steps(layout: PivotLayout, keys: Settings | None) -> Iterator[Message]:
    first, last = (float(each) for each in layout.radii[[0, -1]])
    yield Message(
        N_(
            "Set them along one radius, ahead of the spray: one every {spacing}, from {first} to {last} from the pivot "
            "point. Move a can a little if it falls on a wheel track."
        ),
        spacing=Amount(layout.spacing, "m"),
        first=cans.distance(first),
        last=cans.distance(last),
    )
    if keys:
        yield Message(
            N_(
                "Run the last tower at {speed}, and time it. The spray takes about {outer} to pass over the outer "
                "cans, and up to {inner} over the inner ones."
            ),
            speed=Amount(keys["speed"], "m/min"),
            outer=_passage(keys, last),
            inner=_passage(keys, first),
        )
    else:
        yield Message(
            N_("Let the machine pass right over all the cans, and time its last tower over a measured distance.")
        )
    yield Message(N_("Read the pressure at the pivot point and at the end of the pipe while it passes."))
    if keys and keys["end_gun"]:
        yield Message(N_("To test the end gun too, carry the line on as far as it throws, and add those rows."))


def _passage(keys: Settings, radius: float) -> Amount:
    """The machine turns through the angle that its spray covers at that radius."""
    angle = 2 * math.asin(min(keys["wetted_radius"] / radius, 1))
    return cans.minutes(angle * keys["last_tower"] / keys["speed"])


SYSTEM = System(
    "pivot",
    Label("Center pivot", "Pivote central"),
    sizes=(
        Field(
            "length",
            Label("Length of the pivot", "Longitud del pivote"),
            LENGTH,
            "m",
            required=True,
            minimum=10,
            maximum=1200,
            hint=N_("From the pivot point to the end of the pipe."),
        ),
        DEPTH,
    ),
    options=(PRECISION, CV, CAN_DIAMETER),
    plan=plan,
)
