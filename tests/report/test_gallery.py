import pytest

from fieldkit.core.language import use_locale
from fieldkit.report import illustrations
from fieldkit.report.content import Image
from fieldkit.report.documents import report, write_report
from fieldkit.report.figures.canvas import Drawing, panels
from fieldkit.report.figures.trials import volumetric
from fieldkit.report.illustrations import illustrate
from tests.report.sheets import Page, bucket
from tests.support import assessed


@pytest.fixture
def drawn(monkeypatch):
    """The names of the trials that were drawn."""
    names = []

    def pictures(subject, *given):
        names.append(subject.trial.name)
        return [Image(b"<svg/>", "svg", str(subject.results["flow"]))]

    monkeypatch.setattr(illustrations, "pictures", pictures)
    return names


def test_only_what_changed_is_drawn_again(tmp_path, drawn):
    write_report(assessed(bucket("A"), bucket("B")), tmp_path)
    changed = assessed(bucket("A"), bucket("B", litres=30))
    content = write_report(changed, tmp_path).read_bytes()
    assert drawn == ["A", "B", "B"]
    assert content == report(changed)
    assert len(list(tmp_path.rglob("*.pictures"))) == 2


def test_a_report_with_no_annex_draws_only_main_figures_and_they_never_pass_for_the_whole(tmp_path, monkeypatch):
    made = []

    def draw(evaluation):
        for caption in ("Main", "Second"):
            made.append(caption)
            yield Drawing(panels()[0], caption)

    monkeypatch.setattr(volumetric, "draw", draw)
    for annex in (False, False, True, False, True):
        text = Page(write_report(assessed(bucket()), tmp_path, annex=annex).read_bytes()).text
        assert ("Second" in text) == annex
    assert made == ["Main", "Main", "Second"]


@pytest.mark.parametrize("other", [{"lang": "es"}, {"units": "us"}])
def test_another_language_or_unit_system_has_its_own_figures(tmp_path, drawn, other):
    for presentation in ({}, other, {}, other):
        with use_locale(**presentation):
            write_report(assessed(bucket()), tmp_path)
    assert len(drawn) == 2


def test_a_kept_figure_that_was_cut_short_is_drawn_again(tmp_path, drawn):
    first = write_report(assessed(bucket()), tmp_path).read_bytes()
    (kept,) = tmp_path.rglob("*.pictures")
    kept.write_bytes(kept.read_bytes()[:20])
    assert write_report(assessed(bucket()), tmp_path).read_bytes() == first and len(drawn) == 2


def test_a_figure_that_fails_is_stated_and_not_kept(tmp_path, monkeypatch):
    monkeypatch.delenv("FIELDKIT_DEBUG")
    monkeypatch.setattr(volumetric, "draw", lambda evaluation: 1 / 0)
    text = Page(write_report(assessed(bucket()), tmp_path).read_bytes()).text
    assert "The figure could not be drawn (ZeroDivisionError" in text and "2.00\N{NO-BREAK SPACE}L/s" in text
    assert not list(tmp_path.rglob("*.pictures"))


def test_a_heavy_figure_becomes_pixels(monkeypatch):
    monkeypatch.setattr(illustrations, "LARGEST_SVG", 100)
    (figure,) = illustrate(assessed(bucket()).evaluations[0]).figures
    assert figure.file_format == "png" and figure.content.startswith(b"\x89PNG")
