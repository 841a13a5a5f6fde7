"""An alphabet is data: a name and its labels. Five are shipped, and a user can make more."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from urllib.parse import unquote

from devcore.errors import DevcoreError

FEWEST_LABELS, MOST_LABELS = 2, 100
LONGEST_NAME = 40  # characters, of an alphabet's name and of a label
_OWN_STRETCH = 1.4  # a new alphabet may tell a stroke from a ring by its width alone
_WINDOWS_DEVICE = r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?"
# What a data set's reader, or Windows, would take for something other than a label.
_RESERVED_FOLDER = re.compile(
    rf"train|test|(writer-|__macosx|thumbs\.db|desktop\.ini).*|{_WINDOWS_DEVICE}", re.IGNORECASE
)
_UNSAFE_IN_FOLDER = re.compile(r'[<>:"/\\|?*%]|^\.|\.$')


@dataclass(frozen=True)
class Symbol:
    label: str
    name: str
    value: int | None = None  # letters have none

    @property
    def gloss(self) -> str:
        """What someone who cannot read the script calls it: its value, or else its name."""
        return self.name if self.value is None else str(self.value)


@dataclass(frozen=True)
class Alphabet:
    id: str
    title: str
    symbols: tuple[Symbol, ...]
    # How far a glyph's short side may be stretched towards a square.
    max_stretch: float
    has_dot_glyph: bool = False  # ٠
    # Its glyphs may have headlines and dots (अं), and on a sheet they must stand apart.
    has_letters: bool = False
    # Foreign symbols too like one of ours to be taught as "none of these".
    lookalikes: str = ""
    # Two of ours that writers confuse, and the foreign symbol that has just the shape between.
    ambiguous: tuple[str, str, str] | None = None
    is_own: bool = False  # made by a user, with `new_alphabet`

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(symbol.label for symbol in self.symbols)

    def symbol(self, label: str) -> Symbol:
        return self.symbols[self.labels.index(label)]

    def to_json(self) -> dict[str, Any]:
        """All that makes a user's alphabet."""
        return {"name": self.title, "labels": list(self.labels), "max_stretch": self.max_stretch}

    @staticmethod
    def from_json(record: object) -> "Alphabet":
        """Raises DevcoreError; the record may come from any file."""
        match record:
            case {"name": str(name), "labels": list(labels), "max_stretch": float(stretch)} if (
                all(isinstance(label, str) for label in labels) and 1 <= stretch <= 60
            ):
                return new_alphabet(name, labels, stretch)
        raise DevcoreError("This is not an alphabet.")

    def folder_of(self, label: str) -> str:
        return label_folder(label, self.labels)

    def label_of_folder(self, folder: str) -> str | None:
        """The label that a data folder names: a character, an ASCII digit or a DHCD name.

        The result may belong to another alphabet; it is None if it belongs to none.

        >>> [DEVANAGARI.label_of_folder(name) for name in ("3", "digit_3", "character_1_ka", "x")]
        ['३', '३', 'क', None]
        """
        name = unicodedata.normalize("NFC", folder.strip())
        if self.is_own:
            by_value = {
                str(each.value): each.label for each in self.symbols if each.value is not None
            }
            return label if (label := folder_label(name)) in self.labels else by_value.get(name)
        if re.fullmatch("0?[0-9]", name):
            return self.labels[int(name)]
        if match := re.fullmatch("digit_([0-9])", name):
            return DEVANAGARI.labels[int(match[1])]
        if (match := re.match("character_([0-9]{1,2})_", name)) and 1 <= int(match[1]) <= 36:
            return _CONSONANTS[int(match[1]) - 1].label
        return name if any(name in other.labels for other in ALPHABETS.values()) else None


