import click

from fieldkit.cli.base import say, subcommand
from fieldkit.cli.options import campaign_option, db_option, json_option, opened
from fieldkit.core.language import N_, _


@subcommand(
    "list",
    help=N_("List the stored trials, with their ids and headline results."),
    example="fieldkit list\nfieldkit list --site Viesca --kind emitter-survey --json",
)
@campaign_option
@click.option("--site", metavar="NAME", help=N_("Only this site."))
@click.option("--kind", metavar="KIND", help=N_("Only this kind of trial."))
@click.option("--withdrawn", is_flag=True, help=N_("List the withdrawn trials, and why each was withdrawn."))
@db_option
@json_option
def command(
    campaign: str | None, site: str | None, kind: str | None, withdrawn: bool, db: str | None, as_json: bool
) -> None:
    from fieldkit.cli.output import print_json
    from fieldkit.cli.overview import print_trials
    from fieldkit.cli.stored_output import print_withdrawn, withdrawn_data
    from fieldkit.core.messages import Message
    from fieldkit.report.json_data import evaluation_data

    with opened(db) as store:
        listed = [] if withdrawn else store.overview(campaign, site=site, kind=kind)
        left_out = store.withdrawn(campaign, site=site, kind=kind)
    if as_json and withdrawn:
        print_json(withdrawn_data(left_out))
    elif as_json:
        print_json({"trials": [evaluation_data(e.evaluation) | {"id": e.id, "revision": e.revision} for e in listed]})
    elif listed:
        print_trials([each.evaluation for each in listed], [each.short_id for each in listed])
    elif withdrawn and left_out:
        print_withdrawn(left_out)
    else:
        say(_("No trials were found."))
    if left_out and not (withdrawn or as_json):
        text = N_("{count} withdrawn {count:trial is|trials are} not shown. Add --withdrawn to see {count:it|them}.")
        say(Message(text, count=len(left_out)))
