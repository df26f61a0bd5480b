import json

import pytest

from records.db import logbooks
from tests.logbook_photos import BOOK, TEMPLATE, photo, written


@pytest.fixture
def scan(jualog, site, tmp_path):
    def run(form, *options, month="2025-06"):
        (path := tmp_path / "page.jpg").write_bytes(photo(form))
        result = jualog("scan", path, "--site", "KAP", "--month", month, "--json", *options)
        return result, json.loads(result.stdout)

    return run


def exported(jualog):
    rows = json.loads(jualog("export", "KAP", "--format", "json").stdout)
    return {(row["date"], field): row[field] for row in rows for field in ("volts", "pv")}


def test_a_first_page_is_recorded_only_once_confirmed(scan, jualog, database):
    result, line = scan(TEMPLATE)
    assert (result.exit_code, line["error"], line["awaits_confirmation"]) == (0, None, True)
    assert {(each["day"], each["field"]): each["value"] for each in line["values"]} == written(TEMPLATE)
    assert line["wrong_sums"] == [{"day": 3, "column": "daily_pv", "written": 5.8, "correct": 3.8}]
    assert "--confirm" in result.stderr and exported(jualog) == {}

    assert not scan(TEMPLATE, "--confirm")[1]["awaits_confirmation"]
    assert exported(jualog)["2025-06-05", "pv"] == 856.7
    with database.read() as connection:
        assert [page.state for page in logbooks.find_pages(connection)] == ["recorded"]


def test_columns_are_named_once_and_remembered(scan, jualog, tmp_path, monkeypatch):
    monkeypatch.setattr("pytesseract.pytesseract.tesseract_cmd", "no-such-program")
    result, line = scan(BOOK, "--overlay", tmp_path / "seen")
    assert result.exit_code == 1 and "--columns" in line["error"] and any((tmp_path / "seen").iterdir())

    scan(BOOK, "--columns", "day,volts,pv", "--confirm", "--dry-run")
    assert exported(jualog) == {}
    scan(BOOK, "--columns", "day,volts,pv", "--confirm")
    line = scan(BOOK, month="2025-07")[1]
    assert not line["awaits_confirmation"] and exported(jualog)["2025-07-21", "volts"] == 12.5
