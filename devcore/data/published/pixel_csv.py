"""A CSV with a label and a square picture's pixels in each row, as Kaggle and Excel save it."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from operator import itemgetter
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from devcore.alphabets import MOST_LABELS
from devcore.data.published.parts import (
    SMALLEST_SIDE,
    Part,
    check_size,
    opened,
    part_of,
    square_side,
)
from devcore.errors import DataError
from devcore.limits import MEGABYTE

_LONGEST_LINE = 16 * MEGABYTE
_LINES_SNIFFED = 20  # enough to get past a title
_ROW_NUMBERS = ("", "id", "index", "unnamed: 0")  # what such a column is called
_LABEL_NAMES = re.compile(r"(label|class|character|digit|target|category)(e?s)?|y")
_COLUMN_FIRST = re.compile(r"(x|c|col|column)[\W_]*0[\W_]*(y|r|row)[\W_]*0")  # as in x3_y7
_CLEARLY = 4  # times as unlike its neighbour as the other end is
_AS_UTF8 = "Save it as “CSV UTF-8”."


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_csv(path: Path) -> list[Part]:
    with opened(path) as file:
        rows = _rows(file)
        if not (first := next((row for row in rows if _is_wide(row)), None)):
            raise DataError("Expected a label and a square picture's pixels in each row.")
        header = [cell.strip().lower() for cell in first.cells] if _is_header(first) else []
        width = len(first.cells)
        columns, is_label_first = _named_columns(header) if header else (range(width), False)
        _check_width(len(columns))
        pick, lines, ends, middles = itemgetter(*columns), [], [], []
        for row in rows if header else chain([first], rows):
            if header and row.cells == first.cells:  # two files were joined
                continue
            if not width - 1 <= len(row.cells) <= width:  # its last cell may be empty
                raise DataError(
                    f"Line {row.line} has {len(row.cells):,} values, "
                    f"and line {first.line} has {width:,}. Empty cells at the end do not count."
                )
            start, *middle, end = pick([*row.cells, ""])
            lines.append(row.line)
            ends.append((start.strip(), end.strip()))
            middles.append(_pixels(middle, row.line))
            check_size(len(lines), len(lines) * middles[-1].nbytes)
    if not lines:
        raise DataError("It has a header, and no rows.")
    inner, (labels, corners) = np.stack(middles), zip(*ends, strict=True)
    if is_last := not is_label_first and _is_label_last(labels, corners, inner):
        labels, corners = corners, labels
    corner = np.stack([_pixels([cell], line) for cell, line in zip(corners, lines, strict=True)])
    images = np.hstack([corner, inner] if is_last else [inner, corner])
    return [part_of(images, np.array(_labels(labels, lines)))]


def _rows(file: IO[bytes]) -> Iterator[_Row]:
    """The rows that are not empty, without the empty cells that a spreadsheet leaves at the end."""
    lines = _lines(file)
    sniffed = list(islice(lines, _LINES_SNIFFED))
    # Where the comma is the decimal mark, no row has more commas than cells.
    delimiter = next(
        (d for d in "\t;|," if any(line.count(d) >= SMALLEST_SIDE**2 for line in sniffed)), " "
    )
    reader = csv.reader(chain(sniffed, lines), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            while cells and not cells[-1].strip():
                cells.pop()
            if cells:
                yield _Row(reader.line_num, cells)
    except csv.Error as error:
        raise DataError(f"Line {reader.line_num} is not CSV: {error}.") from error


def _lines(file: IO[bytes]) -> Iterator[str]:
    start = file.read(4)
    file.seek(0)
    if start.startswith(b"PK\3\4"):
        raise DataError(f"It is an Excel workbook or a zip, and not a CSV. {_AS_UTF8}")
    is_wide = start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Bytes of an older code page are let through here: they matter only in a label.
    text = io.TextIOWrapper(file, "utf-16" if is_wide else "utf-8-sig", "replace", newline="")
    size = 0
    while line := text.readline(_LONGEST_LINE):
        check_size(0, size := size + len(line))
        if "\0" in line or len(line) == _LONGEST_LINE:
            raise DataError(f"It is not text, or not in an encoding that it names. {_AS_UTF8}")
        yield line


def _is_wide(row: _Row) -> bool:
    """A title above the table is not."""
    return len(row.cells) > SMALLEST_SIDE**2


def _is_header(row: _Row) -> bool:
    """Pixels' columns have names, or are numbered in turn."""
    numbers = [_number(cell) for cell in row.cells[2:-1]]
    if 2 * numbers.count(None) > len(numbers):
        return True
    return None not in numbers and bool((np.diff(np.array(numbers)) == 1).all())


