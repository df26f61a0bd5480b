"""The main journeys in Chromium, at desktop and phone width, with CSRF and the content policy on."""

from playwright.sync_api import expect

from ingest.inbox import receive
from jualog.accounts import first_start_code
from jualog.demo.fleet import plant_fleet
from records.message import Incoming
from tests.browser import *  # noqa: F403
from tests.browser import check_page, sign_in
from tests.examples import OPERATOR
from tests.signing_in import PASSWORD


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def submit(page, button, **fields):
    for label, value in fields.items():
        page.get_by_label(label.replace("_", " "), exact=True).fill(value)
    page.get_by_role("button", name=button, exact=True).click()


def says(page, text):
    expect(page.locator("main")).to_contain_text(text)


def test_from_the_first_start_to_a_supervisor_with_a_site(page, database, clock):
    page.goto(f"/first-start?code={first_start_code(database)}")
    check_page(page, "first-start")
    submit(page, "Create the administrator", Username="owner", Password=PASSWORD, The_same_again=PASSWORD)
    says(page, "No sites yet")
    check_page(page, "empty-fleet")

    follow(page, "Add a site")
    page.get_by_label("Country").select_option("KE")
    submit(page, "Add the site", Code="kap", Name="Test clinic", Time_zone="Nairobi")
    says(page, "is not a time zone like")
    check_page(page, "new-site")
    submit(page, "Add the site", Time_zone="Africa/Nairobi")
    submit(page, "Add the person", Phone_number="0722000333", Name="Test operator")
    says(page, "+254722000333 can now send")
    check_page(page, "people")

    receive(database, Incoming("kannel", "1", OPERATOR, "V 12.6 PV 854"), clock())
    follow(page, "Set-up")
    follow(page, "Unknown senders")
    check_page(page, "unknown")
    page.get_by_label("Site's code").fill("KAP")
    submit(page, "Enrol")
    says(page, "5 Jun saved: 12.6V PV854")

    follow(page, "Set-up")
    follow(page, "Gateways")
    check_page(page, "gateways")
    follow(page, "Users")
    submit(page, "Add the user", Username="second", First_password=PASSWORD)
    page.get_by_label("KAP Test clinic").check()
    submit(page, "Give these")
    says(page, "A supervisor of 1 site")
    check_page(page, "user")
    follow(page, "Changes")
    check_page(page, "changes")
    submit(page, "Sign out")
    sign_in(page, "second")
    says(page, "12.6 V")


def test_a_supervisors_morning(page, served_app, admin_user, database, clock):
    plant_fleet(database, clock())
    sign_in(page, "admin")
    check_page(page, "fleet")
    follow(page, "With values waiting")
    follow(page, "Market with dirty panels")
    says(page, "1 value waiting")
    check_page(page, "today")

    follow(page, "AC meter:")
    submit(page, "Save", AC_meter="1")
    says(page, "Nothing is saved yet")
    check_page(page, "confirm")
    submit(page, "They are right: save")
    says(page, "Saved 1 value")
    follow(page, "Whole month")
    check_page(page, "month")
    follow(page, "Year")
    check_page(page, "year")
    follow(page, "Messages")
    submit(page, "Send", Your_text="Please clean the panels.")
    says(page, "Waiting to go")
    check_page(page, "messages")
    follow(page, "Compare")
    check_page(page, "compare")

    follow(page, "Print")
    page.get_by_label("HEALTHY").check()
    submit(page, "Print the ticked")
    says(page, "0 of 1 site done")
    served_app.extensions["jualog"].jobs.run_waiting()
    says(page, "Open the PDF")  # the page reloads by itself
