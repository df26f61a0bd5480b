from jualog import accounts
from records.db import users

FIRST, SECOND = "three plain words", "some other words"


def test_users_are_added_and_recovered(jualog, database, site, clock):
    def can_sign_in(password):
        return accounts.check_login(database, "owner", password, "here", clock()) is not None

    code = accounts.first_start_code(database)
    assert "must be an administrator" in jualog("user", "add", "owner", input=FIRST).stderr
    assert "10 to 200" in jualog("user", "add", "owner", "--admin", input="").stderr
    jualog("user", "add", "owner", "--admin", input=f"{FIRST}\r\n")
    assert can_sign_in(FIRST)
    jualog("user", "password", "owner", input=SECOND)
    assert can_sign_in(SECOND) and not can_sign_in(FIRST)
    assert "no user 'nobody'" in jualog("user", "password", "nobody").stderr
    jualog("user", "add", "second", "--site", "kap", input=FIRST)
    assert jualog("user", "list").stdout.split() == ["owner", "administrator", "second", "supervisor"]
    with database.read() as connection:
        assert users.may_see(connection, users.find_user(connection, "second"), site.id)
        assert not accounts.is_first_start_code(connection, code)
        assert SECOND not in users.stored_hash(connection, 1)
