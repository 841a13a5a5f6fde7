"""The classes of each alphabet, with value and name."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

from devcore.errors import DevcoreError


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
    has_letters: bool = False  # letters have headlines, and some have dots (अं)
    # Foreign symbols too like one of ours to be taught as "none of these".
    lookalikes: str = ""
    # Two of ours that writers confuse, and the foreign symbol that has just the shape between.
    ambiguous: tuple[str, str, str] | None = None

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(symbol.label for symbol in self.symbols)

    def symbol(self, label: str) -> Symbol:
        return self.symbols[self.labels.index(label)]

    def label_of_folder(self, folder: str) -> str | None:
        """The label that a data folder names: a character, an ASCII digit or a DHCD name.

        The result may belong to another alphabet; it is None if it belongs to none.

        >>> [DEVANAGARI.label_of_folder(name) for name in ("3", "digit_3", "character_1_ka", "x")]
        ['३', '३', 'क', None]
        """
        name = unicodedata.normalize("NFC", folder.strip())
        if re.fullmatch("[0-9]", name):
            return self.labels[int(name)]
        if match := re.fullmatch("digit_([0-9])", name):
            return DEVANAGARI.labels[int(match[1])]
        if (match := re.match("character_([0-9]{1,2})_", name)) and 1 <= int(match[1]) <= 36:
            return _CONSONANTS[int(match[1]) - 1].label
        return name if any(name in other.labels for other in ALPHABETS.values()) else None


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


def get_alphabet(alphabet_id: str) -> Alphabet:
    if alphabet_id not in ALPHABETS:
        raise DevcoreError(f"Expected one of {', '.join(ALPHABETS)}; got alphabet {alphabet_id!r}.")
    return ALPHABETS[alphabet_id]
