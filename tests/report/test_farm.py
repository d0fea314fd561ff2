"""One farm's report. All readings and prices are made up."""

import io
import zipfile
from pathlib import Path

import PIL.Image
import pypdf
import pytest

from tests.report.sheets import Page, bucket, pdf_pages, survey
from tests.support import SAMPLES, run

# By hand, with a mean of 4 L/h and DU 75 %: the rate is 4 / (0.5 × 2) = 4 mm/h; the run time 6 / (4 × 0.75) = 2 h;
# the water 0.6 m × 40000 m² × (1/0.75 − 1/0.9) = 5333 m³, worth 2667 at 0.5.
RECORD = """kind = "site"
name = "Mezquite"
client = "Ejido <b>Uno</b> #let"
area = "4 ha"
peak_need = "6 mm/d"
season_need = "600 mm"
emitter_spacing = "0.5 m"
lateral_spacing = "2 m"
attainable_du = "90 %"
currency = "MXN"
water_price = 0.5
"""


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def no_map(no_figures, monkeypatch):
    monkeypatch.setattr("fieldkit.report.farm.field_map", lambda subject: None)


def load(**sheets):
    for name, text in sheets.items():
        Path(f"{name}.{'toml' if text.startswith('kind =') else 'csv'}").write_text(text, encoding="utf-8")
    assert run("load", ".").exit_code == 0


def written(*options, site="Mezquite", file_format="html"):
    done = run("report", "--site", site, "--out", "out", "--format", file_format, *options)
    assert done.exit_code == 0, done.output
    return Path("out", f"report.{file_format}").read_bytes()


def text_of(*options, **others):
    return Page(written(*options, **others)).text.replace("\N{NO-BREAK SPACE}", " ")


def test_the_first_two_pages_stand_alone_and_one_survey_takes_four():
    PIL.Image.new("RGB", (400, 300), "brown").save("Dirty filter.jpg")
    load(a=survey(site="Mezquite", date="2026-03-01"), b=survey(low=3.9, site="Mezquite", date="2025-03-01"), c=RECORD)
    signed = ["--author", "A. Signer", "--licence", "4711", "--conclusions", "Flush it.", "--photo", "Dirty filter.jpg"]
    pages = pdf_pages(written(*signed, file_format="pdf"))
    front = " ".join(pages[:2])
    assert len(pages) <= 4 and pages[2].startswith("Annex")
    assert "Ejido <b>Uno</b> #let" in pages[0] and "2026-03-01" in pages[0] and "gets 75 % of the average" in pages[0]
    for said in ("Run 2 h (", "5300 m³", "2700 MXN", "only if you now irrigate", "2025-03-01", "Worse", "Dirty filter"):
        assert said in front
    assert "Flush it." in pages[1] and "A. Signer · Licence no. 4711" in pages[1]


def test_nothing_of_another_site_is_in_the_file(no_map):
    both = "kind,volumetric\nsite,{site}\ndesign,Huizache\nvolume (L),time (s)\n{litres},10\n"
    design = 'kind = "targets"\nname = "Huizache"\n[targets]\nflow = "2 L/s"\n'
    sheets = both.format(site="Mezquite", litres=20) + "\n" + both.format(site="Huizache", litres=77.7)
    load(**{"mezquite y huizache": sheets.replace("kind,volumetric\n", "kind,volumetric\ntrial,Well\n")}, d=design)
    word = zipfile.ZipFile(io.BytesIO(written(file_format="docx")))
    for content in (written(), b"".join(map(word.read, word.namelist()))):
        assert b"Mezquite" in content and b"huizache" not in content.lower() and b"77.7" not in content


