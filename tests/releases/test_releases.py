"""What each release stored and printed still opens. The folders beside this file are never changed."""

import datetime as dt
import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from jualog.installation import Installation
from jualog.settings import Settings
from jualog.web.app import create_app
from tests.examples import OPERATOR
from tests.releases.keep import ON_PAPER, PASSWORD
from tests.signing_in import signed_in, words

pytestmark = pytest.mark.backends("sqlite")
RELEASES = sorted(Path(__file__).parent.glob("[0-9]*.*"))
EXPORTED = """date,time,volts,soc,pv,gen,ac,dc,gen_hours,fuel_fill,tank,fuel_meter,weather,note,new_meters
2026-06-01,,12.6,,838.2,,,,,,,,,,
2026-06-02,,12.5,,842.0,,,,,,,,,,
2026-06-03,,12.7,,846.9,,,,,,,,,,
2026-06-04,05:10,12.6,,851,120.5,698,79.6,,,,,sunny,,
2026-06-05,05:10,12.5,,854,0.0,700,,,20,,,,Pumpu imewashwa,gen=0.0
2026-06-06,05:10,12.4,,,2.5,,,,,,,,,
"""


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


def row_counts(path):
    with closing(sqlite3.connect(path)) as connection:
        tables = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return {name: connection.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for (name,) in tables}


class TestItsDatabase:
    @pytest.fixture
    def installation(self, release, tmp_path, clock, backend):
        path = tmp_path / "jualog.sqlite3"
        path.write_bytes(gzip.decompress((release / "jualog.sqlite3.gz").read_bytes()))
        before = row_counts(path)
        clock.time = dt.datetime(2026, 6, 6, 7, tzinfo=dt.UTC)
        opened = Installation.open(Settings({"HOME": str(tmp_path)}), clock)
        assert before.items() <= row_counts(path).items()
        yield opened
        opened.database.close()

    def test_the_records_are_whole_and_the_conversation_goes_on(self, jualog):
        assert jualog("export", "KAP", "--format", "csv").stdout == EXPORTED
        assert "400" in jualog("equipment", "KAP", "--json").stdout
        reply = jualog("sms", OPERATOR, "V 12.6 PV 862", "--at", "2026-06-07T05:10:00+03:00").stdout
        assert "12.6V PV862" in reply and "saved" not in reply  # the operator chose Swahili

    def test_its_user_signs_in_and_finds_the_history(self, installation):
        app = create_app(installation)
        app.config.update(WTF_CSRF_ENABLED=False)
        supervisor = signed_in(app, "supervisor", PASSWORD)
        assert "584" in words(supervisor.get("/review"))
        assert "Batteries: dirty" in words(supervisor.get("/sites/KAP/maintenance"))
        assert "PV 856" in words(supervisor.get("/sites/KAP/messages"))
        assert supervisor.get("/review/crops/1.jpg").data.startswith(b"\xff\xd8")


def test_its_backup_restores(release, jualog, database):
    database.close()  # a database in use is not replaced
    assert jualog("restore", release / "backup.zip", "--replace").exit_code == 0
    assert jualog("export", "KAP", "--format", "csv").stdout == EXPORTED


def scan(jualog, path):
    return [json.loads(line) for line in jualog("scan", path, "--json", "--dry-run").stdout.splitlines()]


def numbers(page):
    return {(each["day"], each["field"]): each["value"] for each in page["values"]}


def test_its_sheets_still_read(release, jualog, site):
    (boxed,) = scan(jualog, release / "readings.jpg")
    assert numbers(boxed) == {
        (day, field): float(text)
        for day, row in ON_PAPER.items()
        for field, text in zip(("volts", "pv"), row, strict=True)
    }
    blank = scan(jualog, release / "blank.pdf")
    assert [(page["site"], page["month"], page["error"], page["values"]) for page in blank] == [
        ("KAP", "2026-06", None, [])
    ] * 2


def test_its_checklist_and_ruled_sheet_still_read(release, jualog, site):
    (checklist,) = scan(jualog, release / "checklist.jpg")
    answers = checklist["checks"]
    assert [item for item in answers if answers[item] == "fault"] == ["panels_dirty"]
    assert len(answers) == 23 and list(answers.values()).count("fine") >= 20  # a faint tick stays unanswered
    (ruled,) = scan(jualog, release / "ruled.jpg")
    assert [numbers(ruled)[day, "pv"] for day in range(1, 5)] == [843.2, 846.5, 850.3, 853.6]
