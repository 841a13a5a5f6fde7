// The segments lesson: binary and halftoned side by side, from grey ink to each one's network.
import { largest } from "./bars.js";
import { blindSpotStep } from "./blind_spot.js";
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
  moved,
  panel,
  part,
  placeOf,
  runs,
  set,
  text,
  times,
} from "./shapes.js";
import { oneThenAll } from "./story.js";
import { trainingStep } from "./training.js";
import { counted, named, percent, whole } from "./words.js";
/** @import { Greys } from "./halftone.js" */
/** @import { Scene } from "./lesson.js" */
/** @import { Network } from "./network.js" */
/** @import { Numbers } from "./shapes.js" */
/** @import { Class } from "./words.js" */

/**
 * @typedef {object} Variant the method with one way of making black and white
 * @property {Numbers} image
 * @property {Numbers} landings x and y on its segment, for each ink pixel in turn
 * @property {{count: number, share: number, needed: number}[]} catches for each segment
 * @property {Network} network
 */
/**
 * @typedef {object} Segments
 * @property {Class[]} classes
 * @property {Greys} greys
 * @property {Numbers} owners each pixel's segment
 * @property {{name: string, ends: number[]}[]} segments
 * @property {Variant[]} variants binary, then halftoned
 * @property {string} tested how each did in tests, if that is known
 * @property {number} linked the variant that the visitor came for
 */

const VARIANTS = ["Binary", "Halftone"];
const [INSET, SPAN] = [4, 52]; // of the display within its square, so that the rim's bars fit
const CHART_HEIGHT = 17.5;

/** A bar with pointed ends, as on a display. @param {number[]} ends in a unit square */
function barShape(ends) {
  const [x1, y1, x2, y2] = ends.map((share) => INSET + SPAN * share);
  const length = Math.hypot(x2 - x1, y2 - y1);
  const gap = length > 30 ? 6.5 : 1.6; // a diagonal must clear its neighbours
  const outline = `M${gap} 0l2.2 -2.2H${length - gap - 2.2}l2.2 2.2l-2.2 2.2H${gap + 2.2}z`;
  const turn = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
  return set(area(outline), { transform: `translate(${x1} ${y1}) rotate(${turn})` });
}

/** @param {Node[]} children in the glyph's own pixels */
const underDisplay = (...children) => moved(INSET, INSET, SPAN / 60, ...children);

/** One variant's display, and its chart of counts. @param {Segments} data @param {number} which */
function display({ owners, segments, variants }, which) {
  const { image, landings, catches, network } = variants[which];
  const ink = times(image.length, (i) => i).filter((i) => image[i]);
  const scale =
    CHART_HEIGHT / Math.max(1, ...catches.flatMap(({ count, needed }) => [count, needed]));
  const drawn = segments.map(({ name, ends }, index) => {
    const { count, needed } = catches[index];
    const [key, title, left] = [`input-${index}`, `Segment ${name}`, 1 + 4 * index];
    const own = ink.flatMap((pixel, i) =>
      owners[pixel] === index
        ? [[...placeOf(pixel, 60), landings[2 * i] - 0.5, landings[2 * i + 1] - 0.5]]
        : [],
    );
    const [pixels, bar, column] = [area(""), barShape(ends), box(left + 0.5, 0, 3, 0)];
    const [x, y] = [0, 1].map((axis) => INSET + (SPAN / 2) * (ends[axis] + ends[axis + 2]));
    const [letter, bit] = [
      text(x, y - 0.2, name, 3.9),
      text(left + 2, 6.2, "", 3.8, "value strong"),
    ];
    const tick = box(left, -0.3 - scale * needed, 4, 0.6, "orange");
    const region = set(
      area(
        runs(60, (i) => owners[i] === index),
        "pixels",
      ),
      {
        transform: `translate(${INSET} ${INSET}) scale(${SPAN / 60})`,
      },
    );
    const halo = box(left, -CHART_HEIGHT - 0.6, 4, CHART_HEIGHT + 9, "", 1);
    let before = -1;
    /** @param {number} done */
    const fall = (done) => {
      if (done === before) return;
      before = done;
      const squares = own.map(
        ([x0, y0, x1, y1]) =>
          `M${x0 + (x1 - x0) * done ** 2} ${y0 + (y1 - y0) * done ** 2}h1v1h-1z`,
      );
      const [isLit, height] = [
        network.inputs[index] > 0 && count * done >= needed,
        scale * count * done,
      ];
      set(pixels, { d: done < 1 ? squares.join("") : "", class: done ? "" : "faded pixels" });
      set(bar, { class: isLit ? "blue on" : "unlit" });
      set(letter, { class: isLit ? "reversed" : "quiet" });
      set(column, { y: -height, height, class: isLit ? "blue" : "soft" });
      bit.textContent = done === 1 ? String(network.inputs[index]) : "";
    };
    return {
      onDisplay: part(key, title, region, underDisplay(pixels), bar, letter),
      inChart: part(key, title, halo, column, tick, text(left + 2, 2.3, name, 3.4), bit),
      fall,
    };
  });
  const title = text(1, -CHART_HEIGHT - 2.6, VARIANTS[which], 3.8, "strong", "start");
  const ghost = underDisplay(bitmap(image, "unlit"));
  return {
    picture: panel(
      `display-${which}`,
      VARIANTS[which],
      60,
      ghost,
      ...drawn.map((each) => each.onDisplay),
    ),
    chart: set(moved(0, 22.5 + 34.5 * which, 1, title, ...drawn.map((each) => each.inChart)), {
      "data-layer": `counts-${which}`,
    }),
    total: ink.length,
    show: (/** @type {number} */ at) =>
      drawn.forEach(({ fall }, index) => fall(progress(at, index))),
  };
}

