"""What must hold for every declaration, so that a new kind is tested by being there."""

import itertools
import shutil

import pytest

import fieldkit
from fieldkit.core.fields import EXCLUDE, GENERAL_FIELDS, NOTE
from fieldkit.core.language import LANGUAGES, use_locale
from fieldkit.designs import all_design_kinds
from fieldkit.kinds import all_kinds
from fieldkit.report.figures import pictures
from tests.support import ROOT, codes, metric_in_pictures, run, word_everything

each_kind = pytest.mark.parametrize("kind", all_kinds().values(), ids=lambda kind: kind.name)


@pytest.fixture(scope="module")
def samples(assessed_sample):
    return assessed_sample.evaluations


def shared_spellings(named):
    return [(a.name, b.name) for a, b in itertools.combinations(named, 2) if a.spellings & b.spellings]


def test_no_two_kinds_answer_to_one_name():
    assert shared_spellings(all_kinds().values()) == shared_spellings(all_design_kinds().values()) == []


@each_kind
def test_no_two_fields_answer_to_one_name(kind):
    groups = [(*GENERAL_FIELDS, *kind.header), *((*table.fields, NOTE, EXCLUDE) for table in kind.tables)]
    groups += [field.choices for group in groups for field in group]
    assert [pair for group in groups for pair in shared_spellings(group)] == []


@each_kind
def test_its_sample_has_headline_intervals_a_method_and_a_figure(kind, samples):
    evaluation = next(each for each in samples if each.trial.kind == kind.name)
    assert not evaluation.has_error
    assert evaluation.headlines
    assert [result.spec.name for result in evaluation.headlines if not result.estimate.half_width] == []
    assert evaluation.methods
    word_everything(evaluation)
    with use_locale("es", "us"):
        drawn = pictures(evaluation)
    assert drawn
    assert metric_in_pictures(drawn) == []


def test_every_sample_says_where_it_comes_from(samples):
    sources = ("Made-up", "Reyna", "Vázquez", "Hondura", "Aguilar", "Lara")
    assert [each.trial.name for each in samples if not any(s in (each.trial.notes or "") for s in sources)] == []


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", all_design_kinds())
def test_a_designs_template_predicts_as_it_stands(name, language, tmp_path):
    shutil.copy(ROOT / "examples" / "mains" / "daular-2.inp", tmp_path)
    assert run("template", "--design", name, "--lang", language, "--out", tmp_path / "d.toml").exit_code == 0
    prediction = fieldkit.predict(tmp_path / "d.toml")
    if prediction.design.trial_names:  # it names trials that the user has yet to run
        assert "design-trial-missing" in codes(prediction)
    else:
        assert not prediction.has_error
        assert prediction.results or prediction.design.targets or prediction.design.is_site


def test_a_template_never_overwrites_a_file(tmp_path):
    (sheet := tmp_path / "weir.csv").write_text("my readings", encoding="utf-8")
    outcome = run("template", "weir", "--out", sheet)
    assert (outcome.exit_code, sheet.read_text(encoding="utf-8")) == (1, "my readings")
    assert "already exists" in outcome.stderr


@each_kind
def test_kinds_lists_its_fields_and_results(kind):
    assert kind.name in run("kinds").stdout
    listed = run("kinds", kind.name).stdout.split()
    declared = (*kind.header, *(field for table in kind.tables for field in table.fields), *kind.result_specs)
    assert [each.name for each in declared if each.name not in listed] == []
