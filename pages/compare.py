"""The papers' claims beside our measurements."""

import ui.preload  # noqa: F401
from ui.compare.page import show_comparison
from ui.visit.session import current_visitor
from ui.widgets.basics import heading
from ui.widgets.frame import require_frame

require_frame()
heading("What is true", "Each paper’s claim, beside what we measured.")
show_comparison(current_visitor())
