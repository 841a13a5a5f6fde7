"""Values as words that are safe in markup."""

from html import escape


def text(value: object) -> str:
    """A user's text, made safe to put in markup."""
    return escape(str(value)).replace(":", "&#58;")  # Streamlit would expand ":material/…:"


def percent(share: float, digits: int = 0) -> str:
    """Never rounded up to a certainty that was not measured.

    >>> percent(0.9996), percent(1.0), percent(0.9996, 1)
    ('99%', '100%', '99.9%')
    """
    if digits == 0 and 0 < share < 0.005:
        return "under 1%"
    return f"{share if share >= 1 else min(share, 1 - 10 ** -(digits + 2)):.{digits}%}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
