import sys
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldkit.cli.base import say, subcommand
from fieldkit.cli.options import campaign_option, db_option, gathered, opened
from fieldkit.core.language import N_, _

if TYPE_CHECKING:
    from fieldkit.core.trial import Entry
    from fieldkit.designs.declaration import Prediction
    from fieldkit.plans.declaration import System, TrialPlan

FORMATS = ("csv", "xlsx", "pdf")
SYSTEM_NAMES = ("block", "sprinklers", "pivot", "traveller")
_VALUES = {
    "precision": N_("The precision wanted, in points of DU either way. By default, the usual sample."),
    "cv": N_("The variation expected between emitters or cans, in per cent."),
    "can_diameter": N_("The opening of your cans."),
    "laterals": N_("With no design: a block's laterals on one side."),
    "emitters": N_("With no design: the emitters on each lateral."),
    "flow": N_("With no design: the flow of one emitter."),
    "sides": N_("With no design: 2 for laterals on both sides of the manifold."),
    "sprinkler_spacing": N_("With no design: the spacing of sprinklers on a lateral."),
    "lateral_spacing": N_("With no design: the spacing of their laterals."),
    "length": N_("With no design: a pivot's length."),
    "wetted_diameter": N_("With no design: a gun's wetted diameter."),
    "lane_spacing": N_("With no design: a gun's lane spacing."),
    "depth": N_("With no design: the depth that a pivot or a gun applies."),
}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


@subcommand(
    "plan",
    help=N_(
        "Plan a trial: where to measure, for how long, and what to expect.\n\nDESIGN is a file or a stored design's "
        "name. After a file, name the sheets of any trials that it uses. With no design, give the system's sizes."
    ),
    example=(
        "fieldkit plan low-head.toml --out plan.pdf --out plan.xlsx\n"
        "fieldkit plan orchard --precision 3 --out plan.csv\n"
        "fieldkit plan --laterals 20 --emitters 100 --flow 2L/h\n"
        "fieldkit plan --length 400m --out pivot.pdf"
    ),
)
@click.argument("design", required=False)
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=click.Path(path_type=Path))
@click.option(
    "--out",
    "files",
    multiple=True,
    type=click.Path(path_type=Path, dir_okay=False),
    help=N_("A .csv or .xlsx sheet to fill in, or a .pdf to print; may be repeated."),
)
@click.option(
    "--system",
    type=click.Choice(SYSTEM_NAMES),
    help=N_("What is to be tested. With a block's design, sprinklers plans cans in place of catches."),
)
@gathered(
    "typed",
    lambda **values: {name: text for name, text in values.items() if text is not None},
    {name: click.option(_flag(name), name, metavar="N", help=text) for name, text in _VALUES.items()},
)
@campaign_option
@db_option
def command(
    design: str | None,
    paths: tuple[Path, ...],
    files: tuple[Path, ...],
    system: str | None,
    typed: dict[str, str],
    campaign: str | None,
    db: str | None,
) -> None:
    from dataclasses import replace

    from fieldkit.cli.output import write_new
    from fieldkit.plans import plan_from_design, plan_from_sizes, system_of
    from fieldkit.report.trial_plan import plan_file

    if any(_format(each) not in FORMATS for each in files):
        raise click.UsageError(_("The name after --out must end in .csv, .xlsx or .pdf."))
    if design is None:
        chosen = _system(system, typed)
        _refuse_others(typed, [each.name for each in (*chosen.sizes, *chosen.options)])
        plan = plan_from_sizes(chosen, _read(chosen, typed | _ask_sizes(chosen, typed)))
    else:
        prediction, campaign = _prediction(design, paths, campaign, db)
        chosen = system_of(prediction.design, system)
        _refuse_others(
            [*typed, *(["system"] if system not in (None, chosen.name) else [])], [each.name for each in chosen.options]
        )
        plan = plan_from_design(chosen, prediction, _read(chosen, typed))
    plan = replace(plan, campaign=campaign)
    _print(plan, whole=not files)
    for path in files:
        write_new(path, plan_file(plan, _format(path)))
    if not files:
        say(_("For a sheet to fill in, add --out plan.xlsx; for a map to print, --out plan.pdf."))


def _format(path: Path) -> str:
    return path.suffix.lower().lstrip(".")


def _read(system: "System", typed: dict[str, str]) -> "dict[str, Entry]":
    from fieldkit.plans.options import read_option

    fields = (each for each in (*system.sizes, *system.options) if each.name in typed)
    return {each.name: entry for each in fields if (entry := read_option(each, typed[each.name]))}


