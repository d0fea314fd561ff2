"""The user's own folders, which the system may have translated or moved."""

import ctypes
import os
import re
import sys
import uuid
from pathlib import Path
from typing import Literal

_WINDOWS_IDS = {"Desktop": "B4BFCC3A-DB2C-424C-B029-7FE99A87C641", "Documents": "FDD39AD0-238F-46AF-ADB4-6C85480369C7"}


def user_folder(name: Literal["Desktop", "Documents"]) -> Path:
    """macOS translates these names only on the screen."""
    return _windows_folder(name) or _xdg_folder(name) or Path.home() / name


def data_folder() -> Path:
    """Where programs keep files that belong to this computer alone."""
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")


def own_folder() -> Path:
    """For the icon's picture, the log, and the records of running servers."""
    folder = data_folder() / "fieldkit"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def log_file() -> Path:
    """It has the errors of a server that has no terminal."""
    return own_folder() / "fieldkit.log"


def _windows_folder(name: str) -> Path | None:
    if sys.platform == "win32":
        found = ctypes.c_wchar_p()
        known, even_if_absent = uuid.UUID(_WINDOWS_IDS[name]).bytes_le, 0x4000
        ctypes.windll.shell32.SHGetKnownFolderPath(known, even_if_absent, None, ctypes.byref(found))
        path = found.value
        ctypes.windll.ole32.CoTaskMemFree(found)
        return Path(path) if path else None
    return None


def _xdg_folder(name: str) -> Path | None:
    settings = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "user-dirs.dirs"
    if sys.platform in ("win32", "darwin") or not settings.is_file():
        return None
    lines = re.findall(rf'^\s*XDG_{name.upper()}_DIR="(\$HOME|(?=/))(.*)"', os.fsdecode(settings.read_bytes()), re.M)
    if not lines:
        return None
    in_home, rest = lines[-1]
    return Path((str(Path.home()) if in_home else "") + re.sub(r"\\(.)", r"\1", rest))
