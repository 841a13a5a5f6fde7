"""The commands that train and measure models."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import click

from devcore.alphabets import Alphabet, new_alphabet
from devcore.commands.inputs import collections_named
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
from devcore.errors import DataError, ModelError
from devcore.methods import METHODS
from devcore.methods.base import MAJORITY, Settings
from devcore.model import (
    Model,
    alphabet_folder,
    alphabets_in,
    check_writable,
    is_quick,
    load_model,
    save_model,
    saved_records,
)
from devcore.recognizer import judge_of, shipped_judge
from devcore.studies.evaluation import (
    SCORES,
    evaluate_model,
    familiar_share,
    reports_to_json,
    save_reports,
)
from devcore.studies.experiments import is_current, run_experiments, save_experiments
from devcore.studies.training import inputs_digest, train_model, with_every_sample, writers_seen

_TEST_NAME = re.compile(r"(?<![a-z])(test|t10k)(?![a-z])", re.IGNORECASE)


@click.command()
@data_argument
@click.option(
    "--out",
    metavar="DIR",
    required=True,
    is_eager=True,
    type=click.Path(file_okay=False, path_type=Path),
)
@alphabet_option
@click.option(
    "--new-alphabet",
    "new_name",
    metavar="NAME",
    help="Make an alphabet of the data's own labels, and train every method on it in seconds.",
)
@methods_option
@click.option("--seed", type=click.IntRange(0, 2**32), default=0, show_default=True)
@click.option(
    "--outsiders",
    metavar="DATA",
    multiple=True,
    callback=lambda _context, _option, names: collections_named(names),
    help="Another alphabet's collection, which teaches the CNN what to refuse. Repeat for several.",
)
@click.option(
    "--resume", is_flag=True, help="Keep each method already trained on this data and seed."
)
def train(
    data: Sequence[Path],
    out: Path,
    alphabet: Alphabet,
    new_name: str | None,
    methods: Sequence[str],
    seed: int,
    outsiders: Sequence[Path],
    resume: bool,
) -> None:
    """Train on DATA, leaving out any test split.

    DATA is a folder or zip of <label>/<image>, an IDX images file, an .npz, or a CSV of pixels.
    """
    methods = list(dict.fromkeys(methods or METHODS))
    if new_name is not None:
        alphabet = _alphabet_of(data, new_name)
        # The CNN finds the ink for the other methods, so no model is saved without it.
        methods = ["cnn", *(method_id for method_id in methods if method_id != "cnn")]
    settings, progress = Settings(seed), ProgressBars()
    check_writable(out, alphabet)
    folder, before = alphabet_folder(out, alphabet), saved_records(out, alphabet)
    own, foreign = ([datasets.fingerprint(path) for path in paths] for paths in (data, outsiders))
    inputs = {m: inputs_digest(own, foreign if m == "cnn" else [], settings) for m in methods}
    from_scratch = not alphabet.is_own and find_spec("torch") is not None
    has_quick_cnn = is_quick(before.get("cnn", {}))
    if "cnn" in methods and not alphabet.is_own and not from_scratch:
        if "cnn" in before and not has_quick_cnn:
            note(f"Keeping the CNN in {folder}: training it needs PyTorch (the `train` extra).")
            methods.remove("cnn")
        else:
            note("Without PyTorch (the `train` extra), only the CNN's last layer is trained.")
    as_good = [m for m in methods if not (m == "cnn" and from_scratch and has_quick_cnn)]
    if resume and (kept := [m for m in as_good if _is_trained(folder, alphabet, m, inputs[m])]):
        note(f"Keeping {', '.join(kept)} in {folder}: already trained on this data and seed.")
        methods = [method_id for method_id in methods if method_id not in kept]
    if not methods:
        return
    has_other_labels = bool(before) and alphabet not in alphabets_in(folder)
    if replaced := [method_id for method_id in before if has_other_labels or method_id in methods]:
        note(f"This run replaces {', '.join(replaced)} in {folder}.")

    prepared = TrainingData.cut_from(_training_samples(data, alphabet), alphabet, seed=seed)
    if from_scratch and "cnn" in methods:
        prepared = _with_foreign_glyphs(prepared, data, outsiders)
    for method_id in methods:  # saved one by one, so that an interruption loses only the last
        model = train_model(prepared, [method_id], settings, progress, from_scratch=from_scratch)
        if method_id == "cnn" and not from_scratch:
            model = with_every_sample(model, prepared, progress)
        model.records[method_id]["inputs"] = inputs[method_id]
        save_model(model, folder)
        accuracy = model.records[method_id]["validation_accuracy"]
        print(
            f"{method_id}: {accuracy:.1%} of {len(prepared.validation)} held-out images", flush=True
        )
    print(f"Saved in {folder}")
    if new_name is not None:
        note(f"Use it with --alphabet {alphabet.id} --models {shlex.quote(str(out))}")
    if replaced and (folder / SCORES).exists():
        note("Scores of replaced weights are no longer shown. Measure with `evaluate --save`.")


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
    progress, seen = ProgressBars(), writers_seen(model)
    collections = datasets.load_collections(
        data, alphabet, "test", progress, writers_seen=seen, judge=judge_of(model)
    )
    if any(map(datasets.lacks_splits, collections)) and _was_trained_on(model, data):
        flattered = "The model was trained on these very images, so this is no test."
        if save and alphabet.is_own:
            raise DataError(f"{flattered} To save figures, put other images under test/.")
        note(f"Warning: {flattered}")
    reports = evaluate_model(model, collections, progress)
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
@click.option(
    "--resume", is_flag=True, help="Do nothing if the saved experiments are of these weights."
)
def experiments(data: Sequence[Path], alphabet: Alphabet, models: Path, resume: bool) -> None:
    """Test the papers' claims, and write experiments.json beside the models."""
    _check_named(models)
    model = load_model(models, alphabet, ["terminals", "cnn"])
    folder = alphabet_folder(models, alphabet)
    if resume and is_current(folder):
        note(f"The experiments in {folder} are of these weights already.")
        return
    train_parts, test_parts = (
        datasets.load_collections(data, alphabet, split, ProgressBars(), judge=judge_of(model))
        for split in datasets.SPLITS
    )
    save_experiments(run_experiments(model, train_parts, test_parts, ProgressBars()), folder)
    print(f"Saved in {folder}")


