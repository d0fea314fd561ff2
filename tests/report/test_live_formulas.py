import csv
import io

import pandas as pd
import pytest

import fieldkit
from fieldkit.core.trial import Source
from fieldkit.readers import read_rows, read_source
from fieldkit.readers.result import ReadOptions
from fieldkit.report.live_formulas import guarded, guarded_source

FORMULAS = ["=2+2", "+A1", "-2+3", "@SUM(A1)", "a;=2+2;", "a\t=2+2", "a\n=2+2", '=","&A1', "-2,2+A1", " =2+2"]
HEAD = [["kind", "emitter-survey"], ["trial", "Block"]]


def live_cells(content):
    """As a spreadsheet would cut the file, with each separator."""
    text = content.decode("utf-8-sig")
    rows = (row for separator in ",;\t" for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator))
    return [cell for row in rows for cell in row if cell.lstrip().startswith(("=", "+", "-", "@"))]


def survey_rows(text):
    readings = [[text, 1, 4.1, text], [text, 2, 3.9, "x"], ["B", 1, 4.0, "y"]]
    return [*HEAD, ["notes", text], [], ["lateral", "emitter", "flow (L/h)", "=remark"], *readings]


@pytest.mark.parametrize("text", FORMULAS)
def test_a_typed_sheet_stored_with_a_formula_leaves_without_it_and_reads_the_same(text):
    (trial,) = read_rows(survey_rows(text), "typed.csv", ReadOptions()).trials
    leaving = guarded_source(trial.source)
    assert live_cells(trial.source.content) and not live_cells(leaving.content)
    assert read_source(leaving, ReadOptions()).trials[0].digest == trial.digest
    assert guarded_source(leaving) == leaving


def test_numbers_and_dashes_are_left_as_they_are():
    text = '-1.5,+2,-,--,"-0,5",-3 cm,-1e-3,-INF\r\n1,-1,2026-03-01\r\n-0.5  -0.3  12\n=====\n-5 %;-2,5\t-4 °C'
    assert guarded(text) == text


def test_an_export_has_no_live_formula_but_in_the_users_own_files(tmp_path):
    frame = pd.DataFrame({"lateral": ["=2+2", "B"], "emitter": [1, 1], "flow (L/h)": [4.1, 3.9]})
    (from_frame,) = fieldkit.read(frame, kind="emitter-survey", fields={"trial": "Frame", "site": "a;=2+2;"})

    def sheet(file, name, separator):
        rows = [HEAD[0], ["trial", name], *survey_rows("=2+2")[2:]]
        source = Source(file, "\r\n".join(separator.join(map(str, row)) for row in rows).encode())
        return read_source(source, ReadOptions()).trials[0]

    pasted, own = sheet("pasted.txt", "Pasted", "\t"), sheet("typed.csv", "Own", ",")
    (typed,) = read_rows(survey_rows("=2+2"), "typed.csv", ReadOptions()).trials
    trials = [from_frame, pasted, own, typed]
    with fieldkit.open_store(tmp_path / "store.db") as store:
        store.add(trials)
        store.add(read_rows(survey_rows("=3+3"), "typed.csv", ReadOptions()).trials)
        store.export(tmp_path / "out", decimal="point")
    files = [path for path in (tmp_path / "out").rglob("*") if path.suffix in ("", ".csv", ".txt") and path.is_file()]
    assert [path.read_bytes() for path in files if live_cells(path.read_bytes())] == [own.source.content]
    originals = tmp_path / "out" / "originals"
    assert fieldkit.read(originals / "pasted.txt")[0].digest == pasted.digest
    assert fieldkit.read(originals / "earlier" / "typed.csv")[0].digest == typed.digest
    again = fieldkit.read(originals / "DataFrame", kind="emitter-survey", fields={"trial": "Frame", "site": "a;=2+2;"})
    assert again[0].digest == from_frame.digest
    assert {from_frame.digest, pasted.digest} < {each.digest for each in fieldkit.read(tmp_path / "out" / "sheets")}
