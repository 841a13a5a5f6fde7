"""A CSV with a label and a square picture's pixels in each row, as Kaggle and Excel save it."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice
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
        start = int(bool(header) and header[0] in _ROW_NUMBERS and not _is_blank_label(header))
        _check_width(width - start)
        lines, ends, middles = [], [], []
        for row in rows if header else chain([first], rows):
            if row.cells == first.cells and header:  # two files were joined
                continue
            cells = row.cells + [""] * (len(row.cells) == width - 1)  # its last cell was empty
            if len(cells) != width:
                raise DataError(
                    f"Line {row.line} has {len(cells):,} values, "
                    f"and line {first.line} has {width:,}."
                )
            lines.append(row.line)
            ends.append((cells[start].strip(), cells[-1].strip()))
            middles.append(_pixels(cells[start + 1 : -1], row.line))
            check_size(len(lines), len(lines) * middles[-1].nbytes)
    if not lines:
        raise DataError("It has a header, and no rows.")
    middle, columns = np.stack(middles), list(zip(*ends, strict=True))
    side = _label_side(header[start:], columns, middle)
    corner = np.concatenate(
        [_pixels([cell], n) for cell, n in zip(columns[1 - side], lines, strict=True)]
    )
    images = np.column_stack([corner, middle] if side else [middle, corner])
    return [part_of(images, np.array(_labels(columns[side], lines)))]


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


def _is_blank_label(header: list[str]) -> bool:
    return not header[0] and square_side(len(header) - 1) is not None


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


def _label_side(header: list[str], ends: list[tuple[str, ...]], middle: np.ndarray) -> int:
    """0 if the label is first, 1 if last: by the header, or else by which end is not a pixel."""
    clues = []
    if header:
        names, pixel = (header[0], header[-1]), re.sub(r"\d+", "0", header[len(header) // 2])
        clues.append([bool(_LABEL_NAMES.fullmatch(name)) for name in names])
        clues.append([re.sub(r"\d+", "0", name) != pixel for name in names])
    numbers = [np.array([_number(c) if c.isascii() else None for c in end], float) for end in ends]
    clues.append([2 * np.isnan(each).sum() > len(each) for each in numbers])
    clues.append([len(set(end)) <= MOST_LABELS for end in ends])
    # A corner of the picture is nearly always like the pixel next to it.
    steps = np.nan_to_num(abs(np.array(numbers) - middle[:, [0, -1]].T))
    clues.append([np.median(steps[i]) > _CLEARLY * np.median(steps[1 - i]) for i in (0, 1)])
    clues.append([not steps[1 - i].any() for i in (0, 1)])
    for first, last in clues:
        if first != last:
            return int(last)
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
        return cell
    number = _number(cell)
    return str(int(number)) if number is not None and number.is_integer() else None
