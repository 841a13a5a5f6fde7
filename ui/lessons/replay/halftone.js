// Grey becomes black and white, a pixel at a time, under a magnifier.
import { progress, stepAt } from "./player.js";
import {
  bitmap,
  box,
  clamp,
  dot,
  indexIn,
  panel,
  pixelParts,
  placeOf,
  set,
  shades,
  stroke,
  svg,
  text,
  times,
} from "./shapes.js";
import { signed, whole } from "./words.js";
/** @import { Lesson, Scene } from "./lesson.js" */
/** @import { Numbers } from "./shapes.js" */

/** @typedef {{values: Numbers, dots: Numbers}} Rounding `values` are as each pixel was rounded */
/**
 * @typedef {object} Kernel
 * @property {string} name
 * @property {[down: number, across: number, weight: number][]} taps none for a plain threshold
 * @property {number} total
 * @property {Rounding[]} roundings one for each ink
 */
/** @typedef {{inks: {name: string, levels: Numbers}[], kernels: Kernel[], rival: Numbers}} Greys */

const SIDE = 60;
const REACH = 2; // of the magnifier, and of the widest kernel
const CELL = SIDE / (2 * REACH + 1);
const TELLING_ERROR = 0.35;
const FAINTEST = 0.05; // the player passes over paler pixels, where there is nothing to see

/** The neighbours that a pixel hands its error to. @param {Kernel} kernel @param {number} pixel */
function heirs({ taps }, pixel) {
  const [x, y] = placeOf(pixel, SIDE);
  return taps.filter(([down, across]) => y + down < SIDE && x + across >= 0 && x + across < SIDE);
}

/**
 * The dots before `pixel`, then the greys with the errors that they have been handed so far.
 * @param {Numbers} levels @param {Kernel} kernel @param {Rounding} rounding @param {number} pixel
 */
function pictureBefore(levels, kernel, { values, dots }, pixel) {
  const picture = Float32Array.from(levels, (level, i) => (i < pixel ? dots[i] : level));
  for (let source = Math.max(0, pixel - REACH * (SIDE + 1)); source < pixel; source++) {
    for (const [down, across, weight] of heirs(kernel, source)) {
      const heir = source + down * SIDE + across;
      if (heir >= pixel) picture[heir] += ((values[source] - dots[source]) * weight) / kernel.total;
    }
  }
  return picture;
}

/** In whole per cent, but never rounded across the half. @param {Rounding} rounding @param {number} pixel */
function percentAt({ values, dots }, pixel) {
  const rounded = Math.round(100 * values[pixel]);
  return dots[pixel] ? Math.max(rounded, 50) : Math.min(rounded, 49);
}

/** @param {Numbers} levels @param {Kernel} kernel @param {Rounding} rounding @param {number} pixel */
function roundingWords(levels, kernel, rounding, pixel) {
  const [x, y] = placeOf(pixel, SIDE);
  const [value, isDot] = [percentAt(rounding, pixel), rounding.dots[pixel]];
  const own = kernel.taps.length ? Math.round(100 * levels[pixel]) : value;
  const error = value - 100 * isDot;
  const start = `Row ${y + 1}, column ${x + 1} holds **${own}%** ink.`;
  const choice = isDot
    ? "is half or more, so it is rounded up to **full ink**"
    : "is under half, so it is rounded down to **bare paper**";
  if (!kernel.taps.length) return `${start} That ${choice}. The difference is thrown away.`;
  const handed = `Earlier pixels handed it **${signed(value - own, 0)}%**, which makes **${whole(value)}%**.`;
  const debt = `Now it has ${Math.abs(error)}% too ${error > 0 ? "little" : "much"}, so the next pixels share **${signed(error, 0)}%**.`;
  return `${start} ${handed} That ${choice}. ${error ? debt : "Nothing is left to hand on."}`;
}

/**
 * @param {Float32Array} picture before this pixel @param {Kernel} kernel @param {Rounding} rounding
 * @param {number} pixel @param {number} done how far its error has travelled, 0 to 1
 */
