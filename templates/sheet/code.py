"""The sheet code: all that a reader must know of a printed page, as a QR code and as a printed number.

`KIB01-2606-1-1006251-26` is site, year and month, page (from 1), shape, and two check digits. The shape's
digits are layout version, kind, paper, columns (two digits), and the meters' whole digits and decimals.
A checklist has no battery column, so there that column's bit says that the batteries are open.
"""

import re
import zlib
from dataclasses import dataclass

from records.errors import JualogError
from records.fields import METERS
from records.month import Month
from records.site import Site

LAYOUT_VERSION = 1
# Positions in these tuples are printed on paper: only ever append.
KINDS = ("readings", "checklist", "ruled")
PAPERS = ("a4", "letter")
_COLUMN_BITS = ("soc", *METERS, "fuel")

_NUMBER = re.compile(r"(.+)-(\d\d)(\d\d)-([1-9])-(\d)(\d)(\d)(\d\d)([1-9])(\d)-\d\d", re.ASCII)


@dataclass(frozen=True, slots=True)
class SheetCode:
    site: str
    month: Month
    gauge: str
    meters: tuple[str, ...]
    digits: int
    decimals: int
    fuel: bool
    page: int = 0
    paper: str = "a4"
    kind: str = "readings"
    version: int = LAYOUT_VERSION
    open_batteries: bool = False  # only on a checklist

    def __str__(self) -> str:
        gauge = "soc" if self.open_batteries else self.gauge
        present = {gauge, *self.meters, "fuel" if self.fuel else ""}
        columns = sum(1 << bit for bit, name in enumerate(_COLUMN_BITS) if name in present)
        form = f"{self.version}{KINDS.index(self.kind)}{PAPERS.index(self.paper)}"
        shape = f"{form}{columns:02}{self.digits}{self.decimals}"
        body = f"{self.site}-{self.month.year % 100:02}{self.month.number:02}-{self.page + 1}-{shape}"
        return f"{body}-{zlib.crc32(body.encode()) % 100:02}"

    @classmethod
    def parse(cls, text: str) -> "SheetCode | None":
        """None unless the text is a sheet number whose check digits hold."""
        match = _NUMBER.fullmatch(text)
        if not match:
            return None
        year, month, page, version, kind, paper, columns, digits, decimals = map(int, match.groups()[1:])
        if not 1 <= month <= 12 or kind >= len(KINDS) or paper >= len(PAPERS):
            return None
        present = {name for bit, name in enumerate(_COLUMN_BITS) if columns >> bit & 1}
        is_checklist = KINDS[kind] == "checklist"
        code = cls(
            site=match[1],
            month=Month(2000 + year, month),
            gauge="soc" if "soc" in present and not is_checklist else "volts",
            meters=tuple(meter for meter in METERS if meter in present),
            digits=digits,
            decimals=decimals,
            fuel="fuel" in present,
            page=page - 1,
            paper=PAPERS[paper],
            kind=KINDS[kind],
            version=version,
            open_batteries="soc" in present and is_checklist,
        )
        return code if str(code) == text else None


def sheet_code(
    site: Site, month: Month, paper: str = "a4", page: int = 0, kind: str = "readings"
) -> SheetCode:
    """The code of the sheet that this site's present settings give."""
    if paper.lower() not in PAPERS:
        raise JualogError(f"{paper!r} is not a paper size. Use A4 or Letter.")
    if kind not in KINDS:
        raise JualogError(f"{kind[:30]!r} is not a kind of sheet. Choose from: {', '.join(KINDS)}.")
    if not (1 <= site.digits <= 9 and 0 <= site.decimals <= 3):
        raise JualogError("A sheet has room for meters of up to 9 whole digits and 3 decimals.")
    meters = tuple(meter for meter in METERS if meter in site.meters)
    return SheetCode(
        site.code,
        month,
        "volts" if kind == "checklist" else site.gauge,
        meters,
        site.digits,
        site.decimals,
        site.has_generator,
        page,
        paper.lower(),
        kind,
        open_batteries=kind == "checklist" and site.open_batteries,
    )
