"""From ODK Central or Kobo into the store: every page of readings as it comes, and then the photos."""

import re
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from fieldkit.api.store import Store
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.output import make_output_folder, write_atomic
from fieldkit.core.problems import InputError, Problem, refusal
from fieldkit.core.progress import Progress
from fieldkit.core.spelling import folded
from fieldkit.core.trial import Rejection, Source
from fieldkit.mobile.names import KIND
from fieldkit.mobile.pull.address import Address
from fieldkit.mobile.pull.central import Central
from fieldkit.mobile.pull.client import HttpClient, ServerError, Unreachable, joined
from fieldkit.mobile.pull.kobo import Kobo
from fieldkit.mobile.pull.server import Form, Login, Row, Server
from fieldkit.readers.importers.submissions import Submission, add_trials
from fieldkit.readers.importers.submissions.json_rows import page_of
from fieldkit.readers.result import ReadOptions, ReadResult
from fieldkit.store.loading import Loaded, LoadedTrial

_MAX_NAMES = 20
_FAILURES_IN_A_ROW = 3  # of photos, which show that the connection is gone


@contextmanager
def connected(address: Address, login: Login) -> Iterator[Server]:
    with closing(HttpClient(address.root)) as client:
        server = (Central if address.server == "central" else Kobo)(address, client)
        server.log_in(login)
        yield server


def chosen_forms(server: Server, wanted: str | None) -> tuple[list[Form], list[Message]]:
    """The form with this id or title, or else all of fieldkit's; and a word on those passed over."""
    forms = server.forms()
    if wanted:
        chosen = [form for form in forms if form.id == wanted]
        chosen = chosen or [form for form in forms if folded(form.title) == folded(wanted)]
        if not chosen and wanted == server.address.form:  # Kobo does not list a form that is merely public
            chosen = [Form(wanted, wanted)]
        if len(chosen) != 1:
            cause = N_('Several forms have the title "{form}".') if chosen else N_('No form "{form}" was found.')
            raise refusal(cause, N_("Give --form one of: {forms}."), form=wanted, forms=_form_names(chosen or forms))
        return chosen, []
    ours = [form for form in forms if server.is_ours(form)]
    others = _form_names([form for form in forms if form not in ours])
    if not ours:
        raise refusal(
            N_("No submissions of fieldkit's forms were found here."),
            N_("For a form of your own, give --kind, and --form with one of: {forms}.")
            if others
            else N_("Check that the forms are published, and shared with this account."),
            forms=others,
        )
    text = N_("Forms passed over, with no submissions known as fieldkit's: {forms}.")
    return ours, [Message(text, forms=others)] if others else []


def _form_names(forms: list[Form]) -> list[str]:
    return _truncated([form.id if form.title == form.id else f"{form.id} ({form.title})" for form in forms])


def _truncated(names: list[str]) -> list[str]:
    return names[:_MAX_NAMES] + ["…"] * (len(names) > _MAX_NAMES)


def _are_foreign(submissions: Iterable[Submission]) -> bool:
    finals = [each for each in submissions if each.state == "final"]
    return bool(finals) and not any(each.record.get(KIND) for each in finals)


class _Photos(NamedTuple):
    owner: LoadedTrial
    links: dict[str, str]  # by name


