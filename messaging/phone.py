"""One spelling for each phone number, so that a person is the same person on every gateway."""

import re
from functools import lru_cache

import phonenumbers

from records.errors import JualogError

_WHATSAPP = "whatsapp:"
_WHATSAPP_USER_ID = re.compile(r"whatsapp:[A-Z]{2}\.[A-Za-z0-9.]{1,128}")
_NUMBER = re.compile(r"\+?[0-9][0-9 ().-]{5,24}")


@lru_cache(maxsize=20_000)
def international(address: str, country: str | None = None) -> str | None:
    """E.164, or None if the address is no phone number. A number in national form needs the country."""
    address = address.strip()
    if _WHATSAPP_USER_ID.fullmatch(address):
        return address  # WhatsApp may hide the number behind an id
    address = address.removeprefix(_WHATSAPP).strip().removeprefix("(")
    if not _NUMBER.fullmatch(address):
        return None
    # Gateways drop the plus, or write 00 for it.
    spellings = [(address, country), ("+" + address.removeprefix("00").removeprefix("+"), None)]
    numbers = []
    for spelling, region in spellings:
        try:
            numbers.append(phonenumbers.parse(spelling, region))
        except phonenumbers.NumberParseException:
            continue
    whole = phonenumbers.ValidationResult.IS_POSSIBLE
    numbers = [number for number in numbers if phonenumbers.is_possible_number_with_reason(number) == whole]
    if not numbers:
        return None
    best = max(numbers, key=phonenumbers.is_valid_number)
    return phonenumbers.format_number(best, phonenumbers.PhoneNumberFormat.E164)


def require_phone(address: str, country: str | None) -> str:
    if (phone := international(address, country)) is None:
        raise JualogError(f"{address!r} is not a phone number. Write it like +254712345678.")
    return phone
