"""The pages in real Chromium."""

import re

import pytest

from tests.web.support import BUCKET, LONGER_MATRIX, MATRIX

PASTE = """(cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""
DROP = """(body, text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "dropped.csv"));
    body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).last.click()


def flow(store):
    return store.overview()[0].evaluation.results["flow"].value


@pytest.mark.parametrize("scripts", [True, False])
def test_a_sheet_is_uploaded_a_reading_excluded_and_the_report_downloaded(visit, store, scripts):
    page = visit("/add", java_script_enabled=scripts)
    page.get_by_label("Choose files").set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": BUCKET.encode()}
    )
    if not scripts:
        press(page, "Read the files")
    page.get_by_text("1 trial is ready").wait_for()
    assert store.index() == []
    press(page, "Save")
    assert flow(store) > 2.3

    page.get_by_role("checkbox", name="row 8").check()
    page.get_by_label("Why they should not count").fill("The bucket tipped")
    press(page, "Exclude the ticked readings")
    assert "2.00" in page.locator(".tiles").inner_text()
    assert page.locator("figure img").evaluate("figure => figure.naturalWidth") > 0

    page.get_by_role("link", name="Downloads").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="HTML").click()
    assert download.value.suggested_filename == "report.html"
    assert "The bucket tipped" in download.value.path().read_text(encoding="utf-8")


def test_a_trial_is_typed_by_keyboard_on_a_phone_and_survives_a_reload_and_an_error(visit, store):
    page = visit("/type/weir", viewport={"width": 360, "height": 700})
    length, heads = page.locator("[name='field.crest_length']"), page.locator("[name='cell.readings.head']")
    page.locator("[name='field.trial']").fill("Intake")
    assert not length.is_visible()
    page.locator("[name='field.shape']").select_option("cipolletti")
    length.fill("100")
    page.locator("[name='unit.crest_length']").select_option("cm")
    page.locator("[name='unit.readings.head']").select_option("m")
    heads.first.focus()
    page.keyboard.type("0,25")
    page.keyboard.press("ArrowDown")
    page.keyboard.type("o.25")
    assert page.evaluate("document.documentElement.scrollWidth") == 360

    page.reload()
    assert (length.input_value(), heads.nth(1).input_value()) == ("100", "o.25")
    press(page, "Save the trial")
    page.reload()
    press(page, "Save the trial")
    page.locator("[aria-invalid]").fill("0.25")
    press(page, "Save the trial")
    assert flow(store) == pytest.approx(1859 * 0.25**1.5, rel=0.005)  # Cipolletti's formula, for a crest of 1 m
    assert page.evaluate("document.documentElement.scrollWidth") == 360

    page.goto("/type/weir")
    assert heads.first.input_value() == ""


def test_a_pasted_grid_grows_to_fit(visit, store):
    page = visit("/type/catch-can?grid=1")
    page.locator("[name='field.trial']").fill("Cans")
    page.get_by_label("The grid holds").select_option("depth (mm)")
    page.locator("[name='cell.readings.1']").first.evaluate(PASTE, ("\t".join("46464646") + "\r\n") * 9)
    page.reload()
    press(page, "Save the trial")
    assert len(store.trials()[0].tables["readings"]) == 72
    assert store.overview()[0].evaluation.results["cu"].value == pytest.approx(80)


def test_a_dropped_file_is_read(visit):
    page = visit("/add")
    with page.expect_navigation():
        page.locator("body").evaluate(DROP, BUCKET)
    assert "dropped.csv" in page.locator("main").inner_text()


def add_in_spanish(page, name, text):
    page.goto("/add")
    with page.expect_navigation():
        page.get_by_label("Elegir archivos").set_input_files(
            {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
        )


def cell(page, name):
    return page.locator(f"tr[data-row='{name[1:]}'] td").nth(ord(name[0]) - ord("A"))


def say(page, meaning, unit=None):
    page.get_by_label("¿Qué son?").select_option(label=meaning)
    if unit:
        page.locator("#point [name=unit]").select_option(unit)
    page.get_by_role("button", name="Aplicar").click()


def test_a_matrix_is_pointed_out_by_mouse_and_the_next_one_needs_no_pointing(visit, store):
    from playwright.sync_api import expect

    page = visit("/", locale="es", viewport={"width": 1366, "height": 768})
    add_in_spanish(page, "marzo.csv", MATRIX)
    press(page, "Señalar las lecturas")
    page.get_by_label("Tipo de prueba").select_option(label="Aforo de emisores")
    selection, outcome = page.get_by_label("Celdas seleccionadas"), page.locator(".outcome")
    selection.wait_for()

    cell(page, "B4").hover()
    page.mouse.down()
    cell(page, "D5").hover()
    page.mouse.up()
    assert (selection.input_value(), page.locator(".selected").count()) == ("B4:D5", 6)
    say(page, "Volumen", "mL")
    expect(page.locator(".sheet .role-reading")).to_have_count(6)
    expect(page.get_by_label("Los encabezados de arriba, B3:D3").first).to_have_value("readings.emitter")
    expect(outcome).to_contain_text("Falta Tiempo.")

    page.locator("#value [name=unit]").select_option("min")
    page.get_by_label("Valor", exact=True).fill("3")
    page.get_by_role("button", name="Agregar el dato").click()
    expect(outcome).to_contain_text(re.compile("2[.,]4 L/h"))  # 120 mL in 3 minutes

    cell(page, "D4").click()
    cell(page, "D5").click(modifiers=["Shift"])
    assert selection.input_value() == "D4:D5"
    page.locator(".sheet thead th", has_text="D").click()
    assert selection.input_value() == "D:D"
    say(page, "Dejar fuera estas columnas")
    expect(outcome).to_contain_text(re.compile("2[.,]30? L/h"))  # 115 mL
    page.get_by_role("button", name="Deshacer").click()
    expect(outcome).to_contain_text(re.compile("2[.,]4 L/h"))

    page.get_by_role("link", name="Listo").click()
    press(page, "Guardar")
    assert "Se recordará esta disposición" in page.locator("main").inner_text()

    add_in_spanish(page, "abril.csv", LONGER_MATRIX)
    assert "Se leyó como se recuerda" in page.locator("main").inner_text()
    press(page, "Guardar")
    flows = {each.evaluation.trial.name: each.evaluation.results["mean_flow"].value for each in store.overview()}
    assert flows == pytest.approx({"marzo": 2.4, "abril": 1.35})


def test_cells_are_selected_by_touch_on_a_phone(visit):
    page = visit("/", locale="es", viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
    add_in_spanish(page, "marzo.csv", MATRIX)
    press(page, "Señalar las lecturas")
    page.get_by_label("Tipo de prueba").select_option(label="Aforo de emisores")
    page.get_by_label("Celdas seleccionadas").wait_for()
    cell(page, "D5").tap()
    cell(page, "B4").tap()
    say(page, "Caudal", "L/h")
    page.locator(".tiles", has_text="120").wait_for()
    assert page.evaluate("document.documentElement.scrollWidth") == 390
