"""The Help pages, and that the product does what the tutorial says."""

import re
from urllib.parse import unquote

import polib
import pytest

from fieldkit.core.language import LANGUAGES
from fieldkit.web.pages.help import FOLDER, TOPICS
from tests.report.conftest import no_figures  # noqa: F401
from tests.support import ROOT
from tests.web.support import BUCKET, stored, words
from tools.tutorial_pictures import follow

pytestmark = pytest.mark.usefixtures("no_figures")


def test_help_follows_the_language_and_a_trial_links_to_the_glossary(client, store):
    assert "From your spreadsheet" in words(client.get("/help"))
    assert 'href="/help/glossary"' in client.get(stored(client, store, ("bucket.csv", BUCKET))).text
    assert "Uniformidad de distribución (UD)" in words(client.get("/help/glossary?lang=es"))
    for missing in ("/help/nothing", "/help/fr/add.png", "/help/es/nothing.png", "/help/es/.."):
        assert client.get(missing).status_code == 404


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_link_and_picture_is_served_and_no_file_is_spare(client, language):
    pages = {f"/help/{topic}": client.get(f"/help/{topic}?lang={language}").text for topic in TOPICS}
    used = {f"{topic}.md" for topic in TOPICS}
    for address, text in pages.items():
        for link in re.findall(r'(?:href|src)="([^"]+)"', re.search("(?s)<article>.*</article>", text)[0]):
            target, _mark, anchor = unquote(link).partition("#")
            if anchor or target in pages:
                assert not anchor or f'id="{anchor}"' in pages[target or address], link
            else:
                used.add(name := target.rpartition("/")[2])
                with client.get(target) as served:
                    assert served.data == (FOLDER / language / name).read_bytes()
    assert used == {path.name for path in (FOLDER / language).iterdir()}


def test_what_is_in_bold_is_worded_as_on_the_pages():
    entries = [entry for path in (ROOT / "fieldkit/locale/es").glob("*.po") for entry in polib.pofile(path)]
    spanish = {entry.msgid: entry.msgstr for entry in entries}
    for topic in TOPICS:
        texts = (" ".join((FOLDER / code / f"{topic}.md").read_text(encoding="utf-8").split()) for code in ("en", "es"))
        in_english, in_spanish = (re.findall(r"\*\*(.+?)\*\*", text) for text in texts)
        assert [spanish.get(label) for label in in_english] == in_spanish


@pytest.mark.parametrize("page", ["laptop"], indirect=True)
def test_the_tutorial_can_be_followed_from_an_empty_store(page):
    seen = {}
    for step, parts in follow(page, "es"):
        parts[0].wait_for()
        seen[step] = " ".join(page.locator("main").inner_text().split())
    assert "¿Se quiso escribir 196 mL?" in seen["question"]
    # By hand: the 16 catches sum to 2876 mL and the lowest four to 538, so 3.595 L/h and a DU of 74.8 %.
    for said in ("3.6 L/h", "75 %", "Tiene una falla por corregir", "Taponamiento al final de los laterales"):
        assert said in seen["results"]
    assert "No se encontró taponamiento" not in seen["results"]
    assert "no bastan" in seen["results"]
    report = page.locator("form.card").first
    with page.expect_download() as download:
        report.get_by_role("button", name="HTML").click()
    text = download.value.path().read_text(encoding="utf-8")
    assert all(said in text for said in ("Ana Robles", "Luis Ortega", "Lavar los laterales esta semana"))

    for topic in TOPICS:
        page.goto(f"/help/{topic}")
        assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
