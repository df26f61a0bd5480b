import datetime as dt
from decimal import Decimal

import pytest
from pytest import approx

from evaluation.electrician.charge import depth_of_discharge
from evaluation.electrician.generator_sheet import generator_sheet, hours_to_recharge
from evaluation.electrician.sizing_sheet import sizing_sheet
from evaluation.electrician.usage import hours_since, usage_between
from messaging.language import language
from records.equipment import RATINGS, with_equipment
from records.generator_service import Service
from records.month import Month
from templates.reports import month_report
from templates.worksheets import worksheet_page
from tests.adama import adama
from tests.examples import make_site
from tests.series import JUNE, mornings, reading

LAST = dt.date(2026, 6, 30)


def equipped(site=None, **ratings):
    return with_equipment(site or make_site(), {name: str(value) for name, value in ratings.items()})


def generator(site, readings, services=()):
    return generator_sheet(site, usage_between(site, readings, JUNE, LAST), readings, services)


def sizes(site, readings=()):
    return sizing_sheet(site, usage_between(site, readings, JUNE, LAST))


@pytest.mark.parametrize(
    ("volts", "level", "depth"),
    [(12, 12.9, 0), (12, 12.37, 30), (24, 24.2, 50), (48, 48.68, 45), (12, 11, 90), (12, 13.8, None)],
)
def test_discharge_from_volts(volts, level, depth):
    assert depth_of_discharge(make_site(volts=str(volts)), level) == depth


def test_recharge_hours_of_the_guidelines_example():
    site = equipped(make_site(gauge="soc"), bank_ah=1200, charger_amps=80)
    assert hours_to_recharge(site, 20) == approx(13.33, abs=0.005)
    assert hours_to_recharge(equipped(site, battery_type="lithium"), 20) == approx(960 / 76)
    assert hours_to_recharge(equipped(site, charger_amps=""), 20) is None


def test_lithium_is_not_judged_by_its_voltage():
    site = equipped(bank_ah=100, charger_amps=20, battery_type="lithium")
    assert hours_to_recharge(site, 12.1) is None
    assert "soc" in generator(site, mornings([12.1] * 9)).missing


def test_the_guidelines_design():
    climate = {"air_celsius": 32, "altitude_m": 900, "humidity": 90}
    site = equipped(make_site(volts="48"), generator_kva=30, peak_kva=10, inverter_w=5000, **climate)
    site = equipped(site, run_load_kwh=50, discharge_limit=70, bank_ah=4800)
    rows = generator(site, mornings([50] * 30, ac=200)).rows
    assert (rows["kva_for_load"].value, rows["kva_for_load"].at_least) == approx((26.7, 11))
    assert rows["kva_with_charger"].at_least == approx(16.5)
    assert rows["bank_ah"].at_least == approx(4800.3, abs=0.05)
    assert rows["discharge_limit"].verdict == "high"


@pytest.mark.parametrize(
    ("coupling", "direct", "stored"),
    [
        ("pwm", 4.464, 4.0176),  # 100 A * 0.8 * 12 V * 5 h * 0.93; * 0.9
        ("mppt", 4.8981, 3.9185),  # 1.4 kW * 0.8 * 5 h * 0.95 * 0.99 * 0.93; * 0.8
        ("ac", 5.2668, 3.6442),  # without the inverter; * 0.93 * 0.8 * 0.93
    ],
)
def test_the_daily_balance(coupling, direct, stored):
    site = equipped(coupling=coupling, sun_hours=5, array_output=80, module_imp=10, strings=10)
    site = equipped(site, run_load_kwh=1, charger_amps=50)
    rows = generator(site, mornings([12.5] * 30, ac=5.7, gen_hours=2)).rows
    assert (rows["solar_direct"].value, rows["solar_stored"].value) == approx((direct, stored), abs=1e-4)
    # 2 h * 0.6 kW * 0.93 * 0.9 * 0.93 goes through the battery.
    assert rows["supply"].value == approx(stored + 1 + 0.9341, abs=2e-4)
    assert rows["supply"].verdict == ("low" if coupling == "ac" else "ok")


