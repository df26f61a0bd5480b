"""The morning's reply, the answer to WHY, and the weekly note."""

from evaluation.findings import Finding, Kind, Severity
from evaluation.short_term import DayEvaluation
from messaging.advice.day_wordings import CALL_ELECTRICIAN, DAY_WORDINGS, USE_LESS
from messaging.advice.titles import sentences, title
from messaging.advice.wording import Text, join, longest_first, say
from messaging.language import Language, rounded
from records.site import Site

_FAULTS = (Kind.NO_PV, Kind.GENERATOR_NOT_DELIVERING)
_STATES = (
    Kind.BELOW_SCALE,
    Kind.BATTERY_LOW,
    Kind.BATTERY_FALLING,
    Kind.FREQUENT_DIPS,
    Kind.BATTERY_DIP,
    Kind.ABOVE_SCALE,
    Kind.BATTERY_RISING,
    Kind.BATTERY_GOOD,
)
_REASSURANCES = (Kind.BATTERY_GOOD, Kind.WELL_RUN, Kind.GOOD_SEASON, Kind.SPARE_ENERGY)
_ASIDES = (Kind.ODD_TIME, Kind.TOO_FEW_DAYS, Kind.CAUSE_UNKNOWN)


class _Day:
    """The parts from which a day's wordings are put together."""

    def __init__(self, language: Language, site: Site, evaluation: DayEvaluation) -> None:
        self.language, self.site, self.evaluation = language, site, evaluation
        findings = evaluation.findings
        self.state = next((each for each in findings if each.kind in _STATES), None)
        self.faults = [each for each in findings if each.kind in _FAULTS]
        others = [each for each in findings if each.kind not in (*_STATES, *_FAULTS, *_ASIDES)]
        self.cause = next((each for each in others if each.severity), None)
        self.good_news = next((each for each in others if not each.severity), None)
        self.why = language.say("Reply WHY for more.")

    def say(self, finding: Finding | None, part: str) -> str:
        if finding is None:
            return ""
        text: Text = getattr(DAY_WORDINGS[finding.kind], part)
        return say(self.language, self.site, finding, text)

    def energy(self) -> str:
        daily, say = self.evaluation.daily, self.language.say
        pv, gen, load = (None if kwh is None else rounded(kwh) for kwh in (daily.pv, daily.gen, daily.load))
        if pv and daily.gen and load:
            return say("Solar made {pv}kWh, generator {gen}, you used {load}.", pv=pv, gen=gen, load=load)
        if pv and load:
            return say("Solar made {pv}kWh, you used {load}.", pv=pv, load=load)
        if pv:
            return say("Solar made {pv}kWh.", pv=pv)
        return say("You used {load}kWh.", load=load) if load else ""

    def with_call(self, *parts: str) -> str:
        """The parts, then the call for an electrician if one is needed and they do not make it."""
        said = join(*parts)
        worn = self.say(self.evaluation.find(Kind.BATTERY_WORN), "action")
        call = self.language.say(CALL_ELECTRICIAN)
        if not self.evaluation.needs_electrician or call in said or (worn and worn in said):
            return said
        return join(said, call)


def day_advice(
    language: Language, site: Site, evaluation: DayEvaluation, *, brief: bool = False
) -> list[str]:
    """What the day shows and what to do today, from the fullest wording to the shortest.

    `brief` is a reminder of a warning that earlier mornings explained. A danger is always told in full.
    """
    day = _Day(language, site, evaluation)
    if evaluation.severity is Severity.DANGER:
        return _danger(day)
    if day.faults:
        return _fault(day, brief)
    if day.state is None:
        ask = language.say("Send the battery reading too.")
        return longest_first(join(day.energy(), ask), ask)
    if day.state.severity or day.cause:
        return _trouble(day, day.state, brief)
    late = day.say(evaluation.find(Kind.ODD_TIME), "fact")
    fact, action = day.say(day.state, "fact"), day.say(day.state, "action")
    return longest_first(
        join(day.energy(), fact, late or action),
        join(fact, late) if late else join(day.energy(), fact),
        join(fact, action),
        day.say(day.state, "short"),
    )


def _danger(day: _Day) -> list[str]:
    state = day.state
    fact, action, short, safety = (day.say(state, part) for part in ("fact", "action", "short", "safety"))
    reread, rest = (day.language.say(str(text)) for text in DAY_WORDINGS[Kind.BELOW_SCALE].details)
    fault = day.faults[0] if day.faults else None
    fix = join(day.say(fault, "short"), day.say(fault, "safety"))
    return longest_first(
        join(fact, action, safety, fix or day.say(day.cause, "fact"), reread, rest, day.why),
        join(fact, action, safety, fix, reread, day.why),
        join(fact, action, safety, fix, reread),
        join(short, safety, fix, reread),
        join(short, safety, fix),
        join(short, safety),
    )


