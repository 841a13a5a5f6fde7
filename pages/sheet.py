"""Read whole sheets, and correct the result."""

import ui.preload  # noqa: F401
from ui.sheet.page import show_sheets
from ui.visit.session import current_visitor
from ui.widgets.basics import heading
from ui.widgets.frame import require_frame

require_frame()
heading(
    "Read a sheet",
    "A scan or phone photo goes in, and rows of numbers come out. You check what the reader "
    "doubts.",
)
show_sheets(current_visitor())
