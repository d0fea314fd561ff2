"""Reading, evaluating and predicting from files, with no store."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, overload

from fieldkit.campaign import Campaign
from fieldkit.core.problems import InputError
from fieldkit.core.progress import Progress
from fieldkit.core.spelling import folded
from fieldkit.core.trial import Trial
from fieldkit.designs.declaration import Design, Prediction
from fieldkit.kinds.declaration import Evaluation
from fieldkit.readers import read_design, read_paths, read_rows
from fieldkit.readers.frames import frame_rows
from fieldkit.readers.importers.submissions import latest_edits
from fieldkit.readers.recipes.files import read_recipe
from fieldkit.readers.recipes.recipe import Recipe
from fieldkit.readers.result import ReadOptions, ReadResult

if TYPE_CHECKING:
    from pandas import DataFrame

AnyPath: TypeAlias = str | os.PathLike[str]


def read(
    path: "AnyPath | DataFrame",
    *,
    kind: str | None = None,
    fields: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    campaign: str | None = None,
    encoding: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    recipe: AnyPath | Iterable[AnyPath] | None = None,
) -> list[Trial]:
    """The trials in a file, a folder or a DataFrame. `fields` and `columns` do what `--set` and `--map` do.

    `recipe` is a recipe's file, or several. An edited form submission gives its latest edit.
    Raises InputError, with every problem, if anything is refused.
    """
    options = ReadOptions(
        kind, fields or {}, columns or {}, campaign, encoding, date_order, decimal, read_recipes(recipe)
    )
    if isinstance(path, str | os.PathLike):
        read_result = read_latest([Path(path)], options)
    else:
        read_result = read_rows(frame_rows(path), "DataFrame", options)
    if read_result.problems:
        raise InputError(*read_result.problems)
    return _with_designs(read_result)


def read_recipes(paths: AnyPath | Iterable[AnyPath] | None) -> list[Recipe]:
    return [read_recipe(Path(each)) for each in ([paths] if isinstance(paths, str | os.PathLike) else paths or ())]


def read_latest(paths: Iterable[Path], options: ReadOptions, progress: Progress | None = None) -> ReadResult:
    """Read with no store to keep a submission's earlier edits and copies, so only its latest counts."""
    read_result = read_paths(paths, options, progress)
    read_result.trials = latest_edits(read_result.trials)
    return read_result


@overload
def evaluate(trial: Trial, *, design: AnyPath | None = None) -> Evaluation: ...
@overload
def evaluate(trial: Iterable[Trial], *, design: AnyPath | None = None) -> list[Evaluation]: ...
def evaluate(trial: Trial | Iterable[Trial], *, design: AnyPath | None = None) -> Evaluation | list[Evaluation]:
    """The results and findings of a trial, or of each of several, and its comparisons with its design.

    That is the one that it names, among those that were read with it, unless `design` gives another's file.
    """
    trials = [trial] if isinstance(trial, Trial) else list(trial)
    imposed = read_design(Path(design)) if design else None
    campaigns = {folder: _campaign(trials, folder, imposed) for folder in {each.read_with for each in trials}}
    evaluations = [campaigns[each.read_with].evaluate(each) for each in trials]
    return evaluations[0] if isinstance(trial, Trial) else evaluations


def predict(path: AnyPath, *, trials: Iterable[Trial] = ()) -> Prediction:
    """What a design's file predicts. `trials` are those that it draws on, such as a calibration."""
    return Campaign(trials).predict(read_design(Path(path)))


@dataclass(frozen=True, eq=False)
class _Folder:
    """The designs that were read with some trials, and the trials that those designs take values from."""

    designs: list[Design]
    named: list[Trial]
    at_farms: list[Trial]  # those that sites' records draw on


def _with_designs(read_result: ReadResult) -> list[Trial]:
    """Each trial carries its folder, so that it gives the same results alone or in any selection."""
    if not read_result.designs:
        return read_result.trials
    whole = Campaign(read_result.trials, read_result.designs)
    named = [each for each in read_result.trials if folded(each.name) in whole.named_trials]
    at_farms = {id(each): each for trial in read_result.trials for each in whole.at_farm(trial)}
    folder = _Folder(read_result.designs, named, list(at_farms.values()))
    return [replace(each, read_with=folder) for each in read_result.trials]


def _campaign(trials: list[Trial], folder: object, imposed: Design | None) -> Campaign:
    """A trial that is given takes the place of the folder's one of that name and campaign."""
    if not isinstance(folder, _Folder):
        return Campaign(trials, design=imposed)
    campaign, given = Campaign(trials, folder.designs, imposed), {(t.campaign, folded(t.name)) for t in trials}
    campaign.draw_on(each for each in folder.named if (each.campaign, folded(each.name)) not in given)
    identities = {each.identity for each in trials}
    campaign.draw_on_farms(each for each in folder.at_farms if each.identity not in identities)
    return campaign
