import subprocess
import sys

import pytest

from fieldkit.cli import cli
from fieldkit.cli.output import print_table
from fieldkit.core.display import Amount, Worded
from fieldkit.core.language import Label, use_locale
from fieldkit.core.results import Column
from fieldkit.methods.intervals import Estimate
from tests.support import run


@pytest.fixture(autouse=True)
def wide_window(monkeypatch):
    monkeypatch.setenv("COLUMNS", "160")


def test_a_wide_table_wraps_its_words_and_keeps_a_result_whole(capsys):
    print_table([("word " * 30, Worded("2.77 L/h", "2.58 to 2.97"), "other " * 12)])
    text = capsys.readouterr().out
    assert max(map(len, text.splitlines())) <= 100
    assert (text.count("word"), text.count("other")) == (30, 12) and "2.77 L/h (2.58 to 2.97)" in text


def test_an_amount_in_a_crowded_table_keeps_its_interval(capsys):
    (cell,) = Column(Label("Change", "Cambio")).cells([Amount(Estimate(-2.5, -3.5, -1.5), "m")])
    print_table([(cell, *["word " * 10] * 6)])
    assert "-2.5 m (-3.5 to -1.5)" in capsys.readouterr().out


@pytest.mark.parametrize("command", sorted(cli.commands))
def test_help_is_all_in_spanish(command):
    with use_locale("es"):
        text = run(command, "--help").output
    assert text.startswith("Uso:") and "[OPCIONES]" in text
    assert not [word for word in ("Options", "Show this", "required") if word in text]
    assert run(command, "--help").output.startswith("Usage:")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["evaluate"], "Falta el argumento"),
        (["list", "--sit"], "No existe la opción"),
        (["report", "--format", "doc"], "'doc' no está entre"),
        (["lst"], "No existe el comando"),
    ],
)
def test_usage_errors_are_in_spanish(arguments, said):
    with use_locale("es"):
        assert said in run(*arguments).output


def test_help_waits_for_no_heavy_library():
    script = "import sys, fieldkit.cli; print(*{'numpy', 'sqlalchemy', 'rich'} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"
