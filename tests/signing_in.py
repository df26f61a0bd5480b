"""Console users for tests."""

import html
import re

from werkzeug.security import generate_password_hash

from records.db import users

PASSWORD = "three plain words"
OTHER_OPERATOR = "+254733000111"
_QUICK_HASH = generate_password_hash(PASSWORD, "pbkdf2:sha256:1")


def add_test_user(installation, username, *, is_admin=False):
    with installation.database.write() as connection:
        return users.add_user(connection, username, _QUICK_HASH, installation.now(), is_admin=is_admin)


def signed_in(app, username, password=PASSWORD):
    client = app.test_client()
    assert client.post("/login", data={"username": username, "password": password}).status_code == 303
    return client


def words(response):
    """What a page says, without its markup."""
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text)).split())
