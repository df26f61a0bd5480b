"""The words on the electrician's pages. A row named after a rating or a measure takes that one's label."""

from collections.abc import Sequence

from messaging.language import N_, Language
from records.capacity_test import MEASURES
from records.equipment import RATINGS

TITLES = {
    "generator": N_("How long should the generator run?"),
    "sizing": N_("Is the system still big enough?"),
    "capacity": N_("How much battery is left?"),
    "equipment": N_("Equipment"),
}
# Titles of publications, which are not translated.
SOURCES = {
    "generator": "Design and Installation of Hybrid Power Systems; IEA-PVPS T9-16:2015",
    "sizing": "Calculating System Components, Adama Poly Technic College, 2020",
    "capacity": "NREL/TP-520-29185",
    "equipment": "",
}
SECTIONS = {
    "run_time": N_("Run time"),
    "discharge": N_("Depth of discharge"),
    "running": N_("Generator"),
    "design": N_("Design check"),
    "balance": N_("Daily energy balance"),
    "addition": N_("New appliance"),
    "load": N_("Load"),
    "size": N_("Battery, panels and inverter"),
    "strings": N_("Panels and controller"),
    "wiring": N_("Cables and fuses"),
    "capacity": N_("Capacity test"),
    "recovery": N_("Recovery"),
    "charging": N_("Charging"),
}
ROWS = {
    "latest_discharge": N_("Discharge at the last reading"),
    "recharge_hours": N_("Least time to recharge"),
    "solar_fraction": N_("Load covered by the sun, after losses"),
    "shortfall_hours": N_("Generator time for the rest"),
    "mean_discharge": N_("Average morning"),
    "deepest_discharge": N_("Deepest morning"),
    "days_over_30": N_("Mornings deeper than 30%"),
    "days_over_50": N_("Mornings deeper than 50%"),
    "metered_hours": N_("Generator hours a day"),
    "running_kw": N_("Mean output while running"),
    "derated_kw": N_("Derated output"),
    "loading": N_("Mean loading (best near 80%)"),
    "since_service": N_("Run since the last service"),
    "until_service": N_("Next service in"),
    "kva_for_load": N_("Derated generator, for the load alone"),
    "kva_with_charger": N_("Derated generator, for load and charger"),
    "load": N_("Used a day"),
    "solar_direct": N_("From the panels, if used at once"),
    "solar_stored": N_("From the panels, through the battery"),
    "generator_stored": N_("From the generator, through the battery"),
    "supply": N_("Total supply, against the load"),
    "metered_load": N_("Metered load"),
    "listed_load": N_("Load of the appliance list"),
    "day_peak": N_("Peak by day"),
    "night_peak": N_("Peak at night"),
    "kwp": N_("Panels"),
    "kwp_for_all": N_("Panels to do without the generator"),
    "from_generator": N_("Left for the generator"),
    "bank_for_inverter": N_("Battery bank, for this inverter"),
    "inverter_amps": N_("Battery current at full inverter power"),
    "cold_voc": N_("String Voc when cold"),
    "hot_vmp": N_("String Vmp when hot"),
    "hot_imp": N_("Array Imp when hot"),
    "array_isc": N_("Array Isc"),
    "added_load": N_("Used a day"),
    "spare_solar": N_("Solar power to spare"),
    "added_hours": N_("Generator time for the rest"),
    "bank_with_added": N_("Battery bank"),
    "inverter_with_added": N_("Inverter"),
    "usable_kwh": N_("Usable energy"),
    "test_autonomy": N_("Autonomy at the test's load"),
    "autonomy": N_("Autonomy at the usual load"),
    "of_first_test": N_("Share of the first test"),
    "capacity_change": N_("Change since the first test"),
    "of_rating": N_("Share of the rating (new: about 70%)"),
    "recovery_hours": N_("Time back to the charge voltage"),
    "recovery_days": N_("Days to recover, worst month"),
    "actual_ratio": N_("Array-to-load ratio, metered"),
    "expected_ratio": N_("Array-to-load ratio, expected"),
}
VERDICTS = {"ok": N_("Fine"), "low": N_("Too low"), "high": N_("Too high")}

