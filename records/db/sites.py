"""Stored sites."""

import dataclasses
import json
from functools import lru_cache
from typing import Any

import sqlalchemy as sa

from records.db.prepared import Prepared
from records.db.schema import FreeText, id_column, metadata
from records.errors import JualogError
from records.site import Site
from records.site_settings import settings_of, site_from_settings

table = sa.Table(
    "sites",
    metadata,
    id_column(),
    sa.Column("code", sa.Text, nullable=False, unique=True),
    sa.Column("name", FreeText, nullable=False),
    sa.Column("country", sa.Text, nullable=False, index=True),
    sa.Column("timezone", sa.Text, nullable=False),
    # JSON of every setting as text, so that a new optional setting needs no migration.
    sa.Column("settings", sa.Text, nullable=False),
    # Rises with every change to the site or its readings; tells a cache that it is stale.
    sa.Column("revision", sa.BigInteger, nullable=False, default=0),
)

SITE_COLUMNS = (table.c.id, table.c.settings)
_THIS = table.c.id == sa.bindparam("site")
_LOCK = Prepared(table.update().where(_THIS).values(revision=table.c.revision + 1))
_BY_CODE = Prepared(sa.select(*SITE_COLUMNS).where(table.c.code == sa.bindparam("code")))
_NEXT_COUNTRY = Prepared(
    sa.select(sa.func.min(table.c.country)).where(table.c.country > sa.bindparam("after"))
)
_BY_ID = Prepared(sa.select(*SITE_COLUMNS, table.c.revision).where(_THIS))


def add_site(connection: sa.Connection, site: Site) -> Site:
    if find_site(connection, site.code):
        raise JualogError(f"There is already a site {site.code}.")
    site_id = connection.execute(table.insert().returning(table.c.id), _columns(site)).scalar_one()
    return site_from_row(site_id, _columns(site)["settings"])


def update_site(connection: sa.Connection, site: Site) -> None:
    if site.code != site_by_id(connection, site.id).code:
        raise JualogError("A site's code cannot change: it is printed on its sheets.")
    lock_site(connection, site.id)
    connection.execute(table.update().where(table.c.id == site.id), _columns(site))


def lock_site(connection: sa.Connection, site_id: int) -> None:
    """Call before changing a site's records: other writers to the site then wait for this transaction."""
    _LOCK.run(connection, {"site": site_id})


def find_site(connection: sa.Connection, code: str) -> Site | None:
    if not (code.isascii() and code.isprintable()):
        return None
    row = _BY_CODE.first(connection, {"code": code.strip().upper()})
    return site_from_row(*row) if row else None


def get_site(connection: sa.Connection, code: str) -> Site:
    if (site := find_site(connection, code)) is None:
        raise JualogError(f"There is no site {code!r}. `jualog site list` shows the sites.")
    return site


def site_by_id(connection: sa.Connection, site_id: int) -> Site:
    return site_and_revision(connection, site_id)[0]


def site_and_revision(connection: sa.Connection, site_id: int) -> tuple[Site, int]:
    [row] = _BY_ID.rows(connection, {"site": site_id})
    return site_from_row(row.id, row.settings), row.revision


def all_sites(connection: sa.Connection) -> list[Site]:
    rows = connection.execute(sa.select(*SITE_COLUMNS).order_by(table.c.code))
    return [site_from_row(*row) for row in rows]


def countries(connection: sa.Connection) -> list[str]:
    """Step by step along the index: DISTINCT would read every site's entry, and a text waits for this."""
    found: list[str] = []
    while country := _NEXT_COUNTRY.scalar(connection, {"after": found[-1] if found else ""}):
        found.append(country)
    return found


@lru_cache(maxsize=20_000)
def site_from_row(site_id: int, settings_json: str) -> Site:
    settings = json.loads(settings_json)
    equipment = settings.pop("equipment", {})
    return dataclasses.replace(site_from_settings(settings), id=site_id, equipment=equipment)


def _columns(site: Site) -> dict[str, Any]:
    settings = {setting: text for setting, text in settings_of(site).items() if text}
    site = dataclasses.replace(site_from_settings(settings), equipment=site.equipment)  # it must load again
    return {
        "code": site.code,
        "name": site.name,
        "country": site.country,
        "timezone": site.timezone,
        "settings": json.dumps(settings | {"equipment": dict(site.equipment)}),
    }
