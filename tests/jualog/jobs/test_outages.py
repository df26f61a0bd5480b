from decimal import Decimal

from jualog.jobs.outages import report_unfinished_blackouts
from jualog.services import Services
from records.db.outages import outages_of_site
from records.db.people import add_contact


def test_a_blackout_left_half_way_is_logged_and_reported_once(phone, installation, database, clock):
    with database.write() as connection:
        add_contact(connection, "+254722000000", phone.site, "electrician")
    services = Services(installation)
    for text in ("OUT", "OUT 12.4", "2"):
        phone.send(text)
    sent = []
    for _ in range(3):
        clock.advance(minutes=20)
        report_unfinished_blackouts(services)
        sent.append(len(phone.other_texts()))
    assert sent == [0, 1, 1]
    assert "5 Jun 05:10. Checks not finished. Checked: 12.4V, fuses fine." in phone.other_texts()[0]
    with database.read() as connection:
        (outage,) = outages_of_site(connection, phone.site.id)
    assert (outage.values, outage.checks, outage.outcome) == (
        {"volts": Decimal("12.4")},
        {"fuses": "fine"},
        None,
    )

    phone.send("1")
    assert "a device is damaged" in phone.other_texts()[1]
