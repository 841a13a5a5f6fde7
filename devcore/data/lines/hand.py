"""One writer's size, pen, slant and spacing, and the numbers, sums and words that they write."""

import numpy as np
from PIL import Image

from devcore.data.lines import clutter
from devcore.data.lines.classes import (
    FIRST_SIGN,
    LINE_ALPHABETS,
    SIGNS,
    STRIP_HEIGHT,
    STRUCK_OUT,
    WORD,
)
from devcore.data.lines.line import Item
from devcore.data.lines.shapes import Shape
from devcore.data.lines.stock import Stock

# "#" is a digit and "w" a word, and each pattern has its weight.
_PATTERNS = {
    "#": 10, "##": 10, "###": 8, "####": 7, "######": 4, "#000": 1.5, "#0#": 1.5, "##00000": 0.7,
    "1#": 1, "1###": 1, "11#": 0.4, "#.#": 4.5, "##.##": 4.5, "##.": 1.5, "#,###": 3, "##,#": 2,
    "##/##/##": 3, "####/#": 1, "##/#": 1.5, "#/##": 1, "##-##-##": 2, "##-": 1, "-##": 1.5,
    "#.##.##": 1, "##:##": 2.5, "#:#": 1.5, "#+##=#": 1.5, "#×#=##": 1.5, "##÷#": 1, "##%": 2.5,
    "#.#%": 0.5, "%##": 0.4, "#)": 1, "(#)": 0.7, "(##)": 1.2, "(###)": 0.6, "(w)": 0.4,
    "w=#": 1, "w:#": 1, "w:-#": 0.5, "##w": 1, "w#": 0.6, "w": 24, "w,": 1, "w.": 0.5,
    "+": 0.5, "=": 0.5, "×": 0.5, "-": 0.5,
}  # fmt: skip
_OPERATORS = "++--××//÷="
_LAYOUTS = {"numbers": 0.66, "sum": 0.12, "form": 0.1, "comb": 0.08, "circled": 0.1}
_ARABIC_WORDS: dict[str, float] = {
    "arabic": 12,
    "latin": 3,
    "handwritten": 2,
    "notebook": 1,
    "scribble": 1,
    "sign": 1,
}
_WORDS: dict[str, dict[str, float]] = {
    "devanagari": {
        "notebook": 9, "joined": 6, "devanagari": 2, "letter": 2, "latin": 2, "scribble": 1,
        "danda": 0.5, "sign": 1, "handwritten": 2,
    },
    "arabic-indic": _ARABIC_WORDS,
    "persian": _ARABIC_WORDS,
    "latin": {"handwritten": 14, "latin": 7, "notebook": 1, "arabic": 1, "scribble": 1, "sign": 1},
}  # fmt: skip
# A sign's longer side, and how far its centre lies below the line's, in digit heights.
_SIGN_PLACES = {
    ".": ((0.06, 0.13), (0.34, 0.55)),
    ",": ((0.22, 0.5), (0.42, 0.65)),
    "/": ((0.85, 1.55), (-0.1, 0.12)),
    "-": ((0.3, 1.0), (-0.15, 0.18)),
    ":": ((0.35, 0.7), (-0.08, 0.18)),
    "+": ((0.45, 1.05), (-0.12, 0.12)),
    "=": ((0.4, 0.95), (-0.12, 0.18)),
    "×": ((0.4, 1.1), (-0.12, 0.18)),
    "÷": ((0.55, 1.1), (-0.12, 0.12)),
    "(": ((0.95, 1.55), (-0.08, 0.12)),
    ")": ((0.95, 1.55), (-0.08, 0.12)),
    "%": ((0.75, 1.3), (-0.1, 0.1)),
}
_DOT_ZEROS = {"arabic-indic": (0.05, 0.3), "persian": (0.1, 0.45)}
_TURNS = (
    *[Image.Transpose.ROTATE_180] * 3,
    Image.Transpose.ROTATE_90,
    Image.Transpose.ROTATE_270,
    Image.Transpose.FLIP_LEFT_RIGHT,  # as the back of a page shows through
)
_TURNED_SHARE = 0.1
_STRUCK_SHARE = 0.11  # of numbers
_FOREIGN_SHARE = 0.15  # of lines; some or all of their numbers are in another alphabet


