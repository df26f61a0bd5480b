"""MENU: what can be sent."""

from ingest.turn import Turn
from messaging.labels import example
from messaging.language import N_
from messaging.sms_length import first_that_fits

# HELP is answered where a carrier lets it through, but never prompted for.
KEYWORDS = N_("MENU, ?, HELP, INFO")


def handle(turn: Turn) -> str:
    language, site = turn.language, turn.site
    morning = language.say("Each morning send: {example}.", example=example(language, site))
    if site.has_generator:
        extras = language.say("Add SUNNY, CLOUDY, RAIN, FUEL 20, YESTERDAY or NOTE and words.")
    else:
        extras = language.say("Add SUNNY, CLOUDY, RAIN, YESTERDAY or NOTE and words.")
    explained = language.say(
        "STATUS: today. WHY: advice. MONTH: last month. CHECK: checklist. TASKS: to do. OUT: blackout. "
        "UNDO: take back. NEW PV 0: new meter. LANG: language."
    )
    named = language.say("Also: STATUS, WHY, MONTH, CHECK, TASKS, OUT, UNDO, NEW, LANG.")
    return first_that_fits(
        [f"{morning} {extras} {explained}", f"{morning} {extras} {named}", f"{morning} {named}"], 2
    )
