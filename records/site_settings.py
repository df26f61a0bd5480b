"""A site's settings as text, checked the same way whether they come from a flag, a form or a file."""

import dataclasses
import datetime as dt
import re
from collections.abc import Callable, Mapping
from decimal import Decimal, InvalidOperation
from functools import cache, lru_cache
from typing import Any
from zoneinfo import available_timezones

from records.errors import JualogError
from records.fields import GAUGES, METERS
from records.site import QuietHours, Site, Zones

REQUIRED = ("code", "volts", "meters", "timezone", "country")


class BadSetting(JualogError):
    def __init__(self, setting: str, problem: str) -> None:
        super().__init__(f"{setting}: {problem}")
        self.setting, self.problem = setting, problem


def site_from_settings(settings: Mapping[str, str], base: Site | None = None) -> Site:
    """A new site, or `base` with these settings changed. An empty text clears an optional setting."""
    values: dict[str, Any] = {}
    for setting, text in settings.items():
        if setting not in _READERS:
            raise BadSetting(setting, f"there is no such setting. Known: {', '.join(_READERS)}.")
        try:
            values[setting] = _read(setting, text)
        except ValueError as error:
            raise BadSetting(setting, f"{text!r} is not {error}.") from error
    if "digits" in values:
        values["digits"], values["decimals"] = values["digits"]
    if base is None and (missing := [setting for setting in REQUIRED if setting not in values]):
        raise BadSetting(missing[0], "this setting is needed.")
    site = dataclasses.replace(base, **values) if base else Site(**values)
    _check_zones(site)
    return site


def settings_of(site: Site) -> dict[str, str]:
    """The inverse of `site_from_settings`."""
    settings = {setting: _as_text(getattr(site, setting)) for setting in _READERS}
    return settings | {"digits": f"{site.digits}.{site.decimals}"}


@lru_cache(maxsize=1000)
def _read(setting: str, text: str) -> Any:
    """Most sites share most settings, and a site is read for its first message."""
    return _READERS[setting](text.strip())


def _as_text(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case dt.time():
            return f"{value:%H:%M}"
        case Zones():
            return ",".join(str(line) for line in dataclasses.astuple(value) if line is not None)
        case tuple():
            return ",".join(value) or "none"
    return str(value)


def _check_zones(site: Site) -> None:
    if site.zones is None:
        return
    lowest, highest = (0, 110) if site.gauge == "soc" else (site.volts * 0.75, site.volts * 1.35)
    if site.zones.bottom < lowest or (site.zones.top or site.zones.white) > highest:
        raise BadSetting("zones", f"on this site the lines lie between {lowest:g} and {highest:g}.")


def _code(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,15}", text):
        raise ValueError("a code of at most 16 letters, digits, - and _")
    return text.upper()


def _name(text: str) -> str:
    if len(text) > 120:
        raise ValueError("a name of at most 120 characters")
    return " ".join(text.split())


def _volts(text: str) -> int:
    if not (match := re.fullmatch(r"(12|24|48)(\.0+)? ?v?", text.lower())):
        raise ValueError("12, 24 or 48")
    return int(match[1])


def _meters(text: str) -> tuple[str, ...]:
    names = set(re.findall(r"[^\s,;+/]+", text.lower())) - {"none"}
    if not names <= set(METERS):
        raise ValueError("a list out of pv,gen,ac,dc")
    return tuple(meter for meter in METERS if meter in names)


@cache
def _timezones() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones() - {"localtime"}}


def _timezone(text: str) -> str:
    if text.lower() not in _timezones():
        raise ValueError("a time zone like Africa/Nairobi")
    return _timezones()[text.lower()]


def _country(text: str) -> str:
    from babel import Locale

    if not text.isalpha() or text.upper() not in Locale("en").territories:
        raise ValueError("a two-letter country code like KE")
    return text.upper()


def _gauge(text: str) -> str:
    if text.lower() not in ("", *GAUGES):
        raise ValueError("volts or soc")
    return text.lower() or "volts"


def _language(text: str) -> str:
    if not re.fullmatch(r"([a-z]{2,3}(_[a-z]{2})?)?", text.lower()):
        raise ValueError("a language code like en")
    return text.lower() or "en"


def _digits(text: str) -> tuple[int, int]:
    if not (match := re.fullmatch(r"([3-7])(?:[.,]([0-2]))?", text or "5.1")):
        raise ValueError("like 5.1: 3 to 7 whole digits, then 0 to 2 decimals")
    return int(match[1]), int(match[2] or 0)


def _number_up_to(highest: int) -> Callable[[str], Decimal | None]:
    def read(text: str) -> Decimal | None:
        if not text:
            return None
        if not re.fullmatch(r"[0-9]*[.,]?[0-9]+", text) or not 0 < Decimal(text.replace(",", ".")) <= highest:
            raise ValueError(f"a number above 0 and at most {highest}")
        return Decimal(text.replace(",", "."))

    return read


def _zones(text: str) -> Zones | None:
    if not text:
        return None
    try:
        lines = [Decimal(part) for part in text.replace(",", " ").split()]
        rising = lines == sorted(set(lines)) and all(line.is_finite() for line in lines)
    except (InvalidOperation, TypeError):
        rising = False
    if not rising or len(lines) not in (3, 4):
        raise ValueError("the rising lines bottom,grey,white,top, like 11.8,12.2,12.4,13.2")
    return Zones(lines[0], lines[1], lines[2], lines[3] if len(lines) == 4 else None)


def _time(text: str) -> dt.time | None:
    try:
        return dt.datetime.strptime(text[:5].rstrip(":"), "%H:%M").time() if text else None
    except ValueError:
        raise ValueError("a time like 05:00") from None


def _quiet_hours(text: str) -> QuietHours:
    if not text:
        return QuietHours()
    try:
        start, end = (dt.datetime.strptime(part.strip(), "%H:%M").time() for part in text.split("-"))
    except ValueError:
        raise ValueError("two times like 21:00-06:00") from None
    return QuietHours(start, end)


def _count(*, usually: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not re.fullmatch(r"([1-9][0-9]?)?", text):
            raise ValueError("a whole number from 1 to 99")
        return int(text or usually)

    return read


def _date(text: str) -> dt.date | None:
    try:
        return dt.date.fromisoformat(text) if text else None
    except ValueError:
        raise ValueError("a date like 2026-06-05") from None


def _yes_no(text: str) -> bool:
    if text.lower() in ("yes", "y", "true", "1"):
        return True
    if text.lower() in ("no", "n", "false", "0", ""):
        return False
    raise ValueError("yes or no")


_READERS: dict[str, Callable[[str], object]] = {
    "code": _code,
    "name": _name,
    "volts": _volts,
    "meters": _meters,
    "timezone": _timezone,
    "country": _country,
    "gauge": _gauge,
    "kwp": _number_up_to(10_000),
    "language": _language,
    "digits": _digits,
    "usual_time": _time,
    "month_first": _yes_no,
    "zones": _zones,
    "max_daily_kwh": _number_up_to(1_000_000),
    "design_pv_share": _number_up_to(100),
    "unmetered_generator": _yes_no,
    "open_batteries": _yes_no,
    "batteries_installed": _date,
    "reminders": lambda text: _yes_no(text or "yes"),
    "silent_days": _count(usually=3),
    "quiet_hours": _quiet_hours,
    "daily_texts": _count(usually=8),
    "simulated": _yes_no,
}
