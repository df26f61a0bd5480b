"""The guide's graphs (Templates 2 to 4 and 6) as small SVG drawings, for paper and for the web.

Every chart has the same width and the same columns, so charts stacked on a page line up. They use no colour.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from markupsafe import Markup, escape

from evaluation.zones import step_of, zones_of
from messaging.language import N_, Language, rounded
from records.site import Site

Values = Sequence[Decimal | float | None]  # one for each column; None leaves a gap

WIDTH, LEFT, RIGHT = 760, 62, 700
_TOP, _AXIS = 8, 18
_FONT = 'font-family="Liberation Sans, Arial, DejaVu Sans, sans-serif" font-size="10.5"'
_GREY_AREA, _BLACK_AREA = "#d9d9d9", "#6e6e6e"
WEATHER_NAMES = {"sunny": N_("Sunny"), "mixed": N_("Mixed"), "cloudy": N_("Cloudy"), "rain": N_("Rain")}

_CLOUD = (
    '<path d="M-4.5 3a2.8 2.8 0 0 1-.2-5.5a4.2 4.2 0 0 1 8.1-.6a3.1 3.1 0 0 1 .9 6.1z" '
    'fill="{}" stroke="#000"/>'
)
_SUN = (
    '<circle r="3" fill="#fff" stroke="#000"/>'
    '<path stroke="#000" d="M0-4.5v-2.5M0 4.5v2.5M-4.5 0h-2.5M4.5 0h2.5'
    'M3.2 3.2l1.8 1.8M-3.2 3.2l-1.8 1.8M3.2-3.2l1.8-1.8M-3.2-3.2l-1.8-1.8"/>'
)
_WEATHER_SIGNS = {
    "sunny": _SUN,
    "mixed": f'<g transform="translate(-2.5 -2.5) scale(.8)">{_SUN}</g>'
    f'<g transform="translate(1.5 2.5) scale(.85)">{_CLOUD.format("#fff")}</g>',
    "cloudy": f'<g transform="translate(0 1)">{_CLOUD.format("#bbb")}</g>',
    "rain": f'<g transform="translate(0 -1.5)">{_CLOUD.format("#000")}</g>'
    '<path stroke="#000" d="M-3 3.5l-1 3.5M.3 3.5l-1 3.5M3.6 3.5l-1 3.5"/>',
}


@dataclass(frozen=True, slots=True)
class _Line:
    width: float
    dashes: str
    mark: str  # drawn about the origin
    colour: str = "#000"


_SOLID = _Line(1.6, "none", '<circle r="3" fill="#000" stroke="#fff" stroke-width=".8"/>')
_DASHED = _Line(1.4, "5 3", '<rect x="-2.6" y="-2.6" width="5.2" height="5.2" fill="#fff" stroke="#000"/>')
_FAINT = _Line(1, "1.5 2.5", '<path d="M-2.5-2.5l5 5m0-5l-5 5" stroke="#444"/>', "#444")
_FAINT_OTHER = _Line(1, "1.5 2.5", '<path d="M0-3l3 5h-6z" fill="#fff" stroke="#444"/>', "#444")


def _text(x: float, y: float, words: object, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {_FONT}>{escape(words)}</text>'


def _at(x: float, y: float, drawing: str) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f})">{drawing}</g>'


def _svg(height: float, name: str, parts: Sequence[str]) -> Markup:
    return Markup(
        f'<svg xmlns="http://www.w3.org/2000/svg" class="chart" viewBox="0 0 {WIDTH} {height}" role="img" '
        f'aria-label="{escape(name)}">{"".join(parts)}</svg>'
    )


def _column(index: float, count: int) -> float:
    return LEFT + (RIGHT - LEFT) * (index + 0.5) / count


@dataclass(frozen=True, slots=True)
class _Plot:
    labels: Sequence[str]
    low: float
    high: float
    height: float

    def y(self, value: float) -> float:
        inside = min(max(value, self.low), self.high)
        return _TOP + self.height * (self.high - inside) / (self.high - self.low)

    def band(self, low: float, high: float, fill: str) -> str:
        top, bottom = self.y(high), self.y(low)
        return f'<path d="M{LEFT} {top:.1f}H{RIGHT}V{bottom:.1f}H{LEFT}z" fill="{fill}"/>'

    def frame(self, step: float, places: int, unit: str) -> str:
        count, bottom = len(self.labels), _TOP + self.height
        ticks = [n * step for n in range(math.ceil(self.low / step - 1e-6), int(self.high / step + 1e-6) + 1)]
        labelled = range(0, count, math.ceil(count / 36))
        grid = "".join(f"M{LEFT} {self.y(tick):.1f}H{RIGHT}" for tick in ticks)
        grid += "".join(f"M{_column(index, count):.1f} {_TOP}V{bottom}" for index in labelled)
        return "".join(
            (
                f'<path d="{grid}" stroke="#999" stroke-width=".35" fill="none"/>',
                f'<rect x="{LEFT}" y="{_TOP}" width="{RIGHT - LEFT}" height="{self.height}" fill="none" '
                'stroke="#000" stroke-width=".8"/>',
                *(_text(LEFT - 5, self.y(tick) + 3.5, f"{tick:.{places}f}", "end") for tick in ticks),
                *(_text(_column(index, count), bottom + 13, self.labels[index]) for index in labelled),
                f'<g transform="translate(14 {_TOP + self.height / 2}) rotate(-90)">{_text(0, 0, unit)}</g>',
            )
        )

    def line(self, values: Values, style: _Line, *, halo: bool = False) -> str:
        """Skipped days are bridged by a thin line. A value off the scale is an arrow with its number."""
        count = len(self.labels)
        known = [(index, float(value)) for index, value in enumerate(values) if value is not None]
        joined, bridged = "", ""
        for (i, a), (j, b) in pairwise(point for point in known if point[1] <= self.high):
            stroke = f"{_column(i, count):.1f} {self.y(a):.1f}L{_column(j, count):.1f} {self.y(b):.1f}"
            joined, bridged = (
                (f"{joined}M{stroke}", bridged) if j == i + 1 else (joined, f"{bridged}M{stroke}")
            )
        parts = []
        if joined and halo:  # keeps a black line visible in the black area
            parts.append(f'<path d="{joined}" fill="none" stroke="#fff" stroke-width="{style.width + 1.6}"/>')
        for path, width in ((joined, style.width), (bridged, 0.5)):
            if path:
                parts.append(
                    f'<path d="{path}" fill="none" stroke="{style.colour}" stroke-width="{width}" '
                    f'stroke-dasharray="{style.dashes}"/>'
                )
        parts += (_at(_column(i, count), self.y(value), self._mark(value, style)) for i, value in known)
        return "".join(parts)

    def _mark(self, value: float, style: _Line) -> str:
        if self.low <= value <= self.high:
            return style.mark
        down = value < self.low
        arrow = "M0 4l5-9h-10z" if down else "M0-4l5 9h-10z"
        y = -7 if down else 7
        label = (
            f'<rect x="6" y="{y - 6}" width="26" height="12" fill="#fff" stroke="#000" stroke-width=".5"/>'
        )
        label += _text(19, y + 3.7, f"{value:g}"[:4].rstrip("."))
        return f'<path d="{arrow}" fill="#fff" stroke="#000"/>{label}'


def _legend(y: float, entries: Sequence[tuple[str, str]]) -> str:
    """Drawings with their names, side by side."""
    parts, x = [], LEFT + 12.0
    for drawing, name in entries:
        parts.append(_at(x, y, drawing) + _text(x + 17, y + 3.5, name, "start"))
        x += 46 + 5.4 * len(name)
    return "".join(parts)


def _sample(style: _Line) -> str:
    stroke = f'stroke="{style.colour}" stroke-width="{style.width}" stroke-dasharray="{style.dashes}"'
    return f'<path d="M-12 0h24" {stroke}/>{style.mark}'


def _round_step(span: float, most: int) -> float:
    size = 10.0 ** math.floor(math.log10(span / most))
    return next(size * factor for factor in (1, 2, 5, 10) if span / (size * factor) <= most)


def battery_chart(
    language: Language,
    site: Site,
    labels: Sequence[str],
    values: Values,
    *,
    earlier: tuple[str, Values] | None = None,
    height: int = 170,
) -> Markup:
    """The battery over the white, grey and black areas. `earlier` is a named series to compare with."""
    zones = zones_of(site)
    bottom, grey, white = float(zones.bottom), float(zones.grey), float(zones.white)
    by_charge = site.gauge == "soc"
    top = float(zones.top) if zones.top else 110.0 if by_charge else white + 8 * step_of(site)
    plot = _Plot(labels, bottom, top, height)
    step = _round_step(top - bottom, 8)
    parts = [plot.band(bottom, grey, _BLACK_AREA), plot.band(grey, white, _GREY_AREA)]
    parts.append(plot.frame(step, 0 if by_charge else 1, "%" if by_charge else "V"))
    areas = (
        (white, top, language.say("Good")),
        (grey, white, language.say("Low")),
        (bottom, grey, language.say("Very low")),
    )
    parts += (_text(RIGHT + 5, plot.y((low + high) / 2) + 3.5, name, "start") for low, high, name in areas)
    total = _TOP + height + _AXIS
    if earlier:
        parts += (plot.line(earlier[1], _FAINT), _legend(total + 9, [(_sample(_FAINT), earlier[0])]))
        total += 18
    parts.append(plot.line(values, _SOLID, halo=True))
    return _svg(total, language.say("Battery"), parts)


def energy_chart(
    language: Language,
    labels: Sequence[str],
    generated: Values,
    load: Values,
    *,
    earlier: tuple[str, Values, Values] | None = None,
    height: int = 150,
) -> Markup:
    """Generation against load in kWh a day, on a scale that fits them (guide 3.3)."""
    made, used = language.say("Made"), language.say("Used")
    lines = [(made, generated, _SOLID), (used, load, _DASHED)]
    if earlier:
        lines += [
            (f"{made} {earlier[0]}", earlier[1], _FAINT),
            (f"{used} {earlier[0]}", earlier[2], _FAINT_OTHER),
        ]
    lines = [line for line in lines if any(value is not None for value in line[1])]
    largest = max([0.5, *(float(value) for _, values, _ in lines for value in values if value is not None)])
    step = _round_step(largest * 1.05, 7)
    plot = _Plot(labels, 0, math.ceil(largest * 1.05 / step) * step, height)
    parts = [plot.frame(step, 0 if step >= 1 else 1, language.say("kWh a day"))]
    parts += (plot.line(values, style) for _, values, style in reversed(lines))
    parts.append(_legend(_TOP + height + _AXIS + 9, [(_sample(style), name) for name, _, style in lines]))
    return _svg(_TOP + height + _AXIS + 18, language.say("Power made and used"), parts)


def _boxes(count: int, name: str, height: int) -> str:
    walls = "".join(f"M{_column(index - 0.5, count):.1f} 1v{height}" for index in range(count + 1))
    box = f'<path d="{walls}M{LEFT} 1H{RIGHT}M{LEFT} {height + 1}H{RIGHT}" stroke="#000" stroke-width=".5"/>'
    return box + _text(LEFT - 5, height / 2 + 4.5, name, "end")


def share_chart(language: Language, shares: Values) -> Markup:
    """The share of PV: a box for each column, filled as high as its number."""
    count, height, parts = len(shares), 26, []
    for index, share in enumerate(shares):
        if share is not None:
            filled = height * float(share) / 100
            parts.append(
                f'<rect x="{_column(index - 0.5, count):.1f}" y="{1 + height - filled:.1f}" '
                f'width="{(RIGHT - LEFT) / count:.1f}" height="{filled:.1f}" fill="{_GREY_AREA}"/>'
            )
            parts.append(_text(_column(index, count), 18, rounded(share, 0)))
    name = language.say("Solar %")
    return _svg(height + 2, name, [*parts, _boxes(count, name, height)])


def weather_chart(language: Language, weathers: Sequence[str | None]) -> Markup:
    count, name = len(weathers), language.say("Weather")
    signs = [
        _at(_column(i, count), 11, _WEATHER_SIGNS.get(each or "", ""))
        for i, each in enumerate(weathers)
        if each
    ]
    key = _legend(34, [(sign, language.say(WEATHER_NAMES[each])) for each, sign in _WEATHER_SIGNS.items()])
    return _svg(44, name, [_boxes(count, name, 20), *signs, key])
