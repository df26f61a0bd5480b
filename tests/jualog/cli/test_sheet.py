import json

import pypdfium2
import pytest
from click.testing import CliRunner

from jualog.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(main, line.split(), env={"JUALOG_HOME": str(tmp_path / "home")})


@pytest.mark.parametrize(
    ("country", "option", "size"),
    [("KE", "", [297, 210]), ("PH", "", [279.4, 215.9]), ("PH", "--paper A4", [297, 210])],
)
def test_the_sheet_and_its_layout_are_written(run, tmp_path, country, option, size):
    run(f"site add KIB01 --volts 12 --meters pv,ac --timezone Africa/Nairobi --country {country}")
    assert run(f"sheet kib01 2026-06 --layout layout.json {option}").exit_code == 0
    layout = json.loads((tmp_path / "layout.json").read_text())
    assert layout["page_mm"] == size
    assert {field["field"] for field in layout["fields"]} == {"time", "volts", "pv", "ac"}
    assert len(pypdfium2.PdfDocument((tmp_path / "KIB01-2026-06-sheet.pdf").read_bytes())) == 2


@pytest.mark.parametrize(
    ("line", "cause"), [("sheet NOPE 2026-06", "NOPE"), ("sheet NOPE June", "not a month")]
)
def test_a_wrong_site_or_month_is_named(run, line, cause):
    result = run(line)
    assert result.exit_code == 1
    assert cause in result.stderr
