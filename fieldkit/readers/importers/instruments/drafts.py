"""What the instruments' readers share."""

import re
from collections.abc import Iterable, Mapping
from pathlib import PurePath

from fieldkit.core.entries import Notation
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError, refusal
from fieldkit.core.quantities import FLOW
from fieldkit.core.trial import Source
from fieldkit.kinds.gauging.current_meter import KIND
from fieldkit.kinds.gauging.current_meter.checks import FLOWTRACKER
from fieldkit.readers.draft import Cell, Draft, DraftReading
from fieldkit.readers.refusals import refusal_at
from fieldkit.readers.result import ReadOptions

WEAKEST_SIGNAL = 10.0  # [dB]
WIDEST_ANGLE = 20.0  # [degrees]

COPY_AGAIN = N_("Copy or export it from the instrument again.")

SIGNAL_WEAK = check(
    "instrument-signal-weak",
    "warning",
    N_("{count} {count:reading has|readings have} a signal-to-noise ratio below {limit} dB."),
    N_("The water is too clear for the sensor; stir up some silt upstream, and repeat them."),
    FLOWTRACKER,
)
CURRENT_SLANTED = check(
    "instrument-current-slanted",
    "note",
    N_("In {count} {count:reading|readings} the current is more than {limit}° off square to the tape."),
    N_("Only the part square to the tape counts. If there are many, choose a straighter reach."),
    FLOWTRACKER,
)
TOTAL_UNREAD = check(
    "instrument-total-unread",
    "note",
    N_('The instrument\'s own total, "{text}", could not be read, so the flow was not checked against it.'),
    N_("Compare them by hand."),
)


Signal = tuple[int, float | None, float | None]  # a row, its signal-to-noise ratio, and its current's angle


def started(source: Source, notation: Notation, equation: str, **general: str) -> Draft:
    """A draft with its method and general fields, and no readings yet."""
    method = next((name for name in ("mid", "mean") if equation.lower().startswith(name)), None)
    if not method:
        raise refusal(
            N_('The instrument worked out its flow by "{text}", which fieldkit does not recompute.'),
            N_("Export the gauging with the mid-section or the mean-section method."),
            text=equation,
        )
    header = {name: Cell(text) for name, text in {**general, "method": f"{method}-section"}.items()}
    return Draft(KIND, PurePath(source.name).stem, source, header, {"readings": []}, notation=notation)


def add_reading(draft: Draft, row: int, **cells: Cell) -> None:
    draft.tables["readings"].append(DraftReading(row, cells))


def add_total(draft: Draft, text: str) -> None:
    """The instrument's own flow, from a number and its unit."""
    value, _space, unit = text.partition(" ")
    if FLOW.symbol(unit) and re.fullmatch(r"-?[0-9][0-9.,]*", value):
        draft.header["instrument_flow"] = Cell(value, unit)
    else:
        draft.remarks.append(TOTAL_UNREAD.found(text=text))


def signal_in(row: int, cells: Mapping[str, str]) -> Signal:
    return row, number_in(cells.get("SNR", "")), number_in(cells.get("Angle", ""))


def check_signals(draft: Draft, readings: list[Signal]) -> None:
    """A probe that faced backwards is not slanted."""
    if weak := [row for row, signal, _angle in readings if signal is not None and signal < WEAKEST_SIGNAL]:
        draft.remarks.append(SIGNAL_WEAK.found(weak, count=len(weak), limit=WEAKEST_SIGNAL))
    if slanted := [row for row, _signal, angle in readings if angle and WIDEST_ANGLE < abs(angle) < 180 - WIDEST_ANGLE]:
        draft.remarks.append(CURRENT_SLANTED.found(slanted, count=len(slanted), limit=WIDEST_ANGLE))


def notation_of(cells: Iterable[str], options: ReadOptions) -> Notation:
    """Instruments write no thousands marks, so a comma in a number is the decimal mark."""
    has_commas = any(re.fullmatch(r"-?[0-9]+,[0-9]+", cell) for cell in cells)
    return Notation("," if has_commas else ".", options.date_order)


def number_in(text: str) -> float | None:
    return float(text.replace(",", ".")) if re.fullmatch(r"-?[0-9]{1,12}(?:[.,][0-9]+)?", text) else None


def check_count(found: int, declared: str) -> None:
    if not re.fullmatch("[0-9]{1,6}", declared):
        raise incomplete(N_("the number of stations"))
    if found != int(declared):
        raise refusal(
            N_(
                "The file says that it has {declared} {declared:station|stations}, but holds {found}: it is cut short, "
                "or was edited."
            ),
            COPY_AGAIN,
            declared=int(declared),
            found=found,
        )


def incomplete(lacking: str, row: int | None = None) -> InputError:
    cause = N_("The instrument's file is cut short or damaged: it lacks {what}.")
    return refusal_at(row, cause, COPY_AGAIN, what=Message(lacking))


def under_ice(row: int) -> InputError:
    return refusal_at(
        row,
        N_("This gauging was made under ice, which fieldkit does not evaluate."),
        N_("Enter the depths below the ice and the mean velocities in a current-meter sheet."),
    )
