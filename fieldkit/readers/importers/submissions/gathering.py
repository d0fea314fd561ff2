"""The submissions in a folder or an archive, each with the files that belong to it."""

import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import PurePath

from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import refusal
from fieldkit.readers.importers.submissions import central, kobo
from fieldkit.readers.importers.submissions.json_rows import EXPANDED, Page, page_of
from fieldkit.readers.importers.submissions.phone import is_on_phone, phone_submissions
from fieldkit.readers.importers.submissions.sniffing import ZIP_DAMAGE, Sort
from fieldkit.readers.importers.submissions.submission import Submission
from fieldkit.readers.importers.submissions.trees import (
    ATTACHMENT,
    EXPORT_TABLE,
    SUBMISSION_FILE,
    Archive,
    Disk,
    Tree,
    damaged_archive,
)
from fieldkit.readers.importers.submissions.xml_instance import xml_submission
from fieldkit.readers.result import ReadResult

_PART_ONLY = N_("This is only a table of readings, or one page of it, without the submissions that they belong to.")


def gather(tree: Tree, sorts: Mapping[PurePath, Sort], read_result: ReadResult) -> list[Submission]:
    return list(_Gatherer(tree, sorts, read_result).submissions())


class _Gatherer:
    def __init__(self, tree: Tree, sorts: Mapping[PurePath, Sort], read_result: ReadResult) -> None:
        self.tree = tree
        self.sorts = sorts
        self.read_result = read_result

    def of(self, sort: Sort) -> list[PurePath]:
        return [path for path, each in self.sorts.items() if each == sort]

    def submissions(self) -> Iterator[Submission]:
        readers: dict[Sort, Callable[[PurePath], list[Submission]]] = {
            "xml": lambda path: [xml_submission(self.tree.read(path, SUBMISSION_FILE))],
            "central": self._central,
            "kobo-xlsx": lambda path: kobo.xlsx_submissions(self.tree.read(path, EXPORT_TABLE)),
            "kobo-csv": lambda path: kobo.csv_submissions(self.tree.read(path, EXPORT_TABLE)),
        }
        yield from self._phones()
        for path, sort in self.sorts.items():
            with self.read_result.refusing(self.tree.shown(path)):
                if sort == "zip":
                    yield from self._archive(path)
                elif sort in readers and not (sort == "xml" and is_on_phone(path)):
                    yield from self._with_photos(readers[sort](path), path)
        yield from self._pages()
        for path in self.of("central-repeat"):
            with self.read_result.refusing(self.tree.shown(path)):
                if not self.tree.is_taken(path):
                    raise refusal(_PART_ONLY, central.WHOLE_EXPORT)

    def _phones(self) -> Iterator[Submission]:
        projects: dict[PurePath, list[PurePath]] = {}
        for path in filter(is_on_phone, self.of("xml")):
            projects.setdefault(path.parent.parent, []).append(path)
            self.tree.take(path.parent)
        for instances, paths in projects.items():
            with self.read_result.refusing(self.tree.shown(instances.parent)):
                yield from phone_submissions(self.tree, paths, self.read_result)

    def _central(self, path: PurePath) -> list[Submission]:
        """Its repeats' tables lie beside it, as `<form>-<repeat>.csv`."""
        folder, tree = path.parent, self.tree
        tree.take(folder / "media", folder / f"{path.stem} - audit.csv")
        beside = sorted(name for name in tree.names(folder) if name.startswith(f"{path.stem}-"))
        repeats = []
        for name in beside:
            # The form `ring` must not take the tables of the form `ring-2`.
            stems = (name[:end] for end in range(len(path.stem) + 1, len(name)) if name[end] == "-")
            is_anothers = any(self._is_main(folder / f"{stem}.csv") for stem in stems)
            if not is_anothers and tree.sort(folder / name) == "central-repeat":
                repeats.append(tree.read(folder / name, EXPORT_TABLE))
        return central.central_submissions(tree.read(path, EXPORT_TABLE), repeats)

    def _is_main(self, path: PurePath) -> bool:
        return path.name in self.tree.names(path.parent) and self.tree.sort(path) == "central"

    def _pages(self) -> Iterator[Submission]:
        pages: dict[PurePath, Page] = {}
        for path in self.of("json"):
            with self.read_result.refusing(self.tree.shown(path)):
                pages[path] = page_of(self.tree.read(path, EXPORT_TABLE))
        tables = [page for page in pages.values() if page.table and not page.has_more]
        ids = {str(row.get("__id")) for page in pages.values() if not page.table for row in page.rows}
        for path, page in pages.items():
            with self.read_result.refusing(shown := self.tree.shown(path)):
                if page.table and (page.has_more or not page.parents() & ids):
                    raise refusal(_PART_ONLY, EXPANDED)
                if not page.table:
                    yield from self._with_photos(page.submissions(tables), path)
                if page.has_more:
                    text = N_("{file} is one page of several. Load the others too, or use `fieldkit pull`.")
                    self.read_result.notices.append(Message(text, file=shown))

    def _archive(self, path: PurePath) -> Iterator[Submission]:
        assert isinstance(self.tree, Disk)
        file = self.tree.file(path)
        try:
            opened = zipfile.ZipFile(file.path)
        except ZIP_DAMAGE:
            raise damaged_archive() from None
        with opened:
            archive = Archive(opened, str(file.path))
            sorts = {each: sort for each in archive.given if (sort := archive.sort(each))}
            if not sorts and file.named:
                raise refusal(
                    N_("The archive holds no form export that can be read."), N_("Unzip it, and load the folder.")
                )
            yield from gather(archive, sorts, self.read_result)
            if others := [each for each in archive.given if each not in sorts and not archive.is_taken(each)]:
                text = N_(
                    "{file}: {count} {count:file was|files were} passed over as not part of a form export. Unzip "
                    "it to load sheets."
                )
                self.read_result.notices.append(Message(text, file=str(file.path), count=len(others)))

    def _with_photos(self, submissions: list[Submission], path: PurePath) -> list[Submission]:
        if not submissions:
            self.read_result.notices.append(Message(N_("{file} holds no submissions."), file=self.tree.shown(path)))
        absent = 0
        for submission in (each for each in submissions if each.state == "final"):
            # Kobo's download of attachments has a folder for each submission.
            own = [self.tree.folders[key] for key in (submission.instance, submission.id) if key in self.tree.folders]
            for name in submission.file_names:
                if photo := self._found(name, (*own, path.parent / "media", path.parent)):
                    submission.attachments += (self.tree.read(photo, ATTACHMENT),)
                else:
                    absent += 1
        if absent:
            text = N_(
                "{file}: {count} {count:photo that it names was|photos that it names were} not found beside it. "
                "Put {count:it|them} there and load it again."
            )
            self.read_result.notices.append(Message(text, file=self.tree.shown(path), count=absent))
        return submissions

    def _found(self, name: str, folders: Iterable[PurePath]) -> PurePath | None:
        spellings = {name, name.replace(" ", "_")}
        return next((folder / each for folder in folders for each in spellings & self.tree.names(folder)), None)
