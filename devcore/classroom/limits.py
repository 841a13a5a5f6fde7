"""How much a class may hold, and the error that says so. Anyone who reaches the app can ask."""

from devcore.errors import DevcoreError
from devcore.limits import MEGABYTE

DAYS_KEPT = 30

MAX_CLASSES = 200
MAX_CLASSES_PER_TEACHER = 10
MAX_PARTICIPANTS = 300
MAX_DRAWINGS = 20_000
MAX_DRAWINGS_PER_PARTICIPANT = 200
MAX_STROKES = 40
MAX_POINTS = 3000  # a numeral has a few hundred
MAX_DATABASE_BYTES = 1024 * MEGABYTE

# Wrong codes a minute. A whole school may share one network address, so it gets more.
MAX_WRONG_CODES_PER_VISIT = 5
MAX_WRONG_CODES_PER_ADDRESS = 60


class ClassError(DevcoreError):
    """A class cannot do what was asked, or classes cannot be kept at all."""
