// The skeleton's ends, forks and loops.
import { stepAt } from "./player.js";
import {
  area,
  bitmap,
  box,
  dot,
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
import { numbered, oneThenAll } from "./story.js";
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
 * @property {number[][]} gaps x1, y1, x2, y2 across each open loop that counts as closed
 * @property {number[][]} filled x and y of each drawn loop that thickening made solid
 * @property {Record<string, number>} curves by side
 * @property {string[]} regions
 * @property {number} longestSpur
 */

const PIXEL_TYPES = ["paper", "terminal", "connection", "junction", "junction"];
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
  loop: "the ink closes round this spot",
};
const GAP_WORDS =
  "With no true loop in sight, **the dashed gap counts as closed**: it is narrower than the hollow behind it.";
export const FILLED_WORDS =
  "A small loop was drawn in the purple ring. **Thickening filled it**, so it thins to a plain line.";

/** @param {number[]} place @param {number} index */
export function filledPart([x, y], index) {
  const ring = set(dot(60 * x, 60 * y, 5, "line purple"), { "stroke-width": 0.7 });
  return part(`filled-${index}`, "a loop that was filled", dot(60 * x, 60 * y, 5), ring);
}

/** @param {number[]} ends @param {number} index */
function gapPart(ends, index) {
  const [x1, y1, x2, y2] = ends.map((share) => 60 * share);
  const line = set(stroke(`M${x1} ${y1}L${x2} ${y2}`, "green gap", 1), {
    "stroke-dasharray": "1 2",
  });
  return part(
    `gap-${index}`,
    "a gap that counts as closed",
    dot((x1 + x2) / 2, (y1 + y2) / 2, 4),
    line,
  );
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
export const skeletonMap = ({ image, types, landmarks, gaps, curves, regions }) => [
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
  ...gaps.map(gapPart),
  ...landmarks.map(landmarkPart),
];

/** What a part of `skeletonMap` is, in words. @param {Skeleton} skeleton @param {string} key */
export function aboutPart({ landmarks, gaps, curves, regions }, key) {
  if (key.startsWith("filled")) return FILLED_WORDS;
  if (key.startsWith("gap") || (key.startsWith("loop") && gaps.length)) return GAP_WORDS;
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

/** @param {number} type */
function pixelWords(type) {
  const branches = [
    "",
    "At most **one** branch leaves",
    "**Two** branches leave",
    "**Three** branches leave",
    "**Four** branches leave",
  ][type];
  return `${branches} this pixel, so it is a **${PIXEL_TYPES[type]}**${type === 1 ? ": a stroke ends here" : ""}.`;
}

/** @param {Skeleton} skeleton @returns {Scene} */
export function pointsScene(skeleton) {
  const { image, types, walk, landmarks, gaps, filled, curves } = skeleton;
  const pixels = times(walk.length / 2, (i) => 60 * walk[2 * i] + walk[2 * i + 1]);
  /** The step at which the walk passes closest. @param {number} x @param {number} y */
  function nearest(x, y) {
    const distances = pixels.map((pixel) =>
      Math.hypot((pixel % 60) - x, Math.floor(pixel / 60) - y),
    );
    return distances.indexOf(Math.min(...distances));
  }
  // A loop is known only once the walk is over.
  const found = landmarks.map(({ kind, x, y }) =>
    kind === "loop" ? pixels.length - 1 : nearest(60 * x - 0.5, 60 * y - 0.5),
  );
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
    row(
      i,
      key,
      `${kind === "loop" && gaps.length ? "open loop" : kind}, ${region}`,
      landmarkSign(kind, 4, 0),
    ),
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
  const telling = found[landmarks.findIndex(({ kind }) => kind === "junction")] ?? 0;
  const bridges = gaps.map(gapPart);
  const kept = Object.keys(MEANINGS).map((kind) => {
    const count = landmarks.filter((each) => each.kind === kind).length;
    return `**${counted(count, kind)}**`;
  });
  const beats = [
    ...oneThenAll({
      count: pixels.length,
      example: 0,
      idea: "Walk along the skeleton, and at each pixel **count the branches that leave it**.",
      worked: pixelWords(types[pixels[0]]),
      rest: "Most pixels have two branches. A **terminal** has only one, and a **junction** has three or more.",
      seconds: 7,
    }),
    ...(filled.length ? [{ says: FILLED_WORDS, until: pixels.length }] : []),
    ...(gaps.length ? [{ says: GAP_WORDS, until: pixels.length }] : []),
    {
      says: "Last, count the **curves**: the hollows that show from each side.",
      until: pixels.length,
    },
  ];
  const caveat = [
    gaps.length ? "The dashed gap counts as closed." : "",
    filled.length ? "Thickening filled the loop ringed in purple." : "",
  ]
    .join(" ")
    .trim();
  return {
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
        ...filled.map(filledPart),
        ...bridges,
        ...signs,
        frame,
      ),
      panel("neighbours", "One pixel, and its branches", 60, lens),
      panel("landmarks", "What is kept", 60, ...listed, ...sides),
    ],
    story: {
      beats,
      finding: `The glyph is now ${kept[0]}, ${kept[1]} and ${kept[2]}, each with its place. ${caveat || "Hands differ in size and slant, but mostly agree on these."}`,
      place: numbered("pixel", pixels.length),
    },
    show(at, pointed) {
      const [chosen, landmark] = [
        indexIn(pointed, "pixel"),
        landmarks.findIndex(({ key }) => key === pointed),
      ];
      const step =
        chosen >= 0
          ? nearest(...placeOf(chosen, 60))
          : (found[landmark] ?? (at < pixels.length ? Math.max(stepAt(at), 0) : telling));
      const seen = new Set(pixels.slice(0, stepAt(at) + 1));
      set(visited, { d: runs(60, (i) => seen.has(i)) });
      found.forEach((own, i) =>
        [signs[i], listed[i]].forEach((node) => node.classList.toggle("later", own >= at)),
      );
      for (const node of [...bridges, ...sides]) node.classList.toggle("later", at < pixels.length);
      if (!pixels.length) return { says: "" };
      lens.replaceChildren(...neighbourhood(types, pixels[step]));
      set(frame, { transform: `translate(${placeOf(pixels[step], 60)})` });
      if (pointed && chosen < 0) return { says: aboutPart(skeleton, pointed) };
      return { says: pixelWords(types[pixels[step]]) };
    },
  };
}
