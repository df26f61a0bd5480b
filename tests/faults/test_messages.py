"""A message that makes its handler fail, and messages of one site at the same moment."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import sqlalchemy as sa

from ingest import inbox
from ingest.ussd.session import Request, answer_request
from records.db.database import Database
from records.db.people import add_contact
from records.message import Incoming
from tests.backends import BOTH
from tests.examples import OPERATOR
from tests.processes import by_kannel, hooks_only

pytestmark = pytest.mark.backends(*BOTH)
SECOND = "+254700000002"


def test_a_failing_message_blocks_no_other_and_is_replayed(installation, site, values, jualog):
    respond = inbox.respond

    def fail_late(turn, contacts):
        answer = respond(turn, contacts)
        if "854" in turn.text:  # on PostgreSQL this spoils the whole transaction
            turn.connection.execute(sa.text("INSERT INTO leases (name) VALUES (NULL)"))
        return answer

    with hooks_only(installation) as url, pytest.MonkeyPatch.context() as patch:
        patch.setattr(inbox, "respond", fail_late)
        assert "Your text is kept" in by_kannel(url, "1", "PV 854").text
        assert "12.6V" in by_kannel(url, "2", "V 12.6").text
    assert values() == ["volts=12.6"]

    number = jualog("replay").stdout.split()[0]
    assert jualog("replay", number).stdout.startswith(f"{number} handled")
    assert jualog("replay", number).exit_code == 1
    assert values() == ["pv=854", "volts=12.6"]


@pytest.fixture
def at_once(installation, site, clock):
    """Each on a connection of its own, as on separate servers."""
    with installation.database.write() as connection:
        add_contact(connection, SECOND, site)

    def run(*requests):
        barrier = threading.Barrier(len(requests))

        def deliver(request):
            with closing(Database.open(installation.settings.database_url)) as database:
                barrier.wait()
                if isinstance(request, Request):
                    return answer_request(database, request, clock())
                return inbox.receive(database, request, clock())

        with ThreadPoolExecutor(len(requests)) as pool:
            return list(pool.map(deliver, requests))

    return run


@pytest.mark.parametrize("phones", [(OPERATOR, OPERATOR), (OPERATOR, SECOND)], ids=["one phone", "two"])
def test_of_two_readings_at_once_the_second_sees_the_first(at_once, values, clock, phones):
    for day in range(4):
        texts = (f"V 12.6 PV {854 + day}", f"V 12.5 AC {700 + day}")
        receipts = at_once(*(Incoming("kannel", t, p, t) for p, t in zip(phones, texts, strict=True)))
        assert sum(" was 12." in receipt.reply for receipt in receipts) == 1
        clock.advance(days=1)
    assert len(values(status="recorded")) == 4 * 4


@pytest.mark.parametrize("text", ["CHECK", "OUT", "V 11.6", "V 126", "WHY", "LANG EN", "STOP", "UNDO"])
def test_no_command_trips_over_its_twin(at_once, phone, text):
    phone.send("V 11.9 PV 854")
    receipts = at_once(*(Incoming("kannel", str(number), OPERATOR, text) for number in range(3)))
    assert "failed" not in [receipt.message.outcome for receipt in receipts]


def test_one_message_delivered_to_several_servers_at_once(at_once, rows, values):
    receipts = at_once(*[Incoming("kannel", "1", OPERATOR, "V 12.6")] * 4)
    assert sorted(receipt.duplicate for receipt in receipts) == [False, True, True, True]
    assert (values(), len(rows("outbox"))) == (["volts=12.6"], 1)


def test_a_text_and_a_ussd_session_at_once(at_once, values):
    dialled = Request("africastalking", "1", OPERATOR, "1*12.6*851*120.5*698*79.6*1")
    at_once(Incoming("kannel", "1", OPERATOR, "FUEL 5"), dialled)
    assert values() == ["ac=698", "dc=79.6", "fuel_fill=5", "gen=120.5", "pv=851", "volts=12.6"]
