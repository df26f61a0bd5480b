"""Alembic's entry point. `records.db.migrate` hands it an open transaction."""

from typing import Any, Literal

import sqlalchemy as sa
from alembic import context

from records.db.schema import all_tables


def _render_plain_types(kind: str, item: Any, _context: Any) -> str | Literal[False]:
    # A migration names no class of ours, so it still runs when the code has moved on.
    if kind == "type" and isinstance(item, sa.TypeDecorator):
        return f"sa.{item.impl!r}"
    return False


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=all_tables(),
    render_as_batch=True,
    render_item=_render_plain_types,
    transactional_ddl=True,
)
with context.begin_transaction():
    context.run_migrations()
