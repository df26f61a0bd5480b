"""`jualog language`: start, update and check a translation."""

import re
from pathlib import Path

import click

from jualog.cli._shared import INPUT_FILE, OUTPUT_FILE
from records.errors import JualogError

MOST_NAMED = 20


def _use_own_catalogues() -> Path:
    """Without opening the database, which a translator's machine need not have."""
    from jualog.settings import Settings
    from messaging.language import use_catalogues

    folder = Settings.from_environment().home / "locale"
    use_catalogues(folder)
    return folder


@click.group()
def command() -> None:
    """Correct a translation, or add a language."""


@command.command()
@click.argument("code")
@click.option("-o", "--output", type=OUTPUT_FILE, help="The file to write.  [default: CODE.po]")
def template(code: str, output: Path | None) -> None:
    """Write every message to a .po file, with the translations that CODE has so far."""
    from jualog.translations import merged_catalogue
    from messaging.catalogue import catalogue_text
    from messaging.extraction import extract

    code = code.lower().replace("-", "_")
    if not re.fullmatch(r"[a-z]{2,3}(_[a-z]{2})?", code):
        raise JualogError(f"{code!r} is not a language code. Write it like sw, ha or fr_sn.")
    folder, output = _use_own_catalogues(), output or Path(f"{code}.po")
    if output.exists():
        raise JualogError(f"{output} exists already. `jualog language update {output}` adds new messages.")
    output.write_text(catalogue_text(merged_catalogue(code), extract()), encoding="utf-8")
    click.echo(f"Wrote {output}. Edit it, save it as {folder / code}.po and run `jualog language check`.")


@command.command()
@click.argument("files", nargs=-1, required=True, type=INPUT_FILE)
@click.option("--prune", is_flag=True, help="Drop translations of what is no longer said.")
def update(files: tuple[Path, ...], prune: bool) -> None:
    """Add this version's new messages to .po files. Their translations are kept."""
    from messaging.catalogue import catalogue_text, is_translated, read_catalogue
    from messaging.extraction import extract

    phrases = extract()
    for path in files:
        draft = path.with_name(f"{path.name}.new")
        draft.write_text(catalogue_text(read_catalogue(path), phrases, prune=prune), encoding="utf-8")
        draft.replace(path)
        waiting = [message for message in read_catalogue(path) if message.id and not is_translated(message)]
        click.echo(f"{path}: {len(waiting)} of {len(phrases)} messages to translate.")
        if len(waiting) <= MOST_NAMED:
            for message in waiting:
                click.echo(f"  line {message.lineno}: {message.id}")


@command.command()
@click.argument("codes", nargs=-1)
def check(codes: tuple[str, ...]) -> None:
    """Check the languages in use, or those named: placeholders, keywords, alphabet and length."""
    from jualog.translations import check_language
    from messaging.extraction import extract
    from messaging.language import catalogue_paths, language_codes, language_names

    folder = _use_own_catalogues()
    if unknown := [code for code in codes if code.lower() not in language_codes()]:
        raise JualogError(f"There is no language {unknown[0]!r}. Its file would be in {folder}.")
    problems = [f"{path} is not used: its name must end in .po." for path in folder.glob("*.po.txt")]
    phrases = extract()
    for code in [code.lower() for code in codes] or filter(catalogue_paths, language_codes()):
        found = check_language(code, phrases)
        done = len(phrases) - len(found.untranslated)
        click.echo(f"{code} ({language_names(code)[0]}): {done} of {len(phrases)} messages translated.")
        if found.respelt:
            click.echo(f"  Texts will spell {', '.join(found.respelt[:MOST_NAMED])}.")
        problems += (f"{code}: {problem}" for problem in found.problems)
    if problems:
        raise JualogError("\n".join(["Please mend these:", *problems]))
    click.echo("No problems.")
