"""The dialogues by text. An open one takes only what can be nothing but its answer."""

import datetime as dt
import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ingest.acting import carry_out, look_up_facts
from ingest.dialogue import engine
from ingest.dialogue.parts import Answer, Facts, Prompt, State, Wants, Wordings
from ingest.numbers import ways_to_read
from ingest.sms.commands import find_command
from ingest.sms.keywords import spellings
from ingest.sms.parser import parse
from ingest.sms.plain_text import plain, words
from ingest.turn import NotUnderstood, Turn
from messaging.language import N_, Language
from messaging.sms_length import first_that_fits
from records.db import dialogues
from records.db.messages import earlier_messages
from records.person import Contact

CHANNEL = "sms"
MOST_PARTS = 3
# After this, a lone battery reading is more likely the morning's than an answer.
LEVEL_WITHIN = dt.timedelta(hours=1)
_ALL_FINE = N_("OK, OKAY, FINE, GOOD, NONE, ALL OK, ALL FINE, ALL GOOD")
_YES, _NO, _SKIP, _BACK = N_("YES, Y"), N_("NO, N"), N_("SKIP"), N_("BACK")
ANSWER_WORDS = {_ALL_FINE: "OK", _YES: "OK", _NO: "NO", _SKIP: "SKIP", _BACK: "BACK"}
_NOT_ON_THE_LIST = Answer("?")


class OpenDialogue(NamedTuple):
    contact: Contact
    state: State
    asked_at: dt.datetime
    message_id: int  # whose reply asked the question


def begin(turn: Turn, name: str, text: str = "") -> str:
    return _go_on(turn, engine.begin(name, _facts(turn), text))


def find_open(turn: Turn, contacts: Sequence[Contact]) -> OpenDialogue | None:
    if (saved := dialogues.load_dialogue(turn.connection, turn.person_id, CHANNEL)) is None:
        return None
    contact = next((each for each in contacts if each.site.id == saved.site_id), None)
    state = engine.restore(saved.state["way"])
    if not contact or not state or turn.now - saved.updated_at > engine.script(state[-1].dialogue).LIFETIME:
        return None
    return OpenDialogue(contact, state, saved.updated_at, saved.state["message_id"])


def take_answer(turn: Turn, dialogue: OpenDialogue) -> str | None:
    """None if the text is no answer to the open question."""
    if _is_one_of(turn, _BACK):
        return _go_on(turn, engine.go_back(dialogue.state))
    facts = _facts(turn)
    answer = _read(turn, dialogue, engine.prompt_of(dialogue.state, facts))
    if answer is None:
        return None
    progress = None if answer is _NOT_ON_THE_LIST else engine.advance(dialogue.state, facts, answer)
    return _go_on(turn, progress) if progress else ask_again(turn, dialogue)


def ask_again(turn: Turn, dialogue: OpenDialogue) -> NotUnderstood:
    _remember(turn, dialogue.state, dialogue.asked_at)
    return NotUnderstood(_compose(turn, [[turn.language.say("I cannot use that."), ""]], dialogue.state))


def says_all_fine(turn: Turn) -> bool:
    return _is_one_of(turn, _ALL_FINE)


def _facts(turn: Turn) -> Facts:
    return look_up_facts(turn.connection, turn.contact, turn.now, on_screen=False)


def _go_on(turn: Turn, progress: engine.Progress) -> str:
    notes = carry_out(turn, progress)
    _remember(turn, progress.state, turn.now)
    return _compose(turn, notes, progress.state)


def _remember(turn: Turn, state: State, asked_at: dt.datetime) -> None:
    saved = dialogues.SavedDialogue(turn.site.id, {"way": state, "message_id": turn.message.id}, asked_at)
    dialogues.save_dialogue(turn.connection, turn.person_id, CHANNEL, saved if state else None)


def _is_one_of(turn: Turn, listed: str) -> bool:
    return len(turn.text) < 40 and "".join(words(turn.text)).replace("-", "") in spellings(
        turn.language, listed
    )


