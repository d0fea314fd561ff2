import re

import httpx
import pytest

from tests.web.support import TOKEN, client_of, words

SECRET = "abcd-efgh-jkmn"


@pytest.fixture
def stranger(store, tmp_path):
    return client_of(store, tmp_path, remote="192.0.2.7", lan=True, secret=SECRET)


def test_a_real_server_answers_on_loopback(server):
    assert server.url.startswith("http://127.0.0.1:")
    assert server.site.lan_urls() == []
    page = httpx.get(server.url, trust_env=False)
    assert page.status_code == 200
    assert "default-src 'none'" in page.headers["Content-Security-Policy"]


def test_another_machine_needs_the_secret_and_the_token_is_not_it(stranger):
    assert stranger.get("/").status_code == 403
    for wrong in (TOKEN, "", "ñ", SECRET[:-1]):
        assert "password is wrong" in words(stranger.post("/unlock", data={"secret": wrong}))
        stranger.set_cookie("fieldkit_access", wrong)
        assert stranger.get("/").status_code == 403
    opened = stranger.post("/unlock", data={"secret": " ABCD efgh-jkmn"})
    assert "HttpOnly" in opened.headers["Set-Cookie"]
    assert "abcd" not in str(opened.headers)
    assert stranger.get("/").status_code == 200


def test_no_page_opens_to_another_machine_and_the_token_opens_none(stranger):
    app = stranger.application
    open_to_all = {"static", "report_style", "security.unlock"}
    for rule in app.url_map.iter_rules():
        if rule.endpoint in open_to_all or rule.endpoint.split(".")[0] in app.extensions["fieldkit.for_phones"]:
            continue
        path = re.sub(r"<[^>]*>", "1", re.sub(r"<any\((\w+)[^>]*>", r"\1", rule.rule))
        for method in rule.methods & {"GET", "POST"}:
            assert "Enter the password" in stranger.open(f"{path}?token={TOKEN}", method=method).text, rule
            assert stranger.open(f"/key/{TOKEN}{path}", method=method).status_code in (403, 404) or path == "/", rule
    assert stranger.head(f"/key/{TOKEN}/submission").status_code == 204


def test_only_the_peer_says_who_is_local(store, tmp_path, stranger):
    assert stranger.get("/", headers={"X-Forwarded-For": "127.0.0.1"}).status_code == 403
    through_a_proxy = client_of(store, tmp_path, lan=True).get("/", headers={"Host": "192.0.2.1:8000"})
    assert through_a_proxy.status_code == 403


@pytest.mark.parametrize("lan", [False, True])
@pytest.mark.parametrize(
    "host", ["other.example", "localhost.other.example", "127.0.0.1.other.example:80", "a@localhost"]
)
def test_a_foreign_host_is_refused(store, tmp_path, host, lan):
    client = client_of(store, tmp_path, lan=lan)
    for path in ("/", f"/key/{TOKEN}/formList"):
        assert client.get(path, headers={"Host": host}).status_code == 400


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://localhost:9"}, 403),
        ({"Origin": "null", "Referer": "http://localhost/add"}, 403),
        ({"Origin": "http://["}, 403),
        ({"Origin": "http://localhost", "Sec-Fetch-Site": "same-site"}, 403),
        ({"Origin": "http://localhost", "Sec-Fetch-Site": "same-origin"}, 303),
        ({"Referer": "http://localhost/add"}, 303),
    ],
)
def test_a_form_is_taken_only_from_our_own_pages(client, headers, status):
    del client.environ_base["HTTP_ORIGIN"]
    assert client.post("/add", data={"pasted": "a"}, headers=headers).status_code == status


def test_another_site_may_link_to_a_page_but_not_embed_it(client):
    for destination, status in (("document", 200), ("image", 403), ("iframe", 403)):
        headers = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": destination}
        assert client.get("/", headers=headers).status_code == status


def test_too_large_an_upload_is_refused_in_words(client):
    client.application.config["MAX_CONTENT_LENGTH"] = 1_000_000
    page = client.post("/add", data={"pasted": "1" * 1_100_000})
    assert page.status_code == 413
    assert "1 MB" in words(page)


def test_a_fault_shows_no_traceback(client, store, monkeypatch, caplog):
    monkeypatch.setattr(store, "index", lambda: 1 / 0)
    page = client.get("/")
    assert page.status_code == 500
    assert "ZeroDivision" not in page.text
    assert "ZeroDivision" in caplog.text
