"""The sheet that operators fill in: its code, its geometry and its blank print."""

from templates.sheet.code import SheetCode, sheet_code

__all__ = ["SheetCode", "sheet_code"]
