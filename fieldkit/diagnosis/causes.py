"""The causes, and the finding of each: what it is, and what to do about it."""

from enum import StrEnum

from fieldkit.core.findings import Check, check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE


class Cause(StrEnum):
    LOW_HEAD = "low-head"
    HIGH_HEAD = "high-head"
    WRONG_EMITTER = "wrong-emitter"
    WEAR = "wear"
    CLOGGING = "scattered-clogging"
    CLOGGED_ENDS = "clogged-ends"
    PINCH = "pinched-lateral"
    LEAK = "leak"
    MANIFOLD = "undersized-manifold"
    WIDER_MANIFOLD = "manifold-loses-less"
    LATERAL_LOSS = "lateral-loss"
    GROUND = "ground-slope"
    UNEVEN_GROUND = "uneven-ground"
    LATERALS_DIFFER = "laterals-differ"
    NUMBERING = "laterals-reversed"


OF_LEVEL = (Cause.LOW_HEAD, Cause.HIGH_HEAD, Cause.WRONG_EMITTER)  # they move every flow alike
IN_EMITTERS = (Cause.WRONG_EMITTER, Cause.WEAR, Cause.CLOGGING, Cause.CLOGGED_ENDS)
OF_GROUND = (Cause.GROUND, Cause.UNEVEN_GROUND)
IN_THE_RECORD = (Cause.NUMBERING, Cause.WIDER_MANIFOLD)  # corrected on paper, so no flow changes

NAMES = {
    Cause.LOW_HEAD: Label("Low inlet head", "Carga de entrada baja"),
    Cause.HIGH_HEAD: Label("High inlet head", "Carga de entrada alta"),
    Cause.WRONG_EMITTER: Label("Wrong emitter", "Emisor distinto al del diseño"),
    Cause.WEAR: Label("Worn or mixed emitters", "Emisores desgastados o mezclados"),
    Cause.CLOGGING: Label("Scattered clogging", "Taponamiento disperso"),
    Cause.CLOGGED_ENDS: Label("Clogged lateral ends", "Taponamiento al final de los laterales"),
    Cause.PINCH: Label("Pinched lateral", "Lateral estrangulado"),
    Cause.LEAK: Label("Leak", "Fuga"),
    Cause.MANIFOLD: Label("Undersized manifold", "Distribuidora de diámetro insuficiente"),
    Cause.WIDER_MANIFOLD: Label(
        "Manifold that loses less than designed", "Distribuidora con menos pérdida que en el diseño"
    ),
    Cause.LATERAL_LOSS: Label("Extra loss in the laterals", "Pérdida adicional en los laterales"),
    Cause.GROUND: Label("Sloping ground", "Pendiente del terreno"),
    Cause.UNEVEN_GROUND: Label("Uneven ground", "Terreno ondulado"),
    Cause.LATERALS_DIFFER: Label("Laterals that differ", "Laterales desiguales"),
    Cause.NUMBERING: Label("Laterals numbered from the far end", "Laterales numerados desde el otro extremo"),
}
_ADVICE = {
    Cause.LOW_HEAD: N_(
        "Clean the filter, open the valves fully, and check the regulators and the water supply. {mended}"
    ),
    Cause.HIGH_HEAD: N_("Adjust the pressure regulator or install one, or irrigate for less time. {mended}"),
    Cause.WRONG_EMITTER: N_(
        "Check the model marked on the emitters, and test a few next to new ones, since scale can also lower every "
        "flow. Then replace the emitters, or adjust the run time and the design to suit them. {mended}"
    ),
    Cause.WEAR: N_("Replace the emitters that are worn, damaged or of a different model. {mended}"),
    Cause.CLOGGING: N_("Clean or replace the clogged emitters, and check the filter and the water quality. {mended}"),
    Cause.CLOGGED_ENDS: N_(
        "Flush the laterals until the water runs clear, and clean or replace the last emitters. From now on, flush "
        "more often. {mended}"
    ),
    Cause.PINCH: N_("Walk the weak lateral, and fix any kink, blocked connector or closed valve. {mended}"),
    Cause.LEAK: N_(
        "Walk the lines while irrigating, and repair the leaks: look for puddles, holes and open ends. {mended}"
    ),
    Cause.MANIFOLD: N_(
        "Check the manifold for a blockage or a leak. If there is none, use a larger pipe or feed it from the middle. "
        "{mended}"
    ),
    Cause.WIDER_MANIFOLD: N_(
        "Check the manifold's inside diameter, its slope and where it is fed, and correct the design."
    ),
    Cause.LATERAL_LOSS: N_(
        "Check the laterals for leaks and open ends, and check that their diameter and length match the design. "
        "{mended}"
    ),
    Cause.GROUND: N_(
        "Measure the slope of the ground and the pipe diameters, and have the design checked with them. {mended}"
    ),
    Cause.UNEVEN_GROUND: N_(
        "Check the high and low spots in the field. More pressure, or pressure-compensating emitters, would even out "
        "the flow. {mended}"
    ),
    Cause.LATERALS_DIFFER: N_(
        "Check the laterals that give the least water for blocked connectors, trapped air, different emitters or "
        "higher ground. {mended}"
    ),
    Cause.NUMBERING: N_(
        "Check at which end the water enters. If lateral 1 is not the nearest to it, correct the sheet."
    ),
}
_QUESTIONS = {
    Cause.WIDER_MANIFOLD: N_("Is the manifold wider than the design says ({likelihood})? {evidence}"),
    Cause.NUMBERING: N_("Are the laterals numbered from the far end ({likelihood})? {evidence}"),
}
_TEXT = N_("{cause} ({likelihood}). {evidence}")
_BRIEF = "{cause} ({likelihood})."
CHECKS: dict[Cause, Check] = {
    cause: check(f"cause-{cause}", "note", _QUESTIONS[cause], advice, OWN_RULE)
    if cause in IN_THE_RECORD
    else check(f"cause-{cause}", "warning", _TEXT, advice, OWN_RULE, fault=True, brief=_BRIEF)
    for cause, advice in _ADVICE.items()
}
