"""The page that plans a trial."""

from tests.support import SAMPLES


def test_a_block_is_planned_from_an_empty_store(page):
    page.get_by_role("link", name="Planear", exact=True).click()
    page.get_by_role("link", name="Sección de goteo o aspersión").click()
    for name, text in {"laterals": "10", "emitters": "100", "flow": "1,6"}.items():
        page.fill(f"[name='field.{name}']", text)
    page.get_by_role("button", name="Hacer el plan").click()
    assert page.get_by_role("cell", name="107 mL").count() == 16  # 1.6 L/h for 4 min
    assert page.get_by_role("img", name="La sección vista desde arriba").is_visible()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert "10,100,4,,," in download.value.path().read_text(encoding="utf-8-sig").splitlines()


def test_a_stored_design_is_offered_and_named_in_its_sheet(client, store, tmp_path):
    design = tmp_path / "gun.toml"
    text = (SAMPLES / "designs/cane-gun.toml").read_text(encoding="utf-8")
    design.write_text(text.replace("Cane gun", "<b>Gun"), encoding="utf-8")
    store.load(design, SAMPLES / "designs/station-pump.toml")
    number = {each.kind: each.id for each in store.design_index()}
    start = client.get("/plan").text
    assert f"design={number['traveller']}" in start
    assert "/plan?design=" in client.get(f"/designs/{number['traveller']}", follow_redirects=True).text
    assert "Station pump" not in start
    assert "&lt;b&gt;Gun" in client.get(f"/plan?design={number['traveller']}").text
    assert "design,<b>Gun" in client.get(f"/plan/sheet.csv?design={number['traveller']}").text
    assert "Take the blank sheet: Pump" in client.get(f"/plan?design={number['pump']}").text
    assert client.get("/plan?design=99").status_code == 404


def test_a_wrong_size_is_marked_at_its_box_and_a_chosen_unit_is_used(client):
    page = client.get("/plan?system=block&field.laterals=2.5&field.emitters=80")
    assert page.status_code == 422
    assert page.text.count('aria-invalid="true"') == 2
    assert 'value="80"' in page.text
    assert client.get("/plan/sheet.pdf?system=pivot").status_code == 422
    rows = client.get("/plan/sheet.csv?system=pivot&field.length=1000&unit.length=ft").text.splitlines()
    assert "300,," in rows  # 1000 ft are 304.8 m
    assert "305,," not in rows
