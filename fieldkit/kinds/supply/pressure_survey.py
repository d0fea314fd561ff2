"""Pressures read at named points of a pipe network."""

import math
from dataclasses import dataclass

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, readings_table
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.quantities import TEXT
from fieldkit.core.results import Column, ResultSpec
from fieldkit.kinds import labels
from fieldkit.kinds.checks import complete_rows
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.kinds.error_budget import LARGEST_ERROR, SCATTER, Budget, flag_largest_error
from fieldkit.kinds.fields import pressure_field
from fieldkit.kinds.form import Form, caution
from fieldkit.kinds.head_gauges import HeadGauge
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.kinds.supply.gauge import GAUGE, error_at, gauge_for
from fieldkit.methods.intervals import (
    NORMAL_95,
    Estimate,
    combined,
    from_half_width,
    larger,
    standard_error,
    with_uncertainty,
)

READING_ERROR = 0.5  # of the error of the gauge's zero, in reading its needle once
MOST_SPREAD = 3  # errors of the gauge's zero, between the readings at one node

NO_PRESSURE = check(
    "pressure-none",
    "warning",
    N_("There is no pressure, or a vacuum, at {nodes:node|nodes} {nodes}."),
    N_(
        "Look upstream of {nodes:node|nodes} {nodes} for a closed valve, trapped air or a broken pipe. First check "
        "that the gauge's tap was open."
    ),
    fault=True,
)
UNSTEADY = check(
    "pressure-unsteady",
    "warning",
    N_("The readings at {node} differ by {spread}. Their mean is used."),
    N_("Check the node's name, and read again while the same outlets are running."),
    OWN_RULE,
)

NODE = Label("Node", "Nodo")
PRESSURE_HEAD = Label("Pressure head", "Carga de presión")


@dataclass(frozen=True)
class NodeHead:
    """A node's mean pressure head, and the rows that it comes from."""

    name: str
    head: Estimate
    rows: tuple[int, ...]
    budget: Budget
    gauge: HeadGauge

    def error_against(self, other: "NodeHead") -> float:
        """[m] at 95 %, of the difference between two nodes. The gauge's gain counts only on that difference."""
        scatter = NORMAL_95 * combined(self.budget[SCATTER], other.budget[SCATTER]).sigma
        return math.hypot(error_at(self.gauge, self.head.value - other.head.value), scatter)


def evaluate(inputs: Inputs, out: Evaluation) -> None:
    rows = complete_rows(inputs.rows(), out, "node", "head")
    gauge = gauge_for(rows["head"], inputs.get("gauge_error"))
    places: dict[str, list[int]] = {}
    for place, name in enumerate(rows.words("node")):
        places.setdefault(name.casefold(), []).append(place)
    out.detail = nodes = [
        _node_heads(Rows(rows.table, [rows.readings[place] for place in each]), gauge, out) for each in places.values()
    ]
    lowest, highest = (pick(nodes, key=lambda node: node.head.value).head for pick in (min, max))
    out.add_result("min_head", lowest)
    out.add_result("max_head", highest)
    flag_largest_error(out, "min_head", min(nodes, key=lambda node: node.head.value).budget)
    mean = float(np.mean([node.head.value for node in nodes]))
    scatter = combined(*(node.budget[SCATTER] for node in nodes)).scaled(1 / len(nodes))
    out.add_result("mean_head", with_uncertainty(mean, from_half_width(error_at(gauge, mean)), scatter))
    if len(nodes) > 1 and highest.value > 0:
        out.add_result("head_variation", _variation(nodes, gauge))
    out.add_result("nodes", len(nodes))
    out.add_method(
        N_(
            "Each node's head is the mean of its readings. The interval joins their scatter with the gauge's error, "
            "which is {error} at the highest."
        ),
        error=Amount(error_at(gauge, highest.value), "m", "psi"),
    )
    columns = (Column(NODE), Column(PRESSURE_HEAD, "m", "psi"))
    out.add_table("nodes", N_("Pressure at each node"), columns, ((node.name, node.head) for node in nodes))
    if dry := [node for node in nodes if node.head.value <= 0]:
        out.add_finding(NO_PRESSURE, [row for node in dry for row in node.rows], nodes=[node.name for node in dry])


def _variation(nodes: list[NodeHead], gauge: HeadGauge) -> Estimate:
    """The gauge's gain cancels in a ratio of its own readings, and its zero nearly does."""
    lowest, highest = (pick(nodes, key=lambda node: node.head.value) for pick in (min, max))
    ratio = lowest.head.value / highest.head.value
    errors = from_half_width(gauge.zero * (1 - ratio)), lowest.budget[SCATTER], highest.budget[SCATTER].scaled(ratio)
    return with_uncertainty(1 - ratio, combined(*errors).scaled(1 / highest.head.value)).clipped(0)


def _node_heads(repeats: Rows, gauge: HeadGauge, out: Evaluation) -> NodeHead:
    name, heads = repeats.words("node")[0], repeats["head"]
    if np.ptp(heads) > MOST_SPREAD * gauge.zero:
        out.add_finding(UNSTEADY, repeats.row_numbers, node=name, spread=Amount(np.ptp(heads), "m", "psi"))
    head = float(heads.mean())
    scatter = larger(standard_error(heads).as_normal(), from_half_width(READING_ERROR * gauge.zero / len(heads) ** 0.5))
    budget = {GAUGE: from_half_width(error_at(gauge, head)), SCATTER: scatter}
    return NodeHead(name, with_uncertainty(head, *budget.values()), tuple(repeats.row_numbers), budget, gauge)


FORM = Form(
    results={"min_head": "min(head)", "max_head": "max(head)"},
    cautions=(caution("min(head) <= 0", N_("A node has no pressure. Bleed its tap, and read it again.")),),
)

KIND = Kind(
    name="pressure-survey",
    label=Label("Pressure survey", "Medición de presiones"),
    purpose=N_("The pressure at points of a pipe network."),
    procedure=N_(
        "With the same outlets running throughout, bleed the air from each tap and read it with one gauge, held "
        "level with the pipe. Name the nodes as the network's model does."
    ),
    header=(
        pressure_field(
            "gauge_error",
            Label("Gauge error", "Error del manómetro"),
            above=0,
            usual=(0.001, 20),
            hint=N_(
                "Its accuracy class times its full scale. If left blank, it is estimated from the highest reading."
            ),
        ),
    ),
    tables=(
        readings_table(
            Field("node", NODE, TEXT, required=True, continues=True),
            pressure_field("head", PRESSURE_HEAD, required=True, minimum=-10.4, usual=(-10.4, 300)),
            axes=("node",),
        ),
    ),
    result_specs=(
        ResultSpec("min_head", labels.LOWEST_HEAD, "m", headline=True, us="psi"),
        ResultSpec("max_head", labels.HIGHEST_HEAD, "m", headline=True, us="psi"),
        ResultSpec("mean_head", Label("Mean head", "Carga media"), "m", us="psi"),
        ResultSpec("head_variation", Label("Head variation", "Variación de carga"), "%", better="lower"),
        ResultSpec("nodes", Label("Nodes", "Nodos")),
    ),
    checks=(NO_PRESSURE, UNSTEADY, LARGEST_ERROR),
    evaluate=evaluate,
    form=FORM,
)
