"""Why input was refused: the file, the row, the cause and the hint."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

from fieldkit.core.language import _
from fieldkit.core.messages import Message

Remedy: TypeAlias = Literal[
    "load",
    "date_order",
    "decimal",
    "encoding",
    "kind",
    "value",
    "unit",
    "columns",
    "repeats",
    "readings",
    "recipe",
    "split",
]


class Hint(NamedTuple):
    """Advice for the command line, with what the user must settle, so that a page can ask for it in its own way."""

    text: str
    remedy: Remedy | None = None


@dataclass(frozen=True)
class Problem:
    cause: Message
    hint: Message
    file: str = ""
    row: int | None = None
    remedy: Remedy | None = None

    def at(self, file: str, row: int | None = None) -> "Problem":
        """The same problem, placed where it had no place yet."""
        return replace(self, file=self.file or file, row=self.row or row)

    @property
    def row_text(self) -> str:
        """A design or a recipe is written in a text editor, which counts lines."""
        text = _("line {row}") if self.file.lower().endswith(".toml") else _("row {row}")
        return text.format(row=self.row) if self.row else ""

    def __str__(self) -> str:
        place = ", ".join(filter(None, (self.file, self.row_text)))
        return (f"{place}: {self.cause} {self.hint}" if place else f"{self.cause} {self.hint}").rstrip()


class InputError(ValueError):
    """Input that cannot be used. `problems` holds all that is wrong with it."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(cause: str, hint: str | Hint, /, **values: object) -> InputError:
    """An error to raise, from two catalogue entries that share their values. The caller adds the place."""
    text, remedy = Hint(hint) if isinstance(hint, str) else hint
    return InputError(Problem(Message(cause, **values), Message(text, **values), remedy=remedy))
