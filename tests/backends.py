"""Which tests run on PostgreSQL and Redis as well as on SQLite, and the servers for them.

`@pytest.mark.backends("postgresql")` chooses for one test. `TEST_BACKEND=postgresql pytest` moves all others.
"""

import fcntl
import os
import shutil
import tempfile
import uuid
from importlib.util import find_spec
from pathlib import Path

import pytest

from benchmarks.real_stores import NO_POSTGRES, NO_REDIS, Postgres, running_redis
from records.db.database import Database

BOTH = ("sqlite", "postgresql")
ON_BOTH = (
    "tests/records/",
    "tests/messaging/test_outbox.py",
    "tests/ingest/test_transcripts.py",
    "tests/ingest/watching/",
    "tests/jualog/jobs/",
    "tests/jualog/api/",
    "tests/jualog/console/test_erasing.py",
    "tests/jualog/console/test_fleet.py",
)
_FOLDER = pytest.StashKey[Path]()


def pytest_configure(config):
    config.addinivalue_line("markers", "backends(*names): run on these of sqlite and postgresql")
    given = getattr(config, "workerinput", {}).get("postgres_folder")
    config.stash[_FOLDER] = Path(given or tempfile.mkdtemp(prefix="jualog-postgres-"))


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    node.workerinput["postgres_folder"] = str(node.config.stash[_FOLDER])


def pytest_unconfigure(config):
    if not hasattr(config, "workerinput"):
        Postgres(config.stash[_FOLDER]).stop()
        shutil.rmtree(config.stash[_FOLDER])


def pytest_generate_tests(metafunc):
    if "backend" not in metafunc.fixturenames:
        return
    if marker := metafunc.definition.get_closest_marker("backends"):
        metafunc.parametrize("backend", marker.args)
    elif metafunc.definition.nodeid.startswith(ON_BOTH) and "TEST_BACKEND" not in os.environ:
        metafunc.parametrize("backend", BOTH)


def require(missing):
    if missing:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(missing)


@pytest.fixture
def backend():
    name = os.environ.get("TEST_BACKEND", "sqlite")
    assert name in BOTH, f"TEST_BACKEND is one of {BOTH}"
    return name


@pytest.fixture(scope="session")
def postgres(pytestconfig):
    """One for the whole run: the first process that needs it starts it."""
    require(NO_POSTGRES or (not find_spec("psycopg") and "The `cluster` extra is not installed."))
    server = Postgres(pytestconfig.stash[_FOLDER])
    with (pytestconfig.stash[_FOLDER] / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not server.is_running:
            server.start(durable=False)
            _administer(server, "CREATE DATABASE migrated")
            Database.open(server.url("migrated")).close()
    return server


@pytest.fixture
def new_postgres_url(postgres):
    """Makes a database: with our tables, or with `template0` a bare one."""
    names = []

    def create(template="migrated"):
        names.append(f"test_{uuid.uuid4().hex}")
        _administer(postgres, f"CREATE DATABASE {names[-1]} TEMPLATE {template} STRATEGY FILE_COPY")
        return postgres.url(names[-1])

    yield create
    for name in names:
        _administer(postgres, f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def redis():
    """One for each test, since it starts in a moment and some tests kill it."""
    require(NO_REDIS or (not find_spec("redis") and "The `cluster` extra is not installed."))
    with running_redis() as server:
        yield server


@pytest.fixture
def backend_variables(backend, request):
    if backend == "sqlite":
        return {}
    database_url = request.getfixturevalue("new_postgres_url")()
    return {"DATABASE_URL": database_url, "REDIS_URL": request.getfixturevalue("redis").url}


def _administer(server, statement):
    import psycopg

    with psycopg.connect(server.url(), autocommit=True) as connection:
        connection.execute(statement)
