"""Gauged flows beside those of the network's pipes."""

from fieldkit.core.comparisons import Comparison
from fieldkit.core.fields import Field
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.quantities import TEXT, TRIAL_NAME
from fieldkit.core.results import Column
from fieldkit.core.spelling import folded
from fieldkit.designs.declaration import Design, Prediction, Section, Trials, add_comparisons
from fieldkit.designs.mains.network import Network, find_by_name
from fieldkit.designs.mains.water_hammer import PIPE, PIPE_UNKNOWN
from fieldkit.kinds import labels
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.gauging.shared import GAUGINGS

GAUGING_KINDS = sorted(GAUGINGS)

FLOW_OFF = check(
    "mains-flow-off",
    "warning",
    N_('Pipe {pipe} carries {measured} (gauging "{trial}"), but should carry {predicted}.'),
    N_(
        "Check which outlets were open. Then look for a leak if pipe {pipe} carries too much, or for low pressure or a "
        "partly closed valve if it carries too little."
    ),
    fault=True,
)
AS_INFLOW = check(
    "mains-gauging-unplaced",
    "note",
    N_("The design does not say in which pipe this gauging was made, so it is compared with the network's inflow."),
    N_("To compare it with one pipe, add a [[gauging]] table to the design."),
)
CHECKS = (FLOW_OFF, AS_INFLOW)

SECTION = Section(
    "gauging",
    Label("Gauging", "Aforo"),
    (
        Field("trial", labels.TRIAL, TRIAL_NAME, required=True, example="Inlet meter"),
        Field("pipe", PIPE, TEXT, required=True, example="34", hint=N_("Its ID in the EPANET file.")),
    ),
    required=False,
    repeated=True,
)


def tabulate_gaugings(network: Network, design: Design, trials: Trials, out: Prediction) -> None:
    table = []
    for gauging in design.settings.sections("gauging"):
        name = gauging.word("trial")
        if not (pipe := find_by_name(gauging.word("pipe"), network.links)):
            out.add_finding(PIPE_UNKNOWN, pipe=gauging.word("pipe"))
        elif (trial := trials.find(name, out, *GAUGING_KINDS)) and (flow := trial.results.get("flow")):
            comparison = Comparison(flow, flow.spec.from_si(pipe.flow), tolerance=design.tolerance)
            table.append((name, pipe.name, flow.si, pipe.flow, comparison.deviation_text))
            if comparison.verdict != "agrees":
                out.add_finding(FLOW_OFF, pipe=pipe.name, trial=name, measured=flow.amount(), predicted=comparison.goal)
        elif trial:
            out.add_skipped_check(N_("a pipe's gauged flow"), name)
    if table:
        columns = (
            Column(labels.TRIAL),
            Column(PIPE),
            Column(labels.MEASURED, "L/s"),
            Column(Label("Predicted", "Previsto"), "L/s"),
            Column(Label("Deviation", "Desviación")),
        )
        out.add_table("gaugings", N_("Gauged flows beside the model"), columns, table)


def compare(prediction: Prediction, evaluation: Evaluation, _trials: Trials) -> None:
    if prediction.detail is None:
        return
    network: Network = prediction.detail.network
    gaugings = prediction.design.settings.sections("gauging")
    placed = next((each for each in gaugings if folded(each.word("trial")) == folded(evaluation.trial.name)), None)
    if placed is None:
        evaluation.add_finding(AS_INFLOW)
        add_comparisons(evaluation, prediction.design, [("flow", network.inflow)])
    elif pipe := find_by_name(placed.word("pipe"), network.links):
        add_comparisons(evaluation, prediction.design, [("flow", pipe.flow)])
