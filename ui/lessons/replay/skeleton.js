// Thinning peel by peel, and the skeleton's ends and forks.
import { progress, stepAt } from "./player.js";
import {
  area,
  bitmap,
  box,
  dot,
  figure,
  indexIn,
  lattice,
  moved,
  panel,
  part,
  pixelParts,
  placeOf,
  runs,
  set,
  stroke,
  svg,
  text,
  times,
} from "./shapes.js";
import { counted, whole } from "./words.js";
/** @import { Scene } from "./lesson.js" */
/** @import { Numbers } from "./shapes.js" */

/** @typedef {{key: string, kind: string, x: number, y: number, region: string}} Landmark */
/**
 * @typedef {object} Skeleton
 * @property {Numbers} image
 * @property {Numbers} peels the peel in which each pixel goes; 0 if in none
 * @property {Numbers} types how many branches leave each pixel of the pruned skeleton
 * @property {Numbers} walk row and column of each of its pixels in turn
 * @property {Landmark[]} landmarks
 * @property {Record<string, number>} curves by side
 * @property {string[]} regions
 * @property {number} longestSpur
 */

const PIXEL_TYPES = ["paper", "terminal", "connection", "split", "cross"];
const TYPE_STYLES = ["", "orange", "", "blue", "blue"];
const RING = [
  [0, -1],
  [1, -1],
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
];
/** @type {Record<string, [number, number, number, number]>} */
const SIDE_STRIPS = {
  top: [0, -2.6, 60, 2.4],
  bottom: [0, 60.2, 60, 2.4],
  left: [-2.6, 0, 2.4, 60],
  right: [60.2, 0, 2.4, 60],
};
/** @type {Record<string, string>} */
const MEANINGS = {
  terminal: "a stroke ends here",
  junction: "strokes meet here; forks that nearly touch count as one",
  loop: "the ink closes round this spot, or nearly does",
};

/** @param {Skeleton} skeleton @returns {Scene} */
export function thinningScene({ image, peels, types, longestSpur }) {
  const numbers = [...new Set(peels)].filter(Boolean).sort((a, b) => a - b);
  const spurs = numbers.length; // pruning is one more step
  const stepOf = Array.from(image, (ink, i) =>
    !ink || types[i] ? -1 : peels[i] ? numbers.indexOf(peels[i]) : spurs,
  );
  const sizes = times(spurs + 1, (step) => stepOf.filter((own) => own === step).length);
  const total = Array.from(image).filter(Boolean).length;
  const left = sizes.map((_, step) => total - sizes.slice(0, step + 1).reduce((a, b) => a + b));
  const titleOf = (/** @type {number} */ step) => (step === spurs ? "Pruning" : `Peel ${step + 1}`);
  const layers = sizes.map((_, step) => area(runs(60, (i) => stepOf[i] === step)));
  const pitch = 56 / sizes.length;
  const columns = sizes.map((size, step) => {
    const [x, kept, gone] = [9 + pitch * step, (54 * left[step]) / total, (54 * size) / total];
    const bar = svg(
      "g",
      {},
      box(x + 0.1 * pitch, 58 - kept, 0.8 * pitch, kept, "soft"),
      box(x + 0.1 * pitch, 58 - kept - gone, 0.8 * pitch, gone, "orange"),
    );
    return { bar, node: part(`peel-${step}`, titleOf(step), box(x, 3, pitch, 56), bar) };
  });
  const axes = [
    stroke("M9 3V58H65", "guide", 0.3),
    text(8, 4, whole(total), 3.2, "quiet", "end"),
    text(8, 58, "0", 3.2, "quiet", "end"),
    text(37, 62.5, "peels, from first to last", 3.6, "quiet"),
  ];
  return {
    words:
      "Where a stroke goes matters; how fat the pen was does not. So **pixels are peeled off the edges**, from two sides at a time, but never one that ends a stroke or holds it together. What is left is the skeleton.",
    figures: [
      panel(
        "thinning",
        "Orange is being peeled",
        60,
        bitmap(image, "unlit"),
        svg("g", { class: "pixels" }, ...layers),
        bitmap(types, "core"),
      ),
      figure("left", "Ink pixels left", 66, 66, ...axes, ...columns.map(({ node }) => node)),
    ],
    timeline: { last: sizes.length, unit: "peel", seconds: 7, rest: 1 },
    show(at, pointed) {
      const step = pointed ? indexIn(pointed, "peel") : stepAt(at);
      const isBare = !pointed && at === sizes.length && !sizes[spurs];
      layers.forEach((layer, i) =>
        set(layer, {
          class: i === step ? "orange peel" : "",
          display: i < step ? "none" : "inline",
        }),
      );
      columns.forEach(({ bar }, i) =>
        set(bar, { opacity: i === step ? 1 : 0.15 + 0.85 * progress(at, i) }),
      );
      if (step < 0) return { says: `The glyph has **${counted(total, "ink pixel")}**.` };
      const remains = `**${whole(left[step])}** are left.`;
      const edges =
        step === spurs - 1
          ? "corners"
          : numbers[step] % 2
            ? "the bottom and right edges"
            : "the top and left edges";
      const pruning = `Nothing more can be peeled. Side branches of up to ${longestSpur} pixels are now cut off, since each would look like the end of a stroke:`;
      const says =
        step === spurs
          ? `${pruning} ${sizes[step] ? `**${whole(sizes[step])}** pixels go` : "here there are none"}, and ${remains}`
          : `**${titleOf(step)}** takes **${counted(sizes[step], "pixel")}** off, mostly from ${edges}. ${remains}`;
      return { says, lit: isBare ? [] : [`peel-${step}`] };
    },
  };
}

