"""The public entry point: a picture in, every method's verdict out."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import NamedTuple, Self

from devcore.alphabets import get_alphabet
from devcore.errors import DevcoreError, ImageError, NoInkError, SeveralGlyphsError
from devcore.files.archives import ArchiveSource
from devcore.files.decode import Source, load_pages, load_picture
from devcore.files.picture import Picture
from devcore.imaging.glyph import Glyph, normalize
from devcore.imaging.ink import find_ink
from devcore.imaging.isolate import isolate_glyph
from devcore.imaging.marks import Mark
from devcore.methods.base import Method, Verdict
from devcore.model import Model, load_model
from devcore.paths import SHIPPED_MODELS
from devcore.sheets.reading import SheetReader
from devcore.sheets.results import Sheet, SheetPage
from devcore.sheets.several import holds_several

_BATCH = 32
_BATCH_PIXELS = 2_000_000  # a batch of photos is cut short, to keep memory flat


@dataclass(frozen=True, eq=False)
class Recognition:
    """The answer for one glyph: the CNN's, or the first method's where the CNN is not run."""

    label: str | None  # the best guess, sure or not; None only where no rule fits
    value: int | None  # None for a letter
    name: str | None
    confidence: float | None
    doubt: str | None  # why it is not sure
    verdicts: dict[str, Verdict] = field(repr=False)  # by method id
    glyph: Glyph = field(repr=False)  # what the methods saw
    ink: Mark = field(repr=False)  # what was taken for the glyph, and where

    @property
    def sure(self) -> bool:
        return self.doubt is None


class _Found(NamedTuple):
    picture: Picture
    ink: Mark
    marks: list[Mark]
    glyph: Glyph


class Recognizer:
    """Reads one alphabet. It holds no state, so threads may share it."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._headline = model.methods.get("cnn") or next(iter(model.methods.values()))

    @classmethod
    def load(
        cls,
        alphabet: str = "devanagari",
        *,
        models: ArchiveSource | None = None,
        methods: Sequence[str] = (),
    ) -> Self:
        """Load the shipped models, or a folder or zip of your own; all methods, or those named."""
        method_ids = [methods] if isinstance(methods, str) else methods
        return cls(
            load_model(
                SHIPPED_MODELS if models is None else models, get_alphabet(alphabet), method_ids
            )
        )

    def recognize(self, source: Source, *, rotate: float = 0) -> Recognition:
        """Read the one glyph in a path, bytes or an array, first turned `rotate` degrees clockwise.

        Raises ImageError, or its kinds NoInkError and SeveralGlyphsError.
        """
        (result,) = self._classify([self._find(source, rotate)])
        if isinstance(result, ImageError):
            raise result
        return result

    def recognize_many(self, sources: Iterable[Source]) -> Iterator[Recognition | ImageError]:
        """As `recognize`, in order and faster. A bad source yields its error; the rest go on."""
        sources = iter(sources)
        while batch := list(self._find_some(sources)):
            results = iter(self._classify([each for each in batch if isinstance(each, _Found)]))
            yield from (next(results) if isinstance(each, _Found) else each for each in batch)

    def read_sheet(
        self, source: Source, *, method: str | None = None, rotate: float | None = None
    ) -> Sheet:
        """Read every page of a scan or photo. Raises ImageError, NoInkError if all are blank."""
        sheet = Sheet(tuple(self.read_pages(source, method=method, rotate=rotate)))
        if not sheet.glyphs:
            raise NoInkError(sheet.pages[0].problem)
        return sheet

    def read_pages(
        self, source: Source, *, method: str | None = None, rotate: float | None = None
    ) -> Iterator[SheetPage]:
        """As `read_sheet`, a page at a time. A page without glyphs says why in `problem`."""
        if method is not None and method not in self._model.methods:
            raise DevcoreError(
                f"Expected one of {', '.join(self._model.methods)}; got method {method!r}."
            )
        reader = SheetReader(self._judge, self._model.methods[method] if method else self._headline)
        with closing(load_pages(source)) as pictures:
            for number, picture in enumerate(pictures, start=1):
                yield reader.read_page(picture, number, rotate)

    @cached_property
    def _judge(self) -> Method:
        """Only the CNN knows what is not a glyph, so it segments for the other methods too."""
        model = self._model
        return (
            model if "cnn" in model.methods else load_model(SHIPPED_MODELS, model.alphabet, ["cnn"])
        ).methods["cnn"]

    def _find(self, source: Source, rotate: float) -> _Found:
        alphabet, picture = self._model.alphabet, load_picture(source).turned(rotate)
        ink, marks = isolate_glyph(find_ink(picture), letters=alphabet.has_letters)
        return _Found(picture, ink, marks, normalize(ink, alphabet))

    def _find_some(self, sources: Iterator[Source]) -> Iterator[_Found | ImageError]:
        pixels = 0
        for source in islice(sources, _BATCH):
            try:
                found = self._find(source, 0)
            except ImageError as error:
                yield type(error)(*error.args)  # without the traceback, which holds the file
                continue
            yield found
            if (pixels := pixels + found.picture.pixels.size) > _BATCH_PIXELS:
                return

    def _classify(self, batch: Sequence[_Found]) -> list[Recognition | ImageError]:
        if not batch:
            return []
        glyphs, methods = [found.glyph for found in batch], self._model.methods
        rows = zip(*(method.classify(glyphs) for method in methods.values()), strict=True)
        return [
            self._result(found, dict(zip(methods, row, strict=True)))
            for found, row in zip(batch, rows, strict=True)
        ]

    def _result(self, found: _Found, verdicts: dict[str, Verdict]) -> Recognition | ImageError:
        whole = verdicts.get("cnn") or self._judge.classify([found.glyph])[0]
        if holds_several(found.picture, found.ink, found.marks, whole, self._judge):
            return SeveralGlyphsError(
                "The picture holds several glyphs. Read it as a sheet (`devcore read`)."
            )
        answer = verdicts[self._headline.id]
        symbol = self._model.alphabet.symbol(answer.label) if answer.label else None
        value, name = (symbol.value, symbol.name) if symbol else (None, None)
        return Recognition(
            answer.label,
            value,
            name,
            answer.confidence,
            answer.doubt,
            verdicts,
            found.glyph,
            found.ink,
        )
