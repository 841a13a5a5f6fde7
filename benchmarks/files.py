"""Peak memory on the largest picture that each format's limit allows, alone and two at once."""

import math
import sys
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import Any

from PIL import Image

from benchmarks.harness import DEVCORE
from benchmarks.measure import report, synthetic_numerals, whole_process

MOST_MEGABYTES = 1024
LARGEST: dict[str, tuple[float, str, dict[str, Any]]] = {  # megapixels, mode, how it is saved
    "colour.png": (119, "RGB", {"compress_level": 1}),
    "progressive.jpg": (118, "RGB", {"progressive": True, "subsampling": 0}),
    "one-strip.tif": (103, "RGB", {"compression": "tiff_lzw", "strip_size": 2**31 - 1}),
    "colour.webp": (52, "RGB", {"method": 0}),
    "full-chroma.avif": (59, "RGB", {"speed": 10, "subsampling": "4:4:4"}),
    "colour.jp2": (38, "RGB", {}),
    "photo.pdf": (118, "RGB", {"progressive": True, "subsampling": 0, "resolution": 1200}),
}
TWO_AT_ONCE = """
import sys
from concurrent.futures import ThreadPoolExecutor
from devcore import Recognizer
list(ThreadPoolExecutor(2).map(Recognizer.load().recognize, sys.argv[1:]))
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for name, (megapixels, mode, options) in LARGEST.items():
            page(math.isqrt(int(megapixels * 10**6)), mode).save(Path(name), **options)
            _, peak = whole_process([*DEVCORE, "recognize", name])
            report(f"{name}, {megapixels} megapixels", peak, "MB", most=MOST_MEGABYTES)
        for pair in (["colour.png"] * 2, ["colour.webp", "one-strip.tif"]):
            _, peak = whole_process([sys.executable, "-c", TWO_AT_ONCE, *pair])
            report(f"{' and '.join(pair)} at once", peak, "MB", most=MOST_MEGABYTES)


def page(side: int, mode: str) -> Image.Image:
    paper, numeral = Image.new(mode, (side, side), "white"), synthetic_numerals(4)[3].pixels
    paper.paste(Image.fromarray(numeral).resize((side // 4, side // 4)), (side // 3, side // 3))
    return paper


if __name__ == "__main__":
    main()
