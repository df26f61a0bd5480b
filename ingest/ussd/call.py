"""One request of a known caller: from where the session stood, through the new keys, to the next screen."""

import dataclasses
import datetime as dt
from collections.abc import Mapping, Sequence
from typing import Any

import sqlalchemy as sa

from ingest.acting import carry_out, look_up_facts
from ingest.dialogue import engine
from ingest.dialogue.menu import go_on_label
from ingest.dialogue.parts import Facts, Prompt, State, Wants, Wordings, numbered
from ingest.dialogue.splitting import BACK
from ingest.sms.plain_text import plain
from ingest.turn import Turn
from ingest.ussd import keypad
from ingest.ussd.screens import Page, lay_out
from messaging.language import Language, language
from records.db import dialogues, messages
from records.message import Incoming, Message, Outcome
from records.person import Contact

CHANNEL = "ussd"
_GO_ON = "go on"  # no site's code has a space


class Call:
    def __init__(
        self,
        connection: sa.Connection,
        contacts: Sequence[Contact],
        incoming: Incoming,
        phone: str,
        now: dt.datetime,
    ) -> None:
        self.connection, self.incoming, self.phone, self.now = connection, incoming, phone, now
        self.contacts = {contact.site.id: contact for contact in contacts}
        self.first = contacts[0]
        self.contact: Contact | None = None  # until the site is chosen
        self.state: State = ()
        self.notes: list[Wordings] = []
        self.pages: list[Page] = []  # the one on the screen, and those behind it
        self.message: Message | None = None
        self.may_resume = True

    @property
    def screen(self) -> str:
        return self.pages[0].screen

    @property
    def language(self) -> Language:
        return language((self.contact or self.first).language)

    def as_saved(self) -> dict[str, Any]:
        return {"site_id": self.contact and self.contact.site.id, "state": self.state, "pages": self.pages}

    def dial(self, keys: str) -> None:
        if len(self.contacts) == 1:
            self._open_menu(self.first)
        # Who dials ahead has not seen the offer to go on, and means the usual item 1.
        dropped = self._dropped()[1]
        self.may_resume = (
            keys == "1" and len(self.contacts) == 1 and bool(dropped) and dropped[-1].dialogue == "readings"
        )
        if keys:
            self._feed(keys, dialled_ahead=True)
        self._show()

    def go_on(self, saved: Mapping[str, Any], keys: str) -> None:
        self.contact, self.state = self.contacts.get(saved["site_id"]), engine.restore(saved["state"])
        if saved["site_id"] and not self.contact:  # taken off the site in the meantime
            self.dial("")
            return
        page, *later = (Page(*each) for each in saved["pages"])
        # Until the question is on the screen, no key can answer it.
        if later and not (self._is_asking and (keys == BACK or keys in page.keys)):
            self.pages = later
            return
        self._feed(keys, dialled_ahead=False)
        self._show()

    @property
    def _is_asking(self) -> bool:
        return self.contact is None or bool(self.state)

    def _feed(self, keys: str, *, dialled_ahead: bool) -> None:
        keys = plain(keys).replace(" ", "").strip() if len(keys) < 200 else "?"
        while self._is_asking:
            keys = (
                self._choose_site(keys)
                if self.contact is None
                else self._answer(self.contact, keys, dialled_ahead)
            )
            if not keys:
                return
            dialled_ahead = True

    def _answer(self, contact: Contact, keys: str, dialled_ahead: bool) -> str:
        """Returns the keys that are left."""
        facts = self._facts(contact)
        prompt = engine.prompt_of(self.state, facts)
        typed, rest = keypad.next_input(contact.site, prompt, keys, dialled_ahead)
        if typed == BACK and len(self.state) == 1 and len(self.contacts) > 1:
            self.contact, self.state = None, ()
            return rest
        if typed == BACK:
            progress: engine.Progress | None = engine.go_back(self.state)
        else:
            answer = keypad.read(prompt, typed, dialled_ahead)
            progress = answer and engine.advance(self.state, facts, answer)
        if progress is None:
            self._complain(prompt)
            return ""
        self._keep_for_later(contact, progress.state)
        self.state = progress.state
        self.notes += carry_out(self._turn(contact), progress) if progress.effects else progress.notes
        return rest

    def _choose_site(self, keys: str) -> str:
        typed, _, rest = keys.partition("*")
        prompt = self._site_prompt()
        answer = engine.read_choice(prompt, typed)
        code = answer.text if answer else typed
        if code == _GO_ON:
            self.contact, self.state = self._dropped()
        elif named := next((each for each in self.contacts.values() if each.site.code == code), None):
            self._open_menu(named)
        else:
            self._complain(prompt)
            return ""
        return rest

    def _site_prompt(self) -> Prompt:
        options = [(contact.site.code, contact.site.code) for contact in self.contacts.values()]
        contact, dropped = self._dropped()
        if contact:
            options.insert(0, (f"{go_on_label(self.language, dropped)} {contact.site.code}", _GO_ON))
        return Prompt([self.language.say("Which site?")], numbered(*options))

    def _open_menu(self, contact: Contact) -> None:
        self.contact = contact
        self.state = engine.begin("menu", self._facts(contact)).state

    def _complain(self, prompt: Prompt) -> None:
        say = self.language.say
        is_list = prompt.wants in (Wants.ONE, Wants.SEVERAL)
        self.notes.append([say("Not on the list.") if is_list else say("I cannot use that.")])

    def _show(self) -> None:
        self.may_resume = True
        if self.contact is None:
            prompt: Prompt | None = self._site_prompt()
        else:
            prompt = engine.prompt_of(self.state, self._facts(self.contact)) if self.state else None
        notes = self.notes if self.notes or prompt else [[self.language.say("Please dial again.")]]
        self.pages = lay_out(self.language, notes, prompt, can_go_back=len(self.state) > 1)

    def _facts(self, contact: Contact) -> Facts:
        facts = look_up_facts(self.connection, contact, self.now, on_screen=True)
        owner, dropped = self._dropped()
        return dataclasses.replace(facts, dropped=dropped) if owner is contact else facts

    def _dropped(self) -> tuple[Contact | None, State]:
        """The dialogue that this person left unfinished today."""
        saved = (
            dialogues.load_dialogue(self.connection, self.first.person.id, CHANNEL)
            if self.may_resume
            else None
        )
        if saved and (contact := self.contacts.get(saved.site_id)):
            state = engine.restore(saved.state["way"])
            if state and contact.site.local(saved.updated_at).date() == contact.site.local(self.now).date():
                return contact, state
        return None, ()

    def _keep_for_later(self, contact: Contact, state: State) -> None:
        """A dialogue is worth going on with once it has an answer. A look at the menu leaves it alone."""
        if not hasattr(engine.script(self.state[-1].dialogue), "TITLE"):
            return
        has_answers = len(state) > 1 and state[-2].dialogue == state[-1].dialogue
        if not has_answers and state and state[-1].dialogue != self.state[-1].dialogue:
            return
        saved = dialogues.SavedDialogue(contact.site.id, {"way": state}, self.now) if has_answers else None
        dialogues.save_dialogue(self.connection, contact.person.id, CHANNEL, saved)

    def _turn(self, contact: Contact) -> Turn:
        """A request that changes something is kept as a message, for the history and for UNDO."""
        if self.message is None:
            self.message = messages.store_message(self.connection, self.incoming, self.phone, self.now)
            assert self.message is not None  # its id is new
            messages.set_outcome(
                self.connection,
                self.message.id,
                Outcome.HANDLED,
                site_id=contact.site.id,
                person_id=contact.person.id,
            )
        return Turn(self.connection, self.message, contact, self.now)
