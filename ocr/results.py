"""What reading a photo gives. Plain types with light imports."""

import dataclasses
import datetime as dt
import enum
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING

from records.errors import JualogError
from templates.sheet.code import SheetCode

if TYPE_CHECKING:
    from ocr.logbook.sums import WrongSum

Value = Decimal | dt.time | str  # a number, the time of the reading, or one of fields.WEATHERS
Polygon = tuple[tuple[float, float], ...]  # pixels of the picture as `open_pages` gave it


class Reason(enum.StrEnum):
    """Why a whole photo cannot be read."""

    NOT_A_PICTURE = "not_a_picture"
    TOO_LARGE = "too_large"
    TOO_DARK = "too_dark"
    TOO_FAR = "too_far"
    BLURRED = "blurred"
    CORNER_MISSING = "corner_missing"
    NOT_OUR_SHEET = "not_our_sheet"
    NOT_FLAT = "not_flat"  # so creased that the rows cannot be told apart
    OTHER_LAYOUT = "other_layout"  # our marks, but not the columns that the code describes


class Unreadable(JualogError):
    def __init__(self, reason: Reason, message: str) -> None:
        super().__init__(message)
        self.reason = reason

    def __reduce__(self) -> tuple[type, tuple[Reason, str]]:
        return type(self), (self.reason, str(self))


_ADVICE = {
    Reason.TOO_DARK: "The photo is too dark. Take it again in daylight or near a lamp.",
    Reason.TOO_FAR: "The sheet is too small in the photo. Come closer, so that it fills the picture.",
    Reason.BLURRED: "The photo is blurred. Hold the phone still and let it focus.",
    Reason.CORNER_MISSING: "Part of the sheet is missing. Get all four corners into the photo.",
    Reason.NOT_OUR_SHEET: "No Jualog sheet was found. Get the whole page into the photo.",
    Reason.NOT_FLAT: "The rows cannot be followed. Lay the sheet flat and photograph it from above.",
    Reason.OTHER_LAYOUT: "The sheet's columns are not those of its site. Retake it with the QR code in view.",
}


def refusal(reason: Reason) -> Unreadable:
    return Unreadable(reason, _ADVICE[reason])


class Doubt(enum.StrEnum):
    """Why one value needs a person's eye."""

    UNCLEAR = "unclear"  # the ink supports more than one reading
    CROSSED_OUT = "crossed_out"  # or overwritten
    MALFORMED = "malformed"  # a gap between digits, an impossible time, two ticks
    DOES_NOT_FIT = "does_not_fit"  # clearly written, but at odds with the days around it
    HIDDEN = "hidden"  # partly under a thumb, in glare or outside the photo


@dataclass(frozen=True, slots=True)
class Alternative:
    value: Value
    probability: float


@dataclass(frozen=True, slots=True)
class ReadValue:
    """One written cell. Empty cells have none."""

    day: int  # of the month
    field: str  # one of fields.FIELDS
    value: Value  # the most probable reading; only a guess unless `sure`
    confidence: float
    doubt: Doubt | None = None
    alternatives: tuple[Alternative, ...] = ()  # the other readings, most probable first
    polygon: Polygon = ()
    encode_crop: Callable[[], bytes] = dataclasses.field(default=bytes, repr=False, compare=False)

    @property
    def sure(self) -> bool:
        return self.doubt is None

    @property
    def crop(self) -> bytes:
        """The straightened cell as a JPEG of a few kilobytes, encoded on each use."""
        return self.encode_crop()


@dataclass(frozen=True, slots=True)
class LogbookPicture:
    day: int | None  # None for the space at the foot of the page
    jpeg: bytes = dataclasses.field(repr=False)


class Check(enum.StrEnum):
    """What a row of the checklist says. Only the first two are answers."""

    FINE = "fine"
    FAULT = "fault"
    BLANK = "blank"
    BOTH = "both"
    UNCLEAR = "unclear"
    HIDDEN = "hidden"


@dataclass(frozen=True, slots=True)
class PageResult:
    code: SheetCode  # with the page that was really photographed
    values: tuple[ReadValue, ...]  # by day, then in the sheet's column order
    logbook: tuple[LogbookPicture, ...] = ()  # only the spaces that hold ink
    unseen: tuple[tuple[int, str], ...] = ()  # (day, field) of cells covered or cut off, with no ink in sight
    draw_overlay: Callable[[], bytes] = dataclasses.field(default=bytes, repr=False, compare=False)
    checks: tuple[tuple[str, Check], ...] = ()  # a checklist's items by key; it has no `values`
    wrong_sums: "tuple[WrongSum, ...]" = ()  # the operator's own, on a ruled sheet

    def overlay(self) -> bytes:
        """A JPEG of the straightened page with each reading drawn on it."""
        return self.draw_overlay()
