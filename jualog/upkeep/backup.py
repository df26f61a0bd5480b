"""A backup is a ZIP file of the catalogues and one SQLite database, whichever kind the installation has."""

import datetime as dt
import hashlib
import json
import os
import tempfile
import zipfile
from contextlib import closing
from importlib.metadata import version
from pathlib import Path
from typing import Final, NamedTuple

from jualog.settings import Settings
from jualog.upkeep.databases import existing_database, sqlite_at
from records.db import copying, migrate
from records.db.database import Database
from records.errors import JualogError

FORMAT: Final = 1
MANIFEST: Final = "jualog-backup.json"
DATABASE: Final = "jualog.sqlite3"


class Backup(NamedTuple):
    path: Path
    made_at: dt.datetime
    rows: dict[str, int]  # by table


def make_backup(settings: Settings, output: Path, now: dt.datetime) -> Backup:
    """`output` is a folder or a file. It appears whole or not at all, and only its owner can read it."""
    path = output / f"jualog-{now:%Y%m%d-%H%M%S}.zip" if output.is_dir() else output
    if not (folder := path.parent if path.suffix else path).is_dir():
        raise JualogError(f"There is no folder {folder}. Make it, or name a file that ends in .zip.")
    if path.exists() and not _is_a_backup(path):
        raise JualogError(f"{path} exists and is not a backup. Choose another name.")
    with (
        existing_database(settings) as database,
        tempfile.TemporaryDirectory(prefix=".jualog-backup-", dir=path.parent) as scratch,
    ):
        files = {DATABASE: Path(scratch, DATABASE)}
        files |= {f"locale/{each.name}": each for each in sorted((settings.home / "locale").glob("*.po"))}
        _copy_to_file(database, files[DATABASE])
        rows = checked_rows(files[DATABASE])
        manifest = {
            "format": FORMAT,
            "jualog": version("jualog"),
            "made_at": now.isoformat(timespec="seconds"),
            "rows": rows,
            "sha256": {name: sha256_of(file) for name, file in files.items()},
        }
        packed = Path(scratch, "backup.zip")
        with zipfile.ZipFile(
            packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False
        ) as archive:
            archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
            for name, file in files.items():
                archive.write(file, name)
        put_in_place(packed, path)
    return Backup(path, now, rows)


def checked_rows(path: Path) -> dict[str, int]:
    with closing(sqlite_at(path)) as database, database.read() as connection:
        if (verdict := connection.exec_driver_sql("PRAGMA integrity_check(1)").scalar()) != "ok":
            raise JualogError(f"The database is damaged: {verdict}")
        return copying.count_rows(connection)


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def put_in_place(finished: Path, path: Path) -> None:
    """So that a power cut leaves the old file or the new one."""
    finished.chmod(0o600)
    _flush(finished)
    finished.replace(path)
    _flush(path.parent)


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _copy_to_file(database: Database, path: Path) -> None:
    if database.is_sqlite:
        with database.read() as connection:
            connection.exec_driver_sql("VACUUM INTO ?", (str(path.absolute()),))
        return
    with copying.snapshot(database) as source, closing(sqlite_at(path)) as copy, copy.write() as target:
        migrate.is_current(source)  # refuses a newer one
        migrate.upgrade(target, str(migrate.stored_revision(source)))
        copying.copy_all(source, target)


def _is_a_backup(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return MANIFEST in archive.namelist()
    except zipfile.BadZipFile:
        return path.is_file() and path.stat().st_size == 0
