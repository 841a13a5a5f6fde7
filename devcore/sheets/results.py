"""What reading a sheet gives."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise, starmap
from typing import TypeAlias

import numpy as np

from devcore.alphabets import Alphabet
from devcore.data.lines.classes import SIGNS as SIGNS
from devcore.imaging.marks import Box

UNKNOWN = "?"
_BETWEEN_NUMBERS = (None, "+", "=", "×", "÷")  # the others stand within: 12.5, -27, (28%)

Cell: TypeAlias = tuple[int, int]  # row and column of a table, from 1


@dataclass(frozen=True, eq=False)
class SheetGlyph:
    row: int  # from 1, down the page
    number: int  # from 1, along the row
    box: Box  # left, top, right, bottom, in the file's pixels after the page's turn
    label: str | None  # None for a sign or a word, or where no rule fits
    value: int | None
    confidence: float | None
    doubt: str | None
    crop: np.ndarray = field(repr=False)  # its ink alone: uint8, dark on white
    follows_gap: bool = field(repr=False)  # wide enough to start a new number
    is_sign: bool = field(repr=False)  # outside the alphabet: a sign or a word
    sign: str | None = None  # one of SIGNS, where it is known
    cell: Cell | None = None

    @property
    def sure(self) -> bool:
        return self.doubt is None

    @property
    def stands_apart(self) -> bool:
        """Whether it stands between numbers, as a word or + does, and not within one."""
        return self.is_sign and self.sign in _BETWEEN_NUMBERS

    def text(self, *, ascii_digits: bool = False) -> str:
        if ascii_digits and self.value is not None:
            return str(self.value)
        return self.label or self.sign or UNKNOWN

    def corrected(self, choice: str, alphabet: Alphabet) -> "SheetGlyph":
        """As a person says it is: `choice` is a label of the alphabet, or one of SIGNS."""
        settled = replace(self, confidence=None, doubt=None)
        if choice in SIGNS and choice not in alphabet.labels:
            return replace(settled, label=None, value=None, is_sign=True, sign=choice)
        value = alphabet.symbol(choice).value
        return replace(settled, label=choice, value=value, is_sign=False, sign=None)


def numbered(glyphs: Iterable[SheetGlyph]) -> tuple[SheetGlyph, ...]:
    """Glyphs in reading order, with their rows and numbers counted afresh."""
    result = []
    for row, (_, members) in enumerate(groupby(glyphs, lambda glyph: glyph.row), start=1):
        number, before = 0, None
        for glyph in members:
            number += (
                before is None
                or glyph.follows_gap
                or glyph.cell != before.cell
                or glyph.stands_apart
                or before.stands_apart
            )
            before = glyph
            result.append(replace(glyph, row=row, number=number))
    return tuple(result)


@dataclass(frozen=True, eq=False)
class SheetTable:
    """A page's tables, one after another: the rows of a second are counted on from the first."""

    rows: int
    columns: int
    cells: Mapping[Cell, Box] = field(repr=False)  # where each lies, empty ones too
    starts: tuple[int, ...] = (1,)  # the first row of each table
    is_ruled: bool = True  # or else its columns were found from where the numbers stand

    @property
    def parts(self) -> list[range]:
        """The rows of each table."""
        return list(starmap(range, pairwise((*self.starts, self.rows + 1))))


@dataclass(frozen=True, eq=False)
class SheetPage:
    number: int  # from 1
    glyphs: tuple[SheetGlyph, ...]  # in reading order
    problem: str | None = None  # why there are none
    turn: float = 0  # degrees clockwise, as told or as found; boxes lie on the turned page
    turned_itself: bool = False  # the turn was found, not told
    unread: tuple[Box, ...] = ()  # writing that was found but is not among the glyphs
    table: SheetTable | None = None
    better_alphabet: str | None = None  # the id of one that reads most of the page better

    @property
    def note(self) -> str | None:
        """What a reader of the text should know: a turn, writing left out, or the problem."""
        count = len(self.unread)
        pieces = "1 piece of writing was" if count == 1 else f"{count} pieces of writing were"
        sentences = [
            self.problem,
            self.turned_itself and f"The page was turned {self.turn:g}° clockwise to read it.",
            count and f"{pieces} found but not read.",
        ]
        return " ".join(each for each in sentences if isinstance(each, str)) or None

    def lines(self, *, ascii_digits: bool = False) -> list[str]:
        """A line per row, with a space between numbers and "?" for a word or an unknown sign."""
        return [
            spelled(row, ascii_digits=ascii_digits)
            for _, row in groupby(self.glyphs, lambda glyph: glyph.row)
        ]

    def grid(self, *, spaced: bool = False) -> list[list[list[SheetGlyph]]]:
        """Rows of cells of glyphs: the tables as they stood, then other rows, a number to a cell.

        `spaced` puts a row of empty cells between two tables.
        """
        grid: list[list[list[SheetGlyph]]] = []
        parts, cells = (self.table.parts, self.table.cells) if self.table else ([], {})
        for rows in parts:
            width = max(column for row, column in cells if row in rows)
            grid += [[[] for _ in range(width)] for _ in rows]
        for glyph in self.glyphs:
            if glyph.cell:
                grid[glyph.cell[0] - 1][glyph.cell[1] - 1].append(glyph)
        for rows in reversed(parts[1:] if spaced else []):
            grid.insert(rows.start - 1, [[] for _ in grid[rows.start - 1]])
        loose = (glyph for glyph in self.glyphs if not glyph.cell)
        for _, row in groupby(loose, lambda glyph: glyph.row):
            grid.append([list(number) for _, number in groupby(row, lambda glyph: glyph.number)])
        return grid


def spelled(glyphs: Iterable[SheetGlyph], *, ascii_digits: bool = False) -> str:
    """The text of one row's glyphs, or one cell's."""
    return " ".join(
        "".join(glyph.text(ascii_digits=ascii_digits) for glyph in number)
        for _, number in groupby(glyphs, lambda glyph: glyph.number)
    )


@dataclass(frozen=True, eq=False)
class Sheet:
    pages: tuple[SheetPage, ...]

    @property
    def glyphs(self) -> tuple[SheetGlyph, ...]:
        return tuple(glyph for page in self.pages for glyph in page.glyphs)

    @property
    def text(self) -> str:
        return "\n".join(line for page in self.pages for line in page.lines())
