"""Things for a visitor to send."""

from decimal import Decimal

from jualog.demo.fleet import DemoSite
from messaging.labels import as_sent
from messaging.language import language
from records.month import Month


def sample_texts(demo: DemoSite) -> list[tuple[str, str]]:
    """Each with what it shows."""
    site, today = demo.site, demo.readings[-1]
    values = [as_sent(language("en"), column, today.values[column]) for column in site.columns]
    return [
        (
            " ".join([f"{today.time:%H:%M}", *values, (today.weather or "").upper()]).strip(),
            "This morning's reading",
        ),
        ("WHY", "The fuller advice"),
        (f"PV {today.values['pv'] // 10}", "A slip: a digit is missing"),
        (f"V {Decimal('0.95') * site.volts:.1f}", "An emergency"),
        ("UNDO", "Take the last one back"),
        ("MENU", "All that an operator can send"),
    ]


def sheet_photo(demo: DemoSite) -> bytes:
    """Today's side of the sheet, in generated handwriting, with today's PV crossed out."""
    from ocr.simulation.sample import sample_photo
    from templates.sheet import page_layout, sheet_code

    today = demo.readings[-1].day
    month = Month.of(today)
    front = page_layout(sheet_code(demo.site, month))
    page = 0 if any(cell.day == today.day for cell in front.cells) else 1
    return sample_photo(demo.site, month, demo.readings, page, crossed_out=[(today.day, "pv")])
