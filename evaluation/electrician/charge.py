"""From a morning's battery reading to its depth of discharge. None of the design sources has this step."""

from decimal import Decimal
from itertools import pairwise

from evaluation.zones import Zone, zone_of
from records.equipment import is_lithium
from records.site import Site

# A widely used table, our choice: a flooded 12 V battery's resting volts at 0%, 10% ... 90% discharged.
RESTING_VOLTS = (12.73, 12.62, 12.50, 12.37, 12.24, 12.10, 11.96, 11.81, 11.66, 11.51)


def can_tell_discharge(site: Site) -> bool:
    """A lithium battery's voltage hardly moves with its charge."""
    return site.gauge == "soc" or not is_lithium(site)


def depth_of_discharge(site: Site, level: Decimal | float) -> float | None:
    """Percent. A load during the reading lowers the voltage, so this errs on the deep side."""
    if site.gauge == "soc":
        return max(0, 100 - float(level))
    if not can_tell_discharge(site) or zone_of(site, Decimal(str(level))) is Zone.ABOVE:
        return None
    volts = float(level) * 12 / site.volts
    for tenths, (upper, lower) in enumerate(pairwise(RESTING_VOLTS)):
        if volts >= lower:
            return round(max(0, 10 * (tenths + (upper - volts) / (upper - lower))), 6)
    return 90
