"""Work on several cores gives what one core gives."""

import os
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest

import fieldkit
from fieldkit import readers
from fieldkit.core import workers
from fieldkit.core.language import _, use_locale
from fieldkit.core.workers import Workers, started_early
from fieldkit.report.figures import DRAWING_MODULES, pictures
from fieldkit.report.illustrations import illustrate
from fieldkit.store import invalidation
from tests.report.sheets import bucket
from tests.support import assessed

SAMPLES = Path(__file__).parents[2] / "sample_data"


@pytest.fixture
def answered(monkeypatch):
    """The children's replies. This process dawdles at first, so that they get most of the work."""
    replies, ask, each = [], workers._ask, Workers.each

    def slowly(self, jobs):
        before, deadline = len(replies), time.monotonic() + 60
        for done in each(self, jobs):
            while self._children and len(replies) - before < len(jobs) - 1 and time.monotonic() < deadline:
                time.sleep(0.01)
            yield done

    monkeypatch.setattr(workers, "cores", lambda: 2)
    monkeypatch.setattr(workers, "_ask", lambda *asked: replies.append(ask(*asked)) or replies[-1])
    monkeypatch.setattr(Workers, "each", slowly)
    return replies


def test_a_child_draws_as_this_process_does_in_its_language_and_units(answered):
    evaluations = assessed(bucket("A"), bucket("B", litres=30)).evaluations
    with use_locale("es", "us"), Workers(illustrate, 2) as pool:
        assert all(drawn == illustrate(each) for each, drawn in pool.each(evaluations))
    assert b"Caudal (gpm)" in answered[0].figures[0].content


def test_a_load_on_two_cores_stores_what_one_core_does(answered, monkeypatch, tmp_path):
    sheets = tmp_path / "sheets"
    for folder in ("demo-orchard", "demo-pump-station", "designs"):
        shutil.copytree(SAMPLES / folder, sheets / folder)
    (sheets / "bad.csv").write_text("kind,volumetric\nvolume (L),time (s)\n2O,4\n", encoding="utf-8")

    def stored(name):
        with fieldkit.open_store(tmp_path / name) as store, pytest.raises(fieldkit.InputError) as refused:
            store.load(sheets)
        with fieldkit.open_store(tmp_path / name) as store:
            whole = store.overview()
        with closing(sqlite3.connect(tmp_path / name)) as db:
            tables = ("results", "findings", "comparisons", "dependencies")
            rows = [sorted(map(repr, db.execute(f"SELECT * FROM {each}"))) for each in tables]
        return str(refused.value), rows, whole

    on_one = stored("one.sqlite")
    assert not answered
    monkeypatch.setattr(readers, "_WORTH_A_PROCESS", 1)
    monkeypatch.setattr(readers, "_SHARE", 2)
    monkeypatch.setattr(invalidation, "WORTH_A_PROCESS", 1)
    monkeypatch.setattr(invalidation, "SHARE", 1)
    assert stored("two.sqlite") == on_one
    assert {type(each).__name__ for each in answered} == {"ReadResult", "dict"}


@pytest.mark.parametrize("program", ["absent", "exits"])
def test_the_work_is_done_here_where_children_cannot_run(monkeypatch, tmp_path, program):
    monkeypatch.setattr(workers, "cores", lambda: 2)
    if program == "absent":
        monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    else:
        monkeypatch.setenv("PYTHONIOENCODING", "none-such")  # stops an interpreter as it starts
    with use_locale("es"), Workers(_, 2) as pool:
        assert dict(pool.each(["Trials", "Sites"])) == {"Trials": "Pruebas", "Sites": "Sitios"}


def test_an_error_in_a_child_is_raised_here(answered):
    with Workers(os.path.getsize, 2) as pool, pytest.raises(FileNotFoundError):
        list(pool.each([__file__, "no such file"]))


def test_children_that_were_started_early_are_used_or_stopped(monkeypatch):
    started, start = [], workers._start
    monkeypatch.setattr(workers, "cores", lambda: 3)
    monkeypatch.setattr(workers, "_start", lambda *asked: started.extend(new := start(*asked)) or new)
    with started_early(os.path.basename, 3, ["csv"]), Workers(os.path.basename, 2) as pool:
        assert workers._ask(pool._children[0], ("en", "si", "a/b")) == "b"
    assert [child.poll() is not None for child in started] == [True, True]


def test_a_helper_draws_as_this_process_does_and_its_failure_is_raised_here(answered):
    (evaluation,) = assessed(bucket("A")).evaluations
    with use_locale("es", "us"):
        here = pictures(evaluation, large_type=True)
        with workers.helper(DRAWING_MODULES):
            assert [pictures(evaluation, large_type=True)] == [here] == answered[0]
            with pytest.raises(AttributeError):
                pictures("no outcome")
            assert pictures(evaluation, large_type=True) == here


def test_an_unguarded_script_runs_once(tmp_path):
    script = """
import os
from fieldkit.core import workers
workers.cores = lambda: 2
open("runs.txt", "a").write("run ")
with workers.Workers(os.path.basename, 2) as pool:
    print(workers._ask(pool._children[0], ("en", "si", "a/b")))
"""
    (tmp_path / "script.py").write_text(script, encoding="utf-8")
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert (done.stdout.strip(), (tmp_path / "runs.txt").read_text(encoding="utf-8")) == ("b", "run ")
