"""Forms that are not ours, and files that are damaged or past the limits."""

import json
import random
import subprocess
import sys
import zipfile

import pytest

import fieldkit
from fieldkit.readers.importers.submissions import latest_edits, trees
from tests.mobile import exporters
from tests.mobile.filling import FROZEN, frozen
from tests.mobile.test_routes import ROUTES, read_result_of, said, written
from tests.support import OUTSIDE, needs_outside

EXPORTS = OUTSIDE / "form-exports"
RING = {"ring_cm": "inner_diameter (cm)", "level_mm": "infiltrated (mm)", "t_min": "time (min)", "plot": "site"}
RING_LABELS = {"Diámetro (cm)": "inner_diameter", "Nivel (mm)": "infiltrated", "Parcela": "site"}


def own_form(body):
    return f'<data id="mine">{body}<meta><instanceID>uuid:1</instanceID></meta></data>'.encode()


def values(trial, name, table="readings"):
    return [each.entries[name].value if name in each.entries else None for each in trial.tables[table]]


def test_a_form_of_ones_own_needs_kind_and_is_told_its_questions(tmp_path):
    written(tmp_path, {"a.xml": own_form("<fill><litres>20</litres></fill><fill><litres>21</litres></fill>")})
    assert "Use --kind, and --map for its questions: litres." in said(read_result_of(tmp_path))
    assert "which questions hold them: litres." in said(read_result_of(tmp_path, kind="weir"))
    assert '"volumen (L)x" in --map' in said(
        read_result_of(tmp_path, kind="volumetric", columns={"litres": "volumen (L)x"})
    )
    (trial,) = fieldkit.read(tmp_path, kind="volumetric", columns={"litres": "volume (L)"}, fields={"time": "10 s"})
    assert fieldkit.evaluate(trial).results["flow"].value == pytest.approx(2.05)


def test_nested_repeats_give_a_reading_for_each_inner_turn(tmp_path):
    laterals = "".join(
        f"<line><lateral>{lateral}</lateral>{''.join(f'<drip><ml>{ml}</ml></drip>' for ml in catches)}</line>"
        for lateral, catches in ((1, (60, 62)), (2, (58,)))
    )
    written(tmp_path, {"a.xml": own_form(f"<time_min>1</time_min><gps>25.4 -101.1 0 5</gps>{laterals}")})
    (trial,) = fieldkit.read(tmp_path, kind="emitter-survey", columns={"ml": "volume (mL)"})
    assert [values(trial, name) for name in ("lateral", "volume", "time")] == [[1, 1, 2], [60, 62, 58], [1, 1, 1]]
    assert (trial.latitude, trial.longitude) == (25.4, -101.1)


def test_a_form_with_no_repeat_is_one_reading(tmp_path):
    written(tmp_path, {"a.xml": own_form("<forma>triangular</forma><g><carga_cm>20</carga_cm><h>9</h></g>")})
    (trial,) = fieldkit.read(tmp_path, kind="weir")
    assert (values(trial, "head"), trial.extras) == ([20], {"h": "9"})


