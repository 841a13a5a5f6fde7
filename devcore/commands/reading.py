"""The commands that read handwriting."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from devcore.alphabets import Alphabet
from devcore.commands.options import (
    alphabet_option,
    files_argument,
    json_option,
    methods_option,
    models_option,
)
from devcore.commands.terminal import (
    ProgressBars,
    note,
    recognition_json,
    recognition_text,
    to_json,
)
from devcore.errors import ImageError
from devcore.methods import METHODS
from devcore.paths import SHIPPED_MODELS
from devcore.recognizer import Recognizer
from devcore.sheets.export import CSV_HEADER, page_csv, page_json
from devcore.sheets.results import SheetPage


@click.command()
@files_argument
@alphabet_option
@methods_option
@models_option
@json_option
def recognize(
    files: Sequence[str], alphabet: Alphabet, methods: Sequence[str], models: Path, as_json: bool
) -> None:
    """Read the one glyph in each file."""
    recognizer = Recognizer.load(alphabet.id, models=models, methods=methods)
    progress, failed = ProgressBars(), False
    shows_bar = sys.stderr.isatty() and not sys.stdout.isatty()
    for done, (file, result) in enumerate(
        zip(files, recognizer.recognize_many(files), strict=True), 1
    ):
        if isinstance(result, ImageError):
            failed = True
            _report_failure(file, result, as_json)
        else:
            print(
                to_json(recognition_json(file, result))
                if as_json
                else recognition_text(file, result)
            )
        if shows_bar:
            progress.update("Recognizing", done, len(files))
    sys.exit(int(failed))


@click.command()
@files_argument
@alphabet_option
@click.option("--method", type=click.Choice(list(METHODS)), help="The reader; default: cnn.")
@click.option("--rotate", metavar="DEGREES", type=float, default=0, help="First turn clockwise.")
@click.option("--format", "style", type=click.Choice(["text", "csv", "json"]), default="text")
@models_option
def read(
    files: Sequence[str],
    alphabet: Alphabet,
    method: str | None,
    rotate: float,
    style: str,
    models: Path,
) -> None:
    """Read whole sheets, a line per row."""
    default = ["cnn"] if models == SHIPPED_MODELS else []
    recognizer = Recognizer.load(
        alphabet.id, models=models, methods=[method] if method else default
    )
    failed = False
    if style == "csv":
        print(CSV_HEADER, end="")
    for file in files:
        try:
            for page in _pages_with_notes(file, recognizer.read_pages(file, rotate=rotate)):
                if style == "json":
                    print(to_json(page_json(file, page)))
                elif style == "csv":
                    print(page_csv(file, page), end="")
                elif page.glyphs:
                    print("\n".join(page.lines()))
        except ImageError as error:
            failed = True
            _report_failure(file, error, style == "json")
    sys.exit(int(failed))


def _report_failure(file: str, error: ImageError, as_json: bool) -> None:
    if as_json:
        print(to_json({"file": file, "error": str(error)}))
    else:
        note(f"{file}: {error}")


def _pages_with_notes(file: str, pages: Iterator[SheetPage]) -> Iterator[SheetPage]:
    """Blank pages wait for one with writing: a file that has none is an error instead."""
    waiting: list[SheetPage] = []
    has_writing = False
    for page in pages:
        has_writing = has_writing or bool(page.glyphs)
        waiting.append(page)
        while has_writing and waiting:
            page = waiting.pop(0)
            unsure = sum(not glyph.sure for glyph in page.glyphs)
            if page.problem or unsure:
                note(
                    f"{file}, page {page.number}: "
                    f"{page.problem or f'not sure of {unsure} of {len(page.glyphs)} glyphs'}"
                )
            yield page
    if waiting:
        raise ImageError(waiting[0].problem)
