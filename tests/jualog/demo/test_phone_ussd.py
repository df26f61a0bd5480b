import re

from jualog.demo.fleet import plant_fleet
from jualog.demo.phone import phone_pages
from jualog.web.app import create_app


def test_the_demo_phone_dials(installation, clock):
    fleet = plant_fleet(installation.database, clock())
    visitor = create_app(installation, blueprints=[phone_pages(fleet)]).test_client()
    page = visitor.post("/demo/HEALTHY/ussd").text
    assert "1 Readings" in page and 'value="CHECK"' in page and 'value="OUT"' in page
    for keys in ("5", "1*1"):
        hidden = dict(re.findall(r'type="hidden" name="(session|earlier)" value="(.*?)"', page))
        page = visitor.post("/demo/HEALTHY/ussd", data=hidden | {"keys": keys}).text
    assert "1.1V is very low" in page
