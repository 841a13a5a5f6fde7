"""The public entry point: a picture in, every method's verdict out."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import chain
from typing import NamedTuple, Self, cast

from devcore.alphabets import ALPHABETS, DEVANAGARI_CHARACTERS, Alphabet
from devcore.errors import (
    DevcoreError,
    ImageError,
    ModelError,
    NoInkError,
    SeveralGlyphsError,
)
from devcore.files.archives import ArchiveSource
from devcore.files.batches import each_or_error, load_in_batches
from devcore.files.decode import Source, load_pages, load_picture
from devcore.files.picture import Picture
from devcore.imaging.choice import choose
from devcore.imaging.glyph import Glyph, normalize
from devcore.imaging.marks import Mark
from devcore.imaging.proposals import Proposal, propose
from devcore.methods.base import Method, Verdict
from devcore.methods.cnn import Cnn, is_refusal
from devcore.model import Model, find_alphabet, load_model
from devcore.paths import SHIPPED_MODELS
from devcore.sheets.reading import SheetReader
from devcore.sheets.results import Sheet, SheetPage
from devcore.sheets.several import holds_several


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
    alphabet: str = field(default="devanagari", repr=False)  # the id of the one it was read in

    @property
    def sure(self) -> bool:
        return self.doubt is None


class _Found(NamedTuple):
    picture: Picture
    first: Proposal
    others: Iterator[Proposal]


class _Prepared(NamedTuple):
    picture: Picture
    first: Proposal
    others: Iterator[Proposal]
    glyph: Glyph  # of the first


class _Chosen(NamedTuple):
    proposal: Proposal
    glyph: Glyph
    verdict: Verdict  # the judge's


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
        source = SHIPPED_MODELS if models is None else models
        return cls(load_model(source, find_alphabet(alphabet, source), method_ids))

    def recognize(self, source: Source, *, rotate: float = 0) -> Recognition:
        """Read the one glyph in a path, bytes or an array, first turned `rotate` degrees clockwise.

        Raises ImageError, or its kinds NoInkError and SeveralGlyphsError.
        """
        (result,) = self._recognize([load_picture(source).turned(rotate)])
        if isinstance(result, ImageError):
            raise result
        return result

    def recognize_many(self, sources: Iterable[Source]) -> Iterator[Recognition | ImageError]:
        """As `recognize`, in order and faster. A bad source yields its error; the rest go on."""
        for pictures in load_in_batches(sources):
            yield from self._recognize(pictures)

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

    def other_alphabet(self, result: Recognition) -> Recognition | None:
        """Where this alphabet refuses a glyph, a sure reading in the one that it fits best."""
        own = result.verdicts.get("cnn") or self._judge.classify([result.glyph])[0]
        if not is_refusal(own):
            return None
        readings = []
        for alphabet in ALPHABETS.values():
            if alphabet != self._model.alphabet and (judge := shipped_judge(alphabet)):
                glyph = normalize(result.ink, alphabet)
                if (verdict := judge.classify([glyph])[0]).sure:
                    readings.append(
                        _recognition(alphabet, verdict, {"cnn": verdict}, glyph, result.ink)
                    )
        # The letters' alphabet holds the Devanagari numerals too, and must not claim them.
        return max(
            readings,
            key=lambda each: (
                each.alphabet != DEVANAGARI_CHARACTERS.id or each.value is None,
                -each.verdicts["cnn"].evidence.outside,
            ),
            default=None,
        )

    @cached_property
    def _judge(self) -> Method:
        return judge_of(self._model)

    def _recognize(
        self, pictures: Sequence[Picture | ImageError]
    ) -> list[Recognition | ImageError]:
        """Each step over the whole batch in turn, which keeps its code in the processor's cache."""
        found = each_or_error(self._normalized, each_or_error(self._find, pictures))
        results = iter(self._classify([each for each in found if isinstance(each, _Prepared)]))
        return [next(results) if isinstance(each, _Prepared) else each for each in found]

    def _find(self, picture: Picture) -> _Found:
        proposals = propose(picture, letters=self._model.alphabet.has_letters)
        return _Found(picture, next(proposals), proposals)

    def _normalized(self, found: _Found) -> _Prepared:
        return _Prepared(*found, normalize(found.first.ink, self._model.alphabet))

    def _classify(self, batch: Sequence[_Prepared]) -> list[Recognition | ImageError]:
        if not batch:
            return []
        # First proposals are nearly always right, and are judged faster together.
        firsts = self._judge.classify([found.glyph for found in batch])
        chosen = [self._choose(*each) for each in zip(batch, firsts, strict=True)]
        glyphs, judged = [each.glyph for each in chosen], [each.verdict for each in chosen]
        columns = {
            method_id: judged if method is self._judge else method.classify(glyphs)
            for method_id, method in self._model.methods.items()
        }
        return [
            self._result(found.picture, choice, {m: column[i] for m, column in columns.items()})
            for i, (found, choice) in enumerate(zip(batch, chosen, strict=True))
        ]

    def _choose(self, found: _Prepared, first_verdict: Verdict) -> _Chosen:
        glyphs = {found.first: found.glyph}

        def judge(proposal: Proposal) -> Verdict:
            if proposal is found.first:
                return first_verdict
            glyphs[proposal] = normalize(proposal.ink, self._model.alphabet)
            return self._judge.classify([glyphs[proposal]])[0]

        proposal, verdict = choose(chain([found.first], found.others), judge)
        return _Chosen(proposal, glyphs[proposal], verdict)

    def _result(
        self, picture: Picture, choice: _Chosen, verdicts: dict[str, Verdict]
    ) -> Recognition | ImageError:
        ink, marks = choice.proposal.ink, choice.proposal.marks
        if holds_several(picture, ink, marks, choice.verdict, self._judge):
            return SeveralGlyphsError(
                "The picture holds several glyphs. Read it as a sheet (`devcore read`)."
            )
        answer = verdicts[self._headline.id]
        return _recognition(self._model.alphabet, answer, verdicts, choice.glyph, ink)


def judge_of(model: Model) -> Method:
    """Only a CNN knows what is not a glyph, so it finds the ink for the other methods too."""
    return model.methods.get("cnn") or model.spare_cnn or shipped_cnn(model.alphabet)


def shipped_judge(alphabet: Alphabet) -> Method | None:
    """None for a user's alphabet, and before a shipped one's first training."""
    try:
        return shipped_cnn(alphabet)
    except ModelError:
        return None


@cache
def shipped_cnn(alphabet: Alphabet) -> Cnn:
    return cast(Cnn, load_model(SHIPPED_MODELS, alphabet, ["cnn"]).methods["cnn"])


def _recognition(
    alphabet: Alphabet, answer: Verdict, verdicts: dict[str, Verdict], glyph: Glyph, ink: Mark
) -> Recognition:
    symbol = alphabet.symbol(answer.label) if answer.label else None
    value, name = (symbol.value, symbol.name) if symbol else (None, None)
    return Recognition(
        answer.label,
        value,
        name,
        answer.confidence,
        answer.doubt,
        verdicts,
        glyph,
        ink,
        alphabet.id,
    )
