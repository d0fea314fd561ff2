"""Follow the tutorial in each language and renew its pictures: `python -m tools.tutorial_pictures`.

It needs Chromium, and Poppler's `pdftoppm` for the picture of the report.
"""

import io
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from PIL import Image

from fieldkit.api.store import open_store
from fieldkit.core.language import LANGUAGES, _, use_locale
from fieldkit.web.pages.help import FOLDER
from fieldkit.web.server import listening

if TYPE_CHECKING:
    from playwright.sync_api import Locator, Page

RECORD = {
    "client": "Ana Robles",
    "area": "4",
    "peak_need": "6",
    "season_need": "700",
    "emitter_spacing": "0.5",
    "lateral_spacing": "1.8",
    "currency": "MXN",
    "water_price": "0.8",
    "repair_cost": "3000",
}
CONCLUSIONS = {
    "en": "Flush the laterals this week and measure again in a month. (Made-up example.)",
    "es": "Lavar los laterales esta semana y volver a medir en un mes. (Ejemplo inventado.)",
}
_MARGIN = 6  # [px]


def follow(page: "Page", language: str) -> Iterator[tuple[str, list["Locator"]]]:
    """Do the tutorial's steps, up to the report's last button. Yields each picture's name and what it shows."""

    def named(role: str, label: str) -> "Locator":
        with use_locale(language, "si"):
            return page.get_by_role(role, name=_(label), exact=True).first

    named("link", "Help").click()
    with page.expect_download() as sheet:
        page.locator("article a[href$='.xlsx']").click()
    content = {"name": sheet.value.suggested_filename, "mimeType": "", "buffer": sheet.value.path().read_bytes()}

    named("link", "Add files").click()
    yield "add", [page.locator("form.drop")]
    page.locator("input[name=files]").first.set_input_files(content)
    yield "cells", [named("heading", "How each cell was read"), named("button", "Change what the cells are")]
    named("button", "Save").click()
    yield "question", [page.locator(".remarks").first, page.locator(".tables").first]

    page.locator(".remarks .about a, .remarks a.about").first.click()
    page.locator("input[value='1960']:visible").fill("196")
    named("button", "Save the trial").click()
    yield "results", [page.locator("p:has(> .warning)").first, page.locator(".remarks > li").first]

    named("link", "Site record").click()
    for name, value in RECORD.items():
        page.locator(f"[name='field.{name}']").fill(value)
    yield "record", [page.locator("form.record h2").first, page.locator("form.record .fields").nth(1)]
    named("button", "Save the record").click()

    named("link", "Farm report").click()
    page.locator("[name=conclusions]").fill(CONCLUSIONS[language])
    page.locator("[name=author]").fill("Luis Ortega")
    page.locator("[name=licence]").fill("0000000")
    yield "signature", [page.locator("form.card summary").first, page.locator("[name=licence]")]


def _screenshot(page: "Page", parts: list["Locator"]) -> Image.Image:
    """The band of the page that holds all the parts."""
    page.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
    page.mouse.move(0, 0)
    boxes = [part.bounding_box() for part in parts]
    left, top = (min(box[axis] for box in boxes) - _MARGIN for axis in "xy")
    right = max(box["x"] + box["width"] for box in boxes) + _MARGIN
    bottom = max(box["y"] + box["height"] for box in boxes) + _MARGIN
    clip = {"x": left, "y": top, "width": right - left, "height": bottom - top}
    return Image.open(io.BytesIO(page.screenshot(clip=clip, full_page=True)))


def _first_pages(pdf: Path) -> Image.Image:
    """The report's first two pages, side by side."""
    pages = []
    for number in "12":
        command = ["pdftoppm", "-png", "-r", "64", "-f", number, "-l", number, pdf]
        pages.append(Image.open(io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout)))
    width, height = pages[0].size
    both = Image.new("RGB", (2 * width + 2, height), "lightgrey")
    for place, each in enumerate(pages):
        both.paste(each, (place * (width + 2), 0))
    return both


def _save(picture: Image.Image, path: Path) -> None:
    picture.convert("RGB").quantize(64, Image.Quantize.MAXCOVERAGE, kmeans=1).save(path, optimize=True)
    print(path.relative_to(FOLDER), path.stat().st_size)


def _renew(page: "Page", language: str) -> None:
    page.goto("/")
    for name, parts in follow(page, language):
        parts[0].wait_for()
        page.wait_for_load_state()
        _save(_screenshot(page, parts), FOLDER / language / f"{name}.png")
    with page.expect_download() as report:
        page.locator("form.card .primary").first.click()
    _save(_first_pages(report.value.path()), FOLDER / language / "report.png")


def main() -> None:
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])
        for language in LANGUAGES:
            with open_store(Path(folder, f"{language}.sqlite")) as store, listening(store, "tutorial") as server:
                threading.Thread(target=server.run, daemon=True).start()
                screen = {"width": 780, "height": 700}
                _renew(browser.new_page(base_url=server.url, locale=language, viewport=screen), language)
                server.stop()


if __name__ == "__main__":
    main()