def _fault(day: _Day, brief: bool) -> list[str]:
    first = day.faults[0]
    safety = day.say(first, "safety")
    full = [day.say(fault, part) for fault in day.faults for part in ("fact", "action")]
    short = [day.say(fault, "short") for fault in day.faults]
    state = day.state if day.state and day.state.severity else None
    battery = day.say(state, "short")
    fuller = [join(day.with_call(*full, safety, battery), day.why), day.with_call(*full, safety, battery)]
    return longest_first(
        *([] if brief else fuller),
        day.with_call(*short, safety, battery),
        day.with_call(*short, safety),
        day.with_call(short[0], safety),
        join(day.say(first, "fact"), day.why) if first.severity < Severity.WARNING else "",
        day.say(first, "fact") if first.severity < Severity.WARNING else "",
    )


def _trouble(day: _Day, state: Finding, brief: bool) -> list[str]:
    evaluation, cause = day.evaluation, None if state.kind is Kind.ABOVE_SCALE else day.cause
    fact = day.say(state, "fact")
    shortest = day.with_call(day.say(state if state.severity else cause, "short"))
    if evaluation.find(Kind.BATTERY_RISING) and state.severity and not evaluation.needs_electrician:
        recovering = day.language.say("Battery still low, but rising. Keep saving power.")
        return longest_first(join(day.energy(), recovering), recovering, shortest)
    if brief:
        named = f"{title(day.language, cause)}." if cause and state.severity else ""
        reminder = day.with_call(day.say(state if state.severity else cause, "short"), named)
        return longest_first(join(reminder, day.why), join(shortest, day.why), shortest)
    mild_dip = state.kind is Kind.BATTERY_DIP and state.severity is Severity.NOTE
    action = day.say(cause if cause and not mild_dip else state, "action")
    if state.kind is Kind.BATTERY_DIP and not mild_dip:
        fact = day.language.say("Battery very low today.")
        action = action if cause else say(day.language, day.site, state, USE_LESS)
    because = day.say(cause, "fact")
    advice = day.with_call(fact, because, action)
    return longest_first(
        join(advice, day.why),
        advice,
        join(day.with_call(fact, action), day.why) if evaluation.severity is Severity.WARNING else "",
        join(shortest, because) if state.severity else "",
        join(shortest, day.why),
        shortest,
    )


def explain(language: Language, site: Site, evaluation: DayEvaluation) -> list[str]:
    """The fuller advice as sentences, in order of importance: any number may be cut from the end."""
    findings = [finding for finding in evaluation.findings if _worth_telling(finding, evaluation)]
    if not findings:
        return [language.say("There is no battery reading for this day, so there is no advice yet.")]
    first, last = [], []
    for finding in findings:
        lines = sentences(language, site, finding)
        # General care of the battery comes after the causes. A danger is told whole.
        head = 2 if finding.kind in _STATES and finding.severity < Severity.DANGER else len(lines)
        first += lines[:head]
        last += lines[head:]
    unwanted = {language.say("Carry on.")} if evaluation.severity else set()
    use_less = say(language, site, findings[0], USE_LESS)
    if evaluation.severity is Severity.DANGER:
        unwanted.add(use_less)
    if dip := next((each for each in findings if each.kind is Kind.BATTERY_DIP), None):
        # The same one action as the morning's reply: the black area asks for more than the grey.
        go_easy = say(language, site, dip, DAY_WORDINGS[Kind.BATTERY_DIP].action)
        if dip.severity is Severity.WARNING:
            first = [use_less if line == go_easy else line for line in first]
        else:
            unwanted.add(use_less)
    return [line for line in dict.fromkeys(first + last) if line not in unwanted]


def _worth_telling(finding: Finding, evaluation: DayEvaluation) -> bool:
    """Milder words must not contradict the most urgent ones."""
    if evaluation.severity is Severity.DANGER and finding.kind in _STATES:
        return finding.kind is Kind.BELOW_SCALE
    if evaluation.severity is Severity.WARNING and finding.kind is Kind.BATTERY_DIP:
        return finding.severity is Severity.WARNING
    return not (evaluation.severity and finding.kind in _REASSURANCES) or (
        finding.kind is Kind.BATTERY_GOOD and evaluation.severity is Severity.NOTE
    )


def weekly_note(language: Language, site: Site, evaluation: DayEvaluation) -> list[str]:
    """The weekly look at load and generation (guide 5.2.1), from the fullest wording to the shortest."""
    day = _Day(language, site, evaluation)
    made, used = evaluation.week_generated, evaluation.week_load
    if made is not None and used is not None:
        week = language.say(
            "This week you made {made}kWh a day and used {used}.", made=rounded(made), used=rounded(used)
        )
    elif made is not None:
        week = language.say("This week you made {made}kWh a day.", made=rounded(made))
    elif used is not None:
        week = language.say("This week you used {used}kWh a day.", used=rounded(used))
    else:
        return [language.say("Too few meter readings this week to compare use and supply.")]
    if evaluation.severity >= Severity.WARNING or (day.state and day.state.severity) or day.cause:
        advice = (
            words.removeprefix(day.energy()).strip() for words in day_advice(language, site, evaluation)
        )
        return longest_first(*(join(week, words) for words in advice))
    news = sentences(language, site, day.good_news) if day.good_news else []
    state = day.say(day.state, "fact")
    return longest_first(
        join(week, *news[:2]) if news else "", join(week, state, day.say(day.good_news, "fact")), week
    )
