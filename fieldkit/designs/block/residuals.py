"""A survey beside its block's design, for the diagnosis."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.designs.block.operation import Operation
from fieldkit.designs.block.sampling import Sample
from fieldkit.diagnosis.faults import emitter_warming
from fieldkit.diagnosis.residuals import Change, Residuals
from fieldkit.kinds.emitters.emitter_survey import Survey
from fieldkit.methods import Floats, Mask
from fieldkit.methods.emitter_network import Network, Pipes, Solution
from fieldkit.methods.emitter_solver import solve
from fieldkit.methods.intervals import NORMAL_95, Estimate

LEAST_HEAD = 0.02  # of the inlet head; the prediction of an emitter with less is no yardstick
HEAVY_FRICTION = 0.3  # of the inlet head
MOST_EMITTERS = 5000  # more, or dry ones, would make many full solves slow
BORE_POWER = 4.75  # friction in a smooth pipe goes as 1 / D^4.75

# How far a sound block strays from its design, as standard deviations.
INLET_GAUGE, UNRECORDED_HEAD, BATCH, FRICTION, SLOPE = 0.035, 0.05, 0.035, 0.2, 0.002
WATER_TEMPERATURE = 7.0  # [°C]
BARB = 0.3  # velocity heads, and as many again either way, for an emitter of which the design says nothing
DARCY_FRICTION = 0.03  # of a lateral
UNSAMPLED = 0.02  # by which the whole block's mean flow may differ from its sample's, beyond their scatter


class DesignResiduals(Residuals):
    has_design = True

    def __init__(self, operation: Operation, sample: Sample, survey: Survey, inflow: Estimate | None) -> None:
        self.operation, self.sample, self.survey = operation, sample, survey
        block, solution = operation.block, operation.solution
        self.head = min(operation.inlet_head, block.regulator or math.inf)
        self.exponent, self.cv = block.law.exponent, block.cv.value if block.cv else None
        self.kept = sample.read(solution.heads) > LEAST_HEAD * self.head
        self.heads, self.lateral = self._at(solution.heads), sample.laterals[self.reading]
        counts = block.counts
        self.lateral_count, self.lateral_length = len(counts), int(counts.max())

        from_feed = np.tile(block.manifold.places - block.manifold.inlet if block.manifold else [0.0], len(block.sides))
        sides = [sign * block.distances(side) for sign, side in zip((1, -1), block.sides, strict=False)]
        self._places = np.broadcast_arrays(from_feed[:, None], np.repeat(sides, block.laterals, axis=0))
        self.places = np.column_stack([self._at(each) for each in self._places])
        self.along = self._share(np.arange(counts.max()) / np.maximum(counts - 1, 1)[:, None], 0.15)
        self.across = self._share(np.abs(self._places[0]) / (np.abs(from_feed).max() or 1), 0.01)
        squares = self._read(solution.flows**2, np.maximum(solution.heads, 0) ** 2)
        self.position_variance = np.maximum(squares / self.predicted**2 - 1, 0)

        self.losses = _losses(operation.network, solution, block.present)
        self.sound = self._sound()
        self._backwards = np.arange(len(counts)).reshape(-1, block.laterals)[:, ::-1].ravel()
        self.is_reversible = bool((counts[self._backwards] == counts).all())
        is_quick = len(operation.heads) <= MOST_EMITTERS and operation.heads.min() >= LEAST_HEAD * self.head
        self.is_nonlinear = is_quick and max(self.losses.values()) >= HEAVY_FRICTION * self.head
        self.excess_inflow = self._excess(inflow) if inflow and self.measured[self.is_flow].any() else None

    def values(self, sizes: Mapping[Change, float], mirrored: bool = False) -> Floats:
        solution = solve(self._changed(sizes)) if sizes else self.operation.solution
        order = self._backwards if mirrored else slice(None)
        return self._read(solution.flows[order], solution.heads[order])

    def describe_loss(self, pipe: Change, size: Estimate, sizes: Mapping[Change, float]) -> list[Message]:
        def loss_with(extra: float) -> float:
            network = self._changed({**sizes, pipe: extra})
            return _losses(network, solve(network), self.operation.block.present)[pipe]

        network = self.operation.network
        bore = float((network.manifold if pipe is Change.MANIFOLD else network.laterals).diameter[0, 0])
        evidence = Message(
            N_(
                "The pipe loses {loss} instead of the design's {designed}, as if its inside diameter were {fitted} "
                "instead of {bore}."
            ),
            loss=Amount(size.map(loss_with), "m", "psi"),
            designed=Amount(self.losses[pipe], "m", "psi"),
            fitted=Amount(size.map(lambda extra: bore * max(1 + extra, 0.01) ** (-1 / BORE_POWER)), "mm"),
            bore=Amount(bore, "mm"),
        )
        return [evidence]

    def _sound(self) -> dict[Change, tuple[float, float]]:
        """A barb's loss is set against that of the pipe between two emitters."""
        tube = self.operation.block.lateral
        of_pipe = DARCY_FRICTION * (tube.spacing + tube.insertion_length) / tube.reaches[0][1].diameter
        is_stated = bool(tube.insertion_loss or tube.insertion_length)
        barbs = (
            BARB / (of_pipe + tube.insertion_loss) * min(tube.spacing / 0.5, 1)
        )  # close emitters are tape's, and flat
        return {
            Change.HEAD: (0, UNRECORDED_HEAD if self.survey.inlet_head is None else INLET_GAUGE),
            Change.EMITTER: (0, math.hypot(BATCH, WATER_TEMPERATURE * emitter_warming(self.exponent))),
            Change.MANIFOLD: (0, FRICTION),
            Change.LATERALS: (0 if is_stated else barbs, math.hypot(FRICTION, barbs / 2 if is_stated else barbs)),
            Change.MANIFOLD_SLOPE: (0, SLOPE),
            Change.LATERAL_SLOPE: (0, SLOPE),
        }

    def _excess(self, inflow: Estimate) -> tuple[float, float]:
        """The laterals that were not sampled are taken to be like the median one, since a pinch spoils only its own."""
        ratios, lateral = (self.measured / self.predicted)[self.is_flow], self.lateral[self.is_flow]
        laterals, index = np.unique(lateral, return_inverse=True)
        means = np.bincount(index, ratios) / np.bincount(index)
        sampled = min((laterals >= 0).sum() / self.lateral_count, 1)
        level = sampled * means.mean() + (1 - sampled) * float(np.median(means))
        between = 1.5 * float(np.median(np.abs(means - np.median(means)))) * math.sqrt((1 - sampled) / len(means))
        scatter = math.hypot(
            float(np.std(ratios - means[index])) / math.sqrt(max(len(ratios) - len(means), 1)), between
        )
        gauging = (inflow.half_width or 0) / NORMAL_95 / inflow.value
        excess = math.log(inflow.value / (level * self.operation.solution.inflow))
        return excess, math.hypot(1.25 * scatter / level, gauging, UNSAMPLED)

    def _at(self, values: Floats) -> Floats:
        return self.sample.read(values)[self.reading]

    def _read(self, flows: Floats, heads: Floats) -> Floats:
        return np.where(self.is_flow, self._at(flows), self._at(heads))

    def _share(self, shares: Floats, most_spread: float) -> Floats:
        mean = self._at(shares)
        return np.where(self._at(shares**2) - mean**2 < most_spread**2, mean, np.nan)

    def _changed(self, sizes: Mapping[Change, float]) -> Network:
        network, size = self.operation.network, dict.fromkeys(Change, 0.0) | dict(sizes)
        rise = size[Change.MANIFOLD_SLOPE] * self._places[0]
        at_outlets = network.by_outlet(rise[:, 0]) / len(self.operation.block.sides)
        ratio = math.exp(size[Change.HEAD])
        return replace(
            network,
            inlet_head=network.inlet_head * ratio,
            regulator=network.regulator and network.regulator * ratio,
            coefficient=network.coefficient * math.exp(size[Change.EMITTER]),
            manifold=_altered(network.manifold, size[Change.MANIFOLD], at_outlets),
            laterals=_altered(
                network.laterals, size[Change.LATERALS], rise + size[Change.LATERAL_SLOPE] * self._places[1]
            ),
        )


def _altered(pipes: Pipes, extra_resistance: float, rise: Floats) -> Pipes:
    factor = max(1 + extra_resistance, 0.01)
    return Pipes(pipes.length * factor, pipes.diameter, pipes.local * factor, pipes.elevation + rise)


def _losses(network: Network, solution: Solution, present: Mask) -> dict[Change, float]:
    levels = network.at_outlets(solution.manifold_heads + network.manifold.elevation)
    fed = np.minimum(levels, (network.regulator or math.inf) + network.at_outlets(network.manifold.elevation))
    in_laterals = fed[:, None] - solution.heads - network.laterals.elevation
    return {
        Change.MANIFOLD: float(network.inlet_head - levels.min()),
        Change.LATERALS: float(in_laterals[present].max()),
    }