def test_two_questions_for_one_field_are_refused_until_one_is_named(tmp_path):
    written(tmp_path, {"a.xml": own_form("<shape>v-notch</shape><head_cm>20</head_cm><carga_mm>9</carga_mm>")})
    assert '"head_cm" and "carga_mm" both mean head' in said(read_result_of(tmp_path, kind="weir"))
    (trial,) = fieldkit.read(tmp_path, kind="weir", columns={"carga_mm": "head (mm)"})
    assert values(trial, "head") == [9]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.xml", frozen("weir")[:900], "cut short"),
        ("a.xml", b'<!DOCTYPE data [<!ENTITY e "text">]>' + own_form("<site>&e;</site>"), "not plain"),
        ("a.xml", own_form("<a>" * 5000 + "</a>" * 5000), "not plain"),
        ("a.xml", b'<?xml version="1.0" encoding="none"?>' + own_form(""), "not plain"),
        ("a.xml", own_form("").replace(b"<data", b'<data encrypted="yes"'), "encrypted"),
        ("a.xml", own_form("") + b" " * trees.SUBMISSION_FILE, "larger than the limit"),
        ("a.xml", frozen("weir").replace(b">weir<", b">tunnel<"), "not a kind of trial"),
        ("a.json", b'{"value": [{"__id": "uuid:1", "a": ', "cut short"),
        ("a.json", b'{"__id": 1, "a": ' + b"[" * 100_000, "cut short"),
        ("a.json", b'{"value": [], "@odata.context": ""}', "holds no submissions"),
        ("a.csv", b"SubmissionDate,a,KEY\n2026,1", "cut short"),
        ("a.zip", exporters.zipped({"a.xml": frozen("weir")})[:-30], "damaged"),
        ("a.zip", exporters.zipped({"notes.txt": "text"}), "no form export"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_file_gets_a_clear_refusal(name, content, cause, tmp_path):
    read_result = read_result_of(written(tmp_path, {name: content}) / name)
    assert not read_result.trials
    assert read_result.problems
    assert cause in said(read_result)


def test_an_archive_is_never_unpacked_and_a_photo_is_never_a_path(tmp_path):
    xml = frozen("weir").replace(b"<photo />", b"<photo>../private.jpg</photo>")
    written(
        tmp_path,
        {"private.jpg": b"not of this trial", "in/a.xml": xml, "in/a.zip": exporters.zipped({"../b.xml": xml})},
    )
    before = set(tmp_path.rglob("*"))
    assert [trial.attachments for trial in read_result_of(tmp_path / "in").trials] == [(), ()]
    assert set(tmp_path.rglob("*")) == before


def test_an_archive_past_the_limits_is_refused_unread(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.xml", own_form("") + b" " * trees.SUBMISSION_FILE)
    assert "larger than the limit of 5 MB" in said(read_result_of(tmp_path))
    monkeypatch.setattr(trees, "UNPACKED_ARCHIVE", 1_000_000)
    assert "unpacks to more than the limit" in said(read_result_of(tmp_path))


def test_a_page_of_several_says_so(tmp_path):
    page = json.loads(exporters.kobo_json([exporters.Sent(frozen("weir"))])) | {"next": "https://kobo.example/2"}
    read_result = read_result_of(written(tmp_path, {"page.json": json.dumps(page).encode()}))
    assert len(read_result.trials) == 1
    assert "one page of several" in said(read_result)


def test_damage_anywhere_gives_a_trial_or_a_refusal(tmp_path):
    sent, chance = [exporters.Sent(frozen("double-ring"))], random.Random(4)
    exports = [{"a.xml": sent[0].xml}, exporters.central_tables(sent)]
    exports += [{name: ROUTES[name](sent)} for name in ("odata.json", "kobo.json", "central.zip", "names.xlsx")]
    for number, files in enumerate(exports * 40):
        name = chance.choice(sorted(files))
        at = chance.randrange(len(files[name]))
        junk = chance.choice([b"", b"9", b"-", b'"', b"\xff", b"[", b"\0", b",", b"\n"])
        damaged = files[name][:at] + junk + files[name][at + chance.choice([0, 1, 1, 7, 50]) :]
        read_result = read_result_of(written(tmp_path / str(number), files | {name: damaged}))
        assert read_result.trials or all(map(str, read_result.problems))


@needs_outside
@pytest.mark.parametrize(
    "names",
    [
        *("central/infiltration.zip", "central/infiltration-no-group-names.zip", "central/odata-expand.json"),
        "central/odata-root.json central/odata-reading.json",
        *("kobo/xml-names.xlsx", "kobo/xml-names-groups-text.xlsx", "kobo/labels-es.xlsx"),
    ],
)
def test_exports_written_by_the_real_software(names):
    paths = [EXPORTS / "generated" / name for name in names.split()]
    read_result = read_result_of(*paths, kind="double-ring", columns=RING_LABELS if "labels" in names else RING)
    assert said(read_result) == "1 rejected submission was left out."
    plain, edited = read_result.trials
    assert [(each.submission[:8], each.instance[:8]) for each in read_result.trials] == [
        ("77d6f314", "77d6f314"),
        ("bca8c721", "11111111"),
    ]
    assert [each.header["inner_diameter"][:2] for each in read_result.trials] == [(30, "cm"), (28, "cm")]
    assert (edited.site, str(edited.date), edited.latitude, edited.longitude) == (
        "Cañada & Peña",
        "2026-03-04",
        -12.08,
        -76.94,
    )
    assert (values(plain, "time"), values(plain, "infiltrated")) == ([0, 2.5, 10, 20], [0, 0.0004, None, 12345678.5])
    if "labels" not in names:
        (from_xml,) = fieldkit.read(EXPORTS / "generated/xml/javarosa.xml", kind="double-ring", columns=RING)
        assert from_xml.digest == plain.digest


@needs_outside
def test_the_xml_of_three_engines_and_a_whole_folder_of_routes():
    trials = read_result_of(EXPORTS / "generated/xml", kind="double-ring", columns=RING).trials
    assert [values(each, "infiltrated") for each in trials] == [[0, 0.0004, None, 12345678.5]] * 3
    assert str(trials[0].date) == "2026-12-20"  # Enketo's `today` says the 19th
    folders = [EXPORTS / "generated" / name for name in ("central", "xml")]
    trials = latest_edits(read_result_of(*folders, kind="double-ring", columns=RING).trials)
    assert sorted(each.header["inner_diameter"].value for each in trials) == [28, 30]


@needs_outside
@pytest.mark.parametrize("kind", [None, "double-ring", "water-sample"])
def test_every_outside_file_gives_a_trial_or_a_refusal(kind):
    for path in sorted(EXPORTS.glob("*/**/*.*")):
        read_result = read_result_of(path, kind=kind)
        assert read_result.trials or [str(each) for each in read_result.problems], path


@needs_outside
@pytest.mark.parametrize(
    ("path", "question", "counts"),
    [
        ("central-2019-repeats", "max_height_m", 2),
        ("kobo/export-with-repeat.xlsx", "age", 5),
        ("kobo/api-v2-nested-repeats.json", "edu_level", 3),
    ],
)
def test_real_exports_give_their_repeats_as_readings(path, question, counts):
    columns = {question: "head (cm)"}
    read_result = read_result_of(EXPORTS / "real" / path, kind="weir", fields={"shape": "v-notch"}, columns=columns)
    assert len(read_result.trials) == counts, said(read_result)
    assert all(any(values(trial, "head")) for trial in read_result.trials)


def test_reading_a_sheet_imports_none_of_the_forms_libraries():
    script = "import sys, fieldkit; fieldkit.read(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, FROZEN / "weir.csv"], text=True).split()
    assert not {"pyxform", "defusedxml", "sqlite3", "sqlalchemy", "xlsxwriter", "fieldkit.mobile.survey"} & {*loaded}
