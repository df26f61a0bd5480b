import datetime as dt
from decimal import Decimal

import pytest

from ingest.tables.export_sites import export_sites
from ingest.tables.import_sites import import_sites
from records.db.people import all_contacts
from records.db.sites import all_sites
from records.site_settings import settings_of
from tests.examples import OPERATOR

HEADER = "code,name,volts,meters,timezone,country"
MTO = "MTO,Mto Clinic,48,pv ac,Africa/Nairobi,KE"


@pytest.fixture
def load(database):
    def run(data, **options):
        with database.write() as connection:
            return import_sites(connection, data.encode() if isinstance(data, str) else data, **options)

    return run


def state(database):
    with database.read() as connection:
        people = {(c.site.code, c.person.phone, c.role, c.person.name) for c in all_contacts(connection)}
        return {site.code: site for site in all_sites(connection)}, people


def test_a_row_for_each_person(load, database):
    text = f"{HEADER},phone,role,person name\n{MTO},0722000001,,Amina\n,,,,,,254722000002.0,Supervisor,Juma\n"
    preview = load(text, dry_run=True)
    assert state(database) == ({}, set())
    report = load(text)
    assert report.as_json() == preview.as_json() | {"dry_run": False}
    sites, people = state(database)
    assert report.created == [sites["MTO"]]
    assert (sites["MTO"].volts, sites["MTO"].meters) == (48, ("pv", "ac"))
    assert people == {
        ("MTO", "+254722000001", "operator", "Amina"),
        ("MTO", "+254722000002", "supervisor", "Juma"),
    }
    assert load(text).summary() == (
        "Sites: 0 created, 0 changed, 1 unchanged. People: 0 added, 0 changed, 2 unchanged. Refused: 0."
    )


def test_a_workbook_with_a_column_for_each_role(load, database, workbook):
    headings = ["Site code", "Voltage", "Meters", "Time zone", "Country", "PV (kWp)", "Batteries installed"]
    headings += ["Usual time", "Operator", "Operator phone", "Electrician phone"]
    row = ["mto", 24, "pv", "Africa/Nairobi", "Kenya", 1.4, dt.date(2025, 3, 4), dt.time(5, 30), "Amina"]
    row += [722000001, "0722000002 / 0722000003"]
    assert load(workbook(Sites=[["Our sites"], headings, row, ["Total", 24]])).refused == []
    sites, people = state(database)
    site = sites["MTO"]
    assert (site.country, site.kwp, site.usual_time) == ("KE", Decimal("1.4"), dt.time(5, 30))
    assert site.batteries_installed == dt.date(2025, 3, 4)
    assert people == {
        ("MTO", "+254722000001", "operator", "Amina"),
        ("MTO", "+254722000002", "electrician", ""),
        ("MTO", "+254722000003", "electrician", ""),
    }


def test_a_list_of_people_does_not_rename_the_site(load, database, site):
    assert len(load(f"site,name,phone\nKAP,Amina,{OPERATOR}").people_changed) == 1
    assert state(database) == ({"KAP": site}, {("KAP", OPERATOR, "operator", "Amina")})


def test_only_filled_cells_change_a_site(load, site):
    assert load("code,name,kwp\nKAP,Kapiti,\n").changed == {"KAP": {"name": ("", "Kapiti")}}


def test_refused_rows_have_reasons(load, database):
    rows = [
        f"{MTO},2.54722E+11",
        f"{MTO.replace('48', '24')},",
        "BAD,,36,pv,UTC,KE,",
        "NEW,,12,,,,0722000001",
    ]
    report = load("\n".join([f"{HEADER},phone", *rows]))
    assert [refusal.line for refusal in report.refused] == [2, 3, 4, 5]
    causes = ["cut this number short", "line 2 gives", "12, 24 or 48", "needs: meters, timezone, country"]
    assert all(cause in refusal.reason for cause, refusal in zip(causes, report.refused, strict=True))
    assert list(state(database)[0]) == ["MTO"]


def test_the_caller_keeps_other_sites_and_their_people_from_change(load, database, site):
    text = f"{HEADER},phone,person_name\nKAP,Mine,,,,,0722000001,\n{MTO},{OPERATOR},Renamed\n"
    report = load(text, may_change=lambda existing: False)
    sites, people = state(database)
    assert ([created.code for created in report.created], sites["KAP"]) == (["MTO"], site)
    assert people == {("KAP", OPERATOR, "operator", ""), ("MTO", OPERATOR, "operator", "")}
    assert "may not change" in report.refused[0].reason


@pytest.mark.parametrize("file_format", ["csv", "json", "xlsx"])
def test_an_export_of_sites_comes_back_the_same(load, database, file_format):
    text = f"{HEADER},zones,digits,kwp,phone,person_name\nNA1,=Etosha,12,none,Africa/Windhoek,NA,"
    text += "11.8 12.2 12.4,6.0,1.205,0811234567,@Ndapewa\nMTO,,48,pv,UTC,KE,,,,,"
    with database.write() as connection, connection.begin_nested() as attempt:
        assert import_sites(connection, text.encode()).refused == []
        before = [settings_of(site) for site in all_sites(connection)]
        data = export_sites(connection, all_sites(connection), file_format)
        attempt.rollback()
    load(data)
    sites, people = state(database)
    assert [settings_of(site) for site in sites.values()] == before
    assert people == {("NA1", "+264811234567", "operator", "@Ndapewa")}
