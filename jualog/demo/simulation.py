"""A small solar-diesel site, simulated from weather to rounded readings. It knows none of the rules.

Each day has three parts: daylight, the evening (when the generator may run) and the night.
A fault draws no random numbers, so the same seed without it gives the site's healthy twin.
"""

import datetime as dt
import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum, auto
from random import Random

from records.fields import WEATHERS
from records.reading import Reading
from records.site import Site

CLEAR_DAY_YIELD = 4.7  # kWh from each kWp, after heat and wiring
CLEARNESS = {"sunny": 1.0, "mixed": 0.74, "cloudy": 0.48, "rain": 0.27}
CONTROLLER, CHARGER, INVERTER, CHARGING = 0.96, 0.90, 0.92, 0.88  # efficiencies
LOAD_PARTS = (0.40, 0.38, 0.22)  # daylight, evening, night
CUT_OFF_CHARGE = 0.20  # the controller drops the load here


class Fault(StrEnum):
    OVERLOADED = auto()  # use doubles within three days
    DIRTY_PANELS = auto()  # dust takes 65% of the light within two weeks
    DYING_BATTERY = auto()  # a cell leaks more and more, and the bank shrinks
    PV_DISCONNECTED = auto()
    GENERATOR_DISCONNECTED = auto()  # it runs, but nothing arrives
    GENERATOR_UNUSED = auto()  # nobody starts it; matters where the site needs it daily
    LONG_RAINS = auto()


@dataclass(frozen=True, slots=True)
class _Faults:
    load: float = 1.0
    light: float = 1.0
    decay: float = 0.0  # 0 is a sound battery
    generator_runs: bool = True
    generator_delivers: bool = True
    rains: bool = False


def _faults(fault: Fault | None, age: int, strength: float) -> _Faults:
    if fault is None or age < 1:
        return _Faults()
    return {
        Fault.OVERLOADED: _Faults(load=1 + strength * min(1, age / 3)),
        Fault.DIRTY_PANELS: _Faults(light=1 - min(1, 0.65 * strength) * min(1, age / 14)),
        Fault.DYING_BATTERY: _Faults(decay=min(1.5, strength) * min(1, age / 21)),
        Fault.PV_DISCONNECTED: _Faults(light=0),
        Fault.GENERATOR_DISCONNECTED: _Faults(generator_delivers=False),
        Fault.GENERATOR_UNUSED: _Faults(generator_runs=False),
        Fault.LONG_RAINS: _Faults(rains=True),
    }[fault]


def _weather(random: Random, first_day: dt.date) -> Iterator[tuple[str, float]]:
    """Spells of a few days, duller in the rains of April and November."""
    cloud, day = 0.0, first_day
    while True:
        date = day.timetuple().tm_yday
        season = 0.8 * math.exp(-(((date - 108) / 28) ** 2)) + 0.5 * math.exp(-(((date - 318) / 22) ** 2))
        cloud = 0.5 * cloud + random.gauss(0, 0.87)
        weather = WEATHERS[sum(cloud + season > edge for edge in (0.25, 1.05, 1.7))]
        yield weather, random.gauss(1, 0.07)
        day += dt.timedelta(1)


