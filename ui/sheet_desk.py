"""A visitor's sheets: the files, what was read from them, and their corrections."""

import base64
import hashlib
import io
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

from PIL import Image

from devcore.alphabets import Alphabet
from devcore.errors import ImageError
from devcore.imaging.decode import load_pages
from devcore.imaging.marks import Box
from devcore.imaging.picture import Picture
from devcore.limits import MAX_FILE_BYTES, MAX_VISITOR_SHEETS, MEGABYTE
from devcore.sheets.results import SheetGlyph, SheetPage
from ui.shipped import DECODING, shipped_recognizer

DROPPED = "dropped"
_PREVIEW = 1400


@dataclass(frozen=True, eq=False)
class DeskPage:
    file: "SheetFile"
    as_read: SheetPage
    preview: str  # a data URI
    size: tuple[float, float]  # in the file's pixels
    corrections: dict[Box, str]  # a label, or DROPPED

    def corrected(self, glyph: SheetGlyph, alphabet: Alphabet) -> SheetGlyph | None:
        label = self.corrections.get(glyph.box)
        if label is None or label == DROPPED:
            return None if label else glyph
        return replace(
            glyph, label=label, value=alphabet.symbol(label).value, confidence=None, doubt=None
        )

    def final(self, alphabet: Alphabet) -> SheetPage:
        glyphs = (self.corrected(glyph, alphabet) for glyph in self.as_read.glyphs)
        return replace(self.as_read, glyphs=tuple(glyph for glyph in glyphs if glyph))

    def picture(self) -> Picture:
        with DECODING:
            return next(
                islice(load_pages(self.file.content), self.as_read.number - 1, None)
            ).turned(self.file.turn)


@dataclass(eq=False)
class SheetFile:
    name: str
    content: bytes
    turn: int = 0
    pages: list[DeskPage] = field(default_factory=list)
    problem: str | None = None
    _read_as: tuple[Alphabet, str, int] | None = None
    # Boxes do not depend on the reader, so corrections outlive a change of method.
    _corrections: dict[tuple[Alphabet, int, int], dict[Box, str]] = field(default_factory=dict)

    def read(self, alphabet: Alphabet, method_id: str) -> Iterator[int]:
        """Read it unless that is done, and yield each page's number on the way."""
        if self._read_as == (alphabet, method_id, self.turn):
            return
        pages: list[DeskPage] = []
        problem, pictures = None, load_pages(self.content)
        try:
            while picture := _next_picture(pictures):
                number, picture = len(pages) + 1, picture.turned(self.turn)
                with DECODING:
                    (page,) = shipped_recognizer(alphabet).read_pages(picture, method=method_id)
                corrections = self._corrections.setdefault((alphabet, self.turn, number), {})
                pages.append(
                    DeskPage(self, replace(page, number=number), *_preview(picture), corrections)
                )
                yield number
        except ImageError as error:
            problem = str(error)
        self.pages, self.problem, self._read_as = pages, problem, (alphabet, method_id, self.turn)


@dataclass(eq=False)
class SheetDesk:
    files: dict[str, SheetFile] = field(default_factory=dict)  # by a digest of name and content
    method_id: str = "cnn"
    shown: tuple[str, int] = ("", 1)  # the file and page in the picture
    refusals: list[str] = field(default_factory=list)

    @property
    def pages(self) -> dict[tuple[str, int], DeskPage]:
        return {
            (key, page.as_read.number): page
            for key, file in self.files.items()
            for page in file.pages
        }

    def remove_shown(self) -> None:
        self.files.pop(self.shown[0], None)

    def add(self, name: str, content: bytes) -> None:
        key = hashlib.sha256(name.encode(errors="replace") + content).hexdigest()[:16]
        held = len(content) + sum(len(file.content) for file in self.files.values())
        if key not in self.files and (
            len(self.files) >= MAX_VISITOR_SHEETS or held > MAX_FILE_BYTES
        ):
            self.refusals.append(
                f"{name}: The page holds {MAX_VISITOR_SHEETS} files and "
                f"{MAX_FILE_BYTES // MEGABYTE} MB at most. Remove some first."
            )
            return
        self.files.setdefault(key, SheetFile(name, content))
        self.shown = key, 1


def _next_picture(pictures: Iterator[Picture]) -> Picture | None:
    with DECODING:
        return next(pictures, None)


def _preview(picture: Picture) -> tuple[str, tuple[float, float]]:
    image = Image.fromarray(picture.pixels)
    size = image.width * picture.scale, image.height * picture.scale
    image.thumbnail((_PREVIEW, _PREVIEW))
    image.save(buffer := io.BytesIO(), "JPEG", quality=70)
    return "data:image/jpeg;base64," + base64.b64encode(buffer.getvalue()).decode(), size
