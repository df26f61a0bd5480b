import datetime as dt
import itertools

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ingest.ussd import call
from ingest.ussd.session import Request, answer_request
from records.db.entries import entries_between
from records.db.people import add_contact, find_person, remove_contact
from records.db.sites import add_site
from tests.examples import OPERATOR, make_site
from tests.transcript import Phone

_numbers = itertools.count()
KEYS = st.one_of(
    st.sampled_from(["1", "1", "1", "2", "3", "0", "00", "#", "98", "12*6", "11*4", "854", "126", "", "*"]),
    st.text("0123456789*#.,", max_size=14),
    st.text(max_size=4),
)


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(item=st.sampled_from("111134567"), inputs=st.lists(KEYS, min_size=5, max_size=14))
def test_any_keys_get_a_screen_and_only_the_summary_saves(database, clock, item, inputs):
    number = next(_numbers)
    with database.write() as connection:
        phone = Phone(database, clock, add_site(connection, make_site(code=f"S{number}", meters="pv,gen")))
        phone.address = add_contact(connection, f"+2547110{number:05}", phone.site).person.phone
    screen = phone.dial(item)  # each screen's form and length are checked by `Phone`
    for keys in inputs:
        before, shown = phone.readings(), screen
        screen = phone.press(keys)
        assert phone.request_screen() == screen
        if phone.readings() != before:
            assert ("1 Save" in shown and keys.startswith("1")) or keys.endswith("*1")


def test_a_repeated_or_overtaken_request_saves_nothing_twice(phone, database, clock):
    phone.dial("3*1*20")
    saved = phone.press("1")
    clock.advance(minutes=20)  # past the time in which the same fill counts once anyway
    assert phone.request_screen() == saved
    phone.keys = "3*1*20"
    assert phone.request_screen() == saved
    with database.read() as connection:
        (entry,) = entries_between(connection, phone.site.id, dt.date.min, dt.date.max)
    assert (entry.value, entry.source.channel) == (20, "ussd") and entry.source.message_id


def test_a_session_belongs_to_its_caller(phone, database):
    phone.dial("1*12*6")
    with database.write() as connection:
        add_contact(connection, "+254733000000", add_site(connection, make_site(code="LAMU")))
    phone.address, phone.keys = "+254733000000", ""
    assert phone.request_screen().startswith("CON Jualog LAMU")


def test_someone_taken_off_a_site_cannot_finish_its_reading(phone, database):
    phone.dial("1*12.6*854*120.5*700*80")
    with database.write() as connection:
        add_contact(connection, OPERATOR, add_site(connection, make_site(code="LAMU")))
        remove_contact(connection, find_person(connection, OPERATOR).id, phone.site.id)
    assert phone.press("1").startswith("CON Jualog LAMU") and phone.readings() == []


def test_a_long_list_of_sites_has_pages(phone, database):
    with database.write() as connection:
        for number in range(10, 30):
            add_contact(connection, OPERATOR, add_site(connection, make_site(code=f"VILLAGE-{number}")))
    assert phone.dial().endswith("# More")
    assert "13 VILLAGE-21" in phone.press("#")
    assert phone.press("13").startswith("CON Jualog VILLAGE-21")
    assert phone.press("00").startswith("CON Which site?")


def test_our_own_fault_ends_politely_and_keeps_the_answers(phone, database, clock, monkeypatch):
    phone.dial("1*12.6*854*120.5*700*80")
    with monkeypatch.context() as patch:
        patch.setattr(call, "lay_out", None)
        request = Request("cli", phone.session_id, OPERATOR, phone.keys + "*1")
        assert answer_request(database, request, clock()).startswith("END Sorry, we have a fault")
    assert phone.readings() == []
    phone.dial()
    assert "1 Save" in phone.press("1")


def test_endless_input_is_refused(phone):
    assert phone.dial("1*" * 5000) == "END That is too long. Please dial again."