function magnified(picture, kernel, rounding, pixel, done) {
  const [x, y] = placeOf(pixel, SIDE);
  const error = rounding.values[pixel] - rounding.dots[pixel];
  const taps = heirs(kernel, pixel);
  const cells = times((2 * REACH + 1) ** 2, (cell) => {
    const [across, down] = placeOf(cell, 2 * REACH + 1).map((place) => place - REACH);
    if (Math.min(x + across, y + down) < 0 || Math.max(x + across, y + down) >= SIDE) return [];
    const [other, cx, cy] = [
      pixel + down * SIDE + across,
      SIDE / 2 + CELL * across,
      SIDE / 2 + CELL * down,
    ];
    const square = (style = "") =>
      box(cx - CELL / 2 + 0.3, cy - CELL / 2 + 0.3, CELL - 0.6, CELL - 0.6, style, 1);
    if (other < pixel)
      return [square("paper"), ...(picture[other] ? [dot(cx, cy, CELL * 0.36)] : [])];
    if (other === pixel) {
      const result = `→ ${rounding.dots[pixel] ? "ink" : "paper"}`;
      const value = text(cx, cy - 1.8, whole(percentAt(rounding, pixel)), 4.8, "strong");
      return [square("marker"), value, text(cx, cy + 2.9, result, 2.9)];
    }
    const weight = taps.find((tap) => tap[0] === down && tap[1] === across)?.[2] ?? 0;
    const gift = (error * weight) / kernel.total;
    const [held, given] = [Math.round(100 * picture[other]), Math.round(100 * gift)];
    const shade = set(square(), { "fill-opacity": 0.04 + 0.26 * clamp(picture[other]) });
    if (!weight) return [shade, text(cx, cy, whole(held), 3.9)];
    const style = error > 0 ? "blue" : "orange";
    // The share sets out from the pixel in the middle, and lands on its heir.
    const [gx, gy] = [cx + 2.5 - CELL * across * (1 - done), cy - CELL * down * (1 - done)];
    return [
      shade,
      set(square(`line ${style}`), { "stroke-width": 0.45 }),
      text(cx, cy - 3.7, `${weight}/${kernel.total}`, 2.7, "quiet"),
      text(cx - 2.9, cy, whole(held), 3.1),
      text(gx, gy, signed(given, 0), 3.1, `strong ${style}`),
      text(cx, cy + 3.6, done === 1 ? `= ${whole(held + given)}` : "", 3.4, "strong heir"),
    ];
  });
  return cells.flat();
}

/** One near the middle with a large error to show. @param {number[]} stops @param {Rounding} rounding */
function tellingPixel(stops, { values, dots }) {
  const worth = stops.map((pixel) => {
    const [x, y] = placeOf(pixel, SIDE);
    return (
      Math.min(dots[pixel] - values[pixel], TELLING_ERROR) -
      Math.hypot(x - SIDE / 2, y - SIDE / 2) / SIDE / 4
    );
  });
  return stops[worth.indexOf(Math.max(...worth))];
}

/** @param {Greys} greys @param {Lesson} lesson @returns {Scene} */
export function roundingScene({ inks, kernels, rival }, lesson) {
  const [chosenKernel, kernelRow] = lesson.choice(
    "Share by",
    kernels.map(({ name }) => name),
  );
  const [chosenInk, inkRow] = lesson.choice(
    "Ink",
    inks.map(({ name }) => name),
  );
  const [kernel, { levels }] = [kernels[chosenKernel], inks[chosenInk]];
  const rounding = kernel.roundings[chosenInk];
  const isHalftone = kernel.taps.length > 0;
  const stops = times(SIDE * SIDE, (i) => i).filter(
    (i) => levels[i] > FAINTEST || rounding.dots[i],
  );
  const telling = tellingPixel(stops, rounding);
  const [picture, lens] = [svg("g", { "data-layer": "picture" }), svg("g")];
  const frame = stroke(`M${-REACH} ${-REACH}h5v5h-5z`, "orange", 0.7);
  const result =
    chosenKernel || chosenInk
      ? "A trial only: the model does not read this"
      : isHalftone
        ? "Grey turning into dots"
        : "Grey turning black or white";
  return {
    words: isHalftone
      ? "Halftoning rounds each pixel to ink or paper in turn, and **hands the rounding error to the pixels still to come**. Pale ink leaves few dots, strong ink many. From here on, the method sees only the dots."
      : "The glyph is grey at its edges, and the method wants black and white. **A pixel that is at least half inked becomes full ink**, and the rest become paper. Pale ink was strengthened beforehand, or it would vanish.",
    figures: [
      panel("rounding", result, SIDE, picture, frame, pixelParts(SIDE)),
      panel("magnifier", "Magnified: ink in %", SIDE, lens),
      set(
        panel("rival", `To compare: ${isHalftone ? "binary" : "halftoned"}`, SIDE, bitmap(rival)),
        { class: "aside" },
      ),
    ],
    controls: isHalftone ? [kernelRow, inkRow] : [],
    timeline: { last: stops.length, unit: "pixel", seconds: 5, rest: stops.indexOf(telling) + 1 },
    show(at, pointed) {
      const chosen = indexIn(pointed, "pixel");
      const step = Math.max(stepAt(at), 0);
      const isOver = chosen < 0 && at === stops.length;
      // Once it is over, the magnifier goes back to a pixel that is worth a look.
      const pixel = chosen >= 0 ? chosen : ((isOver ? telling : stops[step]) ?? 0);
      const before = pictureBefore(levels, kernel, rounding, pixel);
      const isWhole = at === stops.length;
      const shown = (/** @type {number} */ i) =>
        isWhole || (at && i === pixel) ? rounding.dots[i] : before[i];
      picture.replaceChildren(shades(SIDE, shown));
      lens.replaceChildren(
        ...magnified(before, kernel, rounding, pixel, chosen < 0 ? progress(at, step) : 1),
      );
      set(frame, { transform: `translate(${placeOf(pixel, SIDE)})` });
      return { says: roundingWords(levels, kernel, rounding, pixel) };
    },
  };
}
