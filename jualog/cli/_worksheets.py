"""What the electrician's commands share: their flags, and their three kinds of output."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from jualog.cli._shared import OUTPUT_FILE
from records.errors import JualogError
from records.rating import Rating, figure_text
from records.site import Site
from records.site_settings import BadSetting

if TYPE_CHECKING:
    from messaging.language import Language
    from templates.worksheets import Page

Command = TypeVar("Command", bound=Callable[..., Any])


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def rating_options(ratings: Iterable[Rating]) -> Callable[[Command], Command]:
    def add(command: Command) -> Command:
        for rating in reversed(list(ratings)):
            default = "" if rating.default is None else f" [default: {figure_text(rating.default)}]"
            shape = "|".join(rating.choices) or rating.unit or "N"
            text = f"{rating.label}. {rating.hint}{default}"
            command = click.option(flag(rating.name), metavar=shape, help=text)(command)
        return command

    return add


def output_options(command: Command) -> Command:
    papers = click.Choice(["a4", "letter"], case_sensitive=False)
    for option in (
        click.option("--language", help="Of the text and the page.  [default: en, and the site's on paper]"),
        click.option("--paper", type=papers, default="a4", show_default=True),
        click.option("-o", "--output", type=OUTPUT_FILE, help="Write the page to this PDF."),
        click.option("--json", "as_json", is_flag=True, help="Print JSON."),
    ):
        command = option(command)
    return command


@contextmanager
def naming_flags(**flags: str) -> Iterator[None]:
    """A refusal names the flag as it was typed."""
    try:
        yield
    except BadSetting as error:
        raise JualogError(f"{flags.get(error.setting, flag(error.setting))}: {error.problem}") from error


def chosen_language(site: Site, options: Mapping[str, Any]) -> "Language":
    from messaging.language import language, language_codes

    if (code := (options["language"] or "").lower()) and code not in language_codes():
        raise JualogError(f"There is no language {code!r}. Choose from {', '.join(language_codes())}.")
    return language(code or (site.language if options["output"] else "en"))


def show(page: "Page", data: Mapping[str, object], options: Mapping[str, Any]) -> None:
    output: Path | None = options["output"]
    if output:
        output.write_bytes(page.pdf(options["paper"].lower()))
        click.echo(f"Wrote {output}", err=options["as_json"])
    if options["as_json"]:
        click.echo(json.dumps(data, indent=2))
    elif not output:
        click.echo(page.text())
