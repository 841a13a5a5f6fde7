"""A visitor's sheets: the files, what was read from them, and their corrections."""

import hashlib
import threading
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from weakref import WeakSet

from devcore.alphabets import Alphabet
from devcore.errors import ImageError
from devcore.files.decode import load_pages
from devcore.files.picture import Picture
from devcore.imaging.marks import Box
from devcore.limits import MAX_FILE_BYTES, MAX_PAGES, MAX_SERVER_SHEET_BYTES, MEGABYTE
from devcore.sheets.results import SheetGlyph, SheetPage, numbered
from ui.visit.shipped import DECODING, shipped_recognizer

DROPPED = "dropped"
_EVERYONES_FILES: "WeakSet[SheetFile]" = WeakSet()
_COUNTING = threading.Lock()


@dataclass(frozen=True, eq=False)
class DeskPage:
    as_read: SheetPage
    read_as: tuple[Alphabet, str, int]  # the alphabet, reader and turn
    corrections: dict[Box, str]  # a label, or DROPPED

    def corrected(self, glyph: SheetGlyph) -> SheetGlyph | None:
        label = self.corrections.get(glyph.box)
        if label is None or label == DROPPED:
            return None if label else glyph
        value = self.read_as[0].symbol(label).value
        return replace(glyph, label=label, value=value, confidence=None, doubt=None, is_sign=False)

    def final(self) -> SheetPage:
        kept, leaves_gap = [], False
        for glyph in self.as_read.glyphs:
            if final := self.corrected(glyph):
                kept.append(replace(final, follows_gap=final.follows_gap or leaves_gap))
            leaves_gap = not final and (leaves_gap or glyph.follows_gap or glyph.is_sign)
        return replace(self.as_read, glyphs=numbered(kept))


@dataclass(eq=False)
class SheetFile:
    name: str
    content: bytes
    pages: dict[int, DeskPage] = field(default_factory=dict)  # by number
    turns: dict[int, int] = field(default_factory=dict)
    last_page: int = MAX_PAGES  # until the real end is met
    # Boxes do not depend on the reader, so corrections outlive a change of method.
    _corrections: dict[tuple[Alphabet, int, int], dict[Box, str]] = field(default_factory=dict)

    def turn(self, number: int) -> None:
        self.turns[number] = (self.turns.get(number, 0) + 90) % 360

    def picture(self, number: int) -> Picture | None:
        """Decoded afresh each time: a page's pixels are far larger than its file."""
        with DECODING, closing(load_pages(self.content, skip=number - 1)) as pictures:
            picture = next(pictures, None)
        return picture.turned(self.turns.get(number, 0)) if picture else None

    def read(self, alphabet: Alphabet, method_id: str, most_pages: int) -> Iterator[int]:
        """Read the pages that are new or out of date, and yield each one's number."""
        for number in range(1, self.last_page + 1):
            read_as = alphabet, method_id, self.turns.get(number, 0)
            if number in self.pages and self.pages[number].read_as == read_as:
                continue
            try:
                picture = self.picture(number)
                if picture and number > most_pages:
                    raise ImageError(f"You can hold {MAX_PAGES} pages at most. Remove some files.")
            except ImageError:
                self.last_page = number - 1  # so that it is reported once
                raise
            if picture is None:
                self.last_page = number - 1
                return
            with DECODING:
                (page,) = shipped_recognizer(alphabet).read_pages(picture, method=method_id)
            corrections = self._corrections.setdefault((alphabet, read_as[2], number), {})
            self.pages = self.pages | {
                number: DeskPage(replace(page, number=number), read_as, corrections)
            }
            yield number


@dataclass(eq=False)
class SheetDesk:
    files: dict[str, SheetFile] = field(default_factory=dict)  # by a digest of name and content
    method_id: str = "cnn"
    shown: tuple[str, int] = ("", 1)  # the file and page in the picture
    refusals: list[str] = field(default_factory=list)

    @property
    def pages(self) -> dict[tuple[str, int], DeskPage]:
        files = list(self.files.items())
        return {(key, number): page for key, file in files for number, page in file.pages.items()}

    def add(self, name: str, content: bytes) -> None:
        key = hashlib.sha256(name.encode(errors="replace") + content).hexdigest()[:16]
        if key not in self.files:
            if problem := self._lack_of_room(len(content)):
                self.refusals.append(f"{name}: {problem}")
                return
            self.files[key] = SheetFile(name, content)
            with _COUNTING:
                _EVERYONES_FILES.add(self.files[key])
        self.shown = key, 1

    def remove(self, key: str) -> None:
        self.files.pop(key, None)

    def read(self, alphabet: Alphabet) -> Iterator[tuple[str, int]]:
        """Bring every file up to date, yielding each page as it is done. It can be resumed."""
        for key, file in list(self.files.items()):
            room = MAX_PAGES - len(self.pages) + len(file.pages)
            try:
                yield from ((key, number) for number in file.read(alphabet, self.method_id, room))
            except ImageError as error:
                self.refusals.append(f"{file.name}: {error}")
                if not file.pages:
                    self.remove(key)

    def _lack_of_room(self, size: int) -> str | None:
        if size + sum(len(file.content) for file in self.files.values()) > MAX_FILE_BYTES:
            return f"You can hold {MAX_FILE_BYTES // MEGABYTE} MB of files at most. Remove some."
        with _COUNTING:
            held = sum(len(file.content) for file in _EVERYONES_FILES)
        if held + size > MAX_SERVER_SHEET_BYTES:
            return "The server's memory is full of sheets. Try again in a few minutes."
        return None