def new_alphabet(name: str, labels: Iterable[str], max_stretch: float = _OWN_STRETCH) -> Alphabet:
    """A user's alphabet. Raises DevcoreError, with a message that is fit to show.

    >>> thai = new_alphabet("My Thai", ["๓", "baht"])
    >>> thai.id, [symbol.value for symbol in thai.symbols]
    ('my-thai', [3, None])
    """
    title = _checked_text(name, "The alphabet’s name")
    if not (identifier := alphabet_id(title)):
        raise DevcoreError("The alphabet’s name needs a letter or a digit.")
    if identifier in _TAKEN_IDS or re.fullmatch(_WINDOWS_DEVICE, identifier):
        raise DevcoreError(f"The name {title} is taken. Choose another, such as My {title}.")
    labels = list(labels)
    if not FEWEST_LABELS <= len(labels) <= MOST_LABELS:
        raise DevcoreError(
            f"An alphabet has {FEWEST_LABELS} to {MOST_LABELS} labels, "
            f"and this one has {len(labels):,}."
        )
    labels = [_checked_text(label, "A label") for label in labels]
    if repeated := [label for label, count in Counter(labels).items() if count > 1]:
        raise DevcoreError(f"The label {repeated[0]} is there twice.")
    symbols = tuple(map(_own_symbol, labels))
    return Alphabet(identifier, title, symbols, max_stretch, has_letters=True, is_own=True)


def alphabet_id(name: str) -> str:
    """The name as it stands in folders and links.

    >>> alphabet_id("../Gujarati digits!"), alphabet_id("ગુજરાતી")
    ('gujarati-digits', 'ગુજરાતી')
    """
    letters = unicodedata.normalize("NFC", name.lower())
    return "-".join(
        "".join(
            c if unicodedata.category(c)[0] in "LMN" or c == "_" else " " for c in letters
        ).split()
    )


def split_labels(text: str) -> list[str]:
    """Labels as people type them: a line each, or between commas, or between spaces.

    >>> split_labels("thumbs up, thumbs down"), split_labels("+ - , ."), split_labels("๐๑๒")
    (['thumbs up', 'thumbs down'], ['+', '-', ',', '.'], ['๐', '๑', '๒'])
    """
    text = text.strip()
    if "\n" in text:
        parts = text.splitlines()
    elif re.search(r"\S,", text):
        parts = text.split(",")
    else:
        parts = list(text) if text.isdecimal() else text.split()
    return [part.strip() for part in parts if part.strip()]


def label_folder(label: str, labels: Iterable[str]) -> str:
    """The label as a file name that is safe, and apart from the others', on every system.

    >>> labels = ["๓", "../x", "*", "A", "a", "test"]
    >>> [label_folder(label, labels) for label in labels]
    ['๓', '%2E.%2Fx', '%2A', '%41', 'a', '%74est']
    """
    name = _UNSAFE_IN_FOLDER.sub(lambda match: _escaped(match[0]), label)
    if sum(other.casefold() == label.casefold() for other in labels) > 1:
        name = re.sub(r"%..|.", lambda m: _escaped(m[0]) if _is_capital(m[0]) else m[0], name)
    if _RESERVED_FOLDER.fullmatch(name):
        name = _escaped(name[0]) + name[1:]
    return name


