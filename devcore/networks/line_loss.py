"""How far the line network's outputs are from the truth about a line."""

from collections.abc import Sequence

import numpy as np
import torch
from torch.nn import functional

from devcore.data.lines.classes import (
    CLASSES,
    FIRST_SIGN,
    LINE_ALPHABETS,
    PAPER,
    STRIP_HEIGHT,
    WORD,
)
from devcore.data.lines.line import Line
from devcore.networks.linenet import (
    CENTRE,
    OFFSET_UNIT,
    STEP,
    UPRIGHT,
    WRITTEN_IN,
)

_place = LINE_ALPHABETS.index


def line_loss(scores: torch.Tensor, cells: torch.Tensor, lines: Sequence[Line]) -> torch.Tensor:
    kinds, centres, written_in = (
        torch.from_numpy(np.stack(each)) for each in zip(*map(_column_truth, lines), strict=True)
    )
    read_in = alphabets_of(lines)[:, None].expand_as(kinds)
    upright = torch.tensor([float(line.is_upright) for line in lines])[:, None].expand_as(centres)
    is_known = torch.tensor([line.lists_signs for line in lines])[:, None] | (kinds != PAPER)
    strips, writing, owners = (
        _in_cells(np.stack([getattr(line, name) for line in lines]))
        for name in ("strip", "writing", "centres")
    )
    own, native = (
        scores.take_along_dim(alphabets[..., None, None], dim=2)[:, :, 0]
        for alphabets in (read_in, written_in)
    )
    kind_loss = functional.cross_entropy(
        native[..., :CLASSES].transpose(1, 2), kinds, reduction="none", label_smoothing=0.01
    )
    # A foreign digit is some digit to the line's own alphabet, and an unlisted sign is no digit.
    logs = own[..., :CLASSES].log_softmax(dim=-1)
    kind_loss = kind_loss - logs[..., :FIRST_SIGN].logsumexp(dim=-1) * (written_in != read_in)
    kind_loss = kind_loss.where(is_known, -logs[..., FIRST_SIGN:].logsumexp(dim=-1))
    alphabet_loss = functional.cross_entropy(
        scores[..., WRITTEN_IN].transpose(1, 2), written_in, reduction="none"
    ) * (kinds < FIRST_SIGN)
    # What a turned glyph is cannot be asked: ٧ upside down is ٨.
    kind_loss = (kind_loss + 0.5 * alphabet_loss) * (upright * (0.5 + 2 * centres))
    binary = functional.binary_cross_entropy_with_logits
    centre_loss = binary(own[..., CENTRE], centres, (0.2 + 0.8 * upright) * is_known)
    # Turned lines are few, and are weighted up so that 0 means even odds.
    turn_loss = binary(own[..., UPRIGHT], upright, (kinds != PAPER) * (4.5 - 4 * upright))
    # The blurred rim of a stroke is neither right nor wrong to keep.
    is_own = writing > 0.25
    is_clear = is_own | (writing.amax(dim=-1, keepdim=True) == 0)
    writing_loss = binary(
        cells[..., :4], is_own.float(), strips * is_clear * is_known[:, None, :, None]
    )
    weight, darkest = writing.max(dim=-1)
    places = (torch.arange(cells.shape[2]) + 0.5) * STEP
    offsets = (owners.gather(-1, darkest[..., None])[..., 0] - places) / OFFSET_UNIT
    offset_loss = functional.smooth_l1_loss(cells[..., 4], offsets, reduction="none", beta=0.2)
    offset_loss = offset_loss * weight * (is_known & ((kinds < WORD) | (kinds == PAPER)))[:, None]
    return (
        kind_loss.mean()
        + 3 * centre_loss
        + 0.6 * turn_loss
        + 6 * writing_loss
        + 3 * offset_loss.mean()
    )


def alphabets_of(lines: Sequence[Line]) -> torch.Tensor:
    return torch.tensor([_place(line.alphabet) for line in lines])


def _column_truth(line: Line) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each column: the class that stands there, how near its centre is, and its alphabet."""
    places = (np.arange(line.strip.shape[1] // STEP, dtype=np.float32) + 0.5) * STEP
    own = np.full(len(places), _place(line.alphabet))
    if not line.items:
        return np.full(len(places), PAPER), np.zeros_like(places), own
    kinds, centres, widths = np.array([(i.kind, i.centre, i.width) for i in line.items]).T[
        ..., None
    ]
    distances = np.abs(places - centres)
    depths = distances / np.maximum(widths / 2, 1.6 * STEP)
    is_inside, nearest = depths.min(axis=0) < 1, depths.argmin(axis=0)
    alphabets = np.array([_place(item.alphabet or line.alphabet) for item in line.items])
    peaks = np.exp(-0.5 * (np.maximum(distances - 1, 0) / np.clip(0.15 * widths, 1, 2.2)) ** 2)
    return (
        np.where(is_inside, kinds[nearest, 0], PAPER).astype(int),
        (peaks * (kinds < WORD)).max(axis=0).astype(np.float32),
        np.where(is_inside, alphabets[nearest], own),
    )


def _in_cells(strips: np.ndarray) -> torch.Tensor:
    """(lines, height, width) -> (lines, height / 2, width / 2, 4)."""
    cells = strips.reshape(len(strips), STRIP_HEIGHT // STEP, STEP, -1, STEP)
    return torch.from_numpy(cells).transpose(2, 3).flatten(3)
