import base64
import hashlib
import html
import json
import re
import threading
import zlib
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import httpx
import pytest

from fieldkit.api.store import Store, open_store
from fieldkit.core.problems import InputError
from fieldkit.core.trial import Source
from fieldkit.kinds import all_kinds
from fieldkit.store.inbox import Inbox
from fieldkit.web.phones import openrosa, receiving
from fieldkit.web.phones.batching import Batcher
from fieldkit.web.phones.setup import qr_svg, settings_text, token_of
from tests.mobile.javarosa import fill
from tests.web.collect import BASE, bucket, flows, listed_forms, message, send, upload
from tests.web.support import TOKEN, client_of, words

ADDRESSES = ["http://192.0.2.5:8000", "http://198.51.100.7:8000"]  # only ever shown


@pytest.fixture
def phone(store, tmp_path):
    """Another machine, which sends no Origin."""
    client = client_of(store, tmp_path, remote="192.0.2.9", lan=True)
    del client.environ_base["HTTP_ORIGIN"]
    return client


def disk_full(store):
    def fail(*_arguments):
        raise store._database.failure(OSError("disk full"))

    return fail


def test_a_form_travels_from_the_list_through_javarosa_to_a_stored_trial(server, store):
    with httpx.Client(
        base_url=server.url + BASE, params={"deviceID": "collect:1"}, timeout=60, trust_env=False
    ) as http:
        forms = listed_forms(http.get("/formList"))
        assert len(forms) == len(all_kinds())
        listed = forms["fieldkit-volumetric"]
        assert listed["downloadUrl"].startswith(server.url + BASE) and listed["name"]
        xform = http.get(listed["downloadUrl"]).content
        assert listed["hash"] == f"md5:{hashlib.md5(xform).hexdigest()}"
        assert f'version="{listed["version"]}"'.encode() in xform

        readings = [{"readings_volume": 20, "readings_time": time} for time in (7.9, 8.0, 8.1)]
        filled = fill(xform, {"trial": "Toma de la Peña", "readings": readings})
        ready = http.head("/submission")
        assert (ready.status_code, ready.headers["X-OpenRosa-Accept-Content-Length"]) == (204, "50000000")
        body, headers = upload(filled.xml, {"1.jpg": b"photo"})
        reply = http.post("/submission", content=iter([body[:99], body[99:]]), headers=headers)
    assert reply.request.headers["Transfer-Encoding"] == "chunked"
    assert reply.status_code == 201 and "Flow: 2.50 L/s (" in message(reply)
    assert flows(store) == {"Toma de la Peña": 2.5}
    (trial,) = store.trials()
    assert (trial.source.content, trial.attachments) == (filled.xml, (Source("1.jpg", b"photo"),))


def test_the_list_can_be_asked_for_one_form(phone):
    assert list(listed_forms(phone.get(f"{BASE}/formList?formID=fieldkit-weir"))) == ["fieldkit-weir"]
    assert phone.get(f"{BASE}/forms/census.xml").status_code == 404


def test_the_reply_has_the_result_and_the_warning_in_the_servers_language_and_units(store, tmp_path):
    status, text = send(client_of(store, tmp_path, language="es", units="us"), bucket("A &lt;b&gt; &amp; B", time=2))
    stored, verdict, result, warning = text.splitlines()
    assert (status, stored) == (201, "Guardada: A <b> & B.")
    assert verdict == "Dictamen: Revise la medición"
    assert re.match(r"Caudal: (1[56]\d gpm|0\.35 (cfs|ft³/s))", result)  # 10 L/s
    assert warning.startswith("Advertencia (filas 1, 2): ")


def test_retries_and_split_uploads_make_one_trial_with_every_photo(phone, store):
    xml = bucket()
    parts = [({"1.jpg": b"one"}, True), ({"1.jpg": b"one"}, True), ({"../2.jpg": b"two"}, False), ({}, False)]
    (reply,) = {send(phone, xml, *part) for part in parts}
    assert reply[0] == 201 and len(store.history("Bucket")) == 1 and not store.inbox.pending()
    assert store.get("Bucket").trial.attachments == (Source("1.jpg", b"one"), Source("2.jpg", b"two"))


