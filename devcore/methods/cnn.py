"""The modern reference: a small convolutional network with calibrated confidence."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from devcore.data.samples import TrainingData
from devcore.imaging.glyph import Glyph, stack_grey
from devcore.methods.base import Arrays, Method, Settings, Verdict
from devcore.networks import convnet
from devcore.progress import Progress

_MOST_CHANNELS = 256  # bounds the memory that an uploaded model can take


@dataclass(frozen=True, eq=False)
class CnnEvidence:
    image: np.ndarray  # the network's input, (32, 32); 1 is ink
    outside: float  # the probability of "none of these"
    threshold: float  # the confidence that counts as sure


class Cnn(Method):
    id = "cnn"
    title = "CNN"

    @classmethod
    def fit(cls, data: TrainingData, settings: Settings, progress: Progress) -> Self:
        """Every layer, from scratch. Needs PyTorch."""
        from devcore.networks.convnet_training import train_convnet

        return cls(data.alphabet, train_convnet(data, settings.seed, progress))

    @classmethod
    def fit_quickly(
        cls, data: TrainingData, base: "Cnn", settings: Settings, progress: Progress
    ) -> Self:
        """Keep a copy of another CNN's convolutions, and fit only a last layer."""
        from devcore.networks.last_layer import fit_last_layer

        kept = {name: a for name, a in base.arrays.items() if name.startswith(("conv", "pools"))}
        fitted = fit_last_layer(data, base.weights, settings.seed, progress)
        return cls(data.alphabet, kept | fitted)

    @property
    def is_quick(self) -> bool:
        return "hidden.weight" not in self.arrays

    def recipe(self, settings: Settings) -> dict[str, Any]:
        layers = range(len(self.arrays["pools"]))
        return {
            "channels": [len(self.arrays[f"conv{layer}.bias"]) for layer in layers],
            **({"quick": True} if self.is_quick else {"hidden": len(self.arrays["hidden.bias"])}),
            "temperature": round(float(self.arrays["temperature"]), 3),
            "threshold": round(float(self.arrays["threshold"]), 3),
        }

    @cached_property
    def weights(self) -> Arrays:
        """Files hold half precision; NumPy multiplies single precision far faster."""
        return {name: array.astype(np.float32) for name, array in self.arrays.items()}

    def check(self) -> None:
        if any(
            array.ndim == 4 and max(array.shape) > _MOST_CHANNELS for array in self.arrays.values()
        ):
            raise ValueError("a layer is too wide")
        super().check()

    def classify(self, glyphs: Sequence[Glyph]) -> list[Verdict]:
        images = convnet.network_input(stack_grey(glyphs))
        scores = convnet.logits(images, self.weights)
        chances = convnet.probabilities(scores, float(self.arrays["temperature"]))
        threshold = float(self.arrays["threshold"])
        verdicts = []
        for image, row in zip(images, chances, strict=True):
            ranking = self._ranked(row)
            evidence = CnnEvidence(image[..., 0], max(0.0, 1 - float(row.sum())), threshold)
            doubt = _doubt(ranking, evidence)
            verdicts.append(Verdict(self.id, *ranking[0], ranking, evidence, doubt))
        return verdicts


def is_refusal(verdict: Verdict) -> bool:
    """Whether a CNN's doubt is about the alphabet, and not between two of its classes."""
    return not verdict.sure and verdict.evidence.outside > verdict.ranking[1][1]


def _doubt(ranking: tuple[tuple[str, float], ...], evidence: CnnEvidence) -> str | None:
    (best, confidence), (second, rival) = ranking[:2]
    if confidence >= evidence.threshold:
        return None
    if evidence.outside > 0.5:
        return "It looks like nothing in this alphabet."
    if evidence.outside > rival:
        return f"It is a little like {best}, but may not be in this alphabet at all."
    return f"It could be {best} or {second}."
