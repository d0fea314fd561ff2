"""The report, the exports, and what is taken to the field."""

import io
import tempfile
import threading
import zipfile
from pathlib import Path

from flask import Blueprint, Response, abort, render_template, request

from fieldkit.core.language import N_, _
from fieldkit.core.problems import refusal
from fieldkit.designs import all_design_kinds
from fieldkit.kinds import all_kinds
from fieldkit.mobile.forms import all_forms, form_of
from fieldkit.report import documents
from fieldkit.report.content import Image
from fieldkit.report.design_template import design_template
from fieldkit.report.images import logo_image
from fieldkit.report.sheets import blank_sheet
from fieldkit.web.attachments import download
from fieldkit.web.site import Link, site

PAGES = Blueprint("downloads", __name__, url_prefix="/downloads")
LINK = Link(40, N_("Downloads"), "downloads.offer")

_ONE_REPORT = threading.Lock()  # each draws on all cores, and tidies the folder of figures


@PAGES.get("")
def offer() -> str:
    store = site().store
    return render_template(
        "downloads.html",
        campaigns=store.campaigns(),
        has_any=bool(store.design_index() or store.index() or store.withdrawn()),
        design_kinds=all_design_kinds().values(),
    )


@PAGES.route("/report.<any(html, pdf, docx):file_format>", methods=["GET", "POST"])
def report(file_format: str) -> Response:
    assessment = site().store.assess(_campaign())
    if assessment.is_empty:
        raise refusal(N_("The store holds nothing to report."), N_("Add files or type a trial first."))
    title, organisation, author = (request.values.get(name) or None for name in ("title", "organisation", "author"))
    cover = documents.Cover(title, organisation, author, _logo())
    annex = request.values.getlist("readings") != ["no"]  # the form sends "no", and "yes" too if its box is ticked
    with _ONE_REPORT:
        content = documents.report(
            assessment, file_format=file_format, cover=cover, cache=site().scratch / "figures", annex=annex
        )
    return download(content, f"report.{file_format}")


@PAGES.get("/export.zip")
def export() -> Response:
    decimal = "comma" if request.args.get("decimal") == "comma" else "point"
    with tempfile.TemporaryDirectory(dir=site().scratch) as name:
        folder = Path(name)
        notices = site().store.export(folder, _campaign(), decimal=decimal)
        paths = sorted(path for path in folder.rglob("*") if path.is_file())
        files = {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
    if notices:
        files["README.txt"] = "\n".join(map(str, notices)).replace(name, ".").encode()
    return download(_zipped(files), "fieldkit-export.zip")


@PAGES.get("/blank/<name>.<any(csv, xlsx, pdf):file_format>")
def blank(name: str, file_format: str) -> Response:
    return download(blank_sheet(all_kinds().get(name) or abort(404), file_format), f"{name}.{file_format}")


@PAGES.get("/forms/<name>.xlsx")
def xlsform(name: str) -> Response:
    return download(form_of(all_kinds().get(name) or abort(404)).xlsform, f"{name}-xlsform.xlsx")


@PAGES.get("/forms.zip")
def xlsforms() -> Response:
    return download(_zipped({f"{each.kind.name}.xlsx": each.xlsform for each in all_forms().values()}), "xlsforms.zip")


@PAGES.get("/designs/<name>.toml")
def design(name: str) -> Response:
    return download(design_template(all_design_kinds().get(name) or abort(404)).encode(), f"{name}.toml")


def _campaign() -> str | None:
    campaign = request.values.get("campaign") or None
    if campaign and campaign not in site().store.campaigns():
        abort(404, _('The store has no campaign "{campaign}".').format(campaign=campaign))
    return campaign


def _logo() -> Image | None:
    if not (upload := request.files.get("logo")):
        return None
    if logo := logo_image(upload.read()):
        return logo
    raise refusal(N_("The logo is not a picture that can be read."), N_("Save it as PNG, JPEG or SVG."))


def _zipped(files: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, each in files.items():
            archive.writestr(name, each)
    return content.getvalue()