def _refuse_others(given: Iterable[str], taken: Collection[str]) -> None:
    if others := [_flag(name) for name in given if name not in taken]:
        text = _("This plan does not use {others}. It takes: {taken}.")
        raise click.UsageError(text.format(others=", ".join(others), taken=", ".join(map(_flag, taken))))


def _prediction(
    design: str, paths: tuple[Path, ...], campaign: str | None, db: str | None
) -> "tuple[Prediction, str | None]":
    """With the campaign that the sheet must name to meet that design."""
    from fieldkit.api.files import read_latest
    from fieldkit.campaign import Campaign
    from fieldkit.cli.output import report_read_result
    from fieldkit.core.problems import refusal
    from fieldkit.core.spelling import folded
    from fieldkit.readers import read_design
    from fieldkit.readers.result import ReadOptions
    from fieldkit.store.address import address_of

    if paths or Path(design).is_file() or design.lower().endswith(".toml"):
        declared, read = read_design(Path(design)), read_latest(paths, ReadOptions())
        report_read_result(read)
        return Campaign(read.trials).predict(declared), campaign
    unknown = N_('"{name}" is neither a file nor a stored design.')
    if (file := address_of(db).path) and not file.exists():
        raise refusal(unknown, N_("Give the design's file, or name its store with --db."), name=design)
    with opened(db) as store:
        index = store.design_index()
        found = [each for each in index if folded(each.name) == folded(design)]
        if campaign:
            own = [each for each in found if folded(each.campaign or "") == folded(campaign)]
            found = own or [each for each in found if each.campaign is None]
        if not found:
            names = sorted({f"{each.name} ({each.campaign})" if each.campaign else each.name for each in index})
            raise refusal(unknown, N_("Stored designs: {names}."), name=design, names=names or "–")
        if len(found) > 1:
            raise refusal(
                N_('Several campaigns have a design "{name}".'),
                N_("Choose one with --campaign: {names}."),
                name=design,
                names=[each.campaign for each in found if each.campaign],
            )
        return store.prediction(found[0]), found[0].campaign or campaign


def _at_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def _system(name: str | None, typed: dict[str, str]) -> "System":
    """The one that is named, or that the sizes point to, or else that the user picks."""
    from fieldkit.plans import SYSTEMS

    if name:
        return SYSTEMS[name]
    given = {name: sum(size.required and size.name in typed for size in each.sizes) for name, each in SYSTEMS.items()}
    if any(given.values()):
        return SYSTEMS[max(given, key=given.__getitem__)]
    if not _at_terminal():
        lines = (
            f"  {each.label}: {' '.join(_flag(size.name) for size in each.sizes if size.required)}"
            for each in SYSTEMS.values()
        )
        raise click.UsageError("\n".join((_("Name a design, or give the sizes of the system:"), *lines)))
    for count, each in enumerate(SYSTEMS.values(), 1):
        say(f"{count}. {each.label}")
    picked: int = click.prompt(_("What will you test?"), type=click.IntRange(1, len(SYSTEMS)), err=True)
    return list(SYSTEMS.values())[picked - 1]


def _ask_sizes(system: "System", typed: dict[str, str]) -> dict[str, str]:
    """Those that may be left out are asked for only along with one that may not."""
    from fieldkit.core.display import titled
    from fieldkit.core.problems import InputError
    from fieldkit.plans.options import read_option

    lacking = [each for each in system.sizes if each.name not in typed]
    if not (needed := [_flag(each.name) for each in lacking if each.required]):
        return {}
    if not _at_terminal():
        raise click.UsageError(_("With no design, the plan also needs: {options}.").format(options=", ".join(needed)))
    answers: dict[str, str] = {}
    for size in lacking:
        default = None if size.required else str(size.default or "")
        while size.name not in answers:
            text = click.prompt(titled(size.label, size.unit, size.us), default, show_default=bool(default), err=True)
            try:
                read_option(size, text)
                answers[size.name] = text
            except InputError as error:
                say(error)
    return answers


def _print(plan: "TrialPlan", whole: bool) -> None:
    from fieldkit.cli.output import print_heading, print_table, print_text
    from fieldkit.report.parts import trial_plan as parts

    print_heading(parts.plan_title(plan), plan.kind.label)
    print_table([(tile.label, tile.value) for tile in parts.plan_tiles(plan)], indent=2)
    print_text(parts.basis(plan), 2)
    if plan.falls_short:
        say(parts.shortfall(plan))
    if not whole:
        return
    click.echo()
    for count, step in enumerate(plan.steps, 1):
        print_text(f"{count}. {step}", 2)
    for table in (parts.gauges_table(plan), parts.places_table(plan)):
        click.echo()
        print_table([[cell.text for cell in row] for row in table.rows], table.heading, 2)
