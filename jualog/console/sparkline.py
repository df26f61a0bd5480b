"""The small battery trend in the fleet's table."""

from collections.abc import Sequence

from markupsafe import Markup

from evaluation.zones import step_of, zones_of
from records.site import Site

WIDTH, HEIGHT, MARGIN = 96, 30, 3


def sparkline(site: Site, levels: Sequence[float | None]) -> Markup:
    """On the scale of the site's zones, so that two sites' lines mean the same. The low zones are shaded."""
    known = [(index, level) for index, level in enumerate(levels) if level is not None]
    if not known:
        return Markup()
    zones = zones_of(site)
    low, high = float(zones.bottom) - step_of(site), float(zones.white) + 6 * step_of(site)

    def y(level: float) -> int:
        return round(MARGIN + (HEIGHT - 2 * MARGIN) * (high - min(max(level, low), high)) / (high - low))

    points = [
        (MARGIN + index * (WIDTH - 2 * MARGIN) // (len(levels) - 1), y(level)) for index, level in known
    ]
    shade = y(float(zones.white))
    return Markup(
        f'<svg class="trend" width="{WIDTH}" height="{HEIGHT}" role="img" '
        f'aria-label="From {known[0][1]:g} to {known[-1][1]:g} in {len(levels) - known[0][0]} days">'
        f'<rect y="{shade}" width="{WIDTH}" height="{HEIGHT - shade}"/>'
        f'<polyline points="{" ".join(f"{across},{down}" for across, down in points)}"/>'
        f'<circle cx="{points[-1][0]}" cy="{points[-1][1]}" r="2.5"/></svg>'
    )
