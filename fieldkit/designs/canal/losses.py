"""What a canal's gaugings say of its losses, and of each gauging beside the design."""

from dataclasses import dataclass, replace
from functools import partial

from fieldkit.core.comparisons import Comparison
from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label, UnitLabel
from fieldkit.core.quantities import from_si, to_si
from fieldkit.core.results import Column, ResultSpec
from fieldkit.core.spelling import folded
from fieldkit.designs.declaration import Design, Prediction, Settings, Trials, add_comparisons
from fieldkit.kinds import labels
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.gauging.shared import GAUGINGS
from fieldkit.methods.agreement import relative_sigma
from fieldkit.methods.conveyance import Flows, Reach, conveyance_efficiency, propagate_uncertainty
from fieldkit.methods.intervals import Estimate, Uncertainty, with_relative_uncertainty

KILOMETRE = 1000.0
KM_A_MILE = to_si(1.0, "mi") / KILOMETRE

CONVEYANCE = ResultSpec(
    "conveyance_efficiency",
    Label("Conveyance efficiency", "Eficiencia de conducción"),
    "%",
    headline=True,
    better="higher",
)
REACH_EFFICIENCY = ResultSpec(
    "reach_efficiency", Label("Efficiency of the reach", "Eficiencia del tramo"), "%", better="higher"
)
LOSS = ResultSpec("loss", Label("Loss", "Pérdida"), "L/s", us="cfs", better="lower")
LOSS_PER_KM = ResultSpec(
    "loss_per_km",
    UnitLabel("Loss per km", "Pérdida por km", Label("Loss per mile", "Pérdida por milla")),
    "L/s",
    us="cfs",
    headline=True,
    better="lower",
)
RESULT_SPECS = (
    CONVEYANCE,
    ResultSpec(
        "project_efficiency", Label("Project efficiency", "Eficiencia de proyecto"), "%", headline=True, better="higher"
    ),
    ResultSpec("inflow", labels.INFLOW, "L/s", us="cfs"),
    LOSS,
    LOSS_PER_KM,
)

UNUSABLE = check(
    "canal-trial-unusable",
    "error",
    N_('The trial "{trial}" gives no value that the canal can use.'),
    N_("See that trial's own findings. The head of a reach needs a flow above zero."),
)
GAINS = check(
    "canal-reach-gains",
    "warning",
    N_("{reach}: more water leaves than enters, by {gain}."),
    N_("Look for an inflow or seepage into the reach, a change of flow between the gaugings, or swapped ends."),
)
UNRESOLVED = check(
    "canal-loss-unresolved",
    "note",
    N_("{reach}: the loss, {loss}, is within the gaugings' own uncertainty."),
    N_("Gauge a longer reach, or pond it and time the water's fall."),
)
LEAKY = check(
    "canal-reach-leaky",
    "warning",
    N_("{reach} delivers only {efficiency} of the water that enters it; the design calls for at least {least}."),
    N_("Walk the canal at {reach}, and look for leaks, spills, seepage and unmeasured turnouts."),
    fault=True,
)
DATES_DIFFER = check(
    "canal-dates-differ",
    "warning",
    N_("{reach}: it was gauged on different days ({dates}), so a change of flow would look like a loss."),
    N_("Gauge both ends and the turnouts while one steady flow runs."),
)
NOT_ON_CANAL = check(
    "canal-trial-unplaced",
    "warning",
    N_('The design "{design}" has no reach that begins, ends or has a turnout at this trial.'),
    N_("Add the trial's name to a reach, or correct the name."),
)
CHECKS = (LEAKY, GAINS, UNRESOLVED, DATES_DIFFER, UNUSABLE, NOT_ON_CANAL)


@dataclass(frozen=True)
class Balance:
    """One reach's gaugings and what they come to."""

    name: str
    reach: Reach
    inflow: Estimate
    outflow: Estimate
    turned_out: float
    efficiency: Estimate
    loss: Estimate
    length: float | None
    least_efficiency: float | None

    @property
    def loss_per_km(self) -> Estimate | None:
        return self.loss.scaled(KILOMETRE / self.length) if self.length else None


