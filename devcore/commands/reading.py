"""The commands that read handwriting."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, groupby, starmap
from pathlib import Path
from typing import TypeAlias

import click

from devcore.alphabets import ALPHABETS, Alphabet
from devcore.commands.inputs import Input, pictures_named
from devcore.commands.options import (
    alphabet_option,
    files_argument,
    json_option,
    methods_option,
    models_option,
)
from devcore.commands.parallel import core_count, map_in_order
from devcore.commands.terminal import (
    ProgressBars,
    note,
    recognition_json,
    recognition_text,
    to_json,
)
from devcore.errors import OUT_OF_MEMORY, DevcoreError, ImageError
from devcore.files.decode import load_pages
from devcore.files.folders import is_folder
from devcore.files.formats import may_be_picture
from devcore.files.picture import Picture
from devcore.files.writing import write_whole
from devcore.methods import METHODS
from devcore.paths import SHIPPED_MODELS
from devcore.recognizer import Recognizer
from devcore.sheets.output import excel, export
from devcore.sheets.results import SheetPage

Outcome: TypeAlias = tuple[str, SheetPage | ImageError]  # with the file's name
Task: TypeAlias = tuple[int, int, Picture | ImageError]  # which input, and which page of it


@click.command()
@files_argument
@alphabet_option
@methods_option
@models_option
@json_option
def recognize(
    files: Sequence[str], alphabet: Alphabet, methods: Sequence[str], models: Path, as_json: bool
) -> None:
    """Read the one glyph in each file. FILE may be a folder, a wildcard, or - for a pipe."""
    recognizer = Recognizer.load(alphabet.id, models=models, methods=methods)
    inputs, progress, failed = pictures_named(files), ProgressBars(), False
    results = recognizer.recognize_many(s for _, s in inputs if not isinstance(s, ImageError))
    shows_bar = sys.stderr.isatty() and not sys.stdout.isatty()
    for done, (file, source) in enumerate(inputs, 1):
        result = source if isinstance(source, ImageError) else next(results)
        if isinstance(result, ImageError):
            failed = True
            if as_json:
                print(_failure_json(file, result))
            else:
                note(f"{file}: {result}")
        elif as_json:
            print(to_json(recognition_json(file, result, recognizer.other_alphabet(result))))
        else:
            print(recognition_text(file, result, recognizer.other_alphabet(result)))
        if shows_bar:
            progress.update("Recognizing", done, len(inputs))
    sys.exit(int(failed))


@click.command()
@files_argument
@alphabet_option
@click.option("--method", type=click.Choice(list(METHODS)), help="The reader; default: cnn.")
@click.option(
    "--rotate",
    metavar="DEGREES",
    type=float,
    help="First turn clockwise. Default: find which way is up.",
)
@click.option(
    "--format",
    "style",
    type=click.Choice(["text", "csv", "json", "table", "xlsx"]),
    default="text",
    help="csv has a line per glyph; table (CSV) and xlsx have the cells as they stood.",
)
@click.option(
    "--numbers",
    is_flag=True,
    help="With xlsx: store plain numbers as numbers, so that Excel can sum them.",
)
@click.option(
    "--output",
    metavar="FILE",
    type=click.Path(dir_okay=False, readable=False, path_type=Path),
    help="Write there, not to standard output.",
)
@click.option(
    "--jobs",
    metavar="N",
    type=click.IntRange(1),
    help="How many pages to read at once. Default: one per core.",
)
@models_option
def read(
    files: Sequence[str],
    alphabet: Alphabet,
    method: str | None,
    rotate: float | None,
    style: str,
    numbers: bool,
    output: Path | None,
    jobs: int | None,
    models: Path,
) -> None:
    """Read whole sheets, a line per row. FILE may be a folder, a wildcard, or - for a pipe."""
    if style == "xlsx" and output is None and sys.stdout.isatty():
        raise click.UsageError("An Excel file cannot be shown here. Name one with --output.")
    if numbers and style != "xlsx":
        raise click.UsageError("--numbers is for Excel files. Add --format xlsx.")
    default = ["cnn"] if models == SHIPPED_MODELS else []
    recognizer = Recognizer.load(
        alphabet.id, models=models, methods=[method] if method else default
    )
    inputs = pictures_named(files)
    if output:
        _check_output(output)
    has_read = has_failed = False

    def outcomes() -> Iterator[Outcome]:
        nonlocal has_read, has_failed
        work = partial(_read_page, recognizer, rotate)
        results = map_in_order(work, _pictures(inputs), min(jobs or core_count(), core_count()))
        for index, own in groupby(results, lambda result: result[0]):
            file = inputs[index].name
            for outcome in _with_notes(file, (outcome for _, outcome in own)):
                if not isinstance(outcome, ImageError):
                    has_read = True
                else:
                    has_failed = True
                    if output or style != "json":
                        note(f"{file}: {outcome}")
                yield file, outcome

    if output is None:
        for part in _formatted(outcomes(), style, numbers):
            sys.stdout.buffer.write(part)
            sys.stdout.buffer.flush()
    else:
        content = b"".join(_formatted(outcomes(), style, numbers))
        if has_read:  # or earlier results would make way for an empty file
            _save(output, content)
    sys.exit(int(has_failed))


def _pictures(inputs: Sequence[Input]) -> Iterator[Task]:
    """Every page of every input, and an error where one cannot be read any further."""
    for index, (_, source) in enumerate(inputs):
        try:
            if isinstance(source, ImageError):
                raise source
            for number, picture in enumerate(load_pages(source), start=1):
                yield index, number, picture
        except ImageError as error:
            yield index, 0, ImageError(str(error))


def _read_page(
    recognizer: Recognizer, rotate: float | None, task: Task
) -> tuple[int, SheetPage | ImageError]:
    index, number, picture = task
    if isinstance(picture, ImageError):
        return index, picture
    try:
        (page,) = recognizer.read_pages(picture, rotate=rotate)
    except ImageError as error:
        return index, ImageError(str(error))
    except MemoryError:
        return index, ImageError(OUT_OF_MEMORY)
    return index, replace(page, number=number)


def _with_notes(
    file: str, pages: Iterable[SheetPage | ImageError]
) -> Iterator[SheetPage | ImageError]:
    """Blank pages wait for one with writing: a file that has none is an error instead."""
    waiting: list[SheetPage] = []
    has_writing = False
    for page in pages:
        if isinstance(page, ImageError):
            yield page
            return
        has_writing = has_writing or bool(page.glyphs)
        waiting.append(page)
        while has_writing and waiting:
            page = waiting.pop(0)
            unsure = sum(not glyph.sure for glyph in page.glyphs)
            doubt = f"not sure of {unsure} of {len(page.glyphs)} glyphs" if unsure else None
            for remark in filter(None, (page.note, doubt, _advice(page))):
                note(f"{file}, page {page.number}: {remark}")
            yield page
    if waiting:
        yield ImageError(" ".join(filter(None, (waiting[0].note, _advice(waiting[0])))))


def _advice(page: SheetPage) -> str | None:
    if not (other := page.better_alphabet):
        return None
    return f"Most of it reads better as {ALPHABETS[other].title}. Try --alphabet {other}."


def _formatted(outcomes: Iterator[Outcome], style: str, numbers: bool) -> Iterator[bytes]:
    """A page at a time, where the format allows."""
    pages = ((file, page) for file, page in outcomes if isinstance(page, SheetPage))
    texts: Iterable[str]
    match style:
        case "xlsx":
            yield excel.pages_xlsx(pages, numbers=numbers)
            return
        case "table":
            texts = [export.pages_table(page for _, page in pages)]
        case "csv":
            texts = chain([export.CSV_HEADER], starmap(export.page_csv, pages))
        case "json":
            texts = (_outcome_json(file, outcome) + "\n" for file, outcome in outcomes)
        case _:
            texts = (export.page_text(page) for _, page in pages)
    yield from (text.encode("utf-8", "backslashreplace") for text in texts)


def _outcome_json(file: str, outcome: SheetPage | ImageError) -> str:
    if isinstance(outcome, ImageError):
        return _failure_json(file, outcome)
    return to_json(export.page_json(file, outcome))


def _failure_json(file: str, error: ImageError) -> str:
    return to_json({"file": file, "error": str(error)})


def _check_output(output: Path) -> None:
    """Before the reading, which may be long. `--output *.png` must not cost a scan."""
    if not is_folder(output.parent):
        raise click.UsageError(f"{output} cannot be written: its folder does not exist.")
    if output.is_file() and may_be_picture(output):
        raise click.UsageError(f"{output} is a picture, and would be overwritten.")


def _save(output: Path, content: bytes) -> None:
    try:
        if output.exists() and not output.is_file():  # a pipe or a device cannot be replaced
            output.write_bytes(content)
        else:
            write_whole(output.resolve(), content)
    except OSError as error:
        raise DevcoreError(f"{output} cannot be written: {error.strerror}.") from error
