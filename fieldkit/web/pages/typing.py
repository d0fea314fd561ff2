"""Typing a trial into a form made from its kind's declaration."""

from collections.abc import Sequence
from dataclasses import replace

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict

from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError
from fieldkit.core.trial import Trial
from fieldkit.kinds import all_kinds
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Block
from fieldkit.report.parts import outcomes
from fieldkit.report.parts.references import References
from fieldkit.store.database import StoreError
from fieldkit.store.loading import Loaded
from fieldkit.web.notices import keep_notice
from fieldkit.web.pages.trial import has_exclusions, stored_trial
from fieldkit.web.site import Link, site
from fieldkit.web.typed.cells import cell_links
from fieldkit.web.typed.correction import completed, reopened
from fieldkit.web.typed.form import TypedTrial, grid_contents, opening_values, typed_trial
from fieldkit.web.typed.numbering import row_numbers
from fieldkit.web.typed.prefill import numbered_as, refilled
from fieldkit.web.typed.sheet import Checked, check
from fieldkit.web.wording import labelled, without_command

PAGES = Blueprint("typing", __name__, url_prefix="/type")
LINK = Link(30, N_("Type a trial"), "typing.kinds")


@PAGES.get("")
def kinds() -> str:
    return render_template("kinds.html")


@PAGES.route("/<name>", methods=["GET", "POST"])
def form(name: str) -> ResponseReturnValue:
    kind = all_kinds().get(name) or abort(404)
    values: MultiDict[str, str] = request.form if request.method == "POST" else opening_values(kind, request.args)
    correcting = stored_trial(request.args["correct"]).id if "correct" in request.args else None
    if recorded := _recorded(correcting, name) if correcting else None:
        values = refilled(recorded) if request.method == "GET" else numbered_as(recorded, values)
    typed = typed_trial(kind.as_asked, values, "grid" in values or (request.method == "GET" and "grid" in request.args))
    action = values.get("action", "")
    if action not in ("check", "save", "replace"):
        return _page(typed, Checked())
    checked = check(typed)
    if not checked.trial:
        return _page(typed, checked), 422
    checked.trial, lost = completed(typed, checked, recorded) if recorded else (checked.trial, [])
    store = site().store
    try:
        preview = store.preview_revision(correcting, checked.trial) if correcting else store.preview([checked.trial])
        (would_be,) = preview.trials
        replaces = would_be.state == "revised" and not correcting
        if action == "check" or (replaces and action != "replace"):
            return _page(
                typed,
                checked,
                blocks=_blocks(preview.evaluate(would_be.trial), typed, checked),
                replaces=replaces and would_be.id,
                has_exclusions=has_exclusions(would_be),
            )
        return _saved(store.revise(correcting, checked.trial) if correcting else store.add([checked.trial]), lost)
    except InputError as error:
        checked.general += map(str, error.problems)
        return _page(typed, checked), 503 if isinstance(error, StoreError) else 409


def _recorded(trial_id: str, kind: str) -> Trial:
    """As its sheet had it: the store carries the exclusions over to the new revision."""
    trial = next(each.trial for each in site().store.history(trial_id) if each.in_force)
    if trial.kind != kind or not reopened(trial):
        abort(404, _("This trial holds more than the form does. Correct its file, and add it again."))
    return trial


def _saved(loaded: Loaded, lost: Sequence[Message]) -> ResponseReturnValue:
    notices = [*loaded.notices, *lost]
    (saved,) = loaded.trials
    text = (
        N_("Nothing changed: that is how it already was.") if saved.state == "unchanged" else N_("The trial is saved.")
    )
    done = keep_notice("warning" if notices else "good", Message(text), *map(without_command, notices))
    return redirect(url_for("trial.show", trial_id=saved.id, done=done), 303)


def _blocks(evaluation: Evaluation, typed: TypedTrial, checked: Checked) -> list[Block]:
    """A survey's grid numbers no rows, so there a reading goes by its lateral and its emitter alone."""
    link_of, references = cell_links(checked), References()
    shown = [replace(each, rows=()) if typed.survey and each.named else each for each in evaluation.findings]
    links = {id(each): link_of(whole) for each, whole in zip(shown, evaluation.findings, strict=True)}
    evaluation.findings = shown
    return [*outcomes.conclusion_blocks(evaluation, references, lambda each: links[id(each)]), references.sources()]


def _page(typed: TypedTrial, checked: Checked, **more: object) -> str:
    store = site().store
    return render_template(
        "typing.html",
        kind=typed.kind,
        typed=typed,
        checked=checked,
        numbers=row_numbers(typed),
        known={
            "campaign": store.campaigns(),
            "site": sorted({each.site for each in store.index() if each.site}),
            "design": sorted({each.name for each in store.design_index()}),
        },
        grid_contents=grid_contents,
        labelled=labelled,
        **more,
    )
