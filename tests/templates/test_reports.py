import datetime as dt
from decimal import Decimal

import pypdfium2
import pytest

from messaging.language import language
from records.errors import JualogError
from records.month import Month
from templates.reports import month_report, year_report
from tests.series import months, mornings, plain_site, ramp

ENGLISH = language("en")
JUNE = Month(2026, 6)


def pages(report, paper="a4"):
    document = pypdfium2.PdfDocument(report.pdf(paper))
    return [" ".join(page.get_textpage().get_text_range().split()) for page in document], document[
        0
    ].get_size()


@pytest.mark.parametrize(("paper", "size"), [("a4", (595, 842)), ("letter", (612, 792))])
def test_a_month_fits_one_leaf(paper, size):
    readings = mornings([12.6] * 23 + ramp(12.5, 12.1, 7), pv=3, gen=1, ac=[3] * 23 + [5] * 7, dc=0.5)
    readings[1].note = "<b>Wedding</b> & {party}"
    site = plain_site(name="Kapiti <School>", kwp=Decimal("1.4"))
    (front, back), found = pages(month_report(ENGLISH, site, readings, JUNE), paper)
    assert tuple(map(round, found)) == size
    assert "Kapiti <School>" in front and "Use rose from 3.5 to 5.5kWh a day." in front
    assert "2 12.6 106 3.0 102 1.0 4.0 106 3.0 101.0 0.5 3.5 75 <b>Wedding</b> & {party}" in back


def test_a_warning_that_passed_is_named_with_its_days():
    html = month_report(ENGLISH, plain_site(), mornings([12.3] * 5 + [12.6] * 25), JUNE).html()
    assert "<b>Battery low for days</b> (3–5 Jun)" in html
    assert "Switch off what you can" not in html


def test_a_site_without_a_generator_sees_none():
    html = month_report(ENGLISH, plain_site("pv,ac"), mornings([12.3] * 30), JUNE).html()
    assert "generator" not in html.lower()


@pytest.mark.parametrize("meters", ["", "gen", "pv,gen,ac,dc"])
def test_an_empty_period_says_so(meters):
    site = plain_site(meters, gauge="soc")
    for report in (month_report(ENGLISH, site, [], JUNE), year_report(ENGLISH, site, [], 2026)):
        assert "There are no readings for this period." in report.html()


def test_a_year_stands_beside_the_one_before():
    readings = months([12.7] * 12 + [12.6] * 11 + [12.3], first=dt.date(2025, 1, 1))
    text = " ".join(pages(year_report(ENGLISH, plain_site(), readings, 2026))[0])
    assert "Average 2026 12.58 3.00 0.00 3.00 2.50 0.00 2.50 100 17" in text
    assert "Average 2025 12.70" in text
    assert "Battery dropped suddenly (Dec 2026)" in text


def test_an_unknown_paper_is_refused():
    with pytest.raises(JualogError, match="a4 or letter"):
        month_report(ENGLISH, plain_site(), [], JUNE).pdf("a4; } body { display: none")
