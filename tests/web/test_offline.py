"""Trials that are typed while the server cannot be reached."""

import pytest

from fieldkit.api.store import Store
from fieldkit.store.database import StoreError
from fieldkit.web.pages import outbox
from tests.web.support import client_of

FORM = "/type/volumetric"


def bucket(seconds, name="Bucket"):
    """Ten litres, so that the flow is 10 / seconds L/s."""
    return {
        "field.trial": name,
        "unit.readings.volume": "L",
        "cell.readings.volume": "10",
        "cell.readings.time": seconds,
    }


def send(client, key, form, query=""):
    return client.post(f"/outbox/volumetric/{key * 32}{query}", data=form)


def flows(store, result="flow"):
    return {each.trial.name: round(each.evaluation.results[result].value, 6) for each in store.overview()}


def test_three_trials_saved_with_the_connection_cut_arrive_once_each(page, store):
    from playwright.sync_api import expect

    survey = "/type/emitter-survey"
    page.goto(survey)
    count, posts = page.locator("#outbox-count"), []
    page.context.set_offline(True)
    page.locator("[name='field.site']").fill("Norte")
    page.locator("[name='field.time']").fill("3")
    page.locator("[name='unit.time']").select_option("min")
    page.locator("[name='survey']").select_option("mL")
    catches = [page.locator(f"[name='cell.survey.{column}']").first for column in (1, 2)]
    for number, volume in enumerate((100, 125, 250), 1):
        catches[0].fill(str(volume - 5))
        catches[1].fill(str(volume + 5))
        page.get_by_role("button", name="Guardar").last.click()
        expect(count).to_contain_text(f"{number} prueba")
        expect(catches[0]).to_have_value("")
    page.locator(".brand").click()
    expect(page.locator("#outbox-said")).to_contain_text("esta página sigue abierta")
    assert (page.url.endswith(survey), store.index()) == (True, [])

    def lose_the_second_reply(route):
        posts.append(route.request.url)
        if len(set(posts)) != 2 or posts.count(posts[-1]) > 1:
            return route.continue_()
        route.fetch(headers=route.request.headers | {"Origin": page.url.removesuffix(survey)})
        return route.abort()

    page.route("**/outbox/*/*", lose_the_second_reply)
    with page.expect_event("requestfailed", lambda request: request.method == "POST"):
        page.context.set_offline(False)
    page.get_by_role("button", name="Enviar ahora").dispatch_event("click")
    expect(count).to_have_text("Se enviaron 3 pruebas.", timeout=20_000)
    assert [posts.count(each) for each in dict.fromkeys(posts)][1:] == [2, 1]
    name = "Aforo de emisores"
    assert flows(store, "mean_flow") == {name: 2, f"{name} (2)": 2.5, f"{name} (3)": 5}  # 100 mL in 3 min is 2 L/h
    assert {(each.evaluation.trial.site, each.revision) for each in store.overview()} == {("Norte", 1)}


def test_a_repeat_after_a_restart_does_not_undo_a_correction(client, store, tmp_path):
    send(client, "a", bucket("5"))
    client.post(FORM, data=bucket("4") | {"action": "replace"})
    assert send(client_of(store, tmp_path), "a", bucket("5")).json["state"] == "saved"
    assert flows(store) == {"Bucket": 2.5}


def test_a_renamed_trial_whose_receipt_was_not_written_is_not_stored_twice(client, store, monkeypatch):
    def fail(*_arguments):
        raise StoreError

    send(client, "a", bucket("5"))
    with monkeypatch.context() as patch:
        patch.setattr(Store, "change_setting", fail)
        assert send(client, "b", bucket("4")).status_code == 503
    assert send(client, "b", bucket("4")).json["name"] == "Bucket (2)"
    assert flows(store) == {"Bucket": 2, "Bucket (2)": 2.5}


def test_a_trial_is_told_to_wait_while_another_is_held_up(client, store, monkeypatch):
    monkeypatch.setattr(outbox, "_PATIENCE", 0)
    with outbox._turn:
        assert send(client, "a", bucket("5")).status_code == 503
    assert store.index() == []


@pytest.mark.parametrize(("form", "query"), [(bucket("4"), "?attended"), (bucket("4o"), "")])
def test_a_refused_trial_changes_nothing(client, store, form, query):
    send(client, "a", bucket("5"))
    assert send(client, "b", form, query).json["state"] == "refused"
    assert flows(store) == {"Bucket": 2}
