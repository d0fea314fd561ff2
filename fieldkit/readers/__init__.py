"""Files and folders to trials and designs.

A sheet goes from bytes to rows of text (`text`, `workbooks`), is given a recipe (`proposer`, or the user's own),
and by that recipe (`recipes`) becomes a `Draft`, which `build_trial` checks as it does those of the importers.
"""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import refusal
from fieldkit.core.progress import Progress, counted
from fieldkit.core.trial import Source
from fieldkit.core.workers import Workers
from fieldkit.readers import limits
from fieldkit.readers.cells import Tab, cell_text, rows_of
from fieldkit.readers.designs import design_from, read_design, read_designs, settle_namesakes
from fieldkit.readers.file import read_tabs
from fieldkit.readers.folders import files_under
from fieldkit.readers.importers import import_recognised
from fieldkit.readers.loggers import add_logger_trial, is_logger_file, read_log
from fieldkit.readers.recipes.files import is_recipe_file
from fieldkit.readers.result import InputFile, ReadOptions, ReadResult
from fieldkit.readers.text import decoded, read_text
from fieldkit.readers.workbooks import is_workbook, read_workbook

__all__ = ["design_from", "read_design", "read_paths", "read_rows", "read_source"]

_SHEET_SUFFIXES = frozenset((".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"))
_ABOUT_THE_FOLDER = ("README", "LEEME", "SOURCES", "LICENSE")  # nobody expects these to be loaded
_NAMES_LISTED = 5
_WORTH_A_PROCESS = 200  # files; starting one costs about as much as reading these
_MOST_PROCESSES = 4
_SHARE = 20  # files that a process is given at once


def read_paths(paths: Iterable[Path], options: ReadOptions, progress: Progress | None = None) -> ReadResult:
    """Read all that can be read; what cannot is in the result's `problems`."""
    paths = list(paths)
    read_result = ReadResult(progress=progress)
    files = _without_recipes(files_under(paths, read_result), options, read_result)
    of_designs = read_designs([file for file in files if _is_design(file)], options.encoding, read_result)
    files = [file for file in files if not _is_design(file) and file.path not in of_designs]
    sheets, others = [], []
    for file in import_recognised(files, options, read_result):
        if file.named or file.path.suffix.lower() in _SHEET_SUFFIXES or is_logger_file(file.path):
            sheets.append(file)
        elif file.path.stem.upper() not in _ABOUT_THE_FOLDER:
            others.append(file.path.name)
    _read_sheets(sheets, options, read_result)
    settle_namesakes(read_result)
    if others:
        text = N_("{count} {count:file was|files were} passed over as neither sheets nor designs ({names}).")
        names = others[:_NAMES_LISTED] + ["…"] * (len(others) > _NAMES_LISTED)
        read_result.notices.append(Message(text, count=len(others), names=names))
    if len(read_result.recipes_used) < len(options.recipes) and not read_result.problems:
        text = N_("{count} {count:recipe was|recipes were} not used, as no sheet has {count:its|their} layout.")
        read_result.notices.append(Message(text, count=len(options.recipes) - len(read_result.recipes_used)))
    if paths and not (read_result.trials or read_result.designs or read_result.problems or read_result.rejected):
        with read_result.refusing(", ".join(map(str, paths))):
            raise refusal(N_("No trial or design was found here."), N_("Check that it is the right folder."))
    return read_result


def read_source(source: Source, options: ReadOptions) -> ReadResult:
    """The trials of a sheet or workbook that is already in memory, such as an upload or pasted text."""
    read_result = ReadResult()
    with read_result.refusing(source.name):
        _read(source, source.name, True, options, read_result)
    return read_result


def read_rows(rows: Sequence[Sequence[object]], name: str, options: ReadOptions) -> ReadResult:
    """The trials in rows of text, numbers, dates and times. Their source is the same rows as a CSV file `name`."""
    read_result = ReadResult()
    with read_result.refusing(name):
        limits.check_extent(len(rows), max(map(len, rows), default=0), sum(map(len, rows)))
        text = io.StringIO()
        csv.writer(text).writerows([cell_text(cell) for cell in row] for row in rows)
        source = Source(name, text.getvalue().encode("utf-8-sig", "replace"))
        read_tabs([Tab(rows_of(rows))], source, name, True, options, read_result)
    return read_result


def _without_recipes(files: list[InputFile], options: ReadOptions, read_result: ReadResult) -> list[InputFile]:
    recipes = [file for file in files if is_recipe_file(file.path)]
    text = N_("{file} was passed over: it is a recipe. To read sheets with it, give it with --recipe.")
    read_result.notices += [Message(text, file=str(file.path)) for file in recipes if not options.recipes]
    return [file for file in files if file not in recipes]


def _is_design(file: InputFile) -> bool:
    return file.path.suffix.lower() == ".toml"


def _read_sheets(files: list[InputFile], options: ReadOptions, read_result: ReadResult) -> None:
    """On several cores where there are many, unless a given recipe makes one file's reading depend on the last."""
    processes = 1 if options.recipes else min(len(files) // _WORTH_A_PROCESS, _MOST_PROCESSES)
    if processes < 2:
        for file in counted(files, read_result.progress):
            _read_file(file, options, read_result)
        return
    shares = [(start, files[start : start + _SHARE], options) for start in range(0, len(files), _SHARE)]
    parts: dict[int, ReadResult] = {}
    with Workers(_read_share, processes) as workers:
        for (start, _files, _options), part in workers.each(shares):
            parts[start] = part
            if read_result.progress:
                read_result.progress(min(len(parts) * _SHARE, len(files)), len(files))
    for start in sorted(parts):
        read_result.extend(parts[start])


def _read_share(share: tuple[int, list[InputFile], ReadOptions]) -> ReadResult:
    (_start, files, options), read_result = share, ReadResult()
    for file in files:
        _read_file(file, options, read_result)
    return read_result


def _read_file(file: InputFile, options: ReadOptions, read_result: ReadResult) -> None:
    with read_result.refusing(file.path):
        _read(file.read(limits.SHEET_FILE), str(file.path), file.named, options, read_result)


def _read(source: Source, path: str, named: bool, options: ReadOptions, read_result: ReadResult) -> None:
    if len(source.content) > limits.SHEET_FILE:
        raise limits.too_large(limits.SHEET_FILE)
    if log := read_log(source, options.encoding):
        add_logger_trial(log, source, path, options, read_result)
        return
    if is_workbook(source.content):
        tabs = [tab for tab in read_workbook(source.content) if tab.rows]
    else:
        tabs = [read_text(decoded(source.content, options.encoding))]
    read_tabs(tabs, source, path, named, options, read_result)
