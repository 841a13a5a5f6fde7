// A walker going round the contour, and filling the histograms.
import { largest } from "./bars.js";
import { progress, stepAt } from "./player.js";
import {
  bitmap,
  box,
  dot,
  indexIn,
  lattice,
  moved,
  panel,
  part,
  placeOf,
  set,
  stroke,
  text,
  times,
} from "./shapes.js";
import { numbered, oneThenAll } from "./story.js";
import { counted, fixed } from "./words.js";
/** @import { Scene } from "./lesson.js" */
/** @import { Inputs } from "./network.js" */
/** @import { Numbers } from "./shapes.js" */

const BLOCKS = 4;
const BLOCK_SIDE = 60 / BLOCKS;
const WAYS = [
  { name: "level", degrees: 0, move: [1, 0], style: "blue" },
  { name: "rising", degrees: 45, move: [1, -1], style: "orange" },
  { name: "upright", degrees: 90, move: [0, -1], style: "green" },
  { name: "falling", degrees: 135, move: [-1, -1], style: "purple" },
];

/** @param {number} block */
const blockName = (block) => `block ${block + 1}`;

/** @param {number} block */
const blockCorner = (block) => placeOf(block, BLOCKS).map((place) => place * BLOCK_SIDE);

/** @type {Inputs} */
export const CHAIN_INPUTS = {
  name: (bin) => `the ${WAYS[bin % 4].name} count of ${blockName(bin >> 2)}`,
  shape(bin) {
    const [left, top] = blockCorner(bin >> 2);
    const [x, y] = placeOf(bin % 4, 2).map((place) => 4.5 + 6 * place);
    const transform = `translate(${left + x} ${top + y}) rotate(${-WAYS[bin % 4].degrees})`;
    return set(box(-2.9, -1.1, 5.8, 2.2, "", 1.1), { transform });
  },
};

/**
 * @param {Numbers} image @param {Numbers} walk direction, row, column and is-backwards for each step
 * @param {Numbers} histograms the 64 features
 * @returns {Scene}
 */
