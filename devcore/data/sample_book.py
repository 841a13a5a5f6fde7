"""One person's own samples: collected, kept as a zip, and loaded again."""

import hashlib
import io
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Self

import numpy as np
from PIL import Image

from devcore.alphabets import ALPHABETS, Alphabet, label_folder
from devcore.data.datasets import LAYOUT, labelled_members
from devcore.data.samples import Samples
from devcore.data.synthetic.examples import example_labels, example_picture
from devcore.errors import DataError, ImageError
from devcore.files.archives import open_archive, zip_bytes
from devcore.files.decode import load_picture
from devcore.files.picture import png_bytes
from devcore.imaging.crops import LARGEST_CROP, on_paper
from devcore.imaging.glyph import SIZE, Glyph, Judge, glyph_ink, prepare_glyph
from devcore.imaging.marks import Mark
from devcore.limits import MAX_VISITOR_SAMPLES, MAX_VISITOR_ZIP_BYTES

DRAWN, LOADED, SYNTHETIC = ORIGINS = ("drawn", "loaded", "synthetic")
_STARTERS_PER_CLASS = 8
_LARGEST_PNG = 2 * LARGEST_CROP**2


@dataclass(frozen=True, eq=False)
class Sample:
    label: str
    name: str  # equal pictures get equal names, so nothing is collected twice
    png: bytes = field(repr=False)  # a tenth of the size of its pixels
    alphabet: Alphabet = field(repr=False)
    origin: str  # one of ORIGINS
    added_at: float = field(default_factory=time.time)

    @classmethod
    def from_crop(cls, label: str, crop: np.ndarray, alphabet: Alphabet, origin: str) -> Self:
        """Raises ImageError if there is no glyph in it."""
        sample = cls(label, _file_name(crop, origin), png_bytes(crop), alphabet, origin)
        _ = sample.glyph
        return sample

    @classmethod
    def from_png(
        cls, label: str, png: bytes, alphabet: Alphabet, origin: str, added_at: float
    ) -> Self:
        """A sample that was stored; thousands come at once, so its glyph is left until needed."""
        if label not in alphabet.labels or origin not in ORIGINS or len(png) > _LARGEST_PNG:
            raise DataError("This is not a sample.")
        return cls(label, _file_name(_pixels(png), origin), png, alphabet, origin, added_at)

    @property
    def is_synthetic(self) -> bool:
        return self.origin == SYNTHETIC

    @property
    def crop(self) -> np.ndarray:
        """uint8 (height, width)."""
        return _pixels(self.png)

    @property
    def size(self) -> int:
        return len(self.png) + SIZE**2

    @cached_property
    def glyph(self) -> Glyph:
        return prepare_glyph(self.crop, self.alphabet)


