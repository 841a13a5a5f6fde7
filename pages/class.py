"""A live class: everyone draws on a phone, and the wall scores the methods on the room."""

import ui.preload  # noqa: F401
from ui.classroom.page import show_class
from ui.visit.session import current_visitor
from ui.widgets.frame import require_frame

require_frame()
show_class(current_visitor())
