"""The sentences that say what the readings show of each cause. Their flows and heads are the sheet's own means."""

import math

import numpy as np

from fieldkit.core.display import Amount, number
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.diagnosis.causes import Cause
from fieldkit.diagnosis.residuals import Change, Residuals
from fieldkit.diagnosis.suspect import Suspect
from fieldkit.methods import Mask

MOST_NAMED = 3
LEAST_CONTRAST = 0.04  # between two means, for them to be quoted
_ENDS, _STARTS, _ELSEWHERE = (
    Message(each) for each in (N_("At the ends of the laterals"), N_("at the start"), N_("elsewhere"))
)
_OTHER_LATERALS = Message(N_("on the other laterals"))


def describe_evidence(suspect: Suspect) -> list[Message]:
    return _EVIDENCE[suspect.cause](suspect)


def _share(ratio: float) -> Amount:
    return Amount(round(ratio, 2), "%")


def _contrast(residuals: Residuals, here: Message, these: Mask, there: Message, those: Mask) -> list[Message]:
    """The mean flows of two parts of the block where they differ, and their heads where both have some."""
    said: list[Message] = []
    for which, unit, us in ((residuals.is_flow, "L/h", None), (~residuals.is_flow, "m", "psi")):
        if not ((which & these).any() and (which & those).any()):
            continue
        one, other = (float(residuals.measured[which & part].mean()) for part in (these, those))
        text = N_("{here} the emitters average {these}, compared with {those} {there}.")
        if us:
            text = (
                N_("The pressures are {these} and {those}.")
                if said
                else N_("{here} the pressure is {these}, compared with {those} {there}.")
            )
        elif math.isclose(one, other, rel_tol=LEAST_CONTRAST):
            continue
        said.append(Message(text, here=here, there=there, these=Amount(one, unit, us), those=Amount(other, unit, us)))
    return said


def _name(residuals: Residuals, which: Mask, field: str) -> object:
    """The lateral or the emitter of the earliest of some readings, as the sheet has it."""
    rows = residuals.survey.rows
    at = residuals.reading[which][np.nan_to_num(residuals.along[which]).argmin()]
    word, side = rows.words(field)[at], rows.words("side")[at]
    name = (
        choice.label.lowered if (choice := rows.table.by_name[field].choice(word)) else word or number(rows[field][at])
    )
    if field == "lateral" and len(set(rows.words("side"))) > 1 and side:
        return Message(N_("{number} left") if side == "left" else N_("{number} right"), number=name)
    return name


def _place(residuals: Residuals, which: Mask) -> Message:
    names = {field: _name(residuals, which, field) for field in ("lateral", "emitter")}
    return Message(N_("lateral {lateral} (emitter {emitter})"), **names)


def _against_design(residuals: Residuals) -> list[Message]:
    said = []
    for which, text, unit, us in (
        (residuals.is_flow, N_("The emitters average {measured}, but should give {due}."), "L/h", None),
        (~residuals.is_flow, N_("The pressure averages {measured}, but should be {due}."), "m", "psi"),
    ):
        if which.any():
            measured, due = (float(each[which].mean()) for each in (residuals.measured, residuals.predicted))
            said.append(Message(text, measured=Amount(measured, unit, us), due=Amount(due, unit, us)))
    return said


def _head_evidence(suspect: Suspect) -> list[Message]:
    head, size = suspect.residuals.head, suspect.search.free_head(suspect.explanation)
    if suspect.residuals.compensates:  # their flows, once starved, fit no head
        size = suspect.search.size(suspect.explanation, Change.HEAD)
    evidence = Message(
        N_("The readings point to an inlet pressure of {fitted} instead of {head}."),
        fitted=Amount(head * math.exp(size.value), "m", "psi"),  # its interval is that of `fitted_inlet_head`
        head=Amount(head, "m", "psi"),
    )
    return [*_against_design(suspect.residuals), evidence]


