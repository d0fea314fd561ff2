"""The report, the exports, and what is taken to the field."""

import io
import re
import tempfile
import threading
import zipfile
from dataclasses import replace
from pathlib import Path

from flask import Blueprint, Response, abort, render_template, request

from fieldkit.api.reports import assess_for_report, with_letterhead
from fieldkit.core.language import N_, _
from fieldkit.core.problems import refusal
from fieldkit.core.selection import Selection
from fieldkit.core.spelling import folded
from fieldkit.core.trial import Source
from fieldkit.designs import all_design_kinds
from fieldkit.kinds import all_kinds
from fieldkit.mobile.forms import all_forms, form_of
from fieldkit.report import documents
from fieldkit.report.content import Image, Paper
from fieldkit.report.cover import Cover
from fieldkit.report.design_template import design_template
from fieldkit.report.exports.names import base_name
from fieldkit.report.images import NO_LOGO, logo_image, photo_image
from fieldkit.report.sheets import blank_sheet
from fieldkit.store.rows import key_of
from fieldkit.web.attachments import download
from fieldkit.web.filters import filters, selection
from fieldkit.web.site import Link, site

PAGES = Blueprint("downloads", __name__, url_prefix="/downloads")
LINK = Link(40, N_("Downloads"), "downloads.offer")

_PAPERS: dict[str, Paper] = {"letter": "letter", "a4": "a4"}
_ONE_REPORT = threading.Lock()  # each draws on all cores, and tidies the folder of figures


@PAGES.get("")
def offer() -> str:
    store, chosen = site().store, selection()
    indexed = store.index()
    kinds = {each.kind for each in indexed if Selection(site=chosen.site).holds(each)} | {chosen.kind}
    return render_template(
        "downloads.html",
        campaigns=store.campaigns(),
        sites=sorted({each.site for each in indexed if each.site}, key=str.casefold),
        kinds={name: kind.label for name, kind in all_kinds().items() if name in kinds},
        filters=filters(),
        cover=with_letterhead(store),
        has_record=bool(chosen.site and store.site_records(chosen.site)),
        conclusions=store.setting(_conclusions_key(chosen)) if chosen.site else "",
        has_any=bool(store.design_index() or indexed or store.withdrawn()),
        design_kinds=all_design_kinds().values(),
    )


@PAGES.route("/report.<any(html, pdf, docx):file_format>", methods=["GET", "POST"])
def report(file_format: str) -> Response:
    store, chosen, is_post = site().store, replace(selection(), campaign=_campaign()), request.method == "POST"
    if is_post and chosen.site and "conclusions" in request.form:  # first, so that no refusal loses them
        store.change_setting(_conclusions_key(chosen), request.form["conclusions"])
    assessment = assess_for_report(store, chosen)
    cover = with_letterhead(store, _cover(), remember=is_post)
    annex = request.values.getlist("readings") != ["no"]  # the form sends "no", and "yes" too if its box is ticked
    with _ONE_REPORT:
        content = documents.report(
            assessment, file_format=file_format, cover=cover, cache=site().scratch / "figures", annex=annex
        )
    return download(content, "-".join(["report", *re.findall(r"\w+", (chosen.site or "")[:50])]) + f".{file_format}")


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


@PAGES.get("/backup.sqlite")
def backup() -> Response:
    with tempfile.TemporaryDirectory(dir=site().scratch) as folder:
        copy = site().store.backup(Path(folder))
        return download(copy.read_bytes(), copy.name)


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


def _conclusions_key(chosen: Selection) -> str:
    """They are kept until the site is visited again."""
    last = max((str(each.date) for each in site().store.index() if each.date and chosen.holds(each)), default="")
    return f"report.conclusions.{key_of(folded(chosen.site or ''), last)}"


def _cover() -> Cover:
    given, photos = request.values, filter(None, request.files.getlist("photos"))
    return Cover(
        **{name: given.get(name) for name in ("title", "organisation", "author", "licence", "conclusions")},
        logo=_logo(),
        paper=_PAPERS.get(given.get("paper", "")),
        photos=[photo_image(Source(base_name(each.filename or ""), each.read())) for each in photos],
    )


def _logo() -> Image | None:
    if not (upload := request.files.get("logo")):
        return NO_LOGO if "no_logo" in request.form else None
    if logo := logo_image(upload.read()):
        return logo
    raise refusal(N_("The logo is not a picture that can be read."), N_("Save it as PNG, JPEG or SVG."))


def _zipped(files: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, each in files.items():
            archive.writestr(name, each)
    return content.getvalue()
