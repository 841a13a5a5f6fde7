// Ink casting shadows in eight triangles.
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
  stroke,
  text,
  times,
} from "./shapes.js";
import { numbered, oneThenAll } from "./story.js";
import { fixed } from "./words.js";
/** @import { Scene } from "./lesson.js" */
/** @import { Inputs } from "./network.js" */
/** @import { Numbers } from "./shapes.js" */

const HALF = 30;
const APART = 6.4; // the triangles are drawn pulled apart, since neighbours share a side
const THICKNESS = 2.2;
const SHRINK = 60 / (60 + 2 * (APART + THICKNESS));
// Clockwise from twelve o'clock: each triangle's right angle, and its corner of the square.
const RIGHT_ANGLES = [
  [30, 0],
  [60, 30],
  [60, 30],
  [30, 60],
  [30, 60],
  [0, 30],
  [0, 30],
  [30, 0],
];
const SQUARE_CORNERS = [
  [60, 0],
  [60, 60],
  [0, 60],
  [0, 0],
];

/** Shadows 2n and 2n + 1 are on the level and upright sides of triangle n. @param {number} shadow */
function sideOf(shadow) {
  const [triangle, isUpright] = [shadow >> 1, shadow % 2 === 1];
  const [left, top] = SQUARE_CORNERS[triangle >> 1].map((edge) => Math.min(edge, HALF));
  const [x, y] = RIGHT_ANGLES[triangle];
  const [line, near] = isUpright ? [x, left] : [y, top];
  const outside = line === near ? line - THICKNESS : line;
  /** A stretch of the side, as a path. @param {number} from @param {number} length */
  const stretch = (from, length) =>
    isUpright
      ? `M${outside} ${top + from}h${THICKNESS}v${length}h${-THICKNESS}z`
      : `M${left + from} ${outside}v${THICKNESS}h${length}v${-THICKNESS}z`;
  return { triangle, isUpright, wall: line === near ? line - 1 : line, stretch };
}

/** The half of its triangle that lies along a shadow's side, as a path. @param {number} shadow */
function halfAlong(shadow) {
  const { triangle, isUpright } = sideOf(shadow);
  const corner = SQUARE_CORNERS[triangle >> 1];
  const far = isUpright === (RIGHT_ANGLES[triangle][0] === HALF) ? [HALF, HALF] : corner;
  return `M${far}L${RIGHT_ANGLES[triangle]}L${corner.map((edge) => (edge + HALF) / 2)}z`;
}

/** @template {Element} T @param {number} triangle @param {T} node */
function pulledOut(triangle, node) {
  const angle = ((triangle + 0.5) * Math.PI) / 4;
  const shift = `translate(${APART * Math.sin(angle) - HALF} ${-APART * Math.cos(angle) - HALF})`;
  return set(node, { transform: `translate(${HALF} ${HALF}) scale(${SHRINK}) ${shift}` });
}

/** @type {Inputs} */
export const SHADOW_INPUTS = {
  name: (shadow) => `the ${shadow % 2 ? "upright" : "level"} side of triangle ${(shadow >> 1) + 1}`,
  shape: (shadow) => pulledOut(shadow >> 1, area(halfAlong(shadow))),
};

/**
 * @param {Numbers} image @param {Numbers} triangles each pixel's @param {Numbers} shaded 16 by 30
 * @returns {Scene}
 */
