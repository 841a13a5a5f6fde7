"""What reading a sheet gives."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import groupby

import numpy as np

from devcore.imaging.marks import Box

UNKNOWN = "?"


@dataclass(frozen=True, eq=False)
class SheetGlyph:
    row: int  # from 1, down the page
    number: int  # from 1, along the row
    box: Box  # left, top, right, bottom, in the file's pixels
    label: str | None  # None for a sign outside the alphabet, or where no rule fits
    value: int | None
    confidence: float | None
    doubt: str | None
    crop: np.ndarray = field(repr=False)  # its ink alone: uint8, dark on white
    follows_gap: bool = field(repr=False)  # wide enough to start a new number
    is_sign: bool = field(repr=False)  # outside the alphabet, so it stands between numbers

    @property
    def sure(self) -> bool:
        return self.doubt is None


def numbered(glyphs: Iterable[SheetGlyph]) -> tuple[SheetGlyph, ...]:
    """Glyphs in reading order, with their rows and numbers counted afresh."""
    result = []
    for row, (_, members) in enumerate(groupby(glyphs, lambda glyph: glyph.row), start=1):
        number, follows_sign = 0, True
        for glyph in members:
            number += glyph.follows_gap or glyph.is_sign or follows_sign
            follows_sign = glyph.is_sign
            result.append(replace(glyph, row=row, number=number))
    return tuple(result)


@dataclass(frozen=True, eq=False)
class SheetPage:
    number: int  # from 1
    glyphs: tuple[SheetGlyph, ...]  # in reading order
    problem: str | None = None  # why there are none

    def lines(self, *, ascii_digits: bool = False) -> list[str]:
        """A line per row, with a space between numbers and "?" for a glyph without a label."""

        def shown(glyph: SheetGlyph) -> str:
            return (
                str(glyph.value)
                if ascii_digits and glyph.value is not None
                else glyph.label or UNKNOWN
            )

        return [
            " ".join("".join(map(shown, number)) for _, number in groupby(row, lambda g: g.number))
            for _, row in groupby(self.glyphs, lambda glyph: glyph.row)
        ]


@dataclass(frozen=True, eq=False)
class Sheet:
    pages: tuple[SheetPage, ...]

    @property
    def glyphs(self) -> tuple[SheetGlyph, ...]:
        return tuple(glyph for page in self.pages for glyph in page.glyphs)

    @property
    def text(self) -> str:
        return "\n".join(line for page in self.pages for line in page.lines())
