"""Labelled glyphs -> a model that records how it was made."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from devcore.alphabets import DEVANAGARI, DEVANAGARI_CHARACTERS, Alphabet
from devcore.data.samples import Samples, TrainingData
from devcore.files.picture import png_bytes
from devcore.imaging.glyph import stack_grey
from devcore.methods import get_method
from devcore.methods.base import Method, Settings
from devcore.methods.cnn import Cnn
from devcore.model import Model
from devcore.progress import SILENT, Progress
from devcore.recognizer import shipped_cnn

_MOST_COMPARED = 200  # samples of a label, among which its picture is chosen


def train_model(
    data: TrainingData,
    method_ids: Sequence[str],
    settings: Settings,
    progress: Progress = SILENT,
    *,
    from_scratch: bool = False,
) -> Model:
    methods = [
        fit_method(method_id, data, settings, progress, from_scratch=from_scratch)
        for method_id in method_ids
    ]
    return recorded(methods, data, settings)


def fit_method(
    method_id: str,
    data: TrainingData,
    settings: Settings,
    progress: Progress = SILENT,
    *,
    from_scratch: bool = False,
) -> Method:
    """The CNN is the quick one, unless it is to learn `from_scratch`, which needs PyTorch."""
    if method_id == Cnn.id and not from_scratch:
        return Cnn.fit_quickly(data, shipped_cnn(DEVANAGARI_CHARACTERS), settings, progress)
    return get_method(method_id).fit(data, settings, progress)


def with_every_sample(model: Model, data: TrainingData, progress: Progress = SILENT) -> Model:
    """Once the quick CNN is measured, fit it again with the held-out samples: each one counts."""
    record, samples = model.records[Cnn.id], Samples.pooled([data.train, data.validation])
    cnn = fit_method(Cnn.id, replace(data, train=samples), Settings(record["seed"]), progress)
    record = record | {"training_data": Counter(samples.collections.tolist())}
    return replace(
        model, methods=model.methods | {Cnn.id: cnn}, records=model.records | {Cnn.id: record}
    )


def prior_knowledge(alphabet: Alphabet) -> str:
    """What is fair to say beside the quick CNN's score."""
    if alphabet in (DEVANAGARI, DEVANAGARI_CHARACTERS):
        learnt = "tens of thousands of these very characters, so this is no fair race"
    else:
        learnt = "tens of thousands of Devanagari characters, so it has a head start"
    return f"Only the CNN’s last layer learns here. The rest had already learnt from {learnt}."


def typical_pictures(samples: Samples, alphabet: Alphabet) -> dict[str, bytes]:
    """For each label, the sample that is nearest to their mean: a PNG, dark on white."""
    pictures = {}
    for index in np.unique(samples.classes):
        own = np.flatnonzero(samples.classes == index)[:_MOST_COMPARED]
        grey = stack_grey(samples.take(own).glyphs)
        nearest = np.square(grey - grey.mean(axis=0)).sum(axis=(1, 2)).argmin()
        pictures[alphabet.labels[index]] = png_bytes(~grey[nearest])
    return pictures


def inputs_digest(collections: Sequence[str], outsiders: Sequence[str], settings: Settings) -> str:
    """Equal for two runs on the same data, given by its fingerprints, with the same settings."""
    return hashlib.sha256(repr((collections, outsiders, settings)).encode()).hexdigest()[:16]


def writers_seen(model: Model) -> set[str]:
    """The known writers whose samples shaped any of the model's methods."""
    lists = (record.get("writers") for record in model.records.values())
    return {str(writer) for each in lists if isinstance(each, list) for writer in each}


def recorded(methods: Sequence[Method], data: TrainingData, settings: Settings) -> Model:
    writers = sorted({*data.train.writers, *data.validation.writers} - {""})
    records = {
        method.id: {
            "training_data": Counter(data.train.collections.tolist()),
            "validation_samples": len(data.validation),
            "validation_accuracy": round(method.accuracy(data.validation), 4),
            "seed": settings.seed,
            "settings": method.recipe(settings),
        }
        | ({"writers": writers} if writers else {})
        for method in methods
    }
    pictures = typical_pictures(data.train, data.alphabet) if data.alphabet.is_own else {}
    return Model(data.alphabet, {method.id: method for method in methods}, records, pictures)
