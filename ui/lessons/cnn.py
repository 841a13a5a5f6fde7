"""The convolutional network: its feature maps, and the ink that mattered."""

from devcore.methods.cnn import CnnEvidence
from devcore.networks import convnet
from ui.figures.charts import bars
from ui.figures.cnn import feature_maps, importance
from ui.figures.words import percent
from ui.lessons.subject import Subject
from ui.widgets.step import show_figures, step

SOURCE = (convnet.feature_maps, convnet.convolve, convnet.max_pool, convnet.logits)


def walk(subject: Subject) -> None:
    verdict = subject.verdict
    evidence: CnnEvidence = verdict.evidence
    left, right = step(
        "1. Filters find the features",
        "A filter is a 3 × 3 pattern that slides over the picture and marks where it fits. The "
        "first layer finds edges; later layers find patterns in the maps before them, such as "
        "hooks and loops. The papers’ authors chose their features by hand. These were learnt.",
    )
    layers = subject.method.feature_maps(evidence)
    later = left.slider("Beside the first layer, show layer", 2, len(layers), 3)
    show_figures(
        right,
        *(
            (feature_maps(layers[n - 1], n), f"Layer {n}: 16 of its {len(layers[n - 1])} maps")
            for n in (1, later)
        ),
    )

    _, right = step(
        "2. Some ink matters more",
        "We hide one small square of the picture at a time, and ask the network again. Where "
        f"hiding the ink lowers the score for {verdict.label} most, it is drawn in the strongest "
        "orange.",
    )
    show_figures(
        right, (importance(evidence, subject.method.importance(verdict)), "The ink that mattered")
    )

    _, right = step(
        "3. Scores become a confidence",
        "The scores are turned into chances, scaled so that they match how often the network was "
        "right on held-out glyphs. One more chance is kept for “none of these”, learnt from "
        f"scribbles. Below {percent(evidence.threshold)}, the app says that it is not sure.",
    )
    rows = [
        (name, chance, percent(chance, 1))
        for name, chance in (*verdict.ranking[:5], ("∅", evidence.outside))
    ]
    show_figures(right, (bars(rows, "Chances", chosen=verdict.label), "∅ is “none of these”"))