class Hand:
    def __init__(self, stock: Stock, alphabet: str, width: int, rng: np.random.Generator) -> None:
        self.stock, self.alphabet, self.width, self.rng = stock, alphabet, width, rng
        self.layout = _pick(_LAYOUTS, rng)
        self.height = rng.triangular(
            *{"circled": (10, 16, 20), "comb": (11, 18, 23)}.get(self.layout, (10, 19, 27))
        )
        others = [each for each in (*LINE_ALPHABETS, "latin", "print", "print") if each != alphabet]
        self.foreign = str(rng.choice(others))
        self.foreign_share = rng.choice([0.5, 1]) if rng.random() < _FOREIGN_SHARE else 0
        self.digits = alphabet  # those of the number being written, as the stock names them
        self.pen = max(0.9, self.height * rng.triangular(0.025, 0.07, 0.17))
        self.slant, self.stretch = rng.normal(0.05, 0.17), np.exp(rng.normal(-0.04, 0.18))
        is_cramped = rng.random() < 0.18
        self.spacing = rng.uniform(-0.22, 0) if is_cramped else rng.triangular(-0.08, 0.12, 0.6)
        self.unevenness = rng.uniform(0.03, 0.16)
        self.level = STRIP_HEIGHT / 2 + rng.normal(0, min(2.2, 0.16 * (STRIP_HEIGHT - self.height)))
        self.slope = rng.normal(0, 0.015)
        self.turn = _TURNS[rng.integers(len(_TURNS))] if rng.random() < _TURNED_SHARE else None
        self.writing = np.zeros((STRIP_HEIGHT, width), dtype=np.float32)
        self.centres, self.enclosures = np.zeros_like(self.writing), np.zeros_like(self.writing)
        self.items: list[Item] = []
        self.start = self.end = rng.uniform(2, 18)
        self.spaces = [self.start - 3]

    def write(self) -> None:
        rng, left = self.rng, self.start
        while left < self.width - self.height:
            self.digits = self.foreign if rng.random() < self.foreign_share else self.alphabet
            if self.layout == "comb":
                self._comb(left)
            elif self.layout == "sum":
                self._run(_sum(rng), left, rng.uniform(0, 0.7) * self.height)
            elif self.layout == "circled" and rng.random() < 0.7:
                self._enclosed("#" * rng.choice([1, 1, 1, 2, 2, 3]), left)
            elif self.turn is None and rng.random() < _STRUCK_SHARE:
                self._struck_out(
                    rng.choice(["#", "##", "##", "###", "###", "####", "##.#", "w"]), left
                )
            elif self.layout == "form":  # a glyph to a cell
                self._run(rng.choice(list("#######0w")), left)
            else:
                self._run(_pick(_PATTERNS, rng), left)
            spread = 2 if rng.random() < 0.08 else 0.5 if self.layout == "form" else 0.3
            gap = self.height * (max(0, self.spacing) + 0.35 + rng.exponential(spread))
            self.spaces.append(self.end + gap / 2)
            left = max(left, self.end) + gap
        # A point that a neighbour's stroke covers is not there to be read.
        inked = self.centres[self.writing > 0.2]
        self.items = [item for item in self.items if (inked == item.centre).any()]

    def _comb(self, left: float) -> None:
        rng, height = self.rng, self.height
        pitch = height * rng.uniform(0.95, 1.8)
        ticks = left + pitch * np.arange(rng.integers(4, 13))
        for tick in ticks[: min(len(ticks) - 1, rng.integers(2, 14))]:
            kind, shape, side, drop, pen = self._choose("#")
            size = side * height / max(1, shape.aspect**0.6)
            width = min(size * shape.aspect * self.stretch, pitch * rng.uniform(0.65, 0.95))
            centre = tick + pitch / 2 + rng.normal(0, 0.06 * pitch)
            if centre + width / 2 < self.width - 2:
                shape = shape if self.turn is None else shape.turned(self.turn)
                self._draw(kind, round(centre), shape, (width, size), drop, pen)
        top, bottom = self.level + height * rng.uniform(0.52, 0.95, 2) * (-1, 1)
        comb = clutter.comb(self.width, ticks, top, min(bottom, STRIP_HEIGHT - 1), rng)
        np.maximum(self.enclosures, comb, out=self.enclosures)
        self.end = min(ticks[-1], self.width)

    def _struck_out(self, pattern: str, left: float) -> None:
        rng, count = self.rng, len(self.items)
        before, after = self.height * rng.uniform(0, 0.35, 2)
        self._run(pattern, left + before)
        if len(self.items) > count:
            self.end = min(self.end + after, self.width - 1)
            middle, pen = float(left + self.end) / 2, self.pen * rng.uniform(0.55, 1.2)
            span, level = (left, self.end), self._level_at(middle)
            ink = clutter.strike(self.width, span, level, self.height, pen, rng)
            np.maximum(self.writing, ink * rng.uniform(0.75, 1), out=self.writing)
            self.centres[:, int(left) : int(self.end) + 1] = middle
            self.items[count:] = [Item(STRUCK_OUT, middle, self.end - left)]

    def _enclosed(self, pattern: str, left: float) -> None:
        rng, room = self.rng, self.height * self.rng.uniform(0.15, 0.5)
        self._run(pattern, left + room)
        if self.end > left + room:
            across = max((self.end - left + room) / 2, 0.55 * self.height)
            middle = (left + room + self.end) / 2
            centre = middle + rng.normal(0, 0.8), self._level_at(middle) + rng.normal(0, 1.3)
            radii = across, self.height * rng.uniform(0.68, 1.1)
            ring = clutter.enclosure(self.width, centre, radii, self.pen, rng)
            np.maximum(self.enclosures, ring, out=self.enclosures)
            self.end = middle + across

    def _run(self, pattern: str, left: float, around_operators: float = 0) -> None:
        rng = self.rng
        for character in pattern[::-1] if self.turn is not None else pattern:
            kind, shape, side, drop, pen = self._choose(character)
            is_word = kind == WORD
            height = (
                side
                * self.height
                / (1 if is_word and shape.aspect > 1.3 else max(1, shape.aspect**0.6))
            )
            if FIRST_SIGN <= kind < WORD:
                height = side * self.height / max(1, shape.aspect)
            width = height * shape.aspect * self.stretch * np.exp(rng.normal(0, 0.1))
            if self.turn is not None:
                shape = shape.turned(self.turn)
                if self.turn in (Image.Transpose.ROTATE_90, Image.Transpose.ROTATE_270):
                    width, height = height, width
                drop *= 1 if self.turn == Image.Transpose.FLIP_LEFT_RIGHT else -1
            # A dot or a bare stroke that touched its neighbour could not be read by anyone.
            is_slight = min(width, height) < 0.3 * self.height
            least = (0.1 * self.height + 0.5) * (rng.random() if character in ".,:" else 1)
            clear = max(0.0, least - self.spacing * self.height) * is_slight
            clear += around_operators * (character in _OPERATORS) * rng.uniform(0.7, 1.3)
            centre = left + clear + (width + pen) / 2
            if centre + (0 if is_word else width / 2) > self.width - 2:
                return
            self._draw(kind, round(centre), shape, (width, height), drop, pen)
            self.end = centre + (width + pen) / 2
            left = self.end + clear + self.height * max(-0.26, rng.normal(self.spacing, 0.07))

    def _choose(self, character: str) -> tuple[int, Shape, float, float, float]:
        """A class, a shape, its size and its drop in digit heights, and its pen."""
        rng, stock = self.rng, self.stock
        pen = self.pen * rng.uniform(0.85, 1.2)
        dot_pen = max(1.5, min(pen * rng.uniform(1, 1.9), 0.24 * self.height))
        if character in SIGNS:
            sides, drops = _SIGN_PLACES[character]
            if character == "-" and self.digits in _DOT_ZEROS:  # a hasty zero is a short dash
                sides = 0.45, sides[1]
            kind, shape = FIRST_SIGN + SIGNS.index(character), _any(stock.signs[character], rng)
            return (
                kind,
                shape,
                rng.uniform(*sides),
                rng.uniform(*drops),
                dot_pen if character in ".:" else pen,
            )
        if character == "w":
            family = _pick(_WORDS[self.alphabet], rng)
            shape = _any(stock.others[family], rng)
            may_be_low = family in ("latin", "handwritten", "arabic")
            side = rng.uniform(0.6, 1.7) if may_be_low else rng.uniform(0.95, 1.65)
            side *= 0.65 if family == "sign" else 1
            return WORD, shape, min(side, 31 / self.height), rng.normal(-0.03, 0.1), pen * 0.9
        value = int(rng.integers(10)) if character == "#" else int(character)
        shape = _any(stock.digits[self.digits][value], rng)
        if value == 0 and self.digits in _DOT_ZEROS:
            side = max(rng.uniform(*_DOT_ZEROS[self.digits]), (0.6 * pen + 1) / self.height)
            return 0, shape, side, rng.uniform(-0.22, 0.2), dot_pen if side < 0.2 else pen
        if self.digits == "print":
            return value, shape, 1, 0, pen
        side = np.exp(rng.normal(0, self.unevenness))
        if (self.digits, value) in (("devanagari", 0), ("arabic-indic", 5)):
            side *= rng.uniform(0.55, 1.05)
        elif (self.digits, value) == ("latin", 0):
            side *= rng.triangular(0.55, 1, 1.05)
        return value, shape, min(side, 29 / self.height), rng.normal(0, 0.55 * self.unevenness), pen

    def _draw(
        self,
        kind: int,
        centre: int,
        shape: Shape,
        size: tuple[float, float],
        drop: float,
        pen: float,
    ) -> None:
        rng, alphabet = self.rng, "latin" if self.digits == "print" else self.digits
        item = Item(kind, centre, size[0] + pen, alphabet if kind < FIRST_SIGN else None)
        level = np.clip(self._level_at(item.centre) + drop * self.height, 2, STRIP_HEIGHT - 2)
        slant = self.slant + rng.normal(0, 0.05)
        lean = shape.lean * size[0] / size[1] / shape.aspect
        if self.digits == "print":
            slant = 0
        elif kind == FIRST_SIGN + SIGNS.index("/"):
            # It leans further than the hand's 1 or ١ would. Devanagari's १ is no bare stroke.
            least = 0.05 if alphabet == "devanagari" else 0.2 + max(0, self.slant)
            slant = max(slant, least - lean)
        elif kind == 1:  # it leans with the hand, though not always
            slant -= lean * min(1, rng.uniform(0.2, 1.6))
        ink = shape.drawn(size, level, slant, pen, rng) * rng.uniform(0.75, 1)
        left = int(item.centre) - ink.shape[1] // 2
        ink = ink[:, max(0, -left) : self.width - left]
        place = np.s_[:, max(0, left) : max(0, left) + ink.shape[1]]
        self.centres[place][ink > self.writing[place]] = item.centre
        np.maximum(self.writing[place], ink, out=self.writing[place])
        self.items.append(item)

    def _level_at(self, across: float) -> float:
        return self.level + self.slope * (across - self.width / 2)


def _sum(rng: np.random.Generator) -> str:
    """A pattern such as (#+##)/#."""
    terms = ["#" * rng.choice([1, 1, 1, 2, 2, 3]) for _ in range(rng.integers(2, 5))]
    if rng.random() < 0.35:
        first = rng.integers(len(terms) - 1)
        terms[first], terms[first + 1] = "(" + terms[first], terms[first + 1] + ")"
    return "".join(rng.choice(list(_OPERATORS)) + term for term in terms)[1:]


def _pick(weights: dict[str, float], rng: np.random.Generator) -> str:
    luck = rng.random() * sum(weights.values())
    for name, weight in weights.items():
        if (luck := luck - weight) < 0:
            return name
    return name


def _any(shapes: list[Shape], rng: np.random.Generator) -> Shape:
    return shapes[int(rng.integers(len(shapes)))]
