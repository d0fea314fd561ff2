"""Where to set a grid of cans between four sprinklers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.problems import refusal
from fieldkit.core.quantities import FLOW, LENGTH
from fieldkit.core.trial import Entry
from fieldkit.core.values import Values
from fieldkit.designs.block.operation import Operation
from fieldkit.designs.declaration import Prediction
from fieldkit.kinds import find_kind
from fieldkit.methods import Mask
from fieldkit.plans import cans
from fieldkit.plans.declaration import Gauge, System, TrialPlan
from fieldkit.plans.options import CAN_DIAMETER, CV, PRECISION, wanted_precision
from fieldkit.plans.precision import half_width_of_du, scattered, smallest_sufficient
from fieldkit.plans.round_numbers import entry_in

KIND = "catch-can"
CLOSEST = 2.0  # [m] between sprinklers; closer emitters are drippers
WIDEST_CELL = 3.0  # [m] between cans
LEAST_ACROSS = 4  # cans, each way
USUAL_CV = 0.20  # of a pattern with a CU of about 84 %
LEAST_DEPTH = 0.005  # [m]
MINUTES = (30, 45, 60, 90, 120, 180, 240)


@dataclass(frozen=True)
class Plot:
    """The ground between four sprinklers, with their mean flow and head."""

    along: float
    across: float
    flow: float
    head: float | None = None
    where: Message | None = None


@dataclass(frozen=True)
class GridLayout:
    """Each can stands in the middle of an equal part of the plot."""

    plot: Plot
    columns: int  # across the laterals
    rows: int

    @property
    def points(self) -> list[tuple[float, float]]:
        x = (np.arange(self.columns) + 0.5) * self.plot.across / self.columns
        y = (np.arange(self.rows) + 0.5) * self.plot.along / self.rows
        return [(across, along) for along in y.tolist() for across in x.tolist()]

    def entries(self) -> list[dict[str, Entry]]:
        return [{"y": entry_in(y, "m"), "x": entry_in(x, "m")} for x, y in self.points]


def suits(prediction: Prediction) -> bool:
    """Whether a block has four sprinklers to set cans between."""
    operation: Operation | None = prediction.detail and prediction.detail.operation
    if not operation or not (manifold := operation.block.manifold):
        return False
    return min(operation.block.lateral.spacing, manifold.tube.spacing) >= CLOSEST and bool(_plots(operation).any())


def _plots(operation: Operation) -> Mask:
    """By the first of its four sprinklers, each plot that has them all, on one side of the manifold."""
    block = operation.block
    whole: Mask = block.present[:-1, 1:] & block.present[1:, 1:]
    whole[block.laterals - 1 :: block.laterals] = False
    return whole


def _typical_plot(prediction: Prediction) -> Plot:
    """That whose sprinklers give most nearly the block's mean flow, away from its edges where it can be."""
    if not suits(prediction):
        raise refusal(
            N_("Cans need four sprinklers, on two laterals and at least {least} apart."),
            N_("Plan to catch this block's emitters instead."),
            least=Amount(CLOSEST, "m"),
        )
    operation: Operation = prediction.detail.operation
    block, whole = operation.block, _plots(operation)
    flows, heads = (
        (each[:-1, :-1] + each[1:, :-1] + each[:-1, 1:] + each[1:, 1:]) / 4
        for each in (operation.solution.flows, operation.solution.heads)
    )
    around = np.pad(whole, 1)
    inner = whole & around[:-2, 1:-1] & around[2:, 1:-1] & around[1:-1, :-2] & around[1:-1, 2:]
    off = np.where(inner if inner.any() else whole, np.abs(flows - operation.flows.mean()), np.inf)
    row, column = divmod(int(off.argmin()), off.shape[1])
    side, lateral = divmod(row, block.laterals)
    where = Message(
        N_(
            "Test between laterals {first} and {second}, from sprinkler {start} to {end}, where the flow is "
            "about average."
        ),
        first=lateral + 1,
        second=lateral + 2,
        start=column + 1,
        end=column + 2,
    )
    if len(block.sides) > 1:
        left, right = (
            N_("{where} Use the left side, looking toward the last lateral."),
            N_("{where} Use the right side, looking toward the last lateral."),
        )
        where = Message(left if side else right, where=where)
    assert block.manifold
    spacings = block.lateral.spacing, block.manifold.tube.spacing
    return Plot(*spacings, float(flows[row, column]), max(float(heads[row, column]), 0), where)


