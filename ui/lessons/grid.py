"""What the grid lesson replays, and the cells that the visitor flipped."""

from dataclasses import replace
from typing import Any
from zlib import crc32

import numpy as np

from devcore.methods.grid import INK_SHARE, GridEvidence, cell_coverage, grid_cells
from devcore.methods.traces.network import flips_towards
from ui.figures.words import counted
from ui.lessons.subject import Subject

SCRIPT = "grid.js"
REASON_STEP = 0  # Cells
SOURCE = (grid_cells, cell_coverage)
BLIND_SPOT = (
    "**It cannot see inside a cell**, nor which cells a stroke joins. Shapes that pass through "
    "much the same cells are much the same to it."
)
HINT = "Lean it over, so that its strokes move into other cells."


def with_flips(subject: Subject, sent: object) -> Subject:
    """`sent` is the browser's last word on the flips; it may be about an earlier glyph."""
    if not isinstance(sent, dict) or sent.get("glyph") != _name(subject):
        return subject
    evidence: GridEvidence = subject.verdict.evidence
    asked = sent["cells"] if isinstance(sent.get("cells"), list) else []
    flips = np.reshape([cell in asked for cell in range(evidence.cells.size)], evidence.cells.shape)
    (verdict,) = subject.method.classify_cells((evidence.cells ^ flips)[None], evidence.image[None])
    return replace(subject, verdict=verdict)


def flipped_cells(subject: Subject) -> list[int]:
    return np.flatnonzero(subject.verdict.evidence.cells ^ _own_cells(subject)).tolist()


def replay(subject: Subject) -> dict[str, Any]:
    evidence: GridEvidence = subject.verdict.evidence
    count = evidence.cells.size
    one_more = evidence.cells ^ np.eye(count, dtype=bool).reshape(count, *evidence.cells.shape)
    verdicts = subject.method.classify_cells(one_more, [evidence.image] * count)
    return {
        "glyph": _name(subject),
        "image": evidence.image,
        "coverage": cell_coverage(evidence.image[None]).ravel().tolist(),
        "inkShare": INK_SHARE,
        "cells": _own_cells(subject),
        "flips": flipped_cells(subject),
        "network": subject.networks(subject.verdict)[0],
        "mending": _mending(subject, subject.missed) if subject.missed else [],
        "ifFlipped": [subject.labels.index(verdict.label) for verdict in verdicts],
    }


def why_not(subject: Subject, label: str) -> str:
    cells, name = _mending(subject, label), subject.named(label)
    if not cells:
        return f"It sees only which cells hold ink, and these are far from its idea of {name}."
    inked = int(_own_cells(subject).flat[cells].sum())
    changes = [
        *([f"ink in {counted(len(cells) - inked, 'more cell')}"] if inked < len(cells) else []),
        *([f"{counted(inked, 'inked cell')} left empty"] if inked else []),
    ]
    return (
        f"It sees only which cells hold ink, and would read {name} with {' and '.join(changes)} "
        f"(tap the ring{'s' * (len(cells) > 1)} in step 1)."
    )


def _mending(subject: Subject, label: str) -> list[int]:
    return flips_towards(subject.method, _own_cells(subject), label) or []


def _own_cells(subject: Subject) -> np.ndarray:
    return subject.result.verdicts[subject.method.id].evidence.cells


def _name(subject: Subject) -> str:
    return f"{subject.method.alphabet.id}-{crc32(subject.result.glyph.grey.tobytes())}"
