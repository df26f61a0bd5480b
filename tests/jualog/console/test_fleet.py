import datetime as dt
import gzip
import re
from decimal import Decimal

from ingest.recording import Proposal, record
from jualog import fleet_status
from jualog.jobs.fleet_status import refresh_fleet_status
from records.db.sites import add_site
from records.db.tasks import open_task
from records.entry import Source
from tests.examples import make_site
from tests.signing_in import signed_in, words

TODAY = dt.date(2026, 6, 5)


def give(database, clock, site, days):
    """`days` maps days back to values."""
    proposals = [
        Proposal(TODAY - dt.timedelta(back), field, Decimal(str(value)))
        for back, values in days.items()
        for field, value in values.items()
    ]
    with database.write() as connection:
        record(connection, site, proposals, Source("import", clock()))


def add(database, clock, code, days=None, **settings):
    with database.write() as connection:
        site = add_site(connection, make_site(code=code, **settings))
    give(database, clock, site, days or {})
    return site


def codes(response):
    return re.findall(r'<th scope="row">\s*<a href="/sites/([^/]+)/', response.text)


def run_job(app):
    refresh_fleet_status(app.extensions["jualog"])


def may(pv, ac):
    """Every morning from 30 April to 1 June, with these kWh a day."""
    return {36 - day: {"volts": 12.7, "pv": 100 + pv * day, "ac": 100 + ac * day} for day in range(33)}


def test_the_worst_come_first_and_say_why(app, admin, database, clock):
    add(database, clock, "A-FINE", {0: {"volts": 12.7}})
    add(database, clock, "B-NEW")
    add(database, clock, "C-HELD", {0: {"volts": 12.7, "pv": 5}, 1: {"pv": 900}})
    add(database, clock, "D-SILENT", {4: {"volts": 12.7}})
    add(database, clock, "E-SILENT", {9: {"volts": 12.7}})
    add(database, clock, "F-LOW", {back: {"volts": 12.0} for back in range(6)})
    add(database, clock, "G-EMPTY", {0: {"volts": 11.4}})
    burnt = add(database, clock, "H-BURNT", {0: {"volts": 12.7}})
    with database.write() as connection:
        open_task(connection, burnt.id, "battery_burnt", Source("sms", clock()))
    run_job(app)
    page = admin.get("/")
    assert "".join(code[0] for code in codes(page)) == "GHFEDCBA"
    for told in ("11.4 V Below the scale", "A burnt battery", "Silent 9 days", "1 value waiting", "1 task"):
        assert told in words(page)
    assert "8 All sites 2 In danger 1 With a warning 2 Silent 1 With open tasks 1 With values" in words(page)
    assert codes(admin.get("/?show=silent")) == ["E-SILENT", "D-SILENT"]
    assert codes(admin.get("/?show=silent&q=d-s")) == ["D-SILENT"]
    assert codes(admin.get("/?q=%25")) == []


def test_silence_is_counted_in_each_sites_own_days_with_no_refresh(admin, database, clock):
    add(database, clock, "EAST", {2: {"volts": 12.7}}, timezone="Pacific/Auckland")
    add(database, clock, "WEST", {2: {"volts": 12.7}}, timezone="America/Lima")
    assert codes(admin.get("/?show=silent")) == []
    clock.advance(hours=11)  # 6 June has begun in Auckland
    assert codes(admin.get("/?show=silent")) == ["EAST"]


def test_a_new_reading_shows_at_once(admin, site, database, clock):
    give(database, clock, site, {1: {"volts": 12.7}})
    assert "12.7 V Good" in words(admin.get("/"))
    give(database, clock, site, {0: {"volts": 12.3}})
    assert "12.3 V Low" in words(admin.get("/"))


def test_a_backlog_is_owned_up_to_and_left_to_the_job(app, admin, database, clock):
    for number in range(53):
        add(database, clock, f"S{number:02}")
    assert "Still being refreshed: 53 sites" in words(admin.get("/"))
    run_job(app)
    assert "refreshed" not in words(admin.get("/"))
    assert codes(admin.get("/?page=2")) == codes(admin.get("/?page=99")) == ["S50", "S51", "S52"]


def test_a_site_that_cannot_be_evaluated_leaves_the_others_alone(admin, database, clock, monkeypatch):
    add(database, clock, "BAD"), add(database, clock, "GOOD", {0: {"volts": 12.7}})
    real = fleet_status._mornings
    monkeypatch.setattr(
        fleet_status, "_mornings", lambda c, site, now: real(c, site, now) if site.id > 1 else 1 / 0
    )
    page = words(admin.get("/"))
    assert "BAD Being refreshed" in page and "12.7 V" in page


def test_sites_are_compared_on_the_last_full_month(app, admin, database, clock):
    bright = add(database, clock, "BRIGHT", may(8, 6), meters="pv,ac", kwp="2")
    add(database, clock, "DULL", may(4, 2), meters="pv,ac", kwp="2")
    add(database, clock, "YOUNG", {back: {"pv": 100 - back} for back in range(8)})
    page = admin.get("/compare")
    assert codes(page) == ["DULL", "BRIGHT"]
    assert re.search(r"Median of 2 sites 3.00 38 .*DULL.* 2.00 50 .*BRIGHT.* 4.00 25 ", words(page))
    assert codes(admin.get("/compare?by=losses&order=reversed")) == ["BRIGHT", "DULL"]
    give(database, clock, bright, {5: {"pv": "351.1"}})  # 3.1 kWh more over 31 days
    assert " 4.05 " in words(admin.get("/compare"))
    clock.advance(days=31)
    assert "Nothing to compare yet" in words(signed_in(app, "admin").get("/compare"))


def test_pages_are_compressed_for_a_slow_link(admin):
    response = admin.get("/", headers={"Accept-Encoding": "gzip"})
    assert "No sites yet" in gzip.decompress(response.data).decode()
