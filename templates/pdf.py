"""A Jinja template from `pages/` becomes HTML, or a PDF."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from messaging.language import Language, rounded
from records.errors import JualogError

if TYPE_CHECKING:
    from jinja2 import Environment

PAGES = Path(__file__).parent / "pages"


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(PAGES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["rounded"] = rounded
    return environment


def render_html(template_name: str, language: Language, /, **context: object) -> str:
    """Templates see `language`, `say` and `say_count` beside the context. Every value is escaped."""
    template = _environment().get_template(template_name)
    return template.render(context, language=language, say=language.say, say_count=language.say_count)


def render_pdf(template_name: str, language: Language, /, **context: object) -> bytes:
    """Pictures must be inline or `data:` URLs: a page can reach neither files nor the network."""
    from PIL import ImageFile

    try:
        from weasyprint import HTML
        from weasyprint.urls import URLFetcher
    except OSError as error:
        raise JualogError(
            "Printing needs the Pango library. Install libpango-1.0-0 and libpangoft2-1.0-0 "
            "(Debian, Ubuntu) or pango (Fedora, Homebrew)."
        ) from error
    # Importing WeasyPrint turns this on for the whole process, and a photo cut short would then be read.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    html = render_html(template_name, language, **context)
    pdf: bytes = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=["data"])).write_pdf()
    return pdf
