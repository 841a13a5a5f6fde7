"""The join code, which is public, and the secrets, of which only hashes are kept."""

import hashlib
import secrets
import threading
import time
from collections import deque
from collections.abc import Callable

from devcore.classroom.limits import ClassError

CODE_LENGTH = 6
# No vowels, so no words; and nothing that passes for something else from the back of a hall.
_CODE_SIGNS = "CDFHJKMNPRTVWXY34679"
_MINUTE = 60


def new_code() -> str:
    return "".join(secrets.choice(_CODE_SIGNS) for _ in range(CODE_LENGTH))


def tidy_code(typed: str) -> str:
    """
    >>> tidy_code(" kx7-m4p ")
    'KX7M4P'
    """
    return "".join(filter(str.isalnum, typed[: 10 * CODE_LENGTH])).upper()


def new_secret() -> str:
    return secrets.token_urlsafe(24)


def hashed(secret: str, salt: str = "") -> str:
    """Salted with a class's code, one browser's token cannot be followed from class to class."""
    return hashlib.sha256(f"{salt}:{secret}".encode(errors="replace")).hexdigest()


class WrongCodes:
    """The last minute's wrong codes, by who gave them. They are held in memory alone."""

    def __init__(self, most: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._most, self._clock = most, clock
        self._recent: deque[tuple[float, str]] = deque()
        self._lock = threading.Lock()

    def check(self, who: str = "") -> None:
        """Call it before looking a code up, or a refusal would itself tell right from wrong."""
        with self._lock:
            while self._recent and self._recent[0][0] <= self._clock() - _MINUTE:
                self._recent.popleft()
            if sum(giver == who for _, giver in self._recent) >= self._most:
                raise ClassError(
                    f"Too many wrong codes: the limit is {self._most} a minute. "
                    "Wait a minute, and try again."
                )

    def note(self, who: str = "") -> None:
        with self._lock:
            self._recent.append((self._clock(), who))
