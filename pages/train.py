"""Teach a method your own hand."""

from ui.train.page import show_workshop
from ui.visit.visitor import current_visitor
from ui.widgets.basics import heading
from ui.widgets.frame import require_frame

require_frame()
heading(
    "Teach it your hand",
    "Your samples and models are yours alone, and last until you close or reload this tab. "
    "Download them to keep them.",
)
show_workshop(current_visitor())
