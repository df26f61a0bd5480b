"""Made-up sites and numbers that many tests share."""

from records.site_settings import site_from_settings

OPERATOR = "+254712345678"


def make_site(**settings):
    usual = {
        "code": "KAP",
        "volts": "12",
        "meters": "pv,gen,ac,dc",
        "timezone": "Africa/Nairobi",
        "country": "KE",
        "kwp": "1.4",
    }
    return site_from_settings(usual | settings)
