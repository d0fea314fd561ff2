"""The disk and a ZIP, alike as folders of files. Nothing is ever unpacked to the disk by its own name."""

import os
import zipfile
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from pathlib import Path, PurePath, PurePosixPath
from typing import IO

from fieldkit.core.language import N_
from fieldkit.core.problems import InputError, refusal
from fieldkit.core.trial import Source
from fieldkit.readers import limits
from fieldkit.readers.importers.submissions.sniffing import BOUNDED_PACKING, ZIP_DAMAGE, Sort, sort_of
from fieldkit.readers.result import InputFile, opened

SUBMISSION_FILE = 5 * limits.MEGABYTE
EXPORT_TABLE = 50 * limits.MEGABYTE
ATTACHMENT = 100 * limits.MEGABYTE
UNPACKED_ARCHIVE = 2 * limits.ANY_FILE
ARCHIVE_MEMBERS = 100_000


class Tree(ABC):
    def __init__(self, given: Iterable[PurePath]) -> None:
        self.given = list(given)
        self._taken: set[PurePath] = set()

    @abstractmethod
    def names(self, folder: PurePath) -> frozenset[str]:
        """Of the files in a folder."""

    @abstractmethod
    def shown(self, path: PurePath) -> str: ...

    @abstractmethod
    def sort(self, path: PurePath) -> Sort | None: ...

    @abstractmethod
    def _read(self, path: PurePath, limit: int) -> Source: ...
    def read(self, path: PurePath, limit: int) -> Source:
        self.take(path)
        return self._read(path, limit)

    def take(self, *paths: PurePath) -> None:
        """Mark files, or whole folders, as part of an export, so that nothing reads them as sheets."""
        self._taken.update(paths)

    def is_taken(self, path: PurePath) -> bool:
        return path in self._taken or not self._taken.isdisjoint(path.parents)

    @cached_property
    def folders(self) -> dict[str, PurePath]:
        """Those that hold the files given, by name."""
        return {path.parent.name: path.parent for path in self.given}


class Disk(Tree):
    """The files that the user gave, and those beside them."""

    def __init__(self, files: Sequence[InputFile]) -> None:
        self.paths: dict[InputFile, PurePath] = {
            file: Path(os.path.abspath(file.path))  # noqa: PTH100 (resolving is slow)
            for file in files
        }
        super().__init__(self.paths.values())
        self._files = {path: file for file, path in self.paths.items()}
        self._names: dict[PurePath, frozenset[str]] = {}

    def names(self, folder: PurePath) -> frozenset[str]:
        if folder not in self._names:
            try:
                with os.scandir(folder) as entries:
                    self._names[folder] = frozenset(entry.name for entry in entries if entry.is_file())
            except OSError:
                self._names[folder] = frozenset()
        return self._names[folder]

    def file(self, path: PurePath) -> InputFile:
        return self._files.get(path) or InputFile(Path(path), named=False)

    def shown(self, path: PurePath) -> str:
        return str(self.file(path).path)

    def sort(self, path: PurePath) -> Sort | None:
        return sort_of(path.name, partial(opened, Path(path)))

    def _read(self, path: PurePath, limit: int) -> Source:
        return self.file(path).read(limit)


class Archive(Tree):
    def __init__(self, archive: zipfile.ZipFile, shown: str) -> None:
        self._archive = archive
        self._shown = shown
        members = [each for each in archive.infolist() if not each.is_dir() and "__MACOSX/" not in each.filename]
        if len(members) > ARCHIVE_MEMBERS or sum(each.file_size for each in members) > UNPACKED_ARCHIVE:
            raise refusal(
                N_("The archive unpacks to more than the limit of {limit} MB or {count} {count:file|files}."),
                N_("Unzip it and load the folder, or export fewer submissions."),
                limit=UNPACKED_ARCHIVE // limits.MEGABYTE,
                count=ARCHIVE_MEMBERS,
            )
        self._members = {PurePosixPath(each.filename.replace("\\", "/")): each for each in members}
        super().__init__(self._members)
        listed = defaultdict(list)
        for path in self.given:
            listed[path.parent].append(path.name)
        self._names = {folder: frozenset(names) for folder, names in listed.items()}

    def sort(self, path: PurePath) -> Sort | None:
        """Archives within the archive are not looked into, and a workbook is one."""
        return None if path.suffix.lower() in (".zip", ".xlsx") else sort_of(path.name, partial(self._open, path))

    def names(self, folder: PurePath) -> frozenset[str]:
        return self._names.get(folder, frozenset())

    def shown(self, path: PurePath) -> str:
        return f"{self._shown}/{path}"

    def _open(self, path: PurePath) -> IO[bytes]:
        member = self._members[PurePosixPath(path)]
        if member.compress_type not in BOUNDED_PACKING or member.flag_bits & 1:
            raise zipfile.BadZipFile
        return self._archive.open(member)

    def _read(self, path: PurePath, limit: int) -> Source:
        size = self._members[PurePosixPath(path)].file_size
        if size > limit:
            raise limits.too_large(limit)
        try:
            with self._open(path) as stream:
                return Source(path.name, stream.read(size + 1), self.shown(path))
        except ZIP_DAMAGE:
            raise damaged_archive() from None


def damaged_archive() -> InputError:
    return refusal(
        N_("The archive cannot be read: it is damaged, has a password, or is packed in an unusual way."),
        N_("Download it again, or unzip it and load the folder."),
    )
