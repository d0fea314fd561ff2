"""The icon on the desktop, and the store that it opens."""

import sys
from collections.abc import Sequence
from pathlib import Path

from fieldkit.core.language import language
from fieldkit.desktop import linux, macos, windows
from fieldkit.desktop.folders import user_folder
from fieldkit.store.address import DEFAULT_FILE
from fieldkit.store.synced import sync_service


def default_store() -> Path:
    """In Documents, unless that is synced. One that an earlier icon used comes first, so that no trial seems lost."""
    in_documents, in_home = (each / "fieldkit" / DEFAULT_FILE for each in (user_folder("Documents"), Path.home()))
    usual = in_home if sync_service(in_documents) else in_documents
    return next((each for each in (usual, in_documents, in_home) if each.exists()), usual)


def make_shortcut(name: str, serve_options: Sequence[str]) -> Path:
    """Replaces an icon of the same name."""
    desktop = user_folder("Desktop")
    desktop.mkdir(parents=True, exist_ok=True)
    write = {"win32": windows.write_link, "darwin": macos.write_app}.get(sys.platform, linux.write_entry)
    # -P keeps a folder named fieldkit, such as the store's, from being taken for the package.
    return write(desktop, name, [sys.executable, "-P", "-m", "fieldkit.launcher", language(), *serve_options])
