"""Whether a channel can be what it was taken for, and what its user should know."""

import datetime
import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from fieldkit.core.display import Amount
from fieldkit.core.findings import Finding, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE
from fieldkit.core.problems import refusal
from fieldkit.core.quantities import HEAD, LENGTH
from fieldkit.readers.loggers.channels import Use
from fieldkit.readers.loggers.log import Channel

LEAST_AIR = 5.0  # [m] of water: the air's pressure at 5,500 m above the sea
LONGEST_STEP = 5  # times the usual one

CHANNEL_CHOSEN = check(
    "logger-channel-chosen",
    "note",
    N_('The channel "{channel}" was read as {field}.'),
    N_("If that is wrong, say what each channel holds when you load the file."),
)
ZERO_UNKNOWN = check(
    "logger-zero-unknown",
    "warning",
    N_('The channel "{channel}" was read as the head, though the file does not say where its zero is.'),
    N_("Check it against the staff gauge. If they differ, set the reference level in the logger's program."),
)
AIR_POSSIBLE = check(
    "logger-air-pressure",
    "warning",
    N_('"{channel}" comes from a sealed sensor, and may still include the air\'s pressure or its changes.'),
    N_("Unless that is done, compensate it with a barometer's record in the logger's program, and export it again."),
)
UNIT_DIFFERS = check(
    "logger-unit-differs",
    "warning",
    N_('The logger gives "{channel}" in {own}, but it was read in {unit}, as you said.'),
    N_("Check which of the two is right."),
)
BELOW_ZERO = check(
    "logger-head-negative",
    "warning",
    N_("{count} {count:head is|heads are} below zero, and {count:was|were} read as 0, that is, as no flow."),
    N_("If water was flowing then, the sensor's zero is wrong, and so is every head."),
)
GAP = check(
    "logger-gap",
    "warning",
    N_(
        "The record has {count} {count:gap, of|gaps, the longest of} {gap}. The flow was taken to change evenly across "
        "{count:it|them}."
    ),
    N_("If it did not, split the record at the gaps."),
    OWN_RULE,
)

_NUMBER = re.compile(r"-?[0-9.,]*[0-9](?:[eE][-+]?[0-9]{1,2})?")


def rough_number(text: str) -> float | None:
    """Good enough for a size and a sign, before the file's decimal mark is settled."""
    if len(text) > 30 or not _NUMBER.fullmatch(text):
        return None
    return float(re.sub(r"\.(?=.*\.)", "", text.replace(",", ".")))


def check_channel(channel: Channel, use: Use, values: list[str]) -> Iterator[Finding]:
    """Raises InputError for a level that holds the weight of the air."""
    quantity = use.field.quantity
    own, unit = quantity.symbol(channel.unit), quantity.symbol(use.unit)
    if own and unit and own != unit:
        yield UNIT_DIFFERS.found(channel=channel.name, own=own, unit=unit)
    if not use.is_mapped and use.field.name == "head":
        yield ZERO_UNKNOWN.found(channel=channel.name)
    elif not use.is_mapped:
        yield CHANNEL_CHOSEN.found(channel=channel.name, field=use.field.called)
    if quantity not in (HEAD, LENGTH) or channel.measure in ("level", ""):
        return
    if channel.measure == "air":
        cause = N_('"{channel}" is the pressure of the air, not a water level.')
        raise refusal(cause, N_("Use the record of the sensor that was in the water."), channel=channel.name)
    numbers = [number for text in values if (number := rough_number(text)) is not None]
    usual = HEAD.to_si(median(numbers), symbol) if numbers and (symbol := own or unit) else 0
    # A ring's level is used only by its changes.
    if quantity is HEAD and usual >= LEAST_AIR:
        raise refusal(
            N_('"{channel}" reads about {level} of water, so it seems to include the air\'s pressure, and is no head.'),
            N_("Compensate it with a barometer's record in the logger's program, and export it again."),
            channel=channel.name,
            level=Amount(usual, "m"),
        )
    yield AIR_POSSIBLE.found(channel=channel.name)


def check_gaps(timed: list[tuple[int, datetime.datetime]]) -> Iterator[Finding]:
    """From the row and the time of each head."""
    steps = [(row, (time - before).total_seconds()) for (_row, before), (row, time) in pairwise(timed) if time > before]
    longest = LONGEST_STEP * median(step for _row, step in steps) if steps else 0
    if gaps := {row: step for row, step in steps if step > longest}:
        yield GAP.found(gaps, count=len(gaps), gap=Amount(max(gaps.values()), "h"))
