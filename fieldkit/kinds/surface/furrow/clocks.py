"""A furrow's times of day, as times since the water was let in."""

import math
from dataclasses import replace

from fieldkit.core.display import Amount
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.core.quantities import DURATION
from fieldkit.core.times import Clock, clock_text_with_days, is_twelve_hour, parse_clocks
from fieldkit.core.trial import Entry
from fieldkit.core.units import DAY, HOUR, MINUTE
from fieldkit.kinds.inputs import Inputs, Rows

MISTYPED_WITHIN = 2 * HOUR  # a time this little before the event that it should follow has not gone round the clock
LONGEST_STEP = 6 * HOUR
ROUNDING = 1.5 * MINUTE

NO_START = check(
    "furrow-start-unknown",
    "error",
    N_("Times of day are given, but not the time at which the water was let in."),
    N_('Add "Start clock" to the header, or a row at distance 0 with that time under "Advance clock".'),
)
TURNED = check(
    "furrow-clock-turned",
    "note",
    N_("The clock was taken to pass noon or midnight, so {clock} is {elapsed} after the start at {start}."),
    N_('If it was later, write a.m. or p.m., the date, or the days after the start as in "07:00 +1d".'),
)
LONG_STEP = check(
    "furrow-clock-step-long",
    "warning",
    N_("{clock} was taken as {elapsed} after the start at {start}, which is long after the time before it."),
    N_('Check it. To leave no doubt, write the dates, or the days after the start as in "07:00 +1d".'),
    OWN_RULE,
)
TIMES_DIFFER = check(
    "furrow-times-differ",
    "warning",
    N_("{field} is given both as a duration and as a time of day, and they differ. The duration was used."),
    N_("Keep the one that is right, and remove the other."),
    OWN_RULE,
)
CHECKS = (NO_START, TURNED, LONG_STEP, TIMES_DIFFER)


def with_durations(inputs: Inputs, out: Outcome) -> Inputs:
    """The inputs with `advance`, `cutoff` and `recession` filled from their clocks."""
    rows = inputs.rows().sorted_by("distance")
    if not (inputs.given("cutoff_clock") or rows.has("advance_clock") or rows.has("recession_clock")):
        return inputs
    header, cells = dict(inputs.entries), [dict(reading.entries) for reading in rows.readings]
    at_inlet = rows.where((rows["distance"] == 0) & rows.filled("advance_clock")).readings
    if not (start := header.get("start_clock") or next((each.entries["advance_clock"] for each in at_inlet), None)):
        names = ("advance", "cutoff", "recession")
        if all(name in each for each in (header, *cells) for name in names if f"{name}_clock" in each):
            return inputs
        raise FindingError(NO_START)

    timer = _Timer(start, [entry for each in (header, *cells) for name, entry in each.items() if "_clock" in name], out)
    front = 0.0
    for entries, row in zip(cells, rows.row_numbers.tolist(), strict=True):
        front = max(front, timer.fill(entries, "advance", front, front - MISTYPED_WITHIN, [row]))
    # The front may run on for hours after the cutoff, and the water for any time before it.
    timer.fill(header, "cutoff", front, max(front - LONGEST_STEP, 0), [], closely=False)
    cutoff = _seconds(header.get("cutoff"))
    for entries, row in zip(cells, rows.row_numbers.tolist(), strict=True):
        wet = max(cutoff, _seconds(entries.get("advance")))
        timer.fill(entries, "recession", wet, wet - MISTYPED_WITHIN, [row], closely=bool(cutoff))
    timer.report(inputs, rows)

    readings = [replace(reading, entries=entries) for reading, entries in zip(rows.readings, cells, strict=True)]
    readings += [reading for reading in inputs.trial.tables["readings"] if reading.excluded]
    trial = replace(inputs.trial, header=header, tables={"readings": tuple(readings)})
    return Inputs(inputs.fields.values(), {"readings": rows.table}, trial)


def _seconds(duration: Entry | None) -> float:
    return DURATION.to_si(float(duration.value), duration.unit) if duration else 0.0


def _text(clock: Entry) -> str:
    return clock.typed or clock_text_with_days(float(clock.value))


class _Timer:
    """Clocks are read as they were typed: a stored value has lost its a.m. or p.m., and knows only its own column."""

    def __init__(self, start: Entry, clocks: list[Entry], out: Outcome) -> None:
        texts = list(map(_text, clocks))
        self.clocks = dict(zip(texts, parse_clocks(texts), strict=True))
        self.twelve_hour = is_twelve_hour([clock for clock in self.clocks.values() if clock.day is None])
        self.start = _text(start)
        self.out = out
        self.turned: list[tuple[float, str]] = []
        self.differing: dict[str, list[int]] = {}

    def fill(
        self, entries: dict[str, Entry], name: str, after: float, earliest: float, rows: list[int], closely: bool = True
    ) -> float:
        """Give `entries` the duration `name`, and return it. It follows `after`; `closely`, within a few hours."""
        if not (entry := entries.get(f"{name}_clock")):
            return _seconds(entries.get(name))
        text = _text(entry)
        as_written, period = self._since_start(self.clocks[text])
        if name in entries:
            gap = abs(_seconds(entries[name]) - as_written)
            if (min(gap % period, -gap % period) if period else gap) > ROUNDING:
                self.differing.setdefault(name, []).extend(rows)
            return _seconds(entries[name])
        turns = math.floor((earliest - as_written) / period) + 1 if period else 0
        elapsed = as_written + turns * period
        if period and elapsed - after > LONGEST_STEP and (turns or closely):
            self.out.add_finding(LONG_STEP, rows, clock=text, elapsed=Amount(elapsed, "h"), start=self.start)
        elif turns > 0:
            self.turned.append((elapsed, text))
        entries[name] = Entry(elapsed, "s")
        return elapsed

    def _since_start(self, clock: Clock) -> tuple[float, float]:
        """The difference as written, and the period by which it may be out; 0 where its day is known."""
        start = self.clocks[self.start]
        seconds = clock.seconds - start.seconds
        if clock.offset is not None and start.offset is not None:
            seconds += start.offset - clock.offset
        if clock.day and start.day:
            return seconds + DAY * (clock.day - start.day), 0
        if clock.day == 0:
            return seconds, 0
        return seconds, DAY / 2 if self.twelve_hour and clock.bare and clock.day is None else DAY

    def report(self, inputs: Inputs, rows: Rows) -> None:
        if self.turned:
            elapsed, text = max(self.turned)
            self.out.add_finding(TURNED, clock=text, elapsed=Amount(elapsed, "h"), start=self.start)
        for name, numbers in self.differing.items():
            label = inputs.fields[name].label if name == "cutoff" else rows.label(name)
            self.out.add_finding(TIMES_DIFFER, numbers, field=label)