_DEEP = N_("Deep discharge shortens the battery's life. Use less at night, or charge more in the evening.")
_COLD = N_("The temperature changes the result. Compare tests made at a like temperature.")
REMEDIES = {
    ("mean_discharge", "high"): _DEEP,
    ("deepest_discharge", "high"): _DEEP,
    ("discharge_limit", "high"): _DEEP,
    ("loading", "low"): N_("Light loading wastes fuel. Run it for fewer hours, during the evening peak."),
    ("loading", "high"): N_("The generator is overloaded. Lower the charger current or the load."),
    ("since_service", "high"): N_("The generator's service is due."),
    ("cold_voc", "high"): N_("This can destroy the controller. Put fewer panels in a string."),
    ("battery_fuse_amps", "high"): N_("This fuse does not protect its cable: there is a risk of fire."),
    ("of_first_test", "low"): N_("The battery has lost much capacity. Test each cell and plan for new ones."),
    ("charge_volts", "high"): N_("The charge voltage is too high for this battery and will ruin it."),
    ("charge_volts", "low"): N_("The charge voltage is too low to fill this battery."),
    ("recharged_ah", "low"): N_("Less went in than came out, so the battery is not full yet."),
    ("celsius", "low"): _COLD,
    ("celsius", "high"): _COLD,
}

BY_VOLTAGE = N_(
    "Discharge is estimated from the morning voltage, by a common table for resting lead-acid batteries "
    "(per 12 V: 12.73 full, 12.37 at 30%, 12.10 at 50%). The table is Jualog's choice."
)
NOTES = {
    "run_time": N_("Run it during the evening peak. A full charge takes longer, as the current tapers off."),
    "wiring": N_("Cables are sized for voltage drop only: 1% at the battery, 3% from panels, 5% to loads."),
    "capacity": N_(
        "Adapted from a procedure for small stand-alone systems, which sets no pass marks. "
        "The alarm levels are Jualog's own."
    ),
}

# What can be missing besides a rating: what it is, and where it is given.
_READINGS = N_("Still needed in the readings: {names}.")
_EQUIPMENT = N_("Still needed: {names}. Enter in the console under Electrician, or with {command}.")
_SETTINGS = N_("Still needed: {names}. Enter in the console under Settings, or with {command}.")
WANTED = {
    "kwp": (N_("Panels (kWp)"), _SETTINGS, "site set"),
    "service": (N_("Hour meter at the last service"), _EQUIPMENT, "generator"),
    "test": (N_("Capacity test"), _EQUIPMENT, "capacity"),
    "recovery": (N_("Time back to the charge voltage"), _EQUIPMENT, "capacity"),
    "load": (N_("A week of the load meters (or an appliance list)"), _READINGS, ""),
    "pv": (N_("A week of the solar meter"), _READINGS, ""),
    "levels": (N_("Battery in the morning"), _READINGS, ""),
    "soc": (N_("State of charge, since lithium's voltage does not show it"), _READINGS, ""),
    "running_kw": (N_("Hour meter and generator meter, read on the same days"), _READINGS, ""),
    "hours_since_service": (N_("Hour meter, above its value at the last service"), _READINGS, ""),
}


def row_label(language: Language, name: str) -> str:
    return language.say(ROWS.get(name) or (RATINGS.get(name) or MEASURES[name]).label)


def wanted_label(language: Language, name: str) -> str:
    if name in WANTED:
        return language.say(WANTED[name][0])
    rating = RATINGS[name]
    return language.say(rating.label) + (f" ({rating.unit})" if rating.unit else "")


def requests(language: Language, code: str, missing: Sequence[str]) -> list[str]:
    """One sentence for each place where something is to be entered."""
    places: dict[tuple[str, str], list[str]] = {}
    for name in missing:
        sentence, command = WANTED[name][1:] if name in WANTED else (_EQUIPMENT, "equipment")
        place = sentence, f"“jualog {command} {code}”"
        places.setdefault(place, []).append(wanted_label(language, name))
    return [
        language.say(sentence, names="; ".join(names), command=command)
        for (sentence, command), names in places.items()
    ]
