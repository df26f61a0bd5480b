from jualog.demo.fleet import plant_fleet
from jualog.demo.visitor import admit_visitor
from jualog.web.app import create_app
from tests.signing_in import words


def test_the_demo_opens_on_a_fleet_with_something_on_every_page(installation, database, clock):
    plant_fleet(database, clock())
    visitor = create_app(installation, blueprints=[admit_visitor(installation)]).test_client()
    fleet = visitor.get("/")
    assert 'href="/demo/"' in fleet.text
    for told in ("Warning", "Silent 6 days", "1 task", "1 value waiting", "Nothing wrong"):
        assert told in words(fleet)
    assert "4 Jun saved" in words(visitor.get("/sites/DYING/messages"))
    assert "1 text kept" in words(visitor.get("/setup/unknown"))


def test_only_a_visitor_on_this_machine_is_let_in(installation):
    app = create_app(installation, blueprints=[admit_visitor(installation)])
    app.config["WTF_CSRF_ENABLED"] = False
    afar = {"environ_base": {"REMOTE_ADDR": "192.0.2.1"}}
    assert app.test_client().get("/", **afar).status_code == 303
    assert app.test_client().get("/", base_url="http://example.invalid").status_code == 303
    assert (
        app.test_client().post("/login", data={"username": "demo", "password": ""}, **afar).status_code == 400
    )
