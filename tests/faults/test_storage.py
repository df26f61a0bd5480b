"""A full disk and a locked database acknowledge nothing, and the server carries on afterwards."""

import resource
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
import requests

from benchmarks.real_kannel import wait_until
from records.db.database import Database
from tests.backends import BOTH
from tests.processes import TEXT_HOOKS, by_kannel, by_ussd, hooks_only

READING = "1*12.6*851*120.5*698*79.6*1"


def refuses_then_recovers(url, phones, rows, fault):
    def deliver_all():
        texts = [hook(url, "1", "V 12.6", phone) for hook, phone in zip(TEXT_HOOKS, phones, strict=False)]
        return [each.status_code for each in texts], by_ussd(url, "1", READING, phones[3]).text

    with fault:
        statuses, screen = deliver_all()
    assert statuses == [503] * 3
    assert screen.startswith("END Sorry, we have a fault.")  # any other status shows the network's own error
    assert rows("messages") == rows("entries") == []

    statuses, screen = deliver_all()
    assert statuses == [200] * 3
    assert "saved: 12.6V" in screen
    assert len(rows("entries", field="volts", status="recorded")) == 4


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux limits a running process's files.")
@pytest.mark.backends("sqlite")
def test_a_full_disk(start, add_operators, rows, provider):
    phones, server = add_operators(4), start("serve").ready()
    assert requests.get(f"{server.url}/healthz").ok  # it has finished starting

    def limit_files(limits):
        parent = server.popen.pid
        resource.prlimit(parent, resource.RLIMIT_FSIZE, limits)
        for listing in Path(f"/proc/{parent}/task").glob("*/children"):
            for child in listing.read_text().split():
                resource.prlimit(int(child), resource.RLIMIT_FSIZE, limits)

    @contextmanager
    def no_room():
        usual = resource.getrlimit(resource.RLIMIT_FSIZE)
        limit_files((0, usual[1]))
        yield
        limit_files(usual)

    refuses_then_recovers(server.url, phones, rows, no_room())
    wait_until(lambda: {row.state for row in rows("outbox", kind="reply")} == {"sent"}, "the replies")
    assert requests.get(f"{server.url}/healthz").status_code == 200


@pytest.mark.backends(*BOTH)
def test_a_database_that_another_program_has_locked(installation, add_operators, rows, monkeypatch):
    phones = add_operators(4)
    monkeypatch.setattr("records.db.database.LOCK_WAIT_SECONDS", 0.1)
    installation.database.close()  # new connections take up the shorter wait

    @contextmanager
    def locked():
        with closing(Database(installation.settings.database_url)) as other, other.write() as connection:
            if not other.is_sqlite:
                connection.exec_driver_sql("LOCK sites, messages IN EXCLUSIVE MODE")
            yield

    with hooks_only(installation) as url:
        refuses_then_recovers(url, phones, rows, locked())


@pytest.mark.backends("postgresql")
def test_connections_that_postgresql_has_dropped(installation, site, values):
    with hooks_only(installation) as url:
        assert by_kannel(url, "1", "V 12.6").ok
        with closing(Database(installation.settings.database_url)) as other, other.read() as connection:
            connection.exec_driver_sql(
                "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
                "WHERE datname = current_database() AND pid <> pg_backend_pid()"
            )
        assert by_kannel(url, "2", "PV 854").ok or by_kannel(url, "2", "PV 854").ok
    assert values() == ["pv=854", "volts=12.6"]
