"""One person's own samples: collected, kept as a zip, and loaded again."""

import hashlib
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from devcore.alphabets import ALPHABETS, Alphabet
from devcore.data.datasets import LAYOUT, labelled_members
from devcore.data.samples import Samples
from devcore.data.synthetic.examples import example_labels, example_picture
from devcore.errors import DataError, ImageError
from devcore.files.archives import open_archive, zip_bytes
from devcore.files.decode import load_picture
from devcore.files.picture import png_bytes
from devcore.imaging.crops import LARGEST_CROP, on_paper
from devcore.imaging.glyph import Glyph, glyph_ink, prepare_glyph
from devcore.imaging.marks import Mark
from devcore.limits import MAX_VISITOR_SAMPLES, MAX_VISITOR_ZIP_BYTES

SYNTHETIC = "synthetic"
_STARTERS_PER_CLASS = 8
_NO_WAITING = nullcontext()


@dataclass(frozen=True, eq=False)
class Sample:
    label: str
    crop: np.ndarray  # uint8 (height, width)
    glyph: Glyph
    is_synthetic: bool = False

    @cached_property
    def name(self) -> str:
        """Equal pictures get equal names, so nothing is collected twice."""
        return _file_name(self.crop, self.is_synthetic)


@dataclass(eq=False)
class SampleBook:
    alphabet: Alphabet
    samples: dict[str, Sample] = field(default_factory=dict)  # by name, oldest first
    has_had_starters: bool = False

    def of_class(self, label: str) -> list[Sample]:
        return [sample for sample in self.samples.values() if sample.label == label]

    def add(self, samples: Iterable[Sample]) -> None:
        """All of them, or none if they would not fit. A repeated picture takes the new label."""
        merged = self.samples | {sample.name: sample for sample in samples}
        if len(merged) > MAX_VISITOR_SAMPLES:
            raise DataError(
                f"That would pass the limit of {MAX_VISITOR_SAMPLES:,} samples. Delete some first."
            )
        self.samples = merged

    def add_ink(self, label: str, ink: Mark) -> None:
        self.add_crops([(label, on_paper(ink))])

    def add_crops(self, crops: Iterable[tuple[str, np.ndarray]]) -> None:
        self.add([_sample(label, crop, self.alphabet) for label, crop in crops])

    def add_starters(self) -> None:
        self.has_had_starters = True
        self.add(_starters(self.alphabet))

    def add_zip(
        self, content: bytes, turn: AbstractContextManager[object] = _NO_WAITING
    ) -> tuple[int, list[str]]:
        """Returns how many images were read, and why each of the others was not.

        `turn` is held while each image is decoded.
        """
        samples, problems = [], []
        with open_archive(
            content, most_files=MAX_VISITOR_SAMPLES, most_bytes=MAX_VISITOR_ZIP_BYTES
        ) as members:
            for member, label in labelled_members(members, self.alphabet, "train"):
                try:
                    if label not in self.alphabet.labels:
                        raise DataError(f"{label} is not in the {self.alphabet.title} alphabet.")
                    with turn:
                        crop = _crop(member.read(), self.alphabet)
                    samples.append(
                        _sample(label, crop, self.alphabet, member.path.name.startswith(SYNTHETIC))
                    )
                except (ImageError, DataError) as error:
                    problems.append(f"{member.path}: {error}")
        if not samples:
            raise DataError(
                "The zip holds no usable sample. "
                f"{problems[0] if problems else f'Expected {LAYOUT}.'}"
            )
        self.add(samples)
        return len(samples), problems

    def remove(self, samples: Iterable[Sample]) -> None:
        for sample in list(samples):
            self.samples.pop(sample.name, None)

    def to_zip(self) -> bytes:
        return zip_bytes(
            {f"{s.label}/{s.name}": png_bytes(s.crop) for s in list(self.samples.values())}
        )

    def for_training(self) -> Samples:
        samples = list(self.samples.values())
        return Samples(
            [sample.glyph for sample in samples],
            np.array([self.alphabet.labels.index(sample.label) for sample in samples], dtype=int),
            np.array([SYNTHETIC if sample.is_synthetic else "own" for sample in samples]),
        )


def crops_zip(crops: Iterable[tuple[str, np.ndarray]]) -> bytes:
    """(label, picture) pairs as `<label>/<image>`, which `devcore train` and `add_zip` read."""
    return zip_bytes(
        {
            f"{label}/{i:04}-{_file_name(crop, False)}": png_bytes(crop)
            for i, (label, crop) in enumerate(crops, 1)
        }
    )


def _sample(label: str, crop: np.ndarray, alphabet: Alphabet, is_synthetic: bool = False) -> Sample:
    return Sample(label, crop, prepare_glyph(crop, alphabet), is_synthetic)


def _crop(content: bytes, alphabet: Alphabet) -> np.ndarray:
    """A small grey picture is kept as it is, so that saved samples come back unchanged."""
    picture = load_picture(content)
    if picture.pixels.ndim == 2 and max(picture.pixels.shape) <= LARGEST_CROP:
        return picture.pixels
    return on_paper(glyph_ink(picture, alphabet))


def _file_name(crop: np.ndarray, is_synthetic: bool) -> str:
    digest = hashlib.sha256(repr(crop.shape).encode() + crop.tobytes()).hexdigest()[:16]
    return f"{SYNTHETIC}-{digest}.png" if is_synthetic else f"{digest}.png"


@lru_cache(maxsize=len(ALPHABETS))
def _starters(alphabet: Alphabet) -> list[Sample]:
    rng = np.random.default_rng(0)
    return [
        _sample(label, example_picture(label, rng), alphabet, is_synthetic=True)
        for label in example_labels(alphabet)
        for _ in range(_STARTERS_PER_CLASS)
    ]
