"""The hooks with the real inbox behind them, and a stand-in for every send API."""

import base64
import hmac
import logging
from types import SimpleNamespace

import pytest
import sqlalchemy as sa

from jualog.installation import Installation
from jualog.settings import Settings
from jualog.web.app import create_app
from records.db import database as database_module
from records.db import messages, outbox
from records.db.opt_outs import is_opted_out
from records.errors import JualogError
from tests.examples import OPERATOR
from tests.stand_in import all_providers, talking_answer

SECRET = "hook-secret-7f3a"
READING = "V 12.6 PV 854"


@pytest.fixture
def variables(provider):
    return all_providers(provider.url)


class Hooks:
    """Like a server, it reads each answer to its end unless told that the gateway hung up."""

    def __init__(self, installation):
        app = create_app(installation)
        self.client, self.services = app.test_client(), app.extensions["jualog"]
        self.database = installation.database

    def kannel(self, text=READING, secret=SECRET, hang_up=False):
        query = {"id": "1", "from": OPERATOR, "to": "15500", "text": text}
        return self.client.get(f"/hooks/kannel/{secret}", query_string=query, buffered=not hang_up)

    def talking(self, path="sms", secret=SECRET, **form):
        usual = {"id": "1", "from": OPERATOR, "to": "20880", "text": READING}
        return self.client.post(f"/hooks/africastalking/{secret}/{path}", data=usual | form)

    def twilio(self, path="", secret="test-token", hang_up=False, **form):
        form = {"MessageSid": "SM1", "From": OPERATOR, "To": "+15005550006", "Body": READING} | form
        signed = f"https://solar.example/hooks/twilio{path}" + "".join(map("".join, sorted(form.items())))
        signature = base64.b64encode(hmac.digest(secret.encode(), signed.encode(), "sha1")).decode()
        headers = {"X-Twilio-Signature": signature}
        return self.client.post(f"/hooks/twilio{path}", data=form, headers=headers, buffered=not hang_up)

    def rows(self, module):
        self.services.inline_replies.save()
        with self.database.read() as connection:
            return connection.execute(sa.select(module.table).order_by(module.table.c.id)).all()

    def states(self):
        return [row.state for row in self.rows(outbox)]

    def opted_out(self):
        with self.database.read() as connection:
            return is_opted_out(connection, OPERATOR)


@pytest.fixture
def hooks(installation, site):
    return Hooks(installation)


def hooks_with(installation, **variables):
    settings = Settings({"HOME": installation.settings.get("HOME"), **variables})
    return Hooks(Installation(settings, installation.database, installation.now))


@pytest.mark.parametrize(("hook", "kind"), [("kannel", "text/plain"), ("twilio", "text/xml")])
def test_an_inline_reply_leaves_once(hooks, provider, clock, hook, kind):
    first, before_the_batch = getattr(hooks, hook)(), getattr(hooks, hook)()
    assert (first.status_code, first.content_type) == (200, f"{kind}; charset=utf-8")
    assert "12.6V" in first.text
    assert hooks.states() == ["sent"]
    for again in (before_the_batch, getattr(hooks, hook)()):
        assert again.status_code == 200
        assert again.text == "" or again.text.endswith("<Response />")
    clock.advance(hours=1)
    assert (hooks.services.sender.send_due(), len(hooks.rows(messages))) == (0, 1)


@pytest.mark.parametrize("hook", ["kannel", "twilio"])
def test_a_reply_that_never_left_is_given_to_the_second_delivery(hooks, hook):
    getattr(hooks, hook)(hang_up=True).close()
    assert hooks.states() == ["inline"]
    assert "12.6V" in getattr(hooks, hook)().text
    assert hooks.states() == ["sent"]


def test_two_deliveries_at_once_to_two_servers_get_one_reply(hooks, installation, monkeypatch):
    first = hooks.kannel(hang_up=True)

    def finish_the_first(_seconds):
        assert "12.6V" in first.text
        hooks.services.inline_replies.save()

    monkeypatch.setattr("messaging.outbox_inline.time", SimpleNamespace(sleep=finish_the_first))
    assert Hooks(installation).kannel().text == ""


def test_a_reply_that_never_left_goes_by_the_send_api_in_the_end(hooks, provider, clock):
    provider.will_answer(202, "0: Accepted for delivery")
    hooks.kannel(hang_up=True).close()
    assert hooks.services.sender.send_due() == 0
    clock.advance(minutes=1)
    hooks.services.sender.send_due()
    assert "12.6V" in provider.seen[0].fields["text"]
    assert hooks.kannel().text == ""


def test_inline_replies_need_only_the_guards(installation, site):
    assert "12.6V" in hooks_with(installation, HOOK_SECRET=SECRET).kannel().text
    hooks = hooks_with(installation, TWILIO_AUTH_TOKEN="test-token", PUBLIC_URL="https://solar.example/")
    assert "12.5V" in hooks.twilio(Body="V 12.5").text