@dataclass
class Pull:
    """Its counts hold at every moment, so that a pull that is cut short can say how far it came."""

    server: Server
    store: Store
    options: ReadOptions
    unread_folder: Path  # for submissions that make no trial
    loaded: Loaded = field(default_factory=Loaded)
    photos: int = 0
    rejected: int = 0
    unread: list[Path] = field(default_factory=list)
    _absent: list[str] = field(default_factory=list)
    _due: list[_Photos] = field(default_factory=list)

    def fetch_readings(self, form: Form, progress: Progress) -> None:
        """A form that the server refuses is a problem, and no bar to the others. A lost connection is raised."""
        done, total = 0, 0
        try:
            for page in self.server.submissions(form):
                self._store_page(form, page.rows)
                done, total = done + len(page.rows), total or page.total or 0
                progress(done, max(total, done))
        except ServerError as error:
            if isinstance(error, Unreachable) or error.status == 401:
                raise
            self._report([replace(problem, file=form.title) for problem in error.problems])
            return
        if done < total:
            cause = N_("The server counted {total} {total:submission|submissions}, but sent {count}.")
            self._report([Problem(Message(cause, total=total, count=done), Message(N_("Pull again.")), form.title)])

    def _store_page(self, form: Form, rows: list[Row]) -> None:
        read_result, sources = ReadResult(), [self._source(form, row) for row in rows]
        submissions: dict[Source, Submission] = {}
        for source in sources:
            with read_result.refusing(form.title):
                (submissions[source],) = page_of(source).submissions([])
        rejected = {
            source: Rejection(each.id, each.instance, each.replaces)
            for source, each in submissions.items()
            if each.state == "rejected"
        }
        self.rejected += len(rejected)
        add_trials([each for source, each in submissions.items() if source not in rejected], self.options, read_result)
        if (
            read_result.problems
            and not self.options.kind
            and not read_result.trials
            and _are_foreign(submissions.values())
        ):
            raise InputError(*read_result.problems)  # no use fetching, and copying, all the rest

        loaded = self.store.add(read_result.trials, rejected=list(rejected.values()))
        self.loaded.trials += loaded.trials
        self.loaded.notices += [*read_result.notices, *loaded.notices]
        self._report([*read_result.problems, *loaded.problems])
        stored = {each.trial.source: each for each in loaded.trials}
        for row, source in zip(rows, sources, strict=True):
            if source in stored:
                if links := self.server.files(form, row, submissions[source].file_names):
                    self._due.append(_Photos(stored[source], links))
            elif source not in rejected:
                self._keep_unread(source)

    def _source(self, form: Form, row: Row) -> Source:
        """A file to each submission, so that a page which has merely shifted adds nothing to the store."""
        parts = (form.id, str(row.get("_uuid") or row[self.server.ID]).removeprefix("uuid:")[:8])
        name = re.sub(r"[^A-Za-z0-9_-]", "_", "-".join(parts))[-80:]
        return Source(f"{name}.json", self.server.saved(row), form.title)

    def _keep_unread(self, source: Source) -> None:
        """Never over an earlier copy, which the user may have mended."""
        path = self.unread_folder / f"{Path(source.name).stem}-{source.digest[:6]}.json"
        if not path.exists():
            make_output_folder(self.unread_folder)
            write_atomic(path, source.content)
        self.unread.append(path)

    def _report(self, problems: list[Problem]) -> None:
        self.loaded.problems += [problem for problem in problems if problem not in self.loaded.problems]

    def fetch_photos(self, progress: Progress) -> None:
        """Those that the store lacks."""
        failures = 0
        for done, (owner, links) in enumerate(self._due, 1):
            held = self.store.get(owner.id).trial.attachments if owner.state in ("unchanged", "older") else ()
            for name in sorted(links.keys() - {each.name for each in held}):
                try:
                    self._fetch_photo(owner, name, links[name])
                    failures = 0
                except ServerError as error:
                    failures += isinstance(error, Unreachable)
                    if failures >= _FAILURES_IN_A_ROW:
                        raise
                    self._miss_photo(f"{name} ({owner.trial.name})", error)
            progress(done, len(self._due))

    def _fetch_photo(self, owner: LoadedTrial, name: str, link: str) -> None:
        content = self.server.client.get(joined(self.server.address.root, link))
        self.store.add([replace(owner.trial, attachments=(Source(name, content),))])
        self.photos += 1

    def _miss_photo(self, photo: str, error: ServerError) -> None:
        if error.status == 404:
            self._absent.append(photo)
            return
        (problem,) = error.problems
        cause = Message(N_("The photo {photo} did not come. {cause}"), photo=photo, cause=problem.cause)
        hint = Message(N_("Its readings are stored. Pull again, or load an export."))
        self._report([Problem(cause, hint, problem.file)])

    def closing_notices(self) -> Iterator[Message]:
        if self.rejected:
            yield Message(N_("{count} rejected {count:submission was|submissions were} left out."), count=self.rejected)
        if self._absent:
            text = N_("Photos that the server does not have yet: {photos}. A later pull looks for them again.")
            yield Message(text, photos=_truncated(self._absent))
        if self.unread:
            text = N_(
                "{count} {count:submission|submissions} could not be read. There is a copy {count:of it|of each} "
                "in {folder}."
            )
            yield Message(text, count=len(self.unread), folder=str(self.unread_folder))
