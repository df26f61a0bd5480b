import json
import re
from pathlib import Path

import pytest

from benchmarks.real_stores import POSTGRES_PASSWORD
from ingest.inbox import receive
from jualog.settings import Settings
from jualog.upkeep.doctor import configuration, examine, machine, storage
from records.db import migrate
from records.message import Incoming
from tests.backends import BOTH
from tests.examples import OPERATOR
from tests.stand_in import HANG_UP, all_providers, stand_in


def complaints(verdicts):
    return " | ".join(f"{each.status}: {each.found} {each.mend}" for each in verdicts if each.status != "ok")


@pytest.mark.backends(*BOTH)
def test_a_sound_installation(jualog):
    result = jualog("doctor", "--json")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["ok"]) == (0, True)
    assert {"pango", "models", "database", "queue", "work"} <= {each["check"] for each in report["checks"]}
    assert POSTGRES_PASSWORD not in result.output


@pytest.mark.parametrize("variables", [{"HOOK_SECERT": "hidden-7f3a"}])
def test_a_problem_comes_with_its_remedy_and_fails_the_command(jualog):
    result = jualog("doctor")
    assert (result.exit_code, "7f3a" in result.output) == (1, False)
    assert "To mend: Did you mean JUALOG_HOOK_SECRET?" in result.stdout


def test_it_creates_nothing(tmp_path, clock):
    assert "will be set up" in str(list(examine(Settings({"HOME": str(tmp_path / "new")}), clock())))
    assert list(tmp_path.iterdir()) == []


def test_missing_programs(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "install tesseract-ocr" in complaints(machine.check_tesseract())
    assert "fonts-dejavu-core" in complaints(machine.check_fonts())


@pytest.mark.parametrize(
    "wrong",
    [
        {"SEND_RATE": "fast"},
        {"JOB_THREADS": "-1"},
        {"LOG_LEVEL": "loud"},
        {"HOOK_SECRET": "short"},
        {"DEFAULT_GATEWAY": "pigeon"},
        {"PUBLIC_URL": "solar.example"},
    ],
)
def test_a_bad_setting(wrong):
    assert f"JUALOG_{next(iter(wrong))}" in complaints(configuration.check_settings(Settings(wrong)))


def test_every_variable_that_the_code_or_the_manual_names_is_known():
    root = Path(__file__).parents[3]
    files = [*root.glob("docs/*.md"), *root.glob("jualog/**/*.py"), *root.glob("messaging/**/*.py")]
    pattern = r'JUALOG_([A-Z_]*[A-Z])\b|(?:settings|variables)\.get\("([A-Z_]+)"'
    named = {a or b for file in files for a, b in re.findall(pattern, file.read_text())}
    assert named - {"DEMO_USER"} <= set(configuration.KNOWN_SETTINGS)


def test_gateways_are_called_only_on_request_and_without_credentials():
    with stand_in() as provider:
        settings = Settings(all_providers(provider.url))
        assert (complaints(configuration.check_gateways(settings, False)), provider.seen) == ("", [])
        provider.will_answer(401)
        provider.will_answer(HANG_UP)
        provider.will_answer(200)
        found = complaints(configuration.check_gateways(settings, True))
    assert found.startswith("problem: africastalking does not answer") and "|" not in found
    assert not any(
        seen.fields or seen.headers["Authorization"] or seen.headers["apiKey"] for seen in provider.seen
    )


def test_a_gateway_that_is_half_set_up():
    found = complaints(configuration.check_gateways(Settings({"AFRICASTALKING_USERNAME": "village"}), False))
    assert "Set JUALOG_HOOK_SECRET" in found and "set JUALOG_AFRICASTALKING_API_KEY" in found


@pytest.mark.parametrize(("revision", "remedy"), [("0002", "jualog backup"), ("9999", "Upgrade Jualog")])
def test_migrations_are_reported_and_not_applied(installation, database, revision, remedy):
    with database.write() as connection:
        connection.exec_driver_sql(f"UPDATE alembic_version SET version_num = '{revision}'")
    assert remedy in complaints(storage.check_database(installation.settings))
    with database.read() as connection:
        assert migrate.stored_revision(connection) == revision


def test_damaged_files_an_open_folder_and_a_full_disk(tmp_path, monkeypatch):
    settings = Settings({"HOME": str(tmp_path)})
    for name in ("jualog.sqlite3", "jobs.sqlite3"):
        (tmp_path / name).write_text("not a database " * 100)
    tmp_path.chmod(0o755)
    monkeypatch.setattr(storage, "LOW_BYTES", 10**18)
    assert "jualog restore" in complaints(storage.check_database(settings))
    assert "Delete" in complaints(storage.check_queue(settings))
    assert re.search("chmod 700 .*Make room", complaints(storage.check_home(settings)))


@pytest.mark.backends("postgresql")
def test_redis_is_down(installation, redis):
    redis.stop()
    assert "See that Redis runs" in complaints(storage.check_queue(installation.settings))


def test_replies_that_cannot_leave(installation, site, clock):
    receive(installation.database, Incoming("africastalking", "1", OPERATOR, "V 12.6"), clock())
    found = complaints(storage.check_work(installation.settings, clock()))
    assert "waiting for africastalking: 1" in found and "JUALOG_AFRICASTALKING_API_KEY" in found


def test_a_slip_in_a_catalogue(installation):
    (installation.settings.home / "locale").mkdir()
    (installation.settings.home / "locale/rw.po").write_text('msgid "Day {day}"\nmsgstr "Umunsi {umunsi}"\n')
    assert "rw.po: the translation of 'Day {day}'" in complaints(
        configuration.check_catalogues(installation.settings)
    )
