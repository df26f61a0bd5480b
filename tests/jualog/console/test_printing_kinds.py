import io

from records.db.tasks import open_tasks
from tests.jualog.console.test_printing import pages
from tests.other_sheets import checklist_photo
from tests.reviewing import run_jobs
from tests.signing_in import words


def test_a_sites_page_offers_each_kind(supervisor):
    page = supervisor.get("/sites/KAP", follow_redirects=True).text
    assert "/sites/KAP/checklist.pdf" in page and 'value="ruled"' in page
    (checklist,) = pages(supervisor.get("/sites/KAP/checklist.pdf?kind=readings&month=2026-06"))
    assert "KAP-2606-1-11" in checklist
    assert "KAP-2607-2-12" in pages(supervisor.get("/sites/KAP/sheet.pdf?kind=ruled"))[1]
    assert "not a kind of sheet" in words(supervisor.get("/sites/KAP/sheet.pdf?kind=poster"))


def test_several_sites_checklists(app, admin, site, other_site):
    run = admin.post("/print", data={"which": "found", "kind": "checklist"}).location
    run_jobs(app)
    assert ["Faraway" in page for page in pages(admin.get(f"{run}.pdf"))] == [True, False]


def test_an_uploaded_checklist_opens_tasks_and_shows_its_overlay(app, supervisor, database, site):
    photo = io.BytesIO(checklist_photo(panels_dirty=("", "tick")))
    progress = supervisor.post("/review/photos", data={"photos": [(photo, "list.jpg")]}).location
    run_jobs(app)
    assert "Read KAP, June 2026" in words(supervisor.get(progress))
    page = supervisor.get("/review/pages/1").text
    assert "/review/pages/1/overlay.jpg" in page and "Clean the panels with water" in page
    with database.read() as connection:
        assert [task.item for task in open_tasks(connection)] == ["panels_dirty"]
