"""What every command has: help with an example, `--lang` and `--units`, and errors with no traceback."""

import copy
import os
from functools import partial
from typing import Any

import click

from fieldkit.cli.click_translation import placeholders, translate_click
from fieldkit.core.language import LANGUAGES, N_, UNIT_SYSTEMS, _, use_locale

translate_click()


class _Translated(click.Command):
    """Help is declared in English when the module loads, and translated when it is shown."""

    def __init__(self, *args: Any, example: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.example = example

    def get_short_help_str(self, limit: int = 45) -> str:
        return _(str(self.help)).split("\n")[0]

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [placeholders(piece) for piece in super().collect_usage_pieces(ctx)]

    def get_help_option(self, ctx: click.Context) -> click.Option | None:
        if option := super().get_help_option(ctx):
            option.help = _("Show this message and exit.")  # click keeps the option, in its first language
        return option

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        translated = copy.copy(self)
        translated.help = _(str(self.help))
        translated.params = [copy.copy(parameter) for parameter in self.params]
        for parameter in translated.params:
            if isinstance(parameter, click.Option) and parameter.help:
                parameter.help = _(parameter.help)
                parameter.metavar = placeholders(parameter.make_metavar(ctx))
        click.Command.format_help(translated, ctx, formatter)
        with formatter.section(_("Example")):
            for line in self.example.splitlines():
                formatter.write(f"  {line}\n")


class Command(_Translated):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.params += [
            click.Option(["--lang"], type=click.Choice(LANGUAGES), help=N_("Language; by default, the system's.")),
            click.Option(["--units"], type=click.Choice(UNIT_SYSTEMS), help=N_("Unit system; by default, si.")),
        ]

    def invoke(self, ctx: click.Context) -> Any:
        from fieldkit.core.problems import InputError

        with use_locale(ctx.params.pop("lang"), ctx.params.pop("units")):
            try:
                return super().invoke(ctx)
            except InputError as error:
                say(error)
            except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
                raise
            except OSError as error:
                hint = _("Check the path and the free space, and close the file in any other program.")
                say(f"{error.filename or 'fieldkit'}: {error.strerror or error}. {hint}")
            except Exception as error:
                if os.environ.get("FIELDKIT_DEBUG"):
                    raise
                fault = _("This is a bug in fieldkit: please report it. Set FIELDKIT_DEBUG=1 to see the details.")
                say(f"{type(error).__name__}: {error}. {fault}")
        ctx.exit(1)


class Group(_Translated, click.Group):
    command_class = Command


subcommand = partial(click.command, cls=Command)


def echo(text: object, *, nl: bool = True, err: bool = False) -> None:
    """Write text that may hold a user's own."""
    click.echo(printable(text), nl=nl, err=err)


def say(message: object) -> None:
    """Write a message to standard error."""
    echo(message, err=True)


def printable(text: object) -> str:
    """Text from a user's file, without the control characters that would drive a terminal."""
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in str(text))
