"""What a model does on synthetic glyphs: worked out once, when it is first wanted."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from devcore.data.synthetic.examples import example_labels, example_picture
from devcore.files.decode import load_picture
from devcore.methods.traces.practice import Practice
from devcore.model import Model

Result = TypeVar("Result")


@dataclass
class _Trials:
    practice: Practice | None
    results: dict[tuple[str, ...], Any] = field(default_factory=dict)
    lock: threading.Lock = field(default_factory=threading.Lock)  # a class gets there all at once


# Weak, so that what was found for a visitor's own model goes with it.
_TRIALS: WeakKeyDictionary[Model, _Trials] = WeakKeyDictionary()


def tried(model: Model, key: tuple[str, ...], work: Callable[[Practice], Result]) -> Result | None:
    """The result of `work`, kept under `key`. None if the alphabet has no glyphs to try."""
    trials = _TRIALS.get(model) or _TRIALS.setdefault(model, _Trials(_practice(model)))
    with trials.lock:
        if trials.practice and key not in trials.results:
            trials.results[key] = work(trials.practice)
    return trials.results.get(key)


def _practice(model: Model) -> Practice | None:
    pictures: dict[str, np.ndarray] = {
        label: load_picture(png).pixels for label, png in model.pictures.items()
    } or {label: example_picture(label) for label in example_labels(model.alphabet)}
    return Practice(model.alphabet, pictures) if len(pictures) > 1 else None