/** @param {Segments} data @returns {Scene} */
function displayScene(data) {
  const { segments, variants } = data;
  const displays = variants.map((_, which) => display(data, which));
  const [binary, halftone] = variants.map(({ network }) => [...network.inputs]);
  const example = Math.max(binary.indexOf(1), 0);
  const { count, needed } = variants[0].catches[example];
  const differing = segments.filter((_, i) => binary[i] !== halftone[i]).length;
  const comparison = differing ? `They differ in **${differing}**.` : "They are the same.";

  /** @param {number} index */
  function segmentWords(index) {
    const sentences = variants.map(({ catches, network }, which) => {
      const own = catches[index];
      const outcome = network.inputs[index] ? "**lit**" : "**dark**";
      return `${VARIANTS[which]}: it catches **${counted(own.count, "pixel")}** and needs ${whole(own.needed)} (over ${percent(own.share, 1)} of ${whole(displays[which].total)}), so it is ${outcome}.`;
    });
    return `**Segment ${segments[index].name}.** ${sentences.join(" ")}`;
  }

  return {
    figures: [
      ...displays.map(({ picture }) => picture),
      figure(
        "counts",
        "Pixels caught, and the mark to reach",
        66,
        66,
        ...displays.map(({ chart }) => chart),
      ),
    ],
    story: {
      beats: oneThenAll({
        count: segments.length,
        example,
        idea: "Lay a **16-segment display** over each picture. Every ink pixel falls onto the closest bar.",
        worked: `In the binary picture, segment ${segments[example].name} catches **${counted(count, "pixel")}**. It needs ${whole(needed)}, so it **${binary[example] ? "lights" : "stays dark"}**.`,
        rest: "Each bar needs its own share of all the ink, so a fat pen does not light them all.",
        seconds: 9,
      }),
      finding: `Each picture is now **16 bits**. ${comparison} Dots thin the ink evenly, so **halftoning changes little**${data.tested}.`,
      place: (item) => `segment ${segments[item].name}`,
    },
    show(at, pointed) {
      for (const each of displays) each.show(at);
      const index = pointed ? indexIn(pointed, "input") : at < segments.length ? stepAt(at) : -1;
      return index < 0 ? { says: "" } : { says: segmentWords(index), lit: [`input-${index}`] };
    },
  };
}

export default teaching((/** @type {Segments} */ data, lesson) => {
  const { classes, segments, variants } = data;
  const inputs = {
    name: (/** @type {number} */ index) => `segment ${segments[index].name}`,
    shape: (/** @type {number} */ index) => barShape(segments[index].ends),
  };
  const chooseVariant = () => lesson.choice("Network for", VARIANTS, data.linked);
  const answers = variants.map(
    ({ network }) => largest(network.layers[network.layers.length - 1].activations, 1)[0],
  );

  function networks() {
    const [which, row] = chooseVariant();
    const other = `The ${VARIANTS[1 - which].toLowerCase()} picture’s network`;
    const words = {
      idea: "The 16 bits go into a **network**, which never sees the glyph itself. Binary and halftone have one each.",
      moral: `${other} ${answers[0] === answers[1] ? "agrees" : `reads **${named(classes[answers[1 - which]])}**`}. But where do the weights come from?`,
    };
    return {
      ...networkScene(variants[which].network, classes, inputs, lesson, words),
      controls: [row],
    };
  }

  return [
    ["Black and white", () => roundingScene(data.greys, variants[0].image, lesson)],
    ["Segments", () => displayScene(data)],
    ["Network", networks],
    trainingStep(lesson, () => {
      const [run, row] = chooseVariant();
      return { run, inputs, row };
    }),
    blindSpotStep(lesson),
  ];
});
