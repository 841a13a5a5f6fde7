"""A line as the network meets it: a hand's writing among ruling and other lines, photographed."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from devcore.data.lines import clutter
from devcore.data.lines.classes import STRIP_HEIGHT
from devcore.data.lines.hand import Hand
from devcore.data.lines.line import Line
from devcore.data.lines.stock import Stock


@dataclass(eq=False)
class LineComposer:
    stock: Stock
    rng: np.random.Generator
    width: int = 160
    _earlier: list[np.ndarray] = field(default_factory=list)  # they serve as neighbouring lines

    def line(self, alphabet: str) -> Line:
        rng = self.rng
        hand = Hand(self.stock, alphabet, self.width, rng)
        hand.write()
        ink = np.maximum(hand.writing, hand.enclosures)
        ink *= (1 + rng.uniform(0, 0.22) * clutter.smooth_noise(self.width, 5, rng)).clip(0.3, 1.2)
        is_cropped = rng.random() < 0.3
        for layer in self._surroundings(hand, is_cropped):
            ink = np.maximum(ink, layer)
        strip = clutter.photographed(ink / 1.2, hand.height, rng)
        strip /= max(0.15, float((strip * (hand.writing > 0.3)).max())) if hand.items else 0.8
        strip = strip ** rng.uniform(0.7, 1.4) * rng.uniform(0.8, 1.3)
        if rng.random() < 0.7:
            grain = clutter.smooth_noise(self.width, int(rng.integers(1, 4)), rng)
            strip += rng.uniform(0, 0.07) * grain + rng.uniform(-0.03, 0.06)
        if is_cropped:
            rows = np.flatnonzero(hand.writing.max(axis=1) > 0.5)
            if len(rows):
                strip[: max(0, rows[0] - rng.integers(-1, 7))] = 0
                strip[rows[-1] + rng.integers(0, 8) :] = 0
                strip[:, int(hand.end + rng.uniform(0, 8)) :] = 0
                strip[:, : max(0, int(hand.start - rng.uniform(0, 8)))] = 0
        self._earlier = [*self._earlier[-3:], hand.writing]
        strip = strip.clip(0, 1.5).astype(np.float32)
        return Line(strip, hand.writing, hand.centres, hand.items, alphabet, hand.turn is None)

    def _surroundings(self, hand: Hand, is_cropped: bool) -> Iterator[np.ndarray]:
        rng, width, height = self.rng, self.width, hand.height
        if rng.random() < 0.45:
            # Writing stands on a line, hangs from one, or takes no notice of it.
            offset = rng.choice([-0.5, 0.5, 0.5, 0.6, rng.uniform(-0.9, 0.9)]) + rng.normal(0, 0.08)
            level, pitch = hand.level + offset * height, height * rng.uniform(1.1, 2.2)
            for each in (level - pitch, level, level + pitch):
                if 0 < each < STRIP_HEIGHT:
                    line = clutter.ruled_line(width, each, hand.slope + rng.normal(0, 0.01), rng)
                    # Through the middle of the writing, a line as dark as the pen strikes it out.
                    yield line * (0.45 if abs(each - hand.level) < 0.3 * height else 1)
        # Cropped to the height of the writing, an upright line would be a 1.
        if height < 22 and not is_cropped and rng.random() < 0.18:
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
