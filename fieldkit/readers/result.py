"""What a read is told, the files it is given, and what it brings back."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path, PurePath
from typing import IO

from fieldkit.core.fields import KIND
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError, Problem, refusal
from fieldkit.core.progress import Progress
from fieldkit.core.trial import Rejection, Source, Trial
from fieldkit.designs.declaration import Design
from fieldkit.readers import limits
from fieldkit.readers.cells import Tab
from fieldkit.readers.recipes.recipe import Recipe


@dataclass(frozen=True)
class ReadOptions:
    """What the files do not say themselves: `--kind`, `--set`, `--map` and their like."""

    kind: str | None = None
    fields: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    campaign: str | None = None
    encoding: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    recipes: Sequence[Recipe] = ()  # given by the user; a tab is read with the first that fits it
    remembered: Sequence[Recipe] = ()  # by the store, for the layouts that they were made on
    with_views: bool = False  # whether to fill `ReadResult.sheets`

    @property
    def kind_given(self) -> str | None:
        """As typed, by `--kind` or else by `--set`."""
        return self.kind or next((text for label, text in self.fields.items() if KIND.answers_to(label)), None)


@dataclass(frozen=True)
class InputFile:
    path: Path
    named: bool = True  # by the user, as against found in a folder

    @cached_property
    def source(self) -> Source:
        return self.read(limits.ANY_FILE)

    def read(self, limit: int) -> Source:
        """The file, unless it has more bytes than `limit`."""
        try:
            if not self.path.is_file():
                raise refusal(N_("There is no such file."), N_("Check its name and its folder."))
            if self.path.stat().st_size > limit:
                raise limits.too_large(limit)
            # A name in a foreign encoding must not reach the store as broken text.
            name = self.path.name.encode("utf-8", "replace").decode("utf-8")
            return Source(name, self.path.read_bytes(), str(self.path))
        except OSError as error:
            raise refusal(
                N_("The file cannot be read ({cause})."),
                N_("Check its name, and close it in any other program."),
                cause=error.strerror,
            ) from None


def opened(path: Path) -> IO[bytes]:
    """To tell a file's format by its start."""
    if not path.is_file():  # a pipe might never open
        raise OSError
    return path.open("rb")


@dataclass(frozen=True)
class ColumnSeen:
    label: str  # as written: the key for `ReadOptions.columns`
    examples: tuple[str, ...]
    field: str | None = None
    unit: str | None = None  # None where it is absent or does not suit
    suggestion: str | None = None  # for an unknown column


@dataclass(frozen=True)
class TableSeen:
    """A table with a column that is unknown or has no unit, for a page on which to match them."""

    file: str
    tab: str | None
    row: int
    kind: str | None
    columns: tuple[ColumnSeen, ...]


@dataclass(frozen=True)
class SheetView:
    """A tab and the recipe that was applied to it, for showing what was made of each cell."""

    file: str
    tab: Tab
    recipe: Recipe | None = None  # with its ranges closed; none where its kind is unknown
    is_proposed: bool = True
    is_log: bool = False  # the tab was made from a logger's records, so its columns are not the file's


@dataclass
class ReadResult:
    trials: list[Trial] = field(default_factory=list)
    designs: list[Design] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)  # of what was refused
    notices: list[Message] = field(default_factory=list)  # of what was passed over
    rejected: list[Rejection] = field(default_factory=list)  # submissions that their server marks so
    unmatched: list[TableSeen] = field(default_factory=list)  # whether or not the file was refused
    sheets: list[SheetView] = field(default_factory=list)  # likewise, where the options ask for them
    # Those of `ReadOptions.recipes` that gave a trial, by their places there, in the form for the next file.
    recipes_used: dict[int, Recipe] = field(default_factory=dict)
    progress: Progress | None = field(default=None, compare=False)  # of files, or of an export's submissions

    def extend(self, later: "ReadResult") -> None:
        """Add what was read of later files."""
        for name, found in vars(later).items():
            if isinstance(found, list):
                getattr(self, name).extend(found)

    @contextmanager
    def refusing(self, file: object) -> Iterator[None]:
        """Collect a refusal, placed in this file, and go on to the next."""
        try:
            yield
        except InputError as error:
            self.problems += [_placed(problem, str(file)) for problem in error.problems]


def _placed(problem: Problem, file: str) -> Problem:
    """A bare name gives way to the path, which tells files of one name apart."""
    name = PurePath(file).name
    if problem.file == name or problem.file.startswith(f"{name} ["):
        return replace(problem, file=file + problem.file.removeprefix(name))
    return problem.at(file)
