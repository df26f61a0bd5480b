"""The sheets that operators fill in: their codes, their geometry and their blank prints."""

from templates.sheet.blank import blank_sheet_pdf, blank_sheets_pdf
from templates.sheet.code import SheetCode, sheet_code
from templates.sheet.kinds import page_layout, sheet_layout
from templates.sheet.layout import Cell, PageLayout, SheetLayout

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
