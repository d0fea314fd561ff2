"""Receiving the typed trials that a browser has kept until it could send them. Any may be sent again, at any time."""

import threading

from flask import Blueprint, abort, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict

from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.kinds import all_kinds
from fieldkit.kinds.declaration import Kind
from fieldkit.web.notices import keep_notice
from fieldkit.web.site import site
from fieldkit.web.typed.form import typed_trial
from fieldkit.web.typed.naming import free_name
from fieldkit.web.typed.sheet import check
from fieldkit.web.wording import without_command

PAGES = Blueprint("outbox", __name__, url_prefix="/outbox")

_PATIENCE = 3  # [s] for another trial to be stored; waiting longer on a busy store would use up the server's threads
_turn = threading.Lock()  # a name that was found free must still be free when the trial is stored


@PAGES.get("")
def ping() -> ResponseReturnValue:
    return "", 204


@PAGES.post("/<name>/<string(length=32):key>")
def receive(name: str, key: str) -> ResponseReturnValue:
    """The body is the form of a trial of the kind `name`, and `key` is the browser's own for this one saving.

    With `?attended`, someone is at the form, so a name that is taken is left for them to settle.
    """
    kind = all_kinds().get(name) or abort(404)
    values = MultiDict(request.form)  # read before the turn is taken
    if not _turn.acquire(timeout=_PATIENCE):
        abort(503)
    try:
        return _store_once(kind, values, f"outbox {key}", may_rename="attended" not in request.args)
    finally:
        _turn.release()


def _store_once(kind: Kind, values: MultiDict[str, str], receipt: str, may_rename: bool) -> ResponseReturnValue:
    """The receipt tells a repeat even after the trial was corrected. Where a stop left none, its values tell it."""
    store = site().store
    if trial_id := store.setting(receipt):
        name = next(each.trial.name for each in store.history(trial_id) if each.in_force)
        return _saved(trial_id, name)
    checked = check(typed_trial(kind.as_asked, values, "grid" in values))
    if checked.trial and (name := free_name(checked.trial)) != checked.trial.name:
        if not may_rename:
            return {"state": "refused", "problems": []}, 409
        values["field.trial"] = name  # read again, so that its stored sheet has that name too
        checked = check(typed_trial(kind.as_asked, values, "grid" in values))
    if not checked.trial:
        problems = [*checked.general, *checked.of_fields.values(), *(texts[0] for texts in checked.of_rows.values())]
        return {"state": "refused", "problems": problems[:3]}, 422
    loaded = store.add([checked.trial])
    (saved,) = loaded.trials
    store.change_setting(receipt, saved.id)
    text = (
        N_("Nothing changed: that is how it already was.") if saved.state == "unchanged" else N_("The trial is saved.")
    )
    done = keep_notice("warning" if loaded.notices else "good", Message(text), *map(without_command, loaded.notices))
    return _saved(saved.id, saved.trial.name, done)


def _saved(trial_id: str, name: str, done: str | None = None) -> ResponseReturnValue:
    return {"state": "saved", "name": name, "address": url_for("trial.show", trial_id=trial_id, done=done)}
