"""The `devcore` command."""

import io
import json
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from devcore.alphabets import ALPHABETS, DEVANAGARI, Alphabet
from devcore.errors import DevcoreError, ImageError
from devcore.learning import datasets
from devcore.learning.evaluation import evaluate_model, reports_to_json, save_reports
from devcore.learning.experiments import run_experiments, save_experiments
from devcore.learning.samples import Samples, TrainingData
from devcore.learning.training import train_model
from devcore.methods import METHODS
from devcore.methods.base import Settings
from devcore.model import alphabet_folder, check_writable, load_model, save_model
from devcore.paths import SHIPPED_MODELS
from devcore.recognizer import Recognizer
from devcore.sheets.export import CSV_HEADER, page_csv, page_json
from devcore.sheets.results import SheetPage
from devcore.terminal import ProgressBars, recognition_json, recognition_text, reports_text

files_argument = click.argument("files", metavar="FILE...", nargs=-1, required=True)
data_argument = click.argument("data", nargs=-1, required=True, type=click.Path(path_type=Path))
alphabet_option = click.option(
    "--alphabet",
    type=click.Choice(list(ALPHABETS)),
    default=DEVANAGARI.id,
    show_default=True,
    callback=lambda _context, _option, name: ALPHABETS[name],
)
methods_option = click.option(
    "--method",
    "methods",
    type=click.Choice(list(METHODS)),
    multiple=True,
    help="Repeat for several; default: all.",
)
models_option = click.option(
    "--models",
    metavar="DIR",
    type=click.Path(path_type=Path),
    default=SHIPPED_MODELS,
    help="A folder or zip of your own models.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


class Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except DevcoreError as error:
            raise click.ClickException(str(error)) from error


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="devcore")
def main() -> None:
    """Numeral Lab: read handwritten Devanagari and Arabic-Indic numerals."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy code page has none of our digits
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


@main.command()
@click.option("--port", type=click.IntRange(1, 65535), default=8501, show_default=True)
@click.option(
    "--host",
    metavar="[ADDRESS]",
    is_flag=False,
    flag_value="0.0.0.0",
    default="127.0.0.1",
    help="Serve the local network too, on all addresses or on this one. Default: loopback only.",
)
def app(port: int, host: str) -> None:
    """Run the web app."""
    from devcore.serve import serve

    sys.exit(serve(host, port))


@main.command()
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
                _json(recognition_json(file, result)) if as_json else recognition_text(file, result)
            )
        if shows_bar:
            progress.update("Recognizing", done, len(files))
    sys.exit(int(failed))


@main.command()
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
                    print(_json(page_json(file, page)))
                elif style == "csv":
                    print(page_csv(file, page), end="")
                elif page.glyphs:
                    print("\n".join(page.lines()))
        except ImageError as error:
            failed = True
            _report_failure(file, error, style == "json")
    sys.exit(int(failed))


@main.command()
@data_argument
@click.option(
    "--out", metavar="DIR", required=True, type=click.Path(file_okay=False, path_type=Path)
)
@alphabet_option
@methods_option
@click.option("--seed", type=click.IntRange(0, 2**32), default=0, show_default=True)
def train(
    data: Sequence[Path], out: Path, alphabet: Alphabet, methods: Sequence[str], seed: int
) -> None:
    """Train on folders or zips of <label>/<image>, leaving out any test split."""
    methods, progress = _trainable(methods, alphabet), ProgressBars()
    check_writable(out, alphabet)
    samples = Samples.pooled([each.samples for each in _load(data, alphabet, "train")])
    outsiders = [
        g
        for path in data
        if "cnn" in methods
        for g in datasets.load_outsiders(path, alphabet, progress)
    ]
    prepared = TrainingData.cut_from(samples, alphabet, seed=seed, outsiders=outsiders)
    for method_id in methods:  # saved one by one, so that an interruption loses only the last
        model = train_model(prepared, [method_id], Settings(seed), progress)
        save_model(model, out)
        accuracy = model.records[method_id]["validation_accuracy"]
        print(
            f"{method_id}: {accuracy:.1%} of {len(prepared.validation)} held-out images", flush=True
        )
    print(f"Saved in {out / alphabet.id}")


@main.command()
@data_argument
@alphabet_option
@methods_option
@models_option
@json_option
@click.option("--save", is_flag=True, help="Write scores.json beside the models, for the app.")
def evaluate(
    data: Sequence[Path],
    alphabet: Alphabet,
    methods: Sequence[str],
    models: Path,
    as_json: bool,
    save: bool,
) -> None:
    """Measure accuracy on the test split, or on everything where there are no splits."""
    if save:
        _check_named(models)
    model = load_model(models, alphabet, methods)
    reports = evaluate_model(model, _load(data, alphabet, "test"), ProgressBars())
    print(
        _json({"alphabet": alphabet.id} | reports_to_json(reports))
        if as_json
        else reports_text(reports)
    )
    if save:
        save_reports(reports, alphabet_folder(models, alphabet))


@main.command()
@data_argument
@alphabet_option
@models_option
def experiments(data: Sequence[Path], alphabet: Alphabet, models: Path) -> None:
    """Test the papers' claims, and write experiments.json beside the models."""
    _check_named(models)
    model = load_model(models, alphabet, ["terminals", "cnn"])
    train_parts, test_parts = (
        [each.samples for each in _load(data, alphabet, split)] for split in datasets.SPLITS
    )
    folder = alphabet_folder(models, alphabet)
    save_experiments(run_experiments(model, train_parts, test_parts, ProgressBars()), folder)
    print(f"Saved in {folder}")


def _check_named(models: Path) -> None:
    """The shipped measurements must not be overwritten by accident."""
    source = click.get_current_context().get_parameter_source("models")
    if source == click.core.ParameterSource.DEFAULT or not models.is_dir():
        raise click.UsageError("Name the folder of models to write into, with --models.")


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _note(message: str) -> None:
    print(message, file=sys.stderr)


def _report_failure(file: str, error: ImageError, as_json: bool) -> None:
    if as_json:
        print(_json({"file": file, "error": str(error)}))
    else:
        _note(f"{file}: {error}")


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
                _note(
                    f"{file}, page {page.number}: "
                    f"{page.problem or f'not sure of {unsure} of {len(page.glyphs)} glyphs'}"
                )
            yield page
    if waiting:
        raise ImageError(waiting[0].problem)


def _load(
    data: Sequence[Path], alphabet: Alphabet, split: datasets.Split
) -> list[datasets.Collection]:
    collections = datasets.load_collections(data, alphabet, split, ProgressBars())
    for collection in collections:
        if bad := collection.unreadable:
            _note(
                f"{collection.name}: {len(bad)} {split} images gave no glyph, such as {bad[0][0]}"
            )
    return collections


def _trainable(asked: Sequence[str], alphabet: Alphabet) -> list[str]:
    """Those asked for, which must all work; or else every method that this install can train."""
    methods = []
    for method_id in dict.fromkeys(asked or METHODS):
        try:
            METHODS[method_id].check_trainable(alphabet)
            methods.append(method_id)
        except DevcoreError as error:
            if asked:
                raise
            _note(f"Leaving out {method_id}. {error}")
    return methods
