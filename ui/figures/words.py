"""Values as words that are safe in markup."""

import re
import unicodedata
from html import escape

from devcore.alphabets import ALPHABETS, Alphabet

_GLOSSES = {s.label: s.gloss for alphabet in ALPHABETS.values() for s in alphabet.symbols}


def text(value: object) -> str:
    """A user's text, made safe to put in markup."""
    return escape(str(value)).replace(":", "&#58;")  # Streamlit would expand ":material/…:"


def literal(words: str) -> str:
    r"""A user's text, for a widget's label, which Streamlit takes for Markdown.

    >>> print(literal("*a* :red[b]"))
    \*a\* \:red\[b\]
    """
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", words)


def percent(share: float, digits: int = 0) -> str:
    """Never rounded up to a certainty that was not measured.

    >>> percent(0.9996), percent(1.0), percent(0.9996, 1)
    ('99%', '100%', '99.9%')
    """
    if digits == 0 and 0 < share < 0.005:
        return "under 1%"
    return f"{share if share >= 1 else min(share, 1 - 10 ** -(digits + 2)):.{digits}%}"


def likelihood(share: float) -> str:
    """A method's own probability, which is never a certainty.

    >>> likelihood(1.0), likelihood(0.001)
    ('99%', '<1%')
    """
    return percent(min(share, 0.999)).replace("under ", "<")


def confidence(share: float | None) -> str:
    """`likelihood` as markup; nothing where a method has none."""
    return "" if share is None else escape(likelihood(share))


def gloss(label: str) -> str:
    """A glyph's value or name, where that is not the glyph itself."""
    value = unicodedata.digit(label, label) if len(label) == 1 else label
    return "" if (meaning := _GLOSSES.get(label, str(value))) == label else meaning


def is_word(label: str) -> bool:
    """Whether it is too wide to show as one glyph. A conjunct, such as क्ष, is two letters.

    >>> is_word("क्ष"), is_word("yes")
    (False, True)
    """
    return sum(not unicodedata.category(each).startswith("M") for each in label) > 2


def glossed(label: str) -> str:
    """A glyph for someone who may not read its script.

    >>> glossed("३"), glossed("क"), glossed("3")
    ('३ 3', 'क ka', '3')
    """
    return f"{label} {gloss(label)}".strip()


def script_name(alphabet: Alphabet) -> str:
    """The title, as it stands before a glyph's value or name: "Devanagari 3"."""
    return alphabet.title.removesuffix(" letters")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
