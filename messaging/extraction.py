"""Finding every message in the installed packages, so that a wheel alone can start a translation."""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
PACKAGES = ("records", "evaluation", "messaging", "ingest", "ocr", "templates", "jualog")
_PAGES = "templates/pages"
# What only these say is printed or shown in a browser, and never texted.
_NEVER_TEXTED = ("templates/", "messaging/worksheet_wordings.py", "records/equipment.py", "evaluation/")
_TEXTS_TAKEN = {"say": 1, "N_": 1, "say_count": 2}


class Phrase(NamedTuple):
    texts: tuple[str, ...]  # the English, and its plural if it has one
    files: tuple[str, ...]

    @property
    def is_texted(self) -> bool:
        return not all(file.startswith(_NEVER_TEXTED) for file in self.files)


def extract(root: Path = ROOT) -> list[Phrase]:
    """In the order of the source, which keeps a dialogue's or a page's messages together."""
    files: dict[tuple[str, ...], dict[str, None]] = {}
    paths = [path for package in PACKAGES for path in sorted((root / package).rglob("*.py"))]
    for path in [*paths, *sorted((root / _PAGES).rglob("*.html"))]:
        source = path.read_text(encoding="utf-8")
        if any(f"{name}(" in source for name in _TEXTS_TAKEN):
            for texts in _in_python(source) if path.suffix == ".py" else _in_page(source):
                files.setdefault(texts, {})[path.relative_to(root).as_posix()] = None
    return [Phrase(texts, tuple(names)) for texts, names in files.items()]


def _in_python(source: str) -> Iterator[tuple[str, ...]]:
    """Not Babel's extractor, which on Python 3.11 does not look inside f-strings."""
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        name = getattr(call.func, "attr", None) or getattr(call.func, "id", "")
        yield from _literal(name, [getattr(argument, "value", None) for argument in call.args])


def _in_page(source: str) -> Iterator[tuple[str, ...]]:
    from jinja2 import Environment, nodes

    for call in Environment().parse(source).find_all(nodes.Call):
        name = getattr(call.node, "attr", None) or getattr(call.node, "name", "")
        yield from _literal(name, [getattr(argument, "value", None) for argument in call.args])


def _literal(name: str, arguments: list[object]) -> Iterator[tuple[str, ...]]:
    count = _TEXTS_TAKEN.get(name, 0)
    texts = tuple(text for text in arguments[:count] if isinstance(text, str) and text)
    if count and len(texts) == count:
        yield texts
