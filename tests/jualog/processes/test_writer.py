import os
from functools import partial

import pytest

from ingest.inbox import receive
from jualog.processes.writer import writer_apart
from records.db.database import StorageError
from records.db.opt_outs import is_opted_out, set_opted_out
from records.db.sites import get_site
from records.errors import JualogError
from records.message import Incoming
from tests.examples import OPERATOR

pytestmark = pytest.mark.backends("sqlite")


@pytest.fixture
def writer(installation):
    with writer_apart(installation) as started:
        yield started
    assert started.child.returncode == 0


class Crash:
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (9,)


def test_it_answers_and_passes_on_an_error_with_its_traceback(writer, database, site, clock):
    text = Incoming("kannel", "1", OPERATOR, "V 12.6")
    assert "12.6V" in receive(database, text, clock()).reply
    assert receive(database, text, clock()).duplicate
    with pytest.raises(JualogError, match="no site 'NONE'") as raised:
        database.commit(partial(get_site, code="NONE"))
    assert "in get_site" in raised.value.__notes__[0]


def test_if_it_dies_nothing_is_acknowledged_and_another_takes_over(writer, database, clock):
    opt_out = partial(set_opted_out, phone=OPERATOR, opted_out=True, now=clock())
    with pytest.raises(StorageError, match="has ended"):
        writer.commit([opt_out, Crash()])
    assert database.commit(partial(is_opted_out, phone=OPERATOR)) is False
    database.commit(opt_out)
    with database.read() as connection:
        assert is_opted_out(connection, OPERATOR)
