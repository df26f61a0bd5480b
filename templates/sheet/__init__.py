"""The sheet that operators fill in: its code, its geometry and its blank print."""

from templates.sheet.blank import blank_sheet_pdf, blank_sheets_pdf
from templates.sheet.code import SheetCode, sheet_code
from templates.sheet.layout import Cell, PageLayout, SheetLayout, page_layout, sheet_layout

__all__ = [
    "Cell",
    "PageLayout",
    "SheetCode",
    "SheetLayout",
    "blank_sheet_pdf",
    "blank_sheets_pdf",
    "page_layout",
    "sheet_code",
    "sheet_layout",
]
