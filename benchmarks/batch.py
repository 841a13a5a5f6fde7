"""`devcore recognize` on many small files, beside Tesseract: whole processes on one core."""

import os
import shutil
import tempfile
from contextlib import chdir
from pathlib import Path

from PIL import Image

from benchmarks.harness import DEVCORE
from benchmarks.measure import report, synthetic_numerals, whole_process

FILES = 3000


def main() -> None:
    os.environ["OMP_THREAD_LIMIT"] = "1"
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package is compiled already
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        names = [f"{index}.png" for index in range(FILES)]
        for name, picture in zip(names, synthetic_numerals(FILES), strict=True):
            Image.fromarray(picture.pixels[14:-14, 14:-14]).resize((32, 32)).save(name)
        command = [*DEVCORE, "recognize", "--method", "cnn"]
        seconds, megabytes = best_of_three([*command, *names])
        report(f"devcore recognize --method cnn, {FILES:,} files", seconds, "s")
        report("  peak memory", megabytes, "MB")
        report(
            "  peak memory at ten times the files",
            whole_process([*command, *names * 10], one_core=True)[1],
            "MB",
            most=round(1.15 * megabytes),
        )
        if not shutil.which("tesseract"):
            print("Tesseract is not installed (tesseract-ocr, tesseract-ocr-hin): no comparison.")
            return
        Path("files.txt").write_text("\n".join(names))
        theirs, _ = best_of_three(["tesseract", "files.txt", "stdout", "-l", "hin", "--psm", "10"])
        report("tesseract -l hin --psm 10, the same files", theirs, "s")
        report("  times as fast as Tesseract", theirs / seconds, "x", least=6)


def best_of_three(command: list[str]) -> tuple[float, float]:
    return min(whole_process(command, one_core=True) for _ in range(3))


if __name__ == "__main__":
    main()
