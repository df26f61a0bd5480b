"""The fleet: who needs attention today."""

from flask import Blueprint, render_template

from jualog.console.navigation import add_menu_item

blueprint = Blueprint("fleet", __name__)
add_menu_item("Fleet", "fleet.index", 10)


@blueprint.get("/")
def index() -> str:
    return render_template("base.html")
