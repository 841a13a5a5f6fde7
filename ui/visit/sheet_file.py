"""One file on the Sheet page, and the pages that have been read from it."""

import hashlib
import threading
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache, cached_property

from devcore.alphabets import Alphabet
from devcore.errors import ImageError
from devcore.files.decode import load_pages
from devcore.files.picture import Picture
from devcore.imaging.marks import Box
from devcore.sheets.reading import SheetReader
from devcore.sheets.results import SheetGlyph, SheetPage
from ui.visit.edits import Edit, EditedPage, View, edited

# Reading a page takes hundreds of megabytes, so visitors take turns at it.
READING = threading.BoundedSemaphore(2)
_GLYPH_BYTES = 700  # the Python objects of a glyph, without its crop


@dataclass(eq=False)
class ReadPage:
    content: bytes = field(repr=False)
    as_read: SheetPage
    reader: SheetReader
    told_turn: float | None
    _boxed: dict[Box, SheetGlyph | None] = field(default_factory=dict)
    _edited: EditedPage | None = None

    @property
    def alphabet(self) -> Alphabet:
        return self.reader.reader.alphabet

    @property
    def view(self) -> View:
        return View(self.as_read.number, self.alphabet.id, self.as_read.turn)

    @cached_property
    def size(self) -> int:
        return sum(glyph.crop.nbytes + _GLYPH_BYTES for glyph in self.as_read.glyphs)

    def picture(self) -> Picture:
        """Turned as it was read. Decoded afresh: a page's pixels are far larger than its file."""
        picture = _picture(self.content, self.as_read.number)
        assert picture is not None
        return picture.turned(self.as_read.turn)

    def edited(self, edits: tuple[Edit, ...]) -> EditedPage:
        picture = cache(self.picture)

        def read_box(box: Box) -> SheetGlyph | None:
            if box not in self._boxed:
                try:
                    self._boxed[box] = self.reader.read_box(picture(), box)
                except ImageError:
                    self._boxed[box] = None
            return self._boxed[box]

        if (last := self._edited) is None or last.edits != edits:
            last = self._edited = edited(self.as_read, edits, self.alphabet, read_box)
        return last


@dataclass(eq=False)
class SheetFile:
    name: str
    content: bytes = field(repr=False)
    pages: dict[int, ReadPage] = field(default_factory=dict)  # by number
    known_pages: int = 0  # how many it has at least
    has_ended: bool = False  # so it has no more than those
    damage: str = ""  # why the next page cannot be read
    hold_up: str = ""  # why the next page has to wait

    @cached_property
    def digest(self) -> str:
        """Corrections belong to the content, so they come back to a renamed file too."""
        return hashlib.sha256(self.content).hexdigest()[:32]

    @property
    def key(self) -> str:
        name = hashlib.sha256(self.name.encode(errors="replace")).hexdigest()
        return f"{self.digest[:16]}{name[:8]}"

    @property
    def size(self) -> int:
        return len(self.content) + sum(page.size for page in self.pages.values())

    @property
    def shortfall(self) -> str | None:
        """Which pages are left out, and why."""
        reason = self.hold_up or self.damage
        return f"Not read from page {len(self.pages) + 1} on. {reason}" if reason else None

    def open_page(self, number: int) -> Picture | None:
        """None past the last page, or at a damaged one."""
        try:
            picture = _picture(self.content, number)
        except ImageError as error:
            picture, self.damage = None, str(error)
        if picture:
            self.known_pages = max(self.known_pages, number)
        else:
            self.known_pages, self.has_ended = number - 1, True
        return picture

    def read_page(self, number: int, reader: SheetReader, turn: float | None) -> bool:
        """Returns whether there is such a page."""
        with READING:
            if picture := self.open_page(number):
                page = ReadPage(self.content, reader.read_page(picture, number, turn), reader, turn)
                self.pages = self.pages | {number: page}
        return picture is not None


def _picture(content: bytes, number: int) -> Picture | None:
    with closing(load_pages(content, skip=number - 1)) as pictures:
        return next(pictures, None)
