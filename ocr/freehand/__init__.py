"""Reading one freely written number or time from the picture of a table cell. See docs/free-cells.md."""

from ocr.freehand.forms import Form
from ocr.freehand.reader import read_cells, second_look
from ocr.freehand.reading import Candidate, CellReading

__all__ = ["Candidate", "CellReading", "Form", "read_cells", "second_look"]
