"""From a code to its layout, for each kind of sheet."""

from dataclasses import replace
from functools import lru_cache

from records.errors import JualogError
from templates.sheet.checklist import checklist_page
from templates.sheet.code import LAYOUT_VERSION, SheetCode
from templates.sheet.layout import PAGES, PageLayout, SheetLayout, boxed_page
from templates.sheet.ruled import ruled_page

_LAYOUTS = {"readings": boxed_page, "checklist": checklist_page, "ruled": ruled_page}


def page_count(kind: str) -> int:
    return 1 if kind == "checklist" else PAGES


def file_name(kind: str) -> str:
    return "sheet" if kind == "readings" else kind


def sheet_layout(code: SheetCode) -> SheetLayout:
    return SheetLayout(tuple(page_layout(replace(code, page=page)) for page in range(page_count(code.kind))))


@lru_cache(maxsize=16)
def page_layout(code: SheetCode) -> PageLayout:
    if code.version != LAYOUT_VERSION or code.page >= page_count(code.kind):
        raise JualogError(f"Sheet {code} was printed by a newer Jualog. Upgrade to read it.")
    return _LAYOUTS[code.kind](code)
