"""Photos of the checklist and the ruled sheet, from the message or the command to the records."""

import json
from dataclasses import replace
from decimal import Decimal

import pytest
import sqlalchemy as sa

from ingest import inbox
from ingest.photo_messages import answer_photos, attach_photo
from messaging.checklist import ITEMS
from messaging.language import language
from messaging.sheet_replies import TickedChecklist, checklist_wordings, day_runs
from messaging.sms_length import first_that_fits, to_gsm
from records.db import photos
from records.db.checklists import checklist_of_month
from records.db.entries import entries_between
from records.db.people import add_contact
from records.db.sites import add_site
from records.db.tasks import open_tasks
from records.maintenance import Task
from records.message import Incoming
from tests.examples import OPERATOR, make_site
from tests.other_sheets import JUNE, RULED, cell_of, checklist_photo, ruled_photo

WARNING = "DANGER: switch off the inverter and chargers now, or the battery switch. Call the electrician."
FAULTY = {"battery_burnt": ("", "tick"), "panels_dirty": ("", "cross"), "wiring_loose": ("", "")}
THUMB = (cell_of(RULED, "ac", 2).outline, cell_of(RULED, "ac", 12).outline)


@pytest.fixture
def send(database, clock, site):
    def send(*contents, sender=OPERATOR):
        clock.advance(minutes=1)
        names = tuple(map(str, range(len(contents))))
        incoming = Incoming("cli", str(clock()), sender, "", channel="whatsapp", media=names)
        message = inbox.receive(database, incoming, clock()).message
        for name, content in zip(names, contents, strict=True):
            attach_photo(database, message, content, name, clock())
        return answer_photos(database, message.id, clock()).reply

    return send


def tasks(database):
    with database.read() as connection:
        return [task.item for task in open_tasks(connection)]


def test_faults_open_tasks_once_and_the_warning_comes_first(send, database, site, jualog):
    with database.write() as connection:
        add_contact(connection, "+254700000009", site, role="electrician")
    reply = send(checklist_photo(**FAULTY))
    assert reply.startswith(
        f"{WARNING} We are texting the electrician. Checklist for June 2026: 20 fine, 2 faulty."
    )
    assert "2 Panels: dirty." in reply and "Not answered: Wiring: loose." in reply
    assert tasks(database) == ["battery_burnt", "panels_dirty"]
    with database.read() as connection:
        checklist = checklist_of_month(connection, site.id, JUNE)
        assert (len(checklist.answers), checklist.channel) == (22, "photo")
        assert connection.scalar(sa.select(photos.pages.c.overlay)).startswith(b"\xff\xd8")

    jualog("tasks", "KAP", "--close", "1")
    reply = send(checklist_photo(**FAULTY | {"wiring_loose": ("", "tick")}))
    assert tasks(database) == ["panels_dirty", "wiring_loose"]
    assert reply.startswith(f"If a battery is burnt or melted: {WARNING} Checklist")
    assert "Closed tasks stay closed." in reply and "Not answered" not in reply


def test_a_doubtful_burnt_battery_warns_and_stays_unanswered(send, database):
    reply = send(checklist_photo(battery_burnt=("tick", "dot")))
    assert reply.startswith(f"If a battery is burnt or melted: {WARNING}")
    assert "Not answered: Batteries: burnt or melted." in reply and not tasks(database)


def test_a_checklist_of_another_site_changes_nothing(send, database, site):
    with database.write() as connection:
        add_contact(connection, "+254733000111", add_site(connection, make_site(code="OTHER")))
    assert "not from your site" in send(checklist_photo(**FAULTY), sender="+254733000111")
    with database.read() as connection:
        assert not open_tasks(connection) and checklist_of_month(connection, site.id, JUNE) is None


def test_scan_tells_a_checklist_and_a_dry_run_saves_nothing(jualog, database, site, tmp_path):
    (photo := tmp_path / "list.jpg").write_bytes(checklist_photo(**FAULTY))
    line = json.loads(jualog("scan", photo, "--dry-run", "--json").stdout)
    assert (line["kind"], line["checks"]["panels_dirty"], line["checks"]["wiring_loose"]) == (
        "checklist",
        "fault",
        "blank",
    )
    assert not tasks(database)
    told = jualog("scan", photo).stdout
    assert WARNING in told and "fault: Panels: dirty (task 2)" in told and "blank: Wiring: loose" in told
    assert tasks(database) == ["battery_burnt", "panels_dirty"]


def test_a_ruled_sheet_beside_a_checklist_is_recorded_and_its_covered_days_named(send, database, site):
    reply = send(ruled_photo(covered=THUMB), checklist_photo(**FAULTY))
    assert reply.startswith(WARNING) and "Sheet for June 2026:" in reply
    # The first thumb reaches into the rows beside day 2, and day 12 is still to come.
    assert "Parts of days 1-3 are covered or cut off." in reply
    assert "day 3: 5.8 should be 3.8" in reply
    with database.read() as connection:
        entries = entries_between(connection, site.id, JUNE.first, JUNE.last)
    pv = [(entry.value, bool(entry.crop_id)) for entry in entries if entry.field == "pv"]
    assert pv == [(Decimal(text), True) for text in ("843.2", "846.5", "850.3", "853.6")]
    assert not [entry for entry in entries if entry.field == "ac"]


def test_scan_names_covered_cells_and_wrong_sums(jualog, site, tmp_path):
    (photo := tmp_path / "ruled.jpg").write_bytes(ruled_photo(covered=THUMB))
    line = json.loads(jualog("scan", photo, "--dry-run", "--json").stdout)
    assert {(2, "ac"), (12, "ac")} <= {(each["day"], each["field"]) for each in line["unseen"]}
    assert line["wrong_sums"] == [{"day": 3, "column": "daily_pv", "written": 5.8, "correct": 3.8}]
    assert "covered or cut off: ac on day" in jualog("scan", photo, "--dry-run").stdout


@pytest.mark.parametrize("code", ["en", "sw", "fr"])
def test_the_worst_checklist_still_fits_with_its_warning_and_gaps(code, clock):
    keys, tongue = list(ITEMS), language(code)
    opened = [Task(1, 100 + number, key, clock()) for number, key in enumerate(keys[:12])]
    sheet = TickedChecklist(JUNE, [], keys[:13], keys[13:], True, keys[12:13], opened)
    for each in (sheet, replace(sheet, closed=keys[:1])):
        reply = first_that_fits(checklist_wordings(tongue, each), 3)
        assert to_gsm(tongue.say(ITEMS["battery_burnt"].remedy)) in reply[:190]
        assert " 11." in reply and not reply.endswith("...")


def test_days_are_named_in_runs():
    assert day_runs([7, 2, 1, 3, 2, 9, 10]) == "1-3, 7, 9-10"
