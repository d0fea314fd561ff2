"""The sample, the backup, and the page that stands in for a terminal."""

import shutil
import time
import tomllib
from pathlib import Path

import pytest

import fieldkit
from fieldkit.api import demo
from fieldkit.api.store import open_store
from fieldkit.report import illustrations
from fieldkit.web.site import site
from tests.support import ROOT, SAMPLES, run
from tests.web.support import BUCKET, client_of, stored, words

SECRET = "abcd-efgh-jkmn"


@pytest.fixture
def small_sample(monkeypatch):
    monkeypatch.setattr(demo, "sample_folder", lambda: SAMPLES / "buenavista" / "float.csv")
    monkeypatch.setattr(illustrations, "pictures", lambda *given: [])


def test_the_sample_is_found_in_the_source_and_where_the_wheel_puts_it(tmp_path, monkeypatch):
    assert demo.sample_folder() == SAMPLES
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    installed = tmp_path / settings["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"][SAMPLES.name]
    installed.mkdir(parents=True)
    monkeypatch.setattr(fieldkit, "__file__", str(tmp_path / "fieldkit" / "__init__.py"))
    assert demo.sample_folder() == installed


def test_the_demo_command_makes_no_store(small_sample, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("demo").exit_code == 0
    assert "Buenavista" in Path("fieldkit-demo/report.html").read_text(encoding="utf-8")
    assert [each.name for each in tmp_path.iterdir()] == ["fieldkit-demo"]


def test_a_sample_that_cannot_be_read_says_so_and_can_be_tried_again(client, tmp_path, monkeypatch):
    monkeypatch.setattr(demo, "sample_folder", lambda: tmp_path / "lost")
    page = client.post("/demo", follow_redirects=True)
    while "Refresh" in page.headers:
        time.sleep(0.01)
        page = client.get("/demo")
    assert page.status_code == 422 and "lost" in words(page)
    assert "Show a sample report" in words(client.get("/demo"))


def test_a_backup_comes_back_as_the_page_says(client, store, tmp_path):
    stored(client, store, ("bucket.csv", BUCKET))
    assert "rename it store.sqlite" in words(client.get("/downloads"))
    backup = client.get("/downloads/backup.sqlite").data
    store.withdraw("Bucket", reason="By mistake")
    store.close()
    store.path.rename(tmp_path / "set-aside.sqlite")
    store.path.write_bytes(backup)
    assert run("db", "check", "--db", store.path).exit_code == 0
    with open_store(store.path) as restored:
        assert [each.name for each in restored.trials()] == ["Bucket"]


def test_only_this_computers_own_pages_stop_it_or_see_the_password(store, tmp_path):
    here = client_of(store, tmp_path, lan=True, secret=SECRET)
    assert SECRET in here.get("/computer").text
    assert here.post("/computer/stop", headers={"Origin": "http://other.example"}).status_code == 403
    assert here.get("/computer/stop").status_code == 405
    phone = client_of(store, tmp_path, remote="192.0.2.7", lan=True, secret=SECRET)
    assert "Stop fieldkit" not in words(phone.post("/unlock", data={"secret": SECRET}, follow_redirects=True))
    assert (phone.get("/computer").status_code, phone.post("/computer/stop").status_code) == (403, 403)
    assert not any(site(each.application).stop_asked.is_set() for each in (here, phone))


def test_the_pages_warn_of_a_synced_store(client, empty_store, tmp_path):
    assert "syncs" not in words(client.get("/"))
    (tmp_path / "OneDrive").mkdir()
    with open_store(shutil.copy(empty_store, tmp_path / "OneDrive")) as store:
        synced = client_of(store, tmp_path, from_icon=True)
        assert "that OneDrive syncs" in words(synced.get("/"))
        assert "fieldkit shortcut --db" in words(synced.get("/computer"))


def test_see_the_sample_take_a_backup_and_stop(small_sample, page, server, monkeypatch):
    monkeypatch.setattr("fieldkit.web.pages.computer.LAST_PAGE_TIME", 0.2)
    page.get_by_role("button", name="Ver un informe de ejemplo").click()
    page.get_by_text("Buenavista").locator("visible=true").first.wait_for()
    assert not server.site.store.index()
    page.get_by_role("link", name="Respaldo").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Descargar un respaldo").click()
    assert download.value.path().read_bytes().startswith(b"SQLite format 3")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.get_by_role("button", name="Detener ahora").click()
    page.get_by_role("heading", name="fieldkit se detuvo").wait_for()
    assert page.get_by_text("Cómo recuperar un respaldo").is_visible()
    assert server.site.stop_asked.wait(10)
