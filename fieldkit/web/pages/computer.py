"""What a terminal would tell or do: where the store is, how others connect, and stopping the server."""

import threading

from flask import Blueprint, Response, abort, make_response, render_template

from fieldkit.core.language import _
from fieldkit.store.synced import sync_service, sync_warning
from fieldkit.web.security import is_local
from fieldkit.web.site import site

PAGES = Blueprint("computer", __name__, url_prefix="/computer")

LAST_PAGE_TIME = 1.5  # [s] for the browser to fetch the style of the page that says it has stopped


@PAGES.before_request
def _only_here() -> None:
    if not is_local():
        abort(403, _("This can be done only on the computer where fieldkit is running."))


@PAGES.app_template_global()
def synced_by() -> str | None:
    path = site().store.path
    return sync_service(path) if path else None


@PAGES.get("")
def show() -> str:
    return render_template("computer.html", warning=sync_warning(site().store.path))


@PAGES.get("/id")
def run_id() -> Response:
    """By which a second click on the icon knows this server."""
    return Response(site().run_id, mimetype="text/plain")


@PAGES.post("/stop")
def stop() -> Response:
    response = make_response(render_template("stopped.html", warning=sync_warning(site().store.path)))
    response.call_on_close(threading.Timer(LAST_PAGE_TIME, site().stop_asked.set).start)
    return response
