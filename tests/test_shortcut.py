"""The desktop icon. The home folder is a temporary one, and the browser and the dialog are stand-ins."""

import os
import plistlib
import queue
import re
import shlex
import shutil
import socket
import subprocess
import sys
import threading
from pathlib import Path

import httpx
import pytest

from fieldkit import launcher
from fieldkit.api.store import open_store
from fieldkit.desktop import folders, instance, linux, macos
from fieldkit.desktop.shortcut import default_store
from fieldkit.store.synced import sync_service
from tests.support import run

AWKWARD = "Año 100%f %PATH% d'Ana $HOME `id`" + ("" if os.name == "nt" else ' "b" \\c')
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="desktop entries")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path))
    for name in ("XDG_CONFIG_HOME", "XDG_DATA_HOME", "OneDrive", "OneDriveConsumer", "OneDriveCommercial"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(folders, "_windows_folder", lambda name: None)
    monkeypatch.setattr(linux, "shutil", type("NoPrograms", (), {"which": lambda name: None}))
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="module")
def empty_store(tmp_path_factory):
    path = tmp_path_factory.mktemp("empty") / "fieldkit.sqlite"
    open_store(path).close()
    return path


@pytest.fixture
def shown(monkeypatch):
    """What the browser and the dialogs were given, under an interpreter with no console."""
    seen = queue.Queue()
    monkeypatch.setattr("webbrowser.open", lambda url: seen.put(url) or True)
    monkeypatch.setattr(launcher, "show_dialog", seen.put)
    for name in ("signal.signal", "gc.set_threshold", "atexit.register"):
        monkeypatch.setattr(name, lambda *given: None)
    for name, value in (("stdout", None), ("stderr", None), ("argv", ["launcher"])):
        monkeypatch.setattr(sys, name, value)
    monkeypatch.setenv("FIELDKIT_LANG", "en")
    return seen


def command_in(entry):
    """Unescaped as the Desktop Entry Specification says: the string, then the quotes, then the field codes."""
    value = re.search(r'^Exec=/bin/sh -c "(.*)"$', entry.read_text(encoding="utf-8"), re.MULTILINE)[1]
    quoted = value.replace("\\\\", "\\")
    assert not re.search(r'["`$%]', re.sub(r"\\.|%%", "", quoted))
    return shlex.split(re.sub(r"\\(.)", r"\1", quoted).replace("%%", "%"))[1:]


@on_linux
def test_the_icon_and_the_store_go_to_the_translated_folders(home):
    (home / ".config").mkdir()
    settings = 'XDG_DESKTOP_DIR="$HOME/Escritorio"\nXDG_DOCUMENTS_DIR="$HOME/Mis \\"Documentos\\""\n'
    (home / ".config" / "user-dirs.dirs").write_text(settings, encoding="utf-8")
    assert run("shortcut", "--lan", "--lang", "es").exit_code == 0
    store, entry = home / 'Mis "Documentos"' / "fieldkit" / "fieldkit.sqlite", home / "Escritorio" / "fieldkit.desktop"
    assert store.exists() and os.access(entry, os.X_OK)
    options = ["--db", str(store), "--port", "8000", "--units", "si", "--lan", "--lang", "es"]
    assert command_in(entry) == [sys.executable, "-P", "-m", "fieldkit.launcher", "es", *options]


@on_linux
def test_an_entry_keeps_awkward_paths(home):
    assert command_in(linux.write_entry(home, "a", [f"/{AWKWARD}/python", AWKWARD])) == [f"/{AWKWARD}/python", AWKWARD]


@pytest.mark.skipif(os.name == "nt", reason="a shell script")
def test_the_mac_application_runs_its_command(home, monkeypatch):
    monkeypatch.setattr("PIL.Image.Image.save", lambda *given: None)  # an .icns takes half a second
    contents = macos.write_app(home, "a", ["touch", str(home / AWKWARD)]) / "Contents"
    script = contents / "MacOS" / plistlib.loads((contents / "Info.plist").read_bytes())["CFBundleExecutable"]
    subprocess.run(["sh", "-c", '. "$0"; wait', script], check=True)
    assert os.access(script, os.X_OK) and (home / AWKWARD).exists()


@pytest.mark.skipif(os.name != "nt", reason="the Windows shell")
def test_a_link_holds_no_percent_sign_for_windows_to_expand(home):
    assert run("shortcut", "--db", home / AWKWARD / "a.sqlite").exit_code == 0
    assert "Año 100*f *PATH* d'Ana".encode("utf-16-le") in (home / "Desktop" / "fieldkit.lnk").read_bytes()


