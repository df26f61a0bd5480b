"""The battery capacity test, in three short talks: at the start, at the cut-off and once it is recharged.

The test is stored between them, so it survives other dialogues and can be finished in the console.
"""

import datetime as dt
import json
from dataclasses import dataclass

from ingest.dialogue.effects import Effect
from ingest.dialogue.parts import Answer, Data, Facts, Move, Prompt, Step, Wants, numbered
from ingest.numbers import ways_to_read
from messaging.language import N_
from records.capacity_test import MEASURES, STAGES, CapacityTest, check_rise, check_test, with_measures
from records.errors import JualogError

TITLE = N_("Capacity test")
LIFETIME = dt.timedelta(hours=1)  # as long as a lone number is taken for an answer
_OPTIONAL = ("charge_volts", "celsius", "cutoff_volts")


@dataclass(frozen=True, slots=True)
class SaveCapacityTest(Effect):
    test: CapacityTest


@dataclass(frozen=True, slots=True)
class DropCapacityTest(Effect):
    test_id: int


def opening_text(test: CapacityTest | None) -> str:
    """What `start` is given: the test that waits, if there is one."""
    return json.dumps(_data(test)) if test else ""


def start(facts: Facts, text: str) -> Move:
    if not text:
        return Move("full")
    data = json.loads(text)
    return Move("recovered" if data["ended_at"] else "cut_off", data)


def _data(test: CapacityTest) -> Data:
    times = {name: moment.isoformat() if (moment := getattr(test, name)) else None for name in STAGES}
    return {**times, "values": dict(test.values), "id": test.id}


def _test(data: Data) -> CapacityTest:
    started, ended, recovered = (data[name] and dt.datetime.fromisoformat(data[name]) for name in STAGES)
    return CapacityTest(started, ended, recovered, data["values"], data["id"])


def _yes_or_not_yet(facts: Facts, question: str, *others: tuple[str, str]) -> Prompt:
    say = facts.language.say
    return Prompt([question], numbered((say("Yes"), "yes"), (say("Not yet"), "no"), *others))


def _later(facts: Facts) -> Move:
    return Move(notes=[[facts.language.say("Text CAPACITY when you are ready.")]])


def _ask_full(facts: Facts, data: Data) -> Prompt:
    question = facts.language.say(
        "Capacity test. It ends in a blackout, so warn the users. First charge with the loads off, until the "
        "battery has held its charge voltage for 12 hours. Is that done?"
    )
    return _yes_or_not_yet(facts, question)


def _take_full(facts: Facts, data: Data, answer: Answer) -> Move:
    if answer.text != "yes":
        return _later(facts)
    meters = [f"{meter}_start" for meter in ("ac", "dc") if meter in facts.site.meters]
    wanted = ["charge_volts", "celsius", "isolated", *(meters or ["load_amps"])]
    return _next(facts, {**_data(CapacityTest(facts.now)), "wanted": wanted})


def _ask_isolated(facts: Facts, data: Data) -> Prompt:
    question = facts.language.say(
        "Switch off the panels and the generator, then switch on the usual load. Go on only if the system "
        "cuts out by itself at low voltage. Is the load on?"
    )
    return _yes_or_not_yet(facts, question)


def _take_isolated(facts: Facts, data: Data, answer: Answer) -> Move:
    if answer.text != "yes":
        return _later(facts)
    return _next(facts, {**data, "started_at": facts.now.isoformat(), "wanted": data["wanted"][1:]})


def _ask_cut_off(facts: Facts, data: Data) -> Prompt:
    say = facts.language.say
    return _yes_or_not_yet(facts, say("Has the power cut out?"), (say("Give up the test"), "drop"))


def _take_cut_off(facts: Facts, data: Data, answer: Answer) -> Move:
    if answer.text == "no":
        return _later(facts)
    recharge = [facts.language.say("Switch the panels back on and recharge the battery now.")]
    if answer.text == "drop":
        return Move(notes=[recharge], effects=[DropCapacityTest(data["id"])])
    meters = [f"{meter}_end" for meter in ("ac", "dc") if f"{meter}_start" in data["values"]]
    wanted = [*meters, "cutoff_volts"] if meters or "load_amps" in data["values"] else ["drawn_ah"]
    return Move("when", {**data, "time": "ended_at", "wanted": wanted}, [recharge])


