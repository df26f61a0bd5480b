import json
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from jualog.cli._shared import open_installation
from messaging.checklist import ITEMS
from messaging.language import language
from messaging.sheet_replies import burnt_warning, day_runs
from records.entry import value_text
from records.month import Month

if TYPE_CHECKING:
    from ingest.paper.pages import Hints
    from ingest.paper.photos import ScannedPage
    from jualog.installation import Installation

_AWAITS_CONFIRMATION = (
    "This logbook page awaits confirmation, so nothing was recorded. Check it with --overlay FOLDER, "
    "then scan it with --confirm, or confirm it in the console."
)


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path), metavar="PHOTO...")
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each photo or PDF page.")
@click.option("--dry-run", is_flag=True, help="Read and check, but save nothing.")
@click.option("--site", "code", metavar="CODE", help="The site, for a page that does not name its own.")
@click.option("--month", metavar="YYYY-MM", help="The month, for a page that does not name its own.")
@click.option(
    "--columns",
    metavar="day,time,volts,pv,-,...",
    help="What a logbook page's columns hold, from its day column on; - skips one.",
)
@click.option("--confirm", is_flag=True, help="Record a site's first logbook page, and remember its columns.")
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
    columns: str | None,
    confirm: bool,
    overlay: Path | None,
) -> None:
    """Read photos of filled sheets, checklists and logbook pages: JPEG, PNG, WebP, HEIC or PDF.

    Sure values are recorded and doubtful ones are held for review. With --site, a sheet of another site is
    refused. A logbook page without our marks needs --site and --month, and a site's first one is recorded
    only with --confirm: look at its --overlay first. The exit code is 1 if any page could not be read.
    """
    installation = open_installation()
    hints = _hints(installation, code, month, columns, confirm)
    failures = 0
    for count, file in enumerate(files, 1):
        if len(files) > 1:
            click.echo(f"[{count}/{len(files)}] {file}", err=True)
        pages = _scan(installation, file, hints, dry_run)
        for number, page in enumerate(pages, 1):
            name = str(file) if len(pages) == 1 else f"{file}, page {number}"
            error = _error(page, dry_run)
            if as_json:
                click.echo(json.dumps({"file": str(file), "page": number, **_as_json(page, error)}))
            if error:
                failures += 1
                click.echo(f"{name}: {error}", err=True)
            elif not as_json:
                click.echo(_summary(name, page, dry_run))
            if page.foreseen:
                click.echo(f"{name}: {_AWAITS_CONFIRMATION}", err=as_json)
            if overlay and (picture := _picture(page)):
                overlay.mkdir(parents=True, exist_ok=True)
                (overlay / f"{count}-{file.stem}-{number}.jpg").write_bytes(picture)
    if failures:
        raise SystemExit(1)


def _error(page: "ScannedPage", dry_run: bool) -> str | None:
    logbook = page.read.logbook
    if logbook and not logbook.result:
        count = len(logbook.page.columns)
        advice = (
            f"This logbook page has {count} columns from its day column on, and they need names. "
            "Give them like --columns day,time,volts,pv,- (--overlay FOLDER shows them), or in the console."
        )
        return " ".join([*logbook.page.notes, advice])
    # A dry run may read a sheet of a site that is not here.
    return None if page.read.result and (dry_run or logbook) else page.read.error


def _picture(page: "ScannedPage") -> bytes | None:
    if page.read.result:
        return page.read.result.overlay()
    return page.read.logbook.picture if page.read.logbook else None


def _hints(
    installation: "Installation", code: str | None, month: str | None, columns: str | None, confirm: bool
) -> "Hints":
    from ingest.paper.pages import Hints
    from ocr.logbook.columns import checked_columns
    from records.db.sites import get_site

    with installation.database.read() as connection:
        given = get_site(connection, code) if code else None
    return Hints(
        given,
        Month.parse(month) if month else None,
        lambda site: given is None or site.id == given.id,
        checked_columns(columns.split(",")) if columns else None,
        confirm,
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
    line: dict[str, Any] = {
        "site": code and code.site,
        "month": code and str(code.month),
        "error": error,
        "values": values,
    }
    line["awaits_confirmation"] = page.foreseen is not None
    result, logbook = None if error else page.read.result, page.read.logbook
    line["kind"] = "logbook" if logbook else code and code.kind
    line["unseen"] = [{"day": day, "field": field} for day, field in (result.unseen if result else ())]
    if result and result.checks:
        line["checks"] = dict(result.checks)
        line["tasks"] = {task.item: task.number for task in (page.checklist.tasks if page.checklist else ())}
    if logbook:
        line["columns"], line["notes"] = logbook.page.columns, logbook.page.notes
    if summed := logbook or (result if line["kind"] == "ruled" else None):
        line["wrong_sums"] = [
            {
                "day": each.day,
                "column": each.column,
                "written": float(each.written),
                "correct": float(each.correct),
            }
            for each in summed.wrong_sums
        ]
    return line


def _summary(name: str, page: "ScannedPage", dry_run: bool) -> str:
    assert page.read.result is not None
    code = page.read.result.code
    if page.read.result.checks:
        return _checklist_summary(name, page, dry_run)
    review = [each for each in page.values if not each.is_accepted]
    status = "sure" if page.foreseen else "accepted"
    new = f", {page.kept.new_count} of them new" if page.kept else ""
    lines = [
        f"{name}: {code.site} {code.month}: {len(page.values) - len(review)} values {status}{new}; "
        f"{len(review)} for review{' (dry run: nothing saved)' if dry_run else ''}"
    ]
    if logbook := page.read.logbook:
        lines += [
            f"  columns: {','.join(logbook.page.columns)}",
            *(f"  {note}" for note in logbook.page.notes),
        ]
    lines += [f"  review: day {each.day} {each.field} {value_text(each.value)}" for each in review]
    unseen = page.read.result.unseen
    for field in dict.fromkeys(field for _, field in unseen):
        lines.append(f"  covered or cut off: {field} on day {day_runs([d for d, f in unseen if f == field])}")
    lines += [
        f"  day {each.day}: the sum under {each.column} is {each.written}, but should be {each.correct}"
        for each in page.read.result.wrong_sums
    ]
    return "\n".join(lines)


def _checklist_summary(name: str, page: "ScannedPage", dry_run: bool) -> str:
    assert page.read.result is not None
    code, sheet, english = page.read.result.code, page.checklist, language("en")
    checks = {key: check for key, check in page.read.result.checks if key in ITEMS}
    fine, faults = (sum(check == answer for check in checks.values()) for answer in ("fine", "fault"))
    lines = [
        f"{name}: {code.site} {code.month}: checklist: {fine} fine, {faults} faulty, "
        f"{len(checks) - fine - faults} unanswered{' (dry run: nothing saved)' if dry_run else ''}"
    ]
    if sheet and (warning := burnt_warning(english, sheet)):
        lines.append(f"  {warning}")
    notes = {task.item: f" (task {task.number})" for task in (sheet.tasks if sheet else ())}
    notes |= dict.fromkeys(sheet.closed if sheet else (), " (its task was closed)")
    lines += [
        f"  {check}: {ITEMS[key].title(english)}{notes.get(key, '')}"
        for key, check in checks.items()
        if check != "fine"
    ]
    return "\n".join(lines)
