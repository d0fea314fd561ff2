"""A network's heads and flows, checked against the usual limits."""

from dataclasses import dataclass

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.results import Column
from fieldkit.designs.declaration import Design, Prediction, Settings, Trials
from fieldkit.designs.mains.epanet import solve_network
from fieldkit.designs.mains.gaugings import tabulate_gaugings
from fieldkit.designs.mains.network import Network
from fieldkit.designs.mains.water_hammer import Surge, check_surges
from fieldkit.kinds import labels
from fieldkit.kinds.supply.pressure_survey import NODE, PRESSURE_HEAD

MOST_NAMED = 10
NOISE = 1e-3  # [m]

NEGATIVE = check(
    "mains-pressure-negative",
    "warning",
    N_(
        "{count} {count:node has|nodes have} negative pressure ({nodes}), as low as {head}, and cannot deliver the "
        "flow required."
    ),
    N_("Raise the supply pressure, use larger pipes, or open fewer outlets at once."),
    fault=True,
)
LOW = check(
    "mains-pressure-low",
    "warning",
    N_(
        "{count} {count:outlet is|outlets are} below the required pressure of {required} ({nodes}), with as little as "
        "{head}."
    ),
    N_("Raise the supply pressure, use larger pipes, or open fewer outlets at once."),
    fault=True,
)
FAST = check(
    "mains-velocity-high",
    "warning",
    N_("The water runs faster than {limit} in {count} {count:pipe|pipes} ({pipes}), at up to {velocity}."),
    N_("Use larger pipes where the water runs too fast, or have them checked for water hammer."),
    N_("Reyna (2000): 2 m/s, against water hammer"),
    fault=True,
)
CHECKS = (NEGATIVE, LOW, FAST)


@dataclass(frozen=True)
class Mains:
    network: Network
    surges: list[Surge]


def predict(design: Design, out: Prediction, trials: Trials) -> None:
    settings = design.settings
    network = solve_network(design.files[settings.word("network")], settings["time"], out)
    heads = [node.head for node in network.junctions]
    out.add_result("inflow", network.inflow)
    out.add_result("min_head", min(heads))
    out.add_result("max_head", max(heads))
    out.add_result("max_velocity", max((pipe.velocity for pipe in network.pipes), default=0))
    out.add_method(
        N_("The network is solved by EPANET 2.2 with the file's own friction law, {time} into its simulation."),
        time=Amount(settings["time"], "h"),
    )
    _check_limits(network, settings, out)
    out.detail = Mains(network, check_surges(network, settings, out))
    tabulate_gaugings(network, design, trials, out)
    _tabulate(network, out)


def _check_limits(network: Network, settings: Settings, out: Prediction) -> None:
    by_head = sorted(network.junctions, key=lambda node: node.head)
    required = settings.get("required_head")
    negative = [node for node in by_head if node.head < -NOISE]
    low = [node for node in by_head if required and node.demand > 0 and node.head < required - NOISE]
    for what, nodes in ((NEGATIVE, negative), (LOW, low)):
        if nodes:
            names, head = [node.name for node in nodes[:MOST_NAMED]], Amount(nodes[0].head, "m", "psi")
            out.add_finding(what, count=len(nodes), nodes=names, head=head, required=Amount(required or 0, "m", "psi"))
    if required is None:
        out.add_skipped_check(N_("the pressure at the outlets"), settings.fields["required_head"].label)
    limit = settings["velocity_limit"]
    if fast := sorted((pipe for pipe in network.pipes if pipe.velocity > limit), key=lambda pipe: -pipe.velocity):
        names, velocity = [pipe.name for pipe in fast[:MOST_NAMED]], Amount(fast[0].velocity, "m/s")
        out.add_finding(FAST, count=len(fast), pipes=names, velocity=velocity, limit=Amount(limit, "m/s"))


def _tabulate(network: Network, out: Prediction) -> None:
    out.add_table(
        "nodes",
        N_("Pressure at each node"),
        (
            Column(NODE),
            Column(Label("Elevation", "Cota"), "m"),
            Column(Label("Demand", "Demanda"), "L/s"),
            Column(Label("Hydraulic grade", "Cota piezométrica"), "m", digits=4),
            Column(PRESSURE_HEAD, "m", "psi"),
        ),
        ((node.name, node.elevation, node.demand, node.grade, node.head) for node in network.nodes.values()),
    )
    out.add_table(
        "links",
        N_("Flow in each link"),
        (
            Column(Label("Link", "Tramo")),
            Column(Label("From", "De")),
            Column(Label("To", "A")),
            Column(labels.FLOW, "L/s"),
            Column(Label("Velocity", "Velocidad"), "m/s", digits=2),
            Column(Label("Head loss", "Pérdida de carga"), "m", digits=2),
        ),
        (
            (link.name, link.start.name, link.end.name, link.flow, link.velocity, link.start.grade - link.end.grade)
            for link in network.links.values()
        ),
    )
