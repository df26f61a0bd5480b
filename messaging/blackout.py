"""A blackout as the electrician is told of it."""

from messaging.labels import compact
from messaging.language import N_, Language
from records.maintenance import Outage
from records.site import Site

# The keys of both tables are stored, so they never change.
OUTCOMES = {
    "battery_empty": N_("The battery is empty."),
    "short_circuit": N_("Likely a short circuit. Please go."),
    "device_damaged": N_("DANGER: a device is damaged. Please go."),
    "device_dead": N_("A device seems dead. Please go."),
    "loose_wire": N_("A wire needs fixing."),
    "bad_appliance": N_("An appliance is faulty."),
    "restored": N_("Power is back."),
    "unsolved": N_("Still no power. Please go."),
    None: N_("Checks not finished."),
}
CHECKS = {
    ("fuses", "fine"): N_("fuses fine"),
    ("fuses", "load"): N_("load fuse blown"),
    ("fuses", "source"): N_("panel or generator fuse blown"),
    ("load_fuse", "yes"): N_("blows again with all off"),
    ("load_fuse", "no"): N_("holds with all off"),
    ("appliances", "all_work"): N_("appliances work"),
    ("appliances", "one_blows"): N_("one appliance blows it"),
    ("appliances", "no_power"): N_("still no power"),
    ("source_fuse", "yes"): N_("keeps blowing"),
    ("source_fuse", "no"): N_("holds now"),
    ("devices", "yes"): N_("device smoking, hot or bent"),
    ("devices", "no"): N_("devices look fine"),
    ("displays", "fine"): N_("displays normal"),
    ("displays", "error"): N_("error shown"),
    ("displays", "inverter"): N_("inverter dark"),
    ("displays", "controller"): N_("controller dark"),
    ("displays", "charger"): N_("AC charger dark"),
    ("dark_device", "yes"): N_("its loads are off"),
    ("dark_device", "no"): N_("its loads work"),
    ("wires", "yes"): N_("loose wire"),
    ("wires", "no"): N_("wires tight"),
}


def what_was_checked(language: Language, outage: Outage) -> list[str]:
    found = []
    for step, answer in outage.checks.items():
        if step == "error_code":
            found.append(language.say("code {code}", code=answer))
        elif (step, answer) in CHECKS:
            found.append(language.say(CHECKS[step, answer]))
    return found


def summary(language: Language, site: Site, outage: Outage, reporter: str) -> list[str]:
    """From the fullest wording to the shortest."""
    start = site.local(outage.started_at)
    opening = language.say("Blackout, {day} {time}.", day=language.day(start.date()), time=f"{start:%H:%M}")
    opening += " " + language.say(OUTCOMES[outage.outcome])
    values = [compact(language, field, value) for field, value in outage.values.items()]
    checks = what_was_checked(language, outage)
    call = language.say("Call {phone}.", phone=reporter) if reporter else ""

    def checked(found: list[str]) -> str:
        return language.say("Checked: {checks}.", checks=", ".join(found)) if found else ""

    wordings = [
        (checked(values + checks), call),
        (checked(values[:1] + checks), ""),
        (checked(values[:1]), call),
    ]
    return [" ".join(filter(None, [opening, *rest])) for rest in wordings]
