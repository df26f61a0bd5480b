"""The morning's reading, column by column, each value checked as it comes.

The data holds the `fields` to ask, the `values` so far (None where skipped), those that were `confirmed`
or are of a `new` meter, the one in `doubt`, and those dialled `ahead` that wait behind it.
"""

import dataclasses
from collections.abc import Sequence
from decimal import Decimal

from evaluation.zones import Zone, zone_of
from ingest.checking import Objection, check
from ingest.dialogue.effects import HoldDanger, SaveValues
from ingest.dialogue.parts import Answer, Data, Facts, Move, Prompt, Step, Wants, numbered
from ingest.dialogue.splitting import SKIP, Split, split
from ingest.numbers import ways_to_read
from ingest.recording import Proposal
from messaging.labels import as_sent, compact, label
from messaging.language import N_
from messaging.questions import what_is_odd
from messaging.saved import danger_if_true
from records.doubt import UNCONFIRMABLE, Doubt
from records.entry import Entry, Source, value_text
from records.fields import COUNTERS, new_meter_field

TITLE = N_("Readings")
_QUESTIONS = {
    "volts": N_("Battery volts (V)?"),
    "soc": N_("Battery charge (SOC %)?"),
    "pv": N_("Solar meter (PV)?"),
    "gen": N_("Generator meter (GEN)?"),
    "ac": N_("AC meter?"),
    "dc": N_("DC meter?"),
    "fuel_fill": N_("Litres of fuel put in?"),
    "tank": N_("Litres left in the tank?"),
    "fuel_meter": N_("Fuel meter?"),
    "gen_hours": N_("Hour meter?"),
}


def start(facts: Facts, text: str) -> Move:
    return ask_for(facts.site.columns)


def ask_for(fields: Sequence[str]) -> Move:
    return Move("value", {"fields": list(fields), "values": {}, "confirmed": [], "new": [], "ahead": []})


def _unanswered(data: Data) -> list[str]:
    return [field for field in data["fields"] if field not in data["values"]]


def _with_value(data: Data, field: str, value: Decimal | None) -> Data:
    return {**data, "values": {**data["values"], field: None if value is None else value_text(value)}}


def _ask_value(facts: Facts, data: Data) -> Prompt:
    language, field = facts.language, _unanswered(data)[0]
    question, brief = language.say(_QUESTIONS[field]), label(language, field) + "?"
    dated = undated = ""
    for reading in reversed(facts.history.readings):
        if (last := reading.new_meters.get(field, reading.values.get(field))) is not None:
            undated = " " + language.say("Last: {value}", value=value_text(last))
            dated = f"{undated} ({language.day(reading.day)})"
            break
    hint = "" if field == "soc" else "\n" + language.say("Type * for the point.")
    wordings = [question + dated + hint, question + undated, brief + undated]
    return Prompt(wordings, wants=Wants.VALUES, can_skip=True)


def _take_value(facts: Facts, data: Data, answer: Answer) -> Move | None:
    text = SKIP if answer.skipped else answer.text
    if text == SKIP or (
        (not answer.dialled_ahead or "*" not in text) and ways_to_read(text.replace("*", "."))
    ):
        typed = Split((text.replace("*", "."),))
    elif "*" in text:
        typed = split(facts.site, _unanswered(data), text, lambda *given: not _examine(facts, *given)[1])
    else:
        return None
    waiting = data["ahead"] if len(typed.values) == 1 else []  # behind a value that is now typed again
    move = _go_on(facts, {**data, "ahead": [*typed.values, *waiting]})
    if typed.saves and move.step == "summary":
        return _save(facts, move.data)
    if typed.is_settled:
        return move
    unclear = facts.language.say("The stars are unclear. One value at a time:")
    return dataclasses.replace(move, notes=[*move.notes, [unclear]])


def _examine(facts: Facts, field: str, text: str) -> tuple[Decimal, Objection | None]:
    """The likeliest meaning of the characters that passes the checks, or the first with its objection."""
    standing = None if field == "fuel_fill" else facts.history.get(facts.today, field)
    examined = [
        (way, None if way == standing else check(facts.site, facts.history, facts.today, field, way))
        for way in ways_to_read(text)
    ]
    return next((each for each in examined if each[1] is None), examined[0])


