"""Why a paper's method did not give the expected answer, where its own evidence shows that."""

from collections.abc import Mapping

import numpy as np

from devcore.methods.base import Method, Verdict
from devcore.methods.dct import Dct
from devcore.methods.grid import Grid
from devcore.methods.segments import NAMES, BinarySegments, HalftoneSegments, Segments
from devcore.methods.shadow_chain import ShadowChain
from devcore.methods.terminals import Terminals
from devcore.networks.mlp import Mlp

_NEAR = 0.1  # a distance that is longer by less than this share is a near miss


def why_not(expected: str, method: Method, verdicts: Mapping[str, Verdict]) -> str:
    """A few words on `method`'s verdict, one of `verdicts` on one glyph; or none."""
    verdict, index = verdicts[method.id], method.alphabet.labels.index(expected)
    if verdict.label == expected:
        return ""
    reason = ""
    if isinstance(method, Segments):
        reason = _segments(method, verdicts, index)
    elif isinstance(method, Grid):
        reason = _grid(method, verdict, index)
    elif isinstance(method, ShadowChain):
        reason = _votes(verdict, index, expected)
    elif isinstance(method, Terminals):
        reason = _skeleton(verdict)
    elif isinstance(method, Dct):
        reason = _distances(verdict, index, expected)
    is_second = [label for label, _ in verdict.ranking[1:2]] == [expected]
    return reason or (f"{expected} came second." if is_second else "")


def twin_note(verdicts: Mapping[str, Verdict]) -> str:
    """The two segments methods can light the same display and still disagree."""
    binary, halftone = (verdicts.get(kind.id) for kind in (BinarySegments, HalftoneSegments))
    if not (binary and halftone) or binary.label == halftone.label:
        return ""
    is_same = np.array_equal(binary.evidence.bits, halftone.evidence.bits)
    return "Both light the same segments, but each has its own network." if is_same else ""


def _segments(method: Method, verdicts: Mapping[str, Verdict], index: int) -> str:
    if note := twin_note(verdicts):
        return note
    evidence = verdicts[method.id].evidence
    flips = _mending_flips(method, evidence.bits, index)
    if not len(flips):
        return ""
    nearest = min(flips, key=lambda s: abs(evidence.counts[s] - evidence.thresholds[s]))
    change, label = "off" if evidence.bits[nearest] else "on", method.alphabet.labels[index]
    return f"Segment “{NAMES[nearest]}” {change} would give {label}."


def _grid(method: Method, verdict: Verdict, index: int) -> str:
    flips = _mending_flips(method, verdict.evidence.cells.ravel(), index)
    return f"One flipped cell would make it {method.alphabet.labels[index]}." if len(flips) else ""


def _mending_flips(method: Method, bits: np.ndarray, index: int) -> np.ndarray:
    """The bits of which any one, flipped, makes the network answer class `index`."""
    outputs = Mlp.from_arrays(method.arrays, "network").outputs(
        bits ^ np.eye(len(bits), dtype=bool)
    )
    return np.flatnonzero(outputs.argmax(axis=1) == index)


def _votes(verdict: Verdict, index: int, expected: str) -> str:
    shadow, chain = verdict.evidence.votes.argmax(axis=1) == index
    if shadow == chain:
        return ""
    return f"The {'shadows' if shadow else 'chain code'} voted for {expected}, and lost."


def _skeleton(verdict: Verdict) -> str:
    skeleton = verdict.evidence.skeleton
    parts = {"end": skeleton.terminals, "fork": skeleton.junctions, "loop": skeleton.loops}
    counts = (f"{len(each)} {name}{'s' * (len(each) != 1)}" for name, each in parts.items())
    return f"Thinning left {', '.join(counts)}."


def _distances(verdict: Verdict, index: int, expected: str) -> str:
    if verdict.evidence.euclidean.argmin() == index:
        return f"{expected} was nearest, until length was counted."
    excess = dict(verdict.ranking)[expected] / max(verdict.ranking[0][1], 1e-9) - 1
    return f"The average {expected} is only {max(excess, 0.01):.0%} farther." * (excess < _NEAR)
