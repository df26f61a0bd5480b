"""Settings, all from `JUALOG_*` environment variables."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import platformdirs

_PREFIX = "JUALOG_"


@dataclass(frozen=True)
class Settings:
    # By name without the prefix. Kept out of the repr, since it holds secrets.
    variables: Mapping[str, str] = field(repr=False)

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "Settings":
        ours = {name: value.strip() for name, value in environment.items() if name.startswith(_PREFIX)}
        return cls({name.removeprefix(_PREFIX): value for name, value in ours.items() if value})

    def get(self, name: str, default: str = "") -> str:
        return self.variables.get(name, default)

    @property
    def home(self) -> Path:
        return Path(self.get("HOME") or platformdirs.user_data_dir("jualog")).expanduser().absolute()

    @property
    def database_url(self) -> str:
        path = str(self.home / "jualog.sqlite3")
        return self.get("DATABASE_URL") or "sqlite:///" + path.replace("%", "%25").replace("?", "%3F")
