import io
import re
import zipfile
from dataclasses import replace

import PIL.Image
import pytest

from fieldkit.core.trial import Source
from fieldkit.readers import read_source
from fieldkit.readers.result import ReadOptions
from fieldkit.web.pages import trials as trials_page
from tests.report.sheets import Page, bucket
from tests.web.support import BUCKET, client_of, stored, upload, words

GRID = "kind,catch-can\ntrial,Cans\ngrid,depth (mm)\n4,4,4\n4,40,4\n"


def trial_of(text):
    (trial,) = read_source(Source("a.csv", text.encode()), ReadOptions()).trials
    return trial


def names(page):
    return re.findall(r'href="/trials/\w+">([^<]*)<', page.text)


def result(store, name):
    return store.overview()[0].evaluation.results[name].value


@pytest.fixture
def three(store):
    sound = trial_of(BUCKET.replace("10,2.5", "10,5").replace("10,5", "100,50"))
    weir = trial_of("kind,weir\ntrial,C\ncampaign,Old\nshape,v-notch\ndesign,absent\nhead (cm)\n15\n")
    store.add([replace(sound, name="A"), replace(sound, name="B", site="South", date=sound.date.replace(day=20)), weir])


def test_an_empty_store_says_how_to_begin(client):
    assert "No trials yet" in words(client.get("/"))
    assert client.get("/downloads/report.html").status_code == 422


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", "CAB"),
        ("site=South", "B"),
        ("kind=weir", "C"),
        ("campaign=Old", "C"),
        ("from=2026-03-06", "B"),
        ("from=2026-03-05&to=2026-03-05&site=", "A"),
        ("kind=none&page=x", ""),
    ],
)
def test_what_needs_attention_comes_first_and_filters_narrow_it(client, three, query, expected):
    assert names(client.get(f"/?{query}")) == list(expected)


def test_a_long_list_comes_in_pages(client, three, monkeypatch):
    monkeypatch.setattr(trials_page, "PAGE_SIZE", 2)
    assert [names(client.get(f"/?page={number}")) for number in (1, 2, 9)] == [["C", "A"], ["B"], ["B"]]


def test_a_reading_is_excluded_and_restored_and_the_results_follow(client, store):
    address = stored(client, store, ("a.csv", BUCKET))
    before = result(store, "flow")
    assert client.post(address, data={"revision": 1, "reading": "8:", "reason": " "}).status_code == 422
    client.post(address, data={"revision": 7, "reading": "8:", "reason": "From a stale page"})
    assert result(store, "flow") == before > 2.3
    page = client.post(address, data={"revision": 1, "reading": "8:", "reason": "Spilt"}, follow_redirects=True)
    assert "is now 2.00 L/s" in words(page)
    assert "row 8 set aside: Spilt" in words(page)
    assert "stays excluded after saving" in words(client.get(upload(client, ("a.csv", BUCKET))))
    client.post(address, data={"revision": 1, "restore": "8:"})
    assert result(store, "flow") == before


def test_one_can_of_a_grid_is_excluded(client, store):
    address = stored(client, store, ("a.csv", GRID))
    assert 'value="5:2"' in client.get(address).text
    client.post(address, data={"revision": 1, "reading": "5:2", "reason": "Under a drip"})
    assert result(store, "cu") == pytest.approx(100)


def test_a_whole_trial_is_withdrawn_and_brought_back(client, store):
    address = stored(client, store, ("a.csv", BUCKET))
    client.post(f"{address}/whole", data={"reason": "Wrong canal"})
    assert store.index() == []
    assert "Wrong canal" in words(client.get("/"))
    client.post(f"{address}/whole", data={"restore": ""})
    assert len(store.index()) == 1


def test_the_users_text_stays_text_on_every_page(client, store):
    mark = "<u id=x>'\"{0}"
    cell = '"' + mark.replace('"', '""') + '"'
    header = "".join(f"{name},{cell}\n" for name in ("trial", "site", "campaign", "notes", "design"))
    sheet = f"kind,volumetric\n{header}volume (L),time (s),note,{cell}\n1,2,{cell},{cell}\n"
    pages = [client.get(upload(client, ("a.csv", sheet), ("b.csv", f"{sheet}1,{cell}\n")))]
    address = stored(client, store, ("a.csv", sheet))
    pages.append(client.post(address, data={"revision": 1, "reading": "8:", "reason": mark}, follow_redirects=True))
    pages += [client.get(each) for each in ("/", "/downloads", "/type/weir")]
    for page in pages:
        assert "&lt;u id=x&gt;" in page.text
        assert "<u id" not in page.text


