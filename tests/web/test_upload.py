import os
import re

import pytest

from fieldkit.web.uploads import staging
from tests.mobile.exporters import phone_folder, zipped
from tests.mobile.filling import frozen
from tests.spreadsheets import xlsx_bytes
from tests.support import SAMPLES
from tests.web.support import BUCKET, answer, form_of, stored, upload, words

TARGETS = 'kind = "targets"\nname = "aims"\n[targets]\nflow = "5 L/s"\n'


def waiting(tmp_path):
    return [path for path in (tmp_path / "scratch").rglob("files/**/*") if path.is_file()]


def flows(store):
    return [each.evaluation.results["flow"].value for each in store.overview()]


def test_results_are_shown_before_anything_is_saved(client, store, tmp_path):
    address = upload(client, ("a.csv", BUCKET.replace("2.5", "5")))
    assert "2.00 L/s" in words(client.get(address))
    assert store.index() == []
    assert "Trials saved (new: 1)" in words(answer(client, address, "save"))
    assert flows(store) == [pytest.approx(2)]
    assert waiting(tmp_path) == []
    assert client.get(address).status_code == 404


def test_a_folder_loads_whole(client, store):
    sheets, designs = list(SAMPLES.glob("buenavista/*.csv")), list(SAMPLES.glob("designs/buenavista*.toml"))
    paths = [*sheets, *designs, SAMPLES / "SOURCES.md"]
    address = upload(client, *((path.relative_to(SAMPLES.parent).as_posix(), path.read_bytes()) for path in paths))
    assert "file has problems" not in words(client.get(address))
    client.post(address, data={"action": "save"})
    assert len(store.index()) == len(sheets) > 1
    assert len(store.design_index()) == len(designs) > 0


def test_the_preview_knows_the_stored_designs_and_trials(client, store):
    sheet = BUCKET.replace("site,", "design,aims\nsite,")
    stored(client, store, ("a.csv", sheet), ("aims.toml", TARGETS))
    assert "already stored" in words(client.get(upload(client, ("a.csv", sheet))))
    page = words(client.get(upload(client, ("a.csv", sheet.replace("2.5", "5")))))
    assert "revises a stored trial" in page
    assert "-60 %" in page.replace("−", "-")
    assert store.overview()[0].revision == 1
    assert "aims" in words(client.get(f"/designs/{store.design_index()[0].id}"))


def test_a_plain_table_is_given_its_kind_columns_and_fields(client, store):
    address = upload(client, ("plain.csv", "Cubeta,Tiempo\n1,4\n1,4\n"), ("other.csv", BUCKET.replace("2.5", "5")))
    page = client.get(address)
    assert "Choose the kind of trial" in words(page)
    assert "--kind" not in page.text
    assert "1.column.Cubeta" in form_of(answer(client, address, "read", **{"1.kind": "volumetric"}))
    matches = {"1.column.Cubeta": "volume (gal)", "1.column.Tiempo": "time (s)", "1.field.site": "South"}
    assert form_of(answer(client, address, "read", **matches))["1.column.Cubeta"] == ["volume (gal)"]
    answer(client, address, "save")
    assert [each.site for each in store.index()] == ["North", "South"]
    assert flows(store) == pytest.approx([2, 3.785411784 / 4])


def test_a_missing_header_field_is_asked_for(client, store):
    address = upload(client, ("w.csv", "kind,weir\nshape,cipolletti\nhead (m)\n0.25\n"))
    assert "Crest length is missing" in words(client.get(address))
    answer(client, address, "read", **{"0.field.crest_length": "100", "0.unit.crest_length": "cm"})
    answer(client, address, "save")
    assert flows(store) == [pytest.approx(1859 * 0.25**1.5, rel=0.005)]


def test_dates_numbers_and_encoding_are_settled(client, store):
    sheet = 'kind,volumetric\nsite,Peñón\ndate,03/04/2026\nvolume (L),time (s)\n"1,250",5\n'
    address = upload(client, ("a.csv", sheet.encode("cp850")))
    assert "Pe¤¢n" in words(client.get(address))
    page = words(answer(client, address, "read", **{"0.encoding": "cp850"}))
    assert "Choose the order of dates" in page
    assert "Choose the decimal mark" in page
    answer(client, address, "read", **{"0.date_order": "mdy", "0.decimal": "comma", "0.encoding": "cp850"})
    answer(client, address, "save")
    assert [(each.site, str(each.date)) for each in store.index()] == [("Peñón", "2026-03-04")]
    assert flows(store) == [pytest.approx(0.25)]


def test_changes_that_were_not_seen_are_shown_and_not_saved(client, store):
    address = upload(client, ("a.csv", BUCKET))
    assert "Review them" in words(answer(client, address, "save", campaign="Spring"))
    assert store.index() == []
    answer(client, address, "save")
    assert store.campaigns() == ["Spring"]


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_a_problem_stands_at_its_row_with_its_cell_marked(client, name, tmp_path):
    text = BUCKET.replace("10,2.5", "1o,2.5")
    content = text if name == "a.csv" else xlsx_bytes({"Day 1": [line.split(",") for line in text.splitlines()]})
    page = client.get(upload(client, (name, content)))
    assert re.search(r'<th scope="row">8</th>\s*<td class="at-fault">1o</td>', page.text)
    assert str(tmp_path) not in page.text


