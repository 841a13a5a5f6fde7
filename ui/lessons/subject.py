"""What a lesson works on."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from devcore.methods.base import Verdict
from devcore.methods.traces.network import network_layers
from devcore.recognizer import Recognition


@dataclass(frozen=True, eq=False)
class Subject:
    result: Recognition
    method: Any  # each lesson knows its own method's class
    verdict: Verdict  # the method's, with any cells that the visitor flipped

    @property
    def labels(self) -> tuple[str, ...]:
        return self.method.alphabet.labels

    def named(self, label: str) -> str:
        gloss = self.method.alphabet.symbol(label).gloss
        return label if gloss == label else f"{label} ({gloss})"

    def classes(self) -> list[dict[str, str]]:
        return [
            {"label": symbol.label, "gloss": "" if symbol.gloss == symbol.label else symbol.gloss}
            for symbol in self.method.alphabet.symbols
        ]

    def network(self, inputs: np.ndarray, name: str = "network") -> dict[str, Any]:
        layers = network_layers(self.method, name, inputs)
        return {"inputs": inputs.ravel().tolist(), "layers": [vars(layer) for layer in layers]}
