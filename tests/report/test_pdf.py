import io
import re

import pypdf
import pytest

from fieldkit.report import pdf
from fieldkit.report.content import Contents, Document, Entries, Heading, Paragraph, Table, Text, cells, paragraph
from tests.report.sheets import least_type, pdf_pages

NAMES = ["Alder", "Birch", "Cedar", "Elm"]


def chapters():
    """Each is over a page long, and cites the one before it; the first cites the last."""
    yield Contents("Contents")
    for place, name in enumerate(NAMES):
        cited = NAMES[place - 1]
        yield Heading(f"{name} chapter", 1, name, listed=True)
        yield Heading(f"{name} trial", 3)
        yield Paragraph([Text(f"See {cited}", link=cited), Text(" and "), Text("M1", link="method-1")])
        yield Table(["Reading"], [cells(row) for row in range(70 + 10 * place)])
    yield Entries([("method-1", "M1", "The only method.")])


@pytest.mark.parametrize("in_parts", [False, True])
def test_page_numbers_links_and_bookmarks_lead_to_the_right_pages(monkeypatch, in_parts):
    if in_parts:
        monkeypatch.setattr(pdf, "MOST_WHOLE", 0)
        monkeypatch.setattr(pdf, "PART", 100)
    calls = []
    content = pdf.typeset(Document("Title", list(chapters())), lambda *call: calls.append(call))
    pages, reader = pdf_pages(content), pypdf.PdfReader(io.BytesIO(content))

    def page_with(text):
        return max(number for number, page in enumerate(pages, 1) if text in page)

    def linked_from(number):
        targets = [note.get_object().get("/Dest") for note in reader.pages[number - 1].annotations]
        named = [reader.named_destinations[each].page if isinstance(each, str) else each[0] for each in targets]
        return {reader.get_page_number(each.get_object()) + 1 for each in named}

    starts = {name: page_with(f"{name} chapter") for name in NAMES}
    assert calls == ([(done, 5) for done in range(1, 6)] if in_parts else [(1, 1)])
    assert all(f"{number} / {len(pages)}" in page for number, page in enumerate(pages, 1))
    assert {name: int(page) for name, page in re.findall(r"(\w+) chapter[ .\u2060]+(\d+)", pages[0])} == starts
    marks = [each for each in reader.outline if not isinstance(each, list) and "chapter" in each.title]
    assert {each.title.split()[0]: reader.get_destination_page_number(each) + 1 for each in marks} == starts
    for place, name in enumerate(NAMES):
        cited, here = starts[NAMES[place - 1]], starts[name]
        assert re.search(rf"\(p\.\s{cited}\)", pages[here - 1])
        assert {cited, page_with("The only method.")} <= linked_from(here)
        assert f"{name} trial (continued)" in pages[here]


def test_large_type_keeps_a_users_lines_and_the_paper():
    table = Table(["Flow"], [[Text("1.5", aside="(1.4 to 1.6)")]], "Readings", dense=True)
    blocks = [paragraph("one\r\ntwo\nthree", small=True), table]
    content = pdf.typeset(Document("Title", blocks, footer="Foot", paper="a4", large_type=True))
    (page,) = pypdf.PdfReader(io.BytesIO(content)).pages
    assert "one\ntwo\nthree" in page.extract_text() and least_type(content) == 9
    assert [round(side / 72 * 25.4) for side in page.mediabox[2:]] == [210, 297]