def _emitter_evidence(suspect: Suspect) -> list[Message]:
    size = suspect.search.size(suspect.explanation, Change.EMITTER).map(math.exp)
    evidence = Message(
        N_("At the same pressure, these emitters give {share} of the flow of those in the design."),
        share=Amount(size, "%"),
    )
    return [*_against_design(suspect.residuals), evidence]


def _wear_evidence(suspect: Suspect) -> list[Message]:
    evidence = Message(
        N_("At the same pressure the flows vary by {found}; emitters in good condition vary by about {sound}."),
        found=_share(suspect.explanation.fit.sigma),
        sound=_share(suspect.search.catalogue.scatter.sigma),
    )
    return [evidence]


def _clogging_evidence(suspect: Suspect) -> list[Message]:
    residuals, clogged = suspect.residuals, suspect.clogged
    if not 0 < clogged.sum() < residuals.is_flow.sum():
        return [Message(N_("The emitters that differ from those around them mostly give less water."))]
    evidence = Message(
        N_(
            "{count} of {total} {total:emitter|emitters} {count:gives|give} less than the rest: {low} on average, "
            "compared with {others}."
        ),
        count=clogged.sum(),
        total=residuals.is_flow.sum(),
        low=Amount(float(residuals.measured[clogged].mean()), "L/h"),
        others=Amount(float(residuals.measured[residuals.is_flow & ~clogged].mean()), "L/h"),
    )
    return [evidence]


def _clogged_ends_evidence(suspect: Suspect) -> list[Message]:
    residuals = suspect.residuals
    ends = residuals.along >= residuals.along[suspect.faults[0].within].min()
    return _contrast(residuals, _ENDS, ends, _ELSEWHERE, ~ends)


def _pinch_evidence(suspect: Suspect) -> list[Message]:
    residuals, evidence = suspect.residuals, []
    for beyond in (fault.within for fault in suspect.faults if fault.within is not None):
        on, along = residuals.lateral == residuals.lateral[beyond][0], np.nan_to_num(residuals.along)
        lateral, emitter = _name(residuals, beyond, "lateral"), _name(residuals, beyond, "emitter")
        text = (
            N_("On lateral {lateral}, from emitter {emitter} on,")
            if (on & ~beyond).any()
            else N_("On lateral {lateral}")
        )
        here = Message(text, lateral=lateral, emitter=emitter)
        evidence += _contrast(residuals, here, beyond, _OTHER_LATERALS, ~on & (along >= along[beyond].min() - 0.05))
    return evidence


def _leak_evidence(suspect: Suspect) -> list[Message]:
    residuals, evidence = suspect.residuals, []
    if residuals.excess_inflow and residuals.excess_inflow[0] > residuals.excess_inflow[1]:
        text = N_("{share} more water enters the block than the emitters deliver.")
        evidence.append(Message(text, share=_share(math.expm1(residuals.excess_inflow[0]))))
    if (on := suspect.faults[0].within) is not None:
        here = Message(N_("On lateral {lateral}"), lateral=_name(residuals, on, "lateral"))
        evidence += _contrast(residuals, here, on, _OTHER_LATERALS, ~on)
    return evidence


def _fall(residuals: Residuals, of_manifold: bool) -> list[Message]:
    """From the near third of a pipe to its far third."""
    places = residuals.across if of_manifold else residuals.along
    near, far = (np.abs(places - end) < 0.3 for end in (np.nanmin(places), np.nanmax(places)))
    if of_manifold:
        return _contrast(residuals, Message(N_("On the last laterals")), far, Message(N_("on the first ones")), near)
    return _contrast(residuals, _ENDS, far, _STARTS, near)


def _pipe_loss_evidence(suspect: Suspect) -> list[Message]:
    pipe = Change.MANIFOLD if suspect.cause is Cause.MANIFOLD else Change.LATERALS
    size, sizes = suspect.search.size(suspect.explanation, pipe), suspect.search.sizes(suspect.explanation)
    return [*_fall(suspect.residuals, pipe is Change.MANIFOLD), *suspect.residuals.describe_loss(pipe, size, sizes)]


