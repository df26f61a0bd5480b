"""The catalogue of a site's equipment ratings. The form, the command's flags and the docs follow from it."""

import dataclasses
from collections.abc import Mapping
from typing import Final

from records.appliances import Appliance, parse_appliances
from records.rating import N_, Rating
from records.site import Site
from records.site_settings import BadSetting

APPLIANCES: Final = "appliances"  # stored beside the ratings, one a line

_BATTERY_TYPES = {
    "flooded": N_("Flooded"),
    "tubular": N_("Tubular, flooded"),
    "sealed": N_("Sealed (gel, AGM)"),
    "lithium": N_("Lithium"),
}
_COUPLINGS = {"pwm": "PWM", "mppt": "MPPT", "ac": N_("AC bus")}
_METALS = {"copper": N_("Copper"), "aluminium": N_("Aluminium")}
_ONE_WAY = "One way."

GROUPS: Final = {
    N_("Battery and inverter"): (
        Rating("battery_type", N_("Battery type"), choices=_BATTERY_TYPES),
        Rating("bank_ah", N_("Battery bank"), "Ah", 5, 100_000, "C10, at the bank's voltage."),
        Rating("charger_amps", N_("Charger current"), "A", 1, 5000, "From the generator into the bank."),
        Rating("charge_volts", N_("Charge voltage"), "V", 12, 70, "The controller's absorption set point."),
        Rating("inverter_w", N_("Inverter"), "W", 50, 1_000_000, "Continuous."),
        Rating("inverter_surge_w", N_("Inverter surge"), "W", 50, 3_000_000),
    ),
    N_("Load"): (
        Rating("peak_w", N_("Peak AC load"), "W", 1, 1_000_000, "Empty: from the appliance list."),
        Rating("peak_kva", N_("Peak apparent load"), "kVA", 0.01, 1000),
        Rating("surge_w", N_("Starting load"), "W", 1, 3_000_000, "The peak while a motor starts."),
    ),
    N_("Generator"): (
        Rating("generator_kva", N_("Generator, apparent power"), "kVA", 0.3, 2000, "Continuous."),
        Rating("generator_kw", N_("Generator, real power"), "kW", 0.3, 2000, "Continuous."),
        Rating("service_hours", N_("Service interval"), "h", 10, 5000, "From the generator's manual."),
        Rating("air_celsius", N_("Hottest air"), "°C", -20, 60, "At the generator."),
        Rating("altitude_m", N_("Altitude"), "m", -400, 5500),
        Rating("humidity", N_("Humidity"), "%", 0, 100),
        Rating("derating", N_("Derating"), "%", 0, 80, "The maker's. Empty: from air, altitude, humidity."),
        Rating("run_hours", N_("Generator hours a day"), "h", 0, 24, "Empty: from the hour meter."),
        Rating("run_load_kwh", N_("Load while the generator runs"), "kWh/d", 0, 20_000),
    ),
    N_("Panels and controller"): (
        Rating("coupling", N_("Controller type"), choices=_COUPLINGS),
        Rating("sun_hours", N_("Sun hours, worst month"), "h", 0.5, 9, "kWh/m² a day on the panels."),
        Rating("array_output", N_("Panel output after heat and dirt"), "%", 30, 100, "Of the rating."),
        Rating("series", N_("Panels in a string"), "", 1, 60, whole=True),
        Rating("strings", N_("Strings"), "", 1, 500, "On one controller.", whole=True),
        Rating("module_voc", N_("Panel Voc"), "V", 5, 250),
        Rating("module_vmp", N_("Panel Vmp"), "V", 5, 250),
        Rating("module_isc", N_("Panel Isc"), "A", 0.1, 30),
        Rating("module_imp", N_("Panel Imp"), "A", 0.1, 30),
        Rating("volts_per_kelvin", N_("Voltage coefficient"), "%/K", -1, -0.05, "Negative, like -0.3."),
        Rating("amps_per_kelvin", N_("Current coefficient"), "%/K", 0, 0.2, "Like 0.04."),
        Rating("coldest_celsius", N_("Coldest panel"), "°C", -50, 35),
        Rating("hottest_celsius", N_("Hottest panel"), "°C", 25, 100),
        Rating("controller_w", N_("Controller power"), "W", 20, 1_000_000, "All controllers together."),
        Rating("controller_max_volts", N_("Controller's highest input"), "V", 15, 1500),
        Rating("controller_min_volts", N_("Controller's lowest input"), "V", 10, 1000),
        Rating("controller_amps", N_("Controller's input current"), "A", 1, 2000),
    ),
    N_("Cables and fuses"): (
        Rating("cable_metal", N_("Cable metal"), choices=_METALS),
        Rating("array_cable_m", N_("Panel cable length"), "m", 0.1, 1000, _ONE_WAY),
        Rating("array_cable_mm2", N_("Panel cable"), "mm²", 0.5, 1000),
        Rating("battery_cable_m", N_("Battery cable length"), "m", 0.1, 100, "One way, to the inverter."),
        Rating("battery_cable_mm2", N_("Battery cable"), "mm²", 0.5, 1000),
        Rating("battery_cable_amps", N_("Battery cable's rated current"), "A", 1, 5000),
        Rating("dc_cable_m", N_("DC load cable length"), "m", 0.1, 1000, _ONE_WAY),
        Rating("dc_cable_mm2", N_("DC load cable"), "mm²", 0.5, 1000),
        Rating("string_fuse_amps", N_("String fuse"), "A", 1, 100),
        Rating("string_fuse_volts", N_("String fuse's DC rating"), "V", 12, 2000),
        Rating("battery_fuse_amps", N_("Battery fuse"), "A", 1, 5000),
    ),
    # Where a source gives a range of losses and no example, the default is its cautious end.
    N_("Factors"): (
        Rating("discharge_limit", N_("Allowed discharge"), "%", 10, 100, default=50),
        Rating("autonomy_days", N_("Days without sun"), "d", 0.25, 10, default=1),
        Rating("ah_efficiency", N_("Battery efficiency, Ah"), "%", 50, 100, default=90),
        Rating("wh_efficiency", N_("Battery efficiency, Wh"), "%", 50, 100, default=80),
        Rating("inverter_efficiency", N_("Inverter efficiency"), "%", 50, 100, default=93),
        Rating("charger_efficiency", N_("Charger efficiency"), "%", 50, 100, default=93),
        Rating("controller_efficiency", N_("MPPT or PV inverter efficiency"), "%", 50, 100, default=95),
        Rating("cable_efficiency", N_("Cable efficiency"), "%", 50, 100, default=99),
        Rating("system_efficiency", N_("System efficiency"), "%", 30, 100, "Panels to load.", default=65),
        Rating("capacity_alarm", N_("Capacity alarm"), "%", 10, 100, "Ours. Of the first test.", default=80),
    ),
}
RATINGS: Final = {rating.name: rating for group in GROUPS.values() for rating in group}
_LITHIUM_DEFAULTS: Final = {"ah_efficiency": 95.0, "wh_efficiency": 95.0}
_RISING: Final = (
    ("module_vmp", "module_voc"),
    ("module_imp", "module_isc"),
    ("controller_min_volts", "controller_max_volts"),
    ("generator_kw", "generator_kva"),
    ("inverter_w", "inverter_surge_w"),
)