/** @param {string} kind @param {number} x @param {number} y */
function landmarkSign(kind, x, y) {
  if (kind === "junction") return box(x - 1.7, y - 1.7, 3.4, 3.4, "blue", 0.4);
  return kind === "loop"
    ? set(dot(x, y, 1.7, "line green"), { "stroke-width": 0.9 })
    : dot(x, y, 1.9, "orange");
}

/** @param {Landmark} landmark */
const landmarkPart = ({ key, kind, x, y, region }) =>
  part(key, `${kind} at ${region}`, dot(60 * x, 60 * y, 4), landmarkSign(kind, 60 * x, 60 * y));

/** The skeleton with whatever a question may be about. @param {Skeleton} skeleton */
export const skeletonMap = ({ image, types, landmarks, curves, regions }) => [
  bitmap(image, "unlit"),
  ...regions.map((name, i) => {
    const [x, y] = placeOf(i, 3);
    return part(`region-${i}`, name, box(20 * x, 20 * y, 20, 20));
  }),
  ...Object.keys(curves).map((side) =>
    part(`side-${side}`, `the ${side} side`, box(...SIDE_STRIPS[side], "", 1)),
  ),
  lattice(3, 3),
  bitmap(types, "core"),
  ...landmarks.map(landmarkPart),
];

/** What a part of `skeletonMap` is, in words. @param {Skeleton} skeleton @param {string} key */
export function aboutPart({ landmarks, curves, regions }, key) {
  const landmark = landmarks.find((each) => each.key === key);
  if (landmark) {
    const { kind, region, x, y } = landmark;
    return `A **${kind}** at **${region}**, ${whole(100 * x)}% of the way across and ${whole(100 * y)}% down: ${MEANINGS[kind]}.`;
  }
  const [region, side] = [regions[indexIn(key, "region")], key.slice("side-".length)];
  if (region) {
    const found = landmarks.filter((each) => each.region === region).map(({ kind }) => `a ${kind}`);
    return `The **${region}** holds ${found.join(" and ") || "no terminal, junction or loop"}.`;
  }
  return `Seen from the **${side}**, the outline dips in and comes out again **${counted(curves[side], "time")}**. Each dip counts as a curve.`;
}

/** A pixel among its eight neighbours, with each branch numbered. @param {Numbers} types @param {number} pixel */
function neighbourhood(types, pixel) {
  const x = pixel % 60;
  const inked = RING.map(
    ([dx, dy]) => x + dx >= 0 && x + dx < 60 && types[pixel + 60 * dy + dx] > 0,
  );
  const starts = inked.map((isInk, i) => isInk && !inked[(i + 7) % 8]);
  const cells = RING.flatMap(([dx, dy], i) => {
    const square = box(
      20.6 + 20 * dx,
      20.6 + 20 * dy,
      18.8,
      18.8,
      inked[i] ? "soft" : "paper",
      1.5,
    );
    const number = starts.slice(0, i + 1).filter(Boolean).length;
    return starts[i]
      ? [square, text(30 + 20 * dx, 30 + 20 * dy, String(number), 9, "strong")]
      : [square];
  });
  const centre = box(20.6, 20.6, 18.8, 18.8, TYPE_STYLES[types[pixel]] || "marker", 1.5);
  return [
    ...cells,
    centre,
    text(
      30,
      30,
      PIXEL_TYPES[types[pixel]],
      3.6,
      TYPE_STYLES[types[pixel]] ? "reversed strong" : "strong",
    ),
  ];
}

