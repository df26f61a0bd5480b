import pytest

from records.db.sites import get_site

TAB = "/sites/KAP/electrician"


def stored(database):
    with database.read() as connection:
        return get_site(connection, "KAP").equipment


@pytest.mark.parametrize("topic", ["", "/generator", "/sizing", "/capacity", "/equipment"])
def test_a_page_asks_for_what_it_lacks_and_only_its_supervisor_sees_it(supervisor, other_site, topic):
    assert 'name="bank_ah"' in supervisor.get(TAB + topic).text
    assert supervisor.get(f"/sites/FAR/electrician{topic}").status_code == 404


def test_a_pages_form_changes_only_its_own_ratings(supervisor, database):
    supervisor.post(f"{TAB}/equipment", data={"charger_amps": "40", "appliances": "<b>TV</b> 60W 5h"})
    page = supervisor.post(f"{TAB}/sizing", data={"bank_ah": "40"}, follow_redirects=True).text
    assert stored(database)["charger_amps"] == "40"
    assert "Needs attention: Battery bank." in page and "<b>TV" not in page
    assert 'name="add" type="text" value=""' in page
    assert "New appliance" in supervisor.get(f"{TAB}/sizing?add=100W+5h").text
    assert supervisor.get(f"{TAB}/sizing?add=100").status_code == 400
    assert supervisor.get(f"{TAB}/sizing.pdf?add=100W+5h").data.startswith(b"%PDF")


def test_a_refused_form_comes_back_as_typed(supervisor, database):
    refused = supervisor.post(f"{TAB}/sizing", data={"bank_ah": "444", "inverter_w": "big"})
    assert refused.status_code == 400 and stored(database) == {}
    assert 'value="444"' in refused.text and "Nothing was saved. Inverter:" in refused.text


def test_the_service_book(supervisor):
    service = {"day": "2026-05-01", "hour_meter": "500"}
    assert "at 500 h" in supervisor.post(f"{TAB}/services", data=service, follow_redirects=True).text
    removed = supervisor.post(f"{TAB}/services", data=service | {"remove": ""}, follow_redirects=True)
    assert "at 500 h" not in removed.text


def test_a_capacity_test_step_by_step(supervisor, admin, other_site):
    def post(path, **data):
        return supervisor.post(f"{TAB}/tests{path}", data=data, follow_redirects=True).text

    assert "Step 2 of 3" in post("", started_at="2026-06-01T18:00", ac_start="10", dc_start="")
    assert "less than at the start" in post("/1", ended_at="2026-06-02T04:00", ac_end="9")
    page = post("/1", ended_at="2026-06-02T04:00", ac_end="12.232")
    assert "Step 3 of 3" in page and "<b>200 Ah</b>" in page
    assert "<b>30 h</b>" in post("/1", recovered_at="2026-06-03T10:00")
    assert admin.post("/sites/FAR/electrician/tests/1", data={"remove": ""}).status_code == 404
    assert "200 Ah" not in post("/1", remove="")
