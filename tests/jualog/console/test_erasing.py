import sqlalchemy as sa

from ingest.inbox import receive
from ingest.ussd.session import Request, answer_request
from ingest.watching.rounds import make_round
from records.db import outbox
from records.db.people import add_contact
from records.db.readings import load_readings
from records.db.schema import all_tables
from records.message import Incoming
from tests.examples import OPERATOR
from tests.signing_in import words


def tables_holding(database, text):
    with database.read() as connection:
        rows = {
            name: connection.execute(sa.select(table)).all() for name, table in all_tables().tables.items()
        }
    return {name for name, found in rows.items() if text in str([tuple(row) for row in found])}


def test_a_person_goes_from_every_table_and_the_readings_stay(supervisor, database, site, clock):
    supervisor.post("/sites/KAP/people", data={"phone": OPERATOR, "name": "Testname"})
    with database.write() as connection:
        add_contact(connection, "+254722000333", site, "supervisor")
    receive(database, Incoming("kannel", "1", "0712345678", "V 11.4 PV 854"), clock())
    answer_request(database, Request("africastalking", "s1", OPERATOR, "", "*384#"), clock())
    make_round(database, clock, lambda: True)  # the supervisor's alert quotes the operator's number
    supervisor.post("/sites/KAP/messages", data={"to": 1, "text": "Testname, please call."})
    receive(database, Incoming("kannel", "2", OPERATOR, "STOP"), clock())
    assert tables_holding(database, "712345678") >= {"people", "messages", "outbox", "opt_outs"}
    with database.read() as connection:
        readings = load_readings(connection, site.id)

    assert supervisor.post("/setup/people/1/erase").status_code == 400  # not confirmed
    assert supervisor.post("/setup/people/1/erase", data={"sure": "yes"}).status_code == 303

    assert tables_holding(database, "712345678") == tables_holding(database, "Testname") == set()
    with database.read() as connection:
        assert load_readings(connection, site.id) == readings != []
        (alert,) = outbox.due(connection, ["kannel", "default", "africastalking"], clock(), 10)
    assert alert.phone == "+254722000333" and "[erased]" in alert.text
    assert "from an erased person" in words(supervisor.get("/sites/KAP/days/2026-06-05"))
    assert "Erased a person: [erased]" in words(supervisor.get("/setup/changes"))


def test_an_unknown_sender_goes_with_their_texts(admin, database, clock):
    receive(database, Incoming("kannel", "1", "+254700999888", "Wrong number, sorry"), clock())
    assert "No unknown senders" in words(admin.post("/setup/unknown/1/erase", follow_redirects=True))
    assert tables_holding(database, "700999888") == tables_holding(database, "Wrong number") == set()
