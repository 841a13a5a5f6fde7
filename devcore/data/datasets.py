"""Folders and zips of `<label>/<image>` -> labelled glyphs."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeAlias

from devcore.alphabets import Alphabet
from devcore.data import glyph_cache
from devcore.data.samples import Samples
from devcore.errors import DataError, ImageError
from devcore.files.archives import Member, open_archive
from devcore.imaging.glyph import Glyph, prepare_glyph
from devcore.limits import MAX_DATASET_BYTES, MAX_DATASET_FILES
from devcore.progress import SILENT, Progress

Split: TypeAlias = Literal["train", "test"]
SPLITS: tuple[Split, ...] = ("train", "test")
_OUTSIDERS_PER_COLLECTION = 2500
_NOT_PICTURES = (".txt", ".json", ".csv", ".tsv", ".md", ".db", ".ini")
LAYOUT = "<label>/<image>, where a label is the character, an ASCII digit or a DHCD folder name"


@dataclass(frozen=True, eq=False)
class Collection:
    name: str
    samples: Samples
    unreadable: list[tuple[str, int]]  # the path and class of each image that gave no glyph


def load_collections(
    paths: Sequence[Path], alphabet: Alphabet, split: Split, progress: Progress = SILENT
) -> list[Collection]:
    """The collections that hold the alphabet. At least one must."""
    names = [path.resolve().name.removesuffix(".zip") for path in paths]
    names = [
        name if names.count(name) == 1 else str(path)
        for name, path in zip(names, paths, strict=True)
    ]
    collections = [
        _load_collection(path, name, alphabet, split, progress)
        for path, name in zip(paths, names, strict=True)
    ]
    if not any(len(collection.samples) for collection in collections):
        raise DataError(
            f"No readable {alphabet.id} images to {split} on in {', '.join(map(str, paths))}. "
            f"Expected {LAYOUT}, under {split}/ if there are splits."
        )
    return [each for each in collections if len(each.samples) or each.unreadable]


def load_outsiders(
    path: Path, alphabet: Alphabet, progress: Progress = SILENT, *, is_foreign: bool = False
) -> list[Glyph]:
    """Some training images of other alphabets, leaving out those that look like one of ours.

    In a foreign collection, a folder named by an ASCII digit holds that Latin digit.
    """
    with _opened(path) as members:
        labelled = labelled_members(members, alphabet, "train")
        if is_foreign:
            folders = ((member, label, member.path.parent.name) for member, label in labelled)
            labelled = [(m, name if name.isdecimal() else label) for m, label, name in folders]
        foreign = [
            member
            for member, label in labelled
            if label not in alphabet.labels and label not in alphabet.lookalikes
        ]
        foreign = foreign[:: 1 + len(foreign) // _OUTSIDERS_PER_COLLECTION]
        return [glyph for glyph in _prepare(foreign, alphabet, path, "other", progress) if glyph]


def fingerprint(path: Path) -> str:
    """Changes when a file of the collection is added, removed, renamed or changed."""
    with _opened(path) as members:
        files = [(str(member.path), member.size, member.stamp) for member in members]
    return hashlib.sha256(ascii(files).encode()).hexdigest()


def labelled_members(
    members: Sequence[Member], alphabet: Alphabet, split: Split
) -> list[tuple[Member, str]]:
    """Each image whose folder names a label, unless it lies under the other split."""
    labels = {
        name: alphabet.label_of_folder(name) for name in {m.path.parent.name for m in members}
    }
    return [
        (member, label)
        for member in members
        if (label := labels[member.path.parent.name])
        and _split_of(member) in (split, None)
        and member.path.suffix.lower() not in _NOT_PICTURES
    ]


def _split_of(member: Member) -> str | None:
    folders = (part.lower() for part in reversed(member.path.parent.parts))
    return next((folder for folder in folders if folder in SPLITS), None)


def _load_collection(
    path: Path, name: str, alphabet: Alphabet, split: Split, progress: Progress
) -> Collection:
    """The images of one split that are in the alphabet; all images, if there are no splits."""
    with _opened(path) as members:
        labelled = labelled_members(members, alphabet, split)
        own = [(member, label) for member, label in labelled if label in alphabet.labels]
        glyphs = _prepare([member for member, _ in own], alphabet, path, split, progress)
    classes = [alphabet.labels.index(label) for _, label in own]
    read = [(glyph, index) for glyph, index in zip(glyphs, classes, strict=True) if glyph]
    unreadable = [(str(own[i][0].path), classes[i]) for i, glyph in enumerate(glyphs) if not glyph]
    samples = Samples.of([glyph for glyph, _ in read], [index for _, index in read], name)
    return Collection(name, samples, unreadable)


@contextmanager
def _opened(path: Path) -> Iterator[list[Member]]:
    try:
        with open_archive(
            path, most_files=MAX_DATASET_FILES, most_bytes=MAX_DATASET_BYTES
        ) as members:
            yield members
    except DataError as error:
        raise DataError(f"{path}: {error}") from error


def _prepare(
    members: Sequence[Member], alphabet: Alphabet, path: Path, part: str, progress: Progress
) -> list[Glyph | None]:
    path = path.resolve()
    slot = f"{path} {alphabet.id} {part}"
    if (cached := glyph_cache.fetch(slot, members, alphabet)) is not None:
        return cached
    glyphs: list[Glyph | None] = []
    for member in members:
        try:
            glyphs.append(prepare_glyph(member.read(), alphabet))
        except ImageError:
            glyphs.append(None)
        progress.update(f"Preparing {path.name}", len(glyphs), len(members))
    glyph_cache.store(slot, members, alphabet, glyphs)
    return glyphs
