"""Read pages as an Excel file."""

import io
import re
import unicodedata
from collections.abc import Iterable

from devcore.sheets.results import SheetPage, spelled

_LONGEST_TITLE = 31  # UTF-16 units: Excel's limit on a worksheet's name
_MOST_DIGITS = 15  # Excel rounds a longer number
_LONGEST_GENERAL = 11  # digits; Excel's General format shows a longer number as 1.2E+11
_UNSURE_COLOUR = "FFE699"
_TEXT = "@"  # stays text when it is edited, so 007 keeps its zeros
_PLAIN_NUMBER = re.compile(
    r"""-?(?P<whole>
        0 | [1-9][0-9]*
        # One comma may be a decimal comma, unless a point follows. Lakhs go in pairs.
        | [1-9][0-9]{0,2} (,[0-9]{3} (?=\.) | (,[0-9]{3}){2,}) | [1-9][0-9]? (,[0-9]{2})+ ,[0-9]{3}
    )(\.(?P<decimals>[0-9]+))?(?P<percent>%?)""",
    re.VERBOSE,
)


def pages_xlsx(pages: Iterable[tuple[str, SheetPage]], *, numbers: bool = False) -> bytes:
    """A worksheet per (file name, page), with the unsure cells shaded.

    Every cell is text, but with `numbers` for those that plainly are numbers.
    """
    from openpyxl import Workbook
    from openpyxl.styles import PatternFill

    book, shade = Workbook(), PatternFill("solid", fgColor=_UNSURE_COLOUR)
    for index, (file, page) in enumerate(pages, start=1):
        sheet = book.worksheets[0] if index == 1 else book.create_sheet()
        sheet.title = _title(index, file, page.number)
        for row, cells in enumerate(page.grid(spaced=True), start=1):
            for column, glyphs in enumerate(cells, start=1):
                cell, text = sheet.cell(row, column), spelled(glyphs, ascii_digits=True)
                if numbers and (number := plain_number(text)):
                    cell.value, cell.number_format = number
                elif text:
                    cell.value, cell.number_format = text, _TEXT
                    cell.data_type = "s"  # or "= 4" would be stored as a formula
                elif not numbers:
                    cell.number_format = _TEXT
                if not all(glyph.sure for glyph in glyphs):
                    cell.fill = shade
                size = sheet.column_dimensions[cell.column_letter]
                size.width = max(size.width, len(text) + 2)  # or a long number shows as ####
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def plain_number(text: str) -> tuple[float, str] | None:
    """Its value, and the format that shows it as written. None if it may be anything else.

    >>> plain_number("12.50"), plain_number("28%"), plain_number("007"), plain_number("1,250")
    ((12.5, '0.00'), (0.28, '0%'), None, None)
    """
    match, digits = _PLAIN_NUMBER.fullmatch(text), sum(map(str.isdigit, text))
    if not match or digits > _MOST_DIGITS:
        return None
    shown = "#,##0" if "," in text else "0"
    shown += ("." + "0" * len(match["decimals"]) if match["decimals"] else "") + match["percent"]
    value = float(text.replace(",", "").replace("%", "e-2"))
    return value, "General" if shown == "0" and digits <= _LONGEST_GENERAL else shown


def _title(index: int, file: str, number: int) -> str:
    """A worksheet's name: unique, short, and without the characters that Excel refuses.

    >>> _title(2, "scans/[a]: b.pdf", 7)
    '2 _a__ b.pdf p7'
    """
    name = "".join(
        # Vowel signs are marks and not letters, and joiners shape Persian and Nepali words.
        each if unicodedata.category(each)[0] in "LMN" or each in " .-\u200c\u200d" else "_"
        for each in re.split(r"[/\\]", file)[-1]
    )
    start, end = f"{index} ", f" p{number}"
    room = 2 * (_LONGEST_TITLE - len(start) - len(end))
    return start + name.encode("utf-16-le")[:room].decode("utf-16-le", "ignore") + end
