"""Filling a site's daily readings from a logger's file. Only blanks are filled."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from statistics import median_low
from typing import Final

import numpy as np
import sqlalchemy as sa

from evaluation.logger import mornings
from evaluation.logger.series import DAY, Floats, Log
from ingest.logger.meter_values import SLACK_KWH, Anchor, continued, restarted
from ingest.recording import Proposal, record
from ingest.watching.reminders import USUAL_READING_TIME
from records.db.entries import entries_between
from records.db.readings import load_readings
from records.db.sites import lock_site
from records.entry import Entry, Source, Status, Value
from records.fields import base_field, new_meter_field
from records.reading import Reading
from records.site import Site

_EPOCH: Final = dt.date(1970, 1, 1)
_MARK: Final = "logger"  # in the detail of every entry made here
_COPIED: Final = "copied"
_GAUGE_PLACES: Final = {"volts": 2, "soc": 0}


@dataclass(slots=True)
class Filled:
    time: dt.time
    recorded: Counter[str] = field(default_factory=Counter)  # mornings, by field
    held: int = 0
    remarks: list[str] = field(default_factory=list)

    def lines(self) -> list[str]:
        counts = ", ".join(f"{name} {count}" for name, count in self.recorded.items())
        first = f"Mornings filled, at {self.time:%H:%M}: {counts}." if counts else "No blank could be filled."
        held = [f"Values that do not fit the site's history and wait for review: {self.held}."]
        return [first, *(held if self.held else []), *self.remarks]


def fill_readings(connection: sa.Connection, site: Site, log: Log, source: Source) -> Filled:
    """`log` must be in the site's time."""
    lock_site(connection, site.id)
    readings = load_readings(connection, site.id)
    first, last = (_EPOCH + dt.timedelta(int(clock // DAY)) for clock in (log.clock.min(), log.clock.max()))
    days = [
        first + dt.timedelta(n) for n in range((min(last, site.local(source.at).date()) - first).days + 1)
    ]
    filled = Filled(_usual_time(site, readings))
    if not days:
        filled.remarks.append("The file's days have not come yet. Check the logger's clock.")
        return filled
    past = entries_between(connection, site.id, dt.date.min, dt.date.max)
    filler = _Filler(site, log, days, readings, past, filled)
    # A value that was held or struck out counts as given, too.
    given = {(entry.day, base_field(entry.field)) for entry in past}
    found = [*filler.gauge(), *(each for meter in site.meters for each in filler.meter(meter))]
    found = [each for each in found if (each.day, base_field(each.field)) not in given]
    new_days = sorted({each.day for each in found} - {entry.day for entry in past})
    found += (_proposal(day, "time", filled.time) for day in new_days)
    for result in record(connection, site, found, source).results:
        if result.is_held:
            filled.held += 1
        elif result.entry.field != "time":
            filled.recorded[base_field(result.entry.field)] += 1
    return filled


def _usual_time(site: Site, readings: Sequence[Reading]) -> dt.time:
    times = [reading.time for reading in readings if reading.time is not None][-15:]
    return site.usual_time or (median_low(times) if times else USUAL_READING_TIME)


def _proposal(day: dt.date, name: str, value: Value, how: str = "worked out") -> Proposal:
    return Proposal(day, name, value, may_correct=False, detail={_MARK: how})


@dataclass(frozen=True)
class _Filler:
    site: Site
    log: Log
    days: Sequence[dt.date]
    readings: Sequence[Reading]
    past: Sequence[Entry]
    filled: Filled

    def gauge(self) -> Iterator[Proposal]:
        name = self.site.gauge
        if (series := self.log.series(name)) is None:
            self.filled.remarks.append(f"{name} is not filled: it needs the column {name}.")
            return
        for day, value in zip(self.days, mornings.values_at(series, self._moments()), strict=True):
            if np.isfinite(value):
                level = min(value, 100) if name == "soc" else value
                yield _proposal(day, name, Decimal(f"{level:.{_GAUGE_PLACES[name]}f}"))

    def meter(self, name: str) -> Iterator[Proposal]:
        remarks, top = self.filled.remarks, float(self.site.rollover)
        if (energy := self._energy(name)) is None:
            remarks.append(f"{name} is not filled: it needs the column {name} in kWh, or {name}_power in W.")
            return
        anchors, starts = self._anchors(name), dict[int, Anchor]()
        own = [e for e in self.past if base_field(e.field) == name and e.status is Status.RECORDED]
        if (counted := self._same_counter(name, anchors, own)) is not None:
            for morning in map(int, np.flatnonzero(np.isfinite(counted))):
                yield _proposal(self.days[morning], name, self._shown(counted[morning]), _COPIED)
            return
        if all(_MARK in entry.detail for entry in own):
            known = continued(energy, anchors, top) | {n: anchor.left for n, anchor in anchors.items()}
            starts = restarted(energy, known, self._last_before(name))
            if starts and not own:
                remarks.append(f"{name} had never been read, so it counts from 0.")
        values = continued(energy, anchors | starts, top)
        for morning, start in starts.items():
            # As a replaced meter, so that no rise is worked out across the gap before it.
            yield _proposal(self.days[morning], new_meter_field(name), self._shown(start.left))
        yield from (_proposal(self.days[n], name, self._shown(value)) for n, value in sorted(values.items()))
        logged = {n + end for n, kwh in enumerate(energy) if np.isfinite(kwh) for end in (0, 1)}
        if loose := sorted(logged - values.keys() - anchors.keys() - starts.keys()):
            remarks.append(
                f"{name} is not filled on {len(loose)} of the mornings, the first on {self.days[loose[0]]}: "
                "no unbroken log ties them to a reading of the meter, or the two disagree."
            )

    def _moments(self) -> Floats:
        """A day that somebody read is looked at when they read it."""
        read_at = {reading.day: reading.time for reading in self.readings}
        times = [(day, read_at.get(day) or self.filled.time) for day in self.days]
        return np.array([(day - _EPOCH).days * DAY + at.hour * 3600.0 + at.minute * 60 for day, at in times])

    def _energy(self, name: str) -> list[float] | None:
        counter, power = self.log.series(name), self.log.series(f"{name}_power")
        if counter and counter.unit == "kWh":
            return list(mornings.energy_from_counter(counter, self._moments()))
        return list(mornings.energy_from_power(power, self._moments())) if power and power.unit else None

    def _anchors(self, name: str) -> dict[int, Anchor]:
        return {
            (reading.day - self.days[0]).days: Anchor(
                float(reading.values[name]) if name in reading.values else None, float(left)
            )
            for reading in self.readings
            if self.days[0] <= reading.day <= self.days[-1] and (left := reading.carried(name)) is not None
        }

    def _same_counter(self, name: str, anchors: Mapping[int, Anchor], own: Sequence[Entry]) -> Floats | None:
        """The logger's counter on each morning, if it is the site's meter or the site has no other."""
        counter = self.log.series(name)
        if counter is None or counter.unit != "kWh" or (np.diff(counter.values) < 0).any():
            return None
        shown, top = mornings.values_at(counter, self._moments()), float(self.site.rollover)
        apart = [abs(shown[n] % top - each.left) for n, each in anchors.items() if np.isfinite(shown[n])]
        is_same = max(apart) <= SLACK_KWH if apart else all(e.detail.get(_MARK) == _COPIED for e in own)
        return shown if is_same else None

    def _last_before(self, name: str) -> float:
        earlier = (each.carried(name) for each in reversed(self.readings) if each.day < self.days[0])
        return float(next((value for value in earlier if value is not None), 0))

    def _shown(self, value: float) -> Decimal:
        """As the meter shows it."""
        return Decimal(f"{value:.{self.site.decimals}f}") % self.site.rollover
