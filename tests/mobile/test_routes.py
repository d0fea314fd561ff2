"""Submissions of our forms, by every route."""

import json
import re
import shutil

import pytest

import fieldkit
from fieldkit.readers import read_paths
from fieldkit.readers.result import ReadOptions
from tests.mobile import exporters as ex
from tests.mobile.exporters import Sent
from tests.mobile.filling import filled_sample, frozen, read_back, xform
from tests.mobile.javarosa import fill
from tests.support import codes, run

PHOTO = b"\xff\xd8 a photo"
ROUTES = {
    "central.zip": lambda sent: ex.zipped(ex.central_tables(sent)),
    "central-no-groups.zip": lambda sent: ex.zipped(ex.central_tables(sent, groups=False)),
    "odata.json": ex.odata,
    "kobo.json": ex.kobo_json,
    "names.xlsx": lambda sent: ex.workbook(ex.kobo_tables(sent)),
    "names-groups-text.xlsx": lambda sent: ex.workbook(ex.kobo_tables(sent, separator="/", typed=False)),
    "english.xlsx": lambda sent: ex.workbook(ex.kobo_tables(sent, language="en")),
    "spanish-groups.xlsx": lambda sent: ex.workbook(ex.kobo_tables(sent, language="es", separator="/")),
    "spanish-dots.xlsx": lambda sent: ex.workbook(ex.kobo_tables(sent, language="es", separator=".")),
}


