"""Trained methods for one alphabet, and their files: `model.json` and an `.npz` per method."""

import hashlib
import io
import json
import os
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from devcore.alphabets import Alphabet
from devcore.errors import DataError, ModelError
from devcore.files.archives import ArchiveSource, open_archive, zip_bytes
from devcore.files.writing import json_bytes, set_aside, write_together
from devcore.limits import MAX_MODEL_BYTES
from devcore.methods import METHODS, get_method
from devcore.methods.base import Arrays, Method

FORMAT = 1
MANIFEST = "model.json"
_MOST_FILES = 100
_LONGEST_AXIS = 8192
_REMEDY = "Restore it (reinstall, for the shipped models), or make it again with `devcore train`."


@dataclass(frozen=True, eq=False)
class Model:
    alphabet: Alphabet
    methods: dict[str, Method]
    records: dict[str, dict[str, Any]]  # for each method: its training data, seed and settings


def load_model(source: ArchiveSource, alphabet: Alphabet, method_ids: Sequence[str] = ()) -> Model:
    """The given methods, or all that are there, from a folder, a zip or a zip's bytes."""
    with _reader(source, alphabet) as (place, read):
        records = _parse_manifest(read(MANIFEST), f"{place}{MANIFEST}", alphabet)
        methods = {}
        for method_id in method_ids or [each for each in METHODS if each in records]:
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
                methods[method_id] = kind(alphabet, _unpack(content))
                methods[method_id].check()
            except Exception as error:  # wrong arrays can fail in any way
                raise ModelError(f"{place}{name} is damaged ({error}). {_REMEDY}") from error
    return Model(alphabet, methods, {method_id: records[method_id] for method_id in methods})


def save_model(model: Model, folder: Path) -> None:
    """Write into the alphabet's folder, keeping the other methods that are there."""
    with _writing(folder, model.alphabet) as own:
        records = saved_records(own, model.alphabet)
        _recover(own, records)
        weights, manifest = _files(model, records)
        write_together({own / name: weights[name] for name in weights}, own / MANIFEST, manifest)


def check_writable(folder: Path, alphabet: Alphabet) -> None:
    """Find out before a long training run, not after it."""
    with _writing(folder, alphabet) as own:
        saved_records(own, alphabet)
        tempfile.TemporaryFile(dir=own).close()


def saved_records(folder: Path, alphabet: Alphabet) -> dict[str, dict[str, Any]]:
    """The record of each method that a folder holds; none, if it holds no model."""
    manifest = alphabet_folder(folder, alphabet) / MANIFEST
    if not manifest.exists():
        return {}
    return _parse_manifest(_read_file(manifest), str(manifest), alphabet)


def saved_checksums(folder: Path) -> dict[str, str] | None:
    """Which weights an alphabet's folder holds, by method; None if it has no sound manifest."""
    with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        records = json.loads(_read_file(folder / MANIFEST))["methods"]
        return {method_id: record["sha256"] for method_id, record in records.items()}
    return None


def model_zip(model: Model) -> bytes:
    weights, manifest = _files(model, {})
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


def _files(model: Model, other_records: dict[str, Any]) -> tuple[dict[str, bytes], bytes]:
    """The weights by file name, and the manifest."""
    weights, records = {}, dict(other_records)
    for method_id, method in model.methods.items():
        content = weights[f"{method_id}.npz"] = _pack(method.arrays)
        checks = {"sha256": hashlib.sha256(content).hexdigest(), "bytes": len(content)}
        records[method_id] = model.records[method_id] | checks
    manifest = {
        "format": FORMAT,
        "alphabet": model.alphabet.id,
        "labels": " ".join(model.alphabet.labels),
        "methods": records,
    }
    return weights, json_bytes(manifest, indent=1)


@contextmanager
def _reader(
    source: ArchiveSource, alphabet: Alphabet
) -> Iterator[tuple[str, Callable[[str], bytes]]]:
    """How to name the model's files in messages, and how to read one."""
    if not isinstance(source, bytes) and not Path(source).is_file():
        folder = alphabet_folder(Path(source), alphabet)
        yield f"{folder}{os.sep}", lambda name: _read_file(folder / name)
        return
    place = "" if isinstance(source, bytes) else f"{source}: "
    try:
        with open_archive(source, most_files=_MOST_FILES, most_bytes=MAX_MODEL_BYTES) as members:
            own = [member for member in members if member.path.parent.name == alphabet.id]
            by_name = {member.path.name: member for member in own or members}

            def read(name: str) -> bytes:
                if name not in by_name:
                    raise ModelError(f"{place}{name} is missing from the zip. {_REMEDY}")
                return by_name[name].read()

            yield place, read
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


def _parse_manifest(content: bytes, name: str, alphabet: Alphabet) -> dict[str, Any]:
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
    if manifest.get("alphabet") != alphabet.id:
        raise ModelError(
            f"{name} is a model of {manifest.get('alphabet')}, not of {alphabet.id}. "
            "Choose that alphabet."
        )
    if manifest.get("labels") != " ".join(alphabet.labels):
        raise damaged
    return records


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
