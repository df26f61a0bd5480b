import datetime as dt
import html

import pytest

from evaluation.findings import Kind, Severity
from evaluation.short_term import evaluate_day
from jualog.demo.fleet import plant_fleet
from jualog.demo.phone import phone_pages
from jualog.demo.samples import sample_texts
from jualog.web.app import create_app


@pytest.fixture
def fleet(database, clock):
    return plant_fleet(database, clock())


@pytest.fixture
def visitor(installation, fleet):
    return create_app(installation, blueprints=[phone_pages(fleet)]).test_client()


def test_each_site_shows_its_story(fleet):
    def today(code):
        demo = fleet[code]
        assert demo.site.simulated and demo.readings[-1].day - demo.readings[0].day > dt.timedelta(days=365)
        return evaluate_day(demo.site, demo.readings, demo.readings[-1].day)

    assert today("HEALTHY").severity < Severity.WARNING
    assert today("OVERLOAD").find(Kind.LOAD_UP)
    assert today("DIRTY").find(Kind.PANELS_WEAK)
    assert today("DYING").needs_electrician


def test_a_visitor_texts_sends_a_photo_and_prints(visitor, fleet):
    def after(path, **form):
        return html.unescape(visitor.post(path, data=form, follow_redirects=True).text)

    assert "5 Jun saved: " in after("/demo/HEALTHY/text", text=sample_texts(fleet["HEALTHY"])[0][0])
    assert "Sheet for June 2026: " in after("/demo/PAPER/photo")
    assert (
        "<script>"
        not in visitor.post("/demo/PAPER/text", data={"text": "<script>"}, follow_redirects=True).text
    )
    assert visitor.get("/demo/HEALTHY/report/2026-05.pdf").data.startswith(b"%PDF")


def test_the_phone_exists_in_the_demo_only(installation):
    assert create_app(installation).test_client().get("/demo/").status_code == 404
