import io
import time
import zipfile
from dataclasses import replace
from typing import get_args

import docx
import PIL.Image
import pytest
from lxml import etree

from fieldkit.core.language import use_locale
from fieldkit.report import content as c
from fieldkit.report import word
from fieldkit.report.content import Text, cells
from fieldkit.report.documents import report
from tests.report.sheets import bucket
from tests.support import assessed

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
RED = b'<svg xmlns="http://www.w3.org/2000/svg" width="4in" height="2in"><circle r="999" fill="red"/></svg>'
TYPED = '</w:t><b>&amp; "{ PAGE }" {{7*7}} ' + "x" * 300
# The sequences of ECMA-376's wml.xsd, less the elements that are never written. Word refuses any other order.
ORDER = {
    "pPr": "pStyle keepNext keepLines pageBreakBefore widowControl numPr pBdr shd tabs spacing ind jc outlineLvl",
    "rPr": "rStyle rFonts b i strike color sz lang",
    "pBdr": "top left bottom right",
    "style": "name basedOn next qFormat pPr rPr tblPr tcPr tblStylePr",
    "tblPr": "tblStyle tblW tblBorders tblLayout tblCellMar tblLook",
    "tblBorders": "top left bottom right insideH insideV",
    "tblCellMar": "top left bottom right",
    "tcPr": "tcW gridSpan tcBorders shd vAlign",
    "lvl": "start numFmt pStyle lvlText lvlJc pPr rPr",
    "numbering": "abstractNum num",
    "sectPr": "footerReference pgSz pgMar",
}


def every_block(text):
    saved = io.BytesIO()
    PIL.Image.new("RGB", (30, 40)).save(saved, "jpeg")
    marks = get_args(c.Mark)
    table = c.Table([text, "L/h"], [cells(text), *(cells(Text(text, mark), 4) for mark in marks)], text, [1])
    tiles = c.Tiles([c.Tile(text, text, text)])
    steps = [
        c.Remark("warning", badge, text, text, [Text(text)], [Text(text, link="m")], [text], text) for badge in "12x"
    ]
    blocks = [
        c.Contents(text),
        c.Heading(text, 1, text, text, listed=True),
        c.Paragraph([Text(text, link=text, aside=text)]),
        *(c.Banner(text, mark, text) for mark in marks),
        c.Facts([(text, Text(text))]),
        c.Fold(text, [replace(table, dense=True, parts=2)]),
        c.SideBySide([tiles, table], [1, 3]),
        c.Remarks(steps),
        c.Remarks(steps[:1]),
        c.Heading(text, 2, new_page=True),
        c.Entries([("m", text, text)], text),
        c.Image(RED, "svg", text),
        c.Photos([c.Image(saved.getvalue(), "jpeg", text)] * 5),
        c.Blanks([(text, text)] * 3, tall=True),
    ]
    return c.Document(text, blocks, [text], c.Image(RED, "svg"), text, text, large_type=True)


def opened(*blocks, **options):
    return docx.Document(io.BytesIO(word.write(c.Document("Title", blocks, **options))))


@pytest.fixture(scope="module")
def written():
    return word.write(every_block("Viesca"))


def parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: etree.fromstring(archive.read(name)) for name in archive.namelist() if name.endswith(".xml")}


def test_elements_are_in_the_order_that_word_demands(written):
    for part in parts(written).values():
        for element in part.iter(*(W + name for name in ORDER)):
            order = ORDER[element.tag.removeprefix(W)].split()
            places = [order.index(child.tag.removeprefix(W)) for child in element]
            assert places == sorted(places), etree.tostring(element)
        assert all(cell[-1].tag == f"{W}p" for cell in part.iter(f"{W}tc"))
        for table in part.iter(f"{W}tbl"):
            assert table.getnext().tag == f"{W}p"


def test_every_look_is_a_defined_style_and_every_link_leads_somewhere(written):
    found = parts(written)
    body = found["word/document.xml"]

    def values(part, attribute, *tags):
        return {each.get(W + attribute) for each in part.iter(*(W + tag for tag in tags))}

    defined = values(found["word/styles.xml"], "styleId", "style")
    assert all(values(part, "val", "pStyle", "rStyle", "tblStyle", "basedOn") <= defined for part in found.values())
    assert {child.tag for look in body.iter(f"{W}rPr") for child in look} == {f"{W}rStyle"}
    assert len(values(body, "anchor", "hyperlink") & values(body, "name", "bookmarkStart")) == 2
    sizes = values(found["word/styles.xml"], "val", "sz") - {"4"}  # the empty gap under a table
    assert min(map(int, sizes)) == 18  # half points