def test_files_that_came_with_a_trial_are_only_ever_downloads(client, store):
    picture = io.BytesIO()
    PIL.Image.new("RGB", (8, 8)).save(picture, "png")
    files = (Source("page.html", b"<h1>Not ours</h1>"), Source("photo.png", picture.getvalue()))
    store.add([replace(trial_of(BUCKET), attachments=files)])
    address = f"/trials/{store.index()[0].id}"
    assert "data:image/jpeg" in client.get(address).text
    for file in files:
        sent = client.get(f"{address}/files/{file.digest}")
        assert (sent.data, sent.mimetype) == (file.content, "application/octet-stream")
        assert sent.headers["Content-Disposition"].startswith("attachment")


def test_downloads_are_what_they_say(client, store):
    address = stored(client, store, ("a.csv", BUCKET))
    assert "District 17" in client.post("/downloads/report.html", data={"organisation": "District 17"}).text
    for pdf in ("/downloads/report.pdf", "/downloads/blank/weir.pdf", f"{address}/certificate"):
        assert client.get(pdf).data.startswith(b"%PDF")
    assert trial_of(client.get(f"{address}/sheet").text).digest == store.trials()[0].digest
    assert client.get("/downloads/blank/weir.csv?lang=es").text.startswith("\ufeffTipo,")
    assert 'kind = "block"' in client.get("/downloads/designs/block.toml").text
    for path, part in {
        "export.zip": "originals/a.csv",
        "blank/weir.xlsx": "xl/workbook.xml",
        "forms/weir.xlsx": "xl/workbook.xml",
        "forms.zip": "weir.xlsx",
    }.items():
        assert part in zipfile.ZipFile(io.BytesIO(client.get(f"/downloads/{path}").data)).namelist()


@pytest.mark.parametrize(
    "path", ["/trials/nothing", "/type/nothing", "/add/..", "/designs/9", "/downloads/blank/x.csv"]
)
def test_what_is_not_there_is_said_so(client, path):
    page = client.get(path)
    assert (page.status_code, "Back to the trials" in page.text) == (404, True)


def test_language_and_units_come_from_the_switch_then_the_option_then_the_browser(client, store, tmp_path):
    spanish = {"Accept-Language": "fr, es-MX;q=0.9, en;q=0.8"}
    assert '<html lang="es">' in client.get("/", headers=spanish).text
    assert '<html lang="en">' in client_of(store, tmp_path, language_chosen=True).get("/", headers=spanish).text
    stored(client, store, ("a.csv", BUCKET))
    client.get("/?lang=en&units=us")
    page = client.get("/?lang=xx", headers=spanish)
    assert '<html lang="en">' in page.text
    assert "gpm" in words(page)


def test_a_withdrawn_trial_is_in_the_report_but_gets_no_certificate(client, store):
    address = stored(client, store, ("a.csv", BUCKET))
    store.withdraw("Bucket", reason="Wrong bucket")
    assert client.get(f"{address}/certificate").status_code == 422
    assert "Wrong bucket" in client.get("/downloads/report.html").text


def test_the_report_honours_the_filters_on_screen(client, store, tmp_path, monkeypatch):
    monkeypatch.setattr("fieldkit.report.illustrations.pictures", lambda *_arguments: [])
    for name, site, day in (("Ours", "Mezquite", 5), ("Earlier", "Mezquite", 1), ("Theirs", "Huizache", 5)):
        (tmp_path / f"{name}.csv").write_text(bucket(name, site=site, date=f"2026-03-0{day}"), encoding="utf-8")
        store.load(tmp_path / f"{name}.csv")
    listed = Page(client.get("/?site=Mezquite&from=2026-03-02").data)
    offer = Page(client.get(next(each for each in listed.values("href") if each.startswith("/downloads?"))).data)
    form = {each["name"]: each["value"] for tag, each in offer.tags if tag == "input" and each.get("value")}
    reply = client.post("/downloads/report.html", data=form | {"conclusions": "All well.", "organisation": "Lab 9"})
    assert "report-Mezquite.html" in reply.headers["Content-Disposition"]
    assert "Ours" in reply.text and "All well." in reply.text
    assert not any(each in reply.text for each in ("Earlier", "Theirs", "Huizache"))
    again = client.get("/downloads?site=Mezquite").text
    assert "All well." in again and "Lab 9" in again and "All well." not in client.get("/downloads?site=Huizache").text
    by_date = client.get("/downloads/report.html?to=2026-03-02").text
    assert "Earlier" in by_date and "Ours" not in by_date
