"""Made-up loggers' files."""

import datetime as dt

START = dt.datetime(2026, 5, 1)


def log_file(columns, hours=96, minutes=60, skip=(), start=START):
    """`columns` gives each heading a value, or a function of the hours since the start."""
    lines = [",".join(["time", *columns])]
    for step in range(hours * 60 // minutes):
        hour = step * minutes / 60
        if int(hour) not in skip:
            cells = (str(value(hour) if callable(value) else value) for value in columns.values())
            lines.append(",".join([f"{start + dt.timedelta(hours=hour):%Y-%m-%d %H:%M}", *cells]))
    return "\n".join(lines).encode()


def by_day(day, night):
    """One value from 08:00 to 16:00, and another outside."""
    return lambda hour: day if 8 <= hour % 24 < 16 else night
