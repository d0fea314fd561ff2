"""Options that several commands share, and what their values stand for."""

import functools
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fieldkit.cli.base import say
from fieldkit.cli.progress import progress_bar
from fieldkit.core.language import N_, _

if TYPE_CHECKING:
    from fieldkit.api.store import Store

Handler = Callable[..., None]
Decorator = Callable[[Handler], Handler]

paths_argument = click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path))
json_option = click.option("--json", "as_json", is_flag=True, help=N_("Print JSON, for programs."))
design_option = click.option(
    "--design", type=click.Path(path_type=Path), help=N_("Compare every trial with this design.")
)
report_folder_option = click.option(
    "--out",
    metavar="DIR",
    type=click.Path(path_type=Path, file_okay=False),
    default="fieldkit-report",
    help=N_("The report's folder; by default, fieldkit-report."),
)
db_option = click.option(
    "--db",
    metavar="PATH|URL",
    envvar="FIELDKIT_DB",
    help=N_("The store: a file, or a postgresql:// URL. By default FIELDKIT_DB, else fieldkit.sqlite."),
)
campaign_option = click.option("--campaign", metavar="NAME", help=N_("Only this campaign."))
trial_argument = click.argument("trial")


def opened(db: str | None, create: bool = False, *, to_report: bool = False) -> "Store":
    """The store, up to date. Only a command that puts something in it should `create` one.

    One that is opened `to_report` keeps its evaluations in memory, so that none is made twice.
    """
    from fieldkit.api.store import open_with_cache
    from fieldkit.campaign import Cache
    from fieldkit.store.synced import sync_warning

    with progress_bar(_("Updating results")) as advance:
        store = open_with_cache(db, create, advance, Cache() if to_report else None)
    if create and (warning := sync_warning(store.path)):
        say(f"{store.name}: {warning}")
    return store


def _pairs(_context: click.Context, _option: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    for value in values:
        if "=" not in value:
            raise click.BadParameter(_('"{text}" has no "=".').format(text=value))
    return {name.strip(): meaning.strip() for name, meaning in (value.split("=", 1) for value in values)}


def _codec(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    try:
        "a".encode(name or "utf-8")
    except (LookupError, UnicodeError):
        raise click.BadParameter(_('"{text}" is not an encoding. Try utf-8 or cp1252.').format(text=name)) from None
    return name


_READING_OPTIONS = {
    "kind": click.option("--kind", metavar="KIND", help=N_("The kind of trial, for a table that does not say.")),
    "fields": click.option(
        "--set", "fields", metavar="FIELD=VALUE", multiple=True, callback=_pairs, help=N_("Give a header field.")
    ),
    "columns": click.option(
        "--map", "columns", metavar="THEIRS=OURS", multiple=True, callback=_pairs, help=N_("Say what a column holds.")
    ),
    "recipes": click.option(
        "--recipe",
        "recipes",
        metavar="FILE",
        multiple=True,
        type=click.Path(path_type=Path),
        help=N_("A recipe that says which cells are what; may be repeated."),
    ),
    "campaign": click.option("--campaign", metavar="NAME", help=N_("The campaign of trials that name none.")),
    "encoding": click.option("--encoding", metavar="NAME", callback=_codec, help=N_("The encoding of text files.")),
    "date_order": click.option(
        "--date-order", type=click.Choice(["dmy", "mdy"]), help=N_("How to read a date such as 03/04/2026.")
    ),
    "decimal": click.option(
        "--decimal", type=click.Choice(["point", "comma"]), help=N_("The decimal mark, where a file leaves it open.")
    ),
}


def gathered(name: str, build: Callable[..., object], options: Mapping[str, Decorator]) -> Decorator:
    """Add these options to a command, and hand it what `build` makes of their values, as the one argument `name`."""

    def decorate(handler: Handler) -> Handler:
        @functools.wraps(handler)
        def gather(**arguments: Any) -> None:
            built = build(**{key: arguments.pop(key) for key in options})
            handler(**arguments, **{name: built})

        decorated: Handler = gather
        for option in reversed(list(options.values())):
            decorated = option(decorated)
        return decorated

    return decorate


def _read_options(recipes: Sequence[Path] = (), **others: Any) -> object:
    from fieldkit.api.files import read_recipes
    from fieldkit.readers.result import ReadOptions

    return ReadOptions(recipes=read_recipes(recipes), **others)


def _cover(logo: str | None, conclusions: str | None = None, photos: Sequence[Path] = (), **texts: Any) -> object:
    from fieldkit.readers.result import InputFile
    from fieldkit.readers.text import decoded
    from fieldkit.report.cover import Cover
    from fieldkit.report.images import NO_LOGO, photo_image, read_logo

    if conclusions and conclusions.lower().endswith(".txt"):
        conclusions = decoded(Path(conclusions).read_bytes())
    return Cover(
        logo=None if logo is None else read_logo(Path(logo)) if logo else NO_LOGO,
        conclusions=conclusions,
        photos=[photo_image(InputFile(each).source) for each in photos],
        **texts,
    )


_COVER_OPTIONS = {
    "title": click.option("--title", metavar="TEXT", help=N_("The document's title.")),
    "organisation": click.option("--organisation", metavar="NAME", help=N_("Who issues it. It is remembered.")),
    "author": click.option("--author", metavar="NAME", help=N_("Who signs it. It is remembered.")),
    "licence": click.option(
        "--licence", "--license", metavar="NUMBER", help=N_("The signer's licence number. It is remembered.")
    ),
    "logo": click.option("--logo", metavar="FILE", help=N_("A PNG, JPEG or SVG for the heading. It is remembered.")),
    "paper": click.option(
        "--paper",
        type=click.Choice(["letter", "a4"], case_sensitive=False),
        help=N_("By default, letter. It is remembered."),
    ),
}
_FARM_OPTIONS = {
    "conclusions": click.option(
        "--conclusions", metavar="TEXT|FILE", help=N_("With --site: your own conclusions, or a .txt file of them.")
    ),
    "photos": click.option(
        "--photo",
        "photos",
        metavar="FILE",
        multiple=True,
        type=click.Path(path_type=Path),
        help=N_("With --site: a photo to include. Its name is its caption. Repeat it for more."),
    ),
}
# A server's submissions leave their layout, encoding and decimal mark in no doubt.
_SUBMISSION_OPTIONS = {name: _READING_OPTIONS[name] for name in ("kind", "fields", "columns", "campaign", "date_order")}

reading_options = gathered("options", _read_options, _READING_OPTIONS)
submission_options = gathered("options", _read_options, _SUBMISSION_OPTIONS)
cover_options = gathered("cover", _cover, _COVER_OPTIONS)
report_cover_options = gathered("cover", _cover, _COVER_OPTIONS | _FARM_OPTIONS)
