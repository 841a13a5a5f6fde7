"""How well sheets are read: `python -m benchmarks.reader DATA [SET...] [--only TEXT] [--misses]`.

Tune on `validation` and `orand-train` alone. The other sets are for measuring.
"""

import argparse
import csv
import io
import re
import time
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import cache, partial
from itertools import groupby, product
from pathlib import Path
from typing import NamedTuple
from unicodedata import digit

import numpy as np

from benchmarks.pages import awkward_misses, edit_distance, form_scores
from benchmarks.scenes import COLLECTIONS, KINDS, Cells, compose, train_glyphs
from devcore import Recognizer, SheetGlyph, SheetPage
from devcore.files.decode import Source
from devcore.sheets.output.export import table_rows


class Case(NamedTuple):
    name: str
    group: str  # scores are summed by this
    alphabet: str
    source: Source
    cells: Cells
    compared: str  # "cells" by place; "numbers" in order; "rows", spaces aside; or "digits" alone


def score(case: Case, page: SheetPage) -> Counter[str]:
    """A number is exact where the same text comes in the same order. Words do not count."""
    whole_rows = case.compared in ("rows", "digits")
    groups = [
        list(own) for _, own in groupby(page.glyphs, lambda g: (g.row, whole_rows or g.number))
    ]
    if case.compared == "digits":
        groups = [[glyph for glyph in page.glyphs if glyph.label]]
    groups = [own for own in groups if _text(own).strip("?")]
    found = [_text(own) for own in groups]
    rows = [" ".join(row).split() for row in case.cells]
    truth = ["".join(row) for row in rows] if whole_rows else [n for row in rows for n in row]
    blocks = SequenceMatcher(None, found, truth, autojunk=False).get_matching_blocks()
    exact = {block.a + step for block in blocks for step in range(block.size)}
    digits, found_digits = (re.sub(r"\D", "", "".join(each)) for each in (truth, found))
    if case.compared == "cells":
        in_place = _shape(table_rows(page)) == _shape(case.cells)
    else:
        lines = [line for line in page.lines() if line.strip("? ")]
        in_place = len(lines) == len(rows) and (
            whole_rows or _shape([lines]) == _shape([[" ".join(row) for row in rows]])
        )
    return Counter(
        pages=1,
        exact_pages=int(found == truth and (in_place or case.compared == "digits")),
        in_place=int(in_place),
        numbers=len(truth),
        exact=len(exact),
        digits=len(digits),
        right_digits=max(0, len(digits) - edit_distance(digits, found_digits)),
        wrong_but_sure=sum(
            index not in exact and all(glyph.sure for glyph in own)
            for index, own in enumerate(groups)
        ),
        glyphs=len(page.glyphs),
        unsure=sum(not glyph.sure for glyph in page.glyphs),
    )


def _text(glyphs: Sequence[SheetGlyph]) -> str:
    return "".join(glyph.text(ascii_digits=True) for glyph in glyphs)


def _shape(cells: Cells) -> list[list[int]]:
    """How many numbers each cell holds, without the empty ends of rows, or empty rows."""
    counts = (
        [max(bool(cell), sum(bool(n.strip("?")) for n in cell.split())) for cell in row]
        for row in cells
    )
    return [np.trim_zeros(row, "b") for row in counts if any(row)]


def validation(data: Path, only: str = "", seeds: int = 1) -> Iterator[Case]:
    glyphs = train_glyphs(data)
    for kind, alphabet, seed in product(KINDS, COLLECTIONS, range(seeds)):
        if re.search(only, name := f"{kind}-{alphabet}-{seed}"):
            scene = compose(kind, glyphs, alphabet, seed)
            yield Case(name, kind, alphabet, scene.pixels, scene.cells, scene.compared)


