import json
from decimal import Decimal

import pytest

from ocr.simulation.sample import sample_photo
from records.month import Month
from records.reading import Reading
from tests.examples import make_site

JUNE = Month(2026, 6)
WRITTEN = {
    day: {"volts": Decimal("12.6"), "pv": Decimal("850.2") + Decimal("4.1") * day} for day in range(1, 9)
}


@pytest.fixture(scope="module")
def photo(tmp_path_factory):
    path = tmp_path_factory.mktemp("scan") / "june.jpg"
    path.write_bytes(
        sample_photo(make_site(), JUNE, [Reading(JUNE.day(day), row) for day, row in WRITTEN.items()])
    )
    return path


def test_a_photo_becomes_records_and_a_dry_run_does_not(jualog, phone, photo, tmp_path):
    dry = json.loads(jualog("scan", photo, "--json", "--dry-run").stdout)
    assert phone.readings() == []
    line = json.loads(jualog("scan", photo, "--json", "--overlay", tmp_path / "found").stdout)
    assert line == dry and (line["site"], line["month"], line["error"]) == ("KAP", "2026-06", None)
    accepted = [value for value in line["values"] if value["status"] == "accepted"]
    assert len(line["values"]) == 16 and len(accepted) >= 14
    for value in accepted:
        assert (
            Decimal(phone.recorded(JUNE.day(value["day"]), value["field"]))
            == WRITTEN[value["day"]][value["field"]]
        )
    assert len(list((tmp_path / "found").glob("*.jpg"))) == 1
    assert "0 of them new" in jualog("scan", photo).stdout


def test_a_bad_file_gets_its_own_line_and_stops_no_other(jualog, site, photo, tmp_path):
    (tmp_path / "notes.jpg").write_text("no picture")
    result = jualog("scan", tmp_path / "notes.jpg", tmp_path / "gone.jpg", photo, "--json")
    assert [bool(json.loads(line)["error"]) for line in result.stdout.splitlines()] == [True, True, False]
    assert result.exit_code == 1 and "[3/3]" in result.stderr


def test_a_sheet_of_an_unknown_site_is_refused(jualog, photo):
    result = jualog("scan", photo)
    assert result.exit_code == 1 and "site KAP, which is not in this installation" in result.stderr