def test_a_users_text_stays_text(written):
    plain, odd = parts(written), parts(word.write(every_block(f"{TYPED}\x00\x1b\ud800\uffff")))
    for name in ("word/document.xml", "word/footer1.xml"):
        texts = [[each.text for each in part[name].iter(f"{W}t", f"{W}instrText")] for part in (plain, odd)]
        assert {each and each.replace("Viesca", TYPED) for each in texts[0]} == set(texts[1])
    assert opened(c.paragraph("a\r\nb\nc")).paragraphs[-1].text == "a\nb\nc"


def test_the_same_document_gives_the_same_bytes(written, monkeypatch):
    monkeypatch.setattr(time, "time", lambda: 1e9)
    assert word.write(every_block("Viesca")) == written


def test_a_drawing_is_a_png_of_its_own_size_with_its_description(written):
    document = docx.Document(io.BytesIO(written))
    logo, figure, *photos = document.inline_shapes
    assert (figure.width.inches, figure.height.inches, logo.height.inches, len(photos)) == (4, 2, 0.6, 5)
    assert figure._inline.docPr.get("descr") == "Viesca"
    picture = PIL.Image.open(io.BytesIO(zipfile.ZipFile(io.BytesIO(written)).read("word/media/image1.png")))
    assert (picture.size, picture.convert("RGB").getpixel((400, 200))) == ((800, 400), (255, 0, 0))


def test_many_drawings_each_keep_their_place():
    widths = [2 + quarter / 4 for quarter in range(13)]
    drawings = [c.Image(RED.replace(b"4in", f"{width}in".encode()), "svg") for width in widths]
    assert [each.width.inches for each in opened(*drawings, large_type=True).inline_shapes] == widths


def test_a_table_in_parts_repeats_its_heading_and_keeps_every_row():
    rows = [cells("Group"), *(cells(name, flow) for name, flow in zip("abcd", "1234", strict=True))]
    (table,) = opened(c.Table(["Name", "Flow"], rows, parts=2)).tables
    assert [[cell.text for cell in row.cells] for row in table.rows] == [
        ["Name", "Flow", "", "Name", "Flow"],
        ["Group", "Group", "", "c", "3"],
        ["a", "1", "", "d", "4"],
        ["b", "2", "", "", ""],
    ]
    looks = [[each.tag.removeprefix(W) for each in row._tr.trPr] for row in table.rows]
    assert looks == [["cantSplit", "tblHeader"], *[["cantSplit"]] * 3]


def test_a_row_that_could_outgrow_the_page_may_split():
    (table,) = opened(c.Table([], [cells("Note", "word " * 3000)])).tables
    assert not table._tbl.xpath(".//w:cantSplit") and sum(each.width for each in table.columns) <= 6.8 * 914400


def test_each_list_of_steps_counts_from_its_own_first_number():
    document = opened(*(c.Remarks([c.Remark("warning", badge, "Flush") for badge in each]) for each in ("12", "34")))
    lists = [each._p.pPr.numPr.numId.val for each in document.paragraphs if each.style.name == "List Number"]
    numbering = document.part.numbering_part.element
    assert [numbering.xpath(f"w:num[@w:numId={each}]//w:startOverride/@w:val")[0] for each in lists] == list("1133")
    assert len(set(lists)) == 2


def test_paper_language_author_and_page_breaks():
    with use_locale("es"):
        document = opened(c.Heading("A", 1), c.Heading("B", 2, new_page=True), paper="a4", author="Ana", footer="Pie")
    (section,), properties = document.sections, document.core_properties
    assert (round(section.page_width.mm), round(section.page_height.mm)) == (210, 297)
    assert section.footer.paragraphs[0].text.startswith("Pie")
    assert (properties.title, properties.author, properties.comments) == ("Title", "Ana", "")
    assert document.styles.element.xpath("//w:lang/@w:val") == ["es-MX"]
    headings = [(each.style.name, each.paragraph_format.page_break_before) for each in document.paragraphs[-2:]]
    assert headings == [("Heading 1", None), ("Heading 2", True)]
    assert document.styles["Heading 1"].paragraph_format.keep_with_next


def test_a_signature_is_never_alone_on_a_page():
    signature = c.Blanks([("Name", ""), ("Licence", ""), ("Signature", ""), ("Date", "")], tall=True)
    document = opened(c.paragraph("First"), c.paragraph("Last"), signature)
    paragraphs = [*document.paragraphs[-3:-1], *(row.cells[0].paragraphs[0] for row in document.tables[0].rows)]
    kept = [each.text.strip() for each in paragraphs if each.paragraph_format.keep_with_next]
    assert kept == ["Last", "Name"]


def test_the_report_is_offered_as_word(no_figures):
    document = docx.Document(io.BytesIO(report(assessed(bucket("North well")), file_format="docx")))
    assert "North well" in [each.text for each in document.paragraphs if each.style.name.startswith("Heading")]
