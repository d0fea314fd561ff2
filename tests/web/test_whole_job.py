"""From an empty store to a farm's PDF, in Spanish, counting what the technician must do."""

from pathlib import Path

from tests.report.sheets import pdf_pages
from tests.web.test_designs_browser import BLOCK

# Made up. In 3 min the mean is 100 mL, or 2 L/h, and the low quarter's is 95 mL.
CATCHES = (
    "103,5",
    "102",
    "101",
    "95",
    "102,5",
    "101",
    "100",
    "94",
    "103",
    "102",
    "101",
    "96",
    "102",
    "101",
    "101",
    "95",
)


def test_16_catches_a_design_and_a_farm_pdf_take_45_values_and_12_clicks(page):
    typed, clicks = [], []

    def fill(box, text):
        typed.append(box.fill(text))

    def click(role, name):
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        clicks.append(page.get_by_role(role, name=name).last.click())

    click("link", "Anotar")
    click("link", "Aforo de emisores")
    fill(page.get_by_label("Tiempo de aforo"), "3")
    for cell, text in zip(page.locator("#catches td input").all(), CATCHES, strict=True):
        fill(cell, text)
    fill(page.get_by_label("Sitio", exact=True), "El Álamo")
    click("button", "Guardar la prueba")
    click("link", "Comparar con un diseño")
    for label, text in BLOCK.items():
        fill(page.get_by_role("textbox", name=label, exact=True), text)
    click("button", "Guardar y comparar")
    click("link", "Informe del predio")
    fill(page.get_by_label("Quién lo firma"), "A. Firmante")
    with page.expect_download() as download:
        click("button", "Informe en PDF")

    pages = pdf_pages(Path(download.value.path()).read_bytes())
    assert len(typed) <= 45 and len(clicks) <= 12
    assert "El Álamo" in pages[0] and "recibe el 95 % del promedio" in pages[0] and "Cumple con su diseño" in pages[0]
    assert "A. Firmante" in " ".join(pages[:2])
