"""Everything in a store, as files for other programs."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.output import OUTPUT_MARKER, make_output_folder, write_atomic
from fieldkit.core.trial import Source, Trial, Withdrawn
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.exports import tidy
from fieldkit.report.exports.names import base_name, safe_name
from fieldkit.report.exports.sites import sites
from fieldkit.report.exports.spreadsheets import write_csv, write_xlsx
from fieldkit.report.live_formulas import guarded_source
from fieldkit.report.sheets import sheet_csv

_SUPERSEDED = N_("{path} is from an earlier export, and now has another name. Delete it before loading.")
ExportedDesign = tuple[str | None, str, Sequence[Source]]  # a campaign; a key; the design's file, then those it names


@dataclass(frozen=True)
class ExportData:
    evaluations: Mapping[str, Evaluation]  # by short id
    designs: Sequence[ExportedDesign]
    earlier: Sequence[Source]  # the files of other revisions
    withdrawn: Sequence[Withdrawn]


def write_export(data: ExportData, folder: Path, decimal: str) -> list[Message]:
    """Files of the same names are replaced, and none is deleted. Returns the notices."""
    if decimal not in ("point", "comma"):
        raise ValueError('decimal must be "point" or "comma"')
    make_output_folder(folder)
    evaluations = list(data.evaluations.values())
    for table in _tables(data):
        write_csv(table, folder / f"{table.name}.csv", decimal)
    write_xlsx(_tables(data), folder / "tables.xlsx")
    _write(folder / "sites.geojson", json.dumps(sites(evaluations), indent=1).encode())

    trials = {key: evaluation.trial for key, evaluation in data.evaluations.items()}
    sheets = folder / "sheets"
    _write_sheets(trials, sheets)
    left_out = {each.id: each.trial for each in data.withdrawn}
    _write_originals(trials | left_out, data.earlier, folder / "originals")
    return [*_write_designs(data.designs, sheets), *_stale_sheet_notices(trials, left_out, sheets)]


def _tables(data: ExportData) -> list[tidy.Tidy]:
    evaluations = list(data.evaluations.values())
    readings = tidy.readings([each.trial for each in evaluations])
    return [tidy.results(evaluations), tidy.findings(evaluations), readings, tidy.withdrawn(data.withdrawn)]


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomic(path, content)


def _of_campaign(folder: Path, campaign: str | None) -> Path:
    return folder / safe_name(campaign) if campaign else folder


def _write_sheets(trials: Mapping[str, Trial], folder: Path) -> None:
    as_sheets = {key: replace(trial, submission=None) for key, trial in trials.items()}
    identities = Counter(trial.identity for trial in as_sheets.values())
    for key, trial in as_sheets.items():
        # Form submissions may share a name, site and date. As sheets they would be refused for it.
        shared = identities[trial.identity] > 1 and trials[key].submission
        sheet = sheet_csv(replace(trial, name=f"{trial.name} {key}") if shared else trial)
        _write(_sheet_path(folder, key, trial), sheet)


def _sheet_path(folder: Path, key: str, trial: Trial) -> Path:
    return _of_campaign(folder, trial.campaign) / f"{safe_name(trial.name)}-{key}.csv"


def _stale_sheet_notices(
    trials: Mapping[str, Trial], withdrawn: Mapping[str, Trial], folder: Path
) -> Iterator[Message]:
    """An edit may have changed a submission's name or campaign, and with them its sheet's place."""
    for path in sorted(folder.rglob("*.csv")):
        key = path.stem.rpartition("-")[2]
        if key in trials and not path.samefile(_sheet_path(folder, key, trials[key])):
            yield Message(_SUPERSEDED, path=str(path))
        elif key in withdrawn:
            text = N_("{path} is from an earlier export, and its trial is now withdrawn. Delete it before loading.")
            yield Message(text, path=str(path))


def _write_designs(designs: Iterable[ExportedDesign], folder: Path) -> Iterator[Message]:
    for campaign, key, (design, *named) in designs:
        # Designs may share a file name, and so may the files that they name; a revision takes the same place.
        home = _of_campaign(folder, campaign) / "designs" / key
        _write(own := home / base_name(design.name), design.content)
        yield from (Message(_SUPERSEDED, path=str(path)) for path in home.glob("*.toml") if not path.samefile(own))
        for file in named:
            parts = [part for part in file.name.replace("\\", "/").split("/") if part != "."]
            fits = all(safe_name(part) == part for part in parts)
            path = home.joinpath(*parts) if fits else home / base_name(file.name)
            _write(path, file.content)
            if not fits:
                text = N_('{design} names the file "{name}", which was exported as {path}. Correct it to load it.')
                yield Message(text, design=design.name, name=file.name, path=str(path))


def _write_originals(trials: Mapping[str, Trial], earlier: Iterable[Source], folder: Path) -> None:
    _write(folder / OUTPUT_MARKER, b"")
    in_force = [trial.source for trial in trials.values() if trial.source.content]
    _write_files(in_force, folder)
    digests = {source.digest for source in in_force}
    _write_files((each for each in earlier if each.content and each.digest not in digests), folder / "earlier")
    for key, trial in trials.items():
        _write_files(trial.attachments, folder / "attachments" / f"{safe_name(trial.name)}-{key}")


def _write_files(sources: Iterable[Source], folder: Path) -> None:
    """Files keep their names. Where different ones share a name, each goes in a folder of its own."""
    distinct = {(base_name(source.name), source.digest): source for source in sources}
    uses = Counter(name.casefold() for name, _digest in distinct)
    for (name, digest), source in distinct.items():
        path = folder / name if uses[name.casefold()] == 1 else folder / digest[:8] / name
        _write(path, guarded_source(source).content)
