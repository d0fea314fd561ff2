"""The phones' token, and the QR code that gives it to Collect."""

import base64
import json
import re
import secrets
import zlib

import segno

from fieldkit.api.store import Store
from fieldkit.core.language import N_
from fieldkit.core.problems import refusal

_SETTING = "serve.token"


def token_of(store: Store, given: str | None = None) -> str:
    """The one given, or else a random one that is kept with the store."""
    if given is None:
        return str(store.setting(_SETTING, secrets.token_hex(12)))
    if not re.fullmatch(r"[A-Za-z0-9_-][A-Za-z0-9_.~-]*", given):
        raise refusal(
            N_("The token has characters that cannot be used in an address."),
            N_("Use letters without accents, digits, - and _ only."),
        )
    return given


def settings_text(server_url: str, language: str) -> str:
    """As Collect reads it: JSON, packed with zlib, in Base64."""
    general = {
        "server_url": server_url,
        "app_language": language,
        "form_update_mode": "match_exactly",
        "autosend": "off",  # sent by hand, so that the crew reads the reply, and only on the right network
        "delete_send": False,
    }
    settings = {"general": general, "admin": {}, "project": {"name": "fieldkit", "icon": "F"}}
    return base64.b64encode(zlib.compress(json.dumps(settings, separators=(",", ":")).encode(), 9)).decode()


def qr_svg(text: str) -> str:
    """Black on white in any theme, and as large as its place on the page."""
    return segno.make_qr(text, error="m").svg_inline(omitsize=True, light="white", svgclass=None, lineclass=None)
