import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import fieldkit
from fieldkit.cli import cli
from fieldkit.mobile.pull.address import address_of
from tests.pull.servers import EMAIL, PASSWORD, TOKEN
from tests.pull.support import flows, photos, pull
from tests.support import OUTSIDE, needs_outside, run


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("https://a.example/#/projects/3", ("central", "https://a.example/", "3", None)),
        ("a.example/projects/3/app-users?x=1", ("central", "https://a.example/", "3", None)),
        ("a.example/#/projects/3/forms/a%C3%B1o%201/submissions?s=2", ("central", "https://a.example/", "3", "año 1")),
        ("https://a.example:8443/odk/v1/projects/3/forms/f.svc", ("central", "https://a.example:8443/odk/", "3", "f")),
        ("'https://b.example/#/forms/aB3/data/table'", ("kobo", "https://b.example/", "", "aB3")),
        ("https://b.example/api/v2/assets/aB3/data/?format=json", ("kobo", "https://b.example/", "", "aB3")),
        ("https://b.example/#/projects/home", ("kobo", "https://b.example/", "", None)),
        ("kobo.example", ("kobo", "https://kobo.example/", "", None)),
        ("http://[::1]:8383/projects/1", ("central", "http://[::1]:8383/", "1", None)),
    ],
)  # fmt: skip
def test_an_address_is_taken_as_the_browser_shows_it(text, meaning):
    address = address_of(text)
    assert (address.server, str(address.root), address.project, address.form) == meaning


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("http://a.example/#/projects/3", "plain http"),
        ("http://127.0.0.1.example/#/projects/3", "plain http"),
        ("https://me:secret@a.example/#/projects/3", "holds a password"),
        ("https://a.example/v1/key/secret/projects/3", "phone's key"),
        ("https://a.example/", "not the address"),
        ("ftp://a.example/projects/3", "not the address"),
        ("https://a.example:secret/projects/3", "not the address"),
        ("", "not the address"),
    ],
)
def test_an_unsafe_or_unclear_address_is_refused_and_not_repeated(text, cause):
    with pytest.raises(fieldkit.InputError, match=cause) as refused:
        address_of(text)
    assert "secret" not in str(refused.value)


def test_plain_http_needs_the_word():
    assert address_of("http://a.example/projects/3", allow_http=True).host == "a.example"


def test_every_page_comes_and_pulling_again_brings_only_edits_and_news(server):
    server.rows += [server.row(number, 10 * number) for number in (1, 2, 4, 5, 8)]
    result = pull(server.address)
    assert (result.exit_code, result.stderr) == (0, "") and "Loaded 5 new trial" in result.stdout
    assert flows() == {"Bucket 1": 2, "Bucket 2": 1, "Bucket 4": 0.5, "Bucket 5": 0.4, "Bucket 8": 0.25}
    assert len(server.asked(server.data)) == 3

    server.rows[0] = server.row(1, 5, edits=2)
    server.rows.append(server.row(9))
    assert "1 new trial, 1 revised trial and 4 unchanged trials" in pull(server.address).stdout
    assert (flows()["Bucket 1"], len(flows())) == (4, 6)


def test_a_submission_on_both_servers_is_one_trial(central, kobo):
    for server in (central, kobo):
        server.rows.append(server.row(1))
    assert [
        "Loaded 1 new trial" in pull(central.address).stdout,
        "Loaded 1 unchanged trial" in pull(kobo.address).stdout,
    ] == [
        True,
        True,
    ]


def test_rejected_ones_are_counted_and_one_stored_before_is_withdrawn(server):
    server.rows += [server.row(1), server.row(2, review="rejected")]
    result = pull(server.address, "--json")
    assert (result.exit_code, json.loads(result.stdout)["rejected"], list(flows())) == (0, 1, ["Bucket 1"])
    assert "withdrawn" not in result.stderr

    server.rows[0] = server.row(1, review="rejected")
    messages = pull(server.address).stderr
    assert "2 rejected submissions were left out" in messages and '"Bucket 1" was rejected' in messages and not flows()


def test_photos_come_once_and_a_late_one_comes_later(server):
    server.rows += [server.row(1, photo="caña 1.jpg"), server.row(2, photo="late.jpg")]
    server.photos["caña 1.jpg"] = b"one"
    assert pull(server.address, "--no-photos").exit_code == 0 and not server.asked(".jpg")
    result = pull(server.address)
    assert result.exit_code == 0 and "does not have yet: late.jpg (Bucket 2)" in result.stderr
    server.photos["late.jpg"] = b"two"
    assert "Downloaded 1 photo." in pull(server.address).stdout
    assert (photos(), len(server.asked("caña"))) == (server.photos, 1)


def test_one_that_cannot_be_read_is_reported_kept_and_loads_once_mended(server):
    server.rows += [server.row(1), server.row(2, "ten"), server.row(3)]
    result = pull(server.address)
    assert (result.exit_code, list(flows())) == (1, ["Bucket 1", "Bucket 3"])
    assert "[00000002], row 1" in result.stderr and '"ten"' in result.stderr and "fieldkit-unread" in result.stderr

    (copy,) = Path("fieldkit-unread").glob("*.json")
    copy.write_text(copy.read_text("utf-8").replace('"ten"', '"5"'), "utf-8")
    pull(server.address)
    assert (run("load", "fieldkit-unread").exit_code, flows()["Bucket 2"]) == (0, 4)


