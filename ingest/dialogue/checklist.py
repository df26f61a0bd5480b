"""The monthly checklist: a few faults to a screen, or a third of the list to a text."""

import datetime as dt

from ingest.dialogue.effects import SaveChecks
from ingest.dialogue.parts import Answer, Choice, Data, Facts, Move, Prompt, Step, Wants, Wordings
from messaging.checklist import BARE_WIRES, BURNT_BATTERY, GROUPS, GROUPS_WITH_WIRES, ITEMS, Item, items_of
from messaging.language import N_
from records.month import Month

TITLE = N_("Checklist")
LIFETIME = dt.timedelta(hours=24)
ALL_FINE = "all fine"
_TEXT_ROUNDS = (("battery",), ("panels", "generator"), ("devices", "wiring"))
_MOST_ON_A_SCREEN = 5


def start(facts: Facts, text: str) -> Move:
    month = Month.of(facts.today)
    if text == ALL_FINE:
        return Move(effects=[SaveChecks(month, {item.key: True for item in items_of(facts.site)}, True)])
    rounds = [[item.key for item in items] for items in _rounds(facts) if items]
    return Move("round", {"month": str(month), "rounds": rounds, "round": 0})


def _rounds(facts: Facts) -> list[list[Item]]:
    items = items_of(facts.site)
    if not facts.on_screen:
        return [[item for item in items if item.group in groups] for groups in _TEXT_ROUNDS]
    rounds = []
    for group in GROUPS:
        own = [item for item in items if item.group == group]
        half = (len(own) + 1) // 2
        rounds += [own] if len(own) <= _MOST_ON_A_SCREEN else [own[:half], own[half:]]
    return rounds


def _ask(facts: Facts, data: Data) -> Prompt:
    say = facts.language.say
    items = [ITEMS[key] for key in data["rounds"][data["round"]]]
    choices = [
        Choice(str(number), say(item.label), item.key, say(GROUPS[item.group]))
        for number, item in enumerate(items, 1)
    ]
    count = f"{data['round'] + 1}/{len(data['rounds'])}"
    if facts.on_screen:
        question = f"{count} " + say("{group}: any faults?", group=choices[0].heading)
        wordings = [f"{question} {say('Like 2*3')}", question]
    else:
        wordings = [say("Checklist {count}.", count=count)]
    warning = " " + say(BARE_WIRES) if any(item.group in GROUPS_WITH_WIRES for item in items) else ""
    if warning and facts.on_screen:
        wordings = wordings[1:]
    return Prompt([wording + warning for wording in wordings], choices, Wants.SEVERAL, can_skip=True)


def _take(facts: Facts, data: Data, answer: Answer) -> Move:
    keys = [] if answer.skipped else data["rounds"][data["round"]]
    is_last = data["round"] + 1 == len(data["rounds"])
    saving = SaveChecks(Month.parse(data["month"]), {key: key not in answer.several for key in keys}, is_last)
    step = None if is_last else "round"
    return Move(step, {**data, "round": data["round"] + 1}, _remedies(facts, answer.several), [saving])


def _remedies(facts: Facts, faults: tuple[str, ...]) -> list[Wordings]:
    say = facts.language.say
    warning: list[Wordings] = [[say(ITEMS[BURNT_BATTERY].remedy)]] if BURNT_BATTERY in faults else []
    remedies = [say(ITEMS[key].remedy) for key in faults if key != BURNT_BATTERY]
    if facts.on_screen or not remedies:
        return warning + [[remedy] for remedy in remedies]
    rest = say("Send TASKS for the other faults.")
    fewer = [" ".join([*remedies[:count], rest]) for count in range(len(remedies) - 1, -1, -1)]
    return [*warning, [" ".join(remedies), *fewer, ""]]


STEPS = {"round": Step(_ask, _take)}
