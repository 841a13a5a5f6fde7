"""One line of numbers, dates, sums and words, with the truth about every column and pixel."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from PIL import Image

from devcore.data.lines import clutter
from devcore.data.lines.classes import FIRST_SIGN, SIGNS, STRIP_HEIGHT, WORD
from devcore.data.lines.shapes import Shape
from devcore.data.lines.stock import Stock

# "#" is a digit and "w" a word, and each pattern has its weight.
_PATTERNS = {
    "#": 10, "##": 10, "###": 7, "####": 7, "######": 4, "#000": 1.5, "#0#": 1.5,
    "#.#": 3, "##.##": 3, "##.": 1.5, "#,###": 2.5, "##,#": 2, "##/##/##": 3.5, "####/#": 2,
    "##-##-##": 2, "##-": 1, "-##": 1.5, "#.##.##": 1, "##:##": 2.5, "#:#": 1.5, "#+##=#": 2,
    "#×#=##": 2, "##×#+#": 1.5, "w=#": 1, "w:#": 1, "w:-#": 0.5, "##w": 1, "#)": 1.5, "(#)": 0.7,
    "w": 22, "w,": 1, "w.": 0.5, "+": 0.5, "=": 0.5, "×": 0.5, "-": 0.5,
}  # fmt: skip
_ARABIC_WORDS: dict[str, float] = {
    "arabic": 12,
    "latin": 4,
    "notebook": 1,
    "scribble": 1,
    "sign": 1,
}
_WORDS: dict[str, dict[str, float]] = {
    "devanagari": {
        "notebook": 9, "joined": 6, "devanagari": 2, "letter": 2, "latin": 2, "scribble": 1,
        "danda": 0.5, "sign": 1,
    },
    "arabic-indic": _ARABIC_WORDS,
    "persian": _ARABIC_WORDS,
    "latin": {"latin": 12, "notebook": 2, "arabic": 1, "scribble": 1, "sign": 1},
}  # fmt: skip
# A sign's longer side, and how far its centre lies below the line's, in digit heights.
_SIGN_PLACES = {
    ".": ((0.06, 0.13), (0.34, 0.55)),
    ",": ((0.22, 0.5), (0.42, 0.65)),
    "/": ((0.95, 1.55), (-0.1, 0.12)),
    "-": ((0.3, 0.85), (-0.15, 0.18)),
    ":": ((0.35, 0.7), (-0.08, 0.18)),
    "+": ((0.45, 1.05), (-0.12, 0.12)),
    "=": ((0.4, 0.95), (-0.12, 0.18)),
    "×": ((0.45, 1.1), (-0.12, 0.15)),
}
_DOT_ZEROS = {"arabic-indic": (0.05, 0.3), "persian": (0.1, 0.45)}
_TURNS = (
    *[Image.Transpose.ROTATE_180] * 3,
    Image.Transpose.ROTATE_90,
    Image.Transpose.ROTATE_270,
    Image.Transpose.FLIP_LEFT_RIGHT,  # as the back of a page shows through
)
_TURNED_SHARE = 0.12


@dataclass(frozen=True)
class Item:
    kind: int  # its class
    centre: float
    width: float


@dataclass(frozen=True, eq=False)
class Line:
    strip: np.ndarray  # float32 (STRIP_HEIGHT, width); about 1 is ink
    writing: np.ndarray  # the items' ink alone
    centres: np.ndarray  # for each pixel of writing, the centre of the item that it is part of
    items: list[Item]
    is_upright: bool


@dataclass(eq=False)
class LineComposer:
    stock: Stock
    rng: np.random.Generator
    width: int = 160
    _earlier: list[np.ndarray] = field(default_factory=list)  # they serve as neighbouring lines

    def line(self, alphabet: str) -> Line:
        rng = self.rng
        hand = _Hand(self.stock, alphabet, self.width, rng)
        hand.write()
        ink = np.maximum(hand.writing, hand.enclosures)
        ink *= (1 + rng.uniform(0, 0.22) * clutter.smooth_noise(self.width, 5, rng)).clip(0.3, 1.2)
        for layer in self._surroundings(hand):
            ink = np.maximum(ink, layer)
        strip = clutter.photographed(ink / 1.2, hand.height, rng)
        strip /= max(0.15, float((strip * (hand.writing > 0.3)).max())) if hand.items else 0.8
        strip = strip ** rng.uniform(0.7, 1.4) * rng.uniform(0.8, 1.3)
        if rng.random() < 0.7:
            grain = clutter.smooth_noise(self.width, int(rng.integers(1, 4)), rng)
            strip += rng.uniform(0, 0.07) * grain + rng.uniform(-0.03, 0.06)
        if rng.random() < 0.3:  # the edges of a tight crop
            rows = np.flatnonzero(hand.writing.max(axis=1) > 0.5)
            if len(rows):
                strip[: max(0, rows[0] - rng.integers(-1, 7))] = 0
                strip[rows[-1] + rng.integers(0, 8) :] = 0
                strip[:, int(hand.end + rng.uniform(0, 8)) :] = 0
                strip[:, : max(0, int(hand.start - rng.uniform(0, 8)))] = 0
        self._earlier = [*self._earlier[-3:], hand.writing]
        strip = strip.clip(0, 1.5).astype(np.float32)
        return Line(strip, hand.writing, hand.centres, hand.items, hand.turn is None)

    def _surroundings(self, hand: "_Hand") -> Iterator[np.ndarray]:
        rng, width, height = self.rng, self.width, hand.height
        if rng.random() < 0.45:
            # Writing stands on a line, hangs from one, or takes no notice of it.
            offset = rng.choice([-0.5, 0.5, 0.6, rng.uniform(-0.9, 0.9)]) + rng.normal(0, 0.08)
            level, pitch = hand.level + offset * height, height * rng.uniform(1.1, 2.2)
            for each in (level - pitch, level, level + pitch):
                if 0 < each < STRIP_HEIGHT:
                    yield clutter.ruled_line(width, each, hand.slope + rng.normal(0, 0.01), rng)
        if height < 22 and rng.random() < 0.15:
            for place in rng.permutation(hand.spaces)[: rng.integers(1, 7)]:
                yield clutter.upright_line(width, place, rng)
        for side, other in zip((-1, 1), self._earlier, strict=False):
            rows = np.flatnonzero(other.max(axis=1) > 0.5)
            if len(rows) and rng.random() < 0.3:
                edge = hand.level + side * height * rng.uniform(0.55, 1.0)
                yield clutter.shifted(other, int(edge - rows[0 if side > 0 else -1]))
        if self._earlier and rng.random() < 0.15:  # the back of the page
            behind = clutter.shifted(self._earlier[-1][:, ::-1], int(rng.integers(-14, 14)) | 1)
            yield behind * rng.uniform(0.1, 0.35)
        if rng.random() < 0.08:  # what is left of a highlighter's band
            band = np.zeros_like(hand.writing)
            left, top = rng.integers(width // 2), rng.integers(2, 12)
            band[top : top + rng.integers(10, 24), left : left + rng.integers(30, width)] = 1
            yield band * rng.uniform(0.08, 0.3)
        if rng.random() < 0.3:  # dust, which is fainter than a touch of the pen
            dust = np.zeros_like(hand.writing)
            dust[rng.integers(STRIP_HEIGHT, size=6), rng.integers(width, size=6)] = rng.random(6)
            yield dust * 0.6


class _Hand:
    """One writer's size, pen, slant and spacing, and the line that they write."""

    def __init__(self, stock: Stock, alphabet: str, width: int, rng: np.random.Generator) -> None:
        self.stock, self.alphabet, self.width, self.rng = stock, alphabet, width, rng
        self.height = rng.triangular(10, 19, 27)
        self.pen = max(0.9, self.height * rng.triangular(0.025, 0.07, 0.17))
        self.slant, self.stretch = rng.normal(0.04, 0.16), np.exp(rng.normal(-0.04, 0.18))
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
        is_form = rng.random() < 0.12  # a glyph to a cell
        encloses = rng.random() < (0.4 if self.height < 18 else 0.03)
        while left < self.width - self.height:
            pattern = rng.choice(list("#######0w")) if is_form else _pick(_PATTERNS, rng)
            if encloses and rng.random() < 0.7:
                self._enclosed("#" * rng.choice([1, 1, 1, 2, 2, 3]), left)
            else:
                self._run(pattern, left)
            gap = self.height * (
                max(0, self.spacing) + 0.35 + rng.exponential(0.5 if is_form else 0.3)
            )
            self.spaces.append(self.end + gap / 2)
            left = max(left, self.end) + gap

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

    def _run(self, pattern: str, left: float) -> None:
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
            clear = max(0.0, 0.1 * self.height + 0.5 - self.spacing * self.height) * is_slight
            centre = left + clear + (width + pen) / 2
            if centre + (0 if is_word else width / 2) > self.width - 2:
                return
            self._draw(Item(kind, round(centre), width + pen), shape, (width, height), drop, pen)
            self.end = centre + (width + pen) / 2
            left = self.end + clear + self.height * max(-0.26, rng.normal(self.spacing, 0.07))

    def _choose(self, character: str) -> tuple[int, Shape, float, float, float]:
        """A class, a shape, its size and its drop in digit heights, and its pen."""
        rng, stock = self.rng, self.stock
        pen = self.pen * rng.uniform(0.85, 1.2)
        dot_pen = max(1.5, min(pen * rng.uniform(1, 1.9), 0.24 * self.height))
        if character in SIGNS:
            sides, drops = _SIGN_PLACES[character]
            if character == "-" and self.alphabet in _DOT_ZEROS:  # a hasty zero is a short dash
                sides = 0.45, sides[1]
            kind, shape = FIRST_SIGN + SIGNS.index(character), _any(stock.signs[character], rng)
            return (
                kind,
                shape,
                rng.uniform(*sides),
                rng.uniform(*drops),
                dot_pen if character in ".:" else pen,
            )
        if character in "w()":
            family = _pick(_WORDS[self.alphabet], rng) if character == "w" else "bracket"
            shape = _any(stock.others[family], rng)
            is_print = family in ("latin", "arabic")
            side = rng.uniform(0.6, 1.7) if is_print else rng.uniform(0.95, 1.65)
            side *= 0.65 if family == "sign" else 1
            return WORD, shape, min(side, 31 / self.height), rng.normal(-0.03, 0.1), pen * 0.9
        value = int(rng.integers(10)) if character == "#" else 0
        shape = _any(stock.digits[self.alphabet][value], rng)
        if value == 0 and self.alphabet in _DOT_ZEROS:
            side = max(rng.uniform(*_DOT_ZEROS[self.alphabet]), (0.6 * pen + 1) / self.height)
            return 0, shape, side, rng.uniform(-0.22, 0.2), dot_pen if side < 0.2 else pen
        side = np.exp(rng.normal(0, self.unevenness))
        if (self.alphabet, value) in (("devanagari", 0), ("arabic-indic", 5)):
            side *= rng.uniform(0.55, 1.05)
        return value, shape, min(side, 29 / self.height), rng.normal(0, 0.55 * self.unevenness), pen

    def _draw(
        self, item: Item, shape: Shape, size: tuple[float, float], drop: float, pen: float
    ) -> None:
        rng = self.rng
        level = np.clip(self._level_at(item.centre) + drop * self.height, 2, STRIP_HEIGHT - 2)
        slant = self.slant + rng.normal(0, 0.05)
        if item.kind == FIRST_SIGN + SIGNS.index("/"):  # it must lean further than ١ and 1 do
            slant = max(slant, -0.12 if self.alphabet == "devanagari" else 0.05)
        elif item.kind == 1 and self.alphabet != "devanagari":
            slant = min(slant, 0.12)
        ink = shape.drawn(size, level, slant, pen, rng) * rng.uniform(0.75, 1)
        left = int(item.centre) - ink.shape[1] // 2
        ink = ink[:, max(0, -left) : self.width - left]
        place = np.s_[:, max(0, left) : max(0, left) + ink.shape[1]]
        self.centres[place][ink > self.writing[place]] = item.centre
        np.maximum(self.writing[place], ink, out=self.writing[place])
        self.items.append(item)

    def _level_at(self, across: float) -> float:
        return self.level + self.slope * (across - self.width / 2)


def _pick(weights: dict[str, float], rng: np.random.Generator) -> str:
    luck = rng.random() * sum(weights.values())
    for name, weight in weights.items():
        if (luck := luck - weight) < 0:
            return name
    return name


def _any(shapes: list[Shape], rng: np.random.Generator) -> Shape:
    return shapes[int(rng.integers(len(shapes)))]