def _go_on(facts: Facts, data: Data) -> Move:
    """Take the values that wait, up to the first doubtful one."""
    level, is_in_doubt = None, False
    while data["ahead"] and not is_in_doubt:
        field, text = _unanswered(data)[0], data["ahead"][0]
        data = {**data, "ahead": data["ahead"][1:]}
        value, objection = (None, None) if text == SKIP else _examine(facts, field, text)
        if value is not None and field == facts.site.gauge:
            level = Decimal(objection.evidence.get("suggestion", value)) if objection else value
        if value is not None and objection:
            data = {**data, "doubt": [field, value_text(value), objection.doubt.value, objection.evidence]}
            is_in_doubt = True
        else:
            data = _with_value(data, field, value)
    step = "doubt" if is_in_doubt else "value" if _unanswered(data) else "summary"
    if step == "summary" and not any(data["values"].values()):
        return Move(notes=[[facts.language.say("Nothing saved.")]])
    if level is None or zone_of(facts.site, level) is not Zone.BELOW:
        return Move(step, data)
    shown = compact(facts.language, facts.site.gauge, level)
    brief = facts.language.say("{reading} is DANGER: switch all off, call the electrician.", reading=shown)
    return Move(step, data, [[danger_if_true(facts.language, shown), brief]], [HoldDanger(level)])


def _ask_about_doubt(facts: Facts, data: Data) -> Prompt:
    say = facts.language.say
    field, text, doubt, evidence = data["doubt"]
    entry = Entry(facts.today, field, Decimal(text), Source("ussd", facts.now), doubt=doubt, detail=evidence)
    options = [(say("Type it again"), "again")]
    if doubt == Doubt.MISSING_POINT:
        options.append((say("Yes, {number}", number=evidence["suggestion"]), "right"))
    elif doubt not in UNCONFIRMABLE:
        options.append((say("It is right"), "right"))
    if field in COUNTERS and doubt in (Doubt.BACKWARDS, Doubt.JUMP):
        options.append((say("New meter"), "new"))
    return Prompt([what_is_odd(facts.language, facts.site, entry, facts.today)], numbered(*options))


def _take_about_doubt(facts: Facts, data: Data, answer: Answer) -> Move:
    field, text, _, evidence = data["doubt"]
    if answer.text == "again":
        return Move("value", data)
    data = _with_value(data, field, Decimal(evidence.get("suggestion", text)))
    new = [*data["new"], field] if answer.text == "new" else data["new"]
    return _go_on(facts, {**data, "confirmed": [*data["confirmed"], field], "new": new})


def _proposals(facts: Facts, data: Data) -> list[Proposal]:
    return [
        Proposal(
            facts.today,
            new_meter_field(field) if field in data["new"] else field,
            Decimal(text),
            text,
            # The summary has asked whether this fill is meant.
            confirmed=field in data["confirmed"] or field == "fuel_fill",
        )
        for field in data["fields"]
        if (text := data["values"].get(field)) is not None
    ]


def _ask_to_save(facts: Facts, data: Data) -> Prompt:
    language, say = facts.language, facts.language.say
    proposals = _proposals(facts, data)
    in_full = "\n".join(as_sent(language, each.field, each.value) for each in proposals)
    in_brief = " ".join(compact(language, each.field, each.value) for each in proposals)
    heading = f"{facts.site.code} {language.day(facts.today)}:"
    if data["fields"] == ["fuel_fill"] and (earlier := facts.history.get(facts.today, "fuel_fill")):
        in_full = in_brief = say(
            "Add {fill} to today's {litres} litres?", fill=in_full, litres=value_text(earlier)
        )
    choices = numbered((say("Save"), "save"), (say("Change"), "change"))
    return Prompt([f"{heading}\n{in_full}", f"{heading} {in_brief}", in_brief], choices)


def _take_to_save(facts: Facts, data: Data, answer: Answer) -> Move:
    if answer.text == "save":
        return _save(facts, data)
    return Move("change", data) if len(data["fields"]) > 1 else ask_for(data["fields"])


def _save(facts: Facts, data: Data) -> Move:
    proposals = _proposals(facts, data)
    if data["values"].get(facts.site.gauge) and facts.history.get(facts.today, "time") is None:
        time = facts.site.local(facts.now).time().replace(second=0, microsecond=0)
        proposals.append(Proposal(facts.today, "time", time, detail={"implied": True}))
    return Move(effects=[SaveValues(proposals)])


def _ask_what_to_change(facts: Facts, data: Data) -> Prompt:
    options = [(f"{label(facts.language, f)} {data['values'][f] or '-'}", f) for f in data["fields"]]
    return Prompt([facts.language.say("Change which?")], numbered(*options))


def _take_what_to_change(facts: Facts, data: Data, answer: Answer) -> Move:
    values = {field: text for field, text in data["values"].items() if field != answer.text}
    marks = {mark: [field for field in data[mark] if field != answer.text] for mark in ("confirmed", "new")}
    return Move("value", {**data, **marks, "values": values})


STEPS = {
    "value": Step(_ask_value, _take_value),
    "doubt": Step(_ask_about_doubt, _take_about_doubt),
    "summary": Step(_ask_to_save, _take_to_save),
    "change": Step(_ask_what_to_change, _take_what_to_change),
}
