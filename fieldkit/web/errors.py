"""Whatever goes wrong is told in words, on a page like the others."""

import logging

from flask import render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from fieldkit.core.language import _
from fieldkit.core.problems import InputError
from fieldkit.desktop.folders import log_file
from fieldkit.readers.limits import MEGABYTE
from fieldkit.store.database import StoreError
from fieldkit.web.site import site
from fieldkit.web.wording import for_page

_log = logging.getLogger(__name__)


def error_page(error: Exception) -> ResponseReturnValue:
    if isinstance(error, HTTPException):
        status, texts = error.code or 500, [_http_text(error)]
    elif isinstance(error, InputError):
        status, texts = (
            503 if isinstance(error, StoreError) else 422,
            [str(for_page(each) if each.remedy == "load" else each) for each in error.problems],
        )
    elif isinstance(error, OSError):
        text = _("A file could not be written or read ({cause}). Check the computer's free space.")
        status, texts = 503, [text.format(cause=error.strerror)]
    else:
        _log.error("%s", request.endpoint, exc_info=error)  # not the path, which may hold the phones' token
        status, texts = 500, [_fault_text()]
    return render_template("error.html", status=status, texts=texts), status


def _fault_text() -> str:
    if site().from_icon:
        return _("This is a fault in fieldkit: please report it, with the file {path}.").format(path=log_file())
    return _("This is a fault in fieldkit: please report it, with what the terminal shows.")


def _http_text(error: HTTPException) -> str:
    if error.description != type(error).description and error.code != 413:
        return str(error.description)
    if error.code == 413:
        text = _("That is too much to send at once. Send fewer files or rows; the limit for files is {limit} MB.")
        return text.format(limit=(request.max_content_length or 0) // MEGABYTE)
    return _("There is no such page.") if error.code == 404 else _("The request could not be understood.")
