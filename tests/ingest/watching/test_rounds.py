import dataclasses
import datetime as dt
from zoneinfo import ZoneInfo

import pytest

from ingest.watching import rounds
from ingest.watching.rounds import make_round
from records.db import outbox
from records.db.database import Database
from records.db.people import add_contact
from records.db.sites import add_site, update_site
from records.db.watches import due_site_ids
from records.site import QuietHours
from tests.examples import OPERATOR, make_site

NAIROBI = ZoneInfo("Africa/Nairobi")
ROLES = {OPERATOR: "operator", "+254700000002": "supervisor", "+254700000003": "electrician"}


class Village:
    """The site with its three people. 5 June 2026 is a Friday."""

    def __init__(self, phone):
        self.phone, self.seen, self.rows = phone, 0, []

    def at(self, time):
        self.phone.clock.time = dt.datetime.fromisoformat(time if time[4] == "-" else f"2026-{time}").replace(
            tzinfo=NAIROBI
        )

    def round(self, time, database=None):
        """What is newly queued, as `kind role`."""
        self.at(time)
        make_round(database or self.phone.database, self.phone.clock)
        with self.phone.database.read() as connection:
            query = outbox.table.select().where(outbox.table.c.id > self.seen, outbox.table.c.kind != "reply")
            self.rows = connection.execute(query).all()
        self.seen = max([self.seen, *(row.id for row in self.rows)])
        return [f"{row.kind} {ROLES[row.phone]}" for row in self.rows]

    def morning(self, day, volts, hour="05:10"):
        self.at(f"{day} {hour}")
        count = self.phone.clock().toordinal() - 739_700
        self.phone.send(f"V {volts} PV {3 * count} GEN 5 AC {2 * count} DC 7")
        return self.round(f"{day} {hour}:30")

    def change(self, **settings):
        with self.phone.database.write() as connection:
            update_site(connection, dataclasses.replace(self.phone.site, **settings))


@pytest.fixture
def village(phone, database, site):
    with database.write() as connection:
        for number, role in ROLES.items():
            add_contact(connection, number, site, role)
    village = Village(phone)
    assert village.morning("06-04", 12.6) == []
    return village


def test_a_missing_reading_is_asked_for_once_even_after_a_restart(village, installation):
    assert village.round("06-05 07:59") == []
    assert village.round("06-05 08:00") == ["reminder operator"]
    assert village.rows[0].text.startswith("KAP: We have no reading for today.")
    village.change(name="so that the site is visited again")
    restarted = Database.open(installation.settings.database_url)
    assert village.round("06-05 09:00", restarted) == []
    restarted.close()


def test_no_reminder_once_the_reading_came_even_if_it_is_held(village):
    village.morning("06-05", 12.6)
    assert village.round("06-05 08:00") == []
    village.at("06-06 05:10")
    village.phone.send("V 126")
    assert village.round("06-06 08:00") == []


def test_reminders_keep_the_sites_own_time(village):
    village.change(timezone="Africa/Dakar", usual_time=dt.time(5))
    assert village.round("06-05 09:59") == []
    assert village.round("06-05 10:00") == ["reminder operator"]  # 07:00 in Dakar


def test_silence_goes_to_the_supervisor_once_with_a_word_when_it_ends(village):
    told = [village.round(f"06-{day:02} 08:00") for day in range(5, 16)]
    assert [day for day, news in enumerate(told, 5) if "silent supervisor" in news] == [7]
    assert [day for day, news in enumerate(told, 5) if "reminder operator" in news] == [
        5,
        6,
        7,
        8,
        9,
        10,
        11,
        15,
    ]
    assert village.morning("06-18", 12.6) == ["silent_over supervisor"]
    assert village.rows[0].due_at == dt.datetime(2026, 6, 18, 6, tzinfo=NAIROBI)  # when quiet hours end


def test_a_danger_goes_out_at_once_and_once_only(village):
    village.change(daily_texts=1)
    assert village.morning("06-05", 11.4) == ["danger supervisor", "danger electrician"]
    assert village.rows[1].due_at == village.phone.clock()
    assert "11.4V on 5 Jun" in village.rows[1].text and OPERATOR in village.rows[1].text
    village.change()
    assert village.morning("06-06", 11.5) == []
    assert village.morning("06-07", 14.0) == []
    assert village.morning("06-11", 12.5) == ["danger_over supervisor", "danger_over electrician"]


def test_a_warning_that_lasts_goes_to_the_supervisor(village):
    # Low from the 5th, which is a warning from the third low morning on.
    told = {day: village.morning(f"06-{day:02}", 12.3 if day < 13 else 12.7) for day in range(5, 20)}
    assert [day for day, news in told.items() if "warning supervisor" in news] == [9]
    assert sum("warning_over supervisor" in news for news in told.values()) == 1


def test_the_week_and_the_month_begin_with_their_notes(village):
    village.change(batteries_installed=dt.date(2024, 7, 20))
    for day in range(25, 30):
        village.morning(f"06-{day}", 12.6)
    assert village.round("06-29 08:00") == ["weekly operator"]
    assert "made 3.0kWh a day and used 2.0" in village.rows[0].text
    village.morning("07-01", 12.6)
    yearly = [f"yearly {role}" for role in ROLES.values()]
    assert village.round("07-01 08:00") == ["monthly operator", "summary operator", *yearly]
    assert (
        "CHECK" in village.rows[0].text and "TANK" in village.rows[0].text and "Jun" in village.rows[1].text
    )
    village.morning("07-02", 12.6)
    assert village.round("07-02 08:00") == []


def test_what_the_cap_holds_back_goes_the_next_day(village):
    village.change(daily_texts=1)
    village.morning("07-01", 12.6)
    assert village.round("07-01 08:00") == ["monthly operator"]
    village.morning("07-02", 12.6)
    assert village.round("07-02 08:00") == ["summary operator"]


def test_a_reminder_waits_out_quiet_hours(village):
    village.change(quiet_hours=QuietHours(dt.time(20), dt.time(9)))
    assert village.round("06-05 08:00") == []
    assert village.round("06-05 09:00") == ["reminder operator"]


def test_someone_who_opted_out_is_left_alone(village):
    village.phone.send("STOP")
    assert village.round("06-05 08:00") == []


def test_a_reading_that_lands_between_the_look_and_the_lock_counts(village, monkeypatch):
    look_ahead = rounds._look_ahead

    def then_a_danger(*arguments):
        looks = look_ahead(*arguments)
        village.phone.send("V 11.5")
        return looks

    village.change(name="Changed")
    monkeypatch.setattr(rounds, "_look_ahead", then_a_danger)
    assert sorted(village.round("06-05 05:10")) == ["danger electrician", "danger supervisor"]


@pytest.mark.parametrize("step", ["evaluate_ahead", "raise_and_clear_alerts"])
@pytest.mark.parametrize("lock_seconds", [0, 60])
def test_a_site_that_fails_keeps_no_other_from_its_visit(database, clock, monkeypatch, step, lock_seconds):
    with database.write() as connection:
        stored = [add_site(connection, make_site(code=code)) for code in ("ONE", "BAD", "TWO")]
    monkeypatch.setattr(rounds, "LOCK_SECONDS", lock_seconds)
    monkeypatch.setattr(rounds, step, lambda visit: 1 / (visit.site.code != "BAD"))
    assert make_round(database, clock) == 2
    with database.read() as connection:
        assert due_site_ids(connection, clock()) == [stored[1].id]