def test_a_synced_documents_folder_is_avoided_unless_the_store_is_there(home, monkeypatch):
    in_documents, in_home = (each / "fieldkit" / "fieldkit.sqlite" for each in (home / "Documents", home))
    assert default_store() == in_documents
    monkeypatch.setenv("OneDrive", str(home / "Documents"))
    assert default_store() == in_home
    in_documents.parent.mkdir(parents=True)
    in_documents.touch()
    assert default_store() == in_documents


@pytest.mark.parametrize(
    ("folder", "service"),
    [
        ("OneDrive - Distrito 17/Documentos", "OneDrive"),
        ("Library/CloudStorage/OneDrive-Personal", "OneDrive"),
        ("Library/CloudStorage/GoogleDrive-ana@example.org/x", "Google Drive"),
        ("Mi unidad", "Google Drive"),
        ("Dropbox (Riego)", "Dropbox"),
        ("Library/Mobile Documents/com~apple~CloudDocs", "iCloud Drive"),
        ("Out of Dropbox", None),
        ("onedrive-notes", None),
    ],
)
def test_synced_folders_are_known_by_name(home, folder, service):
    assert sync_service(home / folder / "a.sqlite") == service


def test_dropbox_is_known_by_its_marker_and_not_by_its_settings(home):
    (home / ".dropbox").mkdir()
    (home / "Team").mkdir()
    (home / "Team" / ".dropbox").touch()
    assert (sync_service(home / "a.sqlite"), sync_service(home / "Team" / "a.sqlite")) == (None, "Dropbox")


def test_the_terminal_warns_of_a_synced_store(home, empty_store):
    (home / "Dropbox").mkdir()
    result = run("shortcut", "--db", shutil.copy(empty_store, home / "Dropbox"))
    assert result.exit_code == 0 and "that Dropbox syncs" in result.stderr


@pytest.mark.parametrize("option", [("--db", "postgresql://ana:secret@127.0.0.1/a"), ("--name", "../a")])
def test_no_icon_is_made_from_a_url_or_a_bad_name(home, option):
    assert run("shortcut", *option).exit_code != 0
    assert not (home / "Desktop").exists()


def test_a_second_click_finds_the_first_despite_a_taken_port_and_a_stale_record(home, empty_store, shown, monkeypatch):
    monkeypatch.setattr("fieldkit.web.pages.computer.LAST_PAGE_TIME", 0)
    (home / AWKWARD).mkdir()
    store = Path(shutil.copy(empty_store, home / AWKWARD)).resolve()
    with socket.create_server(("127.0.0.1", 0)) as other, httpx.Client(trust_env=False) as client:
        taken = other.getsockname()[1]
        with instance.instance_for(store) as crashed:
            crashed.record(taken, "gone")
        click = ("en", "--db", str(store), "--port", str(taken))
        first = threading.Thread(target=launcher.launch, args=click, daemon=True)
        first.start()
        url = shown.get(timeout=60)
        try:
            assert f"Another program has port {taken}" in client.get(url).text
            assert launcher.launch(*click) == 0
            assert shown.get_nowait() == url
        finally:
            client.post(f"{url}/computer/stop", headers={"Origin": url})
            first.join(30)
    assert not first.is_alive() and shown.empty()
    with instance.instance_for(store) as next_day:
        assert (next_day.running_at, next_day.last_port) == (None, httpx.URL(url).port)


def test_a_click_gives_up_on_a_server_that_never_answers(home, empty_store, shown, monkeypatch):
    monkeypatch.setattr(instance, "PATIENCE", -1)
    with instance.instance_for(empty_store.resolve()):
        assert launcher.launch("en", "--db", str(empty_store), "--port", "0") == 1
    assert "does not answer yet" in shown.get_nowait()


def test_a_moved_store_is_reported_and_not_made_anew(home, shown):
    assert launcher.launch("es", "--db", "a.sqlite", "--port", "0") == 1
    assert "El almacén ya no está en a.sqlite" in shown.get_nowait()
    assert not (home / "a.sqlite").exists()


def test_a_broken_installation_is_reported(shown, monkeypatch):
    monkeypatch.setitem(sys.modules, "fieldkit.cli", None)
    assert launcher.launch("en") == 1
    assert "ModuleNotFoundError" in shown.get_nowait()
