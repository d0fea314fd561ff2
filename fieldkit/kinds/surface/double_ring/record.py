"""A ring's rows, however they were recorded, as the depth taken in over each interval."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fieldkit.core.display import Amount
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.kinds.checks import TOO_FEW, flag_incomplete
from fieldkit.kinds.inputs import Inputs, Rows
from fieldkit.kinds.surface.double_ring import intervals
from fieldkit.methods import Floats, Mask
from fieldkit.methods.cross_section import circle_area
from fieldkit.methods.infiltration import Lewis, fit_increments

LEAST_READINGS = 3
READING_SLACK = 0.002  # [m]: how far a scale read by eye may seem to run backwards
_PARTIAL = ("volume", "fall")  # the columns that hold what went in since the reading before
_NIL = 1e-9  # [m]: what a change of unit leaves of no change

UNRECORDED_REFILL = check(
    "ring-unrecorded-refill",
    "error",
    N_("The water rose by up to {rise} where no refill is recorded, so the depth taken in is unknown."),
    N_(
        'Write the level after each refill under "Refilled to", or exclude the reading if it, or the one before, is a '
        'mistake. A scale whose numbers grow as the water falls goes under "Drawdown", not "Level".'
    ),
    OWN_RULE,
)
TOTAL_FALLS = check(
    "ring-total-falls",
    "error",
    N_("The infiltrated depth falls by up to {rise}, which a running total cannot do."),
    N_('If these are the depths of each interval, name the column "Fall"; otherwise correct or exclude the mistake.'),
    OWN_RULE,
)
RUNS_BACK = check(
    "ring-reading-reversed",
    "warning",
    N_("The water seems to rise by up to {rise}. It was taken as an error in reading the scale."),
    N_("If water was added, record the refill. Otherwise leave more time between readings."),
    OWN_RULE,
)
VOLUMES_RUNNING = check(
    "ring-volumes-running",
    "warning",
    N_("Each volume or fall is greater than the one before, even over equal times, as in a running total."),
    N_("Write what went in since the reading before. If these are totals, every result is too high."),
    OWN_RULE,
)
BRIDGED = check(
    "ring-gap-bridged",
    "warning",
    N_("The depth taken in just before these readings was not measured. It was estimated from the rest as {depth}."),
    N_("Supply the reading at time zero, and those before and after each refill, if they were taken."),
)
START_ASSUMED = check(
    "ring-start-assumed",
    "warning",
    N_("There is no reading at time zero, so the drawdown was taken to start from zero."),
    N_("Add a first row with time 0 and the scale's reading then."),
)
FIRST_FALL_UNUSED = check(
    "ring-first-fall-unused",
    "warning",
    N_("The first row has a fall of {depth}, but no time had passed. That fall was left out."),
    N_("Write each fall on the row at which its interval ends, under a first row for the start."),
)
TIME_DOUBTFUL = check(
    "ring-time-order",
    "warning",
    N_("Some times are out of order, or repeat with no refill. The readings were taken in order of time."),
    N_("Check these times against the field notes."),
)
NO_DIAMETER = check(
    "ring-diameter-missing",
    "error",
    N_("Volumes cannot be turned into depths without the inner ring's diameter."),
    N_("Add the inner ring's diameter to the header."),
)
NO_INTAKE = check(
    "ring-no-intake",
    "error",
    N_("The soil took in too little water to fit a curve: {depth} in {duration}."),
    N_("Run the trial for longer, or measure the volume added, which shows smaller depths."),
)
CHECKS = (
    *(UNRECORDED_REFILL, TOTAL_FALLS, RUNS_BACK, VOLUMES_RUNNING),
    *(BRIDGED, START_ASSUMED, FIRST_FALL_UNUSED, TIME_DOUBTFUL, NO_DIAMETER, NO_INTAKE),
    *intervals.CHECKS,
)


@dataclass(frozen=True)
class Record:
    """Intervals of time. `rows` are those of the readings that end them."""

    times: Floats  # [s] from zero; one more than the intervals
    increments: Floats  # [m]
    measured: Mask  # False where the depth had to be estimated
    shared: Mask  # where one reading ends an interval and starts the next
    rows: NDArray[np.int64]

    @cached_property
    def depths(self) -> Floats:
        return np.cumsum(self.increments)

    @cached_property
    def rates(self) -> Floats:
        return self.increments / np.diff(self.times)

    @cached_property
    def trend(self) -> Lewis:
        """The Kostiakov curve that the measured intervals follow."""
        known = self.measured
        return fit_increments(self.times[:-1][known], self.times[1:][known], self.increments[known])


class _Row(NamedTuple):
    number: int
    time: float
    height: float  # of the water, upwards, whichever way the scale runs
    refilled_to: float
    refill: bool
    excluded: bool

    @property
    def has_fall(self) -> bool:
        return self.height < 0 and not self.excluded


class _Mark(NamedTuple):
    """The water's height on reaching a moment and on leaving it; NaN for whatever is unknown."""

    row: int
    time: float
    before: float
    after: float


