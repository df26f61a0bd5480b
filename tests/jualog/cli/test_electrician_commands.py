import json

import pypdfium2
import pytest


def as_json(jualog, *arguments):
    result = jualog(*arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_equipment_is_stored_and_survives_a_change_of_settings(jualog, site):
    jualog("equipment", "KAP", "--bank-ah", "400", "--appliance", "TV 60W 5h", "--appliance", "2x9W 4h dc")
    jualog("site", "set", "KAP", "--name", "Kapiti")
    stored = as_json(jualog, "equipment", "KAP")
    assert (stored["bank_ah"], stored["inverter_w"]) == (400, None)
    assert stored["appliances"] == ["TV: 1x60W 5h", "2x9W 4h dc"]
    sheet = as_json(jualog, "sizing", "KAP", "--add", "100W 5h")
    assert sheet["figures"]["bank_with_added"]["at_least"] == pytest.approx(872 / 0.5 / 12 / 0.93, abs=0.001)
    assert "inverter_w" in sheet["missing"] and sheet["defaults"]["inverter_efficiency"] == 93


def test_a_service_is_counted_from(jualog, site, phone):
    phone.send("HRS 620")
    jualog("equipment", "KAP", "--service-hours", "250")
    sheet = as_json(jualog, "generator", "KAP", "--serviced", "500", "--on", "2026-05-01")
    assert sheet["figures"]["until_service"]["value"] == 130
    assert "service" in as_json(jualog, "generator", "KAP", "--remove-service", "2026-05-01")["missing"]


def test_a_capacity_test_in_stages_and_on_paper(jualog, site, tmp_path):
    assert "under way" in jualog("capacity", "KAP", "--started-at", "2026-05-01 18:00").output
    assert "already running" in jualog("capacity", "KAP", "--started-at", "now").output
    sheet = as_json(jualog, "capacity", "KAP", "--ended-at", "2026-05-02 04:00", "--load-amps", "20")
    assert sheet["tests"][0]["ended_at"] == "2026-05-02T04:00:00+03:00"
    jualog("capacity", "KAP", "-o", tmp_path / "page.pdf")
    (page,) = pypdfium2.PdfDocument(tmp_path / "page.pdf")
    text = " ".join(page.get_textpage().get_text_range().split())
    assert "Usable capacity 200 Ah" in text and "small stand-alone systems" in text
    assert as_json(jualog, "capacity", "KAP", "--remove", sheet["tests"][0]["id"])["tests"] == []


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("equipment --bank-ah many", "--bank-ah: 'many' is not a number"),
        ("generator --serviced 5 --on 2031-01-01", "--on: a service lies between"),
        ("generator --on 2026-01-01", "needs --serviced"),
        ("sizing --add 100", "like 100W 5h"),
        ("sizing --language xx", "no language"),
        ("capacity --ended-at now", "--started-at: no test is under way"),
        ("capacity --started-at 2026-05-01", "is not a time"),
        ("capacity --started-at 2026-05-01T10:00 --ended-at 2026-05-01T09:00", "after the start"),
        ("capacity --started-at 2026-05-01T10:00 --ended-at 2026-05-01T19:00", "a load meter that moved"),
    ],
)
def test_bad_input_is_named(jualog, site, line, complaint):
    command, *options = line.split()
    result = jualog(command, "KAP", *options)
    assert result.exit_code == 1 and complaint in result.output
