"""What a running process has used, as Linux counts it."""

import os
import re
from contextlib import suppress
from pathlib import Path


def family(pid: int) -> list[int]:
    """The process and all that descend from it."""
    parents = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            parents[int(folder.name)] = int(_status(int(folder.name))[1])
    found = [pid]
    for member in found:
        found += [child for child, parent in parents.items() if parent == member]
    return found


def cpu_seconds(pid: int, *, with_jobs: bool = True) -> float:
    """Of the whole family. The jobs are the members that run at a lower priority."""
    ticks, niceness = 0, _status(pid)[16]
    for member in family(pid):
        with suppress(OSError):
            if (status := _status(member))[16] == niceness or with_jobs:
                ticks += int(status[11]) + int(status[12])
    return ticks / os.sysconf("SC_CLK_TCK")


def peak_megabytes(pid: int) -> float:
    """Of the whole family. Pages that its members share are counted for each."""
    kilobytes = 0
    for member in family(pid):
        with suppress(OSError):
            kilobytes += sum(
                map(int, re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{member}/status").read_text()))
            )
    return kilobytes * 1024 / 1e6


def _status(pid: int) -> list[str]:
    return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
