"""The log, on standard error: one line for each event, with every secret blanked out."""

import logging
import re
import time
import traceback
from pathlib import Path
from urllib.parse import quote, quote_plus

from jualog.settings import Settings
from records.db.database import StorageError
from records.errors import JualogError

_LEVELS = {"info": logging.INFO, "warning": logging.WARNING, "error": logging.ERROR}
_SECRET_ENDINGS = ("SECRET", "TOKEN", "PASSWORD", "KEY")
# A mistyped hook secret is nearly the real one, and a URL may carry a password.
_SECRET_PLACES = re.compile(
    r"(/hooks/(?:kannel|africastalking)/)[^/?\s]+|(://[^/:@\s]*:)[^/\s]+(?=@)|([?&]password=)[^&\s]+"
)
_BREAKS = re.compile(r"\s*[\x00-\x1f\x7f-\x9f\u2028\u2029]\s*")
_INNERMOST_CALLS = 12


class SecretsHidden(logging.Formatter):
    """Works on the finished line, so it covers exceptions and other libraries' messages too."""

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        secrets = [value for name, value in settings.variables.items() if name.endswith(_SECRET_ENDINGS)]
        spellings = {
            spelt for value in secrets for spelt in (value, quote(value, safe=""), quote_plus(value))
        }
        self._spellings = sorted(spellings, key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        when = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(record.created))
        line = f"{when} {record.levelname} {record.name}: {record.getMessage()}"
        if record.exc_info and (error := record.exc_info[1]):
            # What goes wrong while a text is parsed tends to quote it. The kept message has those words.
            may_quote_a_text = str(record.name).startswith("ingest") and not isinstance(error, StorageError)
            words = "" if may_quote_a_text else f": {error}"
            line += f" [{_calls(error)}] {type(error).__name__}{words}"
        return self.clean(line)

    def clean(self, line: str) -> str:
        for spelling in self._spellings:
            line = line.replace(spelling, "***")
        return _BREAKS.sub(" ", _SECRET_PLACES.sub(r"\1\2\3***", line))


def log_level_of(settings: Settings) -> int:
    name = settings.get("LOG_LEVEL", "info")
    if name.lower() not in _LEVELS:
        raise JualogError(f"JUALOG_LOG_LEVEL is {name!r}. Use one of {', '.join(_LEVELS)}.")
    return _LEVELS[name.lower()]


def log_to_standard_error(settings: Settings) -> None:
    level = log_level_of(settings)
    handler = logging.StreamHandler()
    handler.setFormatter(SecretsHidden(settings))
    logging.basicConfig(level=max(level, logging.WARNING), handlers=[handler])
    for ours in ("jualog", "ingest", "messaging"):
        logging.getLogger(ours).setLevel(level)
    # It warns whenever a request waits for a thread, which is every dawn.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)


def _calls(error: BaseException) -> str:
    """Ours, and the one that raised."""
    frames = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    # An error from another process brings its traceback as a note.
    frames += re.findall(
        r'^  File "(.+)", line (\d+)', "\n".join(getattr(error, "__notes__", [])), re.MULTILINE
    )
    shown = [*(frame for frame in frames[:-1] if _is_ours(frame[0])), *frames[-1:]][-_INNERMOST_CALLS:]
    return " > ".join(f"{'/'.join(Path(file).parts[-2:])}:{line}" for file, line in shown)


def _is_ours(filename: str) -> bool:
    root = Path(__file__).parent.parent
    packages = ("records", "evaluation", "messaging", "templates", "ocr", "ingest", "jualog")
    return any(Path(filename).is_relative_to(root / package) for package in packages)
