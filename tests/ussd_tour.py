"""Every USSD screen in one language, by the real path, with long codes and large values."""

from records.db import dialogues
from records.db.people import add_contact
from records.db.sites import add_site
from tests.examples import make_site
from tests.transcript import Phone

_LARGE = "9999980*5 9999980*5 9999980*5 9999980*5"
# One session each. Pages are turned by themselves; after "and drop", the next one goes on from there.
_ROUTES = (
    "9 1 2",
    "1 1 50*4*1*2*3*4*5",
    f"1 1 50*4 {_LARGE} 1",
    "next day",
    "1 1 x 999 1 454 2 5 3 9999999 2 9999981*25 and drop",
    "1 2 3 9999981*5 1",
    "1 2",
    "next day",
    "1 2",
    "1 3 1 9999 2 1",
    "1 3 1 20 1",
    "1 3 2 10 1",
    "1 3 3 9999999*9 1",
    "1 3 4 99999 1",
    "1 4 1234 1234 12345 123 1234 1234",
    "1 7 1 1 24",
    "1 5 45*5",
    "1 5 4*5 1 1",
    "1 5 50 1 2 1",
    "1 5 # 1 2 2",
    "1 5 # 3 2 2 1",
    "1 5 # 2 2 3 1",
    "1 5 # 2 2 1 04 1",
    "1 5 # 2 2 2 2 2",
    "1 6",
)


def every_screen(database, clock, language_code):
    """The screens, and the (dialogue, step) pairs that they stood at."""
    phone, screens, steps = Phone(database, clock), [], set()
    phone.address = "+254700000099"
    with database.write() as connection:
        for code in ("WWWWWWWWWWWWWWW1", "WWWWWWWWWWWWWWW2"):
            settings = {"volts": "48", "digits": "7.1", "open_batteries": "yes", "language": language_code}
            site = add_site(connection, make_site(code=code, **settings))
            person = add_contact(connection, phone.address, site).person
            add_contact(connection, "+254700000098", site, "electrician")
    for route in _ROUTES:
        if route == "next day":
            clock.advance(days=1)
            continue
        screens.append(phone.dial())
        keys = route.removesuffix(" and drop").split()
        while not screens[-1].startswith("END"):
            with database.read() as connection:
                saved = dialogues.load_session(connection, person.id, phone.session_id).state
            steps.update((dialogue, step) for dialogue, step, _ in saved["state"])
            if len(saved["pages"]) == 1 and not keys:
                break
            screens.append(phone.press("#" if len(saved["pages"]) > 1 else keys.pop(0)))
        assert not keys, f"{route} ended early: {screens[-1]}"
        if not route.endswith(" and drop"):
            _forget_the_dropped(database, person.id)
    return screens, steps


def _forget_the_dropped(database, person_id):
    with database.write() as connection:
        dialogues.save_dialogue(connection, person_id, "ussd", None)