def test_of_a_whole_project_only_our_forms_come(central, kobo):
    central.rows.append(central.row(1))
    central.forms |= {"fieldkit-copy": [central.row(2)], "census": [{"__id": "uuid:x", "age": 3}]}
    kobo.rows.append(kobo.row(3))
    kobo.forms |= {"aEmpty": [], "aCensus": [{"_id": 1, "age": "3"}], "aPrivate": [], "aMore": [kobo.row(4)]}
    kobo.fail("aPrivate", (403, {}, {}))
    results = [pull(central.address), pull(f"{kobo.url}/#/projects/home")]
    assert ([each.exit_code for each in results], len(flows())) == ([0, 0], 4)
    assert "census" in results[0].stderr and "aCensus" in results[1].stderr
    assert not central.asked("census") and not central.asked("draft") and not kobo.asked("aDraft")


def test_someones_own_form_comes_by_name_with_kind_and_map(central):
    central.forms["cubeta 2"] = [{"__id": "uuid:x", "nombre": "Toma", "llenado": [{"litros": 18, "segs": 12}]}]
    assert "--kind" in pull(central.address, "--form", "Cubeta 2").stderr and not Path("fieldkit-unread").exists()
    mapping = ["--kind", "volumetric", "--map", "litros=volume (L)", "--map", "segs=time (s)", "--map", "nombre=trial"]
    assert pull(central.address, *mapping).exit_code == 2
    assert "Give --form one of: fieldkit-volumetric" in pull(central.address, "--form", "balde").stderr
    assert (pull(f"{central.address}/forms/cubeta%202/submissions", *mapping).exit_code, flows()) == (0, {"Toma": 1.5})


@pytest.mark.parametrize(("status", "cause"), [(403, "This account may not"), (500, "No good reply")])
def test_a_form_that_fails_does_not_hold_back_the_next(central, status, cause):
    central.forms["fieldkit-copy"] = [central.row(2)]
    central.fail("fieldkit-volumetric", *[(status, {}, {})] * 5)
    result = pull(central.address)
    assert (result.exit_code, list(flows())) == (1, ["Bucket 2"])
    assert f"Volumetric: {cause}" in result.stderr


def test_the_login_is_asked_for_and_not_shown(central, monkeypatch):
    central.rows.append(central.row(1))
    monkeypatch.delenv("FIELDKIT_CENTRAL_EMAIL")
    monkeypatch.delenv("FIELDKIT_CENTRAL_PASSWORD")
    result = CliRunner().invoke(cli, ["pull", central.address, "--json"], input=f"{EMAIL}\n{PASSWORD}\n")
    assert (result.exit_code, list(flows())) == (0, ["Bucket 1"]) and PASSWORD not in result.output
    assert "Password for 127.0.0.1" in result.stderr
    assert "Set FIELDKIT_CENTRAL_EMAIL" in pull(central.address).stderr


def test_a_central_token_needs_no_session(central, monkeypatch):
    monkeypatch.setenv("FIELDKIT_CENTRAL_TOKEN", f"{TOKEN} ")
    assert pull(central.address).exit_code == 0 and not central.asked("sessions")


def test_a_wrong_login_is_tried_once_and_makes_no_store(server, monkeypatch):
    monkeypatch.setenv("FIELDKIT_CENTRAL_PASSWORD", "wrong")
    monkeypatch.setenv("FIELDKIT_KOBO_TOKEN", "wrong")
    result = pull(server.address, "--lang", "es")
    assert (result.exit_code, len(server.requests), list(Path().iterdir())) == (1, 1, [])
    assert "contraseña" in result.stderr


def test_a_token_that_no_header_can_hold_is_refused_unshown(kobo, monkeypatch):
    monkeypatch.setenv("FIELDKIT_KOBO_TOKEN", f"{TOKEN}\nñ")
    assert "Copy it again" in pull(kobo.address).stderr and not kobo.requests


@needs_outside
def test_rows_written_by_the_real_servers_come_as_their_saved_replies_load(central, kobo):
    exports = OUTSIDE / "form-exports"
    saved = exports / "generated" / "central" / "odata-expand.json"
    central.forms["infiltration"] = json.loads(saved.read_bytes())["value"]
    mapping = ["--kind", "volumetric", "--map", "t_min=time (min)", "--map", "idx=volume (L)"]
    for row in central.forms["infiltration"]:
        row["reading"][0]["t_min"] = 1  # the probe form starts its clock at zero, which no fill does
    Path("saved.json").write_text(json.dumps({"value": central.forms["infiltration"]}), "utf-8")
    result = pull(central.address, "--form", "infiltration", *mapping)
    assert "Loaded 2 new trial" in result.stdout and "1 rejected submission was left out" in result.stderr
    assert "Loaded 2 unchanged trial" in run("load", "saved.json", *mapping).stdout

    kobo.rows += json.loads((exports / "real" / "kobo" / "api-v2-validation-status.json").read_bytes())["results"]
    counts = json.loads(pull(kobo.address, "--kind", "volumetric", "--json").stdout)
    assert (counts["rejected"], len(counts["unread"])) == (1, 2)
