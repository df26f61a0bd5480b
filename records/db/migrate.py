"""Bringing a database up to date. `python -m records.db.migrate "What changed"` drafts a migration."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import sqlalchemy as sa

from records.errors import JualogError

if TYPE_CHECKING:
    from alembic.config import Config

FOLDER = Path(__file__).parent / "migrations"
_POSTGRES_LOCK = 7_010_916  # any number, as long as all our processes agree


def latest_revision() -> str:
    """Revisions are numbered in their file names, which spares every start the import of Alembic."""
    return max((path.name[:4] for path in (FOLDER / "versions").glob("[0-9]*.py")), default="0000")


def stored_revision(connection: sa.Connection) -> str | None:
    if not sa.inspect(connection).has_table("alembic_version"):
        return None
    return connection.scalar(sa.text("SELECT version_num FROM alembic_version"))


def is_current(connection: sa.Connection) -> bool:
    stored = stored_revision(connection)
    if stored is not None and stored > latest_revision():
        raise JualogError("This database was written by a newer Jualog. Upgrade Jualog to open it.")
    return stored == latest_revision()


def upgrade(connection: sa.Connection, revision: str = "head") -> None:
    from alembic import command

    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SET LOCAL lock_timeout = 0")  # another process may be migrating
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_POSTGRES_LOCK)))
    command.upgrade(_config(connection), revision)


def _config(connection: sa.Connection) -> "Config":
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(FOLDER).replace("%", "%%"))
    return config


def write_revision(message: str) -> None:
    """Draft the next migration from the difference between the tables and the migrations so far."""
    from alembic import command

    with sa.create_engine("sqlite://").begin() as connection:
        upgrade(connection)
        number = f"{int(latest_revision()) + 1:04}"
        command.revision(_config(connection), message, autogenerate=True, rev_id=number)


if __name__ == "__main__":
    write_revision(sys.argv[1])
