"""An evaluation to rows, and rows to an equal one, though without the working that its figure needs."""

import json
import math
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import numpy as np
from sqlalchemy import Connection, Table, select

from fieldkit.core.comparisons import Comparison
from fieldkit.core.display import Amount
from fieldkit.core.findings import Check, Finding, NamedReading
from fieldkit.core.language import Label, UnitLabel
from fieldkit.core.messages import Message, to_records
from fieldkit.core.results import Column, Result, ResultSpec, ResultTable
from fieldkit.core.trial import Trial
from fieldkit.kinds.declaration import Evaluation, IfCorrected
from fieldkit.methods.intervals import Estimate
from fieldkit.store.rows import as_json, select_in
from fieldkit.store.tables import comparisons, evaluations, findings, results

# A record holds these field by field, and can build nothing else. Only the version that wrote a record reads it,
# since any other recomputes it first.
_CLASSES = (
    Amount,
    Check,
    Column,
    Comparison,
    Estimate,
    Finding,
    IfCorrected,
    Label,
    NamedReading,
    Result,
    ResultSpec,
    ResultTable,
    UnitLabel,
)
_DEFAULTS = {kept: [(each.name, each.default) for each in fields(kept)] for kept in _CLASSES}
_BY_NAME = {kept.__name__: kept for kept in _CLASSES}
_PARTS = [each.name for each in fields(Evaluation) if each.compare and each.name != "trial"]


def result_rows(evaluated: Mapping[str, Evaluation]) -> dict[Table, list[tuple[Any, ...]]]:
    """The record is for fieldkit, and the other rows for those who read with SQL, in the present language."""
    rows: dict[Table, list[tuple[Any, ...]]] = {evaluations: [], results: [], findings: [], comparisons: []}
    for key, each in evaluated.items():
        parts = {name: getattr(each, name) for name in _PARTS}
        record = json.dumps(parts, default=_encode, separators=(",", ":"), check_circular=False)
        rows[evaluations].append((key, each.design, record))
        rows[results] += [
            (key, name, r.value, r.unit, r.low, r.high, r.rating.en if r.rating else None)
            for name, r in each.results.items()
        ]
        rows[findings] += [
            (key, place, f.code, f.severity, as_json(f.rows), as_json(to_records(f.values)), f.message)
            for place, f in enumerate(each.findings, 1)
        ]
        rows[comparisons] += [
            (key, name, c.measured, c.predicted, c.unit, c.aim, c.deviation, c.verdict)
            for name, c in each.comparisons.items()
        ]
    return rows


def read_results(connection: Connection, trials: Mapping[str, Trial]) -> dict[str, Evaluation]:
    """The stored evaluations of those of these trials, by id, that have one."""
    # The NaN must be the one that tables share.
    decoder = json.JSONDecoder(object_hook=_decode, parse_constant=lambda c: math.nan if c == "NaN" else float(c))
    return {
        row.trial_id: Evaluation(trial=trials[row.trial_id], **decoder.decode(row.record))
        for row in select_in(connection, select(evaluations), evaluations.c.trial_id, trials)
    }


def read_errors(connection: Connection, trials: Mapping[str, Trial]) -> list[tuple[Trial, Finding]]:
    """Only the records that hold an error are read."""
    query = select(findings.c.trial_id).where(findings.c.severity == "error")
    failed = {key: trials[key] for (key,) in select_in(connection, query, findings.c.trial_id, trials)}
    found = read_results(connection, failed)
    own = ((trials[key], each) for key in trials if key in found for each in found[key].findings)
    return [(trial, each) for trial, each in own if each.severity == "error"]


def _encode(value: Any) -> object:
    if defaults := _DEFAULTS.get(type(value)):
        own = {name: part for name, default in defaults if (part := getattr(value, name)) is not default}
        return {"$": type(value).__name__, **own}
    if isinstance(value, Message):
        return {"$": "Message", "template": value.template, "values": value.values}
    return value.item() if isinstance(value, np.generic) else str(value)


def _decode(record: dict[str, Any]) -> object:
    if not (name := record.pop("$", None)):
        return record
    if name == "Message":
        return Message(record["template"], **record["values"])
    if list in map(type, record.values()):
        record = {field: _tuples(part) for field, part in record.items()}
    return _BY_NAME[name](**record)


def _tuples(part: Any) -> Any:
    return tuple(map(_tuples, part)) if isinstance(part, list) else part