/** @param {Skeleton} skeleton @returns {Scene} */
export function pointsScene(skeleton) {
  const { image, types, walk, landmarks, curves } = skeleton;
  const pixels = times(walk.length / 2, (i) => 60 * walk[2 * i] + walk[2 * i + 1]);
  /** The step at which the walk passes closest. @param {number} x @param {number} y */
  function nearest(x, y) {
    const distances = pixels.map((pixel) =>
      Math.hypot((pixel % 60) - x, Math.floor(pixel / 60) - y),
    );
    return distances.indexOf(Math.min(...distances));
  }
  const found = landmarks.map(({ x, y }) => nearest(60 * x - 0.5, 60 * y - 0.5));
  const signs = landmarks.map(landmarkPart);
  const pitch = Math.min(7, 60 / (landmarks.length + 4));
  const row = (
    /** @type {number} */ index,
    /** @type {string} */ key,
    /** @type {string} */ words,
    /** @type {SVGElement[]} */ ...sign
  ) =>
    moved(
      0,
      pitch * (index + 0.5),
      pitch / 7,
      part(
        key,
        words,
        box(0, -3.4, 60, 6.8, "", 1),
        ...sign,
        text(sign.length ? 8 : 2, 0, words, 4.2, "", "start"),
      ),
    );
  const listed = landmarks.map(({ key, kind, region }, i) =>
    row(i, key, `${kind}, ${region}`, landmarkSign(kind, 4, 0)),
  );
  const sides = Object.entries(curves).map(([side, count], i) =>
    row(landmarks.length + i, `side-${side}`, `${counted(count, "curve")} on the ${side}`),
  );
  const strips = Object.keys(curves).map((side) =>
    part(`side-${side}`, `the ${side} side`, box(...SIDE_STRIPS[side], "", 1)),
  );
  const [visited, lens, frame] = [
    area("", "pixels core"),
    svg("g"),
    stroke("M-1.5 -1.5h4v4h-4z", "green", 0.6),
  ];
  return {
    words:
      "Visit each pixel of the skeleton, and **count the branches that leave it**. One makes a terminal, two a plain connection, and more a junction. Each terminal, junction and loop gets an address in a 3 × 3 grid.",
    figures: [
      panel(
        "skeleton",
        "The skeleton",
        60,
        bitmap(image, "unlit"),
        lattice(3, 3),
        bitmap(types, "soft"),
        visited,
        pixelParts(60),
        ...strips,
        ...signs,
        frame,
      ),
      panel("neighbours", "One pixel, and its branches", 60, lens),
      panel("landmarks", "What is kept", 60, ...listed, ...sides),
    ],
    timeline: { last: pixels.length, unit: "pixel", seconds: 5 },
    show(at, pointed) {
      const [chosen, landmark] = [
        indexIn(pointed, "pixel"),
        landmarks.findIndex(({ key }) => key === pointed),
      ];
      const step =
        chosen >= 0
          ? nearest(...placeOf(chosen, 60))
          : (found[landmark] ?? Math.max(stepAt(at), 0));
      const seen = new Set(pixels.slice(0, stepAt(at) + 1));
      set(visited, { d: runs(60, (i) => seen.has(i)) });
      found.forEach((own, i) =>
        [signs[i], listed[i]].forEach((node) => node.classList.toggle("later", own >= at)),
      );
      if (!pixels.length) return { says: "Thinning left nothing of this glyph." };
      lens.replaceChildren(...neighbourhood(types, pixels[step]));
      set(frame, { transform: `translate(${placeOf(pixels[step], 60)})` });
      if (pointed && chosen < 0) return { says: aboutPart(skeleton, pointed) };
      const type = types[pixels[step]];
      const branches = [
        "",
        "at most **one** branch leaves",
        "**two** branches leave",
        "**three** branches leave",
        "**four** branches leave",
      ][type];
      return {
        says: `Go round this pixel’s eight neighbours; ink that touches is one branch. Here ${branches}, so it is a **${PIXEL_TYPES[type]}**.`,
      };
    },
  };
}
