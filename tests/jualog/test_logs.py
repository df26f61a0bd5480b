import logging

import pytest

from jualog.logs import SecretsHidden
from jualog.settings import Settings


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("GET /sendsms?password=open+sesame%26&to=1", "GET /sendsms?password=***&to=1"),
        ("while serving /hooks/kannel/almost-right?id=1", "while serving /hooks/kannel/***?id=1"),
        ("cannot reach postgresql://jualog:p@ss@db/jualog", "cannot reach postgresql://jualog:***@db/jualog"),
        ("user jualog at http://127.0.0.1:13013/", "user jualog at http://127.0.0.1:13013/"),
    ],
)
def test_secrets_are_blanked_even_in_tracebacks(line, shown):
    formatter = SecretsHidden(Settings({"KANNEL_PASSWORD": "open sesame&", "KANNEL_USERNAME": "jualog"}))
    record = logging.makeLogRecord({"msg": "Failed", "exc_info": (OSError, OSError(line), None)})
    assert formatter.format(record).endswith(f"OSError: {shown}")
