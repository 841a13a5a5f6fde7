"""Folders and zips of `<label>/<image>`, and published data sets -> labelled glyphs."""

import hashlib
from collections.abc import Iterator, Sequence, Set
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePath, PurePosixPath
from typing import Literal, TypeAlias

from devcore.alphabets import Alphabet, folder_label
from devcore.data import glyph_cache
from devcore.data.published import published_members
from devcore.data.samples import Samples
from devcore.data.writers import set_aside, writer_of
from devcore.errors import DataError, ImageError
from devcore.files.archives import Member, open_archive
from devcore.files.folders import LeaveOut, LeftOut, in_counting_order, tell_nobody
from devcore.imaging.glyph import Glyph, Judge, prepare_glyph
from devcore.limits import MAX_DATASET_BYTES, MAX_DATASET_FILES
from devcore.progress import SILENT, Progress

Split: TypeAlias = Literal["train", "test"]
Classed: TypeAlias = list[tuple[Member, int]]
SYNTHETIC = "synthetic"  # how the name of a synthetic sample's file starts
_LAYOUT_FILE = "samples.json"
SPLITS: tuple[Split, ...] = ("train", "test")
_OUTSIDERS_PER_COLLECTION = 2500
_NOT_PICTURES = (".txt", ".json", ".csv", ".tsv", ".md", ".db", ".ini")
LAYOUT = "<label>/<image>, where a label is the character, an ASCII digit or a DHCD folder name"
_OTHER_FORMATS = "or the name of one IDX, .npz or CSV file, not of a folder or zip around it"
NEW_ALPHABET = "For another alphabet, train with --new-alphabet NAME."


@dataclass(frozen=True, eq=False)
class Collection:
    name: str
    samples: Samples
    unreadable: list[tuple[str, int]]  # the path and class of each image that gave no glyph
    paths: Sequence[str] = ()  # of each sample, within the collection


def load_collections(
    paths: Sequence[Path],
    alphabet: Alphabet,
    split: Split,
    progress: Progress = SILENT,
    *,
    writers_seen: Set[str] | None = None,
    judge: Judge | None = None,
) -> list[Collection]:
    """The collections that hold the alphabet. At least one must.

    Images in no split are divided by writer, where writers are known: see `writers.py`.
    `judge` chooses the ink, as it does in recognition. `progress` is told of whatever is left out.
    """
    collections = []
    for path, name in zip(paths, _names(paths), strict=True):
        left_out = LeftOut()
        with _opened(path, left_out.add) as members:
            own = _own_members(members, alphabet, split, left_out)
            own = _by_writer(own, split, writers_seen, left_out)
            glyphs = _prepare([member for member, _ in own], alphabet, judge, path, split, progress)
        collections.append(collection := _collection(name, own, glyphs))
        for line in (*left_out.lines(), *_remarks(collection, own, split, writers_seen)):
            progress.note(f"{name}: {line}")
    if not any(len(collection.samples) for collection in collections):
        raise DataError(
            f"No readable {alphabet.id} images to {split} on in {', '.join(map(str, paths))}. "
            f"Expected {LAYOUT}, under {split}/ if there are splits; {_OTHER_FORMATS}. "
            f"{NEW_ALPHABET}"
        )
    return [each for each in collections if len(each.samples) or each.unreadable]


def lacks_splits(collection: Collection) -> bool:
    """Whether some of its images serve both training and testing."""
    paths = map(PurePosixPath, collection.paths)
    return any(_split_of(path) is None and not writer_of(path) for path in paths)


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
        glyphs = _prepare(foreign, alphabet, None, path, "other", progress)
    return [glyph for glyph in glyphs if glyph]


def load_in_between(path: Path, alphabet: Alphabet, progress: Progress = SILENT) -> list[Glyph]:
    """The training images of the foreign symbol that lies between two of the alphabet's."""
    if not alphabet.ambiguous:
        return []
    with _opened(path) as members:
        labelled = labelled_members(members, alphabet, "train")
        chosen = [member for member, label in labelled if label == alphabet.ambiguous[2]]
        glyphs = _prepare(chosen, alphabet, None, path, "between", progress)
    return [glyph for glyph in glyphs if glyph]


def labels_in(paths: Sequence[Path]) -> list[str]:
    """What the collections call the classes of their training images, in counting order."""
    labels: set[str] = set()
    for path in paths:
        with _opened(path) as members:
            labels.update(labels_of(members))
    if not labels:
        raise DataError(
            f"No labelled images to train on in {', '.join(map(str, paths))}. "
            f"Expected <label>/<image>, {_OTHER_FORMATS}."
        )
    return in_counting_order(labels)


