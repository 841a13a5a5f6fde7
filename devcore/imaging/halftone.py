"""Error diffusion: grey becomes dots, and each pixel's rounding error goes to its neighbours."""

import numpy as np

# The current pixel is in the middle of the first row.
KERNELS = {
    "Floyd-Steinberg": np.array([[0, 0, 7], [3, 5, 1]]),
    "Jarvis": np.array([[0, 0, 0, 7, 5], [3, 5, 7, 5, 3], [1, 3, 5, 3, 1]]),
    "Stucki": np.array([[0, 0, 0, 8, 4], [2, 4, 8, 4, 2], [1, 2, 4, 2, 1]]),
}
MODEL_KERNEL = "Floyd-Steinberg"


def halftone(levels: np.ndarray, kernel: str = MODEL_KERNEL) -> np.ndarray:
    """Levels (n, height, width) from 0 to 1 -> dots of the same shape; True is ink.

    >>> halftone(np.full((1, 2, 4), 0.5))[0].astype(int)
    array([[1, 0, 1, 0],
           [0, 1, 0, 1]])
    """
    return diffuse(levels, KERNELS[kernel]) >= 0.5


def halftone_planes(pixels: np.ndarray, kernel: str) -> np.ndarray:
    """A uint8 colour picture with red, green and blue each halftoned alone ("separable")."""
    dots = halftone(pixels.transpose(2, 0, 1) / 255, kernel)
    return dots.transpose(1, 2, 0).astype(np.uint8) * 255


def diffuse(levels: np.ndarray, kernel: np.ndarray) -> np.ndarray:
    """Each pixel's value at the moment it is rounded, going left to right, top to bottom.

    A row need only lag a few pixels behind the one above, so all rows advance together.
    """
    count, height, width = levels.shape
    reach = kernel.shape[1] // 2
    lag = reach + 1
    shares = (kernel / kernel.sum()).astype(np.float32)[..., None, None]
    # For each row of the kernel: how many turns later its first pixel comes, and its shares.
    taps = [(1, shares[0, lag:])]
    taps += [(lag * down - reach, shares[down]) for down in range(1, len(kernel))]
    rows, columns = np.indices((height, width))
    turns = columns + lag * rows
    values = np.zeros((turns.max() + lag * len(kernel), height + len(kernel), count), np.float32)
    values[turns, rows] = levels.transpose(1, 2, 0)
    for turn in range(turns.max() + 1):
        first, last = max(0, (turn - width) // lag + 1), min(height, turn // lag + 1)
        value = values[turn, first:last]
        error = value - (value >= 0.5)
        for down, (later, own) in enumerate(taps):
            values[turn + later : turn + later + len(own), first + down : last + down] += (
                own * error
            )
    return values[turns, rows].transpose(2, 0, 1)
