"""Pairing keywords with their numbers. A number that could mean something else is left unread."""

import itertools
import re
from dataclasses import dataclass, field
from decimal import Decimal

from ingest.numbers import ways_to_read
from ingest.sms.keywords import Role
from ingest.sms.tokens import Kind, Token
from records.fields import COUNTERS, GAUGES, METERS, new_meter_field

MOST_ADDED = 6
_UNITS = {"volts": "volts", "soc": "percent", "gen_hours": "hours"} | dict.fromkeys(METERS, "kwh")
_KEYWORD_AS_UNIT = {"volts": "volts", "gen_hours": "hours"}
_GAUGE_OF_UNIT = {"volts": "volts", "percent": "soc"}
_AFTER_KEYWORD = re.compile(r"[\s:=,;.>*#/_(\"']*|-|[\s:=]*-\s+")
_SIGN = re.compile(r"(\s-|\+)$")


@dataclass(frozen=True, slots=True)
class Given:
    ways: tuple[Decimal, ...]  # what the characters can mean, the likeliest first
    original: str
    unsure: bool = False


@dataclass(slots=True)
class Values:
    given: dict[str, Given] = field(default_factory=dict)
    unread: dict[str, str] = field(default_factory=dict)  # by field: what stood there; empty if nothing did
    strays: list[str] = field(default_factory=list)  # numbers with no keyword
    unknown_words: list[str] = field(default_factory=list)
    leading_stray: bool = False  # a number before every keyword: perhaps a day

    def add(self, name: str, given: Given) -> None:
        earlier = self.given.get(name)
        if not given.ways or self.unread.get(name) or (earlier and earlier.ways != given.ways):
            self.given.pop(name, None)
            self.unread[name] = f"{earlier.original} {given.original}" if earlier else given.original
        else:
            self.unread.pop(name, None)
            self.given[name] = given


def read_values(tokens: list[Token], columns: tuple[str, ...]) -> Values:
    """`tokens` end with END, and hold a date or a time only where a keyword's number should be."""
    values = Values()
    index = _read_columns(tokens, columns, values)
    keywords_follow = _keywords_follow_numbers(tokens[index:])
    while tokens[index].kind is not Kind.END:
        token = tokens[index]
        if token.has(Role.FIELD):
            index = _read_keyword(tokens, index, values)
        elif token.kind is Kind.NUMBER:
            index = _read_stray(tokens, index, values)
        else:
            if token.is_unknown_word:
                values.unknown_words.append(token.text)
            index += 1
    if keywords_follow:
        values.unread |= {name: given.original for name, given in values.given.items()}
        values.given.clear()
    return values


def _read_columns(tokens: list[Token], columns: tuple[str, ...], values: Values) -> int:
    """Bare numbers in the sheet's order, if there are just as many as columns. Returns where they end."""
    texts: list[str] = []
    end = 0
    while tokens[end].kind is Kind.NUMBER or (end < 2 and _is_label_or_unit(tokens[end], columns[0])):
        if tokens[end].kind is Kind.NUMBER:
            if _SIGN.search(tokens[end].gap if end else " " + tokens[end].gap):
                return 0
            texts.append(tokens[end].text.lstrip(",") if texts else tokens[end].text)
        end += 1
    if len(texts) == 1 and re.match(r"[0-9]+\.[0-9]+,", texts[0]):
        texts = texts[0].split(",")  # whoever writes a decimal point uses commas to separate
    labelled = end > len(texts)
    named_later = any(token.has(Role.FIELD) and token.value in columns for token in tokens[end:])
    if len(texts) != len(columns) or named_later or (labelled and len(texts) == 1):
        return 0
    if tokens[end].has(Role.UNIT) or tokens[end].is_unknown_word or "+" in tokens[end].gap:
        return 0
    for column, text in zip(columns, texts, strict=True):
        values.add(column, Given(_ways(text), text))
    return end


def _is_label_or_unit(token: Token, gauge: str) -> bool:
    return (token.has(Role.FIELD) and token.value == gauge) or _unit_of(token) == _UNITS[gauge]


def _keywords_follow_numbers(tokens: list[Token]) -> bool:
    """854 PV 120 GEN: read the usual way, each number would land on the wrong meter."""
    shape = "".join("n" if t.kind is Kind.NUMBER else "k" if t.has(Role.FIELD) else "" for t in tokens)
    return re.fullmatch(r"(nk){2,}", shape) is not None


def _read_keyword(tokens: list[Token], index: int, values: Values) -> int:
    name = tokens[index].value
    is_new = index > 0 and tokens[index - 1].has(Role.NEW)
    among_words = index > 0 and tokens[index - 1].is_unknown_word
    index += 1
    if tokens[index].has(Role.NEW) and tokens[index + 1].kind is Kind.NUMBER:
        is_new, index = True, index + 1
    number = tokens[index]
    if number.kind in (Kind.WORD, Kind.END):
        if name not in values.given:
            values.unread.setdefault(name, "")
        return index
    if name == "volts" and tokens[index + 1].value == "percent":
        name = "soc"  # BATTERY 85%
    given, end = _read_number(tokens, index, name)
    if name not in (*GAUGES, *COUNTERS) and (among_words or tokens[end].is_unknown_word):
        given = Given(given.ways, given.original, unsure=True)  # NO FUEL 3 DAYS
    values.add(new_meter_field(name) if is_new and name in COUNTERS else name, given)
    return end


