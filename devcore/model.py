"""Trained methods for one alphabet, and their files: `model.json` and an `.npz` per method."""

import base64
import hashlib
import io
import json
import os
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from devcore.alphabets import ALPHABETS, Alphabet, alphabet_id
from devcore.errors import DataError, DevcoreError, ModelError
from devcore.files.archives import ArchiveSource, Member, open_archive, zip_bytes
from devcore.files.folders import is_folder
from devcore.files.writing import json_bytes, set_aside, write_together
from devcore.imaging.glyph import SIZE
from devcore.limits import MAX_MODEL_BYTES
from devcore.methods import METHODS, get_method
from devcore.methods.base import Arrays, Method

FORMAT = 2  # adds a user's alphabet and the quick CNN; a model with neither is written as 1
MANIFEST = "model.json"
_LINE_NETWORK = "lines"  # its folder stands among the alphabets'
_MOST_FILES = 100
_LONGEST_AXIS = 8192
_REMEDY = "Restore it (reinstall, for the shipped models), or make it again with `devcore train`."


@dataclass(frozen=True, eq=False)
class Model:
    alphabet: Alphabet
    methods: dict[str, Method]
    records: dict[str, dict[str, Any]]  # for each method: its training data, seed and settings
    # A user's alphabet has a typical sample of each label: a PNG, dark on white.
    pictures: dict[str, bytes] = field(default_factory=dict)
    spare_cnn: Method | None = None  # a user's alphabet needs it to find ink, even if not asked for


@dataclass(frozen=True)
class _Manifest:
    alphabet: Alphabet
    records: dict[str, dict[str, Any]]
    pictures: dict[str, bytes]


def load_model(source: ArchiveSource, alphabet: Alphabet, method_ids: Sequence[str] = ()) -> Model:
    """The given methods, or all that are there, from a folder, a zip or a zip's bytes."""
    with _reader(source, alphabet) as (place, read):
        manifest = _manifest_of(alphabet, read(MANIFEST), f"{place}{MANIFEST}")
        if manifest.alphabet != alphabet:
            raise ModelError(f"{place}{MANIFEST} is of another alphabet called {alphabet.title}.")
        records = manifest.records

        def load(method_id: str) -> Method:
            kind, name = get_method(method_id), f"{method_id}.npz"
            if method_id not in records:
                raise ModelError(
                    f"{place}{name} is missing: the model has only {', '.join(records)}. "
                    f"Add it with `devcore train --method {method_id}`."
                )
            content = _weights(read, name, records[method_id])
            try:
                if not _matches(content, records[method_id]):
                    raise ValueError("its checksum is wrong")
                (method := kind(alphabet, _unpack(content))).check()
            except Exception as error:  # wrong arrays can fail in any way
                raise ModelError(f"{place}{name} is damaged ({error}). {_REMEDY}") from error
            return method

        methods = {m: load(m) for m in method_ids or [m for m in METHODS if m in records]}
        spare_cnn = load("cnn") if alphabet.is_own and "cnn" not in methods else None
    return Model(alphabet, methods, {m: records[m] for m in methods}, manifest.pictures, spare_cnn)


def alphabets_in(source: ArchiveSource) -> list[Alphabet]:
    """The alphabet of each model in a folder, a zip or a zip's bytes, shipped or a user's."""
    manifests = [_parse_manifest(read(), name) for name, read in _manifests_in(source).items()]
    return list({each.alphabet.id: each.alphabet for each in manifests}.values())


def find_alphabet(name: str, source: ArchiveSource) -> Alphabet:
    """A shipped alphabet, or else the user's alphabet of that name among some models."""
    if name in ALPHABETS:
        return ALPHABETS[name]
    wanted, known = alphabet_id(str(name)), list(ALPHABETS)
    manifests = _manifests_in(source)
    for place, read in manifests.items():
        try:
            alphabet = _parse_manifest(read(), place).alphabet
        except ModelError:
            if len(manifests) == 1 or Path(place).parent.name == wanted:
                raise
            continue  # another alphabet's damage must not lock this one
        if alphabet.is_own:
            if alphabet.id == wanted:
                return alphabet
            known.append(alphabet.id)
    raise DevcoreError(
        f"Expected one of {', '.join(known)}; got alphabet {name!r}. "
        "For one of your own, name the folder of its model too."
    )


def save_model(model: Model, folder: Path) -> None:
    """Write into the alphabet's folder, keeping the other methods that are there."""
    with _writing(folder, model.alphabet) as own:
        saved = _saved_manifest(own, model.alphabet)
        _recover(own, saved.records)
        weights, manifest = _files(model, saved if saved.alphabet == model.alphabet else None)
        write_together({own / name: weights[name] for name in weights}, own / MANIFEST, manifest)


