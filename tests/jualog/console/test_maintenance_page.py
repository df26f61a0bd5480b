def test_tasks_checklists_and_blackouts_are_shown(admin, phone):
    assert "None reported" in admin.get("/sites/KAP/maintenance").text
    for text in ("CHECK", "2", "OK", "OK", "OUT 11.5"):
        phone.send(text)
    page = admin.get("/sites/KAP/maintenance").text
    assert "1 Batteries: dirty" in page and "a brush that has no metal" in page
    assert "June 2026</b>: 23 of 23 items checked, 1 fault." in page
    assert "5 Jun 2026, 05:10" in page and "11.5" in page
