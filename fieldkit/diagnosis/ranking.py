"""The causes in the order in which to mend them, as findings and as a table."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.findings import Finding
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.results import Column
from fieldkit.diagnosis.causes import CHECKS, IN_THE_RECORD, NAMES, OF_GROUND, Cause
from fieldkit.diagnosis.evidence import describe_evidence
from fieldkit.diagnosis.search import Search
from fieldkit.diagnosis.suspect import Suspect
from fieldkit.kinds.declaration import Evaluation
from fieldkit.methods import Floats, uniformity
from fieldkit.methods.intervals import Estimate
from fieldkit.methods.whole_block import block_du, draw_blocks

LEAST_LISTED = 0.1
LEAST_NAMED = 0.25  # for a cause of the likeliest set; it may share the rest with its rivals
LEAST_ASKED = 0.5  # for a mistake in the records
SURE = 0.9
MOST_PROBABILITY = 0.99  # the model is not sure enough of itself for more
GROUND_MATTERS = 0.03  # the DU that it costs, or a third of what it moves the mean flow by

_FAINT = Message(N_("It shows in the readings as a whole, not in any single one."))
_COLUMNS = (
    Column(Label("Cause", "Causa")),
    Column(Label("Probability", "Probabilidad"), "%"),
    Column(Label("DU once fixed", "UD tras corregir"), "%"),
    Column(Label("Mean flow once fixed", "Caudal medio tras corregir"), "L/h"),
)


@dataclass(frozen=True)
class RankedCause:
    cause: Cause
    probability: float
    is_named: bool
    evidence: list[Message]
    flows: Floats  # as measured, but for slips
    repaired_flows: Floats
    rows: tuple[int, ...] = ()
    allowed_for: float = 0.0  # the part of `flow_gain` that the comparison with the design already has

    @property
    def shown_probability(self) -> float:
        return min(round(self.probability, 2), MOST_PROBABILITY)

    @cached_property
    def du_gain(self) -> float:
        return float(uniformity.low_quarter_du(self.repaired_flows) - uniformity.low_quarter_du(self.flows))

    @cached_property
    def flow_gain(self) -> float:
        return float(self.repaired_flows.mean() / self.flows.mean() - 1)

    @property
    def place(self) -> tuple[object, ...]:
        """What can be mended comes first, and what is sure; then what costs the driest emitters, or all, the most."""
        effect = max(abs(np.log1p(self.flow_gain)), np.log1p(self.flow_gain) + self.du_gain)
        later = (not self.is_named, self.cause in IN_THE_RECORD, self.cause in OF_GROUND, self.probability < SURE)
        return (*later, -self.probability * (effect + 0.01))


def rank_causes(search: Search) -> list[RankedCause]:
    """Those of the likeliest explanation, and their rivals."""
    found = []
    for suspect in (Suspect(cause, search) for cause in Cause):
        cause, chance = suspect.cause, suspect.probability
        is_named = cause in search.best.causes and chance >= LEAST_NAMED
        is_named |= cause in IN_THE_RECORD and chance >= LEAST_ASKED
        if not (is_named or (chance >= LEAST_LISTED and cause in map(search.rival, search.best.causes - {*OF_GROUND}))):
            continue
        rows = tuple(suspect.residuals.rows[suspect.affected])
        ranked = RankedCause(cause, chance, is_named, [], search.flows, suspect.repaired_flows(), rows)
        if cause in OF_GROUND and is_named and not _ground_matters(ranked, search):
            continue
        evidence = describe_evidence(suspect) if is_named else []
        if is_named and cause not in IN_THE_RECORD and (rival := search.rival(cause)):
            evidence.append(Message(N_("Another possible cause: {rival}."), rival=NAMES[rival]))
        found.append(replace(ranked, evidence=evidence))
    return found


def faint_sign(search: Search, cause: Cause) -> Finding:
    """A cause that is less likely than not, so that the reader can see where to look."""
    suspect = Suspect(cause, search)
    rows = tuple(suspect.residuals.rows[suspect.affected])
    flows = suspect.repaired_flows()
    ranked = RankedCause(cause, suspect.probability, False, describe_evidence(suspect), search.flows, flows, rows)
    return _finding(ranked, Estimate(float(uniformity.low_quarter_du(flows))))


def _ground_matters(ground: RankedCause, search: Search) -> bool:
    """It must change something, and be likelier than a mistake in the records that would look the same."""
    rival = search.rival(ground.cause)
    is_doubted = rival in IN_THE_RECORD and search.probability(rival) > ground.probability
    return max(ground.du_gain, abs(ground.flow_gain) / 3) >= GROUND_MATTERS and not is_doubted


def add_causes(found: list[RankedCause], out: Evaluation) -> None:
    if not any(each.is_named for each in found):
        return
    rows, findings, survey = [], [], out.detail
    for ranked in sorted(found, key=lambda each: each.place):
        du = block_du(ranked.repaired_flows, draw_blocks(ranked.repaired_flows, survey.places, survey.catch_error))
        if ranked.cause not in IN_THE_RECORD:
            name = Message("{cause}", cause=NAMES[ranked.cause])
            rows.append((name, ranked.shown_probability, du, float(ranked.repaired_flows.mean())))
        if ranked.is_named:
            findings.append(_finding(ranked, du))
    out.findings[:0] = findings
    if rows:
        out.add_table(
            "causes", N_("Causes in the order to fix them, with the effect of each repair alone"), _COLUMNS, rows
        )


def _finding(ranked: RankedCause, du: Estimate) -> Finding:
    text = N_("Once this is fixed, expect a uniformity (DU) of {du} and an average flow of {flow}.")
    if ranked.cause in OF_GROUND:
        text = N_("Without the effect of the ground, the uniformity (DU) would be {du} and the average flow {flow}.")
    found = CHECKS[ranked.cause].found(
        ranked.rows,
        cause=NAMES[ranked.cause],
        likelihood=Message(N_("{chance} likely"), chance=Amount(ranked.shown_probability, "%")),
        evidence=reduce(
            lambda first, then: Message("{first} {then}", first=first, then=then), ranked.evidence or [_FAINT]
        ),
        mended=Message(text, du=Amount(du, "%"), flow=Amount(float(ranked.repaired_flows.mean()), "L/h")),
        du_gain=ranked.du_gain,
        flow_gain=ranked.flow_gain - ranked.allowed_for,
    )
    return replace(found, probability=ranked.shown_probability)
