"""The named styles and the lists' numbering. Word's own styles keep their English names, which it translates."""

from collections.abc import Iterator, Sequence

from fieldkit.report.word.markup import right_tab, root, tag, value
from fieldkit.report.word.page import POINT, TEXT_WIDTH, TypeSizes

FONT = "Verdana"  # on Windows and macOS; as wide as DejaVu Sans, which the PDF has and Linux puts in its place
INK, SOFT, RULE, WASH, ACCENT = "1D2529", "55616A", "D5DBDF", "F1F5F8", "00598C"
COLOURS = {"good": "00694D", "warning": "9A4A00", "error": "A31515"}  # of marks; any other is soft
CELL_MARGIN = 4 * POINT
BULLETS, STEPS = 1, 2  # lists, as numbering.xml knows them

_STEP_INDENT = 20  # [pt]
_KEEP, _WHOLE = tag("keepNext"), tag("keepLines")
_WASHED = tag("shd", val="clear", color="auto", fill=WASH)
_BUILT_IN = ("Normal", "Title", "Subtitle", "heading", "caption", "footer", "List", "toc", "TOC", "Strong", "Hyperlink")


def styles(sizes: TypeSizes, language_tag: str) -> str:
    font = tag("rFonts", ascii=FONT, hAnsi=FONT, eastAsia=FONT, cs=FONT)
    letters = tag("rPr", font, _letters(sizes.body), value("lang", language_tag))
    defaults = tag("docDefaults", tag("rPrDefault", letters), tag("pPrDefault", tag("pPr", tag("widowControl"))))
    return root(
        "styles",
        defaults,
        tag("style", value("name", "Normal"), tag("qFormat"), type="paragraph", default=1, styleId="Normal"),
        *_headings(sizes),
        *_prose(sizes),
        *_remarks(sizes),
        *_cells(sizes),
        *_characters(sizes),
        *_tables(),
    )


def numbering(first_steps: Sequence[int]) -> str:
    """Each list of steps is counted apart, from its first number; they follow `STEPS` in order."""

    def definition(number: int, style: str, form: str, text: str, indent: str, letters: str = "") -> str:
        parts = value("start", 1), value("numFmt", form), value("pStyle", style), value("lvlText", text)
        level = tag("lvl", *parts, value("lvlJc", "left"), tag("pPr", indent), tag("rPr", letters), ilvl=0)
        return tag("abstractNum", value("multiLevelType", "singleLevel"), level, abstractNumId=number)

    digits = _letters(colour=COLOURS["warning"], bold=True)
    restarts = [tag("lvlOverride", value("startOverride", first), ilvl=0) for first in first_steps]
    return root(
        "numbering",
        definition(BULLETS, "ListBullet", "bullet", "•", _hanging(_STEP_INDENT + 10, 10)),
        definition(STEPS, "ListNumber", "decimal", "%1.", _hanging(_STEP_INDENT, _STEP_INDENT), digits),
        *(tag("num", value("abstractNumId", number), numId=number) for number in (BULLETS, STEPS)),
        *(tag("num", value("abstractNumId", STEPS), each, numId=at) for at, each in enumerate(restarts, STEPS + 1)),
    )


def in_list(number: int) -> str:
    return tag("numPr", value("ilvl", 0), value("numId", number))


