"""One walkthrough per method, on the visitor's glyph."""

from ui.lessons.page import show_walkthrough
from ui.visit.visitor import current_visitor
from ui.widgets.basics import heading
from ui.widgets.frame import require_frame

require_frame()
heading("How each method works", "Follow one glyph from ink to decision.")
show_walkthrough(current_visitor())