def _ask_recovered(facts: Facts, data: Data) -> Prompt:
    say = facts.language.say
    return _yes_or_not_yet(facts, say("Is the battery back at its charge voltage?"), (say("New test"), "new"))


def _take_recovered(facts: Facts, data: Data, answer: Answer) -> Move:
    if answer.text == "yes":
        return Move("when", {**data, "time": "recovered_at", "wanted": []})
    return Move("full") if answer.text == "new" else _later(facts)


def _ask_when(facts: Facts, data: Data) -> Prompt:
    if data["time"] == "ended_at":
        question = facts.language.say("How many hours ago did it cut out? Like 1.5, or 0 for just now.")
    else:
        question = facts.language.say("How many hours ago did it get there? Like 1.5, or 0 for just now.")
    return Prompt([question], wants=Wants.LEVEL, can_skip=True)


def _take_when(facts: Facts, data: Data, answer: Answer) -> Move | None:
    if answer.skipped:
        return _later(facts)
    ways = ways_to_read(answer.text)
    if len(ways) != 1 or ways[0] > 24 * 365:
        return None
    data = {**data, data["time"]: (facts.now - dt.timedelta(hours=float(ways[0]))).isoformat()}
    test = _test(data)
    try:  # only its times: the meters are still to come
        times = CapacityTest(test.started_at, test.ended_at, test.recovered_at, {"drawn_ah": 1})
        check_test(facts.site, times, facts.now)
    except JualogError:
        return None
    return _next(facts, data)


def _ask_measure(facts: Facts, data: Data) -> Prompt:
    measure = MEASURES[data["wanted"][0]]
    question = f"{facts.language.say(measure.label)} ({measure.unit.removeprefix('°')})?"
    return Prompt([question], wants=Wants.LEVEL, can_skip=True)


def _take_measure(facts: Facts, data: Data, answer: Answer) -> Move | None:
    name, *rest = data["wanted"]
    values, (meter, _, side) = dict(data["values"]), name.partition("_")
    if answer.skipped:
        values.pop(f"{meter}_start", None)  # a meter is of no use without both of its values
        if name not in _OPTIONAL and not _has_another_way(values, rest):
            if name == "load_amps":
                return None
            rest.insert(0, "load_amps")
        return _next(facts, {**data, "values": values, "wanted": rest})
    try:
        test = with_measures(facts.site, _test(data), {name: answer.text})
        if side == "end":
            check_rise(facts.site, meter, test.metered_kwh(meter))
    except JualogError:
        return None
    last = facts.history.before(facts.today + dt.timedelta(days=1), meter) if side == "start" else None
    if last and test.values[name] < float(last.value):  # a slip here would come to light only at the cut-off
        return None
    if side == "end" and not test.metered_kwh(meter) and not _has_moved(test, rest):
        rest.insert(0, "load_amps")
    return _next(facts, {**data, "values": test.values, "wanted": rest})


def _has_another_way(values: Data, wanted: list[str]) -> bool:
    """To the charge drawn."""
    return bool({*values, *wanted} & {"ac_start", "dc_start", "load_amps", "drawn_ah"})


def _has_moved(test: CapacityTest, wanted: list[str]) -> bool:
    return "dc_end" in wanted or "load_amps" in test.values or test.metered_kwh("ac") > 0


def _next(facts: Facts, data: Data) -> Move:
    if data["wanted"]:
        return Move("isolated" if data["wanted"][0] == "isolated" else "measure", data)
    return Move(effects=[SaveCapacityTest(_test(data))])


STEPS = {
    "full": Step(_ask_full, _take_full),
    "isolated": Step(_ask_isolated, _take_isolated),
    "cut_off": Step(_ask_cut_off, _take_cut_off),
    "recovered": Step(_ask_recovered, _take_recovered),
    "when": Step(_ask_when, _take_when),
    "measure": Step(_ask_measure, _take_measure),
}
