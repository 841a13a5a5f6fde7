"""Scores for the sets of pages that have rules of their own; `benchmarks.reader` prints them."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple
from unicodedata import digit

from devcore import Recognizer, SheetPage
from devcore.sheets.results import spelled


class NumberScore(NamedTuple):
    digits: int
    errors: int  # by edit distance
    exact: int  # pictures whose digits and signs are all right
    wrong_but_sure: int
    misses: list[str]


def number_score(data: Path) -> NumberScore:
    digits = errors = exact = wrong_but_sure = 0
    misses = []
    for label, page in _read(data / "field/numbers"):
        truth, found = label["text"].replace(" ", ""), "".join(page.lines()).replace(" ", "")
        digits += len(_digits(truth))
        errors += edit_distance(_digits(truth), _digits(found))
        exact += found == truth
        if found != truth:
            wrong_but_sure += bool(page.glyphs) and all(g.sure for g in page.glyphs)
            misses.append(f"{label['file']}: {found} for {truth}")
    return NumberScore(digits, errors, exact, wrong_but_sure, misses)


def form_scores(data: Path) -> dict[str, tuple[int, int]]:
    """Cells right and cells in all; for a page with no numeral, the digits found and 0."""
    scores = {}
    for label, page in _read(data / "field/forms"):
        truth = [row.split() for row in label["text"].split("|") if row]
        if not truth:
            scores[label["file"]] = sum(g.label is not None for g in page.glyphs), 0
            continue
        found = [[spelled(cell) for cell in row] for row in page.grid()]
        found = found[: page.table.rows] if page.table else found
        if label["file"] == "dotted-grid.jpg":
            # Its labels are of the picture as it lies, and skip the corner marks and the letters.
            found = list(map(list, zip(*found, strict=False))) if page.turn % 180 else found
            ends = [Counter(row) for row in found[:2] + found[-2:]]
            right = sum(min(len(row), max((e[row[0]] for e in ends), default=0)) for row in truth)
        else:
            rows = zip(truth, found, strict=False)
            right = sum(a == b for pair in rows for a, b in zip(*pair, strict=False))
        scores[label["file"]] = right, sum(map(len, truth))
    return scores


def awkward_misses(data: Path) -> dict[str, str | None]:
    """What was read, or None for each page that is exact. An unsure ٢ may stand for ٣."""
    misses: dict[str, str | None] = {}
    for label, page in _read(data / "awkward"):
        found, truth = "|".join(page.lines(ascii_digits=True)), label["text"]
        has_layout = re.sub(r"\d", "0", found) == re.sub(r"\d", "0", truth)
        wrong = [
            glyph
            for glyph, right in zip(page.glyphs, re.sub("[ |]", "", truth), strict=False)
            if glyph.text(ascii_digits=True) != right
            and (glyph.label, glyph.sure, right) != ("٢", False, "3")
        ]
        misses[label["file"]] = None if has_layout and not wrong else found
    return misses


def edit_distance(one: Sequence[object], other: Sequence[object]) -> int:
    costs = list(range(len(other) + 1))
    for row, a in enumerate(one, start=1):
        above, costs = costs, [row]
        for column, b in enumerate(other):
            costs.append(min(above[column] + (a != b), above[column + 1] + 1, costs[-1] + 1))
    return costs[-1]


def _digits(text: str) -> list[int]:
    return [digit(character) for character in text if character.isdigit()]


def _read(folder: Path) -> Iterator[tuple[dict[str, str], SheetPage]]:
    with (folder / "labels.tsv").open(encoding="utf-8") as file:
        labels = list(csv.DictReader(file, delimiter="\t"))
    for label in labels:
        if label.get("command", "read") == "read":
            (page,) = _recognizer(label.get("alphabet", "devanagari")).read_pages(
                folder / label["file"]
            )
            yield label, page


@cache
def _recognizer(alphabet: str) -> Recognizer:
    return Recognizer.load(alphabet, methods=["cnn"])
