"""The answers to ADD and to a finished capacity test, from the fullest wording to the shortest."""

from evaluation.electrician.capacity import EMPTY_VOLTS
from evaluation.electrician.worksheet import Section, Worksheet
from messaging.language import Language, rounded
from messaging.worksheet_wordings import NOTES, REMEDIES, wanted_label
from records.appliances import Appliance
from records.equipment import is_lithium
from records.rating import figure_text
from records.site import Site


def addition_wordings(language: Language, appliance: Appliance, result: Section, *, low: bool) -> list[str]:
    """`low` is a battery that was low at the last reading."""
    opening = language.say(
        "{watts}W for {hours}h uses {kwh}kWh a day.",
        watts=figure_text(appliance.total_watts),
        hours=figure_text(round(appliance.hours, 2)),
        kwh=figure_text(round(appliance.daily_wh / 1000, 2 if appliance.daily_wh >= 100 else 3)),
    )
    said = _verdicts(language, result)
    is_refused = any(row.verdict == "low" for row in result.rows)
    if low and not is_refused:
        said.insert(0, language.say("Add no new appliances until the battery stays good."))
    if not (said or result.missing):
        said = [language.say("It fits.")]
    if is_refused or not result.missing:
        return [" ".join([opening, *said[:count]]) for count in range(len(said), 0, -1)]
    names = "; ".join(wanted_label(language, name) for name in result.missing)
    ask = language.say("To tell if it fits, I need: {names}.", names=names)
    where = language.say("Ask your supervisor to enter this in the console, under Electrician.")
    return [
        " ".join(parts) for parts in ([opening, *said, ask, where], [opening, *said, ask], [opening, ask])
    ]


def _verdicts(language: Language, result: Section) -> list[str]:
    rows, say = {row.name: row for row in result.rows}, language.say
    short = {row.name for row in result.rows if row.verdict == "low"}
    if "inverter_with_added" in short:
        return [say("It does not fit: the inverter is too small. Ask the electrician.")]
    if "spare_solar" in short:
        spare = rounded(rows["spare_solar"].value, 2)
        return [say("It does not fit: the panels have only {kwh}kWh a day to spare.", kwh=spare)]
    said = []
    if "bank_with_added" in short:
        said.append(say("The battery is too small for it. Use it only while the battery is being charged."))
    if row := rows.get("added_hours"):
        minutes = 5 * max(1, round(row.value * 12))
        time = f"{minutes} min" if minutes < 90 else f"{rounded(row.value)}h"
        said.append(
            say("The sun will not cover it: it costs about {time} more generator time a day.", time=time)
        )
    return said


def capacity_wordings(language: Language, sheet: Worksheet) -> list[str]:
    rows, say = sheet.rows, language.say
    result = say(
        "The battery gave {ah}Ah ({kwh}kWh).",
        ah=rounded(rows["drawn_ah"].value, 0),
        kwh=rounded(rows["usable_kwh"].value),
    )
    if share := rows.get("of_first_test"):
        change = say(
            "That is {percent}% of its first test. Our own alarm level is {alarm}%.",
            percent=rounded(share.value, 0),
            alarm=rounded(share.at_least or 0, 0),
        )
    else:
        change = say("Later tests will be compared with this one.")
    lasts = ""
    if autonomy := rows.get("autonomy"):
        lasts = say("It lasts {hours}h at the usual load.", hours=rounded(autonomy.value, 0))
    alarms = [
        say(REMEDIES[name, str(rows[name].verdict)])
        for name in ("of_first_test", "charge_volts")
        if name in rows and rows[name].verdict in ("low", "high")
    ]
    origin = "" if share else say(NOTES["capacity"])
    choices = (
        [result, lasts, change, *alarms, origin],
        [result, lasts, change, *alarms],
        [result, change, *alarms],
        [result, *alarms[:1]],
    )
    return [" ".join(filter(None, parts)) for parts in choices]


def started_wording(language: Language, site: Site) -> str:
    said = language.say("The test has begun. Text CAPACITY as soon as the power cuts out.")
    if is_lithium(site):
        return said
    volts = figure_text(EMPTY_VOLTS * site.volts / 12)
    return said + " " + language.say("If it is still on at {volts}V, switch the load off.", volts=volts)


def recovered_wording(language: Language, sheet: Worksheet) -> str:
    return language.say(
        "It recovered in {hours}h. Keep charging: that voltage does not prove a full battery.",
        hours=rounded(sheet.rows["recovery_hours"].value, 0),
    )
