"""Stored designs. Each belongs to a campaign, so that two campaigns may use one name for different designs."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection, select

from fieldkit.core.problems import InputError
from fieldkit.core.trial import Source
from fieldkit.designs.declaration import SITE, Design, handle
from fieldkit.readers import design_from
from fieldkit.store.files import keep_files, read_files
from fieldkit.store.keys import SHORT_ID, design_key
from fieldkit.store.rows import insert, next_id, select_in
from fieldkit.store.tables import design_files, designs, now

CURRENT_DESIGNS = select(designs).where(designs.c.in_force).order_by(designs.c.id)


def stored_designs(connection: Connection, keys: Iterable[str]) -> dict[str, dict[str | None, Design | None]]:
    """Every campaign's design with each of these keys, by its handle."""
    held: dict[str, dict[str | None, Design | None]] = defaultdict(dict)
    for row in select_in(connection, CURRENT_DESIGNS, designs.c.name_key, dict.fromkeys(keys)):
        held[handle(row.name, row.kind)][row.campaign] = None
        with suppress(InputError):  # its trials say that it is missing, and `db check` says why
            held[handle(row.name, row.kind)][row.campaign] = read_design(connection, row)
    return held


def design_keys(connection: Connection, campaigns: Collection[str | None] | None) -> list[str]:
    return [row.name_key for row in _owned(connection, campaigns)]


def write_design(connection: Connection, design: Design, campaign: str | None) -> int | None:
    """Store a campaign's design and give its revision's number; None where it is as it was."""
    key = design_key(design.name, design.kind)
    own = CURRENT_DESIGNS.where(designs.c.name_key == key, designs.c.campaign == campaign)
    before = connection.execute(own).first()
    if before and before.digest == design.digest:
        return None
    if before:
        connection.execute(designs.update().where(designs.c.id == before.id).values(in_force=False))
    keep_files(connection, [design.source, *design.files.values()])
    design_id, number = next_id(connection, designs), before.number + 1 if before else 1
    connection.execute(
        designs.insert().values(
            id=design_id,
            name_key=key,
            campaign=campaign,
            number=number,
            in_force=True,
            loaded_at=now(),
            digest=design.digest,
            kind=design.kind,
            name=design.name,
            file_name=design.source.name,
            file_digest=design.source.digest,
        )
    )
    named = design.files.items()
    rows = [{"design_id": design_id, "file_name": name, "file_digest": file.digest} for name, file in named]
    insert(connection, design_files, rows)
    return number


def read_design_files(connection: Connection, row: Any) -> list[Source]:
    """A stored design's own file, then those that it names."""
    named = connection.execute(select(design_files).where(design_files.c.design_id == row.id)).all()
    return read_files(connection, [row, *named])


def read_design(connection: Connection, row: Any) -> Design:
    """Raises InputError if this version no longer accepts it."""
    source, *others = read_design_files(connection, row)
    return replace(design_from(source, {each.name: each for each in others}.__getitem__), name=row.name)


def read_stored_design(connection: Connection, design_id: int) -> Design:
    row = connection.execute(select(designs).where(designs.c.id == design_id)).one()
    return replace(read_design(connection, row), campaigns=(row.campaign,))


def site_records(connection: Connection, site: str | None = None) -> list[Design]:
    """Those that can be read, each with its campaign, which is usually None."""
    query = CURRENT_DESIGNS.where(designs.c.name_key == design_key(site, SITE) if site else designs.c.kind == SITE)
    found = []
    for row in connection.execute(query).all():
        with suppress(InputError):
            found.append(replace(read_design(connection, row), campaigns=(row.campaign,)))
    return found


def design_files_of(
    connection: Connection, campaigns: Collection[str | None] | None, used: Iterable[tuple[str | None, Design]]
) -> list[tuple[str | None, str, list[Source]]]:
    """The campaign, key and files of each design that is `used`, or that these campaigns own, readable or not."""
    found = {(owner, design_key(each.name, each.kind)): [each.source, *each.files.values()] for owner, each in used}
    found |= {(row.campaign, row.name_key): read_design_files(connection, row) for row in _owned(connection, campaigns)}
    return [(owner, key[:SHORT_ID], files) for (owner, key), files in found.items()]


def _owned(connection: Connection, campaigns: Collection[str | None] | None) -> list[Any]:
    """Sites' records go with their trials, so that one client's campaign never brings in another client's."""
    rows = connection.execute(CURRENT_DESIGNS)
    return [row for row in rows if campaigns is None or (row.campaign in campaigns and row.kind != SITE)]
