"""Each morning's depth of discharge as a bar that hangs from full, against 30% and 50%."""

import datetime as dt

from markupsafe import Markup, escape

from evaluation.electrician.hybrid import DEEPEST_DISCHARGE, PREFERRED_DISCHARGE
from evaluation.electrician.usage import Usage
from messaging.language import Language
from templates.charts import LEFT, RIGHT, WIDTH

_TOP, _HEIGHT = 13, 40
_FONT = 'font-family="Liberation Sans, Arial, DejaVu Sans, sans-serif" font-size="10.5"'


def discharge_chart(language: Language, usage: Usage) -> Markup:
    days = [usage.first + dt.timedelta(step) for step in range((usage.last - usage.first).days + 1)]
    scale, width = _HEIGHT / max(60, *usage.discharges.values()), (RIGHT - LEFT) / len(days)
    parts = [f'<path d="M{LEFT} {_TOP}H{RIGHT}" stroke="#000" stroke-width=".8"/>']
    for index, day in enumerate(days):
        x = LEFT + width * (index + 0.5)
        parts.append(f'<text x="{x:.1f}" y="{_TOP - 3}" text-anchor="middle" {_FONT}>{day.day}</text>')
        if (depth := usage.discharges.get(day)) is not None:
            fill = "#000" if depth > DEEPEST_DISCHARGE else "#888" if depth > PREFERRED_DISCHARGE else "#ccc"
            size = f'width="{width * 0.6:.1f}" height="{max(1, depth * scale):.1f}"'
            parts.append(f'<rect x="{x - width * 0.3:.1f}" y="{_TOP}" {size} fill="{fill}"/>')
    for limit, dashes in ((PREFERRED_DISCHARGE, "4 3"), (DEEPEST_DISCHARGE, "none")):
        y = _TOP + limit * scale
        parts.append(f'<path d="M{LEFT} {y:.1f}H{RIGHT}" stroke="#000" stroke-dasharray="{dashes}"/>')
        parts.append(f'<text x="{LEFT - 5}" y="{y + 3.5:.1f}" text-anchor="end" {_FONT}>{limit}%</text>')
    return Markup(
        f'<svg xmlns="http://www.w3.org/2000/svg" class="chart" viewBox="0 0 {WIDTH} {_TOP + _HEIGHT + 4}" '
        f'role="img" aria-label="{escape(language.say("Depth of discharge"))}">{"".join(parts)}</svg>'
    )
