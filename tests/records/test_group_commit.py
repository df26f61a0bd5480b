import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
import sqlalchemy as sa

from benchmarks.real_kannel import wait_until
from records.db import opt_outs
from records.db.database import Database, StorageError
from records.db.group_commit import Done, GroupCommit
from records.db.opt_outs import set_opted_out


@pytest.fixture
def database(tmp_path):
    """Always SQLite: PostgreSQL groups its commits itself."""
    database = Database(f"sqlite:///{tmp_path}/group.sqlite3")
    opt_outs.table.create(database.engine)
    yield database
    database.close()


@pytest.fixture
def note(clock):
    def work(phone, connection, then=None):
        set_opted_out(connection, phone, True, clock())
        return then(connection) if then else phone

    return lambda phone, **options: partial(work, phone, **options)


def saved(database):
    with database.read() as connection:
        return sorted(connection.scalars(sa.select(opt_outs.table.c.phone)))


def behind_a_leader(groups, works, release):
    """The futures of a first piece of work, and of `works`, which queue while it is under way."""
    with ThreadPoolExecutor(len(works) + 1) as pool:
        futures = [pool.submit(groups.run, "first")]
        wait_until(lambda: groups._is_led and not groups._waiting, "the leader")
        for count, work in enumerate(works, 1):
            futures.append(pool.submit(groups.run, work))
            wait_until(lambda count=count: len(groups._waiting) == count, "a member")
        assert not any(future.done() for future in futures)
        release.set()
    return futures


def test_those_who_wait_share_the_next_commit_in_their_order():
    seen, release = [], threading.Event()

    def committer(group):
        release.wait(30)
        seen.append(group)
        return [Done(error=ValueError(work)) if work == "b" else Done(work.upper()) for work in group]

    first, a, b, c = behind_a_leader(GroupCommit(committer), ["a", "b", "c"], release)
    assert seen == [["first"], ["a", "b", "c"]]
    assert (first.result(), a.result(), repr(b.exception()), c.result()) == (
        "FIRST",
        "A",
        "ValueError('b')",
        "C",
    )


def test_a_failed_commit_is_told_to_all_who_wait_and_the_next_one_works():
    release = threading.Event()

    def committer(group):
        release.wait(30)
        if "first" in group:
            raise StorageError("locked")
        return [Done(work) for work in group]

    groups = GroupCommit(committer)
    assert [str(each.exception()) for each in behind_a_leader(groups, ["a", "b"], release)] == ["locked"] * 3
    assert groups.run("later") == "later"


def test_work_that_fails_is_undone_alone(database, note):
    outcomes = database.commit_group([note("1"), note("2", then=lambda _: 1 / 0), note("3")])
    assert [each.result or type(each.error) for each in outcomes] == ["1", ZeroDivisionError, "3"]
    assert saved(database) == ["1", "3"]


def test_a_full_disk_never_leaves_a_result_without_its_row(database, note):
    def fill_up(connection):
        connection.exec_driver_sql("PRAGMA max_page_count = 1")
        note("x" * 100_000)(connection)

    with pytest.raises(StorageError, match="full"):
        database.commit_group([note("1"), note("2", then=fill_up), note("3")])
    assert saved(database) == []


def test_a_commit_that_is_refused_gives_nobody_a_result(database, note):
    with database.write() as connection:
        connection.exec_driver_sql(
            "CREATE TABLE late (phone REFERENCES opt_outs DEFERRABLE INITIALLY DEFERRED)"
        )
    spoil = note(
        "2", then=lambda connection: connection.exec_driver_sql("INSERT INTO late VALUES ('nobody')")
    )
    with pytest.raises(sa.exc.IntegrityError):
        database.commit_group([note("1"), spoil])
    assert database.commit(note("3")) == "3"
    assert saved(database) == ["3"]


def test_each_of_many_threads_finds_its_work_committed(database, note):
    def commit_then_look(number):
        return database.commit(note(str(number))) in saved(database)

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(commit_then_look, range(200))) == [True] * 200


def test_the_lock_of_another_process_is_waited_for(database, note, tmp_path):
    other = sqlite3.connect(tmp_path / "group.sqlite3", isolation_level=None, check_same_thread=False)
    other.execute("BEGIN IMMEDIATE")
    threading.Timer(0.1, other.close).start()
    assert database.commit(note("1")) == "1"
