"""The words of the first page: what was read, what it shows, and what could not be drawn."""

import datetime as dt
from collections.abc import Iterator
from typing import Final, NamedTuple

import numpy as np

from evaluation.logger.battery import CELL_VOLTS, Bank, Battery, life_share
from evaluation.logger.series import Log, Series
from messaging.language import N_, Language, rounded

NAMES: Final = {
    "volts": N_("Battery voltage"),
    "amps": N_("Battery current"),
    "soc": N_("State of charge"),
    "temperature": N_("Battery temperature"),
    "battery_power": N_("Battery power"),
    "charge": N_("Charge"),
    "discharge": N_("Discharge"),
    "pv": N_("Solar"),
    "gen": N_("Generator"),
    "ac": N_("AC load"),
    "dc": N_("DC load"),
}


class Section(NamedTuple):
    title: str
    lines: list[str]


def name_of(language: Language, role: str) -> str:
    return language.say(NAMES.get(role) or NAMES[role.partition("_")[0]])


def figure(value: float, unit: str = "") -> str:
    """Four significant digits, and never an exponent."""
    digits = np.format_float_positional(round(value, 6) + 0.0, 4, fractional=False, trim="-")
    return f"{digits} {unit}".strip()


def moment(clock: float) -> dt.datetime:
    return dt.datetime(1970, 1, 1) + dt.timedelta(seconds=clock)


def extremes(language: Language, series: Series) -> str:
    low, high = (figure(value) for value in (series.values.min(), series.values.max()))
    mean = figure(series.mean, series.unit)
    return language.say("Mean {mean}, from {low} to {high}", mean=mean, low=low, high=high)


def sections(language: Language, log: Log, battery: Battery, bank: Bank) -> list[Section]:
    found = (
        Section(language.say("What the log shows"), list(_findings(language, battery))),
        Section(language.say("Columns"), list(_columns(language, log))),
        Section(language.say("The file"), list(_file(language, log))),
        Section(language.say("Left out"), list(_left_out(language, log, battery, bank))),
    )
    return [section for section in found if section.lines]


def _findings(language: Language, battery: Battery) -> Iterator[str]:
    say, volts = language.say, battery.volts
    for role, series in (("volts", volts), ("soc", battery.soc), ("temperature", battery.temperature)):
        if series:
            yield f"{name_of(language, role)}. {extremes(language, series)}."
    if volts and volts.unit == "V/cell":
        outside = (volts.values < CELL_VOLTS[0]) | (volts.values > CELL_VOLTS[1])
        if outside.any():
            yield say(
                "For {hours} h the voltage was outside {low} to {high} V a cell. "
                "Check the charge settings and the low-voltage cut-off.",
                hours=figure(round(volts.spans[outside].sum() / 3600, 2)),
                low=CELL_VOLTS[0],
                high=CELL_VOLTS[1],
            )
    if balance := battery.balance:
        yield say(
            "On an average day {charged} went into the battery and {discharged} came out.",
            charged=figure(balance.charged.mean(), balance.unit),
            discharged=figure(balance.discharged.mean(), balance.unit),
        )
        if (surplus := balance.surplus) is not None and surplus >= 0:
            yield say(
                "Charge was {percent}% above discharge. If this grows each year, the battery is ageing.",
                percent=rounded(surplus),
            )
        elif surplus is not None:
            yield say("More came out than went in. Check the charging, and the sensor that measures it.")
    if battery.temperature:
        yield say(
            "Heat costs this battery about {percent}% of the life that it would have at 20 °C. "
            "Each 10 °C more halves it.",
            percent=rounded(100 - 100 * life_share(battery.temperature.mean), 0),
        )


def _columns(language: Language, log: Log) -> Iterator[str]:
    yield f"{log.time_heading} → time"
    for column in log.columns:
        if column.role:
            unit = f", {column.unit}" if column.unit else ""
            yield f"{column.heading} → {column.role} ({name_of(language, column.role)}{unit})"
    if others := [column.heading for column in log.columns if not column.role]:
        yield language.say("Not recognised, and drawn as they are: {names}", names=", ".join(others))
    if log.unused:
        yield language.say("Not drawn: {names}", names=", ".join(log.unused)[:400])


def _file(language: Language, log: Log) -> Iterator[str]:
    say, times = language.say, Series(log.seconds, log.clock, log.seconds)
    first, last = (f"{moment(log.clock[index]):%Y-%m-%d %H:%M}" for index in (0, -1))
    last += f" ({log.zone})" if log.zone else ""
    yield say(
        "{first} to {last}. Rows: {rows}, one every {minutes} min. Gaps: {gaps}, in all {hours} h.",
        first=first,
        last=last,
        rows=len(log.seconds),
        minutes=figure(times.step / 60),
        gaps=int(times.gaps.sum()),
        hours=figure(round((np.diff(log.seconds)[times.gaps] - times.step).sum() / 3600, 1)),
    )
    if log.unreadable_rows or log.repeated_rows or log.bad_values:
        yield say(
            "Skipped: unreadable rows {rows}, repeated times {repeats}, impossible values {values}.",
            rows=log.unreadable_rows,
            repeats=log.repeated_rows,
            values=log.bad_values,
        )
    if log.sign_turned:
        yield say("The file counts discharge as positive. These pages count charge as positive.")


def _left_out(language: Language, log: Log, battery: Battery, bank: Bank) -> Iterator[str]:
    say, flow = language.say, battery.flow
    has_amps = flow is not None and flow.unit != "W"
    missing = (
        ("volts", battery.volts, say("Voltage profile and state diagrams")),
        ("amps", has_amps, say("Current profile and Ah balance")),
        ("soc", battery.soc, say("State of charge")),
        ("temperature", battery.temperature, say("What heat costs in battery life")),
    )
    for role, present, what in missing:
        if not present:
            name = f"{name_of(language, role)} ({role})"
            yield say("{what}: this needs the column {name}.", what=what, name=name)
    if battery.wrong_bank:
        yield say("Volts for each cell: the logged voltage does not fit a {volts} V bank.", volts=bank.volts)
    elif battery.volts and battery.volts.unit == "V":
        yield say("Volts for each cell: this needs the nominal voltage of a lead-acid bank.")
    if flow and flow.unit == "A":
        yield say("Current and balance for each Ah of capacity: this needs the bank's Ah.")
    if flow and not battery.balance:
        yield say("Daily balance: this needs a day without gaps.")
    for column in log.columns:
        if column.role and not column.unit:
            yield say("Energy from {name}: this needs its unit, like [W] or [kWh].", name=column.heading)
