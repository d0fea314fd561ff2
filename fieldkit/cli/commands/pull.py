import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldkit.cli.base import echo, printable, subcommand
from fieldkit.cli.options import db_option, json_option, opened, submission_options
from fieldkit.cli.progress import progress_bar
from fieldkit.core.language import N_, _

if TYPE_CHECKING:
    from fieldkit.api.pull import Pull
    from fieldkit.mobile.pull.address import Address
    from fieldkit.mobile.pull.server import Form, Login
    from fieldkit.readers.result import ReadOptions


@subcommand(
    "pull",
    help=N_(
        "Fetch submissions from ODK Central or Kobo into the store.\n\n"
        "ADDRESS is that of a project or a form, as the browser shows it. The login is asked for, or taken from "
        "FIELDKIT_CENTRAL_EMAIL and FIELDKIT_CENTRAL_PASSWORD, FIELDKIT_CENTRAL_TOKEN, or FIELDKIT_KOBO_TOKEN. "
        "Pulling again brings what is new or edited."
    ),
    example='fieldkit pull "https://central.example.org/projects/3"\n'
    'fieldkit pull "https://kobo.example.org/#/forms/aB3dE5/summary" --kind volumetric --map "secs=time (s)"',
)
@click.argument("address")
@click.option("--form", metavar="ID|TITLE", help=N_("Only this form; by default, all of fieldkit's."))
@click.option("--no-photos", is_flag=True, help=N_("Leave the photos for a later pull."))
@click.option("--allow-http", is_flag=True, help=N_("Accept a server without https, though nothing is encrypted."))
@click.option(
    "--unread",
    type=click.Path(path_type=Path, file_okay=False),
    default="fieldkit-unread",
    metavar="DIR",
    help=N_("Where to copy submissions that cannot be read; by default, fieldkit-unread."),
)
@submission_options
@db_option
@json_option
def command(
    address: str,
    form: str | None,
    no_photos: bool,
    allow_http: bool,
    unread: Path,
    options: "ReadOptions",
    db: str | None,
    as_json: bool,
) -> None:
    from fieldkit.api.pull import Pull, chosen_forms, connected
    from fieldkit.kinds import find_kind
    from fieldkit.mobile.pull.address import address_of

    where = address_of(address, allow_http)
    form = form or where.form
    if (options.kind or options.columns) and not form:
        raise click.UsageError(_("--kind and --map apply to one form only. Give its address, or use --form."))
    if options.kind:
        find_kind(options.kind)
    with connected(where, _login(where)) as server:
        forms, notices = chosen_forms(server, form)
        with opened(db, create=True) as store:
            pull = Pull(server, store, options, unread)
            pull.loaded.notices += notices
            _fetch(pull, forms, photos=not no_photos)
            _report(pull, as_json)


def _login(address: "Address") -> "Login":
    from fieldkit.mobile.pull.server import Login

    if address.server == "kobo":
        return Login(_given("FIELDKIT_KOBO_TOKEN", _("API key for {host}"), address))
    if token := os.environ.get("FIELDKIT_CENTRAL_TOKEN"):
        return Login(token)
    email = _given("FIELDKIT_CENTRAL_EMAIL", _("Email for {host}"), address, hidden=False)
    return Login(email=email.strip(), password=_given("FIELDKIT_CENTRAL_PASSWORD", _("Password for {host}"), address))


def _given(variable: str, question: str, address: "Address", hidden: bool = True) -> str:
    from fieldkit.core.problems import refusal

    if value := os.environ.get(variable):
        return value
    try:
        return str(click.prompt(question.format(host=address.host), hide_input=hidden, err=True))
    except click.Abort:
        if sys.stdin.isatty():
            raise
        click.echo(err=True)
        raise refusal(
            N_("The login cannot be asked for without a terminal."), N_("Set {variable}."), variable=variable
        ) from None


def _fetch(pull: "Pull", forms: "list[Form]", photos: bool) -> None:
    from fieldkit.core.problems import InputError, refusal

    try:
        for form in forms:
            with progress_bar(printable(form.title)) as advance:
                pull.fetch_readings(form, advance)
        if photos:
            with progress_bar(_("Photos")) as advance:
                pull.fetch_photos(advance)
    except InputError as error:
        pull.loaded.problems += error.problems
    except KeyboardInterrupt:
        stopped = refusal(
            N_("The pull was interrupted."), N_("What was downloaded is saved. Pull again to get the rest.")
        )
        pull.loaded.problems += stopped.problems


def _report(pull: "Pull", as_json: bool) -> None:
    """Say what came, and exit."""
    from fieldkit.cli import loading, output
    from fieldkit.core.messages import Message
    from fieldkit.readers.result import ReadResult

    loaded = pull.loaded
    if as_json:
        counts = {"photos": pull.photos, "rejected": pull.rejected, "unread": [str(each) for each in pull.unread]}
        output.print_json({"trials": loading.loaded_data(loaded)["trials"], **counts})
    else:
        sentences = [loading.load_summary(pull.store, loaded)]
        if pull.photos:
            sentences.append(str(Message(N_("Downloaded {count} {count:photo|photos}."), count=pull.photos)))
        echo(" ".join(sentences))
    output.report_read_result(ReadResult(problems=loaded.problems, notices=[*loaded.notices, *pull.closing_notices()]))
    output.finish_load(pull.store.errors(loaded), loaded.problems)
