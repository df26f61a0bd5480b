import os
import signal
import sys
from pathlib import Path

import pytest

from benchmarks.processes import family
from benchmarks.real_kannel import wait_until
from benchmarks.real_server import serving
from jualog.installation import utc_now
from records.db.watches import due_site_ids


def command_of(pid):
    """Empty once it has ended."""
    try:
        return Path(f"/proc/{pid}/cmdline").read_text()
    except OSError:
        return ""


def job_processes(server):
    return [pid for pid in family(server.pid) if "processes.jobs" in command_of(pid)]


@pytest.mark.skipif(sys.platform != "linux", reason="It looks at /proc.")
def test_the_jobs_run_are_started_again_and_end_with_a_killed_server(installation, database, site):
    def is_looked_after():
        with database.read() as connection:
            return not due_site_ids(connection, utc_now())

    with serving(installation.settings.variables) as (_, server):
        wait_until(lambda: job_processes(server), "the jobs")
        [first] = job_processes(server)
        os.kill(first, signal.SIGKILL)
        wait_until(lambda: job_processes(server) not in ([], [first]), "new jobs")
        wait_until(is_looked_after, "the round")
        children = family(server.pid)[1:]
        server.kill()
        wait_until(lambda: not any(map(command_of, children)), "the end of the children")
