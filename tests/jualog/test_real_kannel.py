"""A phone, a real Kannel set up as in the manual, and a real server."""

import os

import pytest

from benchmarks.real_kannel import NOT_INSTALLED, Kannel, wait_until
from benchmarks.real_server import serving
from jualog.installation import utc_now
from messaging.outbox import queue_text
from records.db.messages import get_message
from records.db.outbox import get_outgoing
from tests.examples import OPERATOR


@pytest.fixture
def kannel(tmp_path):
    if NOT_INSTALLED:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(NOT_INSTALLED)
    return Kannel(tmp_path / "kannel")


@pytest.fixture
def variables(kannel):
    return kannel.variables


@pytest.fixture
def phone(kannel):
    with kannel.running() as phone:
        yield phone


def test_texts_in_and_out_with_delivery_reports(installation, database, site, kannel, phone):
    def stored(find, row_id):
        with database.read() as connection:
            return find(connection, row_id)

    with serving(installation.settings.variables, kannel.jualog_port):
        phone.send(OPERATOR, "V 12.6 PV 854+312")
        reply = phone.receive()
        assert (reply.to, reply.text) == (OPERATOR, stored(get_outgoing, 1).text)
        assert "12.6V" in reply.text
        assert stored(get_message, 1).incoming.text == "V 12.6 PV 854+312"

        phone.send(OPERATOR, "AC ७००.५")
        assert "700.5" in phone.receive().text

        for text, parts in [("Use <2 kWh & rest. " * 20 + "End", 3), ("Il fait 25° ✓", 1)]:
            with database.write() as connection:
                queue_text(connection, OPERATOR, text, utc_now(), site_id=site.id, kind="reminder")
            sms = phone.receive()
            assert (sms.text, sms.parts) == (text, parts)

        ids = range(1, 5)
        wait_until(lambda: {stored(get_outgoing, each).state for each in ids} == {"delivered"}, "the reports")


def test_a_reading_sent_while_the_server_is_down_is_not_lost(installation, site, kannel, phone, tmp_path):
    phone.send(OPERATOR, "V 12.6")
    log = tmp_path / "kannel" / "smsbox.log"
    wait_until(lambda: b"Couldn't fetch" in log.read_bytes(), "Kannel's first attempt")
    with serving(installation.settings.variables, kannel.jualog_port):
        assert "12.6V" in phone.receive().text
