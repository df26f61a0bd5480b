"""A fill, the tank's level or one of the generator's meters, asked and checked as a reading is."""

from ingest.dialogue import readings
from ingest.dialogue.parts import Answer, Data, Facts, Move, Prompt, Step, numbered
from messaging.language import N_

TITLE = N_("Fuel")
_FIELDS = {
    "fuel_fill": N_("Fuel put in"),
    "tank": N_("Left in the tank"),
    "fuel_meter": N_("Fuel meter"),
    "gen_hours": N_("Hour meter"),
}


def start(facts: Facts, text: str) -> Move:
    return Move("what")


def _ask(facts: Facts, data: Data) -> Prompt:
    say = facts.language.say
    return Prompt([say(TITLE)], numbered(*((say(name), field) for field, name in _FIELDS.items())))


def _take(facts: Facts, data: Data, answer: Answer) -> Move:
    return readings.ask_for([answer.text])


STEPS = {"what": Step(_ask, _take), **readings.STEPS}
