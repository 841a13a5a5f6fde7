"""`devcore read` as a whole process, and how its cost grows."""

import statistics
import tempfile
from contextlib import chdir

from PIL import Image

from benchmarks.composed import composed_sheet
from benchmarks.harness import DEVCORE
from benchmarks.measure import median_seconds, report, synthetic_numerals, whole_process
from devcore import Recognizer

A4 = (2480, 3508)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        scan = page(100, "ruled", A4, cell=200)
        scan.save("a4.png")
        page(100, "tilted", (3000, 4000), cell=250).convert("RGB").save("photo.jpg", quality=90)
        page(1000, "ruled", A4, cell=88, columns=26).save("dense.png")
        for count in (2, 20):
            scan.save(
                f"{count}.tif",
                save_all=True,
                append_images=[scan] * (count - 1),
                compression="tiff_lzw",
            )

        for title, name in (
            ("300 dpi A4 sheet of 100 numerals", "a4.png"),
            ("12-megapixel photo", "photo.jpg"),
        ):
            runs = [whole_process([*DEVCORE, "read", name]) for _ in range(3)]
            report(title, statistics.median(seconds for seconds, _ in runs), "s", most=1.5)
            report("  peak memory", max(megabytes for _, megabytes in runs), "MB", most=600)

        report(
            "Ten times the glyphs",
            reading_time("dense.png", 1000) / reading_time("a4.png", 100),
            "x time",
            most=12,
        )
        report(
            "Ten times the pages",
            reading_time("20.tif", 2000) / reading_time("2.tif", 200),
            "x time",
            most=12,
        )
        few, many = (whole_process([*DEVCORE, "read", f"{count}.tif"])[1] for count in (2, 20))
        report("Ten times the pages", many / few, "x memory", most=1.15)
        one, two = (whole_process([*DEVCORE, "read", "20.tif", f"--jobs={n}"])[0] for n in (1, 2))
        report("Twenty pages on two cores, against one", one / two, "x speed", least=1.7)


def page(
    glyphs: int, style: str, size: tuple[int, int], *, cell: int, columns: int = 10
) -> Image.Image:
    pixels, _ = composed_sheet(synthetic_numerals(glyphs), style, cell=cell, columns=columns)
    paper = Image.fromarray(pixels[:40].mean(axis=0, keepdims=True).astype("uint8")).resize(size)
    paper.paste(Image.fromarray(pixels))
    return paper


def reading_time(name: str, expected_glyphs: int) -> float:
    recognizer = Recognizer.load(methods=["cnn"])

    def read() -> None:
        found = len(recognizer.read_sheet(name).glyphs)
        assert abs(found - expected_glyphs) <= 0.02 * expected_glyphs, f"{name} gave {found} glyphs"

    return median_seconds(read, 1)


if __name__ == "__main__":
    main()
