"""The store's designs, the form that describes one, and its link to a trial."""

from dataclasses import replace
from itertools import count

from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldkit.campaign import design_for, nearest
from fieldkit.core.grouping import group_by
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError
from fieldkit.core.spelling import folded
from fieldkit.core.trial import Trial
from fieldkit.designs import all_design_kinds
from fieldkit.designs.declaration import SITE, Design, DesignKind
from fieldkit.designs.parsing import TOLERANCE
from fieldkit.report.parts.outcomes import result_blocks
from fieldkit.report.parts.references import References
from fieldkit.store.database import StoreError
from fieldkit.store.evaluations import StoredTrial
from fieldkit.store.index import IndexedDesign
from fieldkit.web.attachments import download
from fieldkit.web.notices import keep_notice
from fieldkit.web.pages.trial import stored_trial
from fieldkit.web.site import Link, site
from fieldkit.web.typed import design_catalogue
from fieldkit.web.typed.design_files import keep_uploads
from fieldkit.web.typed.design_form import DesignForm, first_values
from fieldkit.web.typed.design_layout import worded_for_form

PAGES = Blueprint("designs", __name__, url_prefix="/designs")
LINK = Link(33, N_("Designs"), "designs.index")


@PAGES.get("")
def index() -> str:
    designs = sorted(site().store.design_index(), key=lambda each: (folded(each.name), each.campaign or ""))
    return render_template("designs.html", designs=designs, kinds=_kinds())


@PAGES.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    """Of the `kind` in the address, or of the one that suits its `trial`; or a copy of the design with its `name`."""
    stored = _trial()
    original = site().store.design(_addressed()) if "name" in request.args else None
    name = original.kind if original else request.args.get("kind") or _suited(stored)[0].name
    kind = worded_for_form(_kinds().get(name) or abort(404))
    campaign = stored.trial.campaign if stored else original.campaigns[0] if original else None
    form = DesignForm(kind, first_values(kind, original), campaign, original)
    if request.method == "GET":
        form.values["field.name"] = _free_name(original.name if original else _name_for(stored, kind))
        return _page(form, stored)
    return _posted(form, stored)


@PAGES.route("/edit", methods=["GET", "POST"])
def edit() -> ResponseReturnValue:
    """The address holds the design's name and campaign, which outlast its revisions."""
    before = site().store.design(_addressed())
    kind = worded_for_form(_kinds()[before.kind])
    stored, campaign = _trial(), before.campaigns[0]
    namesakes = [each for each in site().store.design_index() if folded(each.name) == folded(before.name)]
    if stored and len(nearest(namesakes, stored.trial.campaign, lambda each: each.campaign)) > 1:
        campaign = stored.trial.campaign  # it borrows from several campaigns, which serve it only while they agree
    form = DesignForm(kind, first_values(kind, before) | {"seen": before.digest}, campaign, before)
    return _page(form, stored) if request.method == "GET" else _posted(form, stored)


@PAGES.get("/of/<trial_id>")
def of_trial(trial_id: str) -> ResponseReturnValue:
    """The form of the trial's design, or a new one where it has none."""
    trial = stored_trial(trial_id).trial
    if own := next((each for each in _choices(trial) if folded(each.name) == folded(trial.design or "")), None):
        return redirect(url_for(".edit", name=own.name, campaign=own.campaign, trial=trial_id))
    return redirect(url_for(".new", trial=trial_id))


@PAGES.post("/of/<trial_id>")
def link(trial_id: str) -> ResponseReturnValue:
    """Compare the trial with a stored design, or with none."""
    stored, name = stored_trial(trial_id), request.form["design"]
    if name and name not in (each.name for each in _choices(stored.trial)):
        abort(404, _("There is no such design, or a newer one has taken its place."))
    return _linked(stored, name or None)


@PAGES.get("/design.toml")
def toml() -> Response:
    source = site().store.design(_addressed()).source
    return download(source.content, source.name)


def _kinds() -> dict[str, DesignKind]:
    """A site's record has its own page."""
    return {name: kind for name, kind in all_design_kinds().items() if name != SITE}


def _suited(stored: StoredTrial | None) -> list[DesignKind]:
    """The kinds that a trial can be compared with, the likeliest first."""
    kinds = _kinds()
    if stored is None:
        return list(kinds.values())
    name = stored.trial.kind
    suited = [kind for kind in kinds.values() if name in kind.compare]
    suited.sort(key=lambda kind: (kind.name == "demand", list(kind.compare).index(name)))
    is_gauging = name in kinds["canal"].compare  # most are of a single flow, which only needs its expected value
    return [kinds["targets"], *suited] if is_gauging else [*suited, kinds["targets"]]


def _trial() -> StoredTrial | None:
    return stored_trial(trial_id) if (trial_id := request.args.get("trial")) else None


