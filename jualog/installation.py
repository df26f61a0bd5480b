"""One running Jualog: its settings, its database and its clock."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass

from jualog.settings import Settings
from messaging.language import use_catalogues
from records.db.database import Database
from records.errors import JualogError


def utc_now() -> dt.datetime:
    return dt.datetime.now(dt.UTC)


@dataclass(frozen=True)
class Installation:
    settings: Settings
    database: Database
    now: Callable[[], dt.datetime] = utc_now

    @classmethod
    def open(
        cls, settings: Settings | None = None, now: Callable[[], dt.datetime] = utc_now
    ) -> "Installation":
        """Create or migrate the data on first use."""
        settings = settings or Settings.from_environment()
        try:
            settings.home.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise JualogError(f"JUALOG_HOME ({settings.home}) cannot be used: {error.strerror}.") from error
        use_catalogues(settings.home / "locale")
        return cls(settings, Database.open(settings.database_url), now)
