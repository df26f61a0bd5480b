"""Coverage-guided fuzzing of our own parsers, with Atheris (`pip install atheris`).

    python -m benchmarks.fuzz parser|sms|ussd|readings|sites FOLDER [-max_total_time=180]

FOLDER keeps the corpus, and each input that fails as `failure-*`. Make a test of every one.
"""

import datetime as dt
import hashlib
import re
import sys
import tempfile
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["ingest", "messaging", "records"]):
    import sqlalchemy as sa

    from ingest import inbox
    from ingest.sms.parser import parse
    from ingest.tables.import_readings import import_readings
    from ingest.tables.import_sites import import_sites
    from ingest.ussd import session
    from messaging.language import language
    from messaging.sms_length import is_gsm, parts
    from records.db.database import Database
    from records.db.messages import store_message
    from records.db.people import add_contact
    from records.db.sites import add_site, get_site
    from records.entry import Source
    from records.errors import JualogError
    from records.message import Incoming
    from records.site import Site
    from records.site_settings import site_from_settings

NOW = dt.datetime(2026, 6, 5, 2, 10, tzinfo=dt.UTC)
PHONE = "+254712345678"
SITE = {"code": "KAP", "volts": "12", "meters": "pv,gen,ac,dc", "timezone": "Africa/Nairobi", "country": "KE"}
MOST_TURNS = 12
TABLES = [
    "date,time,volts,pv,gen,ac,dc,note\n2026-06-01,05:10,12.6,854,120,700,80,fine\n2026-06-02,,12.5,858,,,,\n",
    'Month: June 2026\nDay;Battery [V];PV (kWh);new_meters\n1;12,6;"1.205,5";\n2;12,4;1 207;pv=0\nTotal;;\n',
    "Date\tVolts\tSOC\tFuel\tWeather\n3 Jun 26 5:10 AM\t12.6 V\t88%\t20 l\tsun\n13/05/2026\t-\tn/a\t\t\n",
    '[{"date": "2026-06-01T05:10+03:00", "volts": 12.6, "pv": 8.5e2, "code": "A", "timezone": "UTC"}]',
    "code,name,volts,meters,timezone,country,kwp,phone,role,zones,digits,batteries_installed\n"
    'AB1,Hill,24,"pv,ac",Africa/Kigali,RW,1.4,0788123456,operator,,5,2024-01-01\n',
]


def fuzz_parser(connection: sa.Connection, data: bytes) -> None:
    """Without the database, for many more tries a second."""
    parse(data.decode(errors="replace"), _site(), language("en"), NOW.date())


def fuzz_sms(connection: sa.Connection, data: bytes) -> None:
    """A conversation. The inbox's own catch-all is passed by, so that failures are seen."""
    for number, text in enumerate(data.decode(errors="replace").split("|")[:MOST_TURNS]):
        message = store_message(connection, Incoming("cli", str(number), PHONE, text), PHONE, NOW)
        assert message
        reply = inbox.close_message(connection, message, inbox._handle(connection, message, NOW), NOW).reply
        assert reply is None or (is_gsm(reply) and parts(reply) <= 3), reply


def fuzz_ussd(connection: sa.Connection, data: bytes) -> None:
    keys = data.decode(errors="replace").replace("\0", "").split("|")[:MOST_TURNS]
    for count in range(len(keys) + 1):
        screen = session._answer(connection, session.Request("cli", "1", PHONE, "*".join(keys[:count])), NOW)
        assert re.fullmatch(r"(CON|END) [ -~\n]{1,156}", screen), screen


def fuzz_readings(connection: sa.Connection, data: bytes) -> None:
    with suppress(JualogError):
        import_readings(connection, get_site(connection, "KAP"), data, Source("import", NOW))


def fuzz_sites(connection: sa.Connection, data: bytes) -> None:
    with suppress(JualogError):
        import_sites(connection, data)


@cache
def _site() -> Site:
    return site_from_settings(SITE | {"kwp": "1.4"})


def seeds(target: str) -> list[str]:
    if target in ("readings", "sites"):
        return TABLES
    found = []
    for path in (Path(__file__).parent.parent / "tests/ingest").glob("*/*.txt"):
        if target != "ussd":
            texts = re.findall(r"^> (.*)", path.read_text(), re.MULTILINE)
            found += ["|".join(texts[start : start + 3]) for start in range(0, len(texts), 2)]
        else:
            calls = path.read_text().split("\ndial")[1:]
            found += ["|".join(re.findall(r"(?:\A|\nkey) (.*)", call)) for call in calls]
    return found


def main(target: str, folder: Path, options: list[str]) -> None:
    check: Callable[[sa.Connection, bytes], None] = globals()[f"fuzz_{target}"]
    (corpus := folder / "corpus").mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds(target)):
        (corpus / f"seed-{number}").write_text(seed)
    database = Database.open(f"sqlite:///{tempfile.mkdtemp(dir=folder)}/jualog.sqlite3")
    with database.write() as connection:
        add_contact(connection, PHONE, add_site(connection, _site()))

    def run_once(data: bytes) -> None:
        try:
            with connection.begin_nested() as attempt:
                check(connection, data)
                attempt.rollback()
        except Exception as error:
            # The run goes on, and keeps one input for each way to fail.
            place = f"{type(error)}{traceback.format_tb(error.__traceback__)}"
            path = folder / f"failure-{hashlib.sha256(place.encode()).hexdigest()[:8]}"
            if not path.exists():
                path.write_bytes(data)
                print(f"{path}: {data!r}\n{traceback.format_exc(-4)}", flush=True)

    usual = [
        "-max_len=600",
        "-len_control=0",
        "-timeout=20",
        "-max_total_time=180",
        f"-artifact_prefix={folder}/failure-",
    ]
    atheris.Setup([sys.argv[0], *usual, *options, str(corpus)], run_once)
    with database.write() as connection:
        atheris.Fuzz()


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), sys.argv[3:])
