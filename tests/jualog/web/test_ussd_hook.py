import pytest

from jualog.web.app import create_app
from records.db import outbox
from tests.examples import OPERATOR


@pytest.fixture
def variables():
    return {"HOOK_SECRET": "s3cret"}


@pytest.fixture
def post(installation):
    client = create_app(installation).test_client()

    def request(text, secret="s3cret", **changes):
        form = {"sessionId": "ATUid_1", "serviceCode": "*384*582#", "phoneNumber": OPERATOR, "text": text}
        return client.post(f"/hooks/africastalking/{secret}/ussd", data=form | changes)

    return request


def test_a_session_as_the_gateway_sends_it(post, phone, database):
    inputs = ["1", "12*6", "854*3", "0", "98", "80", "1"]
    responses = [post("*".join(inputs[:count])) for count in range(len(inputs) + 1)]
    assert [response.text[:4] for response in responses] == ["CON "] * 7 + ["END "]
    assert {response.mimetype for response in responses} == {"text/plain"}
    assert [phone.recorded("2026-06-05", field) for field in phone.site.columns] == [
        "12.6",
        "854.3",
        "0",
        "98",
        "80",
    ]
    with database.read() as connection:
        (text,) = connection.execute(outbox.table.select())
    assert (text.gateway, text.channel, text.state) == ("africastalking", "sms", "queued")


def test_the_hook_is_guarded(post, site):
    assert post("", secret="wrong").status_code == 403
    assert post("", sessionId="").status_code == 400
