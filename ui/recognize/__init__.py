"""The Recognize page."""
