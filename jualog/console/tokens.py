"""Making and revoking tokens for the API."""

import sqlalchemy as sa
from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from jualog.console.access import audit, me
from jualog.console.navigation import add_setup_tab
from jualog.web.context import installation
from records.db import api_tokens
from records.db.database import StorageError
from records.errors import JualogError

blueprint = Blueprint("tokens", __name__, url_prefix="/setup/tokens")
add_setup_tab("API tokens", "tokens.index", 60)


@blueprint.get("")
def index(secret: str = "", error: str = "") -> str:
    with installation().database.read() as connection:
        tokens = api_tokens.valid_tokens(connection, _in_my_care())
    root = installation().settings.get("PUBLIC_URL") or request.host_url
    return render_template(
        "setup_tokens.html",
        tokens=tokens,
        secret=secret,
        error=error,
        address=root.rstrip("/") + url_for("api.list_sites"),
        longest=api_tokens.LONGEST_NAME,
    )


@blueprint.post("")
def add() -> ResponseReturnValue:
    """No redirect follows, since the secret would have to travel in a cookie."""
    name, read_only = request.form.get("name", ""), request.form.get("may") != "post"
    try:
        with installation().database.write() as connection:
            secret = api_tokens.add_token(connection, me(), name, installation().now(), read_only=read_only)
            audit(connection, "Made an API token", f"{name.strip()}, of {me().username}")
    except StorageError:
        raise
    except JualogError as error:
        return index(error=str(error)), 400
    return index(secret)


@blueprint.post("/<int:token_id>/revoke")
def revoke(token_id: int) -> ResponseReturnValue:
    with installation().database.write() as connection:
        found = api_tokens.valid_tokens(
            connection, api_tokens.table.c.id == token_id, _in_my_care()
        ) or abort(404)
        api_tokens.revoke_token(connection, token_id, installation().now())
        audit(connection, "Revoked an API token", f"{found[0].name}, of {found[0].user.username}")
    flash(f"The token {found[0].name} is revoked.")
    return redirect(url_for(".index"), 303)


def _in_my_care() -> sa.ColumnElement[bool]:
    return sa.true() if me().is_admin else api_tokens.table.c.user_id == me().id