def reach_of(settings: Settings) -> Reach:
    return Reach(settings.word("upstream"), settings.word("downstream"), tuple(map(str, settings.many("turnouts"))))


def predict(design: Design, out: Prediction, trials: Trials) -> None:
    sections = design.settings.sections("reach")
    reaches = [_keyed(reach_of(section)) for section in sections]
    if not (gauged := _gaugings(sections, out, trials)):
        return
    flows = {key: each.results["flow"].si for key, each in gauged.items()}
    balances = [_balance(section, reach, flows) for section, reach in zip(sections, reaches, strict=True)]
    conveyance = propagate_uncertainty(partial(conveyance_efficiency, reaches), flows, ratio=True)

    def total_loss(values: Flows) -> float:
        return sum(reach.loss(values) for reach in reaches)

    loss = propagate_uncertainty(total_loss, flows, ratio=False)
    out.add_result("conveyance_efficiency", conveyance)
    _add_project_efficiency(design.settings, conveyance, out, trials)
    out.add_result("inflow", balances[0].inflow)
    out.add_result("loss", loss)
    if all(each.length for each in balances):
        per_km = loss.scaled(KILOMETRE / sum(each.length or 0 for each in balances))
        out.add_result("loss_per_km", per_km, in_us=(KM_A_MILE * from_si(to_si(1.0, "L/s"), "cfs"), "cfs/mi"))
    out.detail = balances
    out.add_method(
        N_(
            "Conveyance efficiency is the water delivered, at the turnouts and the end, over the water taken in "
            "(Reyna 2000). The intervals carry those of the gaugings, taken as independent."
        )
    )
    _tabulate(balances, out)
    for balance in balances:
        _check(balance, gauged, out)


def compare(prediction: Prediction, evaluation: Evaluation, _trials: Trials) -> None:
    """The head takes the whole canal's efficiency; any other gauging, that of the reach which brings its water."""
    if not prediction.detail:
        return
    design, key = prediction.design, folded(evaluation.trial.name)
    balances: list[Balance] = prediction.detail
    evaluation.predicted = prediction
    evaluation.result_specs = (*evaluation.result_specs, replace(CONVEYANCE, headline=False), REACH_EFFICIENCY)
    if key == balances[0].reach.upstream:
        evaluation.add_result(CONVEYANCE.name, prediction.results[CONVEYANCE.name].si)
        if flow := design.settings.get("flow"):
            add_comparisons(evaluation, design, [("flow", flow)])
        return
    fed_by = [each for each in balances if key in (each.reach.downstream, *each.reach.turnouts)]
    if not (balance := next(iter(fed_by or [each for each in balances if key == each.reach.upstream]), None)):
        evaluation.add_finding(NOT_ON_CANAL, design=design.name)
        return
    evaluation.add_result(REACH_EFFICIENCY.name, balance.efficiency)
    if balance.least_efficiency and key == balance.reach.downstream:
        least = REACH_EFFICIENCY.from_si(balance.least_efficiency)
        result = evaluation.results[REACH_EFFICIENCY.name]
        evaluation.comparisons[REACH_EFFICIENCY.name] = Comparison(result, least, "min", design.tolerance)


def _keyed(reach: Reach) -> Reach:
    return Reach(folded(reach.upstream), folded(reach.downstream), tuple(map(folded, reach.turnouts)))


