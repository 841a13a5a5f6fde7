// Thinning, peel by peel.
import { progress, stepAt } from "./player.js";
import {
  area,
  bitmap,
  box,
  figure,
  indexIn,
  panel,
  part,
  runs,
  set,
  stroke,
  svg,
  text,
  times,
} from "./shapes.js";
import { FILLED_WORDS, filledPart } from "./skeleton.js";
import { oneThenAll } from "./story.js";
import { counted, whole } from "./words.js";
/** @import { Scene } from "./lesson.js" */
/** @import { Skeleton } from "./skeleton.js" */

/** @param {Skeleton} skeleton @returns {Scene} */
export function thinningScene({ image, peels, types, filled, longestSpur }) {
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
  const moral = filled.length
    ? "**Thickening had already filled a loop**, ringed in purple, so that loop is lost."
    : "A fat pen and a fine one now give much the same line.";
  return {
    figures: [
      panel(
        "thinning",
        "The ink, peel by peel",
        60,
        bitmap(image, "unlit"),
        svg("g", { class: "pixels" }, ...layers),
        bitmap(types, "core"),
        ...filled.map(filledPart),
      ),
      figure("left", "Ink pixels left", 66, 66, ...axes, ...columns.map(({ node }) => node)),
    ],
    story: {
      beats: oneThenAll({
        count: sizes.length,
        example: 0,
        idea: "Where a stroke goes matters. How fat the pen was does not, so **the ink is thinned**.",
        worked: `One peel takes **${counted(sizes[0], "pixel")}** off the edges, but none that ends a stroke or holds it together.`,
        rest: "Peel follows peel until no pixel can go. Then short stubs are pruned.",
        seconds: 6,
      }),
      finding: `What is left is the **skeleton**: **${whole(left[spurs])}** of ${whole(total)} pixels. ${moral}`,
      place: (item) => titleOf(item).toLowerCase(),
    },
    show(at, pointed) {
      const chosen = indexIn(pointed, "peel");
      const step = chosen >= 0 ? chosen : at === sizes.length ? at : stepAt(at);
      layers.forEach((layer, i) =>
        set(layer, {
          class: i === step ? "orange peel" : "",
          display: i < step ? "none" : "inline",
        }),
      );
      columns.forEach(({ bar }, i) =>
        set(bar, { opacity: i === step ? 1 : 0.15 + 0.85 * progress(at, i) }),
      );
      if (pointed && chosen < 0) return { says: FILLED_WORDS };
      if (step < 0 || step > spurs) return { says: "" };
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
      return { says, lit: [`peel-${step}`] };
    },
  };
}
