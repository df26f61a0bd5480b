"""The open tasks: what to do about each, and closing one."""

from ingest.dialogue.effects import CloseTask
from ingest.dialogue.parts import Answer, Choice, Data, Facts, Move, Prompt, Step, numbered
from messaging.checklist import ITEMS


def start(facts: Facts, text: str) -> Move:
    return Move("list")


def _ask_which(facts: Facts, data: Data) -> Prompt:
    language = facts.language
    choices = [Choice(str(task.number), ITEMS[task.item].title(language), task.item) for task in facts.tasks]
    return Prompt([language.say("Tasks" if choices else "No open tasks.")], choices)


def _take_which(facts: Facts, data: Data, answer: Answer) -> Move:
    number = next(task.number for task in facts.tasks if task.item == answer.text)
    return Move("task", {"number": number, "item": answer.text})


def _ask_if_done(facts: Facts, data: Data) -> Prompt:
    say = facts.language.say
    return Prompt([say(ITEMS[data["item"]].remedy)], numbered((say("It is done"), "done")))


def _take_if_done(facts: Facts, data: Data, answer: Answer) -> Move:
    return Move("list" if len(facts.tasks) > 1 else None, effects=[CloseTask(data["number"])])


STEPS = {"list": Step(_ask_which, _take_which), "task": Step(_ask_if_done, _take_if_done)}
