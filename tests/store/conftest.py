import os
import shutil
import signal
import subprocess
import tempfile
import time
import uuid
from pathlib import Path

import pytest

from fieldkit import open_store
from tests.store.support import PASSWORD
from tests.support import SAMPLES, require


@pytest.fixture(scope="session")
def cluster():
    """The URL of a throwaway PostgreSQL, which asks for a password and listens only on a socket of its own."""
    programs = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    require(programs and os.name == "posix", "PostgreSQL")
    import psycopg

    folder = Path(tempfile.mkdtemp(prefix="fieldkit-pg-"))
    (folder / "password").write_text(PASSWORD, encoding="utf-8")
    owner = {"user": "postgres", "cwd": folder} if os.geteuid() == 0 else {}  # it will not run as root
    for path in (folder, folder / "password") if owner else ():
        shutil.chown(path, "postgres")
    setup = ["-D", folder / "data", "-U", "crew", "-A", "password", "--pwfile", folder / "password"]
    subprocess.run([programs, *setup, "-E", "UTF8", "--no-locale", "-N"], check=True, capture_output=True, **owner)
    command = [programs.with_name("postgres"), "-D", folder / "data", "-k", folder, "-h", "", "-p", "5432", "-F"]
    command += ["-c", "jit=off"]  # compiling a view's many subqueries takes longer than running them
    server = subprocess.Popen(command, stderr=subprocess.DEVNULL, **owner)
    url = f"postgresql://crew:{PASSWORD}@/postgres?host={folder}&port=5432"
    try:
        for _attempt in range(600):
            try:
                psycopg.connect(url).close()
                break
            except psycopg.OperationalError:
                time.sleep(0.05)
        yield url
    finally:
        server.send_signal(signal.SIGINT)
        server.wait()
        shutil.rmtree(folder)


@pytest.fixture(scope="session")
def new_schema(cluster):
    import psycopg

    def make():
        name = f"test_{uuid.uuid4().hex}"
        with psycopg.connect(cluster) as connection:
            connection.execute(f"CREATE SCHEMA {name}")
        return f"{cluster}&options=-csearch_path%3D{name}"

    return make


@pytest.fixture(params=["sqlite", "postgresql"])
def new_db(request, tmp_path):
    """Makes the address of a store that does not exist yet, on each engine in turn."""
    if request.param == "postgresql":
        return request.getfixturevalue("new_schema")
    return lambda: str(tmp_path / f"{uuid.uuid4().hex}.sqlite")


@pytest.fixture
def db(new_db):
    return new_db()


@pytest.fixture
def store(db):
    with open_store(db) as opened:
        yield opened


@pytest.fixture(scope="session", params=["sqlite", "postgresql"])
def samples_db(request, tmp_path_factory):
    """The address of a store of the samples, with one exclusion. Tests share it, so none may change it."""
    on_sqlite = request.param == "sqlite"
    db = (
        str(tmp_path_factory.mktemp("samples") / "store.sqlite")
        if on_sqlite
        else request.getfixturevalue("new_schema")()
    )
    with open_store(db) as opened:
        opened.load(SAMPLES)
        opened.exclude("Viesca", 20, reason="Spilt")
    return db


@pytest.fixture
def samples(samples_db):
    with open_store(samples_db) as opened:
        yield opened


@pytest.fixture
def sqlite_store(tmp_path):
    """For what does not depend on the engine."""
    with open_store(tmp_path / "store.sqlite") as opened:
        yield opened


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    """Drawing would be most of the time of each `run`."""
    monkeypatch.setattr("fieldkit.report.illustrations.pictures", lambda *_arguments, **_options: [])
