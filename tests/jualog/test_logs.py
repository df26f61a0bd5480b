import logging
import re

import pytest

from jualog.logs import SecretsHidden
from jualog.settings import Settings
from records.errors import JualogError
from records.month import Month


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("GET /sendsms?password=open+sesame%26&to=1", "GET /sendsms?password=***&to=1"),
        ("while serving /hooks/kannel/almost-right?id=1", "while serving /hooks/kannel/***?id=1"),
        ("cannot reach postgresql://jualog:p@ss@db/jualog", "cannot reach postgresql://jualog:***@db/jualog"),
        ("no postgresql://db/x?password=pw&ssl=1", "no postgresql://db/x?password=***&ssl=1"),
        ("refused\n\tIs it running?", "refused Is it running?"),
        ("user jualog at http://127.0.0.1:13013/", "user jualog at http://127.0.0.1:13013/"),
    ],
)
def test_secrets_are_blanked_even_in_tracebacks(line, shown):
    formatter = SecretsHidden(Settings({"KANNEL_PASSWORD": "open sesame&", "KANNEL_USERNAME": "jualog"}))
    record = logging.makeLogRecord({"msg": "Failed", "exc_info": (OSError, OSError(line), None)})
    assert formatter.format(record).endswith(f"OSError: {shown}")


def test_a_fault_in_reading_a_text_is_one_line_with_its_place_and_without_the_text():
    with pytest.raises(JualogError, match="my own words") as raised:
        Month.parse("my own words")
    failure = (raised.type, raised.value, raised.tb)
    record = logging.makeLogRecord({"name": "ingest.inbox", "msg": "Failed", "exc_info": failure})
    line = SecretsHidden(Settings({})).format(record)
    assert re.fullmatch(r"\S+Z .* ingest.inbox: Failed \[records/month.py:\d+\] JualogError", line)


def test_a_fault_in_another_process_keeps_its_place():
    error = KeyError()
    error.add_note('Traceback:\n  File "/srv/ingest/sms/parser.py", line 7, in parse\nKeyError')
    record = logging.makeLogRecord({"msg": "Failed", "exc_info": (KeyError, error, None)})
    assert "[sms/parser.py:7] KeyError" in SecretsHidden(Settings({})).format(record)