def _gaugings(sections: list[Settings], out: Prediction, trials: Trials) -> dict[str, Evaluation]:
    """Every gauging by its folded name; none, with errors, if any cannot serve."""
    reaches = [reach_of(section) for section in sections]
    names = {folded(name): name for each in reaches for name in (each.upstream, *each.turnouts, each.downstream)}
    heads = {folded(reach.upstream) for reach in reaches}
    gauged = {}
    for key, name in names.items():
        if not (evaluation := trials.find(name, out, *GAUGINGS)):
            continue
        flow = evaluation.results.get("flow")
        if flow and (flow.value > 0 or (flow.value == 0 and key not in heads)):
            gauged[key] = evaluation
        else:
            out.add_finding(UNUSABLE, trial=name)
    return gauged if len(gauged) == len(names) else {}


def _balance(section: Settings, reach: Reach, flows: dict[str, Estimate]) -> Balance:
    own = {key: flows[key] for key in (reach.upstream, reach.downstream, *reach.turnouts)}
    return Balance(
        section.word("name") or f"{section.word('upstream')} – {section.word('downstream')}",
        reach,
        flows[reach.upstream],
        flows[reach.downstream],
        sum(flows[key].value for key in reach.turnouts),
        propagate_uncertainty(reach.efficiency, own, ratio=True),
        propagate_uncertainty(reach.loss, own, ratio=False),
        section.get("length"),
        section.get("efficiency"),
    )


def _add_project_efficiency(settings: Settings, conveyance: Estimate, out: Prediction, trials: Trials) -> None:
    application = Estimate(settings["application_efficiency"]) if settings.given("application_efficiency") else None
    if (name := settings.word("application")) and (trial := trials.find(name, out, "furrow", "soil-moisture")):
        if result := trial.results.get("application_efficiency"):
            application = result.si
        else:
            out.add_finding(UNUSABLE, trial=name)
    if application is None:
        return
    reservoir = settings.get("reservoir_efficiency") or 1.0
    errors = (Uncertainty(relative_sigma(each)) for each in (conveyance, application))
    out.add_result(
        "project_efficiency", with_relative_uncertainty(reservoir * conveyance.value * application.value, *errors)
    )
    out.add_method(
        N_("Project efficiency is that of the reservoir, {reservoir}, times conveyance, times application, {field}."),
        reservoir=Amount(reservoir, "%"),
        field=Amount(application, "%"),
    )


def _tabulate(balances: list[Balance], out: Prediction) -> None:
    columns = (
        Column(Label("Reach", "Tramo")),
        Column(Label("In", "Entra"), "L/s", "cfs"),
        Column(Label("Out", "Sale"), "L/s", "cfs"),
        Column(LOSS.label, "L/s", "cfs"),
        Column(labels.EFFICIENCY, "%"),
        Column(LOSS_PER_KM.label, "L/s", "cfs", us_scale=KM_A_MILE),
    )
    rows = [
        (
            each.name,
            each.inflow.value,
            each.outflow.value + each.turned_out,
            each.loss,
            each.efficiency,
            each.loss_per_km,
        )
        for each in balances
    ]
    count = len(columns) if any(each.length for each in balances) else -1
    out.add_table("reaches", N_("Each reach, with 95 % intervals"), columns[:count], (row[:count] for row in rows))


def _check(balance: Balance, gauged: dict[str, Evaluation], out: Prediction) -> None:
    reach, loss = balance.reach, balance.loss
    dates = {gauged[key].trial.date for key in (reach.upstream, reach.downstream, *reach.turnouts)} - {None}
    if len(dates) > 1:
        out.add_finding(DATES_DIFFER, reach=balance.name, dates=sorted(map(str, dates)))
    if (loss.high or 0) < 0:
        out.add_finding(GAINS, reach=balance.name, gain=Amount(loss.scaled(-1), "L/s", "cfs"))
    elif (loss.low or 0) < 0:
        out.add_finding(UNRESOLVED, reach=balance.name, loss=Amount(loss, "L/s", "cfs"))
    if (least := balance.least_efficiency) and (balance.efficiency.high or balance.efficiency.value) < least:
        out.add_finding(LEAKY, reach=balance.name, efficiency=Amount(balance.efficiency, "%"), least=Amount(least, "%"))
