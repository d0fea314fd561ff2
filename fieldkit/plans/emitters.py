"""Which emitters of a block to catch."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.problems import refusal
from fieldkit.core.quantities import COUNT, FLOW, to_si
from fieldkit.core.trial import Entry
from fieldkit.core.values import Values
from fieldkit.designs.block.comparison import UNKNOWN_CV
from fieldkit.designs.block.operation import Operation
from fieldkit.designs.block.sampling import Cells
from fieldkit.designs.declaration import Prediction
from fieldkit.kinds import find_kind
from fieldkit.kinds.emitters.emitter_survey import USUAL_FLOW
from fieldkit.kinds.emitters.places import index_at
from fieldkit.kinds.emitters.sample_limits import MOST_READINGS
from fieldkit.kinds.emitters.survey_errors import CATCH_ERROR
from fieldkit.kinds.timed_catch import LARGEST_CYLINDER
from fieldkit.methods import Floats, Mask
from fieldkit.methods.arguments import unchecked
from fieldkit.methods.uniformity import low_quarter_du
from fieldkit.methods.whole_block import LEAST_READINGS
from fieldkit.plans.declaration import Gauge, Place, System, TrialPlan
from fieldkit.plans.options import CV, PRECISION, wanted_precision
from fieldkit.plans.precision import half_width_of_du, scattered, smallest_sufficient
from fieldkit.plans.round_numbers import rounded_up

KIND = "emitter-survey"
# Laterals, and emitters on each. More of both keeps the block's edges from counting for too much.
SAMPLES = ((4, 4), (5, 4), (6, 4), (8, 4), (8, 5), (8, 6), (10, 6), (12, 6), (12, 8), (15, 8), (16, 10), (20, 10))
CV_WITHOUT_DESIGN = 0.10  # of pressure and manufacture together
LEAST_CATCH = 95e-6  # [m³], of which a cylinder's half millilitre is about 0.5 %
FULLEST_BUCKET = 0.015  # [m³]
HEADROOM = 1.25  # a container's size over the largest catch
MINUTES, SECONDS = (1, 2, 3, 4, 5, 6, 10, 15, 20, 30, 60), (60, 30, 20, 15, 10)
SPRINKLER_FLOW = 200 / 3.6e6  # [m³/s], above which the jet needs a hose
_SIDES = ("right", "left")  # in the order of the network's rows
_DRAWS, _MOST_EMITTERS = 1000, 20_000  # of the error of DU


@dataclass(frozen=True)
class EmitterLayout:
    """A row is a lateral on one side, in the network's order; a column is an emitter along it."""

    counts: Cells  # of emitters, in each row
    laterals: int  # on one side
    operation: Operation | None  # where there is a design
    rows: Cells  # of each emitter to catch, in walking order
    columns: Cells

    @property
    def gauged(self) -> Mask:
        """Both ends of the first and the last lateral, and the design's lowest and highest pressure among the rest."""
        at_end = (self.columns == 0) | (self.columns == self.counts[self.rows] - 1)
        gauged: Mask = at_end & np.isin(self.rows % self.laterals, (0, self.laterals - 1))
        if self.operation:
            heads = self.operation.solution.heads[self.rows, self.columns]
            gauged[[heads.argmin(), heads.argmax()]] = True
        return gauged

    def entries(self) -> list[dict[str, Entry]]:
        two_sides = len(self.counts) > self.laterals
        return [
            {"lateral": Entry(float(row % self.laterals + 1))}
            | ({"side": Entry(_SIDES[row // self.laterals])} if two_sides else {})
            | {"emitter": Entry(float(column + 1))}
            for row, column in zip(self.rows.tolist(), self.columns.tolist(), strict=True)
        ]


def evenly(count: int, wanted: int) -> list[int]:
    """The first, the last and those evenly between, counted from 0. Four are the first, 1/3, 2/3 and the last."""
    return [index_at(share, count) for share in np.linspace(0, 1, min(wanted, count)).tolist()]


def plan(options: Values, prediction: Prediction | None) -> TrialPlan:
    operation: Operation | None = prediction.detail.operation if prediction else None
    if operation:
        block = operation.block
        counts, laterals, flows = block.counts, block.laterals, operation.solution.flows
        usual_cv = block.cv.value if block.cv else UNKNOWN_CV.reaches[1]
    else:
        laterals, usual_cv = int(options["laterals"]), CV_WITHOUT_DESIGN
        counts = np.full(laterals * int(options["sides"]), int(options["emitters"]))
        flows = np.broadcast_to(options["flow"], (len(counts), counts[0]))
    if counts.sum() < LEAST_READINGS:
        raise refusal(
            N_("Uniformity needs at least {least} emitters."),
            N_("Check the sizes and their units."),
            least=LEAST_READINGS,
        )
    cv, wanted = options.get("cv") or usual_cv, wanted_precision(options)
    layouts = _layouts(counts, laterals, operation)
    layout, precision = smallest_sufficient(layouts, lambda each: _precision(each, flows, cv), wanted)
    expected = flows[layout.rows, layout.columns]
    time = _catch_time(expected)
    seconds = to_si(float(time.value), time.unit)
    volumes = expected * seconds
    most = float(volumes.max()) * max(HEADROOM, 1 + 3 * cv)
    unit = "mL" if most <= LARGEST_CYLINDER else "L"
    container, duration = Amount(rounded_up(most, unit), unit), Amount(seconds, time.unit)
    places = [_place(each, time, float(volume)) for each, volume in zip(layout.entries(), volumes, strict=True)]
    return TrialPlan(
        kind=find_kind(KIND),
        places=places,
        precision=precision,
        wanted=wanted,
        layout=layout,
        figures=[
            (N_("Emitters to catch"), len(places)),
            (N_("Time of each catch"), duration),
            (N_("Container"), container),
        ],
        steps=list(_steps(layout, float(expected.mean()), duration, container)),
        assumed=Message(
            N_("It assumes that the emitters vary by {cv} (CV). Clogged emitters make it less precise."),
            cv=Amount(cv, "%"),
        ),
        gauges=list(_gauges(layout, places)),
        to_record=("inlet_head", "inflow"),
        columns={"volume": unit, "head": "m"},
    )


def _layouts(counts: Cells, laterals: int, operation: Operation | None) -> Iterator[EmitterLayout]:
    """Ever larger. A block that is short of laterals gives more emitters on each, and the other way round."""
    sides, before = len(counts) // laterals, 0
    for across, along in SAMPLES:
        total = across * along
        across = min(max(across, math.ceil(total / sides / counts.max())), laterals)
        along = max(along, math.ceil(total / sides / across))
        rows = [lateral + side * laterals for lateral in evenly(laterals, across) for side in reversed(range(sides))]
        chosen = np.array([(row, column) for row in rows for column in evenly(int(counts[row]), along)])
        if before < len(chosen) <= MOST_READINGS:
            before = len(chosen)
            yield EmitterLayout(counts, laterals, operation, chosen[:, 0], chosen[:, 1])


def _precision(layout: EmitterLayout, flows: Floats, cv: float) -> float:
    """The half-width of DU's interval or, if it is more, the error that DU stays within 19 times in 20."""
    expected, scatter = flows[layout.rows, layout.columns], math.hypot(cv, CATCH_ERROR)
    half_width = half_width_of_du(KIND, {}, layout.entries(), "flow", "L/h", scattered(expected, scatter))
    every = np.sort(layout.operation.flows) if layout.operation else expected
    truth = low_quarter_du(
        scattered(every[:: 1 + len(every) // _MOST_EMITTERS], cv, 1 + _MOST_EMITTERS // len(every)).ravel()
    )
    with unchecked():  # a row for each draw
        errors = np.abs(low_quarter_du(scattered(expected, scatter, _DRAWS)) - truth)
    return max(half_width, float(np.nanquantile(errors, 0.95)))


def _catch_time(flows: Floats) -> Entry:
    """Long enough to read the catch well, and short enough for a bucket."""
    if flows.max() * 60 > FULLEST_BUCKET:
        return Entry(float(next((each for each in SECONDS if flows.max() * each <= FULLEST_BUCKET), SECONDS[-1])), "s")
    return Entry(float(next((each for each in MINUTES if flows.mean() * 60 * each >= LEAST_CATCH), MINUTES[-1])), "min")


def _place(entries: dict[str, Entry], time: Entry, volume: float) -> Place:
    lateral, emitter = int(entries["lateral"].value), int(entries["emitter"].value)
    template = N_("Lateral {number}")
    if "side" in entries:
        template = N_("Lateral {number}, left") if entries["side"].value == "left" else N_("Lateral {number}, right")
    name = Message(N_("emitter {number}"), number=emitter)
    return Place({**entries, "time": time}, name, Message(template, number=lateral), volume)


def _gauges(layout: EmitterLayout, places: list[Place]) -> Iterator[Gauge]:
    operation = layout.operation
    yield Gauge(Message(N_("Block inlet")), operation.inlet_head if operation else None)
    for at in np.flatnonzero(layout.gauged).tolist():
        head = max(float(operation.solution.heads[layout.rows[at], layout.columns[at]]), 0) if operation else None
        yield Gauge(places[at].title, head)


def _steps(layout: EmitterLayout, flow: float, time: Amount, container: Amount) -> Iterator[Message]:
    yield Message(N_("Run the block until its pressure is steady, and read the pressure at its inlet."))
    if len(layout.counts) > layout.laterals:
        yield Message(
            N_(
                "Count the laterals from lateral 1 on the map, and the emitters from the manifold. Left and right are "
                "as seen looking toward the last lateral."
            )
        )
    else:
        yield Message(N_("Count the laterals from lateral 1 on the map, and the emitters from the manifold."))
    yield Message(
        N_(
            "Slip a hose over each listed sprinkler's nozzles, and catch its water for {time} in a marked container "
            "that holds at least {container}."
        )
        if flow > SPRINKLER_FLOW
        else N_(
            "Catch each listed emitter for {time} in a container that holds at least {container}, and measure the "
            "water in a graduated cylinder."
        ),
        time=time,
        container=container,
    )
    yield Message(
        N_("Write 0 for a dry emitter, and do not swap it for another. If you use another time, write it down.")
    )
    yield Message(N_("After the catches, read the pressure at the emitters that are ringed on the map."))


SYSTEM = System(
    "block",
    Label("Drip or sprinkler block", "Sección de goteo o aspersión"),
    sizes=(
        Field(
            "laterals",
            Label("Laterals", "Laterales"),
            COUNT,
            required=True,
            minimum=1,
            maximum=2000,
            hint=N_("On one side of the manifold."),
        ),
        Field(
            "emitters",
            Label("Emitters on each lateral", "Emisores por lateral"),
            COUNT,
            required=True,
            minimum=1,
            maximum=20_000,
        ),
        Field(
            "flow",
            Label("Flow of one emitter", "Caudal de un emisor"),
            FLOW,
            "L/h",
            required=True,
            minimum=USUAL_FLOW[0],
            maximum=USUAL_FLOW[1],
            hint=N_("The nominal one, from the catalogue."),
        ),
        Field(
            "sides",
            Label("Sides", "Lados"),
            COUNT,
            default=1,
            minimum=1,
            maximum=2,
            hint=N_("2 where laterals leave the manifold on both sides."),
        ),
    ),
    options=(PRECISION, CV),
    plan=plan,
)
