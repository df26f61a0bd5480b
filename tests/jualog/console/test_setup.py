from decimal import Decimal

import pytest

from ingest.inbox import receive
from messaging.outbox import queue_text
from records.db import outbox, people
from records.db.readings import load_readings
from records.db.sites import add_site, find_site
from records.message import Incoming
from records.site import Zones
from tests.examples import OPERATOR, make_site
from tests.signing_in import OTHER_OPERATOR, PASSWORD, signed_in, words

NEW_SITE = {
    "code": "new",
    "volts": "12",
    "meters": ["pv", "ac"],
    "timezone": "Africa/Kigali",
    "country": "RW",
}
STRANGER = "+254700999888"


def post(client, path, **form):
    return words(client.post(path, data=form, follow_redirects=True))


def stored(database, code):
    with database.read() as connection:
        return find_site(connection, code)


def test_a_supervisors_new_site_is_theirs(supervisor, database):
    assert "NEW is added" in post(supervisor, "/setup/sites/new", **NEW_SITE)
    assert stored(database, "NEW").meters == ("pv", "ac")
    assert supervisor.get("/sites/NEW/").status_code == 200
    assert "already a site NEW" in post(supervisor, "/setup/sites/new", **NEW_SITE)


def test_zones_and_limits_are_changed_and_the_change_is_recorded(supervisor, database):
    zones = {"zone_bottom": "11,9", "zone_grey": "12.3", "zone_white": "12.5"}
    form = {"meters": ["pv", "gen", "ac", "dc"], "reminders": "yes", "max_daily_kwh": "9", **zones}
    assert "settings are saved" in post(supervisor, "/sites/KAP/settings", code="OTHER", **form)
    assert stored(database, "KAP").zones == Zones(Decimal("11.9"), Decimal("12.3"), Decimal("12.5"), None)
    assert "zones: none to 11.9,12.3,12.5; max_daily_kwh: none to 9" in words(
        supervisor.get("/setup/changes")
    )
    for wrong in ({"zone_grey": "", "zone_top": "13"}, {"zone_white": "12"}, {"kwp": "lots"}):
        response = supervisor.post("/sites/KAP/settings", data=form | wrong)
        assert response.status_code == 400 and 'value="11.9"' in response.text


def test_people_are_added_by_their_local_number_and_taken_off(supervisor):
    page = post(supervisor, "/sites/KAP/people", phone="0722 000 333", name="Fundi", role="electrician")
    assert "Fundi +254722000333 Electrician" in page
    assert "not a phone number" in post(supervisor, "/sites/KAP/people", phone="12")
    post(supervisor, "/setup/people/2", name="Fundi Mkuu")
    assert "Fundi Mkuu +254722000333 KAP (electrician)" in words(supervisor.get("/setup/people?q=mkuu"))
    assert "Fundi" not in post(supervisor, "/sites/KAP/people/2/remove")


def test_a_supervisor_can_neither_take_nor_alter_another_sites_person(
    supervisor, admin, other_site, database
):
    refusal = post(supervisor, "/sites/KAP/people", phone=OTHER_OPERATOR, name="Mine")
    assert "Only an administrator can add" in refusal and "Far" not in refusal
    post(admin, "/sites/KAP/people", phone=OTHER_OPERATOR)
    post(supervisor, "/sites/KAP/people", phone=OTHER_OPERATOR, name="Mine", role="electrician")
    assert "FAR" not in supervisor.get("/setup/people").text + supervisor.get("/setup/people/2").text
    for path in ("/setup/people/2", "/setup/people/2/erase"):
        assert supervisor.post(path, data={"name": "Mine", "sure": "yes"}).status_code == 404
    with database.read() as connection:
        assert people.find_person(connection, OTHER_OPERATOR).name == "Far operator"


def test_an_unknown_sender_is_enrolled_with_the_kept_texts(admin, site, database, clock):
    receive(database, Incoming("kannel", "1", STRANGER, "V 12.5"), clock())
    clock.advance(days=2)
    assert "no site with the code 'NOPE'" in post(admin, "/setup/unknown/1/enrol", site="NOPE")
    assert "we have read 1 kept text" in post(admin, "/setup/unknown/1/enrol", site="kap", name="New hand")
    with database.read() as connection:
        assert [(each.day.day, str(each.values["volts"])) for each in load_readings(connection, site.id)] == [
            (5, "12.5")
        ]
    assert "No unknown senders" in words(admin.get("/setup/unknown"))


def test_enrolling_tells_a_supervisor_nothing_of_kept_texts(supervisor, admin, database, clock):
    receive(database, Incoming("kannel", "1", STRANGER, "V 12.5"), clock())
    assert "kept" not in post(supervisor, "/sites/KAP/people", phone=STRANGER).lower()
    assert "12.5" not in words(supervisor.get("/sites/KAP/messages"))
    assert "Record the kept texts" in words(admin.get("/setup/unknown"))
    assert "saved: 12.5V" in post(admin, "/setup/unknown/1/enrol")


@pytest.mark.parametrize("variables", [{"HOOK_SECRET": "s3cret", "PUBLIC_URL": "http://example.invalid/"}])
def test_the_gateway_page(admin, site, database, clock):
    with database.write() as connection:
        for days_ago in (9, 2, 1, 0):
            now = clock().replace(month=5) if days_ago == 9 else clock()
            queue_text(connection, OPERATOR, "Hello", now, site_id=site.id, kind="test")
        outbox.change(connection, [1, 2], state="delivered")
        outbox.change(connection, [3], state="failed", problem="No credit.")
    page = words(admin.get("/setup/gateways"))
    assert "http://example.invalid/hooks/africastalking/s3cret/sms" in page
    assert "Kannel 0 1 1 1 1" in page and "Hello Failed No credit." in page
    assert "start the server with JUALOG_TWILIO_AUTH_TOKEN ." in page


def test_sites_are_given_by_search_or_by_code_and_taken_back(app, admin, database):
    with database.write() as connection:
        for number in range(60):
            add_site(connection, make_site(code=f"N{number}", name="North" if number < 55 else "South"))
    assert "Give them their sites" in post(admin, "/setup/users", username="Second", password=PASSWORD)
    second = signed_in(app, "second")
    assert "Gave 55 sites" in post(admin, "/setup/users/2/sites?q=north", action="give found")
    assert "no site X9" in post(admin, "/setup/users/2/sites", action="give chosen", code="n56, x9")
    post(admin, "/setup/users/2/sites", action="give chosen", code="n57\nN1")
    post(admin, "/setup/users/2/sites", action="take chosen", code=["N2", "N3"])
    assert "54 All sites" in words(second.get("/"))
    assert [second.get(f"/sites/{code}/").status_code for code in ("N2", "N56", "N57")] == [404, 404, 200]


def test_a_role_a_password_and_a_removal_take_effect_at_once(app, admin, supervisor):
    assert supervisor.get("/setup/users").status_code == 404
    post(admin, "/setup/users/2/role", role="admin")
    assert supervisor.get("/setup/users").status_code == 200
    post(admin, "/setup/users/2/password", password="a newer password")
    assert supervisor.get("/").status_code == 303
    again = signed_in(app, "supervisor", "a newer password")
    post(admin, "/setup/users/2/remove", sure="yes")
    assert again.get("/").status_code == 303
    assert "is taken, or was once" in post(admin, "/setup/users", username="supervisor", password=PASSWORD)
    assert "Another administrator must" in post(admin, "/setup/users/1/role", role="supervisor")