def read_record(inputs: Inputs, out: Outcome) -> Record:
    kept = inputs.rows()
    column, clock = _depth_column(kept), _time_column(kept)
    if column == "volume" and not inputs.given("inner_diameter"):
        raise FindingError(NO_DIAMETER)
    rows = _in_order(_rows(inputs, column, clock, out), out)
    blank = [row.number for row in rows[column in _PARTIAL :] if _is_incomplete(row)]
    flag_incomplete(kept, out, blank, clock, column)
    if column == "fall" and rows and (clock == "clock" or rows[0].time == 0) and rows[0].has_fall:
        out.add_finding(FIRST_FALL_UNUSED, [rows[0].number], depth=Amount(-rows[0].height, "mm"))

    marks = _scale_marks(rows, out) if column in ("level", "drawdown") else list(_total_marks(rows, column))
    if column == "infiltrated" and (
        twins := [now.row for last, now in pairwise(marks) if now.time == last.time and now.before != last.before]
    ):
        out.add_finding(TIME_DOUBTFUL, twins)
    record = _intervals(_from_start(marks, rows, column, clock, out), column)
    if (count := int(record.measured.sum())) < LEAST_READINGS - 1:
        raise FindingError(TOO_FEW, count=count + bool(marks), least=LEAST_READINGS)
    _check_rises(record, column, out)
    total = float(np.nansum(record.increments))
    if total <= 0 or (np.nancumsum(record.increments) > _NIL).sum() < 2:
        raise FindingError(NO_INTAKE, depth=Amount(max(total, 0), "mm"), duration=Amount(record.times[-1], "min"))
    if column in _PARTIAL and _seem_totals(record):
        out.add_finding(VOLUMES_RUNNING)
    return record if record.measured.all() else _fill_gaps(record, out)


def _time_column(rows: Rows) -> str:
    """Intervals serve only where the times are far from complete, since one lost interval costs all that follow."""
    times, clocks, spans = (int(rows.filled(name).sum()) for name in ("time", "clock", "interval"))
    if max(times, clocks) < 0.75 * spans:
        return "interval"
    return "time" if times >= clocks else "clock"


def _depth_column(rows: Rows) -> str:
    """Of several, the first that is nearly complete. A level that is held steady leaves the volumes to tell."""
    counts = {name: int(rows.filled(name).sum()) for name in ("infiltrated", "level", "drawdown", *_PARTIAL)}
    for name in ("level", "drawdown"):
        if (
            any(counts[each] for each in _PARTIAL)
            and counts[name]
            and np.nanmax(rows[name]) - np.nanmin(rows[name]) <= READING_SLACK
        ):
            counts[name] = 0
    return next(name for name, count in counts.items() if count >= 0.75 * max(counts.values()))


def _rows(inputs: Inputs, column: str, clock: str, out: Outcome) -> list[_Row]:
    """Excluded rows too: their values never count, but they may show that there was a refill."""
    table = Rows(inputs.rows().table, inputs.trial.tables.get("readings", ()))
    times = intervals.elapsed_times(table, column, out) if clock == "interval" else table[clock]
    table = Rows(table.table, table.readings[: len(times)])
    upwards = 1.0 if column == "level" else -1.0
    if column == "volume":
        upwards /= circle_area(inputs["inner_diameter"])
    cells = (times.tolist(), (upwards * table[column]).tolist(), (upwards * table["refilled_to"]).tolist())
    return [
        _Row(reading.row, time, height, refilled_to, refill == "yes", bool(reading.excluded))
        for reading, time, height, refilled_to, refill in zip(
            table.readings, *cells, table.words("refill"), strict=True
        )
    ]


def _in_order(rows: list[_Row], out: Outcome) -> list[_Row]:
    """A row with no time to trust stays behind the one above it."""
    moments, backwards = [-math.inf], []
    for row in rows:
        moments.append(moments[-1] if row.excluded or math.isnan(row.time) else row.time)
        if moments[-1] < moments[-2]:
            backwards.append(row.number)
    if backwards:
        out.add_finding(TIME_DOUBTFUL, backwards)
    return [rows[place] for place in np.argsort(moments[1:], kind="stable")]


def _is_incomplete(row: _Row) -> bool:
    is_refill = row.refill or not math.isnan(row.refilled_to)
    return not (row.excluded or is_refill) and math.isnan(row.time + row.height)


def _total_marks(rows: list[_Row], column: str) -> Iterator[_Mark]:
    """A lost total costs nothing but its point; a lost volume or fall leaves its interval unknown."""
    for row in rows:
        if column in _PARTIAL:
            yield _Mark(row.number, *((math.nan, math.nan) if row.excluded else (row.time, row.height)), 0.0)
        elif not row.excluded and not math.isnan(row.time + row.height):
            yield _Mark(row.number, row.time, row.height, row.height)