def test_africastalking_from_message_to_delivery_report(hooks, provider):
    provider.will_answer(201, talking_answer(message_id="ATXid_7"))
    assert [hooks.talking().status_code for _ in range(2)] == [200, 200]
    hooks.services.sender.send_due()
    [seen] = provider.seen
    assert (seen.fields["to"], seen.fields["from"]) == (OPERATOR, "20880")
    assert "12.6V" in seen.fields["message"]
    for message_id, status in [("ATXid_7", "Success"), ("ATXid_7", "Buffered"), ("other", "Failed")]:
        assert hooks.talking("delivery", id=message_id, status=status).status_code == 200
    assert hooks.states() == ["delivered"]


def test_a_report_that_overtakes_the_id_is_asked_for_again(hooks, provider):
    early = []

    def report_then_answer():
        early.append(hooks.talking("delivery", id="ATXid_1", status="Success", phoneNumber=OPERATOR))
        yield b"{}"

    provider.will_answer(201, report_then_answer())
    hooks.talking()
    hooks.services.sender.send_due()
    assert early[0].status_code == 503


def test_reports_reach_only_their_own_gateways_texts(hooks):
    hooks.kannel()
    [row] = hooks.rows(outbox)
    assert hooks.twilio(f"/status?id={row.id}", MessageStatus="failed").status_code == 204
    for our_id in ("", "x", "9" * 30, row.id + 1):
        assert hooks.client.get(f"/hooks/kannel/{SECRET}/report?id={our_id}&status=2").status_code == 200
    assert hooks.states() == ["sent"]
    hooks.client.get(f"/hooks/kannel/{SECRET}/report?id={row.id}&status=1")
    assert hooks.states() == ["delivered"]


def test_opt_outs_at_the_provider(hooks):
    hooks.twilio()
    hooks.twilio("/status?id=1", MessageStatus="failed", ErrorCode="21610")
    assert hooks.opted_out()
    hooks.twilio(MessageSid="SM2", Body="ANZA", OptOutType="START")
    assert not hooks.opted_out()
    hooks.talking("optout", phoneNumber=OPERATOR, senderId="20880")
    assert hooks.opted_out()


def test_an_independently_computed_twilio_signature(hooks):
    body = "Body=V+12.6+&From=%2B255700000001&MessageSid=SM1&NumMedia=0&To=%2B15005550006&ToCity="

    def status(body, headers):
        kind = "application/x-www-form-urlencoded"
        return hooks.client.post("/hooks/twilio", data=body, content_type=kind, headers=headers).status_code

    signed = {"X-Twilio-Signature": "ZMDYjLnNhyezU6bPCyixcuZNduY="}
    assert [status(body, signed), status(body.replace("12.6", "12.7"), signed), status(body, {})] == [
        200,
        403,
        403,
    ]


@pytest.mark.parametrize("hook", ["kannel", "talking", "twilio"])
def test_guards(hooks, installation, hook):
    assert getattr(hooks, hook)(secret="wröng").status_code == 403
    closed = hooks_with(installation, PUBLIC_URL="https://solar.example")
    assert getattr(closed, hook)().status_code == 403
    assert getattr(closed, hook)(secret="").status_code in (308, 403, 404)
    assert hooks.rows(messages) == []


def test_a_secret_that_no_address_can_carry_is_refused_at_the_start(installation):
    with pytest.raises(JualogError, match="JUALOG_HOOK_SECRET"):
        hooks_with(installation, HOOK_SECRET="ab/cd")


def test_malformed_and_oversized_requests(hooks):
    long = "x" * 64_001
    answers = [hooks.talking(id=""), hooks.talking(text=long), hooks.twilio(Body=long), hooks.kannel(long)]
    assert [answer.status_code for answer in answers] == [400, 413, 413, 413]
    assert hooks.rows(messages) == []


@pytest.mark.parametrize("hook", ["kannel", "talking", "twilio"])
@pytest.mark.backends("sqlite")  # tests/faults locks PostgreSQL too
def test_what_cannot_be_saved_is_not_acknowledged(hooks, database, monkeypatch, hook):
    monkeypatch.setattr(database_module, "LOCK_WAIT_SECONDS", 0.01)
    with database.write():
        assert getattr(hooks, hook)().status_code == 503
    assert getattr(hooks, hook)().status_code == 200
    assert len(hooks.rows(messages)) == 1


def test_no_secret_reaches_the_log(hooks, provider, variables, caplog, monkeypatch, clock):
    provider.will_answer(500)
    caplog.set_level(logging.INFO)
    hooks.kannel(hang_up=True).close()
    hooks.twilio(hang_up=True, Body="V 12.5").close()
    hooks.talking(text="V 12.4")
    clock.advance(minutes=1)
    assert hooks.services.sender.send_due() == 3
    monkeypatch.setattr("jualog.web.hooks.exchange.receive", lambda *_, **__: 1 / 0)
    assert hooks.kannel().status_code == 500
    assert "ZeroDivisionError" in caplog.text
    for secret in (SECRET, "password", "at-key", "test-token"):
        assert secret not in caplog.text


def test_health(hooks, database, monkeypatch, tmp_path):
    assert hooks.client.get("/healthz").json == {"status": "ok"}
    monkeypatch.setattr(database, "engine", sa.create_engine(f"sqlite:///{tmp_path}/gone/jualog.sqlite3"))
    assert hooks.client.get("/healthz").status_code == 503
