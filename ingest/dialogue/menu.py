"""The first USSD screen. An item keeps its number at every site, so that it can be dialled ahead."""

from ingest.dialogue.effects import GiveAdvice
from ingest.dialogue.engine import script
from ingest.dialogue.parts import Answer, Choice, Data, Facts, Move, Prompt, State, Step
from messaging.language import Language


def start(facts: Facts, text: str) -> Move:
    return Move("menu")


def go_on_label(language: Language, dropped: State) -> str:
    return language.say("Go on: {what}", what=language.say(script(dropped[-1].dialogue).TITLE))


def _ask(facts: Facts, data: Data) -> Prompt:
    say = facts.language.say
    choices = [
        Choice("1", go_on_label(facts.language, facts.dropped), "resume")
        if facts.dropped
        else Choice("1", say("Readings"), "readings"),
        Choice("2", say("Advice"), "advice"),
        Choice("3", say("Fuel"), "fuel") if facts.site.has_generator else None,
        Choice("4", say("Checklist"), "checklist"),
        Choice("5", say("Blackout"), "blackout"),
        Choice("6", say("Language"), "languages"),
        Choice("7", say("Tasks"), "tasks") if facts.tasks else None,
        Choice("8", say("New readings"), "readings") if facts.dropped else None,
    ]
    return Prompt([f"Jualog {facts.site.code}", facts.site.code], list(filter(None, choices)))


def _take(facts: Facts, data: Data, answer: Answer) -> Move:
    if answer.text == "resume":
        return Move(resume=facts.dropped)
    return Move(effects=[GiveAdvice()]) if answer.text == "advice" else Move(dialogue=answer.text)


STEPS = {"menu": Step(_ask, _take)}
