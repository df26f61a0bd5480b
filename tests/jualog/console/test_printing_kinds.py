from jualog.console import printing
from tests.jualog.console.test_printing import pages
from tests.signing_in import words


def test_a_sites_page_offers_each_kind(supervisor):
    page = supervisor.get("/sites/KAP", follow_redirects=True).text
    assert "/sites/KAP/checklist.pdf" in page and 'value="ruled"' in page
    (checklist,) = pages(supervisor.get("/sites/KAP/checklist.pdf?kind=readings&month=2026-06"))
    assert "KAP-2606-1-11" in checklist
    assert "KAP-2607-2-12" in pages(supervisor.get("/sites/KAP/sheet.pdf?kind=ruled"))[1]
    assert "not a kind of sheet" in words(supervisor.get("/sites/KAP/sheet.pdf?kind=poster"))


def test_several_sites_checklists(admin, site, other_site, monkeypatch):
    order = {"which": "found", "kind": "checklist"}
    assert ["Faraway" in page for page in pages(admin.post("/print", data=order))] == [True, False]
    monkeypatch.setattr(printing, "MOST_AT_ONCE", 1)
    assert "Tick or search for fewer." in words(admin.post("/print", data=order))
