"""What a document holds, already worded, with nothing of HTML or typst in it. Each block's `type` names its macro."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

Mark: TypeAlias = Literal["", "good", "note", "warning", "error", "excluded", "under", "strong"]
Paper: TypeAlias = Literal["letter", "a4"]


@dataclass(frozen=True)
class Text:
    """A run of text that may be marked, or lead to an anchor; on a page of the server, also to a path."""

    text: str
    mark: Mark = ""
    link: str = ""
    aside: str = ""  # said smaller, after it


class Block:
    @property
    def type(self) -> str:
        return type(self).__name__.lower()


@dataclass(frozen=True)
class Heading(Block):
    text: str
    level: int
    anchor: str = ""
    aside: str = ""
    new_page: bool = False
    listed: bool = False  # in the contents


@dataclass(frozen=True)
class Paragraph(Block):
    """A line break in its text is kept."""

    runs: Sequence[Text]
    small: bool = False


@dataclass(frozen=True)
class Banner(Block):
    """A verdict, set large in a box of its mark's colour."""

    text: str
    mark: Mark
    aside: str = ""  # said under it, at the usual size


@dataclass(frozen=True)
class Facts(Block):
    pairs: Sequence[tuple[str, Text]]


@dataclass(frozen=True)
class Tile:
    label: str
    value: str
    aside: str = ""


@dataclass(frozen=True)
class Tiles(Block):
    """A few numbers, set large."""

    tiles: Sequence[Tile]


@dataclass(frozen=True)
class Table(Block):
    heading: Sequence[str]
    rows: Sequence[Sequence[Text]]  # under several columns, a row of one cell heads the rows that follow it
    title: str = ""
    numeric: Sequence[int] = ()  # the columns that are set flush right
    dense: bool = False  # small, and no wider than it needs
    parts: int = 1  # a long, narrow table is cut into this many parts, side by side
    widths: Sequence[tuple[float, float]] = ()  # [digits] of each column, with its title wrapped and on one line


@dataclass(frozen=True)
class Remark:
    mark: Mark
    badge: str
    text: str
    advice: str = ""
    about: Sequence[Text] = ()
    links: Sequence[Text] = ()  # after it: its source, or other trials
    notes: Sequence[str] = ()  # indented under it: what it explains
    before_notes: str = ""
    note_links: Sequence[str] = ()  # on a page of the server: where each note leads, if anywhere


@dataclass(frozen=True)
class Remarks(Block):
    remarks: Sequence[Remark]


@dataclass(frozen=True)
class Entries(Block):
    """Things that are cited from elsewhere: each an anchor, a tag such as M3, and a text."""

    entries: Sequence[tuple[str, str, str]]
    title: str = ""


@dataclass(frozen=True)
class Image(Block):
    content: bytes = field(repr=False)
    file_format: str  # svg, png or jpeg
    caption: str = ""


@dataclass(frozen=True)
class Photos(Block):
    images: Sequence[Image]


@dataclass(frozen=True)
class Fold(Block):
    """Blocks that a screen hides until they are asked for; on paper they are always there."""

    title: str
    blocks: Sequence[Block]
    opened: bool = False


@dataclass(frozen=True)
class SideBySide(Block):
    """Narrow blocks side by side where there is room, each with its share of the width."""

    blocks: Sequence[Block]
    shares: Sequence[float]


@dataclass(frozen=True)
class Contents(Block):
    title: str


@dataclass(frozen=True)
class Blanks(Block):
    """Labelled lines to write on, each with a hint."""

    lines: Sequence[tuple[str, str]]
    columns: int = 2
    tall: bool = False


@dataclass(frozen=True)
class Ruled(Block):
    """An empty table to write in. Those on one page share what is left of it. Paper only."""

    title: str
    heading: Sequence[str]
    hints: Sequence[tuple[str, str]] = ()  # each a column's name, or none, and what to write in it
    new_page: bool = False


@dataclass(frozen=True)
class Box:
    label: str
    aside: str = ""  # in grey, after it


@dataclass(frozen=True)
class Boxes(Block):
    """Labelled boxes to write in, in rows that may each have a name. Paper only."""

    title: str
    rows: Sequence[tuple[str, Sequence[Box]]]
    hint: str = ""


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]
    byline: Sequence[str] = ()
    logo: Image | None = None
    author: str = ""
    footer: str = ""
    paper: Paper = "letter"
    large_type: bool = False  # for a client: nothing under 9 pt, and figures at the size at which they were drawn


def paragraph(text: str, small: bool = False) -> Paragraph:
    return Paragraph([Text(text)], small)


def cells(*values: object) -> list[Text]:
    return [value if isinstance(value, Text) else Text("" if value is None else str(value)) for value in values]


def joined(*parts: object, separator: str = " · ") -> str:
    return separator.join(str(part) for part in parts if part)
