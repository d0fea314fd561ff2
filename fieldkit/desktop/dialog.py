"""A message for a user who has no terminal."""

import ctypes
import shutil
import subprocess
import sys
import webbrowser
from contextlib import suppress

from fieldkit.desktop.folders import own_folder

# Each takes the text as its last argument, and shows it as it is.
_PROGRAMS = (
    ("osascript", "-e", "on run argv", "-e", 'display alert "fieldkit" message (item 1 of argv)', "-e", "end run"),
    ("zenity", "--error", "--no-markup", "--title=fieldkit", "--text"),
    ("kdialog", "--title", "fieldkit", "--error"),
    ("notify-send", "--urgency=critical", "fieldkit"),
    ("xmessage", "-center"),
)


def show_dialog(text: str) -> None:
    if sys.platform == "win32":
        error_icon, in_front = 0x10, 0x10000
        ctypes.windll.user32.MessageBoxW(None, text, "fieldkit", error_icon | in_front)
    elif program := next((each for each in _PROGRAMS if shutil.which(each[0])), None):
        subprocess.run([*program, text], capture_output=True, check=False)
    else:
        with suppress(OSError):
            note = own_folder() / "message.txt"
            note.write_text(text, encoding="utf-8-sig", errors="replace")
            webbrowser.open(note.as_uri())
