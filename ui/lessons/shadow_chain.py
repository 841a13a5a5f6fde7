"""What the shadow and chain code lesson replays."""

from typing import Any

import numpy as np

from devcore.methods.contour import contour_links
from devcore.methods.shadow_chain import OCTANTS, ShadowChainEvidence, chain_histograms, shadows
from devcore.methods.traces.walks import contour_walk
from ui.lessons.subject import Subject

SCRIPT = "shadow_chain.js"
REASON_STEP = 4  # Vote
SOURCE = (shadows, contour_links, chain_histograms)
BLIND_SPOT = (
    "**It cannot see how strokes are joined**: only where they lie and which way they run. "
    "Shapes that agree in those are much the same to it."
)
HINT = "Turn it a little, so that upright strokes become slopes."


def replay(subject: Subject) -> dict[str, Any]:
    evidence: ShadowChainEvidence = subject.verdict.evidence
    return {
        "image": evidence.image,
        "triangles": OCTANTS.astype(np.uint8),
        "shaded": evidence.shadows,
        "walk": contour_walk(evidence.links),
        "networks": subject.networks(subject.verdict),
        "votes": evidence.votes.tolist(),
        "weights": evidence.weights.tolist(),
        "totals": (evidence.weights @ evidence.votes).tolist(),
    }


def why_not(subject: Subject, label: str) -> str:
    votes = subject.verdict.evidence.votes
    shadow, chain = (subject.labels[index] for index in votes.argmax(axis=1))
    if shadow == chain:
        return (
            "Both its shadows and the directions of its outline look more like "
            f"{subject.named(shadow)} than like {subject.named(label)}."
        )
    ending = "the wrong vote was the stronger" if label in (shadow, chain) else "both were wrong"
    return (
        f"Its shadows look like {subject.named(shadow)} and its outline like "
        f"{subject.named(chain)}, and {ending}."
    )
