"""Connected marks of ink, and what their shapes say."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from devcore.imaging.ink import Ink

EIGHT_NEIGHBOURS = np.ones((3, 3), dtype=bool)
_STRAIGHT = 0.012  # variance across over variance along: a bow of about a tenth of its length


class Box(NamedTuple):
    """Pixel bounds; right and bottom are exclusive."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def side(self) -> int:
        return max(self.width, self.height)

    @property
    def slices(self) -> tuple[slice, slice]:
        return slice(self.top, self.bottom), slice(self.left, self.right)

    @classmethod
    def of_slices(cls, slices: tuple[slice, ...]) -> "Box":
        return cls(slices[1].start, slices[0].start, slices[1].stop, slices[0].stop)

    @classmethod
    def of_mask(cls, mask: np.ndarray) -> "Box":
        rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
        return cls(int(columns[0]), int(rows[0]), int(columns[-1]) + 1, int(rows[-1]) + 1)

    @classmethod
    def around(cls, boxes: Sequence["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    def overlap(self, other: "Box") -> float:
        """The share of the narrower box's columns that the other one has too."""
        shared = min(self.right, other.right) - max(self.left, other.left)
        return shared / min(self.width, other.width)

    def touches_rim(self, shape: tuple[int, ...]) -> bool:
        return min(self.left, self.top, shape[1] - self.right, shape[0] - self.bottom) <= 0

    def shifted(self, across: int, down: int) -> "Box":
        return Box(self.left + across, self.top + down, self.right + across, self.bottom + down)


@dataclass(frozen=True, eq=False)
class Mark:
    box: Box
    strength: np.ndarray  # uint8, the size of the box; 0 outside the mark

    @cached_property
    def area(self) -> int:
        return int(np.count_nonzero(self.strength))

    @cached_property
    def peak(self) -> int:
        return int(self.strength.max())

    @cached_property
    def mass(self) -> int:
        return int(self.strength.sum())

    @cached_property
    def pen(self) -> float:
        return pen_width(self.strength > 0)

    @cached_property
    def points(self) -> np.ndarray:
        """Up to about 200 of its pixels, as (x, y) in the picture."""
        rows, columns = self.strength.nonzero()
        step = max(1, len(rows) // 200) | 1
        return np.column_stack([columns[::step] + self.box.left, rows[::step] + self.box.top])

    @property
    def is_dot(self) -> bool:
        return self.box.side < 3 * self.pen

    @cached_property
    def is_straight(self) -> bool:
        if self.box.side < 6 * self.pen:
            return False
        across, along = np.linalg.eigvalsh(np.cov(self.points.T))
        return bool(across < _STRAIGHT * along)

    def distance_to(self, other: "Mark") -> float:
        offsets = self.points[:, None] - other.points[None]
        return float(np.sqrt((offsets * offsets).sum(axis=2).min()))

    def edge_contact(self, shape: tuple[int, ...]) -> int:
        """How many of its pixels lie on the rim of a picture of this shape."""
        box, pixels = self.box, self.strength
        if not box.touches_rim(shape):
            return 0
        sides = (
            (box.top == 0, pixels[0]),
            (box.bottom == shape[0], pixels[-1]),
            (box.left == 0, pixels[:, 0]),
            (box.right == shape[1], pixels[:, -1]),
        )
        return sum(int(np.count_nonzero(side)) for touches, side in sides if touches)


def rim_of(pixels: np.ndarray) -> np.ndarray:
    return np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])


def pen_width(mask: np.ndarray) -> float:
    """Twice the area over the outline, which for a long stroke is its width.

    >>> round(pen_width(np.ones((4, 400), dtype=bool)))
    5
    """
    area = np.count_nonzero(mask)
    inner = np.count_nonzero(mask[1:] & mask[:-1]) + np.count_nonzero(mask[:, 1:] & mask[:, :-1])
    outline = (4 * area - 2 * inner) * np.pi / 4  # a pixel staircase overstates the mean length
    return float(2 * area / outline) if area else 0.0


def find_marks(ink: Ink, mask: np.ndarray, *, most: int) -> list[Mark]:
    """The `most` largest connected parts of `mask` that hold strong ink, largest first."""
    labels, count = ndimage.label(mask, EIGHT_NEIGHBOURS)
    strong_areas = np.bincount(labels[mask & (ink.strength > ink.strong)], minlength=count + 1)
    places = ndimage.find_objects(labels, count)
    marks = []
    for label in (-strong_areas).argsort(kind="stable")[:most].tolist():
        if strong_areas[label]:
            place = places[label - 1]
            marks.append(Mark(Box.of_slices(place), ink.strength[place] * (labels[place] == label)))
    return marks


def joined(marks: Sequence[Mark]) -> Mark:
    if len(marks) == 1:
        return marks[0]
    box = Box.around([mark.box for mark in marks])
    strength = np.zeros((box.height, box.width), dtype=np.uint8)
    for mark in marks:
        strength[mark.box.shifted(-box.left, -box.top).slices] |= mark.strength
    return Mark(box, strength)


def part_of(mark: Mark, keep: np.ndarray) -> Mark:
    """The pixels of `mark` where `keep` is true, in a box of their own. There must be some."""
    strength = mark.strength * keep
    inner = Box.of_mask(strength > 0)
    return Mark(inner.shifted(mark.box.left, mark.box.top), strength[inner.slices])