def written(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def read_result_of(*paths, **options):
    return read_paths(paths, ReadOptions(**options))


def said(read_result):
    return "\n".join(map(str, [*read_result.problems, *read_result.notices]))


def weir(number=0):
    """A V-notch's submission, with an id of its own."""
    xml = fill(xform("weir"), {"shape": "v-notch", "readings": [{"readings_head": 20}] * 2}).xml
    return Sent(re.sub(rb"uuid:[\w-]+", b"uuid:%08d-weir" % number, xml))


def with_photo(sent, name=b"1710000000.jpg"):
    return Sent(sent.xml.replace(b"<photo />", b"<photo>%s</photo>" % name))


def load(db, *paths):
    result = run("load", *paths, "--db", db, "--json")
    assert result.exit_code == 0, result.output
    return [each["state"] for each in json.loads(result.stdout)["trials"]]


SHEETS = (
    *("demo-canal/weir.csv", "demo-canal/dilution.csv", "buenavista/float.csv", "viesca/emitter-survey.csv"),
    *("demo-sprinkler-field/catch-can-block.csv", "honduras/double-ring.csv", "chongon/water-sample.csv"),
    *("demo-pump-station/pump.csv", "honduras/rainfall.csv", "demo-furrow-field/tank-cycle.csv"),
)


@pytest.mark.parametrize("sheet", SHEETS)
def test_every_route_gives_the_very_same_trial(sheet, tmp_path):
    xml = filled_sample(sheet).xml.replace(b"<trial>", b"<!-- ").replace(b"</trial>", b" -->")
    expected = read_back(xml)
    assert "field-unknown" not in {each.code for each in expected.remarks}
    for name, export in ROUTES.items():
        (trial,) = fieldkit.read(written(tmp_path, {name: export([Sent(xml)])}) / name)
        assert (trial.extras, trial.name, trial.date) == ({}, expected.name, expected.date), name
        assert (trial.digest, trial.identity, trial.instance) == (expected.digest, expected.identity, expected.instance)


def test_all_routes_load_as_one_trial_with_one_revision(tmp_path):
    sent = weir()
    written(tmp_path / "in", {name: export([sent]) for name, export in ROUTES.items()} | {"one.xml": sent.xml})
    written(tmp_path / "in" / "unzipped", ex.central_tables([sent]))
    assert load(tmp_path / "db.sqlite", tmp_path / "in") == ["new"] + ["unchanged"] * (len(ROUTES) + 1)
    assert len(json.loads(run("evaluate", tmp_path / "in", "--json").stdout)["trials"]) == 1


@pytest.mark.parametrize("route", ROUTES)
def test_an_edit_is_a_revision_and_a_rejected_one_is_counted(route, tmp_path):
    first, second, db, path = weir(1), weir(2), tmp_path / "db.sqlite", tmp_path / route
    path.write_bytes(ROUTES[route]([first, second]))
    assert load(db, path) == ["new", "new"]
    old = shutil.copy(path, tmp_path / f"old-{route}")
    rejected = Sent(weir(3).xml, rejected=True)
    path.write_bytes(ROUTES[route]([first.edited(b">20.0<", b">25.0<"), second, rejected]))
    assert load(db, path) == ["revised", "unchanged"]
    assert "1 rejected submission was left out." in said(read_result_of(path))
    assert load(db, old) == ["unchanged", "unchanged"]
    trials = json.loads(run("list", "--db", db, "--json").stdout)["trials"]
    assert sorted(round(each["results"]["flow"]["value"]) for each in trials) == [25, 34]


def test_a_phones_folder_with_a_draft_an_edit_and_a_photo(tmp_path):
    first = with_photo(weir(1))
    second = first.edited(b">20.0<", b">21.0<")
    third = second.edited(b">21.0<", b">22.0<")
    filled = [(third.xml, "complete"), (first.xml, "submitted"), (second.xml, "submissionFailed")]
    folders = ex.phone_folder(tmp_path, [*filled, (weir(2).xml, "incomplete"), (third.xml, "newEdit")])
    written(folders[0], {"1710000000.jpg": PHOTO, "audit.csv": b"event,node\nstart,\n"})
    written(folders[3], {"audit.csv": b"event,node\nstart,\n"})
    written(tmp_path / "forms", {"weir.xml": xform("weir"), "weir-media/last-saved.xml": weir(4).xml})
    written(tmp_path / "forms", {"weir-media/sites.csv": b"name,head (cm)\nA,1\n"})
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    read_result = read_result_of(tmp_path)
    assert said(read_result) == "2 drafts were left out. Finalise them on the phone first."
    assert {trial.submission for trial in read_result.trials} == {"00000001-weir"}
    (trial,) = fieldkit.read(tmp_path)
    assert trial.tables["readings"][0].entries["head"].value == 22
    assert [file.name for file in trial.attachments] == ["1710000000.jpg", "audit.csv"]
    assert before == {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    assert len(read_result_of(tmp_path / "instances").trials) == 3

    archive = {f"project/{path.relative_to(tmp_path).as_posix()}": content for path, content in before.items()}
    zipped = read_result_of(written(tmp_path, {"phone.zip": ex.zipped(archive)}) / "phone.zip")
    assert (said(zipped), len(zipped.trials)) == (said(read_result), 3)


def test_a_phones_folder_without_a_sound_record_of_drafts(tmp_path):
    ex.phone_folder(tmp_path, [(frozen("weir"), "incomplete")])
    (tmp_path / "metadata" / "instances.db").write_bytes(b"damaged" * 100)
    read_result = read_result_of(tmp_path)
    assert not read_result.trials
    assert "instances.db is damaged" in said(read_result)
    (tmp_path / "metadata" / "instances.db").unlink()
    read_result = read_result_of(tmp_path)
    assert len(read_result.trials) == 1
    assert "drafts cannot be told" in said(read_result)


def test_a_phones_other_forms_are_passed_over(tmp_path):
    other = b'<data id="census"><age>3</age><meta><instanceID>uuid:1</instanceID></meta></data>'
    ex.phone_folder(tmp_path, [(frozen("weir"), "complete"), (other, "complete")])
    read_result = read_result_of(tmp_path)
    assert (len(read_result.trials), read_result.problems) == (1, [])
    assert "1 form that is not fieldkit's was left out" in said(read_result)


def test_each_trial_keeps_its_own_photo_and_not_the_archive(tmp_path):
    sent = [with_photo(weir(1), b"a.jpg"), with_photo(weir(2), b"b.jpg"), with_photo(weir(3), b"lost.jpg")]
    files = ex.central_tables(sent) | {"media/a.jpg": PHOTO + b"a", "media/b.jpg": PHOTO + b"b"}
    written(tmp_path, {"export.zip": ex.zipped(files)})
    for path in (
        tmp_path / "export.zip",
        written(tmp_path / "unzipped", files),
        tmp_path / "unzipped/fieldkit-weir.csv",
    ):
        read_result = read_result_of(path)
        photos = [
            [file.content for file in trial.attachments if file.name.endswith("jpg")] for trial in read_result.trials
        ]
        assert photos == [[PHOTO + b"a"], [PHOTO + b"b"], []]
        assert len({id(trial.source) for trial in read_result.trials}) == 1
        assert read_result.trials[0].source.name == "fieldkit-weir.csv"
        assert said(read_result).endswith(
            "1 photo that it names was not found beside it. Put it there and load it again."
        )


def test_kobos_photos_are_found_in_their_submissions_folders(tmp_path):
    sent = [with_photo(weir(n), b"my photo.jpg") for n in (1, 2)]
    files = {f"attachments/x/0000000{n}-weir/my_photo.jpg": b"%d" % n for n in (1, 2)}
    trials = fieldkit.read(written(tmp_path, {"kobo.xlsx": ROUTES["names.xlsx"](sent), **files}))
    assert [trial.attachments[0].content for trial in trials] == [b"1", b"2"]


@pytest.mark.parametrize(
    ("name", "export", "advice"),
    [
        ("kobo.csv", ex.kobo_csv, "export as XLS"),
        ("odata.json", lambda sent: ex.odata(sent, expand=False), "$expand=*"),
        ("submissions.csv", lambda sent: ex.central_tables(sent)["fieldkit-weir.csv"], "as a ZIP"),
        ("readings.csv", lambda sent: ex.central_tables(sent)["fieldkit-weir-readings.csv"], "as a ZIP"),
        ("main.xlsx", lambda sent: ex.workbook({"Project": ex.kobo_tables(sent)["Project"]}), "all fields"),
    ],
)
def test_an_export_without_its_readings_says_which_to_ask_for(name, export, advice, tmp_path):
    result = run("evaluate", written(tmp_path, {name: export([weir()])}) / name)
    assert result.exit_code == 1
    assert advice in result.stderr


def test_a_kobo_csv_serves_where_there_are_no_readings(tmp_path):
    xml = filled_sample("chongon/water-sample.csv").xml
    (trial,) = fieldkit.read(written(tmp_path, {"kobo.csv": ex.kobo_csv([Sent(xml)])}))
    assert trial.digest == read_back(xml).digest


def test_readings_lost_from_an_export_are_pointed_out(tmp_path):
    tables = ex.kobo_tables([weir()])
    tables["readings"].pop()
    (trial,) = fieldkit.read(written(tmp_path, {"kobo.xlsx": ex.workbook(tables)}))
    assert "submission-readings-lost" in codes(fieldkit.evaluate(trial))


def test_one_bad_submission_does_not_hold_back_the_rest(tmp_path):
    sent = [weir(1), Sent(weir(2).xml.replace(b">20.0<", b">-3.0e9x<", 1))]
    read_result = read_result_of(written(tmp_path, {"export.zip": ROUTES["central.zip"](sent)}))
    assert [trial.submission for trial in read_result.trials] == ["00000001-weir"]
    assert 'export.zip/fieldkit-weir.csv [00000002], row 1: "-3.0e9x" is not a number, in head.' in said(read_result)


def test_results_come_from_the_readings_and_added_questions_are_kept():
    xml = re.sub(rb"(<fk_\w+>)[^<]*", rb"\g<1>999", frozen("weir"))
    xml = xml.replace(b"<meta>", b"<crop-date>May</crop-date><meta>").replace(
        b"<readings>", b"<readings><silt>2.0</silt>", 1
    )
    trial = read_back(xml)
    assert fieldkit.evaluate(trial).results == fieldkit.evaluate(read_back(frozen("weir"))).results
    assert ([*trial.extras.values()], trial.tables["readings"][0].extras) == (["May"], {"silt": "2"})


def test_the_date_and_name_are_those_of_the_phones_own_clock():
    xml = re.sub(rb"<start>[^<]*", b"<start>2026-03-10T23:30:05.120-06:00", weir().xml)
    trial = read_back(xml.replace(b"<meta>", b"<today>2026-03-09</today><meta>"))
    assert (trial.name, str(trial.date)) == ("weir 2026-03-10 23:30:05", "2026-03-10")


def test_options_apply_to_submissions(tmp_path):
    written(tmp_path, {"one.xml": weir().xml})
    (trial,) = fieldkit.read(tmp_path, kind="flume", campaign="Spring", fields={"crest_height": "40 cm"})
    assert (trial.kind, trial.campaign, trial.header["crest_height"][:2]) == ("weir", "Spring", (40, "cm"))


def test_old_kobo_exports_without_a_root_id_still_follow_an_edit(tmp_path):
    first, db = weir(), tmp_path / "db.sqlite"
    for sent, state in ((first, "new"), (first.edited(b">20.0<", b">25.0<"), "revised")):
        tables = ex.kobo_tables([sent])
        del tables["Project"][0]["meta/rootUuid"]
        assert load(db, written(tmp_path, {"kobo.xlsx": ex.workbook(tables)}) / "kobo.xlsx") == [state]
    assert load(db, written(tmp_path, {"one.xml": first.xml}) / "one.xml") == ["unchanged"]


def test_a_rejection_is_passed_on_and_holds_for_the_phones_copy(tmp_path):
    sent = Sent(weir(1).xml, rejected=True)
    read_result = read_result_of(written(tmp_path, {"export.zip": ROUTES["central.zip"]([sent]), "one.xml": sent.xml}))
    assert (read_result.trials, said(read_result)) == ([], "1 rejected submission was left out.")
    assert {each.submission for each in read_result.rejected} == {"00000001-weir"}


def test_a_submission_rejected_after_it_was_stored_is_withdrawn(tmp_path):
    db, path, sent = tmp_path / "db.sqlite", tmp_path / "export.zip", weir()
    for rejected, count in ((False, 1), (True, 0)):
        path.write_bytes(ROUTES["central.zip"]([Sent(sent.xml, rejected=rejected)]))
        load(db, path)
        assert len(json.loads(run("list", "--db", db, "--json").stdout)["trials"]) == count
