"""The white, grey and black areas of the battery graph (guide 5.1)."""

from decimal import Decimal
from enum import StrEnum

from records.site import Site, Zones


class Zone(StrEnum):
    WHITE = "white"
    GREY = "grey"
    BLACK = "black"
    BELOW = "below"
    ABOVE = "above"


LOW_ZONES = frozenset({Zone.GREY, Zone.BLACK, Zone.BELOW})

# The bottoms are the guide's (3.3, 7). The rest are ours: about 50% and 70% of a flooded battery's charge.
_BY_VOLTS = {
    12: Zones(Decimal("11.8"), Decimal("12.2"), Decimal("12.4"), Decimal("13.2")),
    24: Zones(Decimal("23.6"), Decimal("24.4"), Decimal("24.8"), Decimal("26.4")),
    48: Zones(Decimal("47.0"), Decimal("48.8"), Decimal("49.6"), Decimal("52.8")),
}
_BY_CHARGE = Zones(Decimal(40), Decimal(50), Decimal(70), None)


def zones_of(site: Site) -> Zones:
    return site.zones or (_BY_CHARGE if site.gauge == "soc" else _BY_VOLTS[site.volts])


def zone_of(site: Site, value: Decimal) -> Zone:
    """A value on a line belongs to the better side of it."""
    zones = zones_of(site)
    if value >= zones.white:
        return Zone.ABOVE if zones.top is not None and value > zones.top else Zone.WHITE
    if value >= zones.grey:
        return Zone.GREY
    return Zone.BLACK if value >= zones.bottom else Zone.BELOW


def step_of(site: Site) -> float:
    """The unit of battery trends: 0.1 V for each 12 V, or 5 points of charge."""
    return 5.0 if site.gauge == "soc" else site.volts / 120
