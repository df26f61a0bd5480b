import json
import subprocess
import sys

import pytest

ADD = [
    "site",
    "add",
    "KAP",
    "--volts",
    "12",
    "--meters",
    "pv,ac",
    "--timezone",
    "Africa/Nairobi",
    "--country",
    "KE",
]
AT = ["--at", "2026-06-05T05:10:00+03:00"]


def test_a_site_a_contact_and_a_text(jualog):
    jualog(*ADD)
    assert "not registered" in jualog("sms", "+254712345678", "V 12.6 PV 854", *AT).stdout
    assert "kept from this number: 1" in jualog("contact", "add", "0712 345678", "--site", "KAP").stdout
    assert "V 12.6 PV 854" in jualog("replay").stdout
    assert "5 Jun saved: 12.6V PV854" in jualog("replay", 1).stdout
    assert jualog("sms", "254712345678", "-5", *AT).stdout.startswith("Nothing saved.")
    assert jualog("contact", "list").stdout.split() == ["KAP", "+254712345678", "operator"]
    jualog("contact", "remove", "0712345678", "--site", "KAP")
    assert jualog("contact", "list").stdout == ""


def test_changing_one_setting_keeps_the_others(jualog):
    jualog(*ADD, "--kwp", "1.4", "--name", "Clinic")
    jualog("site", "set", "kap", "--kwp", "", "--open-batteries", "yes")
    (site,) = json.loads(jualog("site", "list", "--json").stdout)
    assert (site["kwp"], site["name"], site["open_batteries"]) == (None, "Clinic", "yes")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (ADD, "already a site KAP"),
        (["site", "set", "KAP", "--timezone", "Mars/Base"], "--timezone"),
        (["site", "set", "KAP", "--language", "xx"], "choose from en"),
        (["contact", "add", "0712345678", "--site", "NOPE"], "no site 'NOPE'"),
        (["contact", "add", "12", "--site", "KAP"], "not a phone number"),
        (["sms", "+254712345678", "V 12.6", "--at", "2026-06-05 05:10"], "with its offset"),
    ],
)
def test_errors_name_their_cause(jualog, site, arguments, cause):
    result = jualog(*arguments)
    assert result.exit_code != 0 and result.stdout == "" and cause in result.stderr


def test_a_text_needs_no_heavy_library():
    script = "import sys, jualog.cli.sms, ingest.inbox, jualog.installation; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert {"numpy", "cv2", "weasyprint", "matplotlib", "pandas", "flask", "alembic"}.isdisjoint(loaded)
