"""What a user may ask of any plan, and the reading of what was typed."""

from dataclasses import replace

from fieldkit.core.display import shown_unit
from fieldkit.core.entries import Notation, UnitError, parse_entry
from fieldkit.core.fields import Field
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError, refusal
from fieldkit.core.quantities import LENGTH, NUMBER, PERCENT
from fieldkit.core.trial import Entry
from fieldkit.core.values import Values
from fieldkit.kinds.sprinklers.fields import CAN_SIZE

PRECISION = Field(
    "precision",
    Label("Precision of DU (± points)", "Precisión de la UD (± puntos)"),
    NUMBER,
    minimum=0.5,
    maximum=25,
    hint=N_("With 3, a DU of 88 % is known to lie between about 85 and 91. Leave it blank for the usual sample."),
)
CV = Field(
    "cv",
    Label("Expected variation, CV", "Variación esperada, CV"),
    PERCENT,
    "%",
    minimum=1,
    maximum=40,
    hint=N_("From one emitter or can to the next, if an earlier test shows it. An old system varies more."),
)
CAN_DIAMETER = replace(CAN_SIZE[0], above=None, minimum=3, maximum=60)
DEPTH = Field(
    "depth",
    Label("Depth in a pass", "Lámina por pasada"),
    LENGTH,
    "mm",
    minimum=1,
    maximum=300,
    hint=N_("If you know it, the plan says what each can should catch."),
)


def read_option(field: Field, text: str, unit: str = "") -> Entry | None:
    """A bare number is in `unit`, or else in the field's usual one. Either decimal mark will do."""
    try:
        entry = parse_entry(field, text, unit or shown_unit(field.unit, field.us), Notation(decimal=""))
    except UnitError:
        raise
    except InputError as error:  # whose hints speak of a sheet's cells
        raise InputError(*(replace(each, hint=Message(N_("Correct it."))) for each in error.problems)) from None
    if entry is None and field.required:
        raise refusal(
            N_("{field} is needed to plan the trial."), N_("An approximate value will do."), field=field.label
        )
    return entry


def wanted_precision(options: Values) -> float | None:
    return round(options["precision"] / 100, 6) if options.given("precision") else None
