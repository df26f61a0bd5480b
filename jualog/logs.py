"""The server's log, on standard error, with every secret blanked out."""

import logging
import re
from urllib.parse import quote, quote_plus

from jualog.settings import Settings

_SECRET_ENDINGS = ("SECRET", "TOKEN", "PASSWORD", "KEY")
# A mistyped hook secret is nearly the real one, and a URL may carry a password.
_SECRET_PLACES = re.compile(r"(/hooks/(?:kannel|africastalking)/)[^/?\s]+|(://[^/:@\s]*:)[^/\s]+(?=@)")


class SecretsHidden(logging.Formatter):
    """Works on the finished line, so it covers tracebacks and other libraries' messages too."""

    def __init__(self, settings: Settings) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")
        secrets = [value for name, value in settings.variables.items() if name.endswith(_SECRET_ENDINGS)]
        spellings = {
            spelt for value in secrets for spelt in (value, quote(value, safe=""), quote_plus(value))
        }
        self._spellings = sorted(spellings, key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        line = super().format(record)
        for spelling in self._spellings:
            line = line.replace(spelling, "***")
        return _SECRET_PLACES.sub(r"\1\2***", line)


def log_to_standard_error(settings: Settings) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(SecretsHidden(settings))
    logging.basicConfig(level=logging.WARNING, handlers=[handler])
    for ours in ("jualog", "ingest", "messaging"):
        logging.getLogger(ours).setLevel(logging.INFO)
    # It warns whenever a request waits for a thread, which is every dawn.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
