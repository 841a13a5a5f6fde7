"""A line to learn from, with the truth about every column and pixel."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Item:
    kind: int  # its class
    centre: float
    width: float
    alphabet: str | None = None  # of a digit; it need not be the one that the line is read in


@dataclass(frozen=True, eq=False)
class Line:
    strip: np.ndarray  # float32 (STRIP_HEIGHT, width); about 1 is ink
    writing: np.ndarray  # the items' ink alone
    centres: np.ndarray  # for each pixel of writing, the centre of the item that it is part of
    items: list[Item]
    alphabet: str  # that it is read in
    is_upright: bool = True
    lists_signs: bool = True  # or else there may be signs between its items
