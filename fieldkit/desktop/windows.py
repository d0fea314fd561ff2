"""A .lnk file, written by the shell's own IShellLinkW. It needs no PowerShell, which many offices forbid."""

import ctypes
import subprocess
import sys
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from fieldkit.core.language import _
from fieldkit.desktop.folders import own_folder
from fieldkit.desktop.picture import write_picture

PERCENT = "*"  # stands for % in a link's arguments, where Windows would expand %NAME%; no file's name can hold it

_SHELL_LINK, _I_SHELL_LINK, _I_PERSIST_FILE = (
    uuid.UUID(f"{start}-0000-0000-C000-000000000046").bytes_le for start in ("00021401", "000214F9", "0000010B")
)
# Each method's place in its interface.
_QUERY_INTERFACE, _RELEASE, _SAVE = 0, 2, 6
_SET_DESCRIPTION, _SET_ARGUMENTS, _SET_ICON_LOCATION, _SET_PATH = 7, 11, 17, 20


def write_link(desktop: Path, name: str, command: Sequence[str]) -> Path:
    path, python = desktop / f"{name}.lnk", Path(command[0])
    windowless = python.with_name("pythonw.exe")
    with _shell_link() as link:
        _call(link, _SET_PATH, str(windowless if windowless.exists() else python))
        _call(link, _SET_ARGUMENTS, subprocess.list2cmdline(command[1:]).replace("%", PERCENT))
        _call(link, _SET_DESCRIPTION, _("Evaluate irrigation field trials"))
        _call(link, _SET_ICON_LOCATION, str(write_picture(own_folder() / "fieldkit.ico")), 0)
        file = ctypes.c_void_p()
        _call(link, _QUERY_INTERFACE, _I_PERSIST_FILE, ctypes.byref(file))
        try:
            _call(file, _SAVE, str(path), 1)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from error
        finally:
            _call(file, _RELEASE)
    return path


@contextmanager
def _shell_link() -> Iterator[ctypes.c_void_p]:
    link, in_this_process = ctypes.c_void_p(), 1
    if sys.platform == "win32":
        ctypes.windll.ole32.CoInitialize(None)
        ctypes.oledll.ole32.CoCreateInstance(_SHELL_LINK, None, in_this_process, _I_SHELL_LINK, ctypes.byref(link))
    try:
        yield link
    finally:
        _call(link, _RELEASE)


def _call(interface: ctypes.c_void_p, method: int, *arguments: object) -> None:
    """Raises OSError where the method fails."""
    if sys.platform == "win32":
        types = [{str: ctypes.c_wchar_p, int: ctypes.c_int}.get(type(each), ctypes.c_void_p) for each in arguments]
        ctypes.WINFUNCTYPE(ctypes.HRESULT, *types)(method, "method")(interface, *arguments)
