"""Labelled glyphs -> a model that records how it was made."""

import hashlib
from collections import Counter
from collections.abc import Sequence

from devcore.data.samples import TrainingData
from devcore.methods import get_method
from devcore.methods.base import Method, Settings
from devcore.model import Model
from devcore.progress import SILENT, Progress


def train_model(
    data: TrainingData, method_ids: Sequence[str], settings: Settings, progress: Progress = SILENT
) -> Model:
    methods = [get_method(method_id).fit(data, settings, progress) for method_id in method_ids]
    return recorded(methods, data, settings)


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
    return Model(data.alphabet, {method.id: method for method in methods}, records)
