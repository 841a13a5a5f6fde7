"""Teach a method your own hand."""

from ui.train.page import show_workshop
from ui.visit.session import current_visitor
from ui.widgets.basics import heading
from ui.widgets.frame import require_frame

require_frame()
heading(
    "Teach it your hand",
    "Draw a few of each numeral, train a method on them, and see how it reads other hands.",
)
show_workshop(current_visitor())
