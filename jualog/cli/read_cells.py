import json
from pathlib import Path
from typing import Any

import click

from records.errors import JualogError

_FORMS = {"number": "signed", "time": "time", "day": "day"}


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(readable=False), metavar="IMAGE...")
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each image.")
@click.option(
    "--form",
    type=click.Choice(list(_FORMS)),
    default="number",
    show_default=True,
    help="What the cells hold.",
)
@click.option("--fast", is_flag=True, help="Use the small model alone. It reads fewer cells right.")
def command(files: tuple[str, ...], as_json: bool, form: str, fast: bool) -> None:
    """Read one handwritten number from each picture of a table cell. Nothing is saved.

    A decimal comma is printed as a point. A doubtful or empty cell is marked for review. The exit code is 1
    if any file could not be opened as a picture.
    """
    failed = False
    for file in files:
        line = {"file": file, "text": None, "status": "review", "confidence": None, "error": None}
        line |= _read(Path(file), form, fast)
        name = click.format_filename(file)
        if as_json:
            click.echo(json.dumps(line))
        if line["error"]:
            failed = True
            click.echo(f"{name}: {line['error']}", err=True)
        elif not as_json:
            click.echo(f"{name}: {line['text'] or 'no ' + form} ({line['status']})")
    if failed:
        raise SystemExit(1)


def _read(file: Path, form: str, fast: bool) -> dict[str, Any]:
    from ocr.freehand import Form, read_cells
    from ocr.pages import MAX_BYTES, open_pages

    try:
        with file.open("rb") as stream:
            pages = open_pages(stream.read(MAX_BYTES + 1))
        picture = next(pages, None)
        if picture is None or next(pages, None) is not None:
            return {"error": "A PDF of a cell must have exactly one page."}
    except OSError as error:
        return {"error": f"The file cannot be opened: {error.strerror}."}
    except JualogError as error:
        return {"error": str(error)}
    (reading,) = read_cells([picture], Form(_FORMS[form]), second_looks=0 if fast else None)
    return {
        "text": reading.text,
        "status": "accepted" if reading.accepted and reading.text else "review",
        "confidence": round(reading.confidence, 4) if reading.text else None,
    }
