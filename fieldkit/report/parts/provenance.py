"""What stands behind the numbers: the readings that were set aside, the files, and the version."""

from collections.abc import Iterable, Iterator

import fieldkit
from fieldkit.campaign import method_version
from fieldkit.core.language import N_, _
from fieldkit.core.trial import Source
from fieldkit.kinds import find_kind
from fieldkit.report.content import Block, Fold, Heading, Table, cells, joined, paragraph
from fieldkit.report.parts.layout import Layout, counted, more
from fieldkit.report.parts.readings import excluded_values
from fieldkit.report.parts.tables import OPEN_ROWS, dense_table, height

DIGEST_LENGTH = 16


def version() -> str:
    return _("fieldkit {version}, methods {methods}").format(version=fieldkit.__version__, methods=method_version())


def set_aside(layout: Layout) -> Iterator[str]:
    """A report with no annex still says that not all that was measured counts."""
    if count := sum(bool(reading.excluded) for each in layout.evaluations for _table, reading in each.trial.readings()):
        yield counted(N_("{count} {count:reading was|readings were} excluded from the results."), count)
    if count := len(layout.withdrawn):
        yield counted(N_("{count} {count:trial was|trials were} withdrawn."), count)


def excluded_readings(layout: Layout) -> Iterator[Block]:
    rows = [
        cells(layout.link(each), reading.row, values, reading.excluded)
        for each in layout.evaluations
        for reading, values in excluded_values(each.trial)
    ]
    yield Heading(_("Excluded readings"), 1, "excluded", listed=True)
    heading = [_("Trial"), _("Row"), _("Reading"), _("Reason")]
    yield Table(heading, rows, numeric=[1]) if rows else paragraph(_("No readings were excluded."))
    if layout.withdrawn:
        rows = [
            cells(trial.name, joined(find_kind(trial.kind).label, trial.site, trial.date), trial.place, reason)
            for _id, trial, reason in layout.withdrawn
        ]
        withdrawn = N_("{count:This trial was|These trials were} withdrawn and {count:is|are} not used in this report.")
        yield paragraph(counted(withdrawn, len(rows)))
        yield Table([_("Trial"), _("Kind, site and date"), _("File"), _("Reason")], rows)


def files(layout: Layout) -> Iterator[Block]:
    given: list[tuple[str, Iterable[Source]]] = [
        *((each.trial.name, (each.trial.source, *each.trial.attachments)) for each in layout.evaluations),
        *((each.design.name, (each.design.source, *each.design.files.values())) for each in layout.all_predictions),
    ]
    listed: dict[tuple[str, str], list[str]] = {}
    for name, sources in given:
        for source in sources:
            listed.setdefault((source.name, source.digest[:DIGEST_LENGTH]), []).append(name)
    yield Heading(_("Files and version"), 1, "files", listed=True)
    yield paragraph(
        _(
            "Calculated with {version}. The same files and version always give the same numbers. "
            "The code beside each file is the start of its SHA-256 checksum, which changes if the file does."
        ).format(version=version())
    )
    if listed:
        rows = [cells(*file, joined(names[0], more(len(names) - 1), separator=" ")) for file, names in listed.items()]
        table = dense_table([_("File"), "SHA-256", _("Trial or design")], rows)
        yield Fold(
            counted(N_("{count} {count:file|files}"), len(listed)), [table], opened=height(table) <= 3 * OPEN_ROWS
        )
