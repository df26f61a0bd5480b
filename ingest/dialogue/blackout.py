"""Blackout help (guide chapter 7): the battery, the fuses, the devices, then the wires."""

import dataclasses
import datetime as dt
import re
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from evaluation.zones import Zone, zone_of
from ingest.checking import fits_battery
from ingest.dialogue.effects import LogOutage
from ingest.dialogue.parts import Answer, Data, Facts, Move, Prompt, Step, Wants, numbered
from ingest.numbers import ways_to_read
from ingest.sms.parser import parse
from messaging.labels import compact
from messaging.language import N_
from records.entry import value_text

TITLE = N_("Blackout")
LIFETIME = dt.timedelta(hours=6)
LONGEST_CODE = 12


class _Way(NamedTuple):
    label: str
    answer: str  # stored with the outage
    leads_to: str  # a question, or an outcome


_YES, _NO = N_("Yes"), N_("No")


def _yes_or_no(if_yes: str, if_no: str) -> tuple[_Way, ...]:
    return _Way(_YES, "yes", if_yes), _Way(_NO, "no", if_no)


_QUESTIONS = {
    "fuses": (
        N_("Is a fuse blown, or a breaker off?"),
        (
            _Way(N_("Yes, to appliances"), "load", "load_fuse"),
            _Way(_NO, "fine", "devices"),
            _Way(N_("Yes, from panels or generator"), "source", "source_fuse"),
        ),
    ),
    "load_fuse": (
        N_("Turn off all its appliances. Reset it, or fit the same size. Never bridge it. Blown again?"),
        _yes_or_no("short_circuit", "appliances"),
    ),
    "appliances": (
        N_("Unplug any damaged appliance. Turn on the rest one by one."),
        (
            _Way(N_("All work"), "all_work", "restored"),
            _Way(N_("One blows it"), "one_blows", "bad_appliance"),
            _Way(N_("No power"), "no_power", "devices"),
        ),
    ),
    "source_fuse": (
        N_("Reset the fuse, or fit the same size. Never bridge it. Does it blow again, or often?"),
        _yes_or_no("short_circuit", "power_after_fuse"),
    ),
    "power_after_fuse": (N_("Is the power back?"), _yes_or_no("restored", "devices")),
    "devices": (
        N_("Look at the inverter and chargers. Is one smoking, very hot or out of shape?"),
        _yes_or_no("device_damaged", "displays"),
    ),
    "displays": (
        N_("Their displays?"),
        (
            _Way(N_("Error code"), "error", "error_code"),
            _Way(N_("All normal"), "fine", "wires"),
            _Way(N_("Inverter dark"), "inverter", "dark_device"),
            _Way(N_("Solar controller dark"), "controller", "dark_device"),
            _Way(N_("AC charger dark"), "charger", "wires"),
        ),
    ),
    "dark_device": (N_("Is everything that it feeds off too?"), _yes_or_no("device_dead", "wires")),
    "wires": (
        N_("Never touch bare wires: they can kill. Gently move the covered wires. Is one loose?"),
        _yes_or_no("loose_wire", "power"),
    ),
    "power": (N_("Is the power back?"), _yes_or_no("restored", "unsolved")),
}
_ADVICE = {
    "battery_empty": N_("The battery is empty. Switch off all appliances now and let it charge."),
    "short_circuit": N_("That is likely a short circuit. Leave the fuse blown and call the electrician."),
    "device_damaged": N_("DANGER: do not touch it. Call the electrician now."),
    "device_dead": N_("That device is probably broken. Call the electrician."),
    "loose_wire": N_("Call the electrician to fix it. The power to that wire must be off before any work."),
    "bad_appliance": N_("Unplug that appliance until it is repaired. Then reset or change the fuse."),
    "restored": N_("Good. Use fewer things at once. If this keeps happening, call the electrician."),
    "unsolved": N_("We found no cause that you can mend. Call the electrician and show your logbook."),
}


def start(facts: Facts, text: str) -> Move:
    """`text` may give the battery's level, or the whole reading."""
    started_at = facts.outage.started_at if facts.outage else facts.now
    parsed = parse(text, facts.site, facts.language, facts.today).days[-1].values
    values = {field: value_text(given.ways[0]) for field, given in parsed.given.items()}
    bare = parsed.strays[0] if len(parsed.strays) == 1 and not parsed.unknown_words else ""
    level = values.pop(facts.site.gauge, bare)
    data = {"started_at": started_at.isoformat(), "values": values, "checks": {}}
    return _take_level(facts, data, Answer(level)) or _go_to(facts, data, "level")


