"""The data folder, the database, the job queue and the work that waits in them."""

import datetime as dt
import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import closing
from typing import Final

import sqlalchemy as sa

from jualog.jobs.queue import open_huey
from jualog.settings import Settings
from jualog.upkeep import stuck
from jualog.upkeep.databases import file_of, has_tables, place_of
from jualog.upkeep.doctor.verdicts import Verdict, ok, problem, warning
from messaging.gateways.registry import all_gateways, default_gateway
from records.db import messages, migrate, outbox
from records.db.database import Database, StorageError
from records.db.job_runs import last_runs
from records.errors import JualogError
from records.message import Outcome

LOW_BYTES: Final = 1_000_000_000
FULL_BYTES: Final = 50_000_000
_RESTORE: Final = "Stop Jualog and run `jualog restore --replace` with the latest backup."
_START: Final = (
    "See that `jualog serve` runs, and a `jualog worker` if JUALOG_JOB_THREADS is 0. Then read the log."
)


def check_home(settings: Settings) -> Iterator[Verdict]:
    home = settings.home
    nearest = next(path for path in (home, *home.parents) if os.path.lexists(path))
    ours = [nearest, *(home.glob("*.sqlite3*") if nearest == home else ())]
    if not nearest.is_dir():
        yield problem(f"{nearest} is not a folder.", "Set JUALOG_HOME to a folder.")
        return
    if closed := [path for path in ours if not os.access(path, os.R_OK | os.W_OK)]:
        yield problem(f"This user cannot write to {closed[0]}.", f"Run as its owner, or chown -R {home}.")
    elif nearest == home and home.stat().st_mode & (stat.S_IROTH | stat.S_IXOTH):
        yield warning(f"Other users can look into {home}, which holds phone numbers.", f"chmod 700 {home}")
    else:
        yield ok(f"{home} {'is' if nearest == home else 'will be'} the data folder.")
    free = shutil.disk_usage(nearest).free
    found, mend = f"Its disk has {free / 1e9:.2f} GB free.", "Make room: a full disk takes no readings."
    yield ok(found) if free >= LOW_BYTES else (warning if free >= FULL_BYTES else problem)(found, mend)


def check_database(settings: Settings) -> Iterator[Verdict]:
    try:
        database = Database(settings.database_url)
    except (JualogError, ValueError) as error:
        yield problem(str(error), "Correct JUALOG_DATABASE_URL, or unset it for SQLite.")
        return
    with closing(database):
        try:
            yield from _check_tables(database)
        except StorageError as error:
            reach = "See that PostgreSQL runs, and check JUALOG_DATABASE_URL."
            yield problem(str(error), f"If it is damaged: {_RESTORE}" if file_of(database) else reach)


def _check_tables(database: Database) -> Iterator[Verdict]:
    place, latest = place_of(database), migrate.latest_revision()
    if not has_tables(database):
        yield ok(f"{place} will be set up at the first start.")
        return
    with database.read() as connection:
        stored = str(migrate.stored_revision(connection))
        damage = connection.exec_driver_sql("PRAGMA quick_check(1)").scalar() if database.is_sqlite else "ok"
    if damage != "ok":
        yield problem(f"{place} is damaged: {damage}", _RESTORE)
    elif stored > latest:
        yield problem(f"{place} is at migration {stored}; this Jualog knows {latest}.", "Upgrade Jualog.")
    elif stored < latest:
        yield warning(
            f"{place} is at migration {stored} of {latest}.",
            "Run `jualog backup`, then start `jualog serve`, which migrates it.",
        )
    else:
        yield ok(f"{place} is at the latest migration, {latest}.")


def check_queue(settings: Settings) -> Iterator[Verdict]:
    is_redis, path = bool(settings.get("REDIS_URL")), settings.home / "jobs.sqlite3"
    is_on_sqlite = settings.database_url.startswith("sqlite")
    if is_redis and is_on_sqlite:
        yield warning(
            "Redis is set, but the database is SQLite, which other machines cannot share.",
            "Unset JUALOG_REDIS_URL, or run `jualog move-database`.",
        )
    if not is_redis and not is_on_sqlite and settings.get("JOB_THREADS") == "0":
        yield warning("Workers on other machines find photos up to a minute late.", "Set JUALOG_REDIS_URL.")
    if not is_redis and not os.path.exists(path):  # noqa: PTH110 - Path.exists raises in a closed folder
        yield ok("The job queue will be set up at the first start.")
        return
    try:
        with closing(open_huey(settings).storage) as queue:
            yield ok(f"Jobs waiting in {'Redis' if is_redis else path}: {queue.queue_size()}.")
    except Exception as error:
        mend = "See that Redis runs, and check JUALOG_REDIS_URL." if is_redis else f"Delete {path}."
        yield problem(f"The job queue cannot be used: {error}", mend)


def check_work(settings: Settings, now: dt.datetime) -> Iterator[Verdict]:
    try:
        with closing(Database(settings.database_url)) as database:
            if not has_tables(database):
                return
            with database.read() as connection:
                if not migrate.is_current(connection):
                    return
                found = [*_waiting_texts(connection, settings, now), *_waiting_jobs(connection, now)]
    except (JualogError, ValueError):
        return  # the checks of the database and the settings say why
    yield from found or [ok("No text, photo or job is stuck.")]


def _waiting_texts(connection: sa.Connection, settings: Settings, now: dt.datetime) -> Iterator[Verdict]:
    gateways = all_gateways(settings.variables)
    default = default_gateway(settings.variables, gateways)
    late = stuck.stuck_gateways(connection, gateways, default, now)
    for gateway in gateways:
        ours = sa.or_(*map(outbox.unfinished, stuck.queues_of(gateway, default)))
        query = sa.select(sa.func.count(), sa.func.max(outbox.table.c.problem)).where(ours)
        count, reason = connection.execute(query).one()
        found = f"Texts waiting for {gateway.name}: {count}."
        if gateway.name in late:
            mend = "Check that gateway's account and settings. The texts then leave by themselves."
            yield problem(f"{found} {reason or 'They are late.'}", mend if reason else _START)
        elif count and (unset := gateway.cannot_send()):
            yield warning(found, unset)


def _waiting_jobs(connection: sa.Connection, now: dt.datetime) -> Iterator[Verdict]:
    if stuck.photos_are_stuck(connection, now):
        yield problem("Photos have waited for over 15 minutes.", _START)
    if (runs := last_runs(connection)) and (jobs := stuck.stuck_jobs(connection, min(runs.values()), now)):
        yield problem(f"These jobs have not finished lately: {', '.join(jobs)}.", _START)
    if failed := messages.messages_with_outcome(connection, Outcome.FAILED):
        yield warning(
            f"Messages kept after a fault: {len(failed)}.", "List and replay them: `jualog replay`."
        )
