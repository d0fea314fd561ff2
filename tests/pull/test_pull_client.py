"""A poor connection, a confused server, and where credentials may go."""

import datetime
from email.utils import format_datetime

import httpx
import pytest

from fieldkit.api.store import Store
from fieldkit.mobile.pull import client
from fieldkit.mobile.pull import server as paging
from tests.pull.servers import CUT, DROP, SILENCE, TOKEN
from tests.pull.support import flows, photos, pull

BUSY = (503, b"<html>", {})


def test_passing_faults_are_outlasted(server, pauses):
    server.rows += [server.row(number) for number in range(3)]
    server.fail(server.data, DROP, CUT, (429, {}, {"Retry-After": "30"}), BUSY, after=1)
    assert (pull(server.address).exit_code, len(flows()), pauses) == (0, 3, [1, 2, 30, 8])


def test_a_silent_server_is_timed_out(kobo, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT", 0.05)
    kobo.fault = lambda request: SILENCE
    result = pull(kobo.address)
    assert result.exit_code == 1 and "5 tries (it took too long)" in result.stderr


def test_a_wait_given_as_a_date_is_kept_and_a_long_one_is_not_sat_out(kobo, pauses):
    soon = format_datetime(datetime.datetime.now(datetime.UTC) + datetime.timedelta(seconds=100), usegmt=True)
    kobo.fail("", *((429, {}, {"Retry-After": wait}) for wait in (soon, "whenever", "3600")))
    assert "a wait of 60 min" in pull(kobo.address).stderr
    assert 50 < pauses[0] <= 100 and pauses[1:] == [2]


def test_a_pull_that_fails_midway_keeps_its_pages_and_the_next_finishes(server):
    server.rows += [server.row(number) for number in range(5)]
    server.fail(server.data, *[BUSY] * 9, after=2)
    result = pull(server.address)
    assert (result.exit_code, len(flows()), len(server.asked(server.data))) == (1, 4, 2 + 5)
    assert "Loaded 4 new trial" in result.stdout and "5 tries (HTTP 503)" in result.stderr
    server.fail("")
    assert "1 new trial and 4 unchanged trials" in pull(server.address).stdout


def test_ctrl_c_keeps_what_came(central, monkeypatch):
    central.rows += [central.row(number) for number in range(5)]
    add = Store.add

    def add_until_the_second_page(store, trials, **options):
        if len(central.asked(central.data)) > 1:
            raise KeyboardInterrupt
        return add(store, trials, **options)

    monkeypatch.setattr(Store, "add", add_until_the_second_page)
    result = pull(central.address)
    assert (result.exit_code, len(flows())) == (1, 2) and "interrupted" in result.stderr


@pytest.mark.parametrize(("row", "link_number", "requests"), [(1, 1, 2), (None, 1, 2), (1, None, 2), (None, None, 4)])
def test_pages_without_end_are_stopped(kobo, monkeypatch, row, link_number, requests):
    def endless(request):
        if kobo.data in request.path:
            turn = len(kobo.requests)
            return 200, {"results": [kobo.row(row or turn)], "next": f"?start={link_number or turn}"}, {}

    monkeypatch.setattr(paging, "MOST_PAGES", 4)
    kobo.fault = endless
    assert "do not come to an end" in pull(kobo.address).stderr
    assert len(kobo.asked(kobo.data)) == requests and flows()


def test_fewer_than_were_counted_is_said(kobo):
    kobo.fail(kobo.data, (200, {"count": 3, "next": None, "results": [kobo.row(1)]}, {}))
    result = pull(kobo.address)
    assert result.exit_code == 1 and "counted 3 submissions, but sent 1" in result.stderr


@pytest.mark.parametrize(
    "body", [b"<html>Hotel login</html>", b"[" * 100_000, [], {"results": [3]}, {"value": {}}], ids=range(5)
)
def test_a_strange_reply_is_a_clear_error(server, body):
    server.fail(server.data, (200, body, {}))
    result = pull(server.address)
    assert result.exit_code == 1 and "not that of ODK Central or Kobo" in result.stderr


def test_a_reply_has_a_limit_of_size_and_of_redirects(kobo, monkeypatch):
    kobo.fault = lambda request: (302, b"", {"Location": request.path})
    assert "without end" in pull(kobo.address).stderr and len(kobo.requests) == 6
    monkeypatch.setattr(client, "LARGEST_REPLY", 1000)
    kobo.fault = lambda request: (200, b" " * 1001, {})
    assert "larger than the limit" in pull(kobo.address).stderr


def test_a_next_link_that_names_another_host_is_asked_of_our_own(server, other_host):
    server.rows += [server.row(number) for number in range(3)]
    server.own_name = other_host.url
    assert (pull(server.address).exit_code, len(flows()), other_host.requests) == (0, 3, [])


def test_photos_on_another_host_come_with_no_credentials(central, kobo, other_host):
    other_host.photos = {"redirected.jpg": b"one", "linked.jpg": b"two"}
    central.rows.append(central.row(1, photo="redirected.jpg"))
    central.fail(".jpg", (307, b"", {"Location": f"{other_host.url}/bucket/redirected.jpg?signature=1"}))
    kobo.rows.append(kobo.row(2, photo="linked.jpg", photos_at=other_host.url))
    assert [pull(central.address).exit_code, pull(kobo.address).exit_code, photos()] == [0, 0, other_host.photos]
    assert len(other_host.requests) == 2
    for request in other_host.requests:
        assert TOKEN not in str(request.headers) and not {"Authorization", "Cookie"} & set(request.headers)


def test_a_password_follows_no_redirect(central, other_host):
    central.fail("sessions", (307, b"", {"Location": f"{other_host.url}/v1/sessions"}))
    assert (pull(central.address).exit_code, other_host.requests) == (1, [])


@pytest.mark.parametrize(
    ("root", "target", "safe"),
    [
        ("https://a.example", "https://b.example/x", True),
        ("https://a.example", "http://a.example/x", False),
        ("https://a.example", "https://localhost/x", False),
        ("http://a.example", "http://b.example/x", True),
        ("http://127.0.0.1", "http://b.example/x", False),
        ("https://a.example", "file:///x", False),
    ],
)
def test_no_link_leads_a_way_less_safe_than_the_users(root, target, safe):
    assert client.is_safe(httpx.URL(target), httpx.URL(root)) == safe


def test_one_bad_photo_spares_the_rest_but_a_dead_line_ends_the_tries(kobo):
    kobo.rows += [kobo.row(number, photo=f"{number}.jpg") for number in range(6)]
    kobo.photos = {f"{number}.jpg": b"photo" for number in range(6)}
    kobo.fault = lambda request: DROP if ".jpg" in request.path else None
    assert (pull(kobo.address).exit_code, len(flows()), len(kobo.asked(".jpg"))) == (1, 6, 3 * 5)
    kobo.fault = lambda request: BUSY if "0.jpg" in request.path else None
    assert "The photo 0.jpg (Bucket 0) did not come" in pull(kobo.address).stderr and len(photos()) == 5