def _scale_marks(rows: list[_Row], out: Outcome) -> list[_Mark]:
    marks: list[_Mark] = []
    above = _Row(0, math.nan, math.nan, math.nan, refill=False, excluded=True)
    for row in rows:
        last = marks[-1] if marks else _Mark(0, math.nan, math.nan, math.nan)
        twin = row.time == above.time
        risen = row.height > last.after + _NIL or (twin and row.height > above.height + _NIL)
        untimed = math.isnan(row.time)
        only_refill = (twin and risen) or (row.refill and (twin or untimed or risen or math.isnan(last.after)))
        if not math.isnan(row.refilled_to):
            only_refill = math.isnan(row.height) and (twin or untimed)
            row = row._replace(height=row.refilled_to) if only_refill else row
        leaves = row.refilled_to if row.refill or not math.isnan(row.refilled_to) else row.height

        if row.excluded:
            if only_refill or row.refill or not math.isnan(row.refilled_to):
                marks.append(_Mark(row.number, math.nan, math.nan, math.nan))
        elif only_refill:
            moment = above.time if untimed and not above.excluded else row.time
            marks.append(_Mark(row.number, moment, math.nan, row.height))
        elif row.refill or not math.isnan(row.refilled_to) or not math.isnan(row.time + row.height):
            if twin and row.time == last.time and row.height < last.after - _NIL:
                out.add_finding(TIME_DOUBTFUL, [above.number, row.number])
            marks.append(_Mark(row.number, row.time, row.height, leaves))
        above = row
    return marks


def _from_start(marks: list[_Mark], rows: list[_Row], column: str, clock: str, out: Outcome) -> list[_Mark]:
    """The marks, led by one for the moment at which the water went in."""
    first = next((mark for mark in marks if not math.isnan(mark.time)), None)
    if first is None:
        return []
    start = rows[0].time if clock == "clock" else 0.0
    if not start < first.time or (column != "level" and marks[0].before == 0):
        return marks[marks.index(first) :]
    from_zero = column in ("infiltrated", *_PARTIAL) or (column == "drawdown" and rows[0].time != start)
    if from_zero and column == "drawdown":
        out.add_finding(START_ASSUMED, [first.row])
    if column in _PARTIAL and rows[0].time == start:  # the first filling, which was set aside
        marks = marks[1:]
    return [_Mark(0, start, math.nan, 0.0 if from_zero else math.nan), *marks]


def _intervals(marks: list[_Mark], column: str) -> Record:
    """Marks at one moment become one, and a mark with no time passes its depth on to the next."""
    times, rows = [mark.time for mark in marks[:1]], []
    increments: list[float] = []
    shared: list[bool] = []
    pending = 0.0
    for last, mark in pairwise(marks):
        fall = last.after - mark.before
        same_reading = column in _PARTIAL or mark.before == mark.after
        if mark.time != times[-1]:
            pending += fall
        elif increments:
            increments[-1] += 0.0 if math.isnan(fall) else fall
            shared[-1] = shared[-1] and same_reading
        if mark.time > times[-1]:
            times.append(mark.time)
            increments.append(0.0 if abs(pending) < _NIL else pending)
            rows.append(mark.row)
            shared.append(same_reading)
        if not math.isnan(mark.time):
            pending = 0.0
    depths, moments = np.array(increments, float), np.array(times, float)
    return Record(moments - moments[:1], depths, ~np.isnan(depths), np.array(shared[:-1], bool), np.array(rows, int))


def _check_rises(record: Record, column: str, out: Outcome) -> None:
    """Water that rises is a misread scale only if it rises little, and was hardly falling anyway."""
    rising = record.increments < 0
    if not rising.any():
        return
    rise = -float(np.nanmin(record.increments))
    usual_fall = float(np.nanmedian(record.increments))
    slight = rise <= READING_SLACK + _NIL and usual_fall > -_NIL and rise + usual_fall <= 3 * READING_SLACK + _NIL
    if not slight:
        grave = TOTAL_FALLS if column == "infiltrated" else UNRECORDED_REFILL
        raise FindingError(grave, record.rows[rising], rise=Amount(rise, "mm"))
    out.add_finding(RUNS_BACK, record.rows[rising], rise=Amount(rise, "mm"))


def _seem_totals(record: Record) -> bool:
    """Soil takes less in each equal time, so volumes that always rise are added ones only if the times lengthen."""
    volumes, spans = record.increments[record.measured], np.diff(record.times)[record.measured]
    return bool((np.diff(volumes) > _NIL).all() and (np.diff(spans) < 1).sum() >= 2)


def _fill_gaps(record: Record, out: Outcome) -> Record:
    """Fill each unmeasured interval from the trend, scaled to the measured intervals on either side."""
    expected, known = np.diff(record.trend.depth(record.times)), record.measured
    places = np.arange(len(known))
    local = np.interp(places, places[known], np.maximum(record.increments[known], 0) / expected[known])
    increments = np.where(known, record.increments, local * expected)
    out.add_finding(BRIDGED, record.rows[~known], depth=Amount(float(increments[~known].sum()), "mm"))
    return replace(record, increments=increments)
