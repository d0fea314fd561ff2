"""Folders that a program copies to the cloud. It may copy or replace a store halfway through a change."""

import os
import re
from pathlib import Path

from fieldkit.core.language import N_
from fieldkit.core.messages import Message

_FOLDER_NAMES = {
    "OneDrive": r"OneDrive( - .+)?",
    "Dropbox": r"Dropbox( \(.+\))?",
    "Google Drive": r"Google ?Drive|My Drive|Mi unidad|Meu Drive|Shared drives|Unidades compartidas",
    "iCloud Drive": r"iCloud ?Drive|Mobile Documents",
}
_ONEDRIVE_VARIABLES = ("OneDrive", "OneDriveConsumer", "OneDriveCommercial")


def sync_service(path: Path) -> str | None:
    """The name of the service that syncs this file, as far as its folders show."""
    known = _known_folders()
    for folder in path.resolve().parents:
        # macOS mounts each account as CloudStorage/OneDrive-Personal, and so on.
        name = folder.name.split("-")[0] if folder.parent.name == "CloudStorage" else folder.name
        named = (service for service, names in _FOLDER_NAMES.items() if re.fullmatch(names, name, re.IGNORECASE))
        if service := known.get(folder) or next(named, None):
            return service
        if os.path.isfile(folder / ".dropbox"):  # noqa: PTH113 (Path's raises in a folder that may not be read)
            return "Dropbox"
    return None


def sync_warning(path: Path | None) -> Message | None:
    if not (service := path and sync_service(path)):
        return None
    text = N_(
        "The store is in a folder that {service} syncs. Syncing it while it is in use can damage it or lose trials. "
        "Stop fieldkit and move the store to a folder that is not synced. Backups are safe in {service}."
    )
    return Message(text, service=service)


def _known_folders() -> dict[Path, str]:
    """Those that are synced under any name."""
    known = {Path(folder).resolve(): "OneDrive" for name in _ONEDRIVE_VARIABLES if (folder := os.environ.get(name))}
    home = Path(os.path.expanduser("~")).resolve()  # noqa: PTH111 (Path's raises for an account with no home)
    icloud = home / "Library" / "Mobile Documents" / "com~apple~CloudDocs"
    # With "Desktop & Documents Folders" on, they stay where they were, and iCloud Drive links to them.
    return known | {home / name: "iCloud Drive" for name in ("Desktop", "Documents") if os.path.islink(icloud / name)}  # noqa: PTH114
