"""The sites in the store, and the form for each one's record."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldkit.campaign import nearest
from fieldkit.core.fields import Field
from fieldkit.core.grouping import group_by
from fieldkit.core.language import N_, Label, _
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError
from fieldkit.core.quantities import TEXT
from fieldkit.core.spelling import folded
from fieldkit.core.trial import Source
from fieldkit.designs.declaration import Design
from fieldkit.designs.site import DESIGN_KIND, farm_of
from fieldkit.designs.site.keys import GROUPS
from fieldkit.readers import design_from
from fieldkit.store.database import StoreError
from fieldkit.web.attachments import download
from fieldkit.web.notices import keep_notice
from fieldkit.web.paging import page_of
from fieldkit.web.site import Link, site
from fieldkit.web.typed.design import TypedDesign, form_values

PAGES = Blueprint("sites", __name__, url_prefix="/sites")
LINK = Link(35, N_("Sites"), "sites.index")

PAGE_SIZE = 100
NAME = Field("name", Label("Site", "Sitio"), TEXT, hint=N_("The site, as its trials' sheets name it."))


class Line(NamedTuple):
    name: str
    trials: int
    record: Design | None

    @property
    def counted(self) -> Message:
        return Message(N_("{count} {count:trial|trials}"), count=self.trials)


@PAGES.get("")
def index() -> str:
    store = site().store
    named = [each.site for each in store.index() if each.site]
    counts, names = Counter(map(folded, named)), {folded(name): name for name in reversed(named)}
    records = group_by(store.site_records(), lambda record: folded(record.name))
    lines = [Line(name, counts[key], None) for key, name in names.items() if key not in records]
    lines += [Line(names.get(key, each.name), counts[key], each) for key, own in records.items() for each in own]
    lines.sort(key=lambda line: folded(line.name))
    return render_template("sites.html", page=page_of(lines, PAGE_SIZE), farm_of=farm_of)


@PAGES.route("/record", methods=["GET", "POST"])
def record() -> ResponseReturnValue:
    """Of the site in the address; with none, the form asks for its name."""
    name = (request.args.get("site") or request.form.get("field.name", "")).strip()
    before = _stored(name)
    if request.method == "GET":
        return _page(TypedDesign(form_values(before.settings) if before else {}), before)
    typed = TypedDesign(request.form)
    text = typed.toml(DESIGN_KIND, before.name if before else name, before)
    if not folded(name):
        typed.problems["field.name"] = _("Give the site's name.")
    if typed.problems:
        return _page(typed, before, seen=request.form.get("seen")), 422
    if before and before.digest != request.form.get("seen"):
        warning = _('"{site}" has a record that this form did not show. Save again to replace it with these values.')
        return _page(typed, before, warning.format(site=before.name)), 409
    try:
        return _save(text, name, before)
    except InputError as error:
        return _page(typed, before, str(error)), 503 if isinstance(error, StoreError) else 422


@PAGES.get("/record.toml")
def toml() -> Response:
    source = (_stored(request.args.get("site", "")) or abort(404)).source
    return download(source.content, source.name)


def _stored(name: str) -> Design | None:
    """Where campaigns have their own records of a site, that of the campaign in the address."""
    namesakes = site().store.site_records(name) if name else []
    return next(iter(nearest(namesakes, request.args.get("campaign"), lambda each: each.campaigns[0])), None)


def _save(text: str, name: str, before: Design | None) -> ResponseReturnValue:
    file = before.source.name if before else re.sub(r"\W+", "-", name).strip("-")[:80] + ".toml"
    design = design_from(Source(file, text.encode()), Source)  # a record names no other file
    loaded = site().store.add([], [replace(design, campaigns=before.campaigns) if before else design])
    if loaded.problems:
        raise InputError(*loaded.problems)
    if loaded.designs[0].state == "unchanged":
        said = Message(N_("Nothing changed: that is how it already was."))
    else:
        said = Message(N_('The record of "{site}" is saved.'), site=design.name)
    done = keep_notice("warning" if loaded.notices else "good", said, *loaded.notices)
    if trial_id := request.args.get("trial"):
        return redirect(url_for("trial.show", trial_id=trial_id, done=done), 303)
    return redirect(url_for(".index", done=done), 303)


def _page(typed: TypedDesign, before: Design | None, warning: str = "", seen: str | None = None) -> str:
    """`seen` is the stored record that the form's user knows of, so that no other is replaced unawares."""
    name = request.args.get("site", "").strip()
    return render_template(
        "site_record.html",
        name=name,
        name_field=NAME,
        known=[] if name else sorted({each.site for each in site().store.index() if each.site}),
        groups=GROUPS,
        typed=typed,
        before=before,
        seen=before.digest if before and seen is None else seen or "",
        warning=warning,
    )
