"""A lesson's data as JSON that is small enough to send with every stroke."""

import base64
import json
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class Shades:
    """Values of 0 or more that are only ever drawn, so that 8 bits will do."""

    values: np.ndarray


def packed(data: dict[str, Any]) -> str:
    """Arrays are flattened: booleans to bits, small integers exactly, floats to 1 in 32,767."""
    return json.dumps(data, default=_packed, ensure_ascii=False, separators=(",", ":"))


def _packed(value: Shades | np.ndarray | np.generic) -> object:
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, Shades):
        return _scaled(value.values, "u1")
    if value.dtype == bool:
        return {"packed": _text(np.packbits(value)), "bits": 1, "size": value.size}
    return _scaled(value, "u1" if value.dtype == np.uint8 else "<i2")


def _scaled(values: np.ndarray, kind: str) -> dict[str, object]:
    limits, peak = np.iinfo(np.dtype(kind)), float(np.abs(values).max(initial=0))
    scale = peak / limits.max if values.dtype.kind == "f" and peak else 1
    return {
        "packed": _text(np.rint(values / scale).astype(kind)),
        "bits": limits.bits,
        "scale": scale,
    }


def _text(array: np.ndarray) -> str:
    return base64.b64encode(array.tobytes()).decode()
