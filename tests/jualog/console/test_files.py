import io

import pytest
from openpyxl import load_workbook

from jualog.jobs.pending_files import clear_pending_files
from tests.reviewing import changes, give, held, recorded
from tests.signing_in import words

READINGS = "Date;VBatt [V];EPV [kWh]\n01/06/2026;12,6;850\n02/06/2026;126;853\n03/06/2026;=low;856\n"
SITES = (
    "code,name,volts,meters,timezone,country,phone\n"
    "NEW,<i>Clinic,24,pv,Africa/Nairobi,KE,0722000001\nFAR,Mine now,,,,,\n"
)


def send(client, kind, text, **form):
    return client.post(f"/files/{kind}", data={"file": (io.BytesIO(text.encode()), "log.csv"), **form})


def test_readings_are_asked_about_previewed_and_then_imported_once(supervisor, database, site):
    address = send(supervisor, "readings", READINGS, site="kap").location
    assert "Which day is" in words(supervisor.get(address))
    assert "Which day is" in words(supervisor.post(address))
    preview = words(supervisor.get(address + "?date_order=dmy"))
    assert "4 New 0 Corrected 0 Already there 1 Held for review 1 Refused" in preview and "=low" in preview
    assert ",4,VBatt [V],'=low," in supervisor.get(address + "/refused.csv?date_order=dmy").text
    assert recorded(database, site, "pv") == {} and changes(database) == []
    assert "The file is imported" in words(supervisor.post(address, data={"date_order": "dmy"}))
    assert recorded(database, site, "pv") == {1: "850", 2: "853", 3: "856"} and len(held(database, site)) == 1
    assert "no longer waiting" in words(supervisor.post(address, data={"date_order": "dmy"}))
    again = send(supervisor, "readings", "date,pv\n2026-06-01,850", site="KAP").location
    assert "would change nothing" in words(supervisor.get(again))
    assert changes(database) == ["Imported readings"]


def test_a_supervisor_imports_new_sites_as_their_own_and_cannot_touch_others(supervisor, admin, other_site):
    address = send(supervisor, "sites", SITES).location
    preview = supervisor.get(address)
    assert "a site that you may not change" in words(preview) and "<i>" not in preview.text
    assert admin.get(address).status_code == 404 and supervisor.get("/sites/NEW/files").status_code == 404
    supervisor.post(address)
    exported = supervisor.get("/files/sites?format=json").json
    assert [(row["code"], row["phone"]) for row in exported] == [
        ("KAP", "+254712345678"),
        ("NEW", "+254722000001"),
    ]
    assert "Faraway" in admin.get("/files/sites?format=csv").text


def test_a_waiting_file_can_be_discarded_and_is_cleared_after_a_day(app, supervisor, clock):
    first, second = (send(supervisor, "sites", SITES).location for _ in range(2))
    supervisor.post(first, data={"action": "discard"})
    statuses = [supervisor.get(first).status_code]
    for hours in (23, 2):
        clock.advance(hours=hours)
        clear_pending_files(app.extensions["jualog"])
        statuses.append(supervisor.get(second).status_code)
    assert statuses == [404, 200, 404]


@pytest.mark.parametrize(
    ("text", "code", "query", "told"),
    [
        ("", "KAP", "", "The file is empty"),
        ("a,b\n1,2", "KAP", "", "No row of headings"),
        (READINGS, "FAR", "", "None of your sites"),
        (READINGS, "KAP", "?encoding=none", "none"),
        ("day,pv\n1,5", "KAP", "?month=June", "is not a month"),
    ],
)
def test_a_bad_file_says_why(supervisor, other_site, text, code, query, told):
    response = send(supervisor, "readings", text, site=code)
    response = supervisor.get(response.location + query) if response.location else response
    assert response.status_code == 400 and told in words(response)


def test_readings_export_in_three_formats(supervisor, database, site, other_site):
    give(database, site, "volts", {3: "12.5", 4: "12.60"})
    address = "/files/readings?site=KAP&from=2026-06-04&format="
    text = supervisor.get(address + "csv")
    assert text.data.startswith(b"\xef\xbb\xbfdate,") and text.text.splitlines()[1].startswith(
        "2026-06-04,,12.60,"
    )
    assert text.headers["Content-Disposition"] == "attachment; filename=KAP-readings.csv"
    assert [row["volts"] for row in supervisor.get(address + "json").json] == [12.6]
    assert load_workbook(io.BytesIO(supervisor.get(address + "xlsx").data)).active["C2"].value == 12.6
    assert [
        supervisor.get(address + rest).status_code for rest in ("pdf", "csv&to=x", "csv&to=2026-01-01")
    ] == [400] * 3
    assert supervisor.get("/files/readings?site=FAR&format=csv").status_code == 404
    assert changes(database) == ["Exported readings"] * 3
