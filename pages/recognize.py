"""Draw or upload a glyph, and see every method read it."""

import ui.preload  # noqa: F401
from ui.recognize.page import show_recognize
from ui.visit.session import current_visitor
from ui.widgets.frame import require_frame

require_frame()
show_recognize(current_visitor())
