"""The demo's visitor is signed in unasked, as an administrator for whom no password exists."""

from flask import Blueprint

from jualog.console.access import DEMO_USER
from jualog.installation import Installation
from records.db.audit import add_change
from records.db.users import add_user


def admit_visitor(installation: Installation) -> Blueprint:
    now = installation.now()
    with installation.database.write() as connection:
        user = add_user(connection, "demo", None, now, name="Simulated administrator", is_admin=True)
        add_change(connection, now, user.username, "Started the demo", "With simulated sites")
    # A cookie of its own: cookies ignore ports, and a real console may be open on this machine.
    settings = {DEMO_USER: user, "SESSION_COOKIE_NAME": "jualog_demo"}
    blueprint = Blueprint("demo_visitor", __name__)
    blueprint.record_once(lambda state: state.app.config.update(settings))
    return blueprint