def _alphabet_of(data: Sequence[Path], name: str) -> Alphabet:
    if _is_given("alphabet"):
        raise click.UsageError("Give either --alphabet or --new-alphabet.")
    alphabet = new_alphabet(name, datasets.labels_in(data))
    note(f"{alphabet.title} has {len(alphabet.labels)} labels: {', '.join(alphabet.labels)}")
    return alphabet


def _with_foreign_glyphs(
    prepared: TrainingData, data: Sequence[Path], outsiders: Sequence[Path]
) -> TrainingData:
    """Other alphabets teach the CNN what to refuse, and what to be unsure of."""
    alphabet, progress = prepared.alphabet, ProgressBars()
    to_refuse, in_between = [], []
    for path in (*data, *outsiders):
        to_refuse += datasets.load_outsiders(path, alphabet, progress, is_foreign=path not in data)
        in_between += datasets.load_in_between(path, alphabet, progress)
    return replace(prepared, outsiders=to_refuse, in_between=in_between)


def _is_trained(folder: Path, alphabet: Alphabet, method_id: str, inputs: str) -> bool:
    try:
        return load_model(folder, alphabet, [method_id]).records[method_id].get("inputs") == inputs
    except ModelError:
        return False


def _was_trained_on(model: Model, data: Sequence[Path]) -> bool:
    own = [datasets.fingerprint(path) for path in data]
    return any(
        record.get("inputs") == inputs_digest(own, [], Settings(record.get("seed", 0)))
        for record in model.records.values()
    )


def _check_named(models: Path) -> None:
    """The shipped measurements must not be overwritten by accident."""
    if not _is_given("models") or not models.is_dir():
        raise click.UsageError("Name the folder of models to write into, with --models.")


def _training_samples(data: Sequence[Path], alphabet: Alphabet) -> Samples:
    judge = shipped_judge(alphabet)
    collections = datasets.load_collections(data, alphabet, "train", ProgressBars(), judge=judge)
    for collection in collections:
        if datasets.lacks_splits(collection) and _TEST_NAME.search(collection.name):
            note(f"Warning: {collection.name} is named like a test set, and is being trained on.")
        if judge and (share := familiar_share(judge, collection.samples)) < MAJORITY:
            note(
                f"Warning: most of {collection.name} does not look like {alphabet.title}: only "
                f"{share:.0%} of it reads as its labels. {datasets.NEW_ALPHABET}"
            )
    labels = datasets.labels_in(data)
    if 2 * sum(alphabet.label_of_folder(label) is None for label in labels) > len(labels):
        note(f"Warning: most of the labels are not in {alphabet.title}. {datasets.NEW_ALPHABET}")
    return Samples.pooled([collection.samples for collection in collections])


def _is_given(option: str) -> bool:
    source = click.get_current_context().get_parameter_source(option)
    return source != click.core.ParameterSource.DEFAULT
