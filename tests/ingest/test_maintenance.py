import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ingest.maintenance import apply_checklist, is_checklist_done
from messaging.checklist import ITEMS, items_of
from records.db.checklists import checklists_of_site
from records.db.opt_outs import set_opted_out
from records.db.people import add_contact
from records.db.tasks import close_task, open_tasks
from records.entry import Source
from records.errors import JualogError
from records.month import Month
from tests.examples import make_site

JUNE, JULY = Month(2026, 6), Month(2026, 7)


def test_only_what_the_site_has_is_asked():
    def left_out(**settings):
        return ITEMS.keys() - {item.key for item in items_of(make_site(**settings))}

    assert left_out() == {"battery_water"}
    assert left_out(open_batteries="yes", meters="pv", unmetered_generator="yes") == set()
    assert left_out(open_batteries="yes", meters="pv") == {key for key in ITEMS if "generator" in key}


def test_a_fault_is_one_task_until_it_is_closed(database, site, clock):
    by = Source("photo", clock())
    with database.write() as connection:
        apply_checklist(connection, site, JUNE, {item.key: True for item in items_of(site)}, by)
        for month in (JUNE, JULY):
            apply_checklist(connection, site, month, {"panels_dirty": False}, by)
        assert [task.number for task in open_tasks(connection, site.id)] == [1]
        assert [(each.month, each.faults) for each in checklists_of_site(connection, site.id)] == [
            (JULY, ["panels_dirty"]),
            (JUNE, ["panels_dirty"]),
        ]
        assert is_checklist_done(connection, site, JUNE) and not is_checklist_done(connection, site, JULY)
        assert close_task(connection, site.id, 1, by) and not close_task(connection, site.id, 1, by)
        assert apply_checklist(connection, site, JULY, {"panels_dirty": False}, by).tasks[0].number == 2
        with pytest.raises(JualogError, match="no item 'roof'"):
            apply_checklist(connection, site, JULY, {"roof": False}, by)


def test_nobody_is_said_to_be_alerted_who_gets_no_text(phone, database, clock):
    with database.write() as connection:
        add_contact(connection, "+254722000000", phone.site, "electrician")
        set_opted_out(connection, "+254722000000", True, clock())
    phone.send("CHECK")
    reply = phone.send("1")
    assert reply.startswith("DANGER: switch off") and "texting" not in reply and phone.other_texts() == []


def test_the_longest_replies_keep_their_question(phone):
    phone.send("CHECK")
    assert phone.send("1234567").endswith("Reply faults, or OK.")
    assert phone.send("12345678").endswith("Reply faults, or OK.")
    assert "23 open tasks" in phone.send("12345678")


@settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    command=st.sampled_from(["CHECK", "OUT", "OUT 12.5"]),
    answers=st.lists(
        st.sampled_from(["1", "2", "0", "OK", "no", "SKIP", "BACK"]) | st.text(max_size=6), max_size=5
    ),
    reading=st.sampled_from(["V 12.6 PV 854", "12.6 854 120.5 700 80", "PV854"]),
)
def test_no_dialogue_swallows_a_reading(phone, clock, command, answers, reading):
    clock.advance(days=1)
    for text in (command, *answers, reading):
        phone.send(text)
    assert phone.recorded(phone.site.local(clock()).date(), "pv") == "854"
