"""A pressure survey beside the network, node by node, and where the difference arises."""

from dataclasses import dataclass

import numpy as np

from fieldkit.core.comparisons import Comparison
from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.results import Column, Result
from fieldkit.designs.declaration import Prediction, Trials, add_comparisons
from fieldkit.designs.mains.network import Network, Node, find_by_name
from fieldkit.kinds import labels
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.supply.pressure_survey import NODE, NodeHead
from fieldkit.methods.intervals import Estimate, from_half_width, with_uncertainty

CLEAR = 1.5  # times the 95 % error of a difference, as a survey has many stretches in which to err by chance

NODE_UNKNOWN = check(
    "mains-node-unknown",
    "warning",
    N_("The network has no node called: {nodes}. These readings were not compared."),
    N_("Write each node's ID as it is in the EPANET file."),
)
NODE_OFF = check(
    "mains-node-off",
    "warning",
    N_("The pressure at {nodes:node|nodes} {nodes} differs from the design by up to {gap}."),
    N_("Check that the outlets open in the field are those that the design assumes."),
    fault=True,
)
EXTRA_LOSS = check(
    "mains-extra-loss",
    "warning",
    N_("Between nodes {start} and {end} the line loses {loss} more pressure than it should."),
    N_("Check the line between nodes {start} and {end} for a partly closed valve, trapped air, a leak or a blockage."),
    OWN_RULE,
    fault=True,
)
SUPPLY_OFF = check(
    "mains-supply-off",
    "warning",
    N_("At node {node}, the first one measured on its line, the pressure already differs from the design by {gap}."),
    N_("Check the water level at the source or the pump's pressure, and the line up to node {node}."),
    OWN_RULE,
    fault=True,
)
ODD_NODE = check(
    "mains-node-odd",
    "warning",
    N_("Node {node} differs from the model by {gap}, unlike the nodes around it. No loss in the line does that."),
    N_("Read it again, and check its name and its elevation in the model."),
    OWN_RULE,
)
CHECKS = (NODE_UNKNOWN, NODE_OFF, EXTRA_LOSS, SUPPLY_OFF, ODD_NODE)


@dataclass(frozen=True)
class Pair:
    gauged: NodeHead
    node: Node
    off: bool

    @property
    def gap(self) -> float:
        return self.gauged.head.value - self.node.head

    @property
    def error(self) -> float:
        return self.gauged.head.half_width or 0


def compare(prediction: Prediction, evaluation: Evaluation, _trials: Trials) -> None:
    if prediction.detail is None:
        return
    network: Network = prediction.detail.network
    spec, pairs, unknown = evaluation.results["min_head"].spec, [], []
    for gauged in evaluation.detail:
        if node := find_by_name(gauged.name, network.nodes):
            measured = Result(spec, gauged.head.value, spec.unit, gauged.head.low, gauged.head.high)
            comparison = Comparison(measured, Estimate(node.head), tolerance=prediction.design.tolerance)
            pairs.append(Pair(gauged, node, comparison.verdict != "agrees"))
        else:
            unknown.append(gauged)
    if unknown:
        evaluation.add_finding(
            NODE_UNKNOWN, [row for each in unknown for row in each.rows], nodes=[n.name for n in unknown]
        )
    if not pairs:
        return
    evaluation.predicted = pairs
    evaluation.add_method(N_("The survey is compared with the model at the nodes that it read."))
    heads = [pair.node.head for pair in pairs]
    expected = {} if unknown else {"mean_head": float(np.mean(heads))}
    for name, extreme in (("min_head", min), ("max_head", max)):
        if extreme(evaluation.detail, key=lambda gauged: gauged.head.value) not in unknown:
            expected[name] = extreme(heads)
    add_comparisons(evaluation, prediction.design, expected.items())
    _tabulate(pairs, evaluation)
    if off := [pair for pair in pairs if pair.off]:
        rows, gap = [row for pair in off for row in pair.gauged.rows], max((pair.gap for pair in off), key=abs)
        evaluation.add_finding(NODE_OFF, rows, nodes=[pair.node.name for pair in off], gap=Amount(gap, "m", "psi"))
    _trace(network, {pair.node.name: pair for pair in pairs}, evaluation)


def _tabulate(pairs: list[Pair], evaluation: Evaluation) -> None:
    headings = (labels.MEASURED, Label("Predicted", "Previsto"), Label("Difference", "Diferencia"))
    columns = (
        Column(NODE),
        *(Column(label, "m", "psi", digits) for label, digits in zip(headings, (3, 3, 2), strict=True)),
    )
    evaluation.tables = [listing for listing in evaluation.tables if listing.name != "nodes"]
    table = ((pair.node.name, pair.gauged.head, pair.node.head, pair.gap) for pair in pairs)
    evaluation.add_table("nodes", N_("Pressure at each node"), columns, table)


def _step(before: Pair | None, after: Pair) -> float:
    """How much the gap changes from one node to the next downstream; zero where the gauge could account for it."""
    if not before:
        return after.gap if abs(after.gap) > after.error else 0
    step = after.gap - before.gap
    return step if abs(step) > CLEAR * after.gauged.error_against(before.gauged) else 0


def _trace(network: Network, pairs: dict[str, Pair], evaluation: Evaluation) -> None:
    """A real loss is carried downstream; a gap that the next nodes do not share is the reading's own."""

    def above(pair: Pair) -> Pair | None:
        return next((pairs[link.start.name] for link in network.upstream(pair.node) if link.start.name in pairs), None)

    feeders = {name: above(pair) for name, pair in pairs.items()}
    odd = []
    for name, pair in pairs.items():
        before, below = feeders[name], [pairs[other] for other, feeder in feeders.items() if feeder is pair]
        if _step(before, pair) and below and all(_step(pair, each) and not _step(before, each) for each in below):
            odd.append(name)
            evaluation.add_finding(ODD_NODE, pair.gauged.rows, node=name, gap=Amount(pair.gap, "m", "psi"))
    pairs = {name: pair for name, pair in pairs.items() if name not in odd}
    for name, pair in pairs.items():
        before = above(pair)
        if before is None and _step(None, pair):
            evaluation.add_finding(SUPPLY_OFF, pair.gauged.rows, node=name, gap=Amount(pair.gap, "m", "psi"))
        elif before and (step := _step(before, pair)) < 0:
            loss = Amount(
                with_uncertainty(-step, from_half_width(pair.gauged.error_against(before.gauged))), "m", "psi"
            )
            evaluation.add_finding(
                EXTRA_LOSS, before.gauged.rows + pair.gauged.rows, start=before.node.name, end=name, loss=loss
            )
