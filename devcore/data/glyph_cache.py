"""Prepared glyphs of large collections, kept on disk until the images or the code change."""

import ast
import hashlib
import os
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

from devcore.alphabets import Alphabet
from devcore.files.archives import Member
from devcore.imaging.glyph import SIZE, Glyph, Judge

_FEWEST = 1000  # fewer are prepared in a second or two
_GLYPH_PATH = ("files/decode.py", "files/picture.py", "imaging/*.py")


def recipe_of(alphabet: Alphabet, judge: Judge | None) -> str:
    """All but the images that decides what the glyphs will be."""
    weights = hashlib.sha256()
    for _, array in sorted(judge.arrays.items()) if judge else ():
        weights.update(array.tobytes())
    return repr((alphabet.max_stretch, alphabet.has_letters, weights.hexdigest(), _code_digest()))


def fetch(slot: str, members: Sequence[Member], recipe: str) -> list[Glyph | None] | None:
    with (
        suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile),
        np.load(_file(slot)) as kept,
    ):
        if kept["signature"] == _signature(members, recipe):
            pairs = zip(kept["grey"], kept["tone"].tolist(), strict=True)
            return [Glyph(grey, tone) if tone else None for grey, tone in pairs]
    return None


def store(
    slot: str, members: Sequence[Member], recipe: str, glyphs: Sequence[Glyph | None]
) -> None:
    if len(glyphs) < _FEWEST:
        return
    blank = Glyph(np.zeros((SIZE, SIZE), dtype=np.uint8), tone=0)
    file = _file(slot)
    unfinished = file.with_suffix(f".{os.getpid()}.npz")
    with suppress(OSError):  # a read-only home only costs time
        file.parent.mkdir(parents=True, exist_ok=True)
        np.savez(
            unfinished,
            signature=_signature(members, recipe),
            grey=np.stack([(glyph or blank).grey for glyph in glyphs]),
            tone=np.array([(glyph or blank).tone for glyph in glyphs]),
        )
        unfinished.replace(file)


def _file(slot: str) -> Path:
    return (
        Path(os.environ.get("DEVCORE_CACHE") or Path.home() / ".cache" / "devcore")
        / f"{_digest(slot)[:24]}.npz"
    )


def _signature(members: Sequence[Member], recipe: str) -> str:
    files = [(str(member.path), member.size, member.stamp) for member in members]
    return _digest(repr((files, recipe)))


@cache
def _code_digest() -> str:
    package = Path(__file__).parents[1]
    paths = sorted(path for pattern in _GLYPH_PATH for path in package.glob(pattern))
    sources = [path.read_text(encoding="utf-8") for path in paths]
    return _digest("".join(ast.dump(ast.parse(source)) for source in sources))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
