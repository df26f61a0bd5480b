import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from click.testing import CliRunner

from ingest.inbox import receive
from jualog.cli import main
from jualog.settings import Settings
from jualog.upkeep.backup import make_backup
from records.db import migrate
from records.db.database import Database
from records.message import Incoming
from tests.backends import BOTH
from tests.examples import OPERATOR


class Elsewhere:
    """Another installation, which has never been started."""

    def __init__(self, variables):
        self.settings = Settings({name: str(value) for name, value in variables.items()})

    def run(self, *arguments):
        environment = {f"JUALOG_{name}": value for name, value in self.settings.variables.items()}
        return CliRunner().invoke(main, list(map(str, arguments)), env=environment, catch_exceptions=False)

    def open(self):
        return closing(Database.open(self.settings.database_url))


@pytest.fixture
def elsewhere(tmp_path, request):
    on_postgres = getattr(request, "param", "sqlite") == "postgresql"
    url = {"DATABASE_URL": request.getfixturevalue("new_postgres_url")("template0")} if on_postgres else {}
    return Elsewhere({"HOME": tmp_path / "else where?", **url})


@pytest.fixture
def saved(filled, jualog, tmp_path):
    assert jualog("backup", "-o", tmp_path / "saved.zip").exit_code == 0
    return tmp_path / "saved.zip"


@pytest.mark.backends(*BOTH)
@pytest.mark.parametrize("elsewhere", BOTH, indirect=True)
def test_all_comes_back_on_either_database(every_table_filled, saved, elsewhere, database, everything, clock):
    assert saved.stat().st_mode & 0o777 == 0o600
    result = elsewhere.run("restore", saved, "--send-unsent")
    assert "messages 1, photos 1" in result.stdout
    with elsewhere.open() as restored:
        assert everything(restored) == everything(database) | {"leases": set(), "logins": set()}
        assert receive(restored, Incoming("cli", "2", "+254700000009", "Hello"), clock()).message.id == 2
    assert "Yego" in (elsewhere.settings.home / "locale/rw.po").read_text()


@pytest.mark.backends(*BOTH)
def test_a_backup_during_the_rush_is_of_one_moment(filled, clock, tmp_path):
    done = threading.Event()

    def rush():
        for number in range(500):
            if not done.is_set():
                receive(filled.database, Incoming("kannel", str(number), OPERATOR, "STATUS"), clock())

    with ThreadPoolExecutor() as pool:
        rushing = pool.submit(rush)
        try:
            counts = [make_backup(filled.settings, tmp_path, clock()).rows for _ in range(2)]
        finally:
            done.set()
        rushing.result()
    assert counts[0]["messages"] < counts[1]["messages"]
    assert all(rows["messages"] == rows["outbox"] for rows in counts)


def test_texts_that_were_waiting_are_not_sent_again(saved, elsewhere, everything):
    assert "Texts that were waiting then: 1" in elsewhere.run("restore", saved).stdout
    with elsewhere.open() as restored:
        assert [(row.state, row.due_at) for row in everything(restored)["outbox"]] == [("failed", None)]


@pytest.mark.backends(*BOTH)
def test_data_is_replaced_only_if_asked_and_is_then_kept(saved, filled, jualog, everything, clock):
    receive(filled.database, Incoming("cli", "2", OPERATOR, "PV 854"), clock())
    filled.database.close()
    assert "--replace" in jualog("restore", saved).stderr
    assert len(everything(filled.database)["messages"]) == 2
    filled.database.close()
    assert jualog("restore", saved, "--replace").exit_code == 0
    assert len(everything(filled.database)["messages"]) == 1
    (kept,) = filled.settings.home.glob("before-restore-*")
    if kept.suffix == ".zip":
        assert "messages 2" in jualog("restore", "--check", kept).stdout
    else:
        with closing(Database.open(f"sqlite:///{kept}")) as before:
            assert len(everything(before)["messages"]) == 2


@pytest.mark.backends("sqlite")
def test_a_database_in_use_is_left_alone_and_a_damaged_one_replaced(saved, filled, jualog, everything):
    assert "is in use" in jualog("restore", saved, "--replace").stderr
    filled.database.close()
    (filled.settings.home / "jualog.sqlite3").write_bytes(b"after the power cut" * 500)
    assert jualog("restore", saved).exit_code == 1
    assert jualog("restore", saved, "--replace").exit_code == 0
    assert len(everything(filled.database)["photos"]) == 1


def test_a_bad_file_is_named_and_changes_nothing(saved, elsewhere, tmp_path):
    whole, bad = saved.read_bytes(), tmp_path / "bad.zip"

    def repacked(change):
        with zipfile.ZipFile(saved) as old, zipfile.ZipFile(bad, "w") as new:
            for name in old.namelist():
                new.writestr(*change(name, old.read(name)))
        return bad.read_bytes()

    for content, complaint in [
        (b"", "not a Jualog backup"),
        (b"date,volts\n", "not a Jualog backup"),
        (repacked(lambda name, data: (f"other/{name}", data)), "not a Jualog backup"),
        (whole[:-100], "cut short or damaged"),
        (whole[:50_000] + b"\0" * 8 + whole[50_008:], "cut short or damaged"),
        (repacked(lambda name, data: (name, data.replace(b"Yego", b"Oya"))), "damaged"),
        (repacked(lambda n, d: (n.replace("locale", ".."), d.replace(b"locale/", b"../"))), "damaged"),
        (repacked(lambda name, data: (name, data.replace(b'"format": 1', b'"format": 2'))), "newer Jualog"),
    ]:
        bad.write_bytes(content)
        assert complaint in elsewhere.run("restore", bad).stderr
        assert list(elsewhere.settings.home.iterdir()) == []


@pytest.mark.parametrize("elsewhere", BOTH, indirect=True)
def test_an_earlier_release_is_saved_as_it_is_and_migrated_when_restored(elsewhere, tmp_path, everything):
    elsewhere.settings.home.mkdir()
    with closing(Database(elsewhere.settings.database_url)) as old:
        with old.write() as connection:
            migrate.upgrade(connection, "0002")
            connection.exec_driver_sql("INSERT INTO opt_outs VALUES ('+254700000009', '2026-06-05 02:10:00')")
        assert elsewhere.run("backup", "-o", tmp_path / "old.zip").exit_code == 0
        with old.read() as connection:
            assert migrate.stored_revision(connection) == "0002"
    new = Elsewhere({"HOME": tmp_path / "new"})
    assert new.run("restore", tmp_path / "old.zip").exit_code == 0
    with closing(Database(new.settings.database_url)) as restored:
        assert [row.phone for row in everything(restored)["opt_outs"]] == ["+254700000009"]


def test_a_failed_backup_leaves_the_last_one_and_nothing_else(saved, jualog, monkeypatch, tmp_path):
    def no_room(*_):
        raise OSError(28, "No space left on device")

    before = saved.read_bytes(), sorted(tmp_path.iterdir())
    monkeypatch.setattr(zipfile.ZipFile, "write", no_room)
    assert "No space left" in jualog("backup", "-o", saved).stderr
    assert (saved.read_bytes(), sorted(tmp_path.iterdir())) == before


def test_a_backup_neither_overwrites_another_file_nor_invents_a_database(filled, jualog, elsewhere, tmp_path):
    assert "is not a backup" in jualog("backup", "-o", filled.settings.home / "jualog.sqlite3").stderr
    assert "no Jualog database" in elsewhere.run("backup", "-o", tmp_path).stderr
    assert "no folder" in jualog("backup", "-o", tmp_path / "backups").stderr
