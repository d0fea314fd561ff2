"""Each block of content.py as Word's paragraphs and tables."""

from collections.abc import Callable, Sequence

from fieldkit.core.language import _
from fieldkit.report.content import (
    Banner,
    Blanks,
    Block,
    Contents,
    Document,
    Entries,
    Facts,
    Fold,
    Heading,
    Image,
    Paragraph,
    Photos,
    Remark,
    Remarks,
    SideBySide,
    Table,
    Text,
    Tiles,
)
from fieldkit.report.word import markup
from fieldkit.report.word.markup import TAB, marked, paragraph, run, tag, value
from fieldkit.report.word.page import INCH, TEXT_WIDTH, type_sizes
from fieldkit.report.word.pictures import FIGURE_HEIGHT, FIGURE_WIDTH, Pictures
from fieldkit.report.word.styles import COLOURS, STEPS, in_list
from fieldkit.report.word.tables import GUTTER, cell, data_table, grid, least_width, row

_GAP = paragraph("TableGap")


class Body:
    """Each block has the method that its `type` names, which takes the width that there is for it."""

    def __init__(self, document: Document, pictures: Pictures) -> None:
        self._document, self._pictures = document, pictures
        self._bookmarks: set[str] = set()
        self.first_steps: list[int] = []  # of each numbered list

    def markup(self) -> str:
        return self._cover() + self._blocks(self._document.blocks, TEXT_WIDTH)

    def _blocks(self, blocks: Sequence[Block], width: int) -> str:
        written: list[str] = []
        for at, block in enumerate(blocks):
            if written and isinstance(block, Heading | Contents):
                # It brings its own space, and a gap that fell over a page's end would leave a blank page.
                written[-1] = written[-1].removesuffix(_GAP)
            write: Callable[[Block, int], str] = getattr(self, f"_{block.type}")
            each = write(block, width)
            written.append(markup.kept_with_next(each) if _leads(blocks, at) else each)
        return "".join(written)

    def _cover(self) -> str:
        document = self._document
        names = paragraph("Title", run(document.title))
        names += "".join(paragraph("Subtitle", run(line)) for line in document.byline)
        if document.logo:
            logo = self._pictures.run(document.logo, round(1.8 * INCH), round(0.6 * INCH), _("Logo"))
            widths, middle = [TEXT_WIDTH - 2 * INCH, 2 * INCH], value("vAlign", "center")
            cells = [cell(widths[0], names, middle), cell(widths[1], paragraph("Logo", logo), middle)]
            names = grid("Layout", widths, [row(cells, whole=False)])
        return names + paragraph("TitleRule")

    def _bookmarked(self, anchor: str, runs: str) -> str:
        if not anchor or anchor in self._bookmarks:
            return runs
        self._bookmarks.add(anchor)
        number = len(self._bookmarks)
        return tag("bookmarkStart", id=number, name=markup.bookmark_name(anchor)) + runs + tag("bookmarkEnd", id=number)

    def _heading(self, block: Heading, width: int) -> str:
        text = self._bookmarked(block.anchor, run(block.text))
        aside = block.aside and paragraph("HeadingAside", run(block.aside))
        return paragraph(f"Heading{min(block.level, 3)}", text, new_page=block.new_page) + aside

    def _paragraph(self, block: Paragraph, width: int) -> str:
        return paragraph("SmallText" if block.small else "BodyText", *map(marked, block.runs))

    def _facts(self, block: Facts, width: int) -> str:
        pairs = [run(f"{name}\xa0", "Soft") + marked(text) for name, text in block.pairs]
        return paragraph("Facts", run("    ").join(pairs)) if pairs else ""

    def _banner(self, block: Banner, width: int) -> str:
        aside = block.aside and run(f"\n{block.aside}")
        style = f"Banner{block.mark.title()}" if block.mark in COLOURS else "Banner"
        return paragraph(style, run(block.text, "Verdict"), aside)

    def _tiles(self, block: Tiles, width: int) -> str:
        count = 1 if width < TEXT_WIDTH else 4 if len(block.tiles) == 1 else min(len(block.tiles), 4)
        tiles = [
            paragraph("TileValue", run(tile.value))
            + paragraph("TileLabel", run(tile.label))
            + (tile.aside and paragraph("TileAside", run(tile.aside)))
            for tile in block.tiles
        ]
        if not tiles:
            return ""
        widths = [width // count] * min(count, len(tiles))
        rows = [row([cell(widths[0], tile) for tile in tiles[at : at + count]]) for at in range(0, len(tiles), count)]
        return grid("Tiles", widths, rows) + _GAP

    def _table(self, block: Table, width: int) -> str:
        if not block.rows:
            return ""
        return _title(block.title) + data_table(block, width, type_sizes(self._document)) + _GAP

    def _remarks(self, block: Remarks, width: int) -> str:
        written, expected = [], None
        for remark in block.remarks:
            keep = bool(remark.notes)
            if remark.badge.isdecimal():
                if int(remark.badge) != expected:
                    self.first_steps.append(int(remark.badge))
                expected, family = int(remark.badge) + 1, "List"
                number = in_list(STEPS + len(self.first_steps))
                written.append(paragraph("ListNumber", _said(remark), keep=keep, extra=number))
            else:
                family, style = "Remark", "MinorRemark" if remark.mark == "note" else "Remark"
                written.append(paragraph(style, marked(Text(remark.badge, remark.mark)), TAB, _said(remark), keep=keep))
            if remark.notes and remark.before_notes:
                written.append(paragraph(f"{family}Continue", run(remark.before_notes)))
            written += [paragraph(f"{family}Bullet", run(note)) for note in remark.notes]
        return "".join(written)

    def _entries(self, block: Entries, width: int) -> str:
        return _title(block.title) + "".join(
            paragraph("Entry", self._bookmarked(anchor, run(label, "Strong")), TAB, run(text))
            for anchor, label, text in block.entries
        )

    def _image(self, block: Image, width: int) -> str:
        as_drawn = self._document.large_type and block.file_format == "svg"
        usual = self._pictures.drawn_width(block) if as_drawn else FIGURE_WIDTH
        return self._captioned(block, "Figure", min(width, usual), FIGURE_HEIGHT)

    def _captioned(self, block: Image, style: str, width: int, height: int) -> str:
        picture = self._pictures.run(block, width, height, block.caption)
        caption = block.caption and paragraph("Caption", run(block.caption))
        return paragraph(style, picture, keep=bool(caption)) + caption

    def _photos(self, block: Photos, width: int) -> str:
        across, tallest = (3, 2.2) if self._document.large_type else (4, 1.2)
        widths = _shared(width, [1] * across)
        return _columns(
            [self._captioned(each, "Photo", widths[0], round(tallest * INCH)) for each in block.images], widths
        )

    def _fold(self, block: Fold, width: int) -> str:
        return _title(block.title) + self._blocks(block.blocks, width)

    def _sidebyside(self, block: SideBySide, width: int) -> str:
        widths = _shared(width, block.shares)
        least = [least_width(each, type_sizes(self._document)) for each in block.blocks]
        if sum(least) > sum(widths):
            return self._blocks(block.blocks, width)
        if any(need > room for need, room in zip(least, widths, strict=True)):
            spare = _shared(width - sum(least), block.shares)
            widths = [need + more for need, more in zip(least, spare, strict=True)]
        contents = [self._blocks([each], room) for each, room in zip(block.blocks, widths, strict=True)]
        return _columns([each.removesuffix(_GAP) for each in contents], widths)

    def _contents(self, block: Contents, width: int) -> str:
        """Only Word can know its pages: it adds their numbers when the reader updates this field."""
        listed = [each for each in self._document.blocks if isinstance(each, Heading) and each.listed]
        lines = [markup.link(each.anchor, run(each.text)) if each.anchor else run(each.text) for each in listed]
        levels = [min(each.level, 3) for each in listed]
        if lines:
            lines[0] = markup.field_start(rf'TOC \o "1-{max(levels)}" \h') + lines[0]
            lines[-1] += markup.FIELD_END
        entries = (paragraph(f"Toc{level}", line) for level, line in zip(levels, lines, strict=True))
        return paragraph("TOCHeading", run(block.title)) + "".join(entries)

    def _blanks(self, block: Blanks, width: int) -> str:
        widths = _shared(width, [1] * block.columns)
        style, rule = "SignatureLine" if block.tall else "Blank", markup.right_tab(widths[0], "underscore")
        lines = [
            paragraph(style, run(name and f"{name} "), TAB * (block.columns > 1 or not name), extra=rule)
            + (hint and paragraph("SmallText", run(hint)))
            for name, hint in block.lines
        ]
        last_row = (len(lines) - 1) // block.columns * block.columns
        return _columns([*map(markup.kept_with_next, lines[:last_row]), *lines[last_row:]], widths)


def _leads(blocks: Sequence[Block], at: int) -> bool:
    """Whether a block stays on the page of the next: it introduces it, is explained by it, or is signed in it."""
    block, after = blocks[at], blocks[at + 1] if at + 1 < len(blocks) else None
    if after is None or isinstance(after, Heading):
        return False
    if isinstance(block, Paragraph | Blanks) and isinstance(after, Blanks):
        return True
    if isinstance(block, Paragraph | Facts):
        return at > 0 and isinstance(blocks[at - 1], Heading | Facts)
    return isinstance(block, Tiles) and isinstance(after, Paragraph)


def _title(text: str) -> str:
    return text and paragraph("BlockTitle", run(text))


def _said(remark: Remark) -> str:
    about = run(" ").join(marked(each, "Strong") for each in remark.about)
    links = run(", ").join(map(marked, remark.links))
    parts = about and about + run(":", "Strong"), run(remark.text), run(remark.advice, "Soft"), links
    return run(" ").join(filter(None, parts))


def _shared(width: int, shares: Sequence[float]) -> list[int]:
    return [int((width - GUTTER * (len(shares) - 1)) * share / sum(shares)) for share in shares]


def _columns(contents: Sequence[str], widths: Sequence[int]) -> str:
    """In a table without lines, in as many rows as they need. A row that might outgrow the page may split."""
    rows = []
    for start in range(0, len(contents), len(widths)):
        line = [*contents[start : start + len(widths)], *[""] * len(widths)][: len(widths)]
        short = all(each.count("<w:tr>") <= 30 for each in line)
        rows.append(row([cell(GUTTER, "").join(map(cell, widths, line))], whole=short))
    with_gutters = [each for width in widths for each in (width, GUTTER)][:-1]
    return grid("Layout", with_gutters, rows) + _GAP if rows else ""
