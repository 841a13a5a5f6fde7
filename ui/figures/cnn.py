"""The CNN's card."""

from devcore.methods.base import Verdict
from devcore.methods.cnn import CnnEvidence
from ui.figures.svg import box, label, moved, pair, shades
from ui.figures.words import glossed, likelihood

_LONGEST_NAME = 8  # characters, beside its bar; a user's label may be a phrase


def card(verdict: Verdict) -> str:
    evidence: CnnEvidence = verdict.evidence
    rows = [(glossed(name), chance, "blue") for name, chance in verdict.ranking[:3]]
    rows.append(("none", evidence.outside, "orange"))
    parts = []
    for place, (name, chance, style) in enumerate(rows):
        shortened = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 2] + "…"
        parts += [
            label(0, 15 * place + 8, shortened, 10 if len(name) < 6 else 7.5, "start"),
            box(26, 15 * place + 3, max(34 * chance, 0.8), 9, style),
        ]
    alt = "The network's input, and how likely it finds: " + ", ".join(
        f"{name} {likelihood(chance)}" for name, chance, _ in rows
    )
    return pair(
        alt, moved(0, 0, shades(evidence.image), scale=60 / len(evidence.image)), "".join(parts)
    )
