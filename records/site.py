"""A site: one solar system, with what is known of its meters and batteries."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from zoneinfo import ZoneInfo


@dataclass(frozen=True, slots=True)
class Zones:
    """The lines on the battery graph, in volts or percent of charge."""

    bottom: Decimal  # under this is below the scale; black starts here
    grey: Decimal
    white: Decimal
    top: Decimal | None  # over this is above the scale


@dataclass(frozen=True, slots=True)
class QuietHours:
    """When only a danger is worth a text, in the site's local time."""

    start: dt.time = dt.time(21)
    end: dt.time = dt.time(6)

    def __contains__(self, time: dt.time) -> bool:
        if self.start <= self.end:
            return self.start <= time < self.end
        return time >= self.start or time < self.end

    def __str__(self) -> str:
        return f"{self.start:%H:%M}-{self.end:%H:%M}"


@dataclass(frozen=True, slots=True)
class Site:
    code: str
    volts: int  # the bank's nominal voltage: 12, 24 or 48
    meters: tuple[str, ...]  # a subset of fields.METERS, in that order
    timezone: str
    country: str
    name: str = ""
    gauge: str = "volts"  # or "soc"
    kwp: Decimal | None = None
    language: str = "en"
    digits: int = 5  # whole digits on the meters: they shape the sheet and tell a rollover
    decimals: int = 1
    usual_time: dt.time | None = None  # of the morning's reading; None means "see the readings"
    month_first: bool = False  # 5/6 is 6 May
    zones: Zones | None = None  # None means the defaults for the gauge
    max_daily_kwh: Decimal | None = None  # a meter's rise beyond this is asked about
    design_pv_share: Decimal | None = None  # percent
    unmetered_generator: bool = False
    open_batteries: bool = False  # they take distilled water
    batteries_installed: dt.date | None = None
    reminders: bool = True  # to the operator
    silent_days: int = 3  # without a reading, before the supervisor is told
    quiet_hours: QuietHours = field(default_factory=QuietHours)
    daily_texts: int = 8  # the most that we start in a day; replies and dangers do not count
    equipment: Mapping[str, str] = field(default_factory=dict, hash=False)  # ratings, by name
    simulated: bool = False
    id: int = 0  # 0 until it is stored

    @property
    def columns(self) -> tuple[str, ...]:
        """What is read each morning, in the sheet's order."""
        return (self.gauge, *self.meters)

    @property
    def has_generator(self) -> bool:
        return "gen" in self.meters or self.unmetered_generator

    @property
    def rollover(self) -> Decimal:
        """The first value that the meters cannot show."""
        return Decimal(10) ** self.digits

    def local(self, moment: dt.datetime) -> dt.datetime:
        return moment.astimezone(ZoneInfo(self.timezone))
