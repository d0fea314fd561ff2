"""What would bring a block's flow variation within the rule. Each remedy is solved in full, at the same inlet head."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.core.results import Column
from fieldkit.designs.block.layout import Block, Side
from fieldkit.designs.block.operation import Operation, operate
from fieldkit.designs.block.rules import NO_PRESSURE
from fieldkit.methods.pipe_sizes import STOCK, Bore
from fieldkit.methods.polyline import Polyline

LEAST_GAIN = 0.1  # of the variation, for a change to be worth naming
MOST_SEARCHED = 100_000  # emitters; the searches take some forty solves
MOST_DRY = 2000  # emitters; past that each solve is slow, and only shorter laterals are tried

UNEVEN = check(
    "block-flow-variation",
    "warning",
    N_("The emitters' flows vary by {variation}, more than the {allowed} allowed."),
    "{remedy}",
    N_("Reyna (2000): 10 % within a block"),
    fault=True,
)


@dataclass(frozen=True)
class _Remedy:
    change: Message
    variation: float
    result: tuple[str, float] | None = None


def add_remedies(operation: Operation, allowed: float, out: Outcome) -> None:
    searched = operation.block.present.size <= MOST_SEARCHED
    searches = [_moved_manifold, _moved_feed, _wider_manifold, _regulators, _shorter_laterals] if searched else []
    if _dry_count(operation) > MOST_DRY:
        searches = searches[-1:]
    remedies = [
        remedy
        for search in searches
        for remedy in search(operation, allowed)
        if remedy.variation <= max(allowed, operation.variation * (1 - LEAST_GAIN))
    ]
    for remedy in remedies:
        if remedy.result:
            out.add_result(*remedy.result)
    if remedies:
        columns = (Column(Label("Change", "Cambio")), Column(Label("Flow variation", "Variación de caudal"), "%"))
        rows = [(remedy.change, remedy.variation) for remedy in remedies]
        out.add_table("remedies", N_("Possible fixes, each on its own and at the same inlet head"), columns, rows)
    if passing := next((remedy for remedy in remedies if remedy.variation <= allowed), None):
        advice = Message(
            N_("{change}: the flow would then vary by {variation}."),
            change=passing.change,
            variation=Amount(passing.variation, "%"),
        )
    elif searched:
        advice = Message(
            N_(
                "Use pressure-compensating emitters, or combine several changes to the pipes: no single change is "
                "enough."
            )
        )
    else:
        advice = Message(
            N_(
                "Split the block into smaller ones. Other fixes are only worked out for blocks of up to {limit} "
                "emitters."
            ),
            limit=MOST_SEARCHED,
        )
    out.add_finding(UNEVEN, variation=Amount(operation.variation, "%"), allowed=Amount(allowed, "%"), remedy=advice)


def _last_passing(passes: Callable[[int], bool], good: int, bad: int) -> int:
    """By bisection between a whole number taken to pass and one that fails, in either order."""
    while abs(bad - good) > 1:
        middle = (good + bad) // 2
        good, bad = (middle, bad) if passes(middle) else (good, middle)
    return good


def _minimise(cost: Callable[[int], float], low: int, high: int) -> int:
    """The best of a few even steps, then of finer ones around it."""
    known = cache(cost)
    while True:
        tried = np.unique(np.linspace(low, high, 5).round().astype(int)).tolist()
        best = min(range(len(tried)), key=lambda index: known(tried[index]))
        if high - low < 5:
            return int(tried[best])
        low, high = tried[max(best - 1, 0)], tried[min(best + 1, len(tried) - 1)]


def _dry_count(operation: Operation) -> int:
    return int(np.sum(operation.heads < NO_PRESSURE))


def _unevenness(operation: Operation) -> float:
    """The variation, which stays at 1 while any emitter is dry; the count of those then leads the search."""
    return operation.variation + _dry_count(operation) / len(operation.flows)


def _shorter_laterals(operation: Operation, allowed: float) -> Iterator[_Remedy]:
    block = operation.block

    @cache
    def variation(most: int) -> float:
        sides = tuple(replace(side, counts=np.minimum(side.counts, most)) for side in block.sides)
        return operate(replace(block, sides=sides), operation.inlet_head).variation

    most = _last_passing(lambda count: variation(count) <= allowed, 0, int(block.counts.max()))
    if most > 1:
        length = max(float(block.distances(side)[min(most, side.counts.max()) - 1]) for side in block.sides)
        change = N_("Shorten the laterals to {length}, with {count} {count:emitter|emitters}")
        yield _Remedy(
            Message(change, length=Amount(length, "m"), count=most), variation(most), ("longest_lateral", length)
        )


def _moved_manifold(operation: Operation, _allowed: float) -> Iterator[_Remedy]:
    """Move the manifold along the rows, so that emitters pass from one side to the other."""
    block, right = operation.block, operation.block.sides[0]
    left = block.sides[1] if len(block.sides) == 2 else None
    behind = (left.ground if left else right.ground.seen_from(0, backwards=True)).seen_from(0, backwards=True)
    before, beyond = behind.x < 0, right.ground.x > 0
    ground = Polyline(
        np.concatenate((behind.x[before], [0], right.ground.x[beyond])),
        np.concatenate((behind.y[before], [0], right.ground.y[beyond])),
    )
    left_counts, left_first = (left.counts, left.first) if left else (0 * right.counts, right.first)

    def moved(shift: int) -> Block:
        place = shift * block.lateral.spacing
        sides = (
            Side(right.counts - shift, right.first, ground.seen_from(place)),
            Side(left_counts + shift, left_first, ground.seen_from(place, backwards=True)),
        )
        return replace(block, sides=sides)

    low, high = 1 - int(left_counts.min()), int(right.counts.min()) - 1
    if low > high:
        return
    shift = _minimise(lambda shift: _unevenness(operate(moved(shift), operation.inlet_head)), low, high)
    best = moved(shift)
    on_right, on_left = (int(side.counts.max()) for side in best.sides)
    change = Message(
        N_(
            "Move the manifold {distance} along the rows, leaving {left} {left:emitter|emitters} on the left and "
            "{right} on the right"
        ),
        distance=Amount(abs(shift) * block.lateral.spacing, "m"),
        left=on_left,
        right=on_right,
    )
    length = float(best.distances(best.sides[1])[on_left - 1])
    yield _Remedy(change, operate(best, operation.inlet_head).variation, ("best_manifold_position", length))


def _moved_feed(operation: Operation, _allowed: float) -> Iterator[_Remedy]:
    block, manifold = operation.block, operation.block.manifold
    if manifold is None or block.laterals < 2:
        return

    def fed(behind: int) -> Operation:
        inlet = float(manifold.places[behind - 1 : behind + 1].mean())
        return operate(replace(block, manifold=replace(manifold, behind=behind, inlet=inlet)), operation.inlet_head)

    behind = _minimise(lambda behind: _unevenness(fed(behind)), 1, block.laterals - 1)
    change = Message(N_("Feed the manifold between laterals {before} and {after}"), before=behind, after=behind + 1)
    yield _Remedy(change, fed(behind).variation, ("best_feed_after", behind))


def _wider_manifold(operation: Operation, allowed: float) -> Iterator[_Remedy]:
    """The narrowest that passes, in the steps of PVC pipe, up to two and a half times the present bore."""
    block, manifold = operation.block, operation.block.manifold
    if manifold is None:
        return
    present = manifold.tube.reaches[0][1].diameter
    listed = sorted({pipe.inches: pipe.bore.diameter for pipe in reversed(STOCK) if pipe.material == "pvc"}.values())
    sizes = [*listed, *(listed[-1] * 1.25**step for step in range(1, 5))]
    for diameter in (math.floor(1000 * size) / 1000 for size in sizes if 1.05 * present < size <= 2.5 * present):
        tube = replace(manifold.tube, reaches=((0, Bore(diameter)),))
        variation = operate(replace(block, manifold=replace(manifold, tube=tube)), operation.inlet_head).variation
        if variation <= allowed:
            change = N_("Use a manifold with an inside diameter of {diameter}")
            yield _Remedy(Message(change, diameter=Amount(diameter, "mm")), variation)
            return


def _regulators(operation: Operation, _allowed: float) -> Iterator[_Remedy]:
    block, setting = operation.block, float(operation.inlet_heads.min())
    if block.manifold and setting > operation.inlet_head / 2:  # any lower, and the block would be starved instead
        change = Message(N_("Install a regulator set to {head} on each lateral"), head=Amount(setting, "m", "psi"))
        yield _Remedy(change, operate(replace(block, regulator=setting), operation.inlet_head).variation)
