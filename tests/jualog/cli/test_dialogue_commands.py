import json

import pypdfium2
import pytest

from messaging.language import Language, language, language_codes
from templates.card import Numbers, card_pdf
from tests.examples import OPERATOR, make_site


@pytest.fixture
def variables():
    return {"USSD_CODE": "*384*582#", "SMS_NUMBER": "11111"}


class Wordy(Language):
    """English at four thirds of its length."""

    def say(self, message, **values):
        text = super().say(message, **values)
        return text + " mot" * (len(text) // 12)


def test_a_session_in_the_terminal_opens_a_task_that_the_command_line_closes(jualog, site):
    assert "Clean the batteries" in jualog("ussd", OPERATOR, "2", "--ahead", "4").stdout
    assert "Batteries: dirty. Clean the batteries" in jualog("tasks", "KAP").stdout
    refused = jualog("tasks", "KAP", "--close", "1", "--close", "2")
    assert refused.exit_code and "no open task 2" in refused.stderr
    assert jualog("tasks", "KAP", "--close", "1").stdout == "KAP has no open tasks.\n"
    (task,) = json.loads(jualog("tasks", "KAP", "--all", "--json").stdout)
    assert task["item"] == "battery_dirty" and task["closed"]


def test_the_card_has_the_sites_numbers(jualog, site, tmp_path):
    jualog("card", "KAP", "-o", tmp_path / "card.pdf", "--sms-number", "22384")
    (page,) = pypdfium2.PdfDocument(tmp_path / "card.pdf")
    text = page.get_textpage().get_text_range()
    assert (
        all(part in text for part in ("*384*582#", "22384", "V 12.6 PV 854", "11.8V")) and "11111" not in text
    )
    assert "no language 'xx'" in jualog("card", "KAP", "--language", "xx").stderr


@pytest.mark.parametrize("code", [*language_codes()[1:], "wordy"])
def test_the_card_is_one_page_in_a_longer_language(code):
    tongue = Wordy("en", language("en")._translations) if code == "wordy" else language(code)
    site = make_site(code="W" * 16, name="Kapchorwa district health centre and staff houses", volts="48")
    pdf = card_pdf(site, tongue, Numbers(*["+254 712 345 678"] * 3), paper="letter")
    assert len(pypdfium2.PdfDocument(pdf)) == 1