def _named_columns(header: list[str]) -> tuple[Sequence[int], bool]:
    """The columns to read, in order, and whether the first of them is known to be the label.

    >>> pixels = [f"p{n}" for n in range(16)]
    >>> _named_columns(["id", *pixels[::-1], "label", "writer"])
    ([17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1], True)
    """
    patterns = [re.sub("[0-9]+", "0", name) for name in header]
    usual = Counter(patterns).most_common(1)[0][0]
    pixels = [i for i, pattern in enumerate(patterns) if pattern == usual]
    others = [
        i for i, name in enumerate(header) if patterns[i] != usual and name not in _ROW_NUMBERS
    ]
    named = [i for i in others if _LABEL_NAMES.fullmatch(header[i])]
    if not square_side(len(pixels)):  # the header only counts its columns, or follows no rule
        pixels = sorted({*pixels, *others} - {*named[:1]})
        return [*named[:1], *pixels], bool(named)
    if len(labels := named or others) > 1:
        names = ", ".join(header[i] for i in labels[:5])
        raise DataError(f"It is unclear which column is the label: {names}. Call just one “label”.")
    way = -1 if _COLUMN_FIRST.search(usual) else 1
    pixels.sort(key=lambda i: [n.zfill(9) for n in re.findall("[0-9]+", header[i])][::way])
    return [*labels, *pixels], True


def _check_width(width: int) -> None:
    if square_side(width):
        raise DataError(f"Its rows have {width:,} pixels, and no label.")
    if not square_side(width - 1):
        raise DataError(
            f"Its rows have {width:,} values. Expected a label and a square picture's pixels, "
            "such as 785 for 28 x 28."
        )


def _number(cell: str) -> float | None:
    try:
        number = float(cell.replace(",", "."))
    except ValueError:
        return None
    return number if abs(number) < 1e30 else None  # not infinite, and not NaN


def _pixels(cells: list[str], line: int) -> np.ndarray:
    try:
        return np.frombuffer(bytes(map(int, cells)), np.uint8)
    except ValueError:  # not all are whole numbers up to 255
        numbers = [_number(cell) for cell in cells]
    if None in numbers:
        cell = cells[numbers.index(None)]
        found = f"{cell[:20]!r}" if cell.strip() else "an empty cell"
        raise DataError(f"Line {line} has {found} where a pixel's number should be.")
    return np.array(numbers, np.float32)


def _is_label_last(firsts: tuple[str, ...], lasts: tuple[str, ...], inner: np.ndarray) -> bool:
    """The label is at the end that is not a pixel. Each clue says so of neither, one or both."""
    numbers = np.array(
        [[_number(cell) if cell.isascii() else None for cell in end] for end in (firsts, lasts)],
        float,
    )
    # A corner of the picture is nearly always like the pixel next to it.
    steps = np.nan_to_num(abs(numbers - inner[:, [0, -1]].T))
    usual_steps = np.median(steps, axis=1)
    for first, last in (
        np.isnan(numbers).mean(axis=1) > 0.5,
        (len(set(firsts)) <= MOST_LABELS, len(set(lasts)) <= MOST_LABELS),
        usual_steps > _CLEARLY * usual_steps[::-1],
        steps.any(axis=1),
    ):
        if first != last:
            return bool(last)
    raise DataError(
        "It is unclear whether the label is in the first column or the last: "
        "either could be a pixel. Add a header row that calls that column “label”."
    )


def _labels(cells: tuple[str, ...], lines: list[int]) -> list[str]:
    for cell, line in zip(cells, lines, strict=True):
        if not cell:
            raise DataError(f"Line {line} has no label.")
        if "\ufffd" in cell:
            raise DataError(f"The label on line {line} is in an older code page. {_AS_UTF8}")
    if not "".join(cells).strip("?"):
        raise DataError(f"Every label is “?”: they were lost when it was saved. {_AS_UTF8}")
    names = {cell: _whole_number(cell) for cell in set(cells)}
    return [names[cell] or cell for cell in cells] if all(names.values()) else list(cells)


def _whole_number(cell: str) -> str | None:
    """
    >>> [_whole_number(cell) for cell in ("3.0", "1.1e+01", "07", "3.5", "३")]
    ['3', '11', '07', None, '३']
    """
    if cell.isdecimal():
        return unicodedata.normalize("NFKC", cell)  # some keyboards type wide digits
    number = _number(cell)
    return str(int(number)) if number is not None and number.is_integer() else None
