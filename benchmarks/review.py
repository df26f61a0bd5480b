"""How fast the review queue is with thousands of simulated values waiting: python -m benchmarks.review"""

import datetime as dt
import random
import statistics
import tempfile
import time
from collections.abc import Callable
from decimal import Decimal

from werkzeug.security import generate_password_hash
from werkzeug.test import TestResponse

from jualog.installation import Installation
from jualog.settings import Settings
from jualog.web.app import create_app
from records.db import entries, review, users
from records.db.sites import add_site
from records.doubt import Doubt
from records.entry import Entry, Source, Status
from records.fields import METERS
from records.site import Site

SITES, DAYS, HELD_A_SITE, RUNS = 500, 60, 20, 9
PASSWORD = "only for this benchmark"


def fill(installation: Installation) -> None:
    chance, source = random.Random(1), Source("photo", installation.now())
    first = source.at.date() - dt.timedelta(DAYS)
    cells = [(number, field) for number in range(DAYS) for field in ("volts", *METERS)]
    with installation.database.write() as connection:
        users.add_user(connection, "admin", generate_password_hash(PASSWORD), source.at, is_admin=True)
        for index in range(SITES):
            site = add_site(connection, Site(f"S{index}", 12, METERS, "UTC", "KE", kwp=Decimal("1.4")))
            doubtful, given = set(chance.sample(cells, HELD_A_SITE)), []
            for number, field in cells:
                day = first + dt.timedelta(number)
                value = Decimal("12.6") if field == "volts" else Decimal(100 + 3 * number)
                if (number, field) in doubtful:
                    detail = {"confidence": round(chance.random(), 4)}
                    given.append(Entry(day, field, value, source, Status.HELD, "", Doubt.HANDWRITING, detail))
                else:
                    given.append(Entry(day, field, value, source))
            entries.add_entries(connection, site.id, given)


def measure(name: str, request: Callable[[], TestResponse]) -> None:
    spent = []
    for _ in range(RUNS):
        start = time.process_time()
        response = request()
        spent.append(time.process_time() - start)
        assert response.status_code == 200, response.text
    print(f"{name:12}{statistics.median(spent) * 1000:5.0f} ms of CPU {len(response.data) / 1000:5.0f} kB")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        installation = Installation.open(Settings({"HOME": folder}))
        fill(installation)
        app = create_app(installation)
        app.config["WTF_CSRF_ENABLED"] = False
        client = app.test_client()
        client.post("/login", data={"username": "admin", "password": PASSWORD})
        with installation.database.read() as connection:
            held = review.worst_first(connection, entries.table.c.status == "held", offset=0, limit=RUNS)

        def accept() -> TestResponse:
            form, headers = {"value": "12.6"}, {"X-Card-Only": "yes"}
            return client.post(f"/review/values/{held.pop().id}", data=form, headers=headers)

        print(f"{SITES * HELD_A_SITE:,} values wait at {SITES} sites with {DAYS} days each")
        measure("first page", lambda: client.get("/review"))
        measure("last page", lambda: client.get(f"/review?start={SITES * HELD_A_SITE - 15}"))
        measure("an answer", accept)
        installation.database.close()


if __name__ == "__main__":
    main()