class _Plant:
    """The hardware, its meters and its operator. Sizes differ from seed to seed."""

    def __init__(self, site: Site, random: Random, demand: float) -> None:
        self.site = site
        self.kwp = float(site.kwp or Decimal("1.4"))
        self.load = self.kwp * demand * random.uniform(0.9, 1.1) * (2.0 if site.has_generator else 1.65)
        self.capacity = self.load * random.uniform(3.5, 5.0)
        self.ac_share = 0.8 if {"ac", "dc"} <= set(site.meters) else 0.0 if "dc" in site.meters else 1.0
        self.generator_kw = self.kwp * 0.7
        self.longest_run_hours = 1.6 * demand**2
        self.litres_per_kwh = random.uniform(0.32, 0.39)
        self.volts_offset = random.uniform(0.03, 0.15)  # between a flooded and a sealed battery
        self.charge = 0.87
        self.counters = {name: random.uniform(50, 900) for name in ("pv", "gen", "ac", "dc", "gen_hours")}
        self.full_tank = self.tank = float(round(self.kwp * 15))

    def run_day(self, sun: float, use: float, attentive: bool, faults: _Faults) -> None:
        capacity = self.capacity * (1 - 0.5 * faults.decay)
        leak = 0.002 * capacity + 1.3 * self.load * faults.decay
        day, evening, night = (self.load * use * faults.load * part for part in LOAD_PARTS)
        offered = self.kwp * CLEAR_DAY_YIELD * sun * faults.light
        self.counters["pv"] += self._run_part(offered * CONTROLLER, day, leak / 2, capacity) / CONTROLLER
        wanted = self.site.has_generator and faults.generator_runs and attentive and self.charge < 0.88
        hours = min(self.longest_run_hours, 0.5 + (0.95 - self.charge) * capacity / self.generator_kw)
        hours = hours if wanted else 0.0
        offered = hours * self.generator_kw * faults.generator_delivers
        given = self._run_part(offered * CHARGER, evening, leak / 6, capacity) / CHARGER
        self.counters["gen"] += given
        self.counters["gen_hours"] += hours
        self.tank -= self.litres_per_kwh * (0.75 * given + 0.25 * hours * self.generator_kw)
        self._run_part(0, night, leak / 3, capacity)

    def _run_part(self, offered: float, load: float, leak: float, capacity: float) -> float:
        """Returns the energy taken from the source: a full battery makes the controller refuse the rest."""
        drawn = load * (self.ac_share / INVERTER + 1 - self.ac_share)
        direct = min(offered, drawn)
        stored = min((offered - direct) * CHARGING, (1 - self.charge) * capacity + leak)
        self.charge = max(0.1, self.charge + (stored - leak) / capacity)
        discharged = min(drawn - direct, max(0.0, self.charge - CUT_OFF_CHARGE) * capacity)
        self.charge -= discharged / capacity
        served = load * (direct + discharged) / drawn
        self.counters["ac"] += served * self.ac_share
        self.counters["dc"] += served * (1 - self.ac_share)
        return direct + stored / CHARGING

    def gauge(self, noise: float, faults: _Faults) -> Decimal:
        if self.site.gauge == "soc":
            return Decimal(round(min(100, self.charge * 100 + noise * 1.5)))
        # At rest 11.89 V is empty and 12.65 V is full; the night's load pulls it down a little.
        volts = 11.89 + 0.76 * self.charge + self.volts_offset - 0.02 * faults.load - 0.1 * faults.decay
        return Decimal(f"{(volts + noise * 0.025) * self.site.volts / 12:.1f}")

    def meters(self) -> dict[str, Decimal]:
        places = self.site.decimals
        shown = {
            name: Decimal(math.floor(self.counters[name] * 10**places)).scaleb(-places) % self.site.rollover
            for name in self.site.meters
        }
        if self.site.has_generator:
            shown["gen_hours"] = Decimal(f"{self.counters['gen_hours']:.1f}")
        return shown

    def fuel(self, day: dt.date) -> dict[str, Decimal]:
        """The tank is dipped on the first of the month, and filled on other days."""
        if not self.site.has_generator:
            return {}
        if day.day == 1:
            return {"tank": Decimal(f"{max(0, self.tank):.1f}")}
        if self.tank > self.full_tank * 0.4:
            return {}
        litres = math.floor(self.full_tank - self.tank)
        self.tank += litres
        return {"fuel_fill": Decimal(litres)}


def simulate(
    site: Site,
    first_day: dt.date,
    days: int,
    fault: Fault | str | None = None,
    fault_from: dt.date | None = None,
    seed: int = 0,
    *,
    demand: float = 1.0,
    strength: float = 1.0,
    skipped: float = 0.05,
) -> list[Reading]:
    """What the operator would have written down. A fault begins on `fault_from` (default: at once).

    `demand` scales the load: at 1.6 the site needs its generator whenever it is not sunny.
    `strength` scales overload, dirt and decay.
    `skipped` is the share of mornings without a reading; the first and last are always read.
    """
    random = Random(seed)
    plant = _Plant(site, random, demand)
    skies = _weather(Random(f"weather {seed}"), first_day)
    readings = []
    for index in range(days):
        day = first_day + dt.timedelta(index)
        faults = _faults(Fault(fault) if fault else None, (day - (fault_from or first_day)).days, strength)
        weather, haze = next(skies)
        if faults.rains:
            weather = "cloudy" if weather == "sunny" else "rain"
        use = random.lognormvariate(0, 0.09) * (0.85 if day.weekday() == 0 else 1.02)  # after a quiet Sunday
        use *= 1.5 if random.random() < 0.02 else 1  # a wedding, a meeting
        plant.run_day(CLEARNESS[weather] * haze, use, random.random() < 0.9, faults)
        gauge = plant.gauge(random.gauss(0, 1), faults)
        minute = 5 * 60 + 30 + round(random.gauss(0, 9))
        missed, notes_weather = random.random() < skipped, random.random() < 0.9
        if missed and day.day != 1 and 0 < index < days - 1:
            continue
        values = {site.gauge: gauge, **plant.meters(), **plant.fuel(day)}
        time = dt.time(*divmod(minute, 60))
        readings.append(Reading(day, values, time=time, weather=weather if notes_weather else None))
    return readings