def plan(options: Values, prediction: Prediction | None) -> TrialPlan:
    if prediction:
        plot = _typical_plot(prediction)
    else:
        plot = Plot(options["sprinkler_spacing"], options["lateral_spacing"], options["flow"])
    cv, wanted, can = options.get("cv") or USUAL_CV, wanted_precision(options), cans.Cans.of(options)

    def precision_of(layout: GridLayout) -> float:
        drawn = scattered(np.full(layout.columns * layout.rows, cans.ANY_DEPTH), cv)
        return half_width_of_du(KIND, {}, layout.entries(), "depth", "mm", drawn)

    layout, precision = smallest_sufficient(_layouts(plot), precision_of, wanted)
    rate = plot.flow / (plot.along * plot.across)
    minutes = next((each for each in MINUTES if rate * 60 * each >= LEAST_DEPTH), MINUTES[-1])
    points, time = layout.points, Amount(60.0 * minutes, "min")
    depths = np.full(len(points), rate * 60 * minutes)
    places = can.places(layout.entries(), lambda at: Message("x {x}", x=cans.distance(points[at][0])), depths)
    spacings = {"sprinkler_spacing": entry_in(plot.along, "m"), "lateral_spacing": entry_in(plot.across, "m")}
    return TrialPlan(
        kind=find_kind(KIND),
        places=[
            replace(each, group=Message("y {y}", y=cans.distance(y)))
            for each, (_x, y) in zip(places, points, strict=True)
        ],
        precision=precision,
        wanted=wanted,
        layout=layout,
        figures=[(N_("Cans"), len(points)), (N_("Run time"), time), can.figure],
        steps=[can.before(depths), *_steps(layout, time), *can.after()],
        assumed=cans.assumption(cv),
        gauges=[Gauge(Message(N_("At the nozzles, mean of the four")), plot.head)],
        to_record=(*spacings, "duration", "can_diameter", "head", *cans.WEATHER),
        columns={"volume": "mL"},
        header={**spacings, "duration": Entry(float(minutes), "min"), **can.header},
    )


def _layouts(plot: Plot) -> Iterator[GridLayout]:
    """Ever closer, with cells that are nearly square."""
    shorter, longer = sorted((plot.along, plot.across))
    most = math.isqrt(cans.MOST_CANS)
    for count in range(min(max(LEAST_ACROSS, math.ceil(shorter / WIDEST_CELL - 1e-6)), most), most + 1):
        other = min(round(count * longer / shorter), cans.MOST_CANS // count)
        yield GridLayout(plot, *((count, other) if plot.across <= plot.along else (other, count)))


def _steps(layout: GridLayout, time: Amount) -> Iterator[Message]:
    plot = layout.plot
    yield plot.where or Message(
        N_("Choose four sprinklers on two laterals, away from the edges and at a usual pressure.")
    )
    yield Message(
        N_(
            "Set the cans {across} apart across the laterals (x) and {along} apart along them (y). Measure both from "
            "the sprinkler marked 0 on the map, starting at half those distances."
        ),
        across=cans.distance(plot.across / layout.columns),
        along=cans.distance(plot.along / layout.rows),
    )
    yield Message(
        N_(
            "Run all the nearby sprinklers for {time}, and read the pressure at the four. If you use another time, "
            "write it down."
        ),
        time=time,
    )


def _spacing(name: str, label: Label) -> Field:
    return Field(name, label, LENGTH, "m", required=True, minimum=CLOSEST, maximum=100)


SYSTEM = System(
    "sprinklers",
    Label("Cans between sprinklers", "Pluviómetros entre aspersores"),
    sizes=(
        _spacing("sprinkler_spacing", Label("Sprinkler spacing", "Espaciamiento entre aspersores")),
        _spacing("lateral_spacing", Label("Lateral spacing", "Espaciamiento entre laterales")),
        Field(
            "flow",
            Label("Flow of one sprinkler", "Caudal de un aspersor"),
            FLOW,
            "L/h",
            us="gpm",
            required=True,
            minimum=10,
            maximum=250_000,
            hint=N_("The nominal one, from the catalogue."),
        ),
    ),
    options=(PRECISION, CV, CAN_DIAMETER),
    plan=plan,
)
