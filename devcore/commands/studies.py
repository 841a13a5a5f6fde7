"""The commands that train and measure models."""

from collections.abc import Sequence
from pathlib import Path

import click

from devcore.alphabets import Alphabet
from devcore.commands.options import (
    alphabet_option,
    data_argument,
    json_option,
    methods_option,
    models_option,
)
from devcore.commands.terminal import ProgressBars, note, reports_text, to_json
from devcore.data import datasets
from devcore.data.samples import Samples, TrainingData
from devcore.errors import DevcoreError
from devcore.methods import METHODS
from devcore.methods.base import Settings
from devcore.model import alphabet_folder, check_writable, load_model, save_model
from devcore.studies.evaluation import evaluate_model, reports_to_json, save_reports
from devcore.studies.experiments import run_experiments, save_experiments
from devcore.studies.training import train_model


@click.command()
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


@click.command()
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
        to_json({"alphabet": alphabet.id} | reports_to_json(reports))
        if as_json
        else reports_text(reports)
    )
    if save:
        save_reports(reports, alphabet_folder(models, alphabet))


@click.command()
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


def _load(
    data: Sequence[Path], alphabet: Alphabet, split: datasets.Split
) -> list[datasets.Collection]:
    collections = datasets.load_collections(data, alphabet, split, ProgressBars())
    for collection in collections:
        if bad := collection.unreadable:
            note(f"{collection.name}: {len(bad)} {split} images gave no glyph, such as {bad[0][0]}")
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
            note(f"Leaving out {method_id}. {error}")
    return methods
