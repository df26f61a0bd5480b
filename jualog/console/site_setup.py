"""Adding sites, and changing their settings."""

from collections.abc import Mapping
from functools import cache
from typing import Final
from zoneinfo import available_timezones

import sqlalchemy as sa
from babel import Locale
from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from evaluation.zones import zones_of
from jualog.console.access import audit, claim_site, site_or_404, visible
from jualog.console.navigation import add_menu_item, add_setup_tab, add_site_tab
from jualog.console.paging import page_of, search_words
from jualog.web.context import installation
from messaging.language import language_codes, language_names
from records.db import people, sites
from records.errors import JualogError
from records.site import Site
from records.site_settings import BadSetting, settings_of, site_from_settings

blueprint = Blueprint("site_setup", __name__)
add_menu_item("Set-up", "site_setup.index", 90)
add_setup_tab("Sites", "site_setup.index", 10)
add_site_tab("Settings", "site_setup.edit", 90)

ZONE_LINES: Final = ("bottom", "grey", "white", "top")
_TICKED: Final = ("month_first", "unmetered_generator", "open_batteries", "reminders")
_TYPED: Final = (
    *("name", "volts", "timezone", "country", "gauge", "kwp", "language", "digits", "usual_time"),
    *("max_daily_kwh", "design_pv_share", "batteries_installed", "silent_days", "quiet_hours", "daily_texts"),
)


@blueprint.get("/setup/sites")
def index() -> str:
    columns, contacts = sites.table.c, people.contacts.c
    heads = sa.select(sa.func.count()).where(contacts.site_id == columns.id).scalar_subquery()
    query = sa.select(*sites.SITE_COLUMNS, heads).where(visible(), search_words(columns.code, columns.name))
    with installation().database.read() as connection:
        page = page_of(connection, query.order_by(columns.code))
    rows = [(sites.site_from_row(site_id, settings), count) for site_id, settings, count in page.rows]
    return render_template("setup_sites.html", page=page, rows=rows)


@blueprint.route("/setup/sites/new", methods=["GET", "POST"])
def add() -> ResponseReturnValue:
    if request.method != "POST":
        return _form(None, _usual_settings())
    settings = _posted() | {"code": request.form.get("code", "")}
    try:
        with installation().database.write() as connection:
            site = sites.add_site(connection, site_from_settings(settings))
            claim_site(connection, site)
            audit(connection, "Added a site", site=site)
    except JualogError as error:
        return _form(None, settings, error), 400
    flash(f"{site.code} is added. Now add its operator, so that their texts are recorded.")
    return redirect(url_for("people.of_site", code=site.code), 303)


@blueprint.route("/sites/<code>/settings", methods=["GET", "POST"])
def edit(code: str) -> ResponseReturnValue:
    site = site_or_404(code)
    before = settings_of(site)
    if request.method != "POST":
        return _form(site, before)
    try:
        changed = site_from_settings(_posted(), site)
    except JualogError as error:
        return _form(site, _posted(), error), 400
    changes = [
        f"{name}: {before[name] or 'none'} to {text or 'none'}"
        for name, text in settings_of(changed).items()
        if text != before[name]
    ]
    if changes:
        with installation().database.write() as connection:
            sites.update_site(connection, changed)
            audit(connection, "Changed settings", "; ".join(changes), site=site)
    flash("The settings are saved." if changes else "Nothing was changed.", "good" if changes else "info")
    if (changed.columns, changed.digits, changed.decimals) != (site.columns, site.digits, site.decimals):
        flash("The sheet's columns have changed, so print new sheets for this site.", "info")
    return redirect(request.path, 303)


def _posted() -> dict[str, str]:
    form = request.form
    lines = [form.get(f"zone_{line}", "").strip().replace(",", ".") for line in ZONE_LINES]
    return {
        **{name: form[name] for name in _TYPED if name in form},
        **{name: "yes" if name in form else "no" for name in _TICKED},
        "meters": ",".join(form.getlist("meters")),
        # A gap among the first three must be refused, not closed.
        "zones": ",".join([*(line or "?" for line in lines[:3]), lines[3]]).rstrip(",") if any(lines) else "",
    }


def _usual_settings() -> dict[str, str]:
    """A new site is most likely near the user's latest one."""
    latest = sa.select(*sites.SITE_COLUMNS).where(visible()).order_by(sites.table.c.id.desc()).limit(1)
    with installation().database.read() as connection:
        row = connection.execute(latest).first()
    usual = settings_of(Site("", 12, ("pv", "ac"), "", ""))
    near = settings_of(sites.site_from_row(*row)) if row else usual
    return usual | {name: near[name] for name in ("timezone", "country", "language", "month_first")}


def _form(site: Site | None, settings: Mapping[str, str], error: JualogError | None = None) -> str:
    spoken = dict.fromkeys((*language_codes(), settings.get("language") or "en"))
    return render_template(
        "site_settings.html",
        site=site,
        settings=settings,
        zone_lines=dict(zip(ZONE_LINES, settings["zones"].replace("?", "").split(","), strict=False)),
        zones=zones_of(site) if site else None,
        timezones=_timezones(),
        countries=_countries(),
        languages=[(code, language_names(code)[1]) for code in spoken],
        error=error,
        errors={error.setting: error.problem} if isinstance(error, BadSetting) else {},
    )


@cache
def _timezones() -> list[str]:
    return sorted(name for name in available_timezones() if "/" in name and not name.startswith("Etc/"))


@cache
def _countries() -> list[tuple[str, str]]:
    from phonenumbers import SUPPORTED_REGIONS

    names = Locale("en").territories
    return sorted(((code, names.get(code, code)) for code in SUPPORTED_REGIONS), key=lambda pair: pair[1])