def _read(turn: Turn, dialogue: OpenDialogue, prompt: Prompt) -> Answer | None:
    text = plain(turn.text).strip().rstrip(".!")
    if _is_one_of(turn, _SKIP):
        return Answer(skipped=True)
    if prompt.wants is Wants.LEVEL:
        return _read_level(turn, text) if turn.now - dialogue.asked_at <= LEVEL_WITHIN else None
    if prompt.wants is Wants.CODE:
        is_other = find_command(turn.text, turn.language) or holds_readings(turn)
        return None if is_other or not text else Answer(text)
    if answer := engine.read_choice(prompt, text):
        return None if _may_be_readings(turn, text) else answer
    if len(text) == 1 and text.isdecimal():
        return _NOT_ON_THE_LIST
    # OK and YES have other meanings, so they answer only the reply just before them.
    if [each.id for each in earlier_messages(turn.connection, turn.message, 1)] != [dialogue.message_id]:
        return None
    if prompt.wants is Wants.SEVERAL:
        return Answer() if says_all_fine(turn) or _is_one_of(turn, _NO) else None
    for listed, values in ((_YES, ("yes",)), (_NO, ("no", "fine"))):
        if _is_one_of(turn, listed):
            return next((Answer(choice.value) for choice in prompt.choices if choice.value in values), None)
    return None


def _may_be_readings(turn: Turn, text: str) -> bool:
    """1 3 and 1,3 are faults. So is 13, unless one number is all that the site reads."""
    if text.isdecimal():
        return len(text) > 1 and not turn.site.meters
    return bool(re.search("[0-9]{2}", text))


def _read_level(turn: Turn, text: str) -> Answer | None:
    if ways_to_read(text.replace("*", ".")):
        return Answer(text)
    days = parse(turn.text, turn.site, turn.language, turn.today).days
    given = days[0].values.given
    is_alone = (
        len(days) == 1 and days[0].day == turn.today and not (days[0].weather or days[0].note or days[0].time)
    )
    return (
        Answer(f"{given[turn.site.gauge].ways[0]:f}")
        if is_alone and set(given) == {turn.site.gauge}
        else None
    )


def holds_readings(turn: Turn) -> bool:
    days = parse(turn.text, turn.site, turn.language, turn.today).days
    return any(day.values.given or day.weather or day.note for day in days)


def _compose(turn: Turn, notes: Sequence[Wordings], state: State) -> str:
    """The last parts are shortened first, since warnings and remedies come at the start."""
    said = [*notes, *([_question(turn.language, engine.prompt_of(state, _facts(turn)))] if state else [])]
    chosen = [wordings[0] for wordings in said]
    candidates = [list(chosen)]
    for index in reversed(range(len(said))):
        for wording in said[index][1:]:
            chosen[index] = wording
            candidates.append(list(chosen))
    return first_that_fits((" ".join(filter(None, texts)) for texts in candidates), MOST_PARTS)


def _question(language: Language, prompt: Prompt) -> Wordings:
    listed = " ".join(
        (f"{heading}: " if heading else "") + ", ".join(f"{each.key} {each.label}" for each in choices) + "."
        for heading, choices in groupby(prompt.choices, key=lambda choice: choice.heading)
    )
    if prompt.wants is Wants.SEVERAL:
        full = language.say("Reply with the numbers of any faults, like 2 4, or OK if all is fine.")
        brief = language.say("Reply faults, or OK.")
        return [f"{prompt.wordings[0]} {listed} {hint}" for hint in (full, brief)]
    if prompt.choices:
        lines = "".join(f"\n{each.key} {each.label}" for each in prompt.choices)
        return [f"{wording} {language.say('Reply:')}{lines}" for wording in prompt.wordings]
    return [f"{wording} {language.say('(or reply SKIP)')}" for wording in prompt.wordings]
