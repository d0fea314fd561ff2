import click

from fieldkit.cli.base import echo, say, subcommand
from fieldkit.cli.options import db_option, opened
from fieldkit.core.language import N_, _

_LABELS_SHOWN = 6


@subcommand(
    "recipes",
    help=N_("List the recipes that the store remembers.\n\nWith a number from the list, print that recipe."),
    example="fieldkit recipes\nfieldkit recipes 2\nfieldkit recipes 2 --forget",
)
@click.argument("number", metavar="[N]", required=False, type=click.IntRange(1))
@click.option("--forget", is_flag=True, help=N_("Forget that recipe. Trials that were read with it are kept."))
@db_option
def command(number: int | None, forget: bool, db: str | None) -> None:
    from fieldkit.cli.output import print_table
    from fieldkit.core.problems import refusal
    from fieldkit.readers.recipes.toml_format import write_recipe

    if forget and not number:
        raise click.UsageError(_("--forget takes the number of a recipe, as `fieldkit recipes` lists it."))
    with opened(db) as store:
        recipes = store.recipes()
        if number and number > len(recipes):
            raise refusal(N_("There is no recipe {number}."), N_("`fieldkit recipes` lists them."), number=number)
        if number and forget:
            store.forget_recipe(recipes[number - 1])
            say(_("Recipe {number} was forgotten. Those after it have moved up.").format(number=number))
        elif number:
            echo(write_recipe(recipes[number - 1]), nl=False)
        elif recipes:
            labels = ([text for _at, text in sorted(each.headings.items())][:_LABELS_SHOWN] for each in recipes)
            rows = [
                (at, each.kind, " | ".join(own)) for at, (each, own) in enumerate(zip(recipes, labels, strict=True), 1)
            ]
            print_table(rows, ("N", _("Kind"), _("Recognised by these labels")))
        else:
            say(_("The store has no saved recipes."))
