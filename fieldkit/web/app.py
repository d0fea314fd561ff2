"""The Flask application."""

import mimetypes
from typing import Any

from flask import Flask, Response

from fieldkit.core.discovery import declared_in
from fieldkit.core.fields import GENERAL_FIELDS
from fieldkit.core.language import N_, _, language, unit_system
from fieldkit.core.messages import Message
from fieldkit.core.units import printed
from fieldkit.kinds import kinds_by_family
from fieldkit.readers.limits import MEGABYTE
from fieldkit.readers.recipes.roles import ROLES
from fieldkit.report import html
from fieldkit.report.parts.trial import description
from fieldkit.web import controls, preferences, security
from fieldkit.web.errors import error_page
from fieldkit.web.notices import notice
from fieldkit.web.pointing.choices import supplied
from fieldkit.web.site import Site

LARGEST_UPLOAD = 200 * MEGABYTE
MOST_FILES = 2000
# Windows takes these from its registry, where .js is often text/plain, which a browser refuses to run.
_STATIC_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def create_app(site: Site) -> Flask:
    for suffix, media_type in _STATIC_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    app = Flask("fieldkit.web")
    app.config.update(MAX_CONTENT_LENGTH=LARGEST_UPLOAD, MAX_FORM_MEMORY_SIZE=5 * MEGABYTE, MAX_FORM_PARTS=MOST_FILES)
    for_phones = _declared("FOR_PHONES")
    app.extensions.update({"fieldkit": site, "fieldkit.for_phones": {each.name for each in for_phones}})

    app.before_request(preferences.begin)
    app.before_request(security.authorise)
    app.after_request(preferences.remember)
    app.after_request(security.add_security_headers)
    app.teardown_request(preferences.end)
    app.register_error_handler(Exception, error_page)

    app.add_url_rule("/static/report.css", "report_style", lambda: Response(html.stylesheet(), mimetype="text/css"))
    for blueprint in (*_declared("PAGES"), *for_phones):
        app.register_blueprint(blueprint)

    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(
        _=_,
        N_=N_,
        Message=Message,
        language=language,
        unit_system=unit_system,
        printed=printed,
        roles=ROLES,
        controls=controls,
        kinds_by_family=kinds_by_family,
        notice=notice,
        description=description,
        supplied=supplied,
        general=GENERAL_FIELDS,
        fragment=html.fragment,
        here=preferences.here,
        is_authorised=security.is_authorised,
        is_local=security.is_local,
        this_server=lambda: site,
        navigation=sorted(_declared("LINK")),
    )
    return app


def _declared(name: str) -> list[Any]:
    """Each once, though a package may pass on what its module declares."""
    return list(dict.fromkeys(declared_in("fieldkit.web", name)))
