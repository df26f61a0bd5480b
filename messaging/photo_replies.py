"""What the sender of a photo is told. Each problem fits one SMS and says what to do."""

from enum import StrEnum

from messaging.language import N_, Language
from records.month import Month


class PhotoProblem(StrEnum):
    """Those that lie outside the picture. The picture's own are `ocr.results.Reason`."""

    OTHER_SITE = "other_site"
    WHICH_SITE = "which_site"
    WHICH_MONTH = "which_month"
    WHICH_COLUMNS = "which_columns"
    UNCONFIRMED = "unconfirmed"
    UNREACHABLE = "unreachable"


PROBLEMS = {
    "not_a_picture": N_("That file is not a photo. Please send a photo of the whole sheet."),
    "too_large": N_("That file is too large. Please send it as an ordinary photo, one page at a time."),
    "too_dark": N_("The photo is too dark to read. Take it again in daylight, with no shadow on the sheet."),
    "too_far": N_(
        "The sheet is too small in the photo. Come closer, until it fills the picture, and try again."
    ),
    "blurred": N_("The photo is blurred. Wipe the lens, hold the phone still and take it again."),
    "corner_missing": N_(
        "A corner of the sheet is missing. Take the photo again with all four corners in it."
    ),
    "not_our_sheet": N_(
        "I cannot find one of our sheets in this photo. Send a photo of the whole sheet, laid flat."
    ),
    "not_flat": N_("The sheet is too creased to read. Press it flat on a table and take the photo again."),
    "other_layout": N_(
        "This sheet's columns are not the ones I know. The photo is kept for your supervisor."
    ),
    "other_site": N_("This sheet is not from your site, so nothing was saved. Please check the sheet."),
    "which_site": N_(
        "I cannot tell whose page this is. Reply with your site's code and the month, like {site} {month}"
    ),
    "which_month": N_("I cannot read the month on this page. Which month is it? Reply like {month}"),
    "which_columns": N_(
        "Thank you. Your supervisor must name this page's columns before its values are saved."
    ),
    "unconfirmed": N_("Thank you. Your supervisor will check this page before its values are saved."),
    "no_days": N_(
        "I cannot read the days on this page, so nothing was saved. Write each row's day on the left and "
        "send a new photo."
    ),
    "two_months": N_(
        "This page has two months, so nothing was saved. Cover one and send a photo of the other."
    ),
    "unreachable": N_("The photo did not reach us. Please send it again."),
}


def problem_reply(language: Language, problem: str, site_code: str, example: Month) -> str:
    text = PROBLEMS.get(problem, PROBLEMS["not_our_sheet"])
    return language.say(text, site=site_code, month=language.month(example))


def sheet_read(language: Language, month: Month, written: int, new: int, held: int) -> str:
    name = language.month(month)
    if not written:
        return language.say("The sheet for {month} is empty, so nothing was saved.", month=name)
    if not new and not held:
        return language.say("Sheet for {month}: nothing new. All of it was saved before.", month=name)
    return language.say_count(
        "Sheet for {month}: {count} new value saved.",
        "Sheet for {month}: {count} new values saved.",
        new,
        month=name,
    )


def wrong_sum(language: Language, day: int, written: str, correct: str) -> str:
    return language.say(
        "Check your sum on day {day}: {written} should be {correct}.",
        day=day,
        written=written,
        correct=correct,
    )