@dataclass(eq=False)
class SampleBook:
    alphabet: Alphabet
    # By name, oldest first. It is replaced and never changed, so other threads can read it.
    samples: dict[str, Sample] = field(default_factory=dict)
    has_had_starters: bool = False

    @property
    def size(self) -> int:
        return sum(sample.size for sample in self.samples.values())

    def of_class(self, label: str) -> list[Sample]:
        return [sample for sample in self.samples.values() if sample.label == label]

    def of_origin(self, *origins: str) -> list[Sample]:
        return [sample for sample in self.samples.values() if sample.origin in origins]

    def add(self, samples: Iterable[Sample]) -> int:
        """All of them, or none if they would not fit. A repeated picture takes the new label.

        Returns how many are new or have a new label.
        """
        held, offered = self.samples, {sample.name: sample for sample in samples}
        new = {n: s for n, s in offered.items() if n not in held or held[n].label != s.label}
        if len(merged := held | new) > MAX_VISITOR_SAMPLES:
            raise DataError(
                f"That would pass the limit of {MAX_VISITOR_SAMPLES:,} samples. Delete some first."
            )
        self.samples = merged
        return len(new)

    def add_ink(self, label: str, ink: Mark) -> Sample:
        self.add([sample := Sample.from_crop(label, on_paper(ink), self.alphabet, DRAWN)])
        return self.samples[sample.name]

    def add_crops(self, crops: Iterable[tuple[str, np.ndarray]]) -> int:
        return self.add([Sample.from_crop(*each, self.alphabet, LOADED) for each in crops])

    def add_starters(self) -> None:
        self.has_had_starters = True
        self.add(_starters(self.alphabet))

    def add_zip(self, content: bytes, judge: Judge | None = None) -> tuple[int, list[str]]:
        """Returns how many images were read, and why each of the others was not."""
        samples, problems = [], []
        with open_archive(
            content, most_files=MAX_VISITOR_SAMPLES, most_bytes=MAX_VISITOR_ZIP_BYTES
        ) as members:
            for member, label in labelled_members(members, self.alphabet, "train"):
                origin = SYNTHETIC if member.path.name.startswith(SYNTHETIC) else LOADED
                try:
                    if label not in self.alphabet.labels:
                        raise DataError(f"{label} is not in the {self.alphabet.title} alphabet.")
                    crop = _crop(member.read(), self.alphabet, judge)
                    samples.append(Sample.from_crop(label, crop, self.alphabet, origin))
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
        names = {sample.name for sample in samples}
        self.samples = {name: each for name, each in self.samples.items() if name not in names}

    def sort(self) -> None:
        self.samples = dict(sorted(self.samples.items(), key=lambda each: each[1].added_at))

    def to_zip(self) -> bytes:
        folder_of = self.alphabet.folder_of
        return zip_bytes({f"{folder_of(s.label)}/{s.name}": s.png for s in self.samples.values()})

    def for_training(self) -> Samples:
        return _labelled(self.of_origin(*ORIGINS), self.alphabet)


def crops_zip(crops: Iterable[tuple[str, np.ndarray]]) -> bytes:
    """(label, picture) pairs as `<label>/<image>`, which `devcore train` and `add_zip` read."""
    crops = list(crops)
    labels = {label for label, _ in crops}
    return zip_bytes(
        {
            f"{label_folder(label, labels)}/{i:04}-{_file_name(crop, LOADED)}": png_bytes(crop)
            for i, (label, crop) in enumerate(crops, 1)
        }
    )


def _labelled(samples: Iterable[Sample], alphabet: Alphabet) -> Samples:
    glyphs, classes, collections = [], [], []
    for sample in samples:
        with suppress(ImageError):  # a stored picture may be blank
            glyphs.append(sample.glyph)
            classes.append(alphabet.labels.index(sample.label))
            collections.append(SYNTHETIC if sample.is_synthetic else "own")
    return Samples(glyphs, np.array(classes, dtype=int), np.array(collections))


def _crop(content: bytes, alphabet: Alphabet, judge: Judge | None) -> np.ndarray:
    """A small grey picture is kept as it is, so that saved samples come back unchanged."""
    picture = load_picture(content)
    if picture.pixels.ndim == 2 and max(picture.pixels.shape) <= LARGEST_CROP:
        return picture.pixels
    return on_paper(glyph_ink(picture, alphabet, judge))


def _pixels(png: bytes) -> np.ndarray:
    try:
        with Image.open(io.BytesIO(png), formats=["PNG"]) as image:
            if image.mode == "L" and max(image.size) <= LARGEST_CROP:
                return np.asarray(image)
    except Exception as error:  # decoders raise nearly every type on damaged input
        raise ImageError("The sample’s picture is damaged.") from error
    raise ImageError(f"A sample is grey, and at most {LARGEST_CROP} pixels on a side.")


def _file_name(crop: np.ndarray, origin: str) -> str:
    digest = hashlib.sha256(repr(crop.shape).encode() + crop.tobytes()).hexdigest()[:16]
    return f"{SYNTHETIC}-{digest}.png" if origin == SYNTHETIC else f"{digest}.png"


@lru_cache(maxsize=len(ALPHABETS))
def _starters(alphabet: Alphabet) -> list[Sample]:
    rng = np.random.default_rng(0)
    return [
        Sample.from_crop(label, example_picture(label, rng), alphabet, SYNTHETIC)
        for label in example_labels(alphabet)
        for _ in range(_STARTERS_PER_CLASS)
    ]
