"""From a state and an input to the next state, with what is to be said and done."""

import importlib
import re
from collections.abc import Sequence
from types import ModuleType
from typing import Any, NamedTuple

from ingest.dialogue.effects import Effect
from ingest.dialogue.parts import Answer, Facts, Move, Position, Prompt, State, Step, Wants, Wordings

LONGEST_WAY = 40  # steps that can be gone back over


class Progress(NamedTuple):
    state: State
    notes: Sequence[Wordings] = ()
    effects: Sequence[Effect] = ()


def script(name: str) -> ModuleType:
    return importlib.import_module(f"{__package__}.{name}")


def begin(name: str, facts: Facts, text: str = "", way: State = ()) -> Progress:
    return _follow(name, script(name).start(facts, text), facts, way)


def prompt_of(state: State, facts: Facts) -> Prompt:
    return _step(state).ask(facts, state[-1].data)


def advance(state: State, facts: Facts, answer: Answer) -> Progress | None:
    """None if the answer does not fit the question."""
    if answer.skipped and not prompt_of(state, facts).can_skip:
        return None
    move = _step(state).take(facts, state[-1].data, answer)
    return _follow(state[-1].dialogue, move, facts, state) if move else None


def go_back(state: State) -> Progress:
    return Progress(state[:-1] or state)


def read_choice(prompt: Prompt, text: str) -> Answer | None:
    """For a prompt that wants one or several of its choices."""
    values = {choice.key: choice.value for choice in prompt.choices}
    if prompt.wants is Wants.ONE:
        return Answer(values[text]) if text in values else None
    if text == "0":
        return Answer()
    keys = re.sub(r"[\s*,.;+&]", "", text)
    if not keys or len(set(keys)) < len(keys) or not values.keys() >= set(keys):
        return None
    return Answer(several=tuple(values[key] for key in sorted(keys)))


def restore(saved: Sequence[Sequence[Any]]) -> State:
    """A state from its JSON. One that names a step which an upgrade has removed is over."""
    state = tuple(Position(*position) for position in saved)
    return state if all(position.step in script(position.dialogue).STEPS for position in state) else ()


def _step(state: State) -> Step:
    step: Step = script(state[-1].dialogue).STEPS[state[-1].step]
    return step


def _follow(name: str, move: Move, facts: Facts, way: State) -> Progress:
    if move.resume:
        return Progress(move.resume)
    if move.dialogue:
        return begin(move.dialogue, facts, way=way)
    state = (*way[-LONGEST_WAY:], Position(name, move.step, move.data)) if move.step else ()
    return Progress(state, move.notes, move.effects)
