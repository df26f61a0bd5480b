"""System packages and models, each tried and not merely looked for."""

import io
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import redirect_stdout
from importlib.util import find_spec
from pathlib import Path

from jualog.upkeep.doctor.verdicts import Verdict, ok, problem, warning


def check_pango() -> Iterator[Verdict]:
    try:
        with redirect_stdout(io.StringIO()):  # where it cannot load, it prints advice of its own
            from weasyprint import HTML
    except OSError:
        yield problem(
            "Pango cannot be loaded, so nothing can be printed.",
            "apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
        )
        return
    HTML(string="12.6 V").write_pdf()
    yield ok("A PDF can be printed.")


def check_fonts() -> Iterator[Verdict]:
    if not shutil.which("fc-list"):
        yield warning("The fonts cannot be listed.", "apt-get install fontconfig fonts-dejavu-core")
    elif "DejaVu Sans" in _output("fc-list", "DejaVu Sans", "family"):
        yield ok("DejaVu Sans is installed.")
    else:
        yield problem("DejaVu Sans is missing, so words may not fit.", "apt-get install fonts-dejavu-core")


def check_tesseract() -> Iterator[Verdict]:
    if shutil.which("tesseract") and "eng" in _output("tesseract", "--list-langs").split():
        yield ok("Tesseract is installed, with English.")
    else:
        yield warning(
            "Tesseract or its English data is missing, so a logbook's printed headings are not read.",
            "apt-get install tesseract-ocr",
        )


def check_models() -> Iterator[Verdict]:
    package = find_spec("ocr")
    assert package and package.origin
    folder = Path(package.origin).parent
    try:
        from ocr.freehand import ppocr
        from ocr.runtime import open_model

        for name in ("digits.onnx", "freehand/cells.onnx"):
            open_model(folder / name)
        ppocr.session()
    except Exception as error:  # ONNX Runtime's errors share no base class
        mend = "Install Jualog again, with --constraint requirements.lock."
        if "libGL" in str(error) or "libgthread" in str(error):
            mend = "apt-get install libgl1 libglib2.0-0"
        yield problem(f"Photos cannot be read: {error}", mend)
        return
    yield ok("The three handwriting models load.")


def _output(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, timeout=60).stdout
