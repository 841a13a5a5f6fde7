"""What a walkthrough works on."""

from dataclasses import dataclass
from typing import Any

from devcore.files.picture import Picture
from devcore.methods.base import Verdict
from devcore.recognizer import Recognition


@dataclass(frozen=True, eq=False)
class Subject:
    picture: Picture | None
    result: Recognition
    method: Any  # each walkthrough knows its own method's class

    @property
    def verdict(self) -> Verdict:
        return self.result.verdicts[self.method.id]

    @property
    def labels(self) -> tuple[str, ...]:
        return self.method.alphabet.labels
