// Grey becomes black and white a pixel at a time: by a threshold, and by halftoning.
import { progress, stepAt } from "./player.js";
import {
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
import { numbered, oneThenAll } from "./story.js";
import { signed, whole } from "./words.js";
/** @import { Lesson, Scene } from "./lesson.js" */
/** @import { Numbers } from "./shapes.js" */

/** @typedef {{values: Numbers, dots: Numbers}} Rounding `values` are as each pixel was rounded */
/**
 * @typedef {object} Kernel
 * @property {string} name
 * @property {[down: number, across: number, weight: number][]} taps
 * @property {number} total
 * @property {Rounding[]} roundings one for each ink
 */
/**
 * @typedef {object} Greys
 * @property {{name: string, levels: Numbers}[]} inks the model's own comes first, as with the kernels
 * @property {Kernel[]} kernels
 */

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

/** @param {Numbers} levels @param {Rounding} rounding @param {number} pixel */
function roundingWords(levels, rounding, pixel) {
  const [x, y] = placeOf(pixel, SIDE);
  const [value, isDot] = [percentAt(rounding, pixel), rounding.dots[pixel]];
  const [own, error] = [Math.round(100 * levels[pixel]), value - 100 * isDot];
  const handed = `Row ${y + 1}, column ${x + 1} holds **${own}%** ink, and was handed **${signed(value - own, 0)}%**.`;
  const choice = `Halftoning rounds that **${whole(value)}%** ${isDot ? "up to ink" : "down to paper"}`;
  return `${handed} ${choice}, and hands on ${error ? `**${signed(error, 0)}%**` : "nothing"}.`;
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

/** The first dot with a large error to show, clear of the rim. @param {number[]} stops @param {Rounding} rounding */
function tellingStop(stops, { values, dots }) {
  const worth = stops.map((pixel) => {
    const isClear = placeOf(pixel, SIDE).every((place) => place >= REACH && place < SIDE - REACH);
    return isClear ? Math.min(dots[pixel] - values[pixel], TELLING_ERROR) : -1;
  });
  return worth.indexOf(Math.max(...worth));
}

/** @param {Greys} greys @param {Numbers} binary @param {Lesson} lesson @returns {Scene} */
export function roundingScene({ inks, kernels }, binary, lesson) {
  const [chosenKernel, kernelRow] = lesson.choice(
    "Share the error by",
    kernels.map(({ name }) => name),
  );
  const [chosenInk, inkRow] = lesson.choice(
    "Ink",
    inks.map(({ name }) => name),
  );
  const [kernel, { levels }] = [kernels[chosenKernel], inks[chosenInk]];
  const rounding = kernel.roundings[chosenInk];
  const stops = times(SIDE * SIDE, (i) => i).filter(
    (i) => levels[i] > FAINTEST || rounding.dots[i],
  );
  const example = tellingStop(stops, rounding);
  const telling = stops[example] ?? 0;
  const [cut, picture] = ["threshold", "picture"].map((name) => svg("g", { "data-layer": name }));
  const lens = svg("g");
  const frames = times(2, () => stroke(`M${-REACH} ${-REACH}h5v5h-5z`, "orange", 0.7));
  const title = chosenKernel || chosenInk ? "Halftone: a trial only" : "Halftone";
  const [value, isDot] = [percentAt(rounding, telling), rounding.dots[telling]];
  const [inked, dotted] = [binary, rounding.dots].map((each) => [...each].filter(Boolean).length);
  return {
    figures: [
      panel("threshold", "Binary", SIDE, cut, frames[0], pixelParts(SIDE)),
      panel("rounding", title, SIDE, picture, frames[1], pixelParts(SIDE)),
      panel("magnifier", "The halftone magnified: ink in %", SIDE, lens),
    ],
    controls: [lesson.folded("Other halftones", kernelRow, inkRow)],
    story: {
      beats: oneThenAll({
        count: stops.length,
        example,
        idea: "Grey ink must become black or white. **Binary** strengthens it, then rounds each pixel on its own.",
        worked: `**Halftoning** rounds this pixel from ${whole(value)}% ${isDot ? "up to ink" : "down to paper"}, and **hands the error on** to the pixels still to come.`,
        rest: "Pixel by pixel, one picture turns solid, while the other turns into dots.",
        seconds: 6,
      }),
      finding: `Binary has **${whole(inked)}** ink pixels, and the halftone **${whole(dotted)}** dots. The dots remember how dark the ink was. The paper asks whether that helps to read it.`,
      place: numbered("pixel", stops.length),
    },
    show(at, pointed) {
      const chosen = indexIn(pointed, "pixel");
      const [step, isOver] = [Math.max(stepAt(at), 0), at === stops.length];
      // Once it is over, the magnifier goes back to a pixel that is worth a look.
      const reached = isOver ? SIDE * SIDE : (stops[step] ?? 0);
      const pixel = chosen >= 0 ? chosen : isOver ? telling : reached;
      const before = pictureBefore(levels, kernel, rounding, pixel);
      const isRounded = (/** @type {number} */ i) => isOver || i < pixel || (at && i === pixel);
      cut.replaceChildren(shades(SIDE, (i) => (isRounded(i) ? binary[i] : levels[i])));
      picture.replaceChildren(shades(SIDE, (i) => (isRounded(i) ? rounding.dots[i] : before[i])));
      lens.replaceChildren(
        ...magnified(before, kernel, rounding, pixel, chosen < 0 ? progress(at, step) : 1),
      );
      for (const frame of frames) set(frame, { transform: `translate(${placeOf(pixel, SIDE)})` });
      const plain = `Binary makes it ${binary[pixel] ? "ink" : "paper"}.`;
      return { says: `${roundingWords(levels, rounding, pixel)} ${plain}` };
    },
  };
}
