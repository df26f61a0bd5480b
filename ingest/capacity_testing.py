"""Storing what a capacity test's dialogue has learnt, and saying what it shows."""

from collections.abc import Sequence

from evaluation.electrician.capacity_sheet import capacity_sheet, tests_of_this_bank
from ingest.turn import Turn
from ingest.worksheets import recent_usage
from messaging.electrician_replies import capacity_wordings, recovered_wording, started_wording
from records.capacity_test import CapacityTest
from records.db.capacity_tests import save_test, tests_of_site
from records.errors import JualogError


def save_and_tell(turn: Turn, test: CapacityTest) -> list[Sequence[str]]:
    language, site = turn.language, turn.site
    try:
        test = save_test(turn.connection, site, test, turn.now)
    except JualogError:  # someone else has begun or removed a test meanwhile
        return [[language.say("Nothing saved. Text CAPACITY to try again.")]]
    if test.ended_at is None:
        return [[started_wording(language, site)]]
    so_far = [each for each in tests_of_site(turn.connection, site.id) if each.started_at <= test.started_at]
    if not tests_of_this_bank(site, so_far):
        return [[language.say("{day} saved.", day=language.day(turn.today))]]
    sheet = capacity_sheet(site, recent_usage(turn.connection, site, turn.today), so_far)
    if test.recovered_at:
        return [[recovered_wording(language, sheet)]]
    then = language.say("Text CAPACITY when it is back at its charge voltage.")
    return [capacity_wordings(language, sheet), [then]]
