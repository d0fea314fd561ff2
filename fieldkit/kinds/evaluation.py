"""Evaluating one trial on its own: the checks that hold for every kind, then the kind's own method."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from fieldkit.core.display import number, with_unit
from fieldkit.core.fields import Field
from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.core.problems import InputError
from fieldkit.core.trial import Trial
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation, Kind
from fieldkit.kinds.given_once import GIVEN_ONCE
from fieldkit.kinds.inputs import Inputs
from fieldkit.methods import Floats, Mask
from fieldkit.methods.arguments import unchecked

UNIT_SLIP = check(
    "unit-suspect",
    "warning",
    N_("{field} is {value}, outside the usual {usual}."),
    N_("Check that the unit written is the one that was measured."),
    OWN_RULE,
)
NOT_APPLICABLE = check(
    "field-unused",
    "warning",
    N_("{field} is given, but does not apply where {other} is {choice}. It was not used."),
    N_("Check both; remove the one that is wrong."),
)
EXCLUDED = check(
    "reading-excluded",
    "note",
    N_("{count} {count:reading was|readings were} set aside. Reason: {reasons}."),
    N_("Readings that are set aside stay on record, but do not count in the results."),
)
FAILED = check(
    "evaluation-failed",
    "error",
    N_("The calculation could not be finished ({cause})."),
    N_("Look for an impossible value. If there is none, this is a fault in fieldkit: please report it."),
)


def evaluate_trial(trial: Trial) -> Evaluation:
    kind = find_kind(trial.kind)
    inputs = kind.inputs(trial)
    out = Evaluation(trial=trial, result_specs=kind.result_specs, findings=list(trial.remarks))
    _flag_exclusions(trial, out)
    _flag_unused_fields(kind, inputs, out)
    _flag_unit_slips(kind, inputs, out)
    for field, count in inputs.given_once:
        out.add_finding(GIVEN_ONCE, field=field.label, count=count)
    with crash_as_finding(out):
        kind.evaluate(inputs, out)
    out.order_results()
    return out


@contextmanager
def crash_as_finding(out: Outcome) -> Iterator[None]:
    """Record a `FindingError`, or a crash, so that one odd trial neither stops a campaign nor passes unseen."""
    results_before = dict(out.results)
    try:
        with unchecked():  # a value that is not finite becomes a finding in `add_result`
            yield
    except FindingError as error:
        out.findings.append(error.finding)
    except InputError:
        raise
    except Exception as error:
        if os.environ.get("FIELDKIT_DEBUG"):
            raise
        out.results, out.detail = results_before, None
        out.add_finding(FAILED, cause=f"{type(error).__name__}: {error}")


def _flag_exclusions(trial: Trial, out: Evaluation) -> None:
    if excluded := [reading for _table, reading in trial.readings() if reading.excluded]:
        reasons = list(dict.fromkeys(reading.excluded for reading in excluded))
        out.add_finding(EXCLUDED, [reading.row for reading in excluded], count=len(excluded), reasons=reasons)


def _flag_unused_fields(kind: Kind, inputs: Inputs, out: Evaluation) -> None:
    for field in kind.header:
        if field.when and inputs.given(field.name) and not inputs.applies(field.when):
            other = inputs.fields[field.when.field]
            choice = other.choice(inputs.word(other.name))
            out.add_finding(
                NOT_APPLICABLE, field=field.label, other=other.label, choice=choice.label if choice else "–"
            )


def _flag_unit_slips(kind: Kind, inputs: Inputs, out: Evaluation) -> None:
    for field in kind.header:
        if field.usual and inputs.given(field.name) and (value := inputs.get(field.name)) is not None:
            _flag_unusual(field, np.array([value]), inputs.unit(field.name), [], out)
    for table in kind.tables:
        rows = inputs.rows(table.name)
        for field in table.fields:
            if field.usual and rows.has(field.name) and (flags := _unusual(field, rows[field.name])).any():
                _flag_unusual(field, rows[field.name][flags], rows.unit(field.name), list(rows.row_numbers[flags]), out)


def _unusual(field: Field, si: Floats) -> Mask:
    """A zero is the same in every unit, so it is never a unit slip."""
    low, high = (field.quantity.to_si(float(end), field.unit) for end in field.usual or ())
    unusual: Mask = ((si < low - 1e-9 * abs(low)) | (si > high + 1e-9 * abs(high))) & (si != 0)
    return unusual


def _flag_unusual(field: Field, si: Floats, unit: str, rows: list[int], out: Evaluation) -> None:
    if not _unusual(field, si).any():
        return
    # In the sheet's own unit, whatever the unit system: that is where the slip is to be found.
    ends = (field.quantity.to_si(float(end), field.unit) for end in field.usual or ())
    value, low, high = (number(field.quantity.from_si(each, unit)) for each in (float(si[0]), *ends))
    usual = Message(N_("{low} to {high}"), low=low, high=with_unit(high, unit))
    out.add_finding(UNIT_SLIP, rows, field=field.label, value=with_unit(value, unit), usual=usual)
