"""`jualog tasks`: the faults that a site's checklists found."""

import json

import click

from jualog.cli._shared import open_site
from records.errors import JualogError


@click.command()
@click.argument("code")
@click.option("--close", "numbers", type=int, multiple=True, metavar="NUMBER", help="Close this task first.")
@click.option("--all", "with_closed", is_flag=True, help="List the closed tasks too.")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON list.")
def command(code: str, numbers: tuple[int, ...], with_closed: bool, as_json: bool) -> None:
    """List a site's open maintenance tasks, or close one."""
    from messaging.checklist import ITEMS
    from messaging.language import language
    from records.db.tasks import close_task, open_tasks, tasks_of_site
    from records.entry import Source

    installation, site = open_site(code)
    if numbers:
        by = Source("cli", installation.now(), author="command line")
        with installation.database.write() as connection:
            for number in dict.fromkeys(numbers):
                if close_task(connection, site.id, number, by) is None:
                    raise JualogError(f"{site.code} has no open task {number}. Nothing was closed.")
    with installation.database.read() as connection:
        tasks = (tasks_of_site if with_closed else open_tasks)(connection, site.id)
    rows = [
        {
            "number": task.number,
            "item": task.item,
            "fault": ITEMS[task.item].title(language("en")),
            "remedy": ITEMS[task.item].remedy,
            "opened": site.local(task.opened_at).date().isoformat(),
            "closed": site.local(task.closed_at).date().isoformat() if task.closed_at else None,
        }
        for task in tasks
    ]
    if as_json:
        click.echo(json.dumps(rows))
        return
    for row in rows:
        rest = f"Closed {row['closed']}." if row["closed"] else row["remedy"]
        click.echo(f"{row['number']:>3}  {row['opened']}  {row['fault']}. {rest}")
    if not rows:
        click.echo(f"{site.code} has no open tasks.")
