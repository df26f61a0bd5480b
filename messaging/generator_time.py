"""The generator's hours in a low-battery reply."""

import math
from collections.abc import Sequence

from evaluation.electrician.generator_sheet import hours_to_recharge
from evaluation.findings import Kind, Severity
from evaluation.short_term import DayEvaluation
from evaluation.zones import LOW_ZONES
from messaging.advice.day_wordings import DAY_WORDINGS, USE_LESS
from messaging.advice.wording import Sentence
from messaging.language import Language
from records.site import Site

LONGEST_EVENING = 8  # hours


def with_generator_time(
    language: Language, site: Site, evaluation: DayEvaluation, wordings: Sequence[str]
) -> Sequence[str]:
    """Each wording with the hours in it. The shortest stays as a last resort, for a small screen."""
    if evaluation.zone not in LOW_ZONES or evaluation.level is None or not site.equipment:
        return wordings
    exact = hours_to_recharge(site, evaluation.level)
    if not exact or evaluation.find(Kind.GENERATOR_NOT_DELIVERING):
        return wordings
    hours = math.ceil(round(exact, 2))
    sentence = _sentence(language, evaluation, hours)
    vague, why = language.say(USE_LESS.with_generator), language.say("Reply WHY for more.")
    use_less = language.say("Switch off what you can.")
    action = DAY_WORDINGS[Kind.BELOW_SCALE].action
    start_now = language.say(action.choose(site) if isinstance(action, Sentence) else action)

    def with_hours(wording: str) -> str:
        if vague in wording:
            return wording.replace(vague, f"{use_less} {sentence}")
        if start_now in wording:
            return wording.replace(start_now, f"{start_now} {sentence}")
        return wording.replace(why, f"{sentence} {why}") if why in wording else f"{wording} {sentence}"

    return [*map(with_hours, wordings), wordings[-1]]


def _sentence(language: Language, evaluation: DayEvaluation, hours: int) -> str:
    is_mild = evaluation.severity < Severity.WARNING  # one low morning is no reason to burn fuel
    if evaluation.severity is Severity.DANGER or (is_mild and hours > LONGEST_EVENING):
        return language.say_count(
            "The generator needs at least {count} hour to charge the battery.",
            "The generator needs at least {count} hours to charge the battery.",
            hours,
        )
    if hours > LONGEST_EVENING:
        return language.say(
            "Run the generator at least {hours} hours in all, from this evening.", hours=hours
        )
    if is_mild:
        return language.say_count(
            "If you run the generator, give it at least {count} hour this evening.",
            "If you run the generator, give it at least {count} hours this evening.",
            hours,
        )
    return language.say_count(
        "Run the generator at least {count} hour this evening.",
        "Run the generator at least {count} hours this evening.",
        hours,
    )
