import datetime as dt
import uuid
from decimal import Decimal

import pytest

from ingest.inbox import receive
from records.db import entries, messages, outbox, tasks
from records.db.readings import load_readings
from records.entry import Source
from records.message import Incoming, Outcome
from tests.examples import OPERATOR
from tests.signing_in import words

DAY = "/sites/KAP/days/2026-06-05"


@pytest.fixture
def text(database, clock, site):
    return lambda body: receive(database, Incoming("kannel", uuid.uuid4().hex, OPERATOR, body), clock())


@pytest.fixture
def today(database, site, text):
    """Today's values as they stand, after two mornings."""
    text("4/6 V 12.7 PV 850")
    text("V 12.6 PV 854")

    def values():
        with database.read() as connection:
            return load_readings(connection, site.id)[-1].values

    return values


def history(database, site, field):
    with database.read() as connection:
        found = entries.entries_between(connection, site.id, dt.date(2026, 6, 5), dt.date(2026, 6, 5))
    return [entry for entry in found if entry.field == field]


def post(client, path, **form):
    return words(client.post(path, data=form, follow_redirects=True))


def test_an_empty_site_says_what_to_do_on_every_tab(supervisor):
    for tab, told in (("", "No readings yet"), ("month", "Choose a day"), ("year", "No readings for 2026")):
        assert told in words(supervisor.get(f"/sites/kap/{tab}"))


def test_today_gives_the_findings_with_their_evidence(supervisor, text):
    text("V 11.5")
    page = supervisor.get("/sites/KAP/")
    assert "Danger" in words(page) and "11.5V" in words(page) and 'aria-label="Battery"' in page.text


def test_a_correction_supersedes_and_can_be_struck_out(supervisor, today, database, site):
    assert "Saved 1 value." in post(supervisor, DAY, pv="855,5", was_pv="854", volts="12.0", was_volts="12.0")
    assert today() == {"volts": Decimal("12.6"), "pv": Decimal("855.5")}  # the untouched box changed nothing
    correction = history(database, site, "pv")[-1]
    assert (correction.source.channel, correction.source.author) == ("console", "supervisor")
    assert "12.6 T 855.5 C*" in words(supervisor.get("/sites/KAP/month"))
    assert "854 Replaced Text, from +254712345678 5 Jun 2026, 05:10 V 12.6 PV 854" in words(
        supervisor.get(DAY)
    )
    assert "Solar meter: 855.5 (was 854)" in words(supervisor.get("/setup/changes"))
    strike = f"/sites/KAP/values/{correction.id}/strike"
    assert "Struck out by supervisor" in post(supervisor, strike)
    assert today()["pv"] == 854
    assert "already dealt with" in post(supervisor, strike)


def test_a_doubtful_correction_is_saved_only_once_confirmed(supervisor, today, database, site):
    assert "Is 85 right? It is less than 850 of 4 Jun 2026" in post(supervisor, DAY, pv="85", volts="12.8")
    assert "Nothing is saved yet" in post(supervisor, DAY, pv="86", sure_pv="85")
    assert today()["volts"] == Decimal("12.6") and len(history(database, site, "pv")) == 1
    post(supervisor, DAY, pv="85", sure_pv="85", volts="12.8")
    assert today() == {"volts": Decimal("12.8"), "pv": 85}


@pytest.mark.parametrize(
    ("path", "form", "told"),
    [
        (DAY, {"pv": "1e3"}, "Write a number like"),
        (DAY, {"pv": "", "was_pv": "854"}, "strike it out"),
        (DAY, {"time": "25:00"}, "Write a time like"),
        (DAY, {"weather": "fog"}, "Choose one of"),
        (DAY, {"volts": "55", "sure_volts": "55"}, "It cannot be right"),
        ("/sites/KAP/days/2026-06-06", {"volts": "12.5"}, "had not come yet"),
    ],
)
def test_a_bad_value_saves_nothing(supervisor, today, path, form, told):
    before, response = today(), supervisor.post(path, data=form | {"ac": "700"})
    assert response.status_code == 400 and told in words(response) and today() == before


def test_a_new_meter_answers_the_value_that_waited(supervisor, text):
    text("4/6 PV 850")
    text("PV 2")
    assert "Solar meter 2 is waiting" in words(supervisor.get(DAY))
    page = post(supervisor, DAY, new_pv="2")
    assert "first value 2 Stands" in page and "is waiting" not in page


def test_a_waiting_value_is_accepted_as_it_was_asked(supervisor, today, text, database, site):
    text("V 128")
    assert "Accept 12.8" in words(supervisor.get(DAY))
    post(supervisor, f"/sites/KAP/values/{history(database, site, 'volts')[-1].id}/accept")
    assert today()["volts"] == Decimal("12.8")


def test_notes_and_texts_stay_text(supervisor, text):
    text("<script>alert(1)</script>")
    post(supervisor, DAY, note="<script>alert(2)</script>")
    for path in (DAY, "/sites/KAP/month", "/sites/KAP/messages", "/setup/changes"):
        page = supervisor.get(path).text
        assert "&lt;script&gt;" in page and "<script>" not in page


def test_texting_the_operator_goes_through_the_outbox(supervisor, text, database):
    def send(body):
        return post(supervisor, "/sites/KAP/messages", to=1, text=body)

    assert "Please call. Waiting to go" in send("Please  call.")
    with database.write() as connection:
        assert outbox.get_outgoing(connection, 1).phone == OPERATOR
        outbox.change(connection, [1], state="failed", problem="No credit.")
    assert "Please call. Failed No credit." in words(supervisor.get("/sites/KAP/messages"))
    assert "too long" in send("x" * 613) and "Write something" in send(" ")
    assert "one of this site's people" in post(supervisor, "/sites/KAP/messages", to=2, text="Hello")
    text("STOP")
    assert "has opted out" in send("Hello")


def test_a_kept_message_is_read_again(supervisor, admin, database, site, clock):
    with database.write() as connection:
        kept = messages.store_message(
            connection, Incoming("kannel", "1", OPERATOR, "V 12.6"), OPERATOR, clock()
        )
        messages.set_outcome(connection, kept.id, Outcome.FAILED, site_id=site.id, error="KeyError: 1")
    assert "V 12.6 Our fault KeyError" in words(admin.get("/setup/gateways"))
    assert "5 Jun saved: 12.6V" in post(supervisor, f"/messages/{kept.id}/replay")
    assert "needs no replay" in post(supervisor, f"/messages/{kept.id}/replay")


def test_a_task_is_closed(supervisor, database, site, clock):
    with database.write() as connection:
        tasks.open_task(connection, site.id, "battery_dirty", Source("sms", clock()))
    assert "Batteries: dirty" in words(supervisor.get("/sites/KAP/"))
    assert "Batteries: dirty" not in post(supervisor, "/sites/KAP/tasks/1/done")
    with database.read() as connection:
        assert tasks.tasks_of_site(connection, site.id)[0].closing_author == "supervisor"
