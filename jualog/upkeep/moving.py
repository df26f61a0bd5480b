"""Moving an installation from SQLite to PostgreSQL."""

from contextlib import closing

from jualog.settings import Settings
from jualog.upkeep.databases import existing_database, place_of, refuse_if_in_use
from records.db import copying, migrate
from records.db.database import Database
from records.errors import JualogError


def move_to_postgres(settings: Settings, url: str) -> dict[str, int]:
    """All or nothing. Returns the rows in each table. The SQLite file stays."""
    if not url.startswith(("postgresql://", "postgres://", "postgresql+psycopg://")):
        raise JualogError("The target is not a URL like postgresql://user@host/name.")
    with existing_database(settings) as source, closing(Database(url)) as target:
        if not source.is_sqlite:
            raise JualogError(
                "This installation is on PostgreSQL already. "
                "To move it, use `jualog backup` and `jualog restore`."
            )
        refuse_if_in_use(source)
        # The writing transaction keeps out a server that is started meanwhile.
        with source.write() as old, target.write() as new:
            _require_empty(target, copying.holds_records(new))
            for connection in (old, new):
                if not migrate.is_current(connection):
                    migrate.upgrade(connection)
            copying.keep_others_out(new)
            _require_empty(target, copying.holds_records(new))
            return copying.copy_all(old, new)


def _require_empty(target: Database, holds_records: bool) -> None:
    if holds_records:
        raise JualogError(f"{place_of(target)} holds data already. Make an empty database for the move.")
