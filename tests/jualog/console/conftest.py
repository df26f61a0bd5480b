"""Signed-in clients. `site` (KAP) is the supervisor's; `other_site` (FAR) is not."""

import pytest

from jualog.web.app import create_app
from records.db import users
from records.db.people import add_contact
from records.db.sites import add_site
from tests.examples import make_site
from tests.signing_in import OTHER_OPERATOR, add_test_user, signed_in


@pytest.fixture
def app(installation):
    """Forms need no CSRF token here; test_access.py turns the check back on."""
    app = create_app(installation)
    app.config.update(TESTING=True, WTF_CSRF_ENABLED=False)
    return app


@pytest.fixture
def other_site(database):
    with database.write() as connection:
        stored = add_site(connection, make_site(code="FAR", name="Faraway"))
        add_contact(connection, OTHER_OPERATOR, stored, name="Far operator")
    return stored


@pytest.fixture
def admin_user(installation):
    return add_test_user(installation, "admin", is_admin=True)


@pytest.fixture
def supervisor_user(installation, site):
    user = add_test_user(installation, "supervisor")
    with installation.database.write() as connection:
        users.assign_sites(connection, user.id, [site.id])
    return user


@pytest.fixture
def admin(app, admin_user):
    return signed_in(app, admin_user.username)


@pytest.fixture
def supervisor(app, supervisor_user):
    return signed_in(app, supervisor_user.username)
