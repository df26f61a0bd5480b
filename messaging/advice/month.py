"""A month's summary as a text message."""

from evaluation.long_term import MonthEvaluation
from messaging.advice.long_term_wordings import LONG_TERM_WORDINGS
from messaging.advice.titles import title
from messaging.advice.wording import join, level, longest_first, say
from messaging.language import Language, rounded
from records.site import Site


def month_summary(language: Language, site: Site, evaluation: MonthEvaluation) -> list[str]:
    """The month's figures and what to do, from the fullest wording to the shortest."""
    name = language.month(evaluation.month, short=True)
    if not evaluation.averages.values:
        return [language.say("No readings for {month}.", month=name)]
    main, more = _figures(language, site, evaluation)
    concerns = [finding for finding in evaluation.findings if finding.severity]
    if not concerns:
        fine = language.say("All is well.")
        return longest_first(
            join(f"{name}:", main, more, fine), join(f"{name}:", main, fine), f"{name}: {fine}"
        )
    titles = [f"{title(language, finding)}." for finding in concerns]
    actions = [say(language, site, finding, LONG_TERM_WORDINGS[finding.kind].action) for finding in concerns]
    advised = [part for pair in zip(titles, actions, strict=True) for part in pair]
    return longest_first(
        join(f"{name}:", main, more, *advised[:6], *titles[3:]),
        join(f"{name}:", main, more, *advised[:4], *titles[2:3]),
        join(f"{name}:", main, more, *advised[:2], *titles[1:3]),
        join(f"{name}:", main, *advised[:2], *titles[1:2]),
        join(f"{name}:", main, *advised[:2]),
        join(f"{name}:", *advised[:2]),
        join(f"{name}:", titles[0]),
    )


def _figures(language: Language, site: Site, evaluation: MonthEvaluation) -> tuple[str, str]:
    """The figures that are always wanted, and those that can go."""
    values = evaluation.averages.values
    main, more = [], []
    if site.gauge in values:
        main.append(
            language.say("Battery averaged {level}.", level=level(site, float(values[site.gauge]), 2))
        )
    made, used = (rounded(values[name]) if name in values else None for name in ("generated", "load"))
    if made and used:
        main.append(language.say("Made {made}kWh a day, used {used}.", made=made, used=used))
    elif made:
        main.append(language.say("Made {made}kWh a day.", made=made))
    elif used:
        main.append(language.say("Used {used}kWh a day.", used=used))
    if "pv_share" in values and site.has_generator:
        more.append(language.say("Solar {share}%.", share=rounded(values["pv_share"], 0)))
    if values.get("losses", -1) >= 0:
        more.append(language.say("Lost {losses}%.", losses=rounded(values["losses"], 0)))
    if "fuel" in values:
        more.append(language.say("Fuel {litres} litres.", litres=rounded(values["fuel"]).removesuffix(".0")))
    return join(*main), join(*more)