def labels_of(members: Sequence[Member]) -> list[str]:
    """As `labels_in`, for one open folder or zip."""
    folders = {member.path.parent.name for member in members if _is_image(member, "train")}
    named = (name for name in folders if name.strip().lower() not in ("", *SPLITS))
    return in_counting_order(set(map(folder_label, named)))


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
        if (label := labels[member.path.parent.name]) and _is_image(member, split)
    ]


def _is_image(member: Member, split: Split) -> bool:
    return (
        _split_of(member.path) in (split, None) and member.path.suffix.lower() not in _NOT_PICTURES
    )


def _split_of(path: PurePath) -> str | None:
    folders = (part.lower() for part in reversed(path.parent.parts))
    return next((folder for folder in folders if folder in SPLITS), None)


def _names(paths: Sequence[Path]) -> list[str]:
    """Short where that tells them apart, and always text that UTF-8 can hold."""
    names = [path.resolve().name.removesuffix(".zip") for path in paths]
    return [
        (name if names.count(name) == 1 else str(path)).encode("utf-8", "backslashreplace").decode()
        for name, path in zip(names, paths, strict=True)
    ]


def _own_members(
    members: Sequence[Member], alphabet: Alphabet, split: Split, left_out: LeftOut
) -> Classed:
    """The images of one split that are in the alphabet; all images, if there are no splits."""
    labels = dict(labelled_members(members, alphabet, split))
    own = []
    for member in members:
        if (label := labels.get(member)) in alphabet.labels:
            own.append((member, alphabet.labels.index(label)))
        elif label:
            left_out.add(member.path, "of another alphabet")
        elif _split_of(member.path) in (split, None) and member.path.name != _LAYOUT_FILE:
            is_picture = member.path.suffix.lower() not in _NOT_PICTURES
            left_out.add(member.path, "in no label's folder" if is_picture else "not a picture")
    return own


def _by_writer(own: Classed, split: Split, seen: Set[str] | None, left_out: LeftOut) -> Classed:
    writers = [
        writer_of(member.path) if _split_of(member.path) is None else "" for member, _ in own
    ]
    known = set(writers) - {""}
    if split == "train":
        unwanted, reason = set_aside(known), "by writers who are set aside for `evaluate`"
    else:
        unwanted = known - set_aside(known) if seen is None else known & seen
        reason = "by writers who are trained on"
    if unwanted >= set(writers):  # a flattering figure, called so, is more use than none
        return own
    for (member, _), writer in zip(own, writers, strict=True):
        if writer in unwanted:
            left_out.add(member.path, reason)
    return [each for each, writer in zip(own, writers, strict=True) if writer not in unwanted]


def _collection(name: str, own: Classed, glyphs: Sequence[Glyph | None]) -> Collection:
    rows = [(member.path, index, glyph) for (member, index), glyph in zip(own, glyphs, strict=True)]
    read = [(path, index) for path, index, glyph in rows if glyph]
    samples = Samples.of(
        [glyph for glyph in glyphs if glyph],
        [index for _, index in read],
        name,
        [writer_of(path) for path, _ in read],
    )
    unreadable = [(str(path), index) for path, index, glyph in rows if not glyph]
    return Collection(name, samples, unreadable, [str(path) for path, _ in read])


def _remarks(
    collection: Collection, own: Classed, split: Split, seen: Set[str] | None
) -> Iterator[str]:
    if bad := collection.unreadable:
        yield f"{len(bad)} {split} images gave no glyph, such as {bad[0][0]}"
    if synthetic := sum(member.path.name.startswith(SYNTHETIC) for member, _ in own):
        yield f"{synthetic} of {len(own)} {split} images are synthetic"
    if seen and (familiar := seen & set(collection.samples.writers)):
        yield f"the model was trained on {len(familiar)} of these writers, which flatters it"


@contextmanager
def _opened(path: Path, leave_out: LeaveOut = tell_nobody) -> Iterator[list[Member]]:
    try:
        if (published := published_members(path)) is not None:
            yield published
            return
        with open_archive(
            path, most_files=MAX_DATASET_FILES, most_bytes=MAX_DATASET_BYTES, leave_out=leave_out
        ) as members:
            yield members
    except DataError as error:
        raise DataError(f"{path}: {error}") from error


def _prepare(
    members: Sequence[Member],
    alphabet: Alphabet,
    judge: Judge | None,
    path: Path,
    part: str,
    progress: Progress,
) -> list[Glyph | None]:
    path = path.resolve()
    slot = f"{path} {alphabet.id} {part}"
    recipe = glyph_cache.recipe_of(alphabet, judge)
    if (cached := glyph_cache.fetch(slot, members, recipe)) is not None:
        return cached
    glyphs: list[Glyph | None] = []
    for member in members:
        try:
            glyphs.append(prepare_glyph(member.read(), alphabet, judge))
        except ImageError:
            glyphs.append(None)
        progress.update(f"Preparing {path.name}", len(glyphs), len(members))
    glyph_cache.store(slot, members, recipe, glyphs)
    return glyphs