def check_writable(folder: Path, alphabet: Alphabet) -> None:
    """Find out before a long training run, not after it."""
    with _writing(folder, alphabet) as own:
        saved_records(own, alphabet)
        tempfile.TemporaryFile(dir=own).close()


def saved_records(folder: Path, alphabet: Alphabet) -> dict[str, dict[str, Any]]:
    """The record of each method that a folder holds under the alphabet's name."""
    return _saved_manifest(folder, alphabet).records


def saved_checksums(folder: Path) -> dict[str, str] | None:
    """Which weights an alphabet's folder holds, by method; None if it has no sound manifest."""
    with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        records = json.loads(_read_file(folder / MANIFEST))["methods"]
        return {method_id: record["sha256"] for method_id, record in records.items()}
    return None


def is_quick(record: dict[str, Any]) -> bool:
    """Whether a CNN's record says that it borrowed its convolutions."""
    return isinstance(settings := record.get("settings"), dict) and settings.get("quick") is True


def model_zip(model: Model) -> bytes:
    weights, manifest = _files(model, None)
    files = weights | {MANIFEST: manifest}
    return zip_bytes({f"{model.alphabet.id}/{name}": files[name] for name in files})


def alphabet_folder(folder: Path, alphabet: Alphabet) -> Path:
    """People name either the folder of all alphabets or the alphabet's own.

    Reading and writing both ask here, so a path means the same to `--out` and to `--models`.
    """
    inner = folder / alphabet.id
    with suppress(OSError):  # a locked folder is reported when it is used
        if (folder / MANIFEST).exists() or (folder.name == alphabet.id and not inner.is_dir()):
            return folder
    return inner


def _saved_manifest(folder: Path, alphabet: Alphabet) -> _Manifest:
    path = alphabet_folder(folder, alphabet) / MANIFEST
    if not path.exists():
        return _Manifest(alphabet, {}, {})
    return _manifest_of(alphabet, _read_file(path), str(path))


def _manifests_in(source: ArchiveSource) -> dict[str, Callable[[], bytes]]:
    """How to read each alphabet's manifest, by its name in messages."""
    if isinstance(source, bytes) or Path(source).is_file():
        with _zip_members(source) as (place, members):
            return {
                f"{place}{member.path}": partial(bytes, member.read())
                for member in members
                if member.path.name == MANIFEST and member.path.parent.name != _LINE_NETWORK
            }
    if not is_folder(source):
        raise ModelError(f"{source} is missing. {_REMEDY}")
    paths = [*Path(source).glob(MANIFEST)] or sorted(Path(source).glob(f"*/{MANIFEST}"))
    return {str(p): partial(_read_file, p) for p in paths if p.parent.name != _LINE_NETWORK}


@contextmanager
def _writing(folder: Path, alphabet: Alphabet) -> Iterator[Path]:
    own = alphabet_folder(folder, alphabet)
    try:
        own.mkdir(parents=True, exist_ok=True)
        yield own
    except OSError as error:
        raise ModelError(
            f"The model cannot be written to {own}: {error.strerror}. What was there is unchanged."
        ) from error


def _recover(folder: Path, records: dict[str, dict[str, Any]]) -> None:
    """Put back the weights that a killed save had set aside."""
    for method_id in records.keys() & METHODS.keys():
        path = folder / f"{method_id}.npz"
        if (old := set_aside(path)).exists():
            if _matches(old.read_bytes(), records[method_id]):
                old.replace(path)
            else:
                old.unlink()


def _weights(read: Callable[[str], bytes], name: str, record: dict[str, Any]) -> bytes:
    """A method's file; or, during a save or after a killed one, the file that was set aside."""
    with suppress(ModelError):
        if _matches(old := read(set_aside(Path(name)).name), record):
            return old
    return read(name)


def _matches(content: bytes, record: dict[str, Any]) -> bool:
    return hashlib.sha256(content).hexdigest() == record.get("sha256")


def _files(model: Model, kept: _Manifest | None) -> tuple[dict[str, bytes], bytes]:
    """The weights by file name, and the manifest, which goes on listing what is `kept`."""
    alphabet, weights, records = model.alphabet, {}, dict(kept.records if kept else {})
    for method_id, method in model.methods.items():
        content = weights[f"{method_id}.npz"] = _pack(method.arrays)
        checks = {"sha256": hashlib.sha256(content).hexdigest(), "bytes": len(content)}
        records[method_id] = model.records[method_id] | checks
    manifest: dict[str, Any] = {
        "format": FORMAT if alphabet.is_own or is_quick(records.get("cnn", {})) else 1,
        "alphabet": alphabet.id,
    }
    if alphabet.is_own:
        pictures = (kept.pictures if kept else {}) | model.pictures
        encoded = {label: base64.b64encode(png).decode() for label, png in pictures.items()}
        manifest |= alphabet.to_json() | {"methods": records, "pictures": encoded}
    else:
        manifest |= {"labels": " ".join(alphabet.labels), "methods": records}
    return weights, json_bytes(manifest, indent=1)