@pytest.mark.parametrize(
    ("options", "kept"),
    [
        ("", "ABC"),
        ("--campaign spring", "AC"),
        ("--kind volumetric", "AB"),
        ("--from 2026-03-02", "BC"),
        ("--to 2026-03-02 --campaign Spring", "A"),
    ],
)
def test_every_filter_is_honoured(no_map, options, kept):
    load(
        a=bucket("Trial A", site="Mezquite", date="2026-03-01", campaign="Spring"),
        b=bucket("Trial B", site="mezquite", date="2026-03-02", campaign="Other"),
        c=survey("Trial C", site="Mezquite", date="2026-03-03", campaign="Spring"),
    )
    text = text_of(*options.split())
    assert "".join(letter for letter in "ABC" if f"Trial {letter}" in text) == kept


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--site Mesquite", 'Did you mean "Mezquite"?'),
        ("--site Mezquite --from 2030-01-01", "No trial matches"),
        ("--conclusions Fine", "--site NAME"),
        ("--site Mezquite --photo a.csv", "a.csv is not a photo"),
        ("--site Mezquite --conclusions absent.txt", "absent.txt"),
    ],
)
def test_what_cannot_be_reported_is_refused(options, said):
    load(a=bucket(site="Mezquite"))
    done = run("report", *options.split())
    assert done.exit_code and said in " ".join(done.output.split()) and not Path("fieldkit-report").exists()


def test_blocks_of_one_visit_are_all_told_the_worst_first(no_map):
    load(
        a=survey("North", low=3.9, site="Mezquite", date="2026-03-01"),
        b=survey("South", 2.4, site="Mezquite", date="2026-03-02"),
        c=RECORD,
    )
    text = text_of("--no-annex")
    assert "gets 60 % of the average" in text and "North" in text and "Since the last visit" not in text
    assert "Annex" not in text


def test_a_likely_slip_withholds_the_verdict_and_the_money(no_map):
    flows = "".join(f"{each}\n" for each in (97, 96, 98, 95, 970, 99, 97, 96, 98, 97, 95, 99, 96, 98, 97, 96))
    load(a=f"kind,emitter-survey\nsite,Mezquite\nflow (L/h)\n{flows}", c=RECORD)
    front = text_of("--no-annex")
    assert "must be checked" in front and "970" in front and "MXN" not in front and "How long to run" not in front


def test_with_no_record_the_run_time_is_for_a_round_amount(no_map):
    load(a=survey(site="Mezquite"))
    assert "Run 3 h 20 min (" in text_of()  # 10 L at 4 L/h × 0.75


def test_the_letterhead_is_remembered_until_it_is_changed(no_map):
    load(a=bucket(site="Mezquite"))
    PIL.Image.new("RGB", (40, 30)).save("logo.png")
    written("--organisation", "Lab 9", "--author", "First", "--licence", "4711", "--logo", "logo.png", "--paper", "A4")
    again = written()
    assert b"Lab 9" in again and b"4711" in again and b"image/png" in again
    assert round(pypdf.PdfReader(io.BytesIO(written(file_format="pdf"))).pages[0].mediabox.height) == 842
    changed = written("--author", "Second", "--logo", "")
    assert b"Lab 9" in changed and b"Second" in changed and b"4711" not in changed and b"image/png" not in changed


def test_each_farm_has_its_own_folder_by_default(no_map):
    load(a=bucket(site="El Álamo/2"))
    assert run("report", "--site", "el alamo 2").exit_code == 0
    assert Path("fieldkit-report/site-el-álamo-2/report.html").is_file()


def test_each_system_is_told_in_its_own_terms(no_map):
    folders = ("demo-pivot", "demo-furrow-field", "demo-pump-station", "demo-canal", "designs")
    run("load", *(SAMPLES / each for each in folders))
    for site, terms in {
        "Demo pivot": ("circle under the pivot", "252 m and 282 m", "DU should rise"),
        "Demo furrow field": ("runs off the end", "The water ran for 5 h 30 min", "This can save up to"),
        "Demo pump station": ("less pressure than its maker", "longer to pay back", ") less in a season"),
        "Demo canal": ("The canal loses more water", "Earth reach", "would deliver"),
    }.items():
        text = text_of("--no-annex", site=site)
        assert [each for each in terms if each not in text] == []


def test_a_long_survey_takes_a_line_for_each_lateral(no_map):
    rows = [f"{lateral},{emitter},{100 + lateral + emitter},3" for lateral in range(1, 25) for emitter in range(1, 9)]
    load(a="kind,emitter-survey\nsite,Mezquite\nlateral,emitter,volume (mL),time (min)\n" + "\n".join(rows))
    pages = pdf_pages(written("--lang", "es", file_format="pdf"))
    assert len(pages) <= 4 and "24 1 / 125 2 / 126" in " ".join(pages) and "8 / 132" in " ".join(pages)