def test_a_value_out_of_bounds_is_marked_however_it_was_typed(client):
    page = client.get(upload(client, ("a.csv", BUCKET.replace("10,2.5", "10,-2.50"))))
    assert re.findall(r'<td class="at-fault">(.*?)</td>', page.text) == ["-2.50"]


def test_good_files_are_saved_and_the_others_stay(client, store):
    address = upload(client, ("a.csv", BUCKET), ("b.csv", b"\0\1\2"), ("c.toml", "kind = block"), ("d.zip", b"PK\3\4"))
    page = words(answer(client, address, "save"))
    assert "3 files have problems" in page
    assert len(store.index()) == 1


def test_two_sheets_with_one_name_and_identity_are_refused(client, store):
    address = upload(client, ("a.csv", BUCKET), ("a.csv", BUCKET.replace("2.5", "3")))
    assert "Different sheets have the same trial name" in words(client.get(address))
    answer(client, address, "save")
    assert store.index() == []


@pytest.mark.parametrize(
    "name", ["../../../x.csv", "/x.csv", "C:/x.csv", "a/../../x.csv", "con.csv", "x" * 400 + ".csv"]
)
def test_an_upload_stays_in_its_folder(client, tmp_path, name):
    address = upload(client, (name, BUCKET))
    assert list(tmp_path.rglob("*.csv")) == waiting(tmp_path) != []
    assert "1 trial is ready" in words(client.get(address))
    answer(client, address, "discard")
    assert waiting(tmp_path) == []


def test_forgotten_uploads_are_swept_away(client, tmp_path, monkeypatch):
    old = upload(client, ("a.csv", BUCKET))
    os.utime(waiting(tmp_path)[0].parents[1], (0, 0))
    monkeypatch.setattr(staging, "_KEPT", 3)
    upload(client, ("a.csv", BUCKET))
    assert client.get(old).status_code == 404
    for _more in range(4):
        upload(client, ("a.csv", BUCKET))
    assert len(waiting(tmp_path)) == 3


@pytest.mark.parametrize("packed", [False, True])
def test_the_questions_of_somebodys_own_form_are_matched(client, store, packed):
    xml = b'<data id="mine"><fill><a>20</a><b>8</b></fill><meta><instanceID>uuid:1</instanceID></meta></data>'
    address = upload(client, ("a.zip", zipped({"a.xml": xml})) if packed else ("a.xml", xml))
    assert "0.column.a" in form_of(answer(client, address, "read", **{"0.kind": "volumetric"}))
    answer(client, address, "read", **{"0.column.a": "volume (L)", "0.column.b": "time (s)"})
    answer(client, address, "save")
    assert flows(store) == [pytest.approx(2.5)]


def test_a_loggers_channel_is_matched(client, store):
    made_up = '"TOA5","Ditch"\n"TIMESTAMP","Lvl"\n"TS","m"\n"","Avg"\n"2026-03-04 10:00",0.2\n"2026-03-04 11:00",0.2\n'
    address = upload(client, ("ditch.dat", made_up))
    assert "0.column.Lvl (m)" in form_of(answer(client, address, "read", **{"0.kind": "weir"}))
    answer(client, address, "read", **{"0.column.Lvl (m)": "head (m)"})
    answer(client, address, "read", **{"0.field.shape": "v-notch"})
    answer(client, address, "save")
    assert flows(store) == [pytest.approx(1380 * 0.2**2.5, rel=0.01)]  # Thomson's 90° notch


def test_pasted_cells_are_read_as_a_sheet(client):
    page = client.post("/add", data={"pasted": BUCKET.replace(",", "\t")}, follow_redirects=True)
    assert "1 trial is ready" in words(page)


def test_a_long_file_name_names_its_trial_as_it_does_on_the_command_line(client, store):
    names = [f"Aforo volumétrico del canal principal de Buenavista, toma {n}, repetición de marzo" for n in (1, 2)]
    for name in names:
        stored(client, store, (f"{name}.csv", BUCKET.replace("trial,Bucket\n", "")))
    assert [each.name for each in store.index()] == names


def test_a_phones_draft_stays_out_however_long_its_forms_title(client, store, tmp_path):
    phone = tmp_path / "phone"
    phone_folder(phone, [(frozen("weir"), "incomplete"), (frozen("double-ring"), "complete")], "A long title " * 5)
    files = [(path.relative_to(tmp_path).as_posix(), path.read_bytes()) for path in phone.rglob("*.*")]
    stored(client, store, *files)
    assert [each.kind for each in store.index()] == ["double-ring"]


def test_a_file_that_was_read_differently_before_says_how_to_withdraw_the_old_trial(client, store, tmp_path):
    (path := tmp_path / "a.csv").write_bytes(BUCKET.encode())
    (old,) = store.load(path, fields={"trial": "Misread"}).trials
    page = words(answer(client, upload(client, ("a.csv", BUCKET)), "save"))
    assert 'a.csv was read differently when it was loaded before. Then: "Misread" (3 readings).' in page
    assert f"fieldkit exclude {old.id[:8]} --whole" in page
    assert "stored one" not in page
    assert "scratch" not in page
