"""The operator's card: one page on when and how to read (guide 4.1, 4.2), and how to send."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from evaluation.zones import zones_of
from messaging.labels import compact, example, label
from messaging.language import N_, Language
from records.person import Contact
from records.site import Site
from templates.pdf import render_pdf

LONGEST_NAME = 60
_WHAT_TO_READ = {
    "volts": N_("The volts of the whole battery bank"),
    "soc": N_("The battery's charge, in percent"),
    "pv": N_("The meter of the solar panels"),
    "gen": N_("The meter of the generator"),
    "ac": N_("The meter of the AC appliances"),
    "dc": N_("The meter of the DC appliances"),
}


class Numbers(NamedTuple):
    sms_number: str = ""
    ussd_code: str = ""
    whatsapp_number: str = ""


def card_pdf(
    site: Site, language: Language, numbers: Numbers, contacts: Sequence[Contact] = (), paper: str = "a4"
) -> bytes:
    callable_contacts = [each for each in contacts if (each.person.phone or "").startswith("+")]
    phones = {each.role: each.person.phone for each in reversed(callable_contacts)}
    volts = f"{Decimal('1.05') * site.volts:.1f}"
    return render_pdf(
        "card.html",
        language,
        site=site,
        name=site.name[:LONGEST_NAME],
        paper=paper,
        numbers=numbers,
        columns=[(label(language, column), language.say(_WHAT_TO_READ[column])) for column in site.columns],
        example=example(language, site),
        fuel_example=example(language, site, "fuel_fill"),
        point_example=(volts.replace(".", "*"), volts),
        danger_level=compact(language, site.gauge, zones_of(site).bottom),
        electrician=phones.get("electrician", ""),
        supervisor=phones.get("supervisor", ""),
    )