def _headings(sizes: TypeSizes) -> Iterator[str]:
    yield _paragraph("Title", _KEEP + _space(0, 3), _letters(17, bold=True), then="BodyText")
    yield _paragraph("Subtitle", _KEEP + _space(0, 2), _letters(colour=SOFT))
    yield _paragraph("Title Rule", tag("pBdr", _line("bottom", 2, ACCENT)) + _space(0, 7, exactly=4))
    for level, flow, letters in (
        (1, _space(10, 4), _letters(11.5, ACCENT, bold=True)),
        (2, _space(10, 3), _letters(11, bold=True)),
        (3, tag("pBdr", _line("top", 0.5, INK, gap=5)) + _space(12, 3), _letters(10, bold=True)),
    ):
        yield _paragraph(
            f"heading {level}", _KEEP + _WHOLE + flow + value("outlineLvl", level - 1), letters, then="BodyText"
        )
        indent = tag("ind", left=(level - 1) * 12 * POINT)
        yield _paragraph(f"toc {level}", right_tab(TEXT_WIDTH, "dot") + _space(0, 2) + indent)
    yield _paragraph("TOC Heading", value("outlineLvl", 9), base="Heading1")
    yield _paragraph("Heading Aside", _KEEP + _space(0, 4), _letters(colour=SOFT), then="BodyText")
    yield _paragraph("Block Title", _KEEP + _space(5, 3), _letters(sizes.table, bold=True), then="BodyText")


def _prose(sizes: TypeSizes) -> Iterator[str]:
    small = _letters(sizes.small, SOFT)
    yield _paragraph("Body Text", _space(0, 5))
    yield _paragraph("Small Text", _space(0, 4), small)
    yield _paragraph("Facts", _space(0, 5), _letters(sizes.table))
    yield _paragraph("Entry", _WHOLE + _space(0, 4) + _hanging(32, 32), _letters(sizes.table))
    yield _paragraph("Figure", _space(3, 1) + value("jc", "center"), then="Caption")
    yield _paragraph("Photo", value("jc", "left"), base="Figure")
    yield _paragraph("Logo", value("jc", "right"))
    yield _paragraph("caption", _WHOLE + _space(0, 5), small, then="BodyText")
    yield _paragraph("footer", right_tab(TEXT_WIDTH), small)
    yield _paragraph("Blank", _space(9, 2))
    yield _paragraph("Signature Line", _space(24, 2), base="Blank")
    # A table has no space of its own under it, and two that touch become one.
    yield _paragraph("Table Gap", _space(0, 0, exactly=6), _letters(2), then="BodyText")
    yield _paragraph("Cell End", _space(0, 0, exactly=1), base="TableGap")
    for mark, colour in {"": SOFT, **COLOURS}.items():
        pads = [_line(side, 0.5, WASH, gap=5) for side in ("top", "bottom", "right")]
        box = tag("pBdr", pads[0], _line("left", 4, colour, gap=7), *pads[1:]) + _WASHED
        flow = _WHOLE + box + _space(3, 6) + tag("ind", left=11 * POINT, right=6 * POINT)
        yield _paragraph(f"Banner {mark.title()}".strip(), flow, then="BodyText")


def _remarks(sizes: TypeSizes) -> Iterator[str]:
    badge, step = round(7.6 * sizes.body), _STEP_INDENT
    small = _letters(sizes.small, SOFT)
    yield _paragraph("Remark", _WHOLE + _space(0, 5) + _hanging(badge, badge))
    yield _paragraph("Minor Remark", "", _letters(sizes.small), base="Remark")
    yield _paragraph("List Number", _WHOLE + in_list(STEPS) + _space(0, 5) + _hanging(step, step))
    yield _paragraph("List Continue", _KEEP + _space(0, 2) + _hanging(step, 0), small)
    yield _paragraph("List Bullet", in_list(BULLETS) + _space(0, 3) + _hanging(step + 10, 10), small)
    yield _paragraph("Remark Continue", _hanging(badge, 0), base="ListContinue")
    yield _paragraph("Remark Bullet", in_list(BULLETS) + _hanging(badge + 10, 10), base="ListBullet")