@contextmanager
def _reader(
    source: ArchiveSource, alphabet: Alphabet
) -> Iterator[tuple[str, Callable[[str], bytes]]]:
    """How to name the model's files in messages, and how to read one."""
    if not isinstance(source, bytes) and not Path(source).is_file():
        folder = alphabet_folder(Path(source), alphabet)
        if not is_folder(folder) and (held := [Path(m).parent.name for m in _manifests_in(source)]):
            raise ModelError(
                f"{folder / MANIFEST} is missing: {source} holds only {', '.join(held)}. "
                "Choose an alphabet that it holds, or name no models to use the shipped ones."
            )
        yield f"{folder}{os.sep}", lambda name: _read_file(folder / name)
        return
    with _zip_members(source) as (place, members):
        own = [member for member in members if member.path.parent.name == alphabet.id]
        by_name = {member.path.name: member for member in own or members}

        def read(name: str) -> bytes:
            if name not in by_name:
                raise ModelError(f"{place}{name} is missing from the zip. {_REMEDY}")
            return by_name[name].read()

        yield place, read


@contextmanager
def _zip_members(source: ArchiveSource) -> Iterator[tuple[str, list[Member]]]:
    place = "" if isinstance(source, bytes) else f"{source}: "
    try:
        with open_archive(source, most_files=_MOST_FILES, most_bytes=MAX_MODEL_BYTES) as members:
            yield place, members
    except DataError as error:
        raise ModelError(f"{place}This is not a model. {error}") from error


def _read_file(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_MODEL_BYTES:
            raise ModelError(f"{path} is too large to be a model file. {_REMEDY}")
        return path.read_bytes()
    except FileNotFoundError as error:
        raise ModelError(f"{path} is missing. {_REMEDY}") from error
    except OSError as error:
        raise ModelError(f"{path} cannot be opened: {error.strerror}.") from error


def _manifest_of(alphabet: Alphabet, content: bytes, name: str) -> _Manifest:
    manifest = _parse_manifest(content, name)
    if manifest.alphabet.id != alphabet.id:
        raise ModelError(
            f"{name} is a model of {manifest.alphabet.id}, not of {alphabet.id}. "
            "Choose that alphabet."
        )
    return manifest


def _parse_manifest(content: bytes, name: str) -> _Manifest:
    damaged = ModelError(f"{name} is damaged. {_REMEDY}")
    try:
        manifest = json.loads(content)
        is_newer = manifest["format"] > FORMAT
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise damaged from error
    if is_newer:
        raise ModelError(
            f"{name} has the newer format {manifest['format']}, and this release reads format "
            f"{FORMAT}. Upgrade devcore."
        )
    records = manifest.get("methods")
    if not isinstance(records, dict) or not records.keys() & METHODS.keys():
        raise damaged
    if not all(isinstance(record, dict) for record in records.values()):
        raise damaged
    if shipped := ALPHABETS.get(str(manifest.get("alphabet"))):
        if manifest.get("labels") != " ".join(shipped.labels):
            raise damaged
        return _Manifest(shipped, records, {})
    try:
        alphabet, encoded = Alphabet.from_json(manifest), manifest["pictures"]
        pictures = {each: _picture(encoded[each]) for each in alphabet.labels if each in encoded}
    except Exception as error:  # decoders raise nearly every type on damaged input
        raise damaged from error
    return _Manifest(alphabet, records, pictures)


def _picture(encoded: str) -> bytes:
    png = base64.b64decode(encoded, validate=True)
    with Image.open(io.BytesIO(png), formats=["PNG"]) as image:
        if image.mode != "L" or image.size != (SIZE, SIZE) or len(png) > 2 * SIZE**2:
            raise ValueError("not a glyph's picture")
        image.load()
    return png


def _pack(arrays: Arrays) -> bytes:
    """As `np.savez_compressed`, but without timestamps, so that equal arrays give equal files."""
    files = {}
    for name, array in sorted(arrays.items()):
        np.save(buffer := io.BytesIO(), array, allow_pickle=False)
        files[f"{name}.npy"] = buffer.getvalue()
    return zip_bytes(files)


def _unpack(content: bytes) -> Arrays:
    with open_archive(content, most_files=_MOST_FILES, most_bytes=MAX_MODEL_BYTES) as members:
        arrays = {m.path.stem: np.load(io.BytesIO(m.read()), allow_pickle=False) for m in members}
    for name, array in arrays.items():
        if max(array.shape, default=0) > _LONGEST_AXIS or not np.isfinite(array).all():
            raise ValueError(f"{name} is too large or not finite")
    return arrays
