"""Time and memory for a simulated year of minute data: python -m benchmarks.logger [FOLDER TO KEEP]"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MINUTES = 525_600
MOST_SECONDS, MOST_MEGABYTES = 15, 1000
BANK_AH = 400


def write_year(path: Path) -> None:
    """A 48 V system in the report's own format, with decimal commas, a gap of five days and sensor faults."""
    import numpy as np
    import pandas as pd

    chance, days = np.random.default_rng(1), np.arange(MINUTES) / 1440
    hours, season = days % 1 * 24, np.cos(days / 365 * 2 * np.pi)
    sky = np.repeat(chance.beta(5, 2, 365), 1440) * chance.uniform(0.8, 1, MINUTES)
    offered = np.sin((hours - 6) / 12 * np.pi).clip(0) * sky * (52 + 6 * season)
    load = (4 + 10 * np.exp(-(((hours - 20) / 2) ** 2))) * chance.lognormal(0, 0.2, MINUTES)
    charge, states = 80.0, []
    for net in (offered - load).tolist():
        current = min(net, (100 - charge) * 4 + 0.5)
        charge = min(100.0, charge + current * (0.9 if current > 0 else 1) / 60 / BANK_AH * 100)
        states.append((current, charge))
    amps, soc = np.array(states).T
    volts = 24 * (1.92 + soc / 500 + amps / BANK_AH * 1.2 + 0.26 * ((soc - 88) / 12).clip(0) * (amps > 0))
    celsius = 27 + 4 * season + 3 * np.sin((hours - 10) / 12 * np.pi) + chance.normal(0, 0.05, MINUTES)
    celsius[chance.integers(0, MINUTES, 40)] = -999
    columns = {
        "dd.mm.yyyy hh:mm": pd.date_range("2025-01-01", periods=MINUTES, freq="min").strftime(
            "%d.%m.%Y %H:%M"
        ),
        "U[V]": (volts + chance.normal(0, 0.05, MINUTES)).round(2),
        "I[A]": amps.round(2),
        "T[°C]": celsius.round(1),
        "SOC[%]": soc.round(1),
        "PV power [W]": ((amps + load) * volts).round(),
        "Load [W]": (load * volts * 0.92).round(),
    }
    pd.DataFrame(columns)[(days < 200) | (days >= 205)].to_csv(path, sep=";", decimal=",", index=False)


def measure(folder: Path) -> bool:
    file = folder / "simulated-year.csv"
    # In a process of its own: a child starts with its parent's peak memory.
    script = f"from benchmarks.logger import *; write_year(Path({str(file)!r}))"
    subprocess.run([sys.executable, "-c", script], check=True)
    command = [
        "logger",
        str(file),
        "-o",
        str(folder / "year.pdf"),
        "--volts",
        "48",
        "--bank-ah",
        str(BANK_AH),
    ]
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, "-m", "jualog", *command])
    _, status, usage = os.wait4(process.pid, 0)
    wall, megabytes = time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6
    print(
        f"\n{file.stat().st_size / 1e6:.0f} MB of CSV: {wall:.1f} s by the clock, "
        f"{usage.ru_utime + usage.ru_stime:.1f} s of CPU, {megabytes:.0f} MB at the peak"
    )
    return status == 0 and wall < MOST_SECONDS and megabytes < MOST_MEGABYTES


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        if not measure(Path(sys.argv[1] if len(sys.argv) > 1 else scratch)):
            sys.exit(f"It failed, or took over {MOST_SECONDS} s or {MOST_MEGABYTES} MB.")


if __name__ == "__main__":
    main()
