"""An application bundle around a shell script."""

import os
import plistlib
import shlex
from collections.abc import Sequence
from pathlib import Path

from fieldkit.desktop.picture import write_picture


def write_app(desktop: Path, name: str, command: Sequence[str]) -> Path:
    contents = desktop / f"{name}.app" / "Contents"
    for folder in ("MacOS", "Resources"):
        (contents / folder).mkdir(parents=True, exist_ok=True)
    script = contents / "MacOS" / "fieldkit"
    # The script ends at once: macOS would not run it for a second click while it lasted.
    script.write_bytes(os.fsencode(f"#!/bin/sh\nnohup {shlex.join(command)} >/dev/null 2>&1 &\n"))
    script.chmod(0o755)
    properties = {
        "CFBundleName": name,
        "CFBundlePackageType": "APPL",
        "CFBundleExecutable": script.name,
        "CFBundleIconFile": write_picture(contents / "Resources" / "fieldkit.icns").name,
        "LSArchitecturePriority": ["arm64", "x86_64"],  # a script would otherwise start under Rosetta
        "LSUIElement": True,
    }
    (contents / "Info.plist").write_bytes(plistlib.dumps(properties))
    return contents.parent
