"""Teach the methods your own hand, or your own alphabet."""

import ui.preload  # noqa: F401
from ui.train.page import show_train_page
from ui.visit.session import current_visitor
from ui.widgets.frame import require_frame

require_frame()
show_train_page(current_visitor())
