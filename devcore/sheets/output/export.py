"""Read pages as text, CSV, JSON or a table."""

import csv
import io
import re
from collections.abc import Iterable
from typing import Any

from devcore.sheets.results import SheetPage, spelled

_COLUMNS = (
    *("file", "page", "row", "number", "box", "label", "value", "confidence", "sure"),
    *("sign", "cell"),
)
BYTE_ORDER_MARK = "\ufeff"  # without it, Excel takes UTF-8 for the local code page
CSV_HEADER = BYTE_ORDER_MARK + ",".join(_COLUMNS) + "\r\n"


def page_text(page: SheetPage) -> str:
    return "".join(f"{line}\n" for line in page.lines())


def page_csv(file: str, page: SheetPage) -> str:
    """A line per glyph, to follow CSV_HEADER."""
    buffer = io.StringIO()
    writer = csv.DictWriter(buffer, _COLUMNS, quoting=csv.QUOTE_NONNUMERIC)
    for record in _records(page):
        places = {key: " ".join(map(str, record[key] or ())) for key in ("box", "cell")}
        texts = {"file": _as_text(file), "label": record["label"] and _as_text(record["label"])}
        writer.writerow(record | places | texts | {"page": page.number})
    return buffer.getvalue()


def page_json(file: str, page: SheetPage) -> dict[str, Any]:
    rows = table_rows(page)
    tables = [
        rows[own.start - 1 : own.stop - 1] for own in (page.table.parts if page.table else ())
    ]
    found: dict[str, Any] = {
        "file": file,
        "page": page.number,
        "rows": page.lines(),
        "ascii": page.lines(ascii_digits=True),
        "glyphs": _records(page),
        "turn": page.turn,
        "unread": [list(box) for box in page.unread],
        "table": [row for table in tables for row in table] or None,
        "tables": tables,
        "better_alphabet": page.better_alphabet,
    }
    return found | ({"note": page.note} if page.note else {})


def table_rows(page: SheetPage, *, spaced: bool = False) -> list[list[str]]:
    """The page's cells in ASCII digits; an empty cell is an empty string."""
    return [[spelled(cell, ascii_digits=True) for cell in row] for row in page.grid(spaced=spaced)]


def page_table(page: SheetPage) -> str:
    """The page's cells as CSV, to follow BYTE_ORDER_MARK."""
    buffer = io.StringIO()
    rows = ([_as_text(cell) for cell in row] for row in table_rows(page, spaced=True))
    csv.writer(buffer, quoting=csv.QUOTE_ALL).writerows(rows)
    return buffer.getvalue()


def pages_table(pages: Iterable[SheetPage]) -> str:
    """A whole CSV file, with an empty line between pages."""
    return BYTE_ORDER_MARK + "\r\n".join(filter(None, map(page_table, pages)))


def _records(page: SheetPage) -> list[dict[str, Any]]:
    return [
        {
            "row": glyph.row,
            "number": glyph.number,
            "box": list(glyph.box),
            "label": glyph.label,
            "value": glyph.value,
            "confidence": None if glyph.confidence is None else round(glyph.confidence, 4),
            "sure": glyph.sure,
            "sign": glyph.sign,
            "cell": list(glyph.cell) if glyph.cell else None,
        }
        for glyph in page.glyphs
    ]


def _as_text(text: str) -> str:
    """Keep a spreadsheet from running text as a formula. A negative number is not one.

    >>> _as_text("=1+1.png"), _as_text("-2-7"), _as_text("-27")
    ("'=1+1.png", "'-2-7", '-27')
    """
    is_formula = text.lstrip().startswith(tuple("=+-@＝＋－＠")) or text.startswith(tuple("\t\r\n"))
    return f"'{text}" if is_formula and not re.fullmatch(r"-[0-9]+(\.[0-9]+)?", text) else text
