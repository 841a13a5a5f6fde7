"""Read pages as CSV or JSON."""

import csv
import io
from typing import Any

from devcore.sheets.results import SheetPage

_COLUMNS = ("file", "page", "row", "number", "box", "label", "value", "confidence", "sure")
# Without the byte-order mark, Excel takes UTF-8 for the local code page.
CSV_HEADER = "\ufeff" + ",".join(_COLUMNS) + "\r\n"


def page_csv(file: str, page: SheetPage) -> str:
    """A line per glyph, to follow CSV_HEADER."""
    buffer = io.StringIO()
    writer = csv.DictWriter(buffer, _COLUMNS, quoting=csv.QUOTE_NONNUMERIC)
    for record in _records(page):
        box = " ".join(map(str, record["box"]))
        writer.writerow(record | {"file": _as_text(file), "page": page.number, "box": box})
    return buffer.getvalue()


def page_json(file: str, page: SheetPage) -> dict[str, Any]:
    found = {"rows": page.lines(), "ascii": page.lines(ascii_digits=True), "glyphs": _records(page)}
    return {"file": file, "page": page.number, **found} | (
        {"note": page.problem} if page.problem else {}
    )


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
        }
        for glyph in page.glyphs
    ]


def _as_text(name: str) -> str:
    """Keep a spreadsheet from running a name as a formula.

    >>> _as_text("=1+1.png")
    "'=1+1.png"
    """
    is_formula = name.lstrip().startswith(tuple("=+-@＝＋－＠")) or name.startswith(tuple("\t\r\n"))
    return f"'{name}" if is_formula else name
