"""Review, files and tokens in Chromium, with a simulated photo through the real reader."""

import datetime as dt
from functools import cache

import pytest
from playwright.sync_api import expect

from ocr.results import Doubt
from ocr.simulation.sample import sample_photo
from tests.browser import *  # noqa: F403
from tests.browser import check_page, sign_in
from tests.examples import make_site
from tests.reviewing import JUNE, cell, give, held, reader_finds, recorded, run_jobs, upload
from tests.series import mornings

pytestmark = pytest.mark.usefixtures("supervisor_user")


def chosen(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


@cache
def photo():
    readings = mornings([12.6, 12.5, 12.6, 12.4, 12.5], first=dt.date(2026, 6, 1))
    return sample_photo(
        make_site(), JUNE, readings, crossed_out=[(3, "pv")], logbook={None: "Panels cleaned"}
    )


def test_from_photos_to_a_corrected_page(page, served_app, database, site):
    sign_in(page, "supervisor")
    page.goto("/review/photos")
    page.get_by_label("Choose photos").set_input_files([chosen("june.jpg", photo())])
    page.locator("#camera").set_input_files([chosen("notes.txt", b"not a picture")])
    page.route("**/review/photos", lambda route: route.abort(), times=1)
    page.get_by_role("button", name="Upload and read").click()
    expect(page.locator("#chosen li")).to_contain_text(["The connection broke", "Uploaded"])
    check_page(page, "upload")
    page.get_by_role("button", name="Upload and read").click()
    expect(page.get_by_text("0 of 2 photos done")).to_be_visible()
    run_jobs(served_app)
    expect(page.get_by_text("2 of 2 photos done")).to_be_visible()
    expect(page.get_by_text("The file is not a JPEG")).to_be_visible()
    check_page(page, "photos-read")

    page.get_by_role("link", name="KAP, June 2026").click()
    expect(page.get_by_alt_text("Handwriting in the logbook")).to_have_count(1)
    check_page(page, "photo-page")
    page.locator(".sheet tbody tr").nth(2).locator("td a").nth(1).click()
    check_page(page, "review-value")
    assert page.get_by_alt_text("The cell on the sheet").evaluate(
        "e => e.decode().then(() => e.naturalWidth)"
    )
    page.locator("[name=value]").fill("109.1")
    page.keyboard.press("Enter")
    page.wait_for_url("/review/pages/1")
    assert recorded(database, site, "pv")[3] == "109.1"
    page.get_by_role("link", name="The photo as it came").click()
    assert page.get_by_alt_text("The photo as it came").evaluate("e => e.decode().then(() => e.naturalWidth)")
    check_page(page, "photo")


def test_the_queue_by_keyboard(page, app, supervisor, database, site, phone, monkeypatch):
    give(database, site, "ac", {1: "700", 2: "1700", 3: "1703"})
    phone.send("V 126")
    unclear = [cell(day, "dc", f"8{day}.1", Doubt.UNCLEAR, [f"8{day}.7"]) for day in (1, 2, 3, 4)]
    reader_finds(monkeypatch, (site, *unclear))
    upload(supervisor)
    run_jobs(app)
    sign_in(page, "supervisor")
    page.get_by_role("link", name="Review", exact=True).click()

    def press(keys, label, waiting):
        page.keyboard.type(keys)
        expect(page.locator("#waiting")).to_have_text(str(waiting))
        expect(page.get_by_label(label)).to_be_focused()

    press("", "Battery (V), 5 Jun", 7)
    press("\n", "AC meter, 2 Jun", 6)
    press("\n", "DC meter, 1 Jun", 4)  # the next day is released
    press("a", "DC meter, 2 Jun", 3)
    press("s", "DC meter, 3 Jun", 3)
    page.keyboard.type("8.3\n")
    expect(page.get_by_text("Is 8.3 right?")).to_be_visible()
    check_page(page, "review-queue")
    press("83,3\n", "DC meter, 4 Jun", 2)
    press("x", "DC meter, 2 Jun", 1)
    page.keyboard.press("Enter")
    expect(page.get_by_text("Nothing is waiting")).to_be_visible()
    assert recorded(database, site, "dc") == {1: "81.7", 2: "82.1", 3: "83.3"} and held(database, site) == []
    assert recorded(database, site, "volts") == {5: "12.6"} and recorded(database, site, "ac")[3] == "1703"


def test_upload_and_review_without_scripts(chromium, address, served_app, database, site, monkeypatch):
    reader_finds(monkeypatch, (site, cell(4, "volts", "12.1", Doubt.UNCLEAR, ["12.7"])))
    with chromium.new_context(base_url=address, java_script_enabled=False) as context:
        page = context.new_page()
        sign_in(page, "supervisor")
        page.goto("/review/photos")
        page.get_by_label("Choose photos").set_input_files([chosen("june.jpg", b"photo")])
        page.get_by_role("button", name="Upload and read").click()
        expect(page.get_by_text("0 of 1 photo done")).to_be_visible()
        run_jobs(served_app)
        page.get_by_role("link", name="Review it").click()  # once the page has renewed itself
        page.get_by_role("button", name="12.7").click()
        expect(page.get_by_text("Nothing is waiting here")).to_be_visible()
    assert recorded(database, site, "volts") == {4: "12.7"}


def test_import_export_and_a_token(page, database, site):
    sign_in(page, "supervisor")
    page.goto("/files")
    check_page(page, "files")
    page.locator("#import-site").fill("KAP")
    text = b"Date;VBatt;EPV;Daily EPV\n01/06/2026;12,6;850;\n02/06/2026;126;853;3\n03/06/2026;low;856;3\n"
    page.locator("#readings-file").set_input_files([chosen("june.csv", text)])
    page.get_by_role("button", name="Preview readings").click()
    check_page(page, "import-question")
    page.get_by_label("day first").check()
    page.get_by_role("button", name="Continue").click()
    expect(page.get_by_text("Refused: 1")).to_be_visible()
    check_page(page, "import-preview")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("The file is imported")).to_be_visible()
    page.goto("/sites/KAP/files")
    page.get_by_label("Format").select_option("csv")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download readings").click()
    assert "2026-06-03,,,,856," in download.value.path().read_text()

    page.goto("/setup/tokens")
    page.get_by_label("What will use it").fill("Dashboard")
    page.get_by_role("button", name="Make token").click()
    headers = {"Authorization": "Bearer " + page.locator("#secret").inner_text()}
    check_page(page, "tokens")
    assert page.request.get("/api/v1/sites/KAP/readings", headers=headers).json()["total"] == 3
    page.get_by_role("button", name="Revoke Dashboard").click()
    expect(page.get_by_text("is revoked")).to_be_visible()
    assert page.request.get("/api/v1/sites", headers=headers).status == 401