export function chainScene(image, walk, histograms) {
  const steps = times(walk.length / 4, (i) => {
    const [way, y, x, isBackwards] = times(4, (field) => walk[4 * i + field]);
    const block = Math.floor(y / BLOCK_SIDE) * BLOCKS + Math.floor(x / BLOCK_SIDE);
    const ends = [
      [x + 0.5, y + 0.5],
      [x + 0.5 + WAYS[way].move[0], y + 0.5 + WAYS[way].move[1]],
    ];
    return { way, block, bin: 4 * block + way, ends: isBackwards ? ends.reverse() : ends };
  });
  const pathOf = (/** @type {typeof steps} */ some) =>
    some.map(({ ends }) => `M${ends.join("L")}`).join("");
  /** @param {typeof steps} some */
  function tally(some) {
    const counts = times(histograms.length, () => 0);
    for (const { bin } of some) counts[bin] += 1;
    return counts;
  }
  const totals = tally(steps);
  const most = Math.max(1, ...totals);
  const blockParts = () =>
    times(BLOCKS ** 2, (block) => {
      const [x, y] = blockCorner(block);
      return part(
        `block-${block}`,
        blockName(block),
        box(x, y, BLOCK_SIDE, BLOCK_SIDE),
        text(x + 0.8, y + 1.9, `${block + 1}`, 2.5, "quiet", "start"),
      );
    });
  const trails = WAYS.map(({ style }) => stroke("", style, 1.1));
  const bars = totals.map((_, bin) =>
    box(blockCorner(bin >> 2)[0] + 1.6 + 3 * (bin % 4), 0, 2.7, 0, `${WAYS[bin % 4].style} bin`),
  );
  const walker = dot(0, 0, 1.7, "walker");
  const sums = WAYS.map(() => text(58, 0, "", 5, "value strong", "end"));
  const legend = WAYS.map(({ name, degrees, move: [x, y], style }, way) => {
    const sign = stroke(`M${7 - 3.5 * x} ${-3.5 * y}l${7 * x} ${7 * y}`, style, 1.6);
    const words = text(15, 0, `${name}, ${degrees}°`, 4.6, "", "start");
    return moved(
      0,
      7.5 + 15 * way,
      1,
      part(`way-${way}`, `${name} steps`, box(0, -7, 60, 14, "", 1.5), sign, words, sums[way]),
    );
  });
  const ahead = stroke(pathOf(steps), "soft", 0.5);
  const byWay = WAYS.map((_, way) => steps.filter((step) => step.way === way).length);
  const [commonest] = largest(byWay, 1);
  return {
    figures: [
      set(
        panel(
          "contour",
          "The walk round the outline",
          60,
          bitmap(image, "unlit"),
          lattice(BLOCKS, BLOCKS),
          ...blockParts(),
          ahead,
          ...trails,
          walker,
        ),
        { "data-columns": BLOCKS },
      ),
      set(
        panel(
          "histograms",
          "Four counts in each block",
          60,
          lattice(BLOCKS, BLOCKS),
          ...blockParts(),
          ...bars,
        ),
        { "data-columns": BLOCKS },
      ),
      panel("directions", "Steps of each kind", 60, ...legend),
    ],
    story: {
      beats: oneThenAll({
        count: steps.length,
        example: 0,
        idea: "Now keep only the **outline**, and walk round it. Every step is level, rising, upright or falling.",
        worked: steps.length
          ? `The first step is **${WAYS[steps[0].way].name}**. It lies in **${blockName(steps[0].block)}**, so that block’s ${WAYS[steps[0].way].name} count goes up by one.`
          : "",
        rest: "The walk goes on, and each of the 16 blocks counts the steps of each kind.",
        seconds: 8,
      }),
      finding: steps.length
        ? `Here **${WAYS[commonest].name}** steps are the commonest. The **64 counts**, called the chain code, say which way the strokes run in each part, whatever the width of the pen.`
        : "This glyph has no outline to walk, so all **64 counts** are 0.",
      place: numbered("step", steps.length),
    },
    show(at, pointed) {
      const [walked, now] = [steps.slice(0, stepAt(at) + 1), steps[Math.max(stepAt(at), 0)]];
      const [counts, block, chosenWay] = [
        tally(walked),
        indexIn(pointed, "block"),
        indexIn(pointed, "way"),
      ];
      const opacityOf = (/** @type {number} */ way) =>
        chosenWay < 0 || way === chosenWay ? 1 : 0.15;
      trails.forEach((trail, way) => {
        const own = walked.filter((step) => step.way === way);
        set(trail, { d: pathOf(own), opacity: opacityOf(way) });
        sums[way].textContent = String(own.length);
      });
      bars.forEach((bar, bin) => {
        const height = (11 * counts[bin]) / most;
        set(bar, {
          y: blockCorner(bin >> 2)[1] + BLOCK_SIDE - 0.6 - height,
          height,
          opacity: opacityOf(bin % 4),
        });
      });
      if (!now) return { says: "" };
      const [[x0, y0], [x1, y1]] = now.ends;
      const done = progress(at, Math.max(stepAt(at), 0));
      set(walker, { cx: x0 + (x1 - x0) * done, cy: y0 + (y1 - y0) * done });
      if (block >= 0) {
        const own = WAYS.map(({ name }, way) => `**${totals[4 * block + way]}** ${name}`);
        const shares = WAYS.map((_, way) => fixed(histograms[4 * block + way]));
        return {
          says: `In all, **${blockName(block)}** holds ${own.join(", ")} steps. Divided by the largest count anywhere, ${most}, they are **${shares.join(", ")}**.`,
        };
      }
      if (chosenWay >= 0) {
        const count = steps.filter(({ way }) => way === chosenWay).length;
        return {
          says: `**${count}** of the outline’s ${counted(steps.length, "step")} are **${WAYS[chosenWay].name}**.`,
        };
      }
      if (!at || at === steps.length) return { says: "" };
      const { name } = WAYS[now.way];
      const says = `This step is **${name}**, and lies in **${blockName(now.block)}**. That block’s ${name} count goes up to **${counts[now.bin]}**.`;
      return { says, lit: [`block-${now.block}`, `way-${now.way}`] };
    },
  };
}
