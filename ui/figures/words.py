"""Values as words that are safe in markup."""

from html import escape

from devcore.alphabets import ALPHABETS

_GLOSSES = {s.label: s.gloss for alphabet in ALPHABETS.values() for s in alphabet.symbols}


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


def confidence(share: float | None) -> str:
    """A method's own confidence, which is never a certainty; nothing where it has none."""
    return "" if share is None else percent(min(share, 0.999)).replace("under ", "&lt;")


def gloss(label: str) -> str:
    """A glyph's value or name, where that is not the glyph itself."""
    return "" if (meaning := _GLOSSES.get(label, label)) == label else meaning


def glossed(label: str) -> str:
    """A glyph for someone who may not read its script.

    >>> glossed("३"), glossed("क"), glossed("3")
    ('३ 3', 'क ka', '3')
    """
    return f"{label} {gloss(label)}".strip()


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
