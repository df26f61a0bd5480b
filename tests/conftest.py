import datetime as dt
import shutil

import pytest
from click.testing import CliRunner
from hypothesis import settings

from jualog.cli import main
from jualog.installation import Installation
from jualog.settings import Settings
from records.db.people import add_contact
from records.db.sites import add_site
from tests.examples import OPERATOR, make_site
from tests.stand_in import stand_in
from tests.transcript import Phone

pytest_plugins = ["tests.backends"]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


class Clock:
    def __init__(self):
        self.time = dt.datetime(2026, 6, 5, 2, 10, tzinfo=dt.UTC)  # 05:10 in Nairobi

    def __call__(self):
        return self.time

    def advance(self, **span):
        self.time += dt.timedelta(**span)


@pytest.fixture(scope="session")
def migrated_home(tmp_path_factory):
    home = tmp_path_factory.mktemp("migrated")
    Installation.open(Settings({"HOME": str(home)})).database.close()
    return home


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def variables():
    """Override in a test module to add settings, by name without the JUALOG_ prefix."""
    return {}


@pytest.fixture
def installation(migrated_home, tmp_path, clock, variables, backend_variables):
    home = shutil.copytree(migrated_home, tmp_path / "home")
    opened = Installation.open(Settings({"HOME": str(home), **backend_variables, **variables}), clock)
    yield opened
    opened.database.close()


@pytest.fixture
def database(installation):
    return installation.database


@pytest.fixture
def site(database):
    """KAP: 12 V, 1.4 kWp, four meters, in Nairobi time, with OPERATOR as its operator."""
    with database.write() as connection:
        stored = add_site(connection, make_site())
        add_contact(connection, OPERATOR, stored)
    return stored


@pytest.fixture
def jualog(installation):
    """Run the command line on the test's installation. A traceback fails the test."""
    environment = {f"JUALOG_{name}": value for name, value in installation.settings.variables.items()}

    def run(*arguments, **options):
        arguments = [str(argument) for argument in arguments]
        return CliRunner().invoke(main, arguments, env=environment, catch_exceptions=False, **options)

    return run


@pytest.fixture
def phone(database, clock, site):
    """The operator of `site`."""
    return Phone(database, clock, site)


@pytest.fixture
def provider():
    """A loopback stand-in for a gateway's send API and media."""
    with stand_in() as server:
        yield server
