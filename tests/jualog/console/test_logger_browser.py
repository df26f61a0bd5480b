from tests.browser import *  # noqa: F403
from tests.browser import check_page, sign_in


def test_from_a_file_to_its_pdf(page, served_app, supervisor_user):
    content = b"time,State_of_charge\n05/04/2026 06:00,80\n05/04/2026 07:00,82"
    work = served_app.extensions["jualog"].jobs.run_waiting
    sign_in(page, "supervisor")
    page.goto("/sites/KAP/logger")
    page.get_by_label("Logger's file").set_input_files(
        {"name": "april.csv", "mimeType": "", "buffer": content}
    )
    check_page(page, "logger")
    page.get_by_role("button", name="Draw the pages").click()
    page.wait_for_url("**/logger/1")
    work()
    page.reload()
    page.get_by_label("day first").check()
    check_page(page, "logger-question")
    with page.expect_navigation():
        page.get_by_role("button", name="Go on").click()
    work()
    page.reload()
    check_page(page, "logger-ready")
    address = page.get_by_role("link", name="Open the PDF").get_attribute("href")
    assert page.request.get(address).body().startswith(b"%PDF")
