import pkgutil
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ingest.dialogue
from ingest.dialogue.engine import script
from ingest.dialogue.parts import Prompt, numbered
from ingest.ussd.screens import lay_out
from messaging.language import language, language_codes
from tests.ussd_tour import every_screen

ENGLISH = language("en")


@pytest.mark.parametrize("code", language_codes())
def test_every_step_of_every_dialogue_fits_a_screen(database, clock, code):
    screens, steps = every_screen(database, clock, code)
    names = [module.name for module in pkgutil.iter_modules(ingest.dialogue.__path__)]
    names.remove("capacity")  # by SMS only
    every_step = {(name, step) for name in names for step in getattr(script(name), "STEPS", ())}
    assert every_step - steps == {("fuel", "change")}  # one value leaves nothing to choose from
    assert all(re.fullmatch(r"(CON|END) [ -~\n]{1,156}", screen) for screen in screens)


def test_a_shorter_wording_comes_before_a_second_page():
    assert [page.screen for page in lay_out(ENGLISH, [["long " * 40, "Déjà fait"]], None)] == [
        "END Deja fait"
    ]


def test_a_question_stays_in_one_piece_behind_a_warning():
    warning, question = (
        "Danger. " * 15 + "Call.",
        Prompt(["Is the fuse blown again?"], numbered(("Yes", "y"))),
    )
    screens = [page.screen for page in lay_out(ENGLISH, [[warning]], question, can_go_back=True)]
    assert screens == [f"CON {warning}\n# More", "CON Is the fuse blown again?\n1 Yes\n00 Back"]


@given(
    notes=st.lists(st.text("ab .é€\n", min_size=1, max_size=400), min_size=1, max_size=3),
    labels=st.lists(st.text("ab ", min_size=1, max_size=200), max_size=12),
)
def test_no_page_is_too_long_and_no_letter_is_lost(notes, labels):
    prompt = Prompt(["?"], numbered(*((label, "") for label in labels)))
    screens = [page.screen for page in lay_out(ENGLISH, [[note] for note in notes], prompt)]
    assert all(len(screen) <= 160 and screen.isascii() for screen in screens)
    assert re.findall("[ab]", "".join(screens)) == re.findall("[ab]", "".join(notes + labels))