def test_edits_are_revisions_in_whatever_order_they_come(phone, store):
    assert "Flow: 0.5" in send(phone, bucket(time=40, instance="c", replaces="b"))[1]
    assert send(phone, bucket(time=10, instance="a"))[0] == 201
    status, text = send(phone, bucket(time=20, instance="b", replaces="a"))
    assert status == 201 and "A later edit replaces it" in text
    assert (flows(store), len(store.history("Bucket"))) == ({"Bucket": 0.5}, 3)


def test_an_edit_of_a_withdrawn_trial_is_kept_and_told_so(phone, store):
    assert "withdrawn" not in send(phone, bucket(instance="a"))[1]
    store.withdraw("Bucket", reason="Practice")
    status, text = send(phone, bucket(time=20, instance="b", replaces="a"))
    assert (status, flows(store)) == (201, {}) and "withdrawn" in text


def test_other_answers_under_a_known_id_are_refused_yet_kept(phone, store, tmp_path):
    send(phone, bucket(instance="a"))
    other = bucket(time=20, instance="a")
    assert [send(phone, other)[0] for _try in range(2)] == [409, 409]
    assert "with the same id" in words(client_of(store, tmp_path).get("/phones"))
    assert (flows(store), [each.xml for each in store.inbox.refused()]) == ({"Bucket": 2}, [other])


def test_any_version_of_a_form_is_read_and_a_question_since_dropped_is_kept(phone, store):
    assert send(phone, bucket(version="long-gone", more="<weather>dry</weather>"))[0] == 201
    assert (flows(store), store.get("Bucket").trial.extras) == ({"Bucket": 2}, {"weather": "dry"})


def test_one_without_an_id_is_not_doubled_by_a_retry(phone, store):
    first, second = (re.sub(rb"<meta>.*</meta>", b"", bucket(time=time)) for time in (10, 20))
    assert [send(phone, xml)[0] for xml in (first, first, second)] == [201] * 3 and len(store.overview()) == 2


def test_what_cannot_be_evaluated_is_kept_shown_and_downloaded_until_it_is_mended(phone, client, store):
    xml = bucket("&lt;script&gt;", time="ten", instance="a")
    status, text = send(phone, xml, {"page.html": b"<script>"})
    assert status == 201 and "not evaluated" in text and '"ten"' in text and not store.overview()

    page = client.get("/phones")
    assert "<script>" not in page.text and "<script>" in words(page) and 'row 2: "ten"' in words(page)
    assert "fila 2" in words(client.get("/phones?lang=es"))
    downloads = [client.get(html.unescape(url)) for url in re.findall(r'href="(/phones/unread[^"]*)', page.text)]
    assert [each.data for each in downloads] == [xml, b"<script>"]
    for each in downloads:
        assert each.mimetype == "application/octet-stream" and "attachment" in each.headers["Content-Disposition"]
    assert [client.get(f"/phones/unread?{query}").status_code for query in ("id=b", "id=a&file=0")] == [404, 404]

    send(phone, bucket(instance="b", replaces="a"))
    assert "/phones/unread" not in client.get("/phones").text


def test_a_strangers_form_is_kept_too(phone, store):
    xml = b"<data id='census'><age>3</age><meta><instanceID>uuid:a</instanceID></meta></data>"
    status, text = send(phone, xml)
    assert status == 201 and "not one of fieldkit's" in text and store.inbox.get("a").xml == xml


@pytest.mark.parametrize("xml", [b"", bucket(instance="a")[:-20], b'<!DOCTYPE d [<!ENTITY a "b">]><data>&a;</data>'])
def test_what_is_no_submission_is_not_acknowledged(phone, store, xml):
    assert send(phone, xml)[0] == 400 and not store.inbox.pending() and not store.inbox.refused()


def test_a_request_that_is_cut_short_lacks_its_form_or_is_too_large_is_not_acknowledged(phone, store, monkeypatch):
    body, headers = upload(bucket(), {"1.jpg": b"photo" * 400})
    for wrong in (body[:-500], body.replace(b"xml_submission_file", b"other")):
        reply = phone.post(f"{BASE}/submission", data=wrong, headers=headers)
        assert reply.status_code == 400 and "one whole form" in message(reply)
    monkeypatch.setattr(openrosa, "LARGEST_REQUEST", 2000)
    assert send(phone, bucket(), {"1.jpg": b"photo" * 400})[0] == 413 and not store.overview()


