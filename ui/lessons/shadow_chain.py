"""What the shadow and chain code lesson replays."""

from typing import Any

import numpy as np

from devcore.methods.contour import contour_links
from devcore.methods.shadow_chain import OCTANTS, ShadowChainEvidence, chain_histograms, shadows
from devcore.methods.traces.walks import contour_walk
from ui.lessons.subject import Subject

SCRIPT = "shadow_chain.js"
SOURCE = (shadows, contour_links, chain_histograms)


def replay(subject: Subject) -> dict[str, Any]:
    evidence: ShadowChainEvidence = subject.verdict.evidence
    return {
        "image": evidence.image,
        "triangles": OCTANTS.astype(np.uint8),
        "shaded": evidence.shadows,
        "walk": contour_walk(evidence.links),
        "networks": [
            subject.network(evidence.shadows.mean(axis=2), "shadow"),
            subject.network(evidence.histograms, "chain"),
        ],
        "votes": evidence.votes.tolist(),
        "weights": evidence.weights.tolist(),
        "totals": (evidence.weights @ evidence.votes).tolist(),
    }
