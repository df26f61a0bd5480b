"""Plays a transcript: a conversation that a supervisor can read. A line is one of:

# a comment
site KAP volts=24          add a site; what is not given is as in `make_site`
join +254712345678 KAP     add a contact (a role may follow), who also becomes the sender
from whatsapp:+254...      change the sender
at 2026-06-05 05:10        set the clock, in Nairobi time unless an offset is given
> V 12.6                   a text; \\n and \\u200d are unescaped
< 5 Jun saved: ...         its reply; ... stands for any words. A reply that is not listed fails.
dial 1*12*6                start a USSD session, with any keys dialled ahead
key 854                    the next input; each of these two is answered by a screen, listed like a reply
sent +254... KAP: ...      the next text in the outbox, beside the replies; `sent` alone for no more
look KAP                   choose the site that the next three lines are about
= 2026-06-05 pv=1205 gen=- what is recorded for that day; - is nothing and _ a space
daily 2026-06-05 pv=5      the day's energy
held pv=5                  all that is held at that site; `held` alone for nothing
"""

import datetime as dt
import re
import uuid
from decimal import Decimal
from zoneinfo import ZoneInfo

from evaluation.short_term import evaluate_day
from ingest.inbox import receive
from ingest.ussd.session import Request, answer_request
from messaging.phone import require_phone
from messaging.sms_length import is_gsm, parts
from records.db import outbox
from records.db.entries import held_entries
from records.db.people import add_contact
from records.db.readings import load_readings
from records.db.sites import add_site, get_site
from records.entry import get_value, value_text
from records.message import Incoming, Outcome
from records.reading import Reading
from tests.examples import OPERATOR, make_site


class Phone:
    """Sends texts by the real path and looks at the records."""

    def __init__(self, database, clock, site=None):
        self.database, self.clock, self.site = database, clock, site
        self.address = OPERATOR
        self.session_id, self.keys = "", ""
        self.replies_seen = set()

    def send(self, text, external_id=None):
        self.clock.advance(seconds=2)
        incoming = Incoming("cli", external_id or uuid.uuid4().hex, self.address, text)
        receipt = receive(self.database, incoming, self.clock())
        assert receipt.message.outcome is not Outcome.FAILED
        assert receipt.reply is None or (is_gsm(receipt.reply) and parts(receipt.reply) <= 3)
        self.replies_seen.add(receipt.outbox_id)
        return receipt.reply

    def dial(self, keys=""):
        self.session_id, self.keys = uuid.uuid4().hex, keys
        return self.request_screen()

    def press(self, keys):
        self.keys = f"{self.keys}*{keys}" if self.keys else keys
        return self.request_screen()

    def request_screen(self):
        self.clock.advance(seconds=2)
        request = Request("cli", self.session_id, self.address, self.keys)
        screen = answer_request(self.database, request, self.clock())
        assert re.fullmatch(r"(CON|END) [ -~\n]{1,156}", screen) and "we have a fault" not in screen, screen
        return screen

    def other_texts(self):
        """What the outbox holds beside the replies to texts, each after its number."""
        with self.database.read() as connection:
            rows = connection.execute(outbox.table.select().order_by(outbox.table.c.id))
            return [f"{row.phone} {row.text}" for row in rows if row.id not in self.replies_seen]

    def readings(self):
        with self.database.read() as connection:
            return load_readings(connection, self.site.id)

    def recorded(self, day, field):
        reading = next((each for each in self.readings() if str(each.day) == str(day)), Reading(day))
        value = get_value(reading, field)
        return None if value is None else value_text(value)

    def held(self):
        with self.database.read() as connection:
            return [f"{e.field}={value_text(e.value)}" for e in held_entries(connection, self.site.id)]


class Player(Phone):
    def __init__(self, database, clock):
        super().__init__(database, clock)
        self.unread = []
        self.texts_seen = 0

    def play(self, path):
        names = {">": "text", "<": "reply", "=": "records"}
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            if not line.strip() or line.startswith("#"):
                continue
            word, _, rest = line.partition(" ")
            try:
                assert word == "<" or not self.unread, f"surplus reply: {self.unread[0]}"
                getattr(self, "do_" + names.get(word, word))(rest)
            except AssertionError as error:
                raise AssertionError(f"{path.name}:{number}: {line}\n{error}") from None
        assert not self.unread, f"surplus reply: {self.unread[0]}"

    def do_site(self, rest):
        code, *settings = rest.split()
        with self.database.write() as connection:
            self.site = add_site(connection, make_site(code=code, **dict(s.split("=") for s in settings)))

    def do_look(self, code):
        with self.database.read() as connection:
            self.site = get_site(connection, code)

    def do_join(self, rest):
        number, code, *role = rest.split()
        self.do_look(code)
        self.address = require_phone(number, self.site.country)
        with self.database.write() as connection:
            add_contact(connection, self.address, self.site, *role)

    def do_from(self, address):
        self.address = address

    def do_at(self, text):
        moment = dt.datetime.fromisoformat(text)
        self.clock.time = moment if moment.tzinfo else moment.replace(tzinfo=ZoneInfo("Africa/Nairobi"))

    def do_text(self, text):
        unescaped = re.sub(r"\\(n|t|u....)", lambda m: m[0].encode().decode("unicode_escape"), text)
        self.unread += filter(None, [self.send(unescaped)])

    def do_dial(self, keys):
        self.unread.append(self.dial(keys))

    def do_key(self, keys):
        self.unread.append(self.press(keys))

    def do_reply(self, expected):
        assert self.unread, "no reply came"
        _compare(self.unread.pop(0), expected)

    def do_sent(self, expected):
        texts = self.other_texts()[self.texts_seen :]
        self.texts_seen += bool(texts)
        _compare(texts[0] if texts else "", expected)

    def do_records(self, rest):
        day, *pairs = rest.split()
        for field, expected in (pair.split("=", 1) for pair in pairs):
            value = self.recorded(day, field)
            assert (value or "-") == expected.replace("_", " "), f"{field} is {value}"

    def do_daily(self, rest):
        day, *pairs = rest.split()
        daily = evaluate_day(self.site, self.readings(), dt.date.fromisoformat(day)).daily
        for field, expected in (pair.split("=") for pair in pairs):
            assert getattr(daily, field) == (None if expected == "-" else Decimal(expected)), f"got: {daily}"

    def do_held(self, rest):
        assert self.held() == rest.split(), f"held: {self.held()}"


def _compare(text, expected):
    text = text.replace("\n", " / ")
    assert re.fullmatch(".*".join(map(re.escape, expected.split("..."))), text), f"got: {text}"
