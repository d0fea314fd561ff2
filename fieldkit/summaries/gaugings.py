"""Gaugings side by side, and whether those of one flow agree."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.results import Column
from fieldkit.core.spelling import folded
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.gauging.shared import GAUGING_POINT, GAUGINGS
from fieldkit.methods.agreement import agreement, relative_sigma
from fieldkit.summaries import Summary, by_site
from fieldkit.summaries.headlines import TRIAL

SIGNIFICANCE = 0.05
COMBINED = Label("Combined flow", "Caudal combinado")

DISAGREE = check(
    "gaugings-disagree",
    "warning",
    N_("The gaugings at {point} differ by more than their uncertainty explains. The farthest from the rest: {trials}."),
    N_("Check their readings and findings, and whether the flow changed between them. They are not combined."),
    N_("A chi-square test, at the 5 % level"),
)


def summarise(evaluations: Sequence[Evaluation]) -> Iterator[Summary]:
    """One site is not one flow: a canal loses and divides. Only a shared gauging point says that it is."""
    gauged = (each for each in evaluations if each.trial.kind in GAUGINGS and "flow" in each.results)
    for site, trials in by_site(gauged).items():
        groups: dict[tuple[str | None, datetime.date | None, str], list[Evaluation]] = defaultdict(list)
        for each in trials:
            groups[each.trial.campaign, each.trial.date, folded(_point(each))].append(each)
        for (_campaign, _date, point), group in groups.items():
            if point and len(group) > 1:
                yield _of_one_flow(site, group)
            elif len({method_of(each) for each in group}) > 1:
                yield _unplaced(site, group)


def method_of(evaluation: Evaluation) -> Label:
    """The kind, or the tracer of a timed run."""
    kind = find_kind(evaluation.trial.kind)
    inputs = kind.inputs(evaluation.trial)
    tracer = inputs.fields["tracer"].choice(inputs.word("tracer")) if "tracer" in inputs.fields else None
    return (tracer or kind).label


def _point(evaluation: Evaluation) -> str:
    entry = evaluation.trial.header.get(GAUGING_POINT.name)
    return str(entry.value) if entry else ""


def _of_one_flow(site: str, group: list[Evaluation]) -> Summary:
    summary = _side_by_side(site, group, Message(N_("Gaugings of one flow: {point}"), point=_point(group[0])))
    weighable = [each for each in group if relative_sigma(each.results["flow"].si)]
    if len(weighable) < len(group):  # no flow, or a flow upstream
        odd = [each for each in group if each not in weighable]
        if weighable:
            summary.add_finding(DISAGREE, point=_point(group[0]), trials=[each.trial.name for each in odd])
        return summary
    joint = agreement([each.results["flow"].si for each in group])
    if joint.chance >= SIGNIFICANCE:
        summary.add_result("flow", joint.mean)
    else:
        # Of two, nothing says which is wrong.
        odd = group if len(group) == 2 else [group[joint.farthest]]
        summary.add_finding(DISAGREE, point=_point(group[0]), trials=[each.trial.name for each in odd])
    summary.add_method(
        N_(
            "Gaugings with the same site, date and gauging point are taken as one flow. Where they agree, each weighs "
            "in the combined flow by the inverse of its relative variance. An error that they share, such as one "
            "measurement of the section, is not allowed for."
        )
    )
    return summary


def _unplaced(site: str, group: list[Evaluation]) -> Summary:
    summary = _side_by_side(site, group, Message(N_("Gaugings side by side")))
    summary.add_skipped_check(N_("whether these gaugings are of one flow, and agree"), GAUGING_POINT.label)
    return summary


def _side_by_side(site: str, group: list[Evaluation], title: Message) -> Summary:
    if date := group[0].trial.date:
        title = Message("{title}, {date}", title=title, date=str(date))
    flow = group[0].results["flow"].spec  # one unit serves them all
    combined = replace(flow, label=COMBINED)
    summary = Summary(name="gaugings", title=title, site=site, evaluations=group, result_specs=(combined,), detail=flow)
    summary.add_table(
        "gaugings",
        N_("Each gauging with its 95 % interval"),
        (TRIAL, Column(Label("Method", "Método")), Column(flow.label, flow.unit, flow.us)),
        ((each.trial.name, method_of(each), each.results["flow"].si) for each in group),
    )
    return summary
