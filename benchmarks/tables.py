"""How long ten years of simulated readings take to export and import: python -m benchmarks.tables"""

import datetime as dt
import random
import tempfile
import time
from decimal import Decimal

from ingest.tables.export_readings import export_readings
from ingest.tables.import_readings import import_readings
from records.db.database import Database
from records.db.sites import add_site
from records.entry import Source
from records.fields import METERS
from records.reading import Reading
from records.site import Site

DAYS = 3653


def ten_years() -> list[Reading]:
    chance, meters, readings = random.Random(1), dict.fromkeys(METERS, Decimal(100)), []
    for number in range(DAYS):
        meters = {name: value + Decimal(chance.randint(20, 45)) / 10 for name, value in meters.items()}
        values = {"volts": Decimal(chance.randint(122, 128)) / 10, **meters}
        day = dt.date(2015, 1, 1) + dt.timedelta(number)
        readings.append(Reading(day, values, time=dt.time(5, chance.randrange(30)), weather="sunny"))
    return readings


def main() -> None:
    readings, source = ten_years(), Source("import", dt.datetime.now(dt.UTC))
    print("Seconds of CPU\nformat  export  import   again")
    with tempfile.TemporaryDirectory() as folder:
        database = Database.open(f"sqlite:///{folder}/jualog.db")
        for file_format in ("csv", "json", "xlsx"):
            with database.write() as connection:
                site = add_site(connection, Site(file_format, 12, METERS, "UTC", "KE", kwp=Decimal("1.4")))
            marks = [time.process_time()]
            data = export_readings(readings, file_format)
            marks.append(time.process_time())
            for outcome in ("recorded", "unchanged"):
                with database.write() as connection:
                    report = import_readings(connection, site, data, source)
                marks.append(time.process_time())
                assert report.counts[outcome] == 7 * DAYS, report.summary()
            print(f"{file_format:<6}", *(f"{marks[n + 1] - marks[n]:7.2f}" for n in range(3)))
        database.close()


if __name__ == "__main__":
    main()
