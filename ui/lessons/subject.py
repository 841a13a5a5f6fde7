"""What a lesson works on."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from devcore.methods.base import Verdict
from devcore.methods.traces.network import network_layers
from devcore.recognizer import Recognition
from ui.figures.words import gloss


@dataclass(frozen=True, eq=False)
class Subject:
    result: Recognition
    method: Any  # each lesson knows its own method's class
    verdict: Verdict  # the method's, with any cells that the visitor flipped

    @property
    def labels(self) -> tuple[str, ...]:
        return self.method.alphabet.labels

    def named(self, label: str) -> str:
        return f"{label} ({gloss(label)})" if gloss(label) else label

    def classes(self) -> list[dict[str, str]]:
        return [{"label": label, "gloss": gloss(label)} for label in self.labels]

    def network(self, inputs: np.ndarray, name: str = "network") -> dict[str, Any]:
        layers = network_layers(self.method, name, inputs)
        return {"inputs": inputs.ravel().tolist(), "layers": [vars(layer) for layer in layers]}
