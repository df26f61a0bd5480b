"""Secrets that the installation makes for itself. They are kept here so that all its machines share them."""

import secrets

import sqlalchemy as sa

from records.db.schema import metadata

table = sa.Table(
    "installation_secrets",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("value", sa.Text, nullable=False),
)

_INSERT = sa.text(
    "INSERT INTO installation_secrets (name, value) VALUES (:name, :value) ON CONFLICT DO NOTHING"
)


def find_secret(connection: sa.Connection, name: str) -> str | None:
    return connection.scalar(sa.select(table.c.value).where(table.c.name == name))


def ensure_secret(connection: sa.Connection, name: str, random_bytes: int = 32) -> str:
    connection.execute(_INSERT, {"name": name, "value": secrets.token_hex(random_bytes)})
    return str(find_secret(connection, name))


def spend_secret(connection: sa.Connection, name: str) -> bool:
    """True for one caller only."""
    return connection.execute(table.delete().where(table.c.name == name)).rowcount > 0
