"""Halftoning and the 16-segment display."""

import numpy as np
from PIL import Image

from devcore.imaging.glyph import SIZE
from devcore.imaging.halftone import (
    KERNELS,
    MODEL_KERNEL,
    diffusion_step,
    halftone,
    halftone_planes,
)
from devcore.methods.segments import (
    NAMES,
    SegmentsEvidence,
    ink_levels,
    lit_segments,
    segment_counts,
)
from ui.figures.charts import network
from ui.figures.segments import counts, diffusion, display, kernel_shares, segment_pixels
from ui.figures.svg import bitmap, panel, raster
from ui.lessons.subject import Subject
from ui.widgets.step import show_figures, step

SOURCE = (ink_levels, halftone, segment_counts, lit_segments)


def walk(subject: Subject) -> None:
    _halftoning(subject)
    _segments(subject.verdict.evidence)
    _, right = step(
        "3. Sixteen bits go into a small network",
        "The network never sees the glyph, only which segments are lit. Two hidden layers mix the "
        "bits, and the strongest output is the answer. Glyphs that light the same segments must "
        "get the same answer, and that limits how good this method can be.",
    )
    show_figures(
        right,
        (
            network(subject.verdict.evidence.layers, subject.labels),
            "Stronger colour is more active.",
        ),
        wide=True,
    )


def _halftoning(subject: Subject) -> None:
    left, right = step(
        "1. Grey becomes black and white",
        "The binary method keeps each pixel that is over half dark. Halftoning rounds one pixel "
        "at a time, and hands the rounding error to its neighbours, so that grey turns into a "
        "spray of dots. Black ink leaves little to round: try a paler one.",
    )
    kernel = left.segmented_control(
        "Error goes by", list(KERNELS), default=MODEL_KERNEL, required=True
    )
    darkness = left.slider("Ink, as a share of its real darkness", 20, 100, 60, 5, format="%d%%")
    levels = ink_levels([subject.result.glyph])[0] * darkness / 100
    inked = np.flatnonzero(levels >= 0.9 * levels.max())
    index = left.slider("Stop after pixel", 1, SIZE * SIZE, int(inked[len(inked) // 2]) + 1) - 1
    now = diffusion_step(levels, kernel, index)
    show_figures(
        right,
        (
            diffusion(now),
            f"Grey {now.level:.2f}, with errors handed in {now.value:.2f}, rounds to {now.output}.",
        ),
        (kernel_shares(kernel, now), "The error goes to the pixels still to come."),
    )
    binary, dots = (
        subject.result.verdicts[m].evidence.image for m in ("segments-binary", "segments-halftone")
    )
    show_figures(
        right,
        (panel("The binary glyph", bitmap(binary)), "What the binary model reads"),
        (panel("The halftoned glyph", bitmap(dots)), "What the halftone model reads"),
        (
            panel(f"Halftoned by {kernel}", bitmap(halftone(levels[None], kernel)[0])),
            f"{kernel}, at {darkness}%",
        ),
    )
    if subject.picture and subject.picture.pixels.ndim == 3:
        crop = Image.fromarray(subject.picture.pixels[subject.result.ink.box.slices])
        planes = halftone_planes(np.asarray(crop.resize((SIZE, SIZE))), kernel)
        names = ("Red", "Green", "Blue")
        show_figures(
            right.expander("Colour, plane by plane"),
            *(
                (panel(f"{name} plane", raster(planes * (np.arange(3) == i))), name)
                for i, name in enumerate(names)
            ),
            (panel("The three planes together", raster(planes)), "Together"),
        )
    else:
        left.caption("Upload a colour picture to see it halftoned plane by plane.")


def _segments(evidence: SegmentsEvidence) -> None:
    left, right = step(
        "2. The ink lights a display",
        "Each ink pixel counts for the closest of 16 segments. A segment lights when its count "
        "passes its own threshold, which grows with the glyph’s ink, so a fat pen does not light "
        "them all.",
    )
    name = left.select_slider("Look at segment", list(NAMES), NAMES[int(evidence.counts.argmax())])
    index = NAMES.index(name)
    outcome = "lit" if evidence.bits[index] else "dark"
    tally = (
        f"{evidence.counts[index]:.0f} pixels against {evidence.thresholds[index]:.0f}: {outcome}"
    )
    show_figures(
        right,
        (segment_pixels(evidence, index), f"Segment {name} has {tally}"),
        (display(evidence), "The display"),
    )
    show_figures(
        right,
        (counts(evidence, index), "Counts, thresholds (the ticks) and the 16 bits"),
        wide=True,
    )
