"""The manual's examples run, and its links lead somewhere."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import fieldkit
from fieldkit.cli import cli
from fieldkit.kinds import all_kinds
from tests.support import ROOT, SAMPLES, evaluated, run

PAGES = [ROOT / "README.md", ROOT / "LEEME.md", *sorted((ROOT / "docs").rglob("*.md"))]
# Enough for every example; drawing the whole campaign for each page would only be slow.
FEW_SAMPLES = [
    SAMPLES / each for each in ("viesca/emitter-survey.csv", "buenavista/siphon.csv", "designs/low-head.toml")
]
SAVED_AS = {"README.md": "siphon.csv", "LEEME.md": "sifon.csv"}
RECIPES = ROOT / "docs" / "recipes.md"  # its sheets and its TOML go in pairs, and have their own test


def pages_with(pattern, but=None):
    pages = [
        page for page in PAGES if page != but and re.search(pattern, page.read_text(encoding="utf-8"), re.MULTILINE)
    ]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.relative_to(ROOT).as_posix())


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def commands(page):
    lines = re.findall(
        r"^(?:    )?fieldkit (.*)|\| `fieldkit (.*)` \|$", page.read_text(encoding="utf-8"), re.MULTILINE
    )
    called = (shlex.split(line, comments=True) for line in map("".join, lines) if line.split()[0] in cli.commands)
    return list(called)


def sample_or_as_typed(argument):
    return str(ROOT / argument) if argument.startswith(("sample_data/", "examples/")) else argument


def needs_more_than_samples(arguments):
    """A server, a desktop, the whole sample, a stored trial's id, or a file of the reader's own."""
    own_files = arguments[0] in ("run", "load", "evaluate", "inspect") and not Path(arguments[1]).exists()
    return own_files or arguments[0] in ("serve", "pull", "shortcut", "demo") or "--whole" in arguments


@pytest.fixture(scope="module")
def loaded_store(tmp_path_factory):
    path = tmp_path_factory.mktemp("loaded") / "fieldkit.sqlite"
    assert run("load", *FEW_SAMPLES, "--db", path).exit_code == 0
    return path


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    for path in FEW_SAMPLES:
        copy = tmp_path / path.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pages_with(r"^(    )?fieldkit [a-z]+ ")
def test_commands_run(page, workspace, loaded_store, monkeypatch):
    if page.name != "README.md":  # once is enough
        monkeypatch.setattr("fieldkit.report.illustrations.pictures", lambda *_arguments, **_options: [])
    if page.name in SAVED_AS:
        (workspace / SAVED_AS[page.name]).write_text(blocks(page, "csv")[0], encoding="utf-8")
    shutil.copy(loaded_store, workspace)
    for arguments in commands(page):
        arguments = [sample_or_as_typed(each) for each in arguments]
        if needs_more_than_samples(arguments):
            cli.commands[arguments[0]].make_context(arguments[0], arguments[1:])  # raises on wrong usage
        else:
            outcome = run(*arguments)
            assert outcome.exit_code == 0, (arguments, outcome.stderr)


def test_the_readme_shows_what_is_printed(workspace):
    readme = ROOT / "README.md"
    (workspace / "siphon.csv").write_text(blocks(readme, "csv")[0], encoding="utf-8")
    assert run("evaluate", "siphon.csv").stdout.startswith(blocks(readme, "text")[0])
    assert len(all_kinds()) > int(re.search(r"Over (\d+) kinds of trial", readme.read_text(encoding="utf-8"))[1])


@pages_with("^```csv", but=RECIPES)
def test_sheets_give_results(page):
    assert all(evaluated(sheet).results for sheet in blocks(page, "csv"))


@pages_with("^```toml", but=RECIPES)
def test_designs_predict(page, workspace):
    shutil.copytree(ROOT / "examples" / "mains", workspace, dirs_exist_ok=True)
    for text in blocks(page, "toml"):
        (workspace / "design.toml").write_text(text, encoding="utf-8")
        prediction = fieldkit.predict("design.toml", trials=fieldkit.read(SAMPLES))
        assert prediction.design.kind == tomllib.loads(text)["kind"]
        assert not prediction.has_error, [finding.message for finding in prediction.findings]


def test_each_shape_of_recipe_reads_the_flows_that_its_page_says(workspace):
    """All hold the flows 1.9, 2.1, 2.2 and 2.4 L/h."""
    pairs = list(zip(blocks(RECIPES, "csv"), blocks(RECIPES, "toml"), strict=True))
    assert len(pairs) == 6
    for sheet, recipe in pairs:
        Path("sheet.csv").write_text(sheet, encoding="utf-8")
        Path("recipe.toml").write_text(recipe, encoding="utf-8")
        evaluations = fieldkit.evaluate(fieldkit.read("sheet.csv", recipe="recipe.toml"))
        means = {each.trial.name: each.results["mean_flow"].value for each in evaluations}
        assert means == pytest.approx({"Góra": 2.0, "Dół": 2.3} if "split" in recipe else {"sheet": 2.15}), recipe
        assert not [found.message for each in evaluations for found in each.trial.remarks]


@pages_with("^```python\nimport fieldkit")
def test_python_examples_run(page, workspace, capsys):
    for code in blocks(page, "python"):
        exec(code, {})
    assert "Viesca" in capsys.readouterr().out


@pytest.mark.parametrize(("folder", "family"), [("gauging", "Gauging"), ("", "Other kinds")])
def test_a_kind_is_added_as_the_developers_page_says(tmp_path, folder, family):
    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONUTF8": "1", "FIELDKIT_LANG": "en"}
        done = subprocess.run([sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.decode().replace("\r", "")

    for package in ("fieldkit", "tools"):
        shutil.copytree(ROOT / package, tmp_path / package)
    module = tmp_path / "fieldkit" / "kinds" / folder / "water_meter.py"
    module.write_text(blocks(ROOT / "docs" / "developing.md", "python")[0], encoding="utf-8")
    (group,) = (each for each in python("-m", "fieldkit", "kinds").split("\n\n") if "water-meter" in each)
    assert group.startswith(family)

    sheet = "tipo,medidor volumétrico\nvolumen (m3),tiempo (s)\n1,100\n1,100\n1,100\n1,100\n1,50"
    (tmp_path / "meter.csv").write_text(sheet, encoding="utf-8")
    (trial,) = json.loads(python("-m", "fieldkit", "evaluate", "meter.csv", "--json"))["trials"]
    assert trial["results"]["flow"]["value"] == pytest.approx((4 * 10 + 20) / 5)

    assert "3 to translate" in python("-m", "tools.catalogues")
    page = f"docs/kinds/{folder or 'other'}.md"
    reference = python("-c", f"from tools.generated.reference import files; print(files()['{page}'].decode())")
    section = reference.split("## water-meter")[1].split("\n## ")[0]
    assert trial["findings"] and all(each["code"] in section for each in trial["findings"])


@pages_with(r"\]\(")
def test_links_lead_somewhere(page):
    for target, _hash, anchor in (
        link.partition("#") for link in re.findall(r"\]\(([^):]+)\)", page.read_text("utf-8"))
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}, anchor


@pytest.mark.parametrize("name", cli.commands)
def test_every_command_has_an_example_and_is_in_the_manual(name):
    assert f"fieldkit {name}" in run(name, "--help").stdout.split("Example")[1]
    assert any(re.search(rf"(fieldkit |`){name}\b", page.read_text(encoding="utf-8")) for page in PAGES)


def test_the_public_names_are_those_of_the_manual():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    calls = page.split("| Call |")[1].split("\n\n")[0]
    named = {name for line in calls.splitlines()[2:] if line for name in re.findall(r"`(\w+)[(`]", line.split("|")[1])}
    assert named == set(fieldkit.__all__)
    assert all(callable(getattr(fieldkit, name)) for name in named)
