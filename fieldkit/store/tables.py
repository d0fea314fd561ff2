"""The tables. They know no kind, so adding one needs no migration. A change here needs one."""

import datetime
import re
from typing import Any

from sqlalchemy import (
    Boolean,
    Column,
    Date,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    TypeDecorator,
)

# PostgreSQL takes no NUL, and neither engine half a surrogate pair. U+FDD0 is a noncharacter, kept for such uses.
UNSTORABLE = re.compile("[\0\ud800-\udfff\ufdd0]")
_ESCAPE = re.compile("\ufdd0([0-9a-f]{4})")


def escaped(text: str | None) -> str | None:
    return text and UNSTORABLE.sub(lambda hit: f"\ufdd0{ord(hit[0]):04x}", text)


class AnyText(TypeDecorator[str]):
    """Text that comes back as it went in, whatever it holds."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        return escaped(value)

    def process_result_value(self, value: str | None, dialect: Dialect) -> str | None:
        return _ESCAPE.sub(lambda hit: chr(int(hit[1], 16)), value) if value and "\ufdd0" in value else value


def now() -> datetime.datetime:
    """Times are stored in UTC, with no zone, alike on both engines."""
    return datetime.datetime.now(datetime.UTC).replace(tzinfo=None)


def _key(name: str, kind: Any, *references: ForeignKey) -> Column[Any]:
    return Column(name, kind, *references, primary_key=True, autoincrement=False)


def _required(name: str, kind: Any, *references: ForeignKey, index: bool = False) -> Column[Any]:
    return Column(name, kind, *references, nullable=False, index=index)


def _entry_columns() -> list[Column[Any]]:
    """A value as recorded: a number in `unit` with its `si` value, or `text`; and how it was `typed`."""
    return [
        _key("field", Text),
        Column("value", Double),
        Column("text", AnyText),
        _required("unit", Text),
        _required("typed", AnyText),
        Column("si", Double),
    ]


metadata = MetaData()

format_version = Table("fieldkit_format", metadata, _key("version_num", Text))  # Alembic's
settings = Table("settings", metadata, _key("name", Text), _required("value", AnyText))
files = Table("files", metadata, _key("digest", Text), _required("content", LargeBinary))

trials = Table(
    "trials",
    metadata,
    _key("id", Text),
    _required("revision_id", Integer, index=True),  # the one in force
    _required("name_key", Text, index=True),
    _required("site_key", Text, index=True),
    _required("method_version", Text, index=True),  # behind its results; empty while it has none
    Column("withdrawn", AnyText),  # the reason, while the whole trial is set aside
)
revisions = Table(
    "revisions",
    metadata,
    _key("id", Integer),
    _required("trial_id", Text, ForeignKey("trials.id"), index=True),
    _required("number", Integer),
    _required("loaded_at", DateTime),
    _required("digest", Text),
    _required("kind", Text),
    _required("name", AnyText),
    Column("campaign", AnyText),
    Column("site", AnyText),
    Column("date", Date),
    Column("operator", AnyText),
    Column("latitude", Double),
    Column("longitude", Double),
    Column("design", AnyText),
    Column("notes", AnyText),
    Column("extras", AnyText),  # JSON
    Column("remarks", AnyText),  # JSON
    _required("file_name", AnyText),
    _required("file_digest", Text, ForeignKey("files.digest")),
    Column("tab", AnyText),
    Column("submission", AnyText),
    Column("instance", AnyText),
    Column("replaces", AnyText),
    Column("edits", Integer),
    _required("readings_key", Text, index=True),  # these two find a trial that comes again under another identity
    _required("file_key", Text, index=True),
)
header_values = Table(
    "header_values",
    metadata,
    _key("revision_id", Integer, ForeignKey("revisions.id")),
    *_entry_columns(),
    sqlite_with_rowid=False,
)
readings = Table(
    "readings",
    metadata,
    _key("revision_id", Integer, ForeignKey("revisions.id")),
    _key("place", Integer),  # from 1, on through all the trial's tables
    _required("table_name", Text),
    _required("file_row", Integer),
    Column("grid_column", Integer),
    Column("note", AnyText),
    Column("excluded_in_file", AnyText),
    Column("excluded", AnyText),  # the reason in force, after `exclude` and `restore`
    Column("extras", AnyText),  # JSON
    sqlite_with_rowid=False,
)
reading_values = Table(
    "reading_values",
    metadata,
    _key("revision_id", Integer, ForeignKey("revisions.id")),
    _key("place", Integer),
    *_entry_columns(),
    sqlite_with_rowid=False,
)
exclusions = Table(
    "exclusions",
    metadata,
    _key("id", Integer),
    _required("revision_id", Integer, ForeignKey("revisions.id"), index=True),
    _required("place", Integer),
    Column("reason", AnyText),  # none where the reading was restored
    _required("carried", Boolean),  # from the revision before
    _required("made_at", DateTime),
)
withdrawals = Table(
    "withdrawals",
    metadata,
    _key("id", Integer),
    _required("revision_id", Integer, ForeignKey("revisions.id"), index=True),  # in force at the time
    Column("reason", AnyText),  # none where the trial was restored
    Column("rejected", AnyText),  # the edit of a submission, where its server decided and not the user
    _required("made_at", DateTime),
)
attachments = Table(
    "attachments",
    metadata,
    _key("id", Integer),
    _required("trial_id", Text, ForeignKey("trials.id"), index=True),
    _required("file_name", AnyText),
    _required("file_digest", Text, ForeignKey("files.digest")),
)
submission_keys = Table(  # every id of a form submission, and the keys that lead to a corrected trial
    "submission_keys", metadata, _key("key", Text), _required("trial_id", Text, ForeignKey("trials.id"))
)

designs = Table(
    "designs",
    metadata,
    _key("id", Integer),
    _required("name_key", Text, index=True),
    Column("campaign", AnyText),
    _required("number", Integer),
    _required("in_force", Boolean),
    _required("loaded_at", DateTime),
    _required("digest", Text),
    _required("kind", Text),
    _required("name", AnyText),
    _required("file_name", AnyText),
    _required("file_digest", Text, ForeignKey("files.digest")),
)
design_files = Table(
    "design_files",
    metadata,
    _key("design_id", Integer, ForeignKey("designs.id")),
    _key("file_name", AnyText),  # as the design writes it
    _required("file_digest", Text, ForeignKey("files.digest")),
)

evaluations = Table(
    "evaluations",
    metadata,
    _key("trial_id", Text, ForeignKey("trials.id")),
    Column("design", AnyText),
    _required("record", AnyText),  # JSON: what it takes to show the results again
)
results = Table(
    "results",
    metadata,
    _key("trial_id", Text, ForeignKey("trials.id")),
    _key("name", Text),
    _required("value", Double),
    _required("unit", AnyText),
    Column("low", Double),
    Column("high", Double),
    Column("rating", Text),
    sqlite_with_rowid=False,
)
findings = Table(
    "findings",
    metadata,
    _key("trial_id", Text, ForeignKey("trials.id")),
    _key("place", Integer),
    _required("code", Text),
    _required("severity", Text),
    _required("file_rows", Text),  # JSON
    _required("message_values", AnyText),  # JSON
    _required("message", AnyText),  # in English and SI, for those who read with SQL
)
comparisons = Table(
    "comparisons",
    metadata,
    _key("trial_id", Text, ForeignKey("trials.id")),
    _key("name", Text),
    _required("measured", Double),
    Column("predicted", Double),
    _required("unit", AnyText),
    _required("aim", Text),
    Column("deviation_pct", Double),
    _required("verdict", Text),
    sqlite_with_rowid=False,
)
dependencies = Table(  # the designs, trial names and sites that a trial's results rest on, and its copy keys
    "dependencies",
    metadata,
    _key("trial_id", Text, ForeignKey("trials.id")),
    Column("key", Text, primary_key=True, index=True),
    sqlite_with_rowid=False,
)

inbox = Table(
    "inbox",
    metadata,
    _key("key", Text),
    _required("instance", AnyText),
    _required("received_at", DateTime),
    _required("state", Text, index=True),  # pending, loaded or refused
    Column("problem", AnyText),
    _required("file_digest", Text, ForeignKey("files.digest")),  # the XML
)
inbox_files = Table(
    "inbox_files",
    metadata,
    _key("id", Integer),
    _required("inbox_key", Text, ForeignKey("inbox.key"), index=True),
    _required("file_name", AnyText),
    _required("file_digest", Text, ForeignKey("files.digest")),
)