export function shadowsScene(image, triangles, shaded) {
  const pieces = times(8, (triangle) => {
    const corners = [[HALF, HALF], RIGHT_ANGLES[triangle], SQUARE_CORNERS[triangle >> 1]];
    const outline = `M${corners.join("L")}z`;
    const [x, y] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis] / 3, 0));
    const ink = area(
      runs(60, (i) => image[i] && triangles[i] === triangle),
      "pixels faded",
    );
    const number = text(x, y, String(triangle + 1), 6, "strong");
    return {
      whole: part(
        `triangle-${triangle}`,
        `triangle ${triangle + 1}`,
        area(outline),
        stroke(outline, "guide", 0.3),
        number,
      ),
      apart: pulledOut(triangle, moved(0, 0, 1, area(outline, "paper"), ink)),
    };
  });
  const drawn = times(16, (shadow) => {
    const { triangle, isUpright, wall, stretch } = sideOf(shadow);
    const [key, name, style] = [
      `input-${shadow}`,
      SHADOW_INPUTS.name(shadow),
      isUpright ? "green" : "blue",
    ];
    const places = times(HALF, (i) => i).filter((i) => shaded[shadow * HALF + i]);
    const ink = times(image.length, (i) => i).filter((i) => image[i] && triangles[i] === triangle);
    const shade = area(places.map((i) => stretch(i, 1)).join(""), `${style} shadow`);
    const [rays, falling] = [area("", `${style} wash`), area("", style)];
    const halo = area(halfAlong(shadow) + stretch(0, HALF), "unseen");
    const wallShape = area(stretch(0, HALF), "unlit");
    const onPicture = pulledOut(triangle, part(key, name, halo, rays, wallShape, shade, falling));
    const y = 1.5 + 8 * triangle + 3.6 * Number(isUpright);
    const [bar, number] = [
      box(17, y + 0.4, 0, 2.8, style),
      text(65, y + 1.8, "", 3.5, "value", "end"),
    ];
    const label = text(5.5, y + 1.7, isUpright ? "upright" : "level", 3.2, "quiet", "start");
    const inChart = part(
      key,
      name,
      box(5, y, 60.7, 3.6, "", 0.8),
      label,
      box(17, y + 0.4, 40, 2.8, "paper"),
      bar,
      number,
    );
    /** @param {number} done @param {boolean} isShown */
    const cast = (done, isShown) => {
      const squares = (/** @type {number} */ way, isTrail = false) =>
        ink.map((pixel) => {
          const [x, y] = placeOf(pixel, 60);
          const from = isUpright ? x : y;
          const to = from + (wall - from) * way;
          const [start, length] = isTrail ? [Math.min(from, to), Math.abs(to - from) + 1] : [to, 1];
          return isUpright
            ? `M${start} ${y}h${length}v1h${-length}z`
            : `M${x} ${start}h1v${length}h-1z`;
        });
      set(rays, { d: isShown ? squares(done || 1, true).join("") : "" });
      set(falling, { d: done % 1 ? squares(done).join("") : "" });
      set(shade, { opacity: done ** 3 });
      set(bar, { width: (40 * done * places.length) / HALF });
      number.textContent = done === 1 ? fixed(places.length / HALF) : "";
    };
    return { onPicture, inChart, cast, length: places.length };
  });
  const numbers = times(8, (triangle) =>
    text(2.2, 5 + 8 * triangle, String(triangle + 1), 4.4, "strong"),
  );
  const example = Math.max(
    0,
    drawn.findIndex(({ length }) => length > 0 && length < HALF),
  );
  const { length: shadedPixels } = drawn[example];
  return {
    figures: [
      panel(
        "triangles",
        "Eight triangles",
        60,
        bitmap(image, "soft"),
        ...pieces.map(({ whole }) => whole),
      ),
      panel(
        "shadows",
        "Two shadows from each triangle",
        60,
        ...pieces.map(({ apart }) => apart),
        ...drawn.map((each) => each.onPicture),
      ),
      figure(
        "shares",
        "The shaded share of each side",
        66,
        66,
        ...numbers,
        ...drawn.map((each) => each.inChart),
      ),
    ],
    story: {
      beats: oneThenAll({
        count: drawn.length,
        example,
        idea: "Cut the square into **eight triangles**, and shine a light across each.",
        worked: `This triangle’s ink **casts a shadow** on its ${example % 2 ? "upright" : "level"} side. It shades ${shadedPixels} of ${HALF} pixels, which gives **${fixed(shadedPixels / HALF)}**.`,
        rest: "Each triangle casts two shadows: one on its level side, and one on its upright side.",
        seconds: 9,
      }),
      finding:
        "The glyph is now **16 numbers** that say how far the ink spreads in each part. They miss any stroke that hides behind another, so the method takes a second look.",
      place: numbered("shadow", drawn.length),
    },
    show(at, pointed) {
      const triangle = indexIn(pointed, "triangle");
      const shadows =
        triangle < 0
          ? [pointed ? indexIn(pointed, "input") : at < drawn.length ? stepAt(at) : -1]
          : [2 * triangle, 2 * triangle + 1];
      drawn.forEach(({ cast }, i) => cast(progress(at, i), shadows.includes(i)));
      if (shadows[0] < 0) return { says: "" };
      const sentences = shadows.map((shadow) => {
        const { length } = drawn[shadow];
        return `On **${SHADOW_INPUTS.name(shadow)}**, the ink shades **${length}** of the ${HALF} pixels: ${length} ÷ ${HALF} = **${fixed(length / HALF)}**.`;
      });
      return {
        says: sentences.join(" "),
        lit: [`triangle-${shadows[0] >> 1}`, ...shadows.map((i) => `input-${i}`)],
      };
    },
  };
}
