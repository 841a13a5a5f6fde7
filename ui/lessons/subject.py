"""What a lesson works on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from devcore.methods.base import Verdict
from devcore.methods.traces.network import network_inputs, network_layers
from devcore.model import Model
from devcore.recognizer import Recognition
from devcore.studies.evaluation import Report


@dataclass(frozen=True, eq=False)
class Subject:
    result: Recognition
    model: Model
    verdict: Verdict  # the method's, with any cells that the visitor flipped
    asked: str | None = None  # the label that a class asked for
    reports: Mapping[str, Report] = field(default_factory=dict)  # test figures, by method

    @property
    def method(self) -> Any:
        """Each lesson knows its own method's class."""
        return self.model.methods[self.verdict.method]

    @property
    def labels(self) -> tuple[str, ...]:
        return self.model.alphabet.labels

    @property
    def reference(self) -> Verdict | None:
        """The CNN's verdict, if the model has one."""
        return self.result.verdicts.get("cnn")

    @property
    def missed(self) -> str | None:
        """What was asked for, or else what the CNN is sure of, if the method says otherwise."""
        sure = self.reference.label if self.reference and self.reference.sure else None
        expected = self.asked or sure
        return None if expected == self.result.verdicts[self.verdict.method].label else expected

    def named(self, label: str) -> str:
        """As `named` in words.js: a star in a user's label must not pass for **bold**."""
        gloss = self._gloss(label)
        return (f"{label} ({gloss})" if gloss else label).replace("*", "*\u200b")

    def classes(self) -> list[dict[str, str]]:
        return [{"label": label, "gloss": self._gloss(label)} for label in self.labels]

    def networks(self, verdict: Verdict) -> list[dict[str, Any]]:
        """Each network of the verdict's method, at work on this glyph."""
        method = self.model.methods[verdict.method]
        return [
            {
                "inputs": inputs.tolist(),
                "layers": [vars(layer) for layer in network_layers(method, name, inputs)],
            }
            for name, inputs in network_inputs(verdict).items()
        ]

    def _gloss(self, label: str) -> str:
        gloss = self.model.alphabet.symbol(label).gloss
        return "" if gloss == label else gloss
