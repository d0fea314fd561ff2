"""Opening the pages in the user's browser."""

import webbrowser

from fieldkit.core.language import _
from fieldkit.desktop.dialog import show_dialog


def open_browser(url: str) -> None:
    if not webbrowser.open(url):
        show_dialog(_("Open this address in a browser: {url}").format(url=url))
