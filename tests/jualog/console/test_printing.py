import pypdfium2

from jualog.jobs import sheets
from records.db import users
from records.errors import JualogError
from tests.signing_in import words


def pages(response):
    assert response.mimetype == "application/pdf"
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(response.data)]


def test_one_sites_papers(supervisor):
    assert "July 2026" in pages(supervisor.get("/sites/KAP/sheet.pdf"))[0]
    assert "May 2026" in pages(supervisor.get("/sites/KAP/report.pdf?period=2026-05&paper=letter"))[0]
    assert "KAP" in pages(supervisor.get("/sites/KAP/card.pdf"))[0]
    assert "not a paper size" in words(supervisor.get("/sites/KAP/sheet.pdf?paper=a0"))


def test_batches_are_joined_into_one_pdf(app, admin, site, other_site, monkeypatch, clock):
    monkeypatch.setattr(sheets, "BATCH", 1)
    run = admin.post("/print", data={"which": "found"}).location
    assert "0 of 2 sites done" in words(admin.get(run)) and admin.get(f"{run}.pdf").status_code == 404
    app.extensions["jualog"].jobs.run_waiting()
    assert ["Faraway" in page for page in pages(admin.get(f"{run}.pdf"))] == [True, True, False, False]
    clock.advance(days=3)
    sheets.print_sheets(app.extensions["jualog"])
    assert admin.get(run).status_code == 404


def test_a_failure_is_told_and_a_lost_site_hides_the_run(
    app, supervisor, supervisor_user, site, database, monkeypatch
):
    def fail(*_):
        raise JualogError("Printing needs the Pango library.")

    monkeypatch.setattr("templates.sheet.blank_sheets_pdf", fail)
    run = supervisor.post("/print", data={"which": "ticked", "code": "KAP"}).location
    app.extensions["jualog"].jobs.run_waiting()
    assert "could not be made. Printing needs the Pango" in words(supervisor.get(run))
    with database.write() as connection:
        users.unassign_sites(connection, supervisor_user.id, [site.id])
    assert supervisor.get(run).status_code == 404
