import json
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from jualog.cli._shared import open_installation
from records.entry import value_text
from records.month import Month

if TYPE_CHECKING:
    from ingest.paper.pages import Hints
    from ingest.paper.photos import ScannedPage
    from jualog.installation import Installation


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path), metavar="PHOTO...")
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each photo or PDF page.")
@click.option("--dry-run", is_flag=True, help="Read and check, but save nothing.")
@click.option("--site", "code", metavar="CODE", help="The site, for a page that does not name its own.")
@click.option("--month", metavar="YYYY-MM", help="The month, for a page that does not name its own.")
@click.option(
    "--overlay",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="FOLDER",
    help="Write a picture of what was found on each page.",
)
def command(
    files: tuple[Path, ...],
    as_json: bool,
    dry_run: bool,
    code: str | None,
    month: str | None,
    overlay: Path | None,
) -> None:
    """Read photos of filled sheets: JPEG, PNG, WebP, HEIC or PDF.

    Sure values are recorded and doubtful ones are held for review. With --site, a sheet of another site is
    refused. The exit code is 1 if any page could not be read.
    """
    installation = open_installation()
    hints = _hints(installation, code, month)
    failures = 0
    for count, file in enumerate(files, 1):
        if len(files) > 1:
            click.echo(f"[{count}/{len(files)}] {file}", err=True)
        pages = _scan(installation, file, hints, dry_run)
        for number, page in enumerate(pages, 1):
            name = str(file) if len(pages) == 1 else f"{file}, page {number}"
            # A dry run may read a sheet of a site that is not here.
            error = None if dry_run and page.read.result else page.read.error
            if as_json:
                click.echo(json.dumps({"file": str(file), "page": number, **_as_json(page, error)}))
            if error:
                failures += 1
                click.echo(f"{name}: {error}", err=True)
            elif not as_json:
                click.echo(_summary(name, page, dry_run))
            if overlay and page.read.result:
                overlay.mkdir(parents=True, exist_ok=True)
                (overlay / f"{count}-{file.stem}-{number}.jpg").write_bytes(page.read.result.overlay())
    if failures:
        raise SystemExit(1)


def _hints(installation: "Installation", code: str | None, month: str | None) -> "Hints":
    from ingest.paper.pages import Hints
    from records.db.sites import get_site

    with installation.database.read() as connection:
        given = get_site(connection, code) if code else None
    return Hints(
        given, Month.parse(month) if month else None, lambda site: given is None or site.id == given.id
    )


def _scan(installation: "Installation", file: Path, hints: "Hints", dry_run: bool) -> "list[ScannedPage]":
    from ingest.paper.pages import ReadPage
    from ingest.paper.photos import ScannedPage, preview, scan
    from ocr.pages import MAX_BYTES
    from records.db.photos import store_photo

    try:
        with file.open("rb") as stream:
            content = stream.read(MAX_BYTES + 1)
    except OSError as error:
        return [ScannedPage(ReadPage(error=f"The file cannot be opened: {error.strerror}."))]
    if dry_run or len(content) > MAX_BYTES:
        return preview(installation.database, content, hints, installation.now())
    with installation.database.write() as connection:
        known = {"site_id": hints.site and hints.site.id, "month": hints.month and str(hints.month)}
        photo = store_photo(connection, content, file.name, installation.now(), **known)
    return scan(installation.database, photo, hints, installation.now())


def _as_json(page: "ScannedPage", error: str | None) -> dict[str, Any]:
    code = page.read.result.code if page.read.result else None
    values = [
        {
            "day": each.day,
            "field": each.field,
            "value": float(each.value) if isinstance(each.value, Decimal) else value_text(each.value),
            "status": "accepted" if each.is_accepted else "review",
        }
        for each in ([] if error else page.values)
    ]
    return {"site": code and code.site, "month": code and str(code.month), "error": error, "values": values}


def _summary(name: str, page: "ScannedPage", dry_run: bool) -> str:
    assert page.read.result is not None
    code = page.read.result.code
    review = [each for each in page.values if not each.is_accepted]
    new = f", {page.kept.new_count} of them new" if page.kept else ""
    lines = [
        f"{name}: {code.site} {code.month}: {len(page.values) - len(review)} values accepted{new}; "
        f"{len(review)} for review{' (dry run: nothing saved)' if dry_run else ''}"
    ]
    lines += [f"  review: day {each.day} {each.field} {value_text(each.value)}" for each in review]
    return "\n".join(lines)
