"""Read pages as text, CSV, JSON, a table or an Excel file."""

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
_LONGEST_TITLE = 31  # Excel's limit on a worksheet's name
_UNSURE_COLOUR = "FFE699"


def page_text(page: SheetPage) -> str:
    return "".join(f"{line}\n" for line in page.lines())


def page_csv(file: str, page: SheetPage) -> str:
    """A line per glyph, to follow CSV_HEADER."""
    buffer = io.StringIO()
    writer = csv.DictWriter(buffer, _COLUMNS, quoting=csv.QUOTE_NONNUMERIC)
    for record in _records(page):
        places = {key: " ".join(map(str, record[key] or ())) for key in ("box", "cell")}
        writer.writerow(record | places | {"file": _as_text(file), "page": page.number})
    return buffer.getvalue()


def page_json(file: str, page: SheetPage) -> dict[str, Any]:
    found: dict[str, Any] = {
        "file": file,
        "page": page.number,
        "rows": page.lines(),
        "ascii": page.lines(ascii_digits=True),
        "glyphs": _records(page),
        "turn": page.turn,
        "unread": [list(box) for box in page.unread],
        "table": table_rows(page)[: page.table.rows] if page.table else None,
    }
    return found | ({"note": page.note} if page.note else {})


def table_rows(page: SheetPage) -> list[list[str]]:
    """The page's cells in ASCII digits; an empty cell is an empty string."""
    return [[spelled(cell, ascii_digits=True) for cell in row] for row in page.grid()]


def page_table(page: SheetPage) -> str:
    """The page's cells as CSV, to follow BYTE_ORDER_MARK."""
    buffer = io.StringIO()
    rows = ([_as_text(cell) for cell in row] for row in table_rows(page))
    csv.writer(buffer, quoting=csv.QUOTE_ALL).writerows(rows)
    return buffer.getvalue()


def pages_table(pages: Iterable[SheetPage]) -> str:
    """A whole CSV file, with an empty line between pages."""
    return BYTE_ORDER_MARK + "\r\n".join(filter(None, map(page_table, pages)))


def pages_xlsx(pages: Iterable[tuple[str, SheetPage]]) -> bytes:
    """A worksheet per (file name, page). Cells are text, and the unsure ones are shaded."""
    from openpyxl import Workbook
    from openpyxl.styles import PatternFill

    book, shade = Workbook(), PatternFill("solid", fgColor=_UNSURE_COLOUR)
    for index, (file, page) in enumerate(pages, start=1):
        sheet = book.worksheets[0] if index == 1 else book.create_sheet()
        sheet.title = _title(index, file, page.number)
        for row, cells in enumerate(page.grid(), start=1):
            for column, glyphs in enumerate(cells, start=1):
                cell = sheet.cell(row, column)
                cell.number_format = "@"  # stays text when it is edited, so 007 keeps its zeros
                if glyphs:
                    cell.value = spelled(glyphs, ascii_digits=True)
                    cell.data_type = "s"  # or "= 4" would be stored as a formula
                if not all(glyph.sure for glyph in glyphs):
                    cell.fill = shade
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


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


def _title(index: int, file: str, number: int) -> str:
    """A worksheet's name: unique, short, and without the characters that Excel refuses.

    >>> _title(2, "scans/[a]: b.pdf", 7)
    '2 _a__ b.pdf p7'
    """
    name = re.sub(r"[^\w .-]", "_", re.split(r"[/\\]", file)[-1])
    start, end = f"{index} ", f" p{number}"
    return start + name[: _LONGEST_TITLE - len(start) - len(end)] + end


def _as_text(text: str) -> str:
    """Keep a spreadsheet from running text as a formula. A negative number is not one.

    >>> _as_text("=1+1.png"), _as_text("-2-7"), _as_text("-27")
    ("'=1+1.png", "'-2-7", '-27')
    """
    is_formula = text.lstrip().startswith(tuple("=+-@＝＋－＠")) or text.startswith(tuple("\t\r\n"))
    return f"'{text}" if is_formula and not re.fullmatch(r"-[0-9]+(\.[0-9]+)?", text) else text
