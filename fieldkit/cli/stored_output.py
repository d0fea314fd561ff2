"""One stored trial on a terminal: its readings, its history, and what an exclusion did to it."""

import datetime
from collections.abc import Sequence

import click

from fieldkit.cli.base import echo, printable
from fieldkit.cli.output import print_heading, print_table
from fieldkit.core.language import N_, _, use_locale
from fieldkit.core.messages import Message
from fieldkit.core.trial import Reading, Withdrawn
from fieldkit.kinds import find_kind
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Table, Text
from fieldkit.report.parts.outcomes import headline_changes
from fieldkit.report.parts.readings import reading_blocks
from fieldkit.store.evaluations import StoredTrial
from fieldkit.store.history import Revision, header_shown, reading_place, reading_text


def print_record(stored: StoredTrial) -> None:
    """What was recorded, and where it came from."""
    trial = stored.trial
    origin = [(_("Id"), stored.short_id), (_("Revision"), stored.revision), (_("File"), trial.place)]
    attached = [(_("Attachments"), ", ".join(file.name for file in trial.attachments))] if trial.attachments else []
    print_table([*header_shown(trial).items(), *origin, *attached], indent=2)
    for block in reading_blocks(stored.evaluation):
        if isinstance(block, Table):
            click.echo(printable(f"\n  {block.title}") if block.title else "")
            print_table([[_cell(text) for text in row] for row in block.rows], block.heading, indent=2)
    if excluded := [reading for _table, reading in trial.readings() if reading.excluded]:
        click.echo("\n  " + _("Set aside, and shown in brackets:"))
        print_table([(reading_place(reading), reading.excluded) for reading in excluded], indent=4)
    if stored.evaluation.flagged_rows:
        click.echo("\n  " + _("* A finding names this row."))


def _cell(text: Text) -> str:
    return f"[{text.text}]" if text.mark == "excluded" and text.text else text.text


def print_history(revisions: Sequence[Revision]) -> None:
    trial = next(each.trial for each in revisions if each.in_force)
    print_heading(trial.name, find_kind(trial.kind).label, trial.site, trial.date)
    for each in revisions:
        heading = _("Revision {number}, loaded {time} from {file}").format(
            number=each.number, time=_local(each.loaded_at), file=each.trial.place
        )
        click.echo(printable(f"  {heading}") + (f" ({_('current')})" if each.in_force else ""))
        if each.number == 1:
            count = sum(map(len, each.trial.tables.values()))
            click.echo("    " + str(Message(N_("{count} {count:reading|readings}"), count=count)))
        elif not each.changes:
            click.echo("    " + _("No value changed."))
        for line in (*each.changes, *(f"{_local(decision.made_at)}  {decision}" for decision in each.decisions)):
            echo(f"    {line}")


def _local(time: datetime.datetime) -> str:
    return f"{time.astimezone():%Y-%m-%d %H:%M}"


def print_effect(title: str, changed: Sequence[tuple[str, Reading]], before: Evaluation, after: Evaluation) -> None:
    """The readings that were set aside or restored, and the headline results before and after."""
    if not changed:
        click.echo(_("Nothing changed: it was already that way."))
        return
    echo(title.format(trial=after.trial.name, file=after.trial.place))
    print_table([(reading_place(each), reading_text(after.trial, table, each)) for table, each in changed], indent=2)
    rows = headline_changes(before, after)
    click.echo()
    print_table(rows, (_("Result"), _("Before"), _("Now")), indent=2)


def print_whole_effect(changed: Sequence[StoredTrial]) -> None:
    """The trials that were withdrawn or restored."""
    if not changed:
        click.echo(_("Nothing changed: that is how it already was."))
    for stored in changed:
        trial = stored.trial
        print_heading(trial.name, find_kind(trial.kind).label, trial.site, trial.date)
        echo(f"  {withdrawal_notice(stored) if stored.withdrawn else _('Whole trial restored')}")


def withdrawal_notice(stored: StoredTrial) -> str:
    text = _("This trial is withdrawn ({reason}). To restore it: fieldkit restore {id} --whole")
    return text.format(reason=stored.withdrawn, id=stored.short_id)


def print_withdrawn(left_out: Sequence[Withdrawn]) -> None:
    rows = [(key, t.name, t.kind, t.site or "", t.date or "", reason) for key, t, reason in left_out]
    print_table(rows, (_("Id"), _("Trial"), _("Kind"), _("Site"), _("Date"), _("Reason")), indent=2)


def withdrawn_data(left_out: Sequence[Withdrawn]) -> dict[str, object]:
    return {
        "trials": [
            {
                "id": key,
                "trial": t.name,
                "kind": t.kind,
                "site": t.site,
                "date": t.date and str(t.date),
                "withdrawn": reason,
            }
            for key, t, reason in left_out
        ]
    }


def history_data(revisions: Sequence[Revision]) -> dict[str, object]:
    with use_locale("en", "si"):
        return {"revisions": [_revision_data(each) for each in revisions]}


def _revision_data(revision: Revision) -> dict[str, object]:
    return {
        "revision": revision.number,
        "loaded_at": revision.loaded_at.isoformat(timespec="seconds"),
        "file": revision.trial.place,
        "in_force": revision.in_force,
        "changes": list(map(str, revision.changes)),
        "exclusions": [
            {
                "made_at": each.made_at.isoformat(timespec="seconds"),
                "row": each.reading.row,
                "column": each.reading.column,
                "reason": each.reason or None,
            }
            for each in revision.decisions
            if each.reading
        ],
        "withdrawals": [
            {"made_at": each.made_at.isoformat(timespec="seconds"), "reason": each.reason or None}
            for each in revision.decisions
            if not each.reading
        ],
    }