def folder_label(folder: str) -> str:
    """The label of a user's alphabet that a folder's name stands for; see `label_folder`."""
    try:
        return _tidy(unquote(folder, errors="strict"))
    except UnicodeDecodeError:
        return _tidy(folder)


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _checked_text(text: str, what: str) -> str:
    if not (text := _tidy(text)):
        raise DevcoreError(f"{what} is empty.")
    if any(unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" for c in text):
        raise DevcoreError(f"{what} holds a character that is not text: {text!a}.")
    if len(text) > LONGEST_NAME:
        raise DevcoreError(
            f"{what} is longer than {LONGEST_NAME} characters: {text[:LONGEST_NAME]}…"
        )
    return text


def _own_symbol(label: str) -> Symbol:
    value = unicodedata.digit(label, None) if len(label) == 1 else None
    return Symbol(label, label if value is None else LATIN.symbols[value].name, value)


def _is_capital(character: str) -> bool:
    return len(character) == 1 and character != character.casefold()


def _escaped(text: str) -> str:
    return "".join(f"%{byte:02X}" for byte in text.encode())


def _numerals(labels: str, names: str) -> tuple[Symbol, ...]:
    pairs = zip(labels, names.split(), strict=True)
    return tuple(Symbol(label, name, value) for value, (label, name) in enumerate(pairs))


def _letters(labels: str, names: str) -> tuple[Symbol, ...]:
    return tuple(Symbol(*pair) for pair in zip(labels.split(), names.split(), strict=True))


_CONSONANTS = _letters(
    "क ख ग घ ङ च छ ज झ ञ ट ठ ड ढ ण त थ द ध न प फ ब भ म य र ल व श ष स ह क्ष त्र ज्ञ",
    "ka kha ga gha ṅa cha chha ja jha ña ṭa ṭha ḍa ḍha ṇa ta tha da dha na pa pha ba bha ma "
    "ya ra la va sha ṣha sa ha kṣha tra gya",
)
_VOWELS = _letters("अ आ इ ई उ ऊ ए ऐ ओ औ अं अः", "a aa i ee u oo e ai o au aṁ aḥ")

# Three of the four Devanagari collections were stretched square, so their models cannot use
# aspect ratio. Arabic-Indic needs it to tell ١ from ٠.
DEVANAGARI = Alphabet(
    "devanagari",
    "Devanagari",
    _numerals("०१२३४५६७८९", "shunya ek do teen chaar paanch chhah saat aath nau"),
    max_stretch=3.5,
    lookalikes="0OoDQ9qg2Zz38&4yY6CcLSsUueEG<?रटउइडदहपढ٠٢٤٥٩۰۲۵۶۹",
)
ARABIC_INDIC = Alphabet(
    "arabic-indic",
    "Arabic-Indic",
    _numerals("٠١٢٣٤٥٦٧٨٩", "sifr wahid ithnan thalatha arba'a khamsa sitta sab'a thamaniya tis'a"),
    max_stretch=1.4,
    has_dot_glyph=True,
    lookalikes="0OoDQ1Iijl/-()9qga7VvUuYyrCcEe<n*०१६८९۰۱۲۳۵۷۸۹",
    ambiguous=("٢", "٣", "۲"),
)
DEVANAGARI_CHARACTERS = Alphabet(
    "devanagari-characters",
    "Devanagari letters",
    DEVANAGARI.symbols + _CONSONANTS + _VOWELS,
    max_stretch=3.5,
    has_letters=True,
    lookalikes=DEVANAGARI.lookalikes + "5",
)
LATIN = Alphabet(
    "latin",
    "Latin",
    _numerals("0123456789", "zero one two three four five six seven eight nine"),
    max_stretch=1.4,
    lookalikes="0123456789OoDQIijl/()qgZzSsBbGTyYU&?०१२३४५७९रउडठ٠١٥٦٨٩۰۱۵۶۸۹",
)
PERSIAN = Alphabet(
    "persian",
    "Persian",
    _numerals("۰۱۲۳۴۵۶۷۸۹", "sefr yek do se chahar panj shesh haft hasht noh"),
    max_stretch=1.4,
    has_dot_glyph=True,
    lookalikes="0OoDQ1Iijl/-()9qga4VvUuYyrn*०१९٠١٢٣٥٦٧٨٩",
)
ALPHABETS = {
    each.id: each for each in (DEVANAGARI, ARABIC_INDIC, PERSIAN, LATIN, DEVANAGARI_CHARACTERS)
}
_TAKEN_IDS = {"lines", *ALPHABETS, *(alphabet_id(each.title) for each in ALPHABETS.values())}

_SCRIPTS = (
    "Adlam, Balinese, Bengali, Chakma, Cham, Gujarati, Gurmukhi, Javanese, Kannada, Khmer, "
    "Lao, Lepcha, Limbu, Malayalam, Meetei Mayek, Mongolian, Myanmar, Newa, NKo, Ol Chiki, "
    "Oriya, Saurashtra, Sundanese, Tamil, Telugu, Thai, Tibetan, Vai"
)
SCRIPT_DIGITS = {
    script: [chr(ord(unicodedata.lookup(f"{script} digit zero")) + value) for value in range(10)]
    for script in _SCRIPTS.split(", ")
}


def get_alphabet(alphabet_id: str) -> Alphabet:
    """A shipped one. `model.find_alphabet` finds a user's too."""
    if alphabet_id not in ALPHABETS:
        raise DevcoreError(f"Expected one of {', '.join(ALPHABETS)}; got alphabet {alphabet_id!r}.")
    return ALPHABETS[alphabet_id]