def _labelled(folder: str, data: Path) -> Iterator[Case]:
    with (data / folder / "labels.tsv").open(encoding="utf-8") as file:
        labels = list(csv.DictReader(file, delimiter="\t"))
    for label in labels:
        name, alphabet = label["file"], label.get("alphabet", "devanagari")
        if name.startswith(("edge-", "alphabet")) or label.get("command", "read") != "read":
            continue
        text = label.get("cells") or label.get("text") or label["rows"]
        text = re.sub(r"\d", lambda match: str(digit(match[0])), text)
        cells = [row.split(";") for row in text.split("|")]
        group, compared = "", {"traps": "cells", "awkward": "numbers"}.get(folder, "rows")
        if folder == "field/pages":
            kind = name.split("-")[0]
            group = kind if kind in ("desk", "table") else f"{alphabet} lines"
        yield Case(name, group, alphabet, data / folder / name, cells, compared)


def _orand(split: str, data: Path) -> Iterator[Case]:
    with zipfile.ZipFile(data / "more/orand.zip") as archive:
        labels = csv.DictReader(io.StringIO(archive.read("labels.tsv").decode()), delimiter="\t")
        for label in [each for each in labels if each["file"].startswith(split)][:180]:
            name = label["file"]
            yield Case(name, "", "latin", archive.read(name), [[label["digits"]]], "digits")


SETS: dict[str, Callable[[Path], Iterator[Case]]] = {
    "orand-train": partial(_orand, "train"),
    **{
        folder: partial(_labelled, folder)
        for folder in ("traps", "awkward", "field/pages", "field/numbers", "field/sheets")
    },
    "orand-test": partial(_orand, "test"),
}


@cache
def _recognizer(alphabet: str) -> Recognizer:
    return Recognizer.load(alphabet, methods=["cnn"])


def read(case: Case) -> SheetPage:
    return next(_recognizer(case.alphabet).read_pages(case.source))


def summary(title: str, total: Counter[str]) -> str:
    return (
        f"{title:22} pages {total['exact_pages']:3} exact, {total['in_place']:3} in place of "
        f"{total['pages']:3} | numbers {total['exact']:4}/{total['numbers']:<4} | digits "
        f"{total['right_digits']:4}/{total['digits']:<4} | wrong but sure "
        f"{total['wrong_but_sure']:3} | unsure {total['unsure'] / max(1, total['glyphs']):4.0%}"
    )


def measure(title: str, cases: Iterator[Case], *, misses: bool) -> None:
    totals: defaultdict[str, Counter[str]] = defaultdict(Counter)
    start = time.process_time()
    for case in cases:
        own = score(case, page := read(case))
        totals[case.group] += own
        if misses and not own["exact_pages"]:
            found, truth = ("|".join(map(";".join, c)) for c in (table_rows(page), case.cells))
            place = "in place" if own["in_place"] else "out of place"
            print(f"  {case.name}: {place}, {own['wrong_but_sure']} wrong but sure")
            print(f"    read  {found or page.problem}\n    truth {truth}")
    if len(totals) > 1:
        print(*(summary(f"  {group}", total) for group, total in totals.items()), sep="\n")
    seconds = time.process_time() - start
    print(summary(title, sum(totals.values(), Counter())), f"| {seconds:.0f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    names = ", ".join(
        ["validation (the default)", *SETS, "field/forms", "held-out (all but the first two)"]
    )
    parser.add_argument("sets", nargs="*", default=["validation"], help=names)
    parser.add_argument("--only", default="", help="pages whose name matches this pattern")
    parser.add_argument("--seeds", type=int, default=1, help="pages per kind and alphabet")
    parser.add_argument("--misses", action="store_true", help="show each page that is not exact")
    options = parser.parse_args()
    held_out = [*list(SETS)[1:], "field/forms"]
    for name in held_out if options.sets == ["held-out"] else options.sets:
        if name == "field/forms":
            print(f"{name:22} cells right, of all:", form_scores(options.data))
            continue
        if name == "validation":
            cases = validation(options.data, options.only, options.seeds)
        else:
            cases = (c for c in SETS[name](options.data) if re.search(options.only, c.name))
        measure(name, cases, misses=options.misses)
        if name == "awkward" and not options.only:
            missed = [
                file for file, miss in awkward_misses(options.data).items() if miss is not None
            ]
            print("  not exact, where an unsure ٢ passes for ٣:", missed)


if __name__ == "__main__":
    main()
