"""The DCT's 64 waves, and what rounding leaves of a glyph."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import scipy  # its `fft` loads on first use

from devcore.methods.dct import block_lengths, block_waves, jpeg_vectors
from devcore.methods.jpeg import ZIGZAG, reconstruct


@cache
def wave_pictures() -> np.ndarray:
    """(64, 8, 8) in zigzag order: what one unit of each wave adds to a block."""
    return scipy.fft.idctn(np.eye(64)[ZIGZAG].reshape(64, 8, 8), axes=(1, 2), norm="ortho")


def wave_amounts(image: np.ndarray) -> np.ndarray:
    """A boolean glyph -> (64 blocks, 64 waves in zigzag order), before dividing and rounding."""
    return block_waves(image[None]).reshape(64, 64)[:, ZIGZAG]


@dataclass(frozen=True, eq=False)
class Compression:
    quality: int
    picture: np.ndarray  # (64, 64), from 0 to 1
    lengths: np.ndarray  # how many numbers each block keeps


def compressed(image: np.ndarray, quality: int) -> Compression:
    vectors = jpeg_vectors(image[None], quality)
    return Compression(quality, reconstruct(vectors[0], quality), block_lengths(vectors)[0])
