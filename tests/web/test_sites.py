from pytest import approx

from tests.designs.test_site import SURVEY
from tests.web.support import form_of, stored, words

ADDRESS = "/sites/record?site=El Álamo"
CLIENT = '<b>"Ana" \\ \x7f\nkind = "block"'
TYPED = {"field.area": "2,5", "field.season_need": "40", "unit.season_need": "cm", "field.attainable_du": "100"}


def save(client, typed, address=ADDRESS):
    return client.post(address, data=form_of(client.get(address)) | typed)


def test_a_record_is_typed_shown_again_and_revised(client, store):
    trial = stored(client, store, ("survey.csv", SURVEY))
    assert "/sites/record?site=El" in client.get(trial).text
    assert save(client, TYPED | {"field.client": CLIENT}).status_code == 303
    assert store.overview()[0].evaluation.results["water_saving"].value == approx(2500)
    assert store.site_records()[0].settings.word("client") == CLIENT
    assert "&lt;b&gt;" in client.get("/sites").text
    assert form_of(client.get(ADDRESS))["unit.season_need"] == ["cm"]
    save(client, {"field.area": "5"})
    assert store.overview()[0].evaluation.results["water_saving"].value == approx(5000)


def test_a_wrong_value_or_an_unseen_record_loses_nothing(client, store):
    page = save(client, TYPED | {"field.peak_need": "six", "field.repair_cost": "9.000"})
    assert page.status_code == 422 and page.text.count('aria-invalid="true"') == 2
    assert form_of(page)["field.area"] == ["2,5"] and not store.site_records()
    save(client, TYPED)
    page = save(client, {"field.name": "EL ALAMO", "field.crop": "Vine"}, "/sites/record")
    assert "has a record that this form did not show" in words(page)
    assert store.site_records()[0].settings["area"] == 25_000
    client.post("/sites/record", data=form_of(page))
    assert [each.settings.word("crop") for each in store.site_records()] == ["Vine"]
