// The segments lessons: black and white, pixels falling onto a display, and its network.
import { roundingScene } from "./halftone.js";
import { teaching } from "./lesson.js";
import { networkScene } from "./network.js";
import { progress, stepAt } from "./player.js";
import {
  area,
  bitmap,
  box,
  figure,
  indexIn,
  panel,
  part,
  placeOf,
  runs,
  set,
  stroke,
  text,
  times,
} from "./shapes.js";
import { counted, percent, whole } from "./words.js";
/** @import { Greys } from "./halftone.js" */
/** @import { Scene } from "./lesson.js" */
/** @import { Network } from "./network.js" */
/** @import { Numbers } from "./shapes.js" */
/** @import { Class } from "./words.js" */

/**
 * @typedef {object} Segments
 * @property {Class[]} classes
 * @property {Greys} greys
 * @property {Numbers} image
 * @property {Numbers} owners each pixel's segment
 * @property {Numbers} landings x and y on its segment, for each ink pixel in turn
 * @property {{name: string, ends: number[], count: number, share: number, needed: number}[]} segments
 * @property {Network} network
 */

const FALL = 0.86; // of the way: pixels heap up beside their bar, so that many look like many

/** A bar with pointed ends, as on a display. @param {number[]} ends in a unit square */
function barShape(ends) {
  const [x1, y1, x2, y2] = ends.map((share) => 4 + 52 * share);
  const length = Math.hypot(x2 - x1, y2 - y1);
  const gap = length > 30 ? 6.5 : 1.6; // a diagonal must clear its neighbours
  const outline = `M${gap} 0l2.2 -2.2H${length - gap - 2.2}l2.2 2.2l-2.2 2.2H${gap + 2.2}z`;
  const turn = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
  return set(area(outline), { transform: `translate(${x1} ${y1}) rotate(${turn})` });
}

/** @param {Segments} data @returns {Scene} */
function displayScene({ image, owners, landings, segments, network }) {
  const ink = times(image.length, (i) => i).filter((i) => image[i]);
  const scale = 42 / Math.max(1, ...segments.flatMap(({ count, needed }) => [count, needed]));
  const drawn = segments.map(({ name, ends, count, needed }, index) => {
    const [key, title, left] = [`input-${index}`, `Segment ${name}`, 1 + 4 * index];
    const own = ink.flatMap((pixel, i) =>
      owners[pixel] === index
        ? [[...placeOf(pixel, 60), landings[2 * i] - 0.5, landings[2 * i + 1] - 0.5]]
        : [],
    );
    const [pixels, bar, column] = [area(""), barShape(ends), box(left + 0.5, 50, 3, 0)];
    const [x, y] = [0, 1].map((axis) => 4 + 26 * (ends[axis] + ends[axis + 2]));
    const [letter, bit] = [
      text(x, y - 0.2, name, 3.9),
      text(left + 2, 60, "", 4.8, "value strong"),
    ];
    const rail = stroke(`M${ends.map((share) => 60 * share)}`, "guide", 0.35);
    const tick = box(left, 49.7 - scale * needed, 4, 0.6, "orange");
    const parts = [
      part(
        key,
        title,
        area(
          runs(60, (i) => owners[i] === index),
          "pixels",
        ),
        rail,
        pixels,
      ),
      part(key, title, set(barShape(ends), { class: "rim" }), bar, letter),
      part(key, title, box(left, 3, 4, 61, "", 1), column, tick, text(left + 2, 54, name, 4), bit),
    ];
    let before = -1;
    /** @param {number} done */
    const fall = (done) => {
      if (done === before) return;
      before = done;
      const way = FALL * done * done;
      const squares = own.map(
        ([x0, y0, x1, y1]) => `M${x0 + (x1 - x0) * way} ${y0 + (y1 - y0) * way}h1v1h-1z`,
      );
      const isLit = network.inputs[index] > 0 && count * done >= needed;
      set(pixels, { d: squares.join(""), class: isLit ? "blue" : done === 1 ? "quiet" : "" });
      set(bar, { class: isLit ? "blue on" : "unlit" });
      set(letter, { class: isLit ? "reversed" : "quiet" });
      set(column, {
        y: 50 - scale * count * done,
        height: scale * count * done,
        class: isLit ? "blue" : "soft",
      });
      bit.textContent = done === 1 ? String(network.inputs[index]) : "";
    };
    return { parts, fall };
  });
  const [inPicture, inDisplay, inChart] = times(3, (i) => drawn.map(({ parts }) => parts[i]));
  return {
    words:
      "Lay a 16-segment display over the glyph. **Each ink pixel falls onto the closest bar**, and a bar lights if it catches enough. “Enough” is a share of all the ink, so a fat pen does not light them all.",
    figures: [
      panel("falling", "Pixels fall onto their bar", 60, bitmap(image, "unlit"), ...inPicture),
      panel("display", "The display", 60, ...inDisplay),
      figure("counts", "Pixels caught, the mark to reach, and the bit", 66, 66, ...inChart),
    ],
    timeline: { last: segments.length, unit: "segment", seconds: 8 },
    show(at, pointed) {
      drawn.forEach(({ fall }, index) => fall(progress(at, index)));
      const index = pointed ? indexIn(pointed, "input") : stepAt(at);
      if (index < 0) return { says: `The glyph has **${counted(ink.length, "ink pixel")}**.` };
      const { name, count, share, needed } = segments[index];
      const outcome = network.inputs[index]
        ? "**lights**: its bit is 1"
        : "**stays dark**: its bit is 0";
      const says = `**Segment ${name}** catches **${counted(count, "pixel")}**. It needs over ${percent(share, 1)} of all ${whole(ink.length)}, which is **${whole(needed)}** or more. So it ${outcome}.`;
      return { says, lit: [`input-${index}`] };
    },
  };
}

export default teaching((/** @type {Segments} */ data, lesson) => {
  const inputs = {
    name: (/** @type {number} */ index) => `segment ${data.segments[index].name}`,
    shape: (/** @type {number} */ index) => barShape(data.segments[index].ends),
  };
  const words =
    "**The network never sees the glyph, only the 16 bits.** Each unit weighs the units before it, and the strongest output is the answer. Two glyphs that light the same bars must get the same answer from it.";
  return [
    [
      data.greys.kernels[0].taps.length ? "Halftone" : "Threshold",
      () => roundingScene(data.greys, lesson),
    ],
    ["Segments", () => displayScene(data)],
    ["Network", () => ({ words, ...networkScene(data.network, data.classes, inputs, lesson) })],
  ];
});