def _cells(sizes: TypeSizes) -> Iterator[str]:
    for family, size, pad in (("Table", sizes.table, 1.5), ("Dense", sizes.dense, 0.5)):
        text, right = f"{family}Text", value("jc", "right")
        yield _paragraph(f"{family} Text", _space(pad, pad), _letters(size))
        yield _paragraph(f"{family} Number", right, base=text)
        yield _paragraph(f"{family} Text Under", _hanging(10, 0), base=text)
        yield _paragraph(f"{family} Group", _KEEP, _letters(bold=True), base=text)
        yield _paragraph(f"{family} Text Heading", _KEEP, _letters(size, SOFT, bold=True), base=text)
        yield _paragraph(f"{family} Number Heading", right, base=f"{text}Heading")
    yield _paragraph("Tile Value", _space(0, 1), _letters(sizes.body + 3, bold=True))
    yield _paragraph("Tile Label", "", _letters(sizes.small))
    yield _paragraph("Tile Aside", "", _letters(colour=SOFT), base="TileLabel")


def _characters(sizes: TypeSizes) -> Iterator[str]:
    looks = {
        "Strong": _letters(bold=True),
        "Hyperlink": _letters(colour=ACCENT),
        "Soft": _letters(colour=SOFT),
        "Aside": _letters(sizes.dense, SOFT),
        "Verdict": _letters(sizes.body + 2, bold=True),
        "Mark Strong": _letters(bold=True),
        "Mark Good": _letters(colour=COLOURS["good"]),
        "Mark Note": tag("i") + _letters(colour=SOFT),
        "Mark Warning": _letters(colour=COLOURS["warning"], bold=True),
        "Mark Error": _letters(colour=COLOURS["error"], bold=True),
        "Mark Excluded": tag("strike") + _letters(colour=SOFT),
        "Mark Under": _letters(sizes.dense, SOFT),
    }
    return (_style("character", name, tag("rPr", letters)) for name, letters in looks.items())


def _tables() -> Iterator[str]:
    def margins(side: int, end: int = 0) -> str:
        sides = {"top": end, "left": side, "bottom": end, "right": side}
        return tag("tblCellMar", *(tag(name, w=width, type="dxa") for name, width in sides.items()))

    rules = tag("tblBorders", _line("bottom", 0.5, RULE), _line("insideH", 0.5, RULE))
    heading = tag("tblStylePr", tag("tcPr", tag("tcBorders", _line("bottom", 0.75, SOFT))), type="firstRow")
    gutters = tag("tblBorders", _line("insideH", 4, "FFFFFF"), _line("insideV", 4, "FFFFFF"))
    yield _style("table", "Report Table", tag("tblPr", rules, margins(CELL_MARGIN)), heading)
    yield _style("table", "Tiles", tag("tblPr", gutters, margins(7 * POINT, 4 * POINT)), tag("tcPr", _WASHED))
    yield _style("table", "Layout", tag("tblPr", margins(0)))


def _paragraph(name: str, flow: str, letters: str = "", *, base: str = "Normal", then: str = "") -> str:
    kin = value("basedOn", base) + (value("next", then) if then else "")
    return _style("paragraph", name, kin, tag("qFormat"), tag("pPr", flow), tag("rPr", letters))


def _style(kind: str, name: str, *parts: str) -> str:
    style_id = name[0].upper() + name[1:].replace(" ", "")
    built_in = name == "Body Text" or (name.startswith(_BUILT_IN) and name != "Title Rule")
    return tag("style", value("name", name), *parts, type=kind, customStyle=int(not built_in), styleId=style_id)


def _letters(size: float = 0, colour: str = "", bold: bool = False) -> str:
    return tag("b") * bold + (colour and value("color", colour)) + (value("sz", round(2 * size)) if size else "")


def _space(before: float, after: float, exactly: int = 0) -> str:
    line = {"line": exactly * POINT, "lineRule": "exact"} if exactly else {}
    return tag("spacing", before=round(before * POINT), after=round(after * POINT), **line)


def _hanging(left: int, hanging: int) -> str:
    return tag("ind", left=left * POINT, hanging=hanging * POINT)


def _line(side: str, points: float, colour: str, gap: int = 0) -> str:
    return tag(side, val="single", sz=round(8 * points), space=gap, color=colour)
