import dataclasses
import io
import re

import PIL.Image
import pypdf
import pytest

from fieldkit.campaign import Assessment, Campaign
from fieldkit.core.language import use_locale
from fieldkit.core.output import OUTPUT_MARKER
from fieldkit.core.problems import InputError
from fieldkit.core.trial import Source
from fieldkit.kinds import all_kinds
from fieldkit.readers import read_paths
from fieldkit.readers.result import ReadOptions
from fieldkit.report import illustrations
from fieldkit.report.content import Image
from fieldkit.report.cover import Cover
from fieldkit.report.documents import certificate, field_sheet, report, write_report
from fieldkit.report.images import read_logo
from tests.report.sheets import Page, bucket, least_type, pdf_pages, survey
from tests.support import SAMPLES, assessed

MARKUP = '<b>x</b> #panic("x") $a$ *y* @z {{7*7}} \\'


@pytest.fixture(scope="module")
def samples():
    read_result = read_paths([SAMPLES], ReadOptions())
    return Campaign(read_result.trials, read_result.designs).assess()


def photo(file_format="jpeg"):
    saved = io.BytesIO()
    PIL.Image.effect_noise((1600, 1200), 60).save(saved, file_format)
    return saved.getvalue()


def test_the_sample_report_fits_thirty_pages_without_its_annex_and_holds_every_trial(samples, monkeypatch):
    """Drawing is slow, so each figure is a blank of 2.5 in; those of the sample average 2.35 in."""
    blank = Image(b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 680 250"/>', "svg", "A caption.")
    monkeypatch.setattr(illustrations, "pictures", lambda *given: [blank])
    monkeypatch.setattr("fieldkit.core.workers.cores", lambda: 1)
    with use_locale("es", "us"):
        pages = pdf_pages(
            report(samples, file_format="pdf", cover=Cover("Title", "Organisation", "Author"), annex=False)
        )
    assert pages[0].startswith("Title") and "Organisation · Author" in pages[0]
    assert len(pages) <= 30 and all(each.trial.site in pages[0] for each in samples.evaluations)
    text = " ".join(pages)
    assert [each.trial.name for each in samples.evaluations if each.trial.name not in text] == []


def test_the_page_needs_no_other_file_and_is_the_same_each_time():
    content = report(assessed(bucket(latitude=25.4, longitude=-101)))
    page = Page(content)
    assert len(page.values("src")) == 2  # the plan and the trial
    assert all(address.startswith(("data:", "#")) for address in page.values("src") + page.values("href"))
    assert b"url(" not in content and b"@import" not in content
    assert report(assessed(bucket(latitude=25.4, longitude=-101))) == content


def test_progress_rises_through_a_pdfs_figures_and_its_typesetting(no_figures):
    calls = []
    report(assessed(bucket()), file_format="pdf", progress=lambda *call: calls.append(call))
    assert calls == sorted(calls) and calls[0][0] < 100 and calls[-1] == (100, 100)


def test_a_users_text_stays_text():
    assessment = assessed(bucket(MARKUP, site="<i>&\x01", notes=MARKUP, latitude=1, longitude=1))
    cover = Cover(MARKUP, MARKUP, MARKUP)
    page = Page(report(assessment, cover=cover))
    assert [text for tag, _attributes, text in page.runs if tag in ("h1", "h4")] == [MARKUP] * 3
    assert not any(tag == "i" for tag, _attributes in page.tags)
    assert pdf_pages(report(assessment, file_format="pdf", cover=cover))[0].count(MARKUP) >= 3


@pytest.mark.parametrize("file_format", ["html", "pdf"])
def test_an_empty_campaign_still_makes_a_report(file_format):
    content = report(Assessment([], [], []), file_format=file_format)
    text = Page(content).text if file_format == "html" else " ".join(pdf_pages(content))
    assert "This report has no trials." in text


def test_photos_are_shown_small_and_other_attachments_are_listed(no_figures):
    attachments = (Source("outlet.jpg", photo()), Source("audit.csv", b"a,b"), Source("cut.jpg", photo()[:900]))
    trial = dataclasses.replace(assessed(bucket()).evaluations[0].trial, attachments=attachments)
    assessment = Campaign([trial]).assess()
    page = Page(report(assessment))
    (address,) = page.values("src")
    assert address.startswith("data:image/jpeg") and len(address) < len(photo()) / 10
    assert "audit.csv" in page.text and "cut.jpg" in page.text
    assert (
        sum(len(each.images) for each in pypdf.PdfReader(io.BytesIO(report(assessment, file_format="pdf"))).pages) == 1
    )


@pytest.mark.parametrize(
    "content", [photo("png"), b'<svg xmlns="http://www.w3.org/2000/svg" width="90" height="9"/>'], ids=["png", "svg"]
)
def test_a_logo_is_taken_in(content, tmp_path, no_figures):
    (tmp_path / "logo").write_bytes(content)
    cover = Cover(logo=read_logo(tmp_path / "logo"))
    assert len(Page(report(assessed(bucket()), cover=cover)).values("src")) == 1
    assert len(pdf_pages(certificate(assessed(bucket()).evaluations[0], cover))) == 1


def test_a_logo_that_is_no_picture_is_refused(tmp_path):
    (tmp_path / "logo.png").write_bytes(b"<html></html>")
    with pytest.raises(InputError, match=r"logo\.png.*PNG, JPEG or SVG"):
        read_logo(tmp_path / "logo.png")


def test_only_a_folder_of_our_own_is_marked_to_be_passed_over(tmp_path, no_figures):
    (tmp_path / "sheet.csv").write_text(bucket(), encoding="utf-8")
    assert write_report(assessed(bucket()), tmp_path / "out") == tmp_path / "out" / "report.html"
    write_report(assessed(bucket()), tmp_path)
    assert (tmp_path / "out" / OUTPUT_MARKER).exists() and not (tmp_path / OUTPUT_MARKER).exists()


@pytest.mark.parametrize("lang", ["en", "es"])
def test_a_calibration_certificate_is_one_page_with_the_curve_and_a_line_to_sign(samples, lang):
    siphon = next(each for each in samples.evaluations if each.trial.source.name.endswith("siphon.csv"))
    with use_locale(lang):
        content = certificate(siphon, Cover(organisation="District 17"))
    (page,) = pdf_pages(content)
    for text in ("0.50", "h^0.49", "49.96", {"en": "Signature", "es": "Firma"}[lang], siphon.trial.source.digest[:16]):
        assert text in page
    assert least_type(content) >= 9


def test_no_kinds_certificate_has_small_type_or_a_programmers_words(samples, no_figures):
    for place, evaluation in enumerate({each.trial.kind: each for each in samples.evaluations}.values()):
        with use_locale("es" if place % 2 else "en"):
            content = certificate(evaluation)
        text = " ".join(pdf_pages(content))
        assert least_type(content) >= 9
        assert not re.search(r"[a-z]_[a-z]|\[[a-z]|--|`|\+\d{3,} %|\bp [=<]|Not checked|Sin verificar", text), text


def test_a_figures_own_small_type_is_raised_on_a_certificate(samples):
    cans = next(each for each in samples.evaluations if each.trial.source.name.endswith("catch-can-block.csv"))
    assert least_type(certificate(cans)) >= 9


def test_a_crowded_certificate_runs_on_to_another_page(no_figures):
    content = certificate(assessed(survey(low=0, notes="A long remark. " * 250)).evaluations[0])
    _first, second = pdf_pages(content)
    assert "Signature" in second and least_type(content) >= 9


def test_a_trial_with_an_error_is_not_certified():
    with pytest.raises(InputError, match="cannot be certified"):
        certificate(assessed("kind,volumetric\nvolume (L),time (s),exclude\n20,10,spilt\n").evaluations[0])


@pytest.mark.parametrize("kind", all_kinds().values(), ids=all_kinds())
def test_a_field_sheet_asks_for_every_field_on_one_sheet_of_paper(kind):
    with use_locale("es"):
        pages = pdf_pages(field_sheet(kind))
    letters = "".join(pages).replace(" ", "").replace("-", "").replace("\xad", "")
    declared = (*kind.header, *(field for table in kind.tables for field in table.fields))
    fields = [each for each in declared if not each.sheet_only]
    assert [each.name for each in fields if each.label.es.replace(" ", "").replace("-", "") not in letters] == []
    assert len(pages) <= 2
