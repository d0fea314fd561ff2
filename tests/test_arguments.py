"""What is typed after a command arrives as it was typed, and every option does something."""

import json
import ntpath
import os
import sys
from types import SimpleNamespace

import click
import pytest

from fieldkit.cli import main
from tests.store.support import bucket
from tests.support import run


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("option", [("--encoding", "utf-8"), ("--decimal", "comma")])
def test_pull_has_no_option_that_is_only_for_files(option):
    result = run("pull", "http://127.0.0.1:9/projects/1", *option)
    assert result.exit_code == 2
    assert option[0] in result.stderr


def test_the_encoding_holds_for_a_design_too(tmp_path):
    (tmp_path / "plan.toml").write_bytes('kind = "targets"\nname = "Caña"\n[targets]\nflow = "2 L/s"'.encode("cp850"))
    assert json.loads(run("predict", "plan.toml", "--encoding", "cp850", "--json").stdout)["design"] == "Caña"
    assert "Against Caña" in run("evaluate", bucket(10), "--design", "plan.toml", "--encoding", "cp850").stdout


def test_a_stores_name_may_start_with_a_tilde(tmp_path, monkeypatch):
    monkeypatch.setattr(os.path, "expanduser", ntpath.expanduser)  # which makes up a folder for any user's name
    monkeypatch.setenv("USERPROFILE", str(tmp_path / "ana"))
    monkeypatch.setenv("USERNAME", "ana")
    (tmp_path / "ana").mkdir()
    assert run("load", bucket(10), "--db", "~/new.sqlite").exit_code == 0
    assert (tmp_path / "ana" / "new.sqlite").exists()
    assert run("load", bucket(10), "--db", "~old.sqlite").exit_code == 0
    assert (tmp_path / "~old.sqlite").exists()


def test_windows_does_not_expand_a_reason_into_file_names(monkeypatch):
    run("load", bucket(10, 10))
    monkeypatch.setattr(sys, "argv", ["fieldkit", "exclude", "Bucket", "--whole", "--reason", "*"])
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    with pytest.raises(SystemExit, match="0"):
        main()
    assert json.loads(run("list", "--withdrawn", "--json").stdout)["trials"][0]["withdrawn"] == "*"