def test_with_no_room_on_the_disk_there_is_no_201(phone, store, monkeypatch):
    monkeypatch.setattr(Inbox, "put", disk_full(store))
    assert send(phone, bucket())[0] == 503


def test_what_was_acknowledged_but_not_evaluated_is_finished_at_the_next_start(phone, store, tmp_path, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(Store, "add", disk_full(store))
        assert send(phone, bucket("Cut short"))[0] == 201
        broken.setattr(receiving, "trial_of", lambda submission: 1 / 0)
        assert send(phone, bucket("Met a fault"))[0] == 201
    assert not store.overview()
    client_of(store, tmp_path)
    assert flows(store) == {"Cut short": 2, "Met a fault": 2} and not store.inbox.pending() + store.inbox.refused()


def test_of_trials_stored_together_only_the_one_at_fault_fails():
    batches, release = [], threading.Event()

    def add(trials):
        batches.append(trials)
        assert release.wait(10)
        return SimpleNamespace(trials=[1 / each for each in trials])

    batcher = Batcher(SimpleNamespace(add=add))
    with ThreadPoolExecutor(4) as pool:
        outcomes = [pool.submit(batcher.add, trial) for trial in (1, 2, 0, 4)]
        while sum(map(len, batches)) + len(batcher._waiting) < 4 and not any(each.done() for each in outcomes):
            release.wait(0.01)
        release.set()
    assert [each.exception() is None and each.result() for each in outcomes] == [1, 0.5, False, 0.25]
    assert max(map(len, batches)) > 1


def test_a_wrong_token_opens_nothing(phone, store):
    for base in (f"{BASE}x", BASE[:-1], "/key/ñ"):
        replies = [phone.get(base + path) for path in ("", "/formList", "/forms/fieldkit-weir.xml", "/submission")]
        assert {each.status_code for each in replies} == {403} and TOKEN not in replies[0].text
        assert send(phone, bucket(), base=base)[0] == 403
    assert not store.overview() and not store.inbox.pending()


def test_the_right_token_opens_no_page(phone):
    send(phone, bucket(time="ten", instance="a"))
    assert "can be reached" in phone.get(BASE).text
    assert phone.post("/unlock", data={"secret": TOKEN}, headers={"Origin": "http://localhost"}).status_code == 403
    for path in ("/", "/phones", "/phones/unread?id=a", f"{BASE}/phones", f"{BASE}/../../phones", f"/?token={TOKEN}"):
        assert phone.get(path).status_code == 403


def test_the_token_is_random_and_outlives_a_restart(store, tmp_path):
    with open_store(store.name) as restarted, open_store(tmp_path / "other.sqlite") as other:
        assert token_of(store) == token_of(restarted) != token_of(other)
    assert token_of(store, "crew-7") == "crew-7" and len(token_of(store)) == 24
    for wrong in ("", "a/b", "..", "año"):
        with pytest.raises(InputError):
            token_of(store, wrong)


def test_the_page_shows_the_code_that_collect_reads(store, tmp_path):
    text = settings_text(ADDRESSES[1] + BASE, "es")
    settings = json.loads(zlib.decompress(base64.b64decode(text, validate=True)))
    assert (settings["general"]["server_url"], settings["admin"]) == (ADDRESSES[1] + BASE, {})

    client = client_of(store, tmp_path, lan=True, lan_urls=lambda: ADDRESSES)
    assert ADDRESSES[0] + BASE in client.get("/phones?address=http://stranger.example").text
    assert qr_svg(text) in client.get("/phones", query_string={"address": ADDRESSES[1], "lang": "es"}).text


def test_with_no_way_in_the_page_says_how_to_make_one(client, store, tmp_path):
    assert "fieldkit serve --lan" in words(client.get("/phones"))
    assert "on no network" in words(client_of(store, tmp_path, lan=True).get("/phones"))


def test_neither_the_phone_nor_the_page_is_told_to_type_an_option(phone, client):
    _status, told = send(phone, b'<data id="census"><age>3</age></data>')
    for text in (told, words(client.get("/phones"))):
        assert "does not say its kind of trial." in text
        assert "--kind" not in text