def _go_to(facts: Facts, data: Data, target: str) -> Move:
    """Every step logs the outage as it stands, since the operator may stop at any."""
    values = {field: Decimal(text) for field, text in data["values"].items()}
    log = LogOutage(dt.datetime.fromisoformat(data["started_at"]), values, data["checks"])
    if target not in _ADVICE:
        return Move(target, data, effects=[log])
    wordings = [facts.language.say(_ADVICE[target])]
    if target == "battery_empty":
        wordings = _about_an_empty_battery(facts, wordings[0], values[facts.site.gauge])
    return Move(notes=[wordings], effects=[dataclasses.replace(log, outcome=target, advice=wordings[0])])


def _about_an_empty_battery(facts: Facts, advice: str, level: Decimal) -> list[str]:
    say = facts.language.say
    sentences = [f"{compact(facts.language, facts.site.gauge, level)}: {advice}"]
    sentences += [say("You can run the generator.")] if facts.site.has_generator else []
    sentences += [
        say("Power comes back by itself. Use very little for some days, until the battery is good again."),
        say("If this happens often, the batteries may be worn out: ask the electrician."),
    ]
    return [" ".join(sentences[:count]) for count in range(len(sentences), 0, -1)]


def _ask_level(facts: Facts, data: Data) -> Prompt:
    say, site = facts.language.say, facts.site
    like = f"{site.volts}{'*' if facts.on_screen else '.'}1"
    question = (
        say("What is the battery's charge now, in percent?")
        if site.gauge == "soc"
        else say("What are the battery volts now? Like {example}", example=like)
    )
    return Prompt([f"{say('Blackout noted.')} {question}", question], wants=Wants.LEVEL, can_skip=True)


def _take_level(facts: Facts, data: Data, answer: Answer) -> Move | None:
    site = facts.site
    if answer.skipped:
        return _go_to(facts, data, "fuses")
    ways = ways_to_read(answer.text.replace("*", "."))
    if not ways or (level := min(ways)) > (100 if site.gauge == "soc" else site.volts * Decimal("1.5")):
        return None
    data = {**data, "values": {site.gauge: value_text(level), **data["values"]}}
    shown = compact(facts.language, site.gauge, level)
    if zone_of(site, level) is not Zone.BELOW:
        note = facts.language.say("{level}: the battery is not empty.", level=shown)
    elif site.gauge == "soc" or fits_battery(site, level):
        return _go_to(facts, data, "battery_empty")
    else:  # too low for a battery that is merely empty: the meter may be cut off from it
        note = facts.language.say("{level} is very low. Switch off all appliances.", level=shown)
    return dataclasses.replace(_go_to(facts, data, "fuses"), notes=[[note]])


def _ways(facts: Facts, step: str) -> list[_Way]:
    return [way for way in _QUESTIONS[step][1] if way.answer != "charger" or facts.site.has_generator]


def _ask(step: str, facts: Facts, data: Data) -> Prompt:
    say = facts.language.say
    choices = numbered(*((say(way.label), way.answer) for way in _ways(facts, step)))
    return Prompt([say(_QUESTIONS[step][0])], choices)


def _take(step: str, facts: Facts, data: Data, answer: Answer) -> Move:
    way = next(way for way in _ways(facts, step) if way.answer == answer.text)
    return _go_to(facts, {**data, "checks": {**data["checks"], step: way.answer}}, way.leads_to)


def _ask_code(facts: Facts, data: Data) -> Prompt:
    question = facts.language.say("Write the error code in the logbook. What is it?")
    return Prompt([question], wants=Wants.CODE, can_skip=True)


def _take_code(facts: Facts, data: Data, answer: Answer) -> Move | None:
    if answer.skipped:
        return _go_to(facts, data, "wires")
    if not re.fullmatch(rf"[A-Za-z0-9 .-]{{1,{LONGEST_CODE}}}", answer.text):
        return None
    return _go_to(facts, {**data, "checks": {**data["checks"], "error_code": answer.text}}, "wires")


STEPS = {
    "level": Step(_ask_level, _take_level),
    "error_code": Step(_ask_code, _take_code),
    **{step: Step(partial(_ask, step), partial(_take, step)) for step in _QUESTIONS},
}
