from pytest import approx

from tests.designs.test_site import SURVEY
from tests.web.support import client_of, stored

# 20 laterals of 100 emitters that give 2 L/h at any pressure: 4000 L/h, along 30 m.
BLOCK = {
    "Presión a la entrada": "1,2",
    "Caudal nominal": "2",
    "A una presión de": "1",
    "Exponente x": "0",
    "CV de fabricación": "0,05",
    "Diámetro interior del lateral": "13,6",
    "Emisores por lateral": "100",
    "Separación entre emisores": "0,3",
    "Diámetro interior de la distribuidora": "44,6",
    "Laterales por lado": "20",
    "Separación entre laterales": "2",
}


def test_a_block_is_described_and_linked_in_two_clicks(page, store, tmp_path):
    trial = stored(client_of(store, tmp_path), store, ("survey.csv", SURVEY))
    page.goto(trial)
    page.get_by_role("link", name="Comparar con un diseño").click()
    for label, text in BLOCK.items():
        page.get_by_role("textbox", name=label, exact=True).fill(text)
    assert "30 m · Ø 13,6 mm" in page.text_content("#sketch")
    page.locator("#preview b", has_text="4000").wait_for()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.get_by_role("button", name="Guardar y comparar").click()
    page.wait_for_url(f"**{trial}?*")
    [after] = store.overview()
    assert (after.trial.design, after.revision) == ("El Álamo", 2)
    assert after.evaluation.comparisons["mean_flow"].predicted == approx(2)
