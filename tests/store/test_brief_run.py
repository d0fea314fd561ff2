"""`run` prints one screen, and hides no error."""

import pytest

import fieldkit
from fieldkit.campaign import Assessment
from fieldkit.cli.brief import print_brief
from fieldkit.core.language import use_locale
from fieldkit.report import documents
from tests.store.support import bucket, targets, written
from tests.support import SAMPLES, run


@pytest.fixture(autouse=True)
def narrow_and_no_report(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(documents, "write_report", lambda *_args, **_options: "report.html")
    monkeypatch.setattr("fieldkit.core.workers.cores", lambda: 1)


def test_the_sample_fits_a_screen():
    result = run("run", SAMPLES, "--lang", "es")  # the longer language
    lines = (result.stdout + result.stderr).splitlines()
    assert len(lines) <= 45 and max(map(len, lines)) <= 80
    assert lines[0].startswith("Se cargaron") and "Requiere atención" in lines and lines[-1] == "Informe: report.html"


@pytest.mark.parametrize("lang", ["en", "es"])
def test_a_thousand_trials_that_miss_their_design_fit_a_screen(lang, capsys):
    (missing,) = fieldkit.evaluate(fieldkit.read(bucket(10, 10, 10)), design=targets(4))
    with use_locale(lang):
        print_brief(Assessment([missing] * 1000, [], []))
    printed = capsys.readouterr().out
    assert len(printed.splitlines()) <= 40 and f" {1000 - printed.count('4 L/s')} " in printed


def test_every_refusal_and_error_is_shown_and_verbose_gives_the_rest():
    files = [bucket(10, 10, 10, name=f"Low {n}", design="plan") for n in range(20)]
    files += [bucket("ten", name=f"Bad {n}") for n in range(6)]
    files += [bucket("10,spilt", name=f"Spilt {n}") for n in range(6)]
    for number in range(5):
        written(f"other-{number}.toml", "[tool]\n")
    targets(4)
    short, whole = run("run", "."), run("run", ".", "--verbose")
    assert short.exit_code == whole.exit_code == 1
    assert all(f"{name} {n}.csv" in short.stderr for name in ("Bad", "Spilt") for n in range(6))
    assert short.stdout.startswith("Loaded 26 new trials and 1 new design into fieldkit.sqlite.\nSome of the input")
    assert short.stderr.count("passed over") == 1 and "4 more messages" in short.stderr
    assert short.stdout.count("warning:") < 20 == whole.stdout.count("warning:")
    assert whole.stderr.count("passed over") == 5


def test_a_few_trials_keep_their_results_when_the_findings_do_not_fit():
    result = run("run", *(bucket(10, 10, 10, name=f"Low {n}", design="plan") for n in range(8)), targets(4))
    assert len(result.stdout.splitlines()) <= 40 and result.stdout.count("Flow 2.00 L/s") == 8