def _wider_manifold_evidence(suspect: Suspect) -> list[Message]:
    evidence = N_(
        "The design expects a loss of {designed} along the manifold, but the last laterals show little of it."
    )
    return [Message(evidence, designed=Amount(suspect.residuals.losses[Change.MANIFOLD], "m", "psi"))]


def _slope_evidence(suspect: Suspect) -> list[Message]:
    evidence = []
    for change in (fault.change for fault in suspect.faults if fault.change):
        of_manifold, size = change is Change.MANIFOLD_SLOPE, suspect.search.size(suspect.explanation, change)
        text = N_("This suggests that the ground rises along {pipe} more than expected.")
        if size.value < 0:
            text = N_("This suggests that the ground falls along {pipe} more than expected.")
        pipe = Message(N_("the manifold") if of_manifold else N_("the laterals"))
        evidence += [*_fall(suspect.residuals, of_manifold), Message(text, pipe=pipe)]
    return evidence


def _uneven_ground_evidence(suspect: Suspect) -> list[Message]:
    residuals = suspect.residuals
    rise = -suspect.effect * residuals.heads / np.maximum(residuals.by_pressure, 0.01)
    text = N_(
        "The flow is high in some patches and low in others, as on ground that rises and falls by about {height}."
    )
    evidence = [Message(text, height=Amount(float(f"{np.ptp(rise):.1g}"), "m"))]
    if residuals.survey.rows.filled("lateral", "emitter").all():
        top, bottom = (_place(residuals, rise == end) for end in (rise.max(), rise.min()))
        evidence.append(
            Message(N_("The ground seems highest near {top}, and lowest near {bottom}."), top=top, bottom=bottom)
        )
    return evidence


def _unequal_laterals_evidence(suspect: Suspect) -> list[Message]:
    """Compensating emitters show it only in their heads."""
    residuals = suspect.residuals
    of_heads = residuals.compensates and suspect.faults[0].of_pressure and residuals.has_heads
    members = [
        (residuals.lateral == each) & (residuals.is_flow != of_heads) for each in suspect.search.catalogue.laterals
    ]
    members = sorted(filter(np.any, members), key=lambda on: residuals.measured[on].mean())
    lowest = members[: max(min(MOST_NAMED, len(members) // 3), 1)]
    text = N_("On laterals {laterals}") if len(lowest) > 1 else N_("On lateral {lateral}")
    names, these = (
        [_name(residuals, on, "lateral") for on in lowest],
        np.isin(residuals.lateral, [residuals.lateral[on][0] for on in lowest]),
    )
    return _contrast(residuals, Message(text, laterals=names, lateral=names), these, _OTHER_LATERALS, ~these)


def _numbering_evidence(_suspect: Suspect) -> list[Message]:
    return [Message(N_("The readings change along the manifold as the design expects, but in reverse order."))]


_EVIDENCE = {
    Cause.LOW_HEAD: _head_evidence,
    Cause.HIGH_HEAD: _head_evidence,
    Cause.WRONG_EMITTER: _emitter_evidence,
    Cause.WEAR: _wear_evidence,
    Cause.CLOGGING: _clogging_evidence,
    Cause.CLOGGED_ENDS: _clogged_ends_evidence,
    Cause.PINCH: _pinch_evidence,
    Cause.LEAK: _leak_evidence,
    Cause.MANIFOLD: _pipe_loss_evidence,
    Cause.WIDER_MANIFOLD: _wider_manifold_evidence,
    Cause.LATERAL_LOSS: _pipe_loss_evidence,
    Cause.GROUND: _slope_evidence,
    Cause.UNEVEN_GROUND: _uneven_ground_evidence,
    Cause.LATERALS_DIFFER: _unequal_laterals_evidence,
    Cause.NUMBERING: _numbering_evidence,
}
