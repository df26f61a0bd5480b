"""Putting a backup back. It is unpacked, checked and migrated before the installation is touched."""

import datetime as dt
import json
import re
import shutil
import tempfile
import zipfile
import zlib
from contextlib import closing
from pathlib import Path
from typing import Final, NamedTuple

from jualog.settings import Settings
from jualog.upkeep import backup
from jualog.upkeep.backup import DATABASE, Backup
from jualog.upkeep.databases import file_of, place_of, refuse_if_in_use, sqlite_at
from records.db import copying, leases, logins, migrate, outbox
from records.db.database import Database, StorageError
from records.errors import JualogError

NOT_SENT_AGAIN: Final = "Not sent after a restore, since it may have left after the backup was made."
_CATALOGUE: Final = re.compile(r"locale/[^/\\\0]+\.po")


class Restored(NamedTuple):
    backup: Backup
    unsent: int  # texts that were waiting when the backup was made
    replaced: Path | None  # where the data that was there has been kept


def check_backup(path: Path) -> Backup:
    with tempfile.TemporaryDirectory(prefix="jualog-check-") as scratch:
        return _unpack(path, Path(scratch))


def restore(
    settings: Settings, path: Path, now: dt.datetime, *, replace: bool = False, send_unsent: bool = False
) -> Restored:
    settings.home.mkdir(mode=0o700, parents=True, exist_ok=True)
    with closing(Database(settings.database_url)) as target:
        file = file_of(target)
        with tempfile.TemporaryDirectory(
            prefix=".restore-", dir=file.parent if file else settings.home
        ) as name:
            scratch = Path(name)
            found = _unpack(path, scratch)
            refuse_if_in_use(target)
            if (is_taken := _holds_something(target)) and not replace:
                raise JualogError(
                    f"{place_of(target)} holds data. Add --replace to put the backup in its place; "
                    "what is there now is then kept in a file."
                )
            unsent = _prepare(scratch / DATABASE, send_unsent)
            stamp = f"before-restore-{now:%Y%m%d-%H%M%S}"
            if file:
                kept = _unused(file.with_name(f"{stamp}.sqlite3")) if is_taken else None
                target.close()
                _swap_file(scratch / DATABASE, file, kept)
            else:
                kept = _unused(settings.home / f"{stamp}.zip") if is_taken else None
                if kept:
                    backup.make_backup(settings, kept, now)
                _load(scratch / DATABASE, target)
            if (scratch / "locale").exists():
                _put_catalogues(scratch / "locale", settings.home / "locale", stamp)
    return Restored(found, unsent, kept)


def _unpack(path: Path, folder: Path) -> Backup:
    try:
        with zipfile.ZipFile(path) as archive:
            if backup.MANIFEST not in archive.namelist():
                raise JualogError(f"{path} is a ZIP file, but not a Jualog backup.")
            with archive.open(backup.MANIFEST) as file:
                manifest = json.loads(file.read(1_000_000))
            if manifest["format"] > backup.FORMAT:
                raise JualogError(f"{path} was made by a newer Jualog. Upgrade Jualog to restore it.")
            for name in {DATABASE, *manifest["sha256"]}:
                _extract(archive, name, manifest["sha256"][name], folder)
            found = Backup(path, dt.datetime.fromisoformat(manifest["made_at"]), manifest["rows"])
    except (zipfile.BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError, RuntimeError):
        with path.open("rb") as start:
            if start.read(2) != b"PK":
                raise JualogError(f"{path} is not a Jualog backup, which is a ZIP file.") from None
        raise JualogError(f"{path} is cut short or damaged. Copy it again, or take another backup.") from None
    if backup.checked_rows(folder / DATABASE) != found.rows:
        raise JualogError(f"{path} does not hold the rows that it lists. Take another backup.")
    return found


def _extract(archive: zipfile.ZipFile, name: str, sha256: str, folder: Path) -> None:
    if name != DATABASE and not _CATALOGUE.fullmatch(name):
        raise zipfile.BadZipFile(name)
    if (size := archive.getinfo(name).file_size) > shutil.disk_usage(folder).free:
        raise JualogError(f"Unpacking needs {size // 10**6 + 1} MB free in {folder.parent}.")
    if backup.sha256_of(Path(archive.extract(name, folder))) != sha256:
        raise zipfile.BadZipFile(name)


def _holds_something(database: Database) -> bool:
    if (file := file_of(database)) and not file.exists():
        return False
    try:
        with database.read() as connection:
            return copying.holds_records(connection)
    except StorageError:
        if file:
            return True  # damaged, but somebody may yet want it
        raise


def _prepare(path: Path, send_unsent: bool) -> int:
    """Migrate, and drop what belonged to the moment of the backup. Returns the number of unsent texts."""
    with closing(sqlite_at(path)) as database, database.write() as connection:
        if not migrate.is_current(connection):
            migrate.upgrade(connection)
        connection.execute(leases.table.delete())
        connection.execute(logins.table.delete())  # or a session that was ended since would be open again
        unsent = outbox.table.update().where(outbox.table.c.due_at.is_not(None))
        if send_unsent:
            return connection.execute(unsent.values(state=outbox.State.QUEUED.value)).rowcount
        ended = unsent.values(state=outbox.State.FAILED.value, due_at=None, problem=NOT_SENT_AGAIN)
        return connection.execute(ended).rowcount


def _unused(path: Path) -> Path:
    while path.exists():
        path = path.with_stem(f"{path.stem}-again")
    return path


def _swap_file(new: Path, file: Path, keep_as: Path | None) -> None:
    # A journal left behind would be played into the new file.
    for ending in ("", "-wal", "-shm"):
        if (old := Path(f"{file}{ending}")).exists():
            if keep_as:
                old.rename(f"{keep_as}{ending}")
            else:
                old.unlink()
    backup.put_in_place(new, file)


def _load(path: Path, target: Database) -> None:
    with closing(sqlite_at(path)) as source, source.read() as old, target.write() as new:
        if not migrate.is_current(new):
            migrate.upgrade(new)
        copying.keep_others_out(new)
        copying.copy_all(old, new)


def _put_catalogues(unpacked: Path, folder: Path, stamp: str) -> None:
    folder.mkdir(exist_ok=True)
    for file in unpacked.iterdir():
        if (present := folder / file.name).exists() and present.read_bytes() != file.read_bytes():
            present.rename(f"{present}.{stamp}")
        shutil.copyfile(file, present)
