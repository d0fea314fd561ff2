import pytest

from tests.report.sheets import Page, bucket, pdf_pages
from tests.support import run

pytestmark = pytest.mark.usefixtures("no_figures")


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text(bucket("Gate 1/2", campaign="Spring"), encoding="utf-8")
    (tmp_path / "b.csv").write_text(bucket("Well", campaign="Autumn"), encoding="utf-8")
    assert run("load", "a.csv", "b.csv").exit_code == 0


def test_the_report_covers_the_store(tmp_path):
    assert run("report").exit_code == 0
    text = Page((tmp_path / "fieldkit-report" / "report.html").read_bytes()).text
    assert "Gate 1/2" in text and "Well" in text


def test_the_options_reach_the_pdf(tmp_path):
    options = "--format pdf --out o --campaign Spring --title Uno --organisation Dos --author Tres --lang es --units us"
    assert run("report", *options.split()).exit_code == 0
    text = " ".join(pdf_pages((tmp_path / "o" / "report.pdf").read_bytes()))
    assert text.startswith("Uno Spring Dos · Tres Resumen") and "gpm" in text and "Well" not in text


@pytest.mark.parametrize("option", ["--no-annex", "--no-readings"])
def test_the_annex_can_be_left_out(tmp_path, option):
    assert run("report", option).exit_code == 0
    text = Page((tmp_path / "fieldkit-report" / "report.html").read_bytes()).text
    assert "This copy leaves out the annex" in text and "Readings as recorded" not in text


@pytest.mark.parametrize("option", [("--logo", "absent.png"), ("--logo", "a.csv"), ("--campaign", "Winter")])
def test_a_refusal_names_its_cause_and_writes_nothing(tmp_path, option):
    result = run("report", *option)
    assert result.exit_code == 1 and option[1] in result.stderr
    assert not (tmp_path / "fieldkit-report").exists()


def test_an_error_finding_is_reported_and_sets_the_exit_status(tmp_path):
    (tmp_path / "c.csv").write_text("kind,volumetric\nvolume (L),time (s),exclude\n20,10,spilt\n", encoding="utf-8")
    run("load", "c.csv")
    result = run("report")
    assert result.exit_code == 1 and "c.csv" in result.stderr
    assert (tmp_path / "fieldkit-report" / "report.html").exists()


def test_a_certificate_goes_to_the_reports_folder_or_to_a_named_file(tmp_path):
    assert run("certificate", "Gate 1/2").exit_code == run("certificate", "Gate 1/2", "--out", "g.pdf").exit_code == 0
    (written,) = (tmp_path / "fieldkit-report").glob("certificate-gate-1-2-*.pdf")
    assert written.read_bytes() == (tmp_path / "g.pdf").read_bytes()
    assert pdf_pages(written.read_bytes())[0].startswith("Trial certificate Gate 1/2")
