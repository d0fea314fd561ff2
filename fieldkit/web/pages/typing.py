"""Typing a trial into a form made from its kind's declaration."""

import secrets
from dataclasses import replace

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict

from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.trial import Trial
from fieldkit.kinds import all_kinds
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Block
from fieldkit.report.parts import outcomes
from fieldkit.report.parts.references import References
from fieldkit.store.database import StoreError
from fieldkit.web.notices import keep_notice
from fieldkit.web.pages.trial import has_exclusions, stored_trial
from fieldkit.web.site import Link, site
from fieldkit.web.typed.form import TypedTrial, grid_contents, opening_values, typed_trial
from fieldkit.web.typed.prefill import can_be_retyped, refilled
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
    if request.method == "GET" and "correct" in request.args:
        values = refilled(_recorded(request.args["correct"], name))
    typed = typed_trial(kind.as_asked, values, "grid" in values or (request.method == "GET" and "grid" in request.args))
    action = values.get("action", "")
    if action not in ("check", "save", "replace"):
        return _page(typed, Checked())
    checked = check(typed)
    if not checked.trial:
        return _page(typed, checked), 422
    try:
        preview = site().store.preview([checked.trial])
        (would_be,) = preview.trials
        replaces = would_be.state == "revised" and would_be.id != request.args.get("correct")
        if action == "check" or (replaces and action != "replace"):
            return _page(
                typed,
                checked,
                blocks=_blocks(preview.evaluate(checked.trial), checked),
                replaces=replaces and would_be.id,
                has_exclusions=has_exclusions(would_be),
            )
        return _save(checked.trial)
    except StoreError as error:
        checked.general += map(str, error.problems)
        return _page(typed, checked), 503


def _recorded(trial_id: str, kind: str) -> Trial:
    """As its sheet had it: the store carries the exclusions over to the new revision."""
    trial = next(each.trial for each in site().store.history(stored_trial(trial_id).id) if each.in_force)
    if trial.kind != kind or not can_be_retyped(trial):
        abort(404, _("This trial holds more than the form does. Correct its file, and add it again."))
    return trial


def _save(trial: Trial) -> ResponseReturnValue:
    loaded = site().store.add([trial])
    (saved,) = loaded.trials
    text = (
        N_("Nothing changed: that is how it already was.") if saved.state == "unchanged" else N_("The trial is saved.")
    )
    done = keep_notice("warning" if loaded.notices else "good", Message(text), *map(without_command, loaded.notices))
    return redirect(url_for("trial.show", trial_id=saved.id, done=done, draft=request.form.get("draft")), 303)


def _blocks(evaluation: Evaluation, checked: Checked) -> list[Block]:
    """Its findings name rows as the form numbers them, and not as the sheet will."""
    evaluation.findings = [
        replace(each, rows=tuple(sorted({checked.places[row][1] for row in each.rows if row in checked.places})))
        for each in evaluation.findings
    ]
    references = References()
    return [*outcomes.conclusion_blocks(evaluation, references), references.sources()]


def _page(typed: TypedTrial, checked: Checked, **more: object) -> str:
    store = site().store
    return render_template(
        "typing.html",
        kind=typed.kind,
        typed=typed,
        checked=checked,
        known={
            "campaign": store.campaigns(),
            "site": sorted({each.site for each in store.index() if each.site}),
            "design": sorted({each.name for each in store.design_index()}),
        },
        draft=typed.values.get("draft") or secrets.token_hex(6),
        grid_contents=grid_contents,
        labelled=labelled,
        **more,
    )
