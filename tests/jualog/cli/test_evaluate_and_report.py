import json

import pypdfium2
import pytest

from tests.examples import OPERATOR


@pytest.fixture
def texted(jualog, site):
    for day, text in (
        ("05-31", "12.6 851 120 700 80"),
        ("06-01", "12.5 854 121 702 81"),
        ("06-03", "12.3 860 123 706 83"),
    ):
        assert jualog("sms", OPERATOR, text, "--at", f"2026-{day}T05:10:00+03:00").exit_code == 0
    return jualog


def test_a_day_as_json(texted):
    found = json.loads(texted("evaluate", "KAP", "--date", "2026-06-03", "--json").stdout)
    assert found["daily"] == {"pv": 3, "gen": 1, "generated": 4, "ac": 2, "dc": 1, "load": 3, "pv_share": 75}
    assert (found["zone"], found["battery"]) == ("grey", [2])


def test_a_month_and_a_year_as_json(texted):
    month = json.loads(texted("evaluate", "KAP", "--month", "2026-06", "--json").stdout)
    assert [month[name] for name in ("volts", "pv", "losses", "fuel")] == [12.4, 3, 25, None]
    assert month["coverage"]["pv"] == 10
    assert json.loads(texted("evaluate", "KAP", "--year", "2026", "--json").stdout)["volts"] == 12.5


def test_in_words(texted):
    assert "NOTE: Battery dipped" in texted("evaluate", "KAP", "--date", "2026-06-03").stdout
    assert "from  10% of the days" in texted("evaluate", "KAP", "--month", "2026-06").stdout


@pytest.mark.parametrize(("period", "heading"), [("2026-06", "June 2026"), ("2026", "Yearly report")])
def test_a_report_is_written(texted, tmp_path, period, heading):
    assert texted("report", "KAP", period, "-o", tmp_path / "r.pdf").exit_code == 0
    assert heading in pypdfium2.PdfDocument(tmp_path / "r.pdf")[0].get_textpage().get_text_range()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("evaluate KAP", "Give one of"),
        ("evaluate KAP --month 2026-06 --year 2026", "Give one of"),
        ("evaluate KAP --date 0001-01-01", "outside the years"),
        ("evaluate KAP --month 2026-13", "not a month"),
        ("evaluate KAP --year 26", "not a year"),
        ("evaluate NOWHERE --year 2026 --json", "NOWHERE"),
        ("report KAP June", "not a month or a year"),
        ("report KAP 2026 --language xx", "no language 'xx'"),
    ],
)
def test_bad_input_is_named(jualog, site, arguments, cause):
    result = jualog(*arguments.split())
    assert result.exit_code != 0 and cause in result.stderr and not result.stdout