def default_of(site: Site, name: str) -> float | None:
    if is_lithium(site) and name in _LITHIUM_DEFAULTS:
        return _LITHIUM_DEFAULTS[name]
    return 80.0 if name == "system_efficiency" and is_dc_only(site) else RATINGS[name].default


def is_lithium(site: Site) -> bool:
    return site.equipment.get("battery_type") == "lithium"


def is_dc_only(site: Site) -> bool:
    return "dc" in site.meters and "ac" not in site.meters and "inverter_w" not in site.equipment


def appliances_of(site: Site) -> list[Appliance]:
    return parse_appliances(site.equipment.get(APPLIANCES, ""))


def with_equipment(site: Site, texts: Mapping[str, str]) -> Site:
    """The site with these ratings changed. An empty text clears one."""
    stored = dict(site.equipment)
    for name, text in texts.items():
        if name == APPLIANCES:
            stored[name] = "\n".join(map(str, parse_appliances(text)))
        elif name in RATINGS:
            stored[name] = RATINGS[name].read(text)
        else:
            raise BadSetting(name, "there is no such rating. `jualog equipment --help` lists them.")
    stored = {name: text for name, text in stored.items() if text}
    for lower, higher in _RISING:
        if lower in stored and higher in stored and float(stored[lower]) > float(stored[higher]):
            raise BadSetting(lower, f"it cannot be more than {higher}, which is {stored[higher]}.")
    if texts.get("charge_volts", "").strip():
        check_bank_volts(site, "charge_volts", float(stored["charge_volts"]))
    return dataclasses.replace(site, equipment=stored)


def check_bank_volts(site: Site, name: str, volts: float) -> None:
    low, high = (site.volts * share for share in ((1, 1.4) if name == "charge_volts" else (0.7, 1.1)))
    if not low <= volts <= high:
        raise BadSetting(name, f"on a {site.volts} V bank it lies between {low:g} and {high:g} V.")
