"""JPEG's tables, and the way back from its numbers to a picture."""

import numpy as np
import scipy  # its `fft` loads on first use

# ITU-T T.81, table K.1.
LUMINANCE = np.array(
    [
        [16, 11, 10, 16, 24, 40, 51, 61],
        [12, 12, 14, 19, 26, 58, 60, 55],
        [14, 13, 16, 24, 40, 57, 69, 56],
        [14, 17, 22, 29, 51, 87, 80, 62],
        [18, 22, 37, 56, 68, 109, 103, 77],
        [24, 35, 55, 64, 81, 104, 113, 92],
        [49, 64, 78, 87, 103, 121, 120, 101],
        [72, 92, 95, 98, 112, 100, 103, 99],
    ]
)
# Each anti-diagonal in turn, walked up and down by turns.
ZIGZAG = np.array(sorted(range(64), key=lambda i: (d := i // 8 + i % 8, i if d % 2 else -i)))
STANDARD_QUALITY = 50


def quantisation_table(quality: int) -> np.ndarray:
    """The standard table at quality 50, scaled for 1 to 100 as libjpeg does."""
    percent = 5000 // quality if quality < 50 else 200 - 2 * quality
    return np.clip((LUMINANCE * percent + 50) // 100, 1, 255).astype(np.float32)


def unzigzag(vector: np.ndarray) -> np.ndarray:
    """One (64, 64) vector -> (8, 8, 8, 8) by block row, block column and the two frequencies."""
    return vector[:, np.argsort(ZIGZAG)].reshape(8, 8, 8, 8)


def reconstruct(vector: np.ndarray, quality: int = STANDARD_QUALITY) -> np.ndarray:
    """The (64, 64) picture that a vector stands for, from 0 to 1; 1 is ink."""
    blocks = scipy.fft.idctn(
        unzigzag(vector) * quantisation_table(quality), axes=(2, 3), norm="ortho"
    )
    return ((blocks.swapaxes(1, 2).reshape(64, 64) + 128) / 255).clip(0, 1)
