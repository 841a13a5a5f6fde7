"""One lesson per method, on the glyph that the visitor draws beside it."""

import ui.preload  # noqa: F401
from ui.lessons.page import show_lessons
from ui.visit.session import current_visitor
from ui.widgets.frame import require_frame

require_frame()
show_lessons(current_visitor())
