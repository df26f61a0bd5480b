"""What the commands for backups and moves share."""

from collections.abc import Mapping


def contents(rows: Mapping[str, int]) -> str:
    named = {"sites": "sites", "entries": "values", "messages": "messages", "photos": "photos"}
    counts = ", ".join(f"{word} {rows.get(table, 0):,}" for table, word in named.items())
    return f"{counts}; {sum(rows.values()):,} rows in all"
