"""A desktop entry, as freedesktop.org specifies it."""

import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from fieldkit.core.language import _
from fieldkit.desktop.folders import data_folder, own_folder
from fieldkit.desktop.picture import write_picture


def write_entry(desktop: Path, name: str, command: Sequence[str]) -> Path:
    """In the applications menu too, since some desktops show no icons."""
    # Through a shell, because GLib looks for the program before it reads %% as %.
    script = re.sub(r'(["`$\\])', r"\\\1", f"exec {shlex.join(command)}").replace("%", "%%")
    keys = {
        "Type": "Application",
        "Name": name,
        "Comment": _("Evaluate irrigation field trials"),
        "Exec": f'/bin/sh -c "{script}"',
        "Icon": str(write_picture(own_folder() / "fieldkit.png")),
        "Terminal": "false",
        "Categories": "Science;",
    }
    lines = (f"{key}={value}".replace("\\", r"\\").replace("\n", r"\n") for key, value in keys.items())
    content = os.fsencode("\n".join(["[Desktop Entry]", *lines, ""]))
    for folder in (data_folder() / "applications", desktop):
        folder.mkdir(parents=True, exist_ok=True)
        entry = folder / f"{name}.desktop"
        entry.write_bytes(content)
        entry.chmod(0o755)
    if gio := shutil.which("gio"):  # or GNOME asks before it runs the entry
        subprocess.run([gio, "set", entry, "metadata::trusted", "true"], capture_output=True, check=False)
    return entry