def _read_number(tokens: list[Token], index: int, name: str) -> tuple[Given, int]:
    """The value after a keyword, and where it ends. It has no ways if its surroundings cast doubt on it."""
    number = tokens[index]
    end = index + 1
    while tokens[end].kind is Kind.NUMBER and not _gauge_by_unit(tokens, end):
        if tokens[end].gap.strip(",;").isspace() and _is_whole_voltage(name, number.text, tokens[end]):
            break
        end += 1
    original = number.text + "".join(token.gap + token.text for token in tokens[index + 1 : end])
    following = tokens[end]
    unit = _unit_at(tokens, end)
    if _changes_the_number(tokens, end, name, original):
        return Given((), original + following.gap + following.text), end + (following.kind is Kind.WORD)
    end += unit == _UNITS.get(name, "litres")
    if number.kind is not Kind.NUMBER or not _AFTER_KEYWORD.fullmatch(number.gap):
        return Given((), number.gap.strip() + original), end
    if re.fullmatch(r"[1-9][0-9]{0,2}( [0-9]{3})+([.,][0-9]+)?", original):
        return Given(_ways(original.replace(" ", "")), original, unsure=True), end
    return Given(_ways(original, touches_keyword=not number.gap), original), end


def _changes_the_number(tokens: list[Token], index: int, name: str, number: str) -> bool:
    """Whether the token at `index` makes the number before it something else: 12S5, 5 GAL, 12 X 6."""
    token = tokens[index]
    if "+" in token.gap:
        return True
    if unit := _unit_at(tokens, index):
        runs_on = tokens[index + 1].kind is Kind.NUMBER and not tokens[index + 1].gap  # 20L5
        is_bare_keyword = unit == "volts" and token.gap != "" and name != "volts"
        return runs_on or (unit != _UNITS.get(name, "litres") and not is_bare_keyword)
    if token.is_unknown_word:
        after = tokens[index + 1]
        if token.gap in ("", ".", ","):
            return not (token.gap and after.kind is not Kind.NUMBER)
        if after.kind is not Kind.NUMBER or _is_whole_voltage(name, number, after):
            return False
        return len(token.text) == 1 or (number.isdigit() and len(after.text) == 1)
    return token.kind in (Kind.DATE, Kind.TIME)


def _is_whole_voltage(name: str, number: str, next_number: Token) -> bool:
    """Nothing can be missing from V 11.4 when 854 follows, and a danger must not wait for a question."""
    return name == "volts" and len(next_number.text) > 1 and re.fullmatch(r"\d\d[.,]\d+", number) is not None


def _read_stray(tokens: list[Token], index: int, values: Values) -> int:
    token = tokens[index]
    follows_word = index > 0 and tokens[index - 1].is_unknown_word
    runs_on = index > 0 and tokens[index - 1].kind is Kind.NUMBER and len(tokens[index - 1].text) <= 2
    gauge = _gauge_by_unit(tokens, index)
    if gauge and not runs_on and not token.gap.endswith("-") and not (follows_word and not token.gap):
        values.add(gauge, Given(_ways(token.text), token.text))
        return index + 2
    if follows_word and values.unknown_words[-1:] == [tokens[index - 1].text]:
        values.strays.append(f"{values.unknown_words.pop()} {token.text}")  # perhaps a misspelt keyword
    else:
        values.strays.append(token.text)
    values.leading_stray |= not (values.given or values.unread or follows_word)
    return index + 1


def _gauge_by_unit(tokens: list[Token], index: int) -> str | None:
    """12.6V and 85% need no keyword."""
    return _GAUGE_OF_UNIT.get(_unit_at(tokens, index + 1) or "")


def _unit_at(tokens: list[Token], index: int) -> str | None:
    """V and HRS are keywords where a number follows them, and otherwise units."""
    token = tokens[index]
    if token.has(Role.FIELD) and tokens[index + 1].kind not in (Kind.WORD, Kind.END):
        return None
    return _unit_of(token)


def _unit_of(token: Token) -> str | None:
    if token.has(Role.UNIT):
        return token.value
    return _KEYWORD_AS_UNIT.get(token.value) if token.has(Role.FIELD) else None


def _ways(text: str, *, touches_keyword: bool = False) -> tuple[Decimal, ...]:
    first, *others = (part.strip() for part in text.split("+"))
    ways = ways_to_read(first)
    if touches_keyword and first[0] in ".,":
        # The mark may only separate: PV.1205 is 1205, but FUEL.5 can be either.
        ways = ways_to_read(first[1:]) + (ways if len(first) <= 3 else ())
    if len(others) >= MOST_ADDED:
        return ()
    sums = (sum(parts, Decimal(0)) for parts in itertools.product(ways, *map(ways_to_read, others)))
    return tuple(dict.fromkeys(sums))
