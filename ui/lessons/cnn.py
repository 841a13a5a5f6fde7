"""What the CNN lesson replays. Every size comes from the model's own arrays."""

from typing import Any

import numpy as np

from devcore.methods.cnn import CnnEvidence
from devcore.methods.traces.convnet import COVER, Stage, filter_responses, hiding, stages
from devcore.networks import convnet
from ui.figures.words import percent
from ui.lessons.packing import Shades
from ui.lessons.subject import Subject

SCRIPT = "cnn.js"
REASON_STEP = 1  # All layers
SOURCE = (convnet.feature_maps, convnet.convolve, convnet.max_pool, convnet.logits)
BLIND_SPOT = (
    "**It knows only what it was shown.** It learnt from glyphs that stand roughly upright, and "
    "has no idea that a shape stays the same when it turns."
)
HINT = "Turn it further and further."
_FILTERS = 8  # offered to slide: those whose maps vary most
_SOURCES = 3  # named in a unit's sum


def replay(subject: Subject) -> dict[str, Any]:
    evidence: CnnEvidence = subject.verdict.evidence
    method, image = subject.method, evidence.image
    sums, hidden = filter_responses(method, image), hiding(method, image)
    liveliest = np.argsort(-sums.clip(0).std(axis=(1, 2)))[:_FILTERS]
    scores = hidden.scores[:, hidden.scores[0].argmax()]
    chances = np.column_stack([hidden.chances, 1 - hidden.chances.sum(axis=1)]).clip(0)
    return {
        "image": image,
        "stages": [_stage(stage) for stage in stages(method, image)],
        "filters": [
            {
                "number": index + 1,
                "weights": method.weights["conv0.weight"][:, :, 0, index].ravel().tolist(),
                "bias": method.weights["conv0.bias"][index],
                "sums": sums[index],
            }
            for index in liveliest
        ],
        "cover": COVER,
        "hidings": [
            {"top": top, "left": left, "score": score, "chances": own}
            for (top, left), score, own in zip(hidden.corners, scores[1:], chances[1:], strict=True)
        ],
        "chances": chances[0].tolist(),
        "score": scores[0],
        "importance": Shades(hidden.importance),
        "threshold": evidence.threshold,
    }


def why_not(subject: Subject, label: str) -> str:
    (best, most), chance = subject.verdict.ranking[0], dict(subject.verdict.ranking)[label]
    return (
        f"It goes by the examples that it learnt from, and by those gives {subject.named(best)} "
        f"a chance of {percent(min(most, 0.99))}, and {subject.named(label)} {percent(chance)}."
    )


def _stage(stage: Stage) -> dict[str, Any]:
    sources = np.argsort(-stage.parts, axis=1)[:, :_SOURCES]
    return {
        "count": len(stage.maps),
        "side": stage.maps.shape[1],
        "isPooled": stage.is_pooled,
        "maps": Shades(stage.maps.clip(0)),
        "sources": sources,
        "gifts": np.take_along_axis(stage.parts, sources, axis=1),
        "sums": stage.parts.sum(axis=1) + stage.biases,
        "fields": stage.fields,
    }
