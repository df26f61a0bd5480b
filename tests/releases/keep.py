"""Keeps what this release stores and prints, for later releases to open: `python -m tests.releases.keep`.

Run it once for each release, and never again for that version. All of the data is simulated.
"""

import datetime as dt
import gzip
import subprocess
import sys
import tempfile
from decimal import Decimal
from importlib.metadata import version
from pathlib import Path

from ocr.simulation.sample import sample_photo
from records.month import Month
from records.reading import Reading
from tests.examples import OPERATOR, make_site
from tests.other_sheets import checklist_photo, ruled_photo

PASSWORD = "kept for a test only"
# Day of June 2026: volts and PV, as written on the photographed sheet.
ON_PAPER = {1: ("12.6", "838.2"), 2: ("12.5", "842.0"), 3: ("12.7", "846.9")}
TEXTS = {
    "04T05:10": ["V 12.6 PV 851 GEN 120.5 AC 698 DC 79.6 SUNNY"],
    "05T05:10": ["V 12.5 PV 856 AC 700 FUEL 20 NOTE Pumpu imewashwa", "PV 854", "NEW GEN 0.0"],
    "06T05:10": ["V 12.4 PV 584 GEN 2.5"],
    "06T09:00": ["CHECK", "2", "OK", "OK", "OUT 11.5", "LANG SW"],
}


def main(folder: Path, home: Path) -> None:
    def jualog(*arguments, typed=None):
        command = [sys.executable, "-m", "jualog", *map(str, arguments)]
        environment = {"JUALOG_HOME": str(home)}
        subprocess.run(command, env=environment, input=typed, text=True, check=True, start_new_session=True)

    folder.mkdir()
    written = [
        Reading(dt.date(2026, 6, day), {"volts": Decimal(volts), "pv": Decimal(pv)})
        for day, (volts, pv) in ON_PAPER.items()
    ]
    (folder / "readings.jpg").write_bytes(sample_photo(make_site(), Month(2026, 6), written))
    (folder / "checklist.jpg").write_bytes(checklist_photo(panels_dirty=("", "tick")))
    (folder / "ruled.jpg").write_bytes(ruled_photo())

    settings = "--volts 12 --meters pv,gen,ac,dc --timezone Africa/Nairobi --country KE --kwp 1.4"
    jualog("site", "add", "KAP", "--name", "Simulated site", *settings.split())
    jualog("equipment", "KAP", "--bank-ah", 400)
    jualog("contact", "add", OPERATOR, "--site", "KAP")
    jualog("user", "add", "supervisor", "--admin", typed=f"{PASSWORD}\n{PASSWORD}\n")
    jualog("sheet", "KAP", "2026-06", "-o", folder / "blank.pdf")
    jualog("scan", folder / "readings.jpg")
    for time, texts in TEXTS.items():
        for text in texts:
            jualog("sms", OPERATOR, text, "--at", f"2026-06-{time}:00+03:00")
    jualog("backup", "-o", folder / "backup.zip")
    (folder / "jualog.sqlite3.gz").write_bytes(gzip.compress((home / "jualog.sqlite3").read_bytes()))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(__file__).parent / version("jualog"), Path(scratch))