def test_loading_pairs_the_meters_when_hours_are_read_weekly():
    readings = mornings([12.5] * 30, gen=[3] * 22 + [90] * 8, gen_hours=2)
    for index, each in enumerate(readings):
        if index % 7 or index > 21:
            del each.values["gen_hours"]
    loading = generator(equipped(generator_kw=5, derating=20), readings).rows["loading"]
    assert (loading.value, loading.verdict) == (37.5, "low")


def test_hours_since_a_service_pass_over_a_new_meter():
    readings = [reading(5, gen_hours=540), reading(9, gen_hours=560), reading(20, gen_hours=30)]
    readings[1].new_meters["gen_hours"] = Decimal(0)
    assert hours_since(make_site(), readings, Service(JUNE, 500), LAST) == 90
    assert hours_since(make_site(), readings[:1], Service(JUNE, 5000), LAST) is None


def test_the_monthly_report_tells_discharge_loading_and_service():
    site = equipped(generator_kw=5, derating=20, service_hours=100)
    readings = mornings([12.5] * 25 + [12.24] * 3 + [11.96] * 2, gen=3, gen_hours=2)
    html = month_report(language("en"), site, readings, Month(2026, 6), [Service(JUNE, 40)]).html()
    assert "deeper than 30%: <b>5 d</b>" in html and "deeper than 50%: <b>2 d</b>" in html
    assert "(best near 80%): <b>38 %</b>" in html
    assert "last service: <b>120 h</b>" in html and "service is due" in html


def test_a_month_with_a_service_due_is_not_all_well():
    readings, services = mornings([12.6] * 30, gen=3, ac=5, gen_hours=2), [Service(JUNE, 40)]
    for interval, verdict in ((500, "ok"), (100, "note")):
        report = month_report(
            language("en"), equipped(service_hours=interval), readings, Month(2026, 6), services
        )
        assert report.context["verdict"] == verdict


def test_the_college_system():
    sheet = sizes(adama(inverter_efficiency="100"))
    rows = sheet.rows
    needed = [rows[name].at_least for name in ("bank_ah", "kwp", "inverter_w", "bank_for_inverter")]
    assert needed == approx([540.17, 3.728, 3012.1, 520.8], rel=1e-4)
    assert [rows[n].value for n in ("cold_voc", "hot_vmp", "hot_imp")] == approx(
        [350.22, 221.56, 18.6], abs=0.01
    )
    assert [name for name, row in rows.items() if row.verdict in ("low", "high")] == ["controller_w"]
    assert sheet.missing == []


@pytest.mark.parametrize(
    ("change", "row", "verdict"),
    [
        ({"inverter_efficiency": "90"}, "bank_ah", "low"),
        ({"series": "9"}, "cold_voc", "high"),
        ({"series": "3"}, "hot_vmp", "low"),
        ({"strings": "3"}, "array_isc", "high"),
        ({"battery_cable_mm2": "16"}, "battery_cable_mm2", "low"),
        ({"string_fuse_amps": "12"}, "string_fuse_amps", "low"),
        ({"battery_fuse_amps": "200"}, "battery_fuse_amps", "high"),
        ({"surge_w": "9000", "inverter_surge_w": "8000"}, "inverter_surge_w", "low"),
    ],
)
def test_each_check_can_fail(change, row, verdict):
    assert sizes(adama(**change)).rows[row].verdict == verdict


def test_metered_load_comes_first_and_a_hybrids_shortfall_is_generator_time():
    readings = mornings([50] * 30, ac=20)
    assert sizes(adama(), readings).rows["kwp"].verdict == "low"
    rows = sizes(adama("pv,gen,ac", charger_amps="50"), readings).rows
    # 20 - 4.9 * 5.35 * 0.65 = 2.96 kWh, at 2.4 kW * 0.8 * 0.93
    assert (rows["kwp"].verdict, rows["shortfall_hours"].value) == (None, approx(1.658, abs=0.001))


def test_without_equipment_nothing_is_assumed_and_all_is_asked_for():
    sheet = sizes(make_site(kwp=""), mornings([12.5] * 30))
    assert list(sheet.rows) == ["metered_load"]
    assert all(RATINGS[name].default is None for name in sheet.missing if name != "kwp")
    text = worksheet_page(language("en"), sheet).text()
    assert "Battery bank (Ah); Sun hours, worst month (h)" in text and "jualog equipment KAP" in text
    assert "Panels (kWp). Enter in the console under Settings" in text