def _addressed() -> IndexedDesign:
    wanted = (folded(request.args.get("name", "")), request.args.get("campaign") or None)
    found = (each for each in site().store.design_index() if (folded(each.name), each.campaign) == wanted)
    return next(found, None) or abort(404, _("There is no such design, or a newer one has taken its place."))


def _choices(trial: Trial) -> list[IndexedDesign]:
    """The designs that the trial would find by their name."""
    store, found = site().store, []
    for namesakes in group_by(store.design_index(), lambda each: folded(each.name)).values():
        near = nearest(namesakes, trial.campaign, lambda each: each.campaign)
        if len(near) == 1 or design_for({each.campaign: store.design(each) for each in near}, trial.campaign):
            found.append(near[0])
    return sorted(found, key=lambda each: folded(each.name))


def _taken() -> set[str]:
    return {folded(each.name) for each in site().store.design_index()}


def _name_for(stored: StoredTrial | None, kind: DesignKind) -> str:
    """A design that the trial names, and that the store lacks, is the one to describe."""
    if stored is None:
        return str(kind.label)
    trial = stored.trial
    return trial.design if trial.design and folded(trial.design) not in _taken() else trial.site or trial.name


def _free_name(name: str) -> str:
    taken = _taken()
    names = (f"{name} {number}" if number > 1 else name for number in count(1))
    return next(each for each in names if folded(each) not in taken)


def _posted(form: DesignForm, stored: StoredTrial | None) -> ResponseReturnValue:
    """Save, unless another button was pressed: to add or remove a row, or to see the prediction."""
    sent, is_new = request.form, request.endpoint == "designs.new"
    uploaded, form.problems = keep_uploads(request.files, site().scratch)
    form.values = first_values(form.kind, None)  # the units of boxes that were hidden, and so not sent
    form.values |= {name: "\n".join(filter(None, sent.getlist(name))) for name in sent} | uploaded
    if form.before and not is_new:
        form.values["field.name"] = form.before.name
    if "add" in sent:
        form.values[f"{sent['add']}row"] = ""
        return _page(form, stored)
    if "remove" in sent:
        form.values = {name: text for name, text in form.values.items() if not name.startswith(sent["remove"])}
        return _page(form, stored)
    if "predict" in sent:
        return _preview(form) if sent["predict"] == "alone" else _page(form, stored)
    if is_new and folded(form.values.get("field.name", "")) in _taken():
        form.problems["field.name"] = _("Another design has this name. Choose a different one.")
    if (design := form.design()) is None:
        return _page(form, stored, refused=True), 422
    if form.before and not is_new and sent.get("seen") != form.before.digest:
        form.values["seen"] = form.before.digest
        form.problems[""] = _("The design has changed since this form was opened. Save again to replace it.")
        return _page(form, stored, refused=True), 409
    try:
        return _save(design, stored)
    except InputError as error:
        form.problems[""] = str(error)
        return _page(form, stored, refused=True), 503 if isinstance(error, StoreError) else 422


def _save(design: Design, stored: StoredTrial | None) -> ResponseReturnValue:
    store = site().store
    loaded = store.add([], [design])
    if loaded.problems:
        raise InputError(*loaded.problems)
    if loaded.designs[0].state == "unchanged":
        said = Message(N_("Nothing changed: that is how it already was."))
    else:
        said = Message(N_('The design "{design}" is saved.'), design=design.name)
    if stored:
        return _linked(stored, design.name, said)
    saved = next(
        each for each in store.design_index() if (each.name, each.campaign) == (design.name, *design.campaigns)
    )
    return redirect(url_for("trials.design", number=saved.id, done=keep_notice("good", said)), 303)


def _linked(stored: StoredTrial, name: str | None, *said: Message) -> ResponseReturnValue:
    if folded(stored.trial.design or "") != folded(name or ""):
        site().store.revise(stored.id, replace(stored.trial, design=name))
        text = N_('This trial is now compared with "{design}".') if name else N_("This trial now has no design.")
        said += (Message(text, design=name),)
    return redirect(url_for("trial.show", trial_id=stored.id, done=keep_notice("good", *said) if said else None), 303)


def _preview(form: DesignForm) -> str:
    """What the form predicts as it stands. The form itself is left as it is, with no box marked."""
    trying = replace(form, problems=dict(form.problems))
    prediction = trying.prediction()
    blocks = list(result_blocks(prediction, References()))[:1] if prediction else []
    return render_template("design_preview.html", form=trying, prediction=prediction, blocks=blocks)


def _page(form: DesignForm, stored: StoredTrial | None, refused: bool = False) -> str:
    suited = _suited(stored) if stored else []
    names = {kind.name for kind in suited}
    return render_template(
        "design_form.html",
        form=form,
        stored=stored,
        is_new=request.endpoint == "designs.new",
        refused=refused,
        suited=suited,
        kinds=_kinds(),
        choices=[each for each in _choices(stored.trial) if each.kind in names] if stored else [],
        preview="" if refused else _preview(form),
        catalogue=design_catalogue,
        tolerance=TOLERANCE,
    )
