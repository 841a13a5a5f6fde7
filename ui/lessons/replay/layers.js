// The CNN whole: every map of every layer, and what drives each.
import { classBars, largest, shownClasses } from "./bars.js";
import { progress, stepAt } from "./player.js";
import {
  box,
  figure,
  indexIn,
  moved,
  part,
  placeOf,
  set,
  shades,
  stroke,
  svg,
  text,
  times,
} from "./shapes.js";
import { addition, chance, fixed, named, percent } from "./words.js";
/** @import { Lesson, Scene } from "./lesson.js" */
/** @import { Numbers } from "./shapes.js" */
/** @import { Class } from "./words.js" */

/**
 * @typedef {object} Stage a layer; a map is explained at its strongest place
 * @property {number} count
 * @property {number} side of a map; 1 for a dense unit
 * @property {boolean} isPooled
 * @property {Numbers} maps
 * @property {Numbers} sources for each unit, the three below that add most
 * @property {Numbers} gifts what those add
 * @property {Numbers} sums with the bias
 * @property {Numbers} fields for each unit: top, left and side of the input that it sees
 */
/** @typedef {[x: number, y: number, width: number, height: number]} Room */

const SOURCES = 3;

/** The ten likeliest classes, then "none of these". @param {Class[]} classes @param {Numbers} chances */
export function chanceBars(classes, chances, caption = "The chances") {
  const none = { label: "∅", gloss: "none" };
  return classBars(
    "chances",
    caption,
    [...classes, none],
    [...shownClasses(Array.from(chances).slice(0, -1)), classes.length],
  );
}

/** Never rounded up to a certainty. @param {number} share */
export const barPercent = (share) => percent(Math.min(share, 0.99));

/** The largest equal squares that fit. @param {number} count @param {Room} room */
function tiling(count, [left, top, width, height]) {
  const pitchFor = (/** @type {number} */ across) =>
    Math.min(width / across, height / Math.ceil(count / across));
  const across =
    largest(
      times(count, (i) => pitchFor(i + 1)),
      1,
    )[0] + 1;
  const pitch = pitchFor(across);
  const [x0, y0] = [
    left + (width - across * pitch) / 2,
    top + (height - Math.ceil(count / across) * pitch) / 2,
  ];
  return times(count, (i) => {
    const [column, row] = placeOf(i, across);
    return { x: x0 + (column + 0.05) * pitch, y: y0 + (row + 0.05) * pitch, size: 0.9 * pitch };
  });
}

/** Layers run from left to right, or on a phone from top to bottom. @param {number} count @param {boolean} endsDense @param {boolean} isNarrow */
function floorPlan(count, endsDense, isNarrow) {
  const pitch = isNarrow ? 276 / count : 640 / (count - (endsDense ? 0.45 : 0.1));
  /** @type {Room[]} */
  const rooms = times(count, (i) =>
    isNarrow
      ? [96, 14 + pitch * i, 264, pitch - 16]
      : [140 + pitch * i, 38, (i < count - 1 || !endsDense ? pitch : 0.7 * pitch) - 12, 342],
  );
  return isNarrow
    ? { width: 360, height: pitch * count, rooms, side: 84, input: 15, zoom: 135 }
    : { width: 780, height: 380, rooms, side: 126, input: 38, zoom: 230 };
}

/**
 * @param {Numbers} image @param {Stage[]} stages the last gives the scores @param {Class[]} classes
 * @param {Numbers} chances with "none of these" last @param {Lesson} lesson
 * @returns {Scene}
 */
export function layersScene(image, stages, classes, chances, lesson) {
  const [shown, inputSide] = [stages.slice(0, -1), Math.sqrt(image.length)];
  // A CNN for one's own alphabet has no dense layer: its scores weigh the last maps directly.
  const [scoring, hidden] = [shown.length, shown.findIndex(({ side }) => side === 1)];
  const sliding = hidden < 0 ? scoring : hidden;
  const plan = floorPlan(shown.length, hidden >= 0, lesson.isNarrow);
  const tiles = shown.map(({ count }, depth) => tiling(count, plan.rooms[depth]));
  const winner = largest(chances, 1)[0];
  const winnerName = winner < classes.length ? named(classes[winner]) : "“none of these”";
  const unitName = (/** @type {number} */ depth, /** @type {number} */ unit) =>
    `${depth === hidden ? "unit" : "map"} ${unit + 1}`;
  /** @param {Stage} stage @param {number} unit @param {number} full the value that is drawn solid */
  const mapOf = ({ maps, side }, unit, full) =>
    shades(side, (pixel) => maps[unit * side * side + pixel] / (full || 1), "blue");

  const layers = shown.map((stage, depth) => {
    const [{ count, side }, [left, top, width]] = [stage, plan.rooms[depth]];
    const full = 0.6 * Math.max(...stage.sums);
    const pictures = tiles[depth].map(({ x, y, size }, unit) =>
      moved(x, y, size / side, mapOf(stage, unit, full)),
    );
    const parts = tiles[depth].map(({ x, y, size }, unit) =>
      part(
        `layer${depth}-${unit}`,
        `layer ${depth + 1}, ${unitName(depth, unit)}`,
        box(x, y, size, size),
      ),
    );
    const [title, size] = [
      `Layer ${depth + 1}`,
      depth === hidden ? `${count} units` : `${count} maps, ${side} × ${side}`,
    ];
    const titles = lesson.isNarrow
      ? [text(left, top - 8, `${title}: ${size}`, 11.5, "quiet", "start")]
      : [
          text(left + width / 2, 9, title, 14, "strong"),
          text(left + width / 2, 26, size, 12, "quiet"),
        ];
    const contents = svg("g", { "data-layer": depth + 1 }, ...pictures);
    return {
      contents,
      nodes: [
        ...titles,
        ...tiles[depth].map(({ x, y, size: own }) => box(x, y, own, own, "paper")),
        contents,
        ...parts,
      ],
    };
  });
  const scale = plan.side / inputSide;
  const [field, zoom, wires] = [box(0, 0, 0, 0, "outline orange"), svg("g"), svg("g")];
  const zoomTitle = text(plan.side / 2, plan.zoom - 10, "", 12, "quiet");
  const input = [
    text(
      plan.side / 2,
      lesson.isNarrow ? 7 : 9,
      "The input",
      lesson.isNarrow ? 11.5 : 14,
      "strong",
    ),
    moved(
      0,
      plan.input,
      scale,
      box(0, 0, inputSide, inputSide, "paper"),
      shades(inputSide, (pixel) => image[pixel]),
      field,
    ),
    moved(
      0,
      plan.zoom,
      scale,
      box(0, 0, inputSide, inputSide, "paper"),
      shades(inputSide, (pixel) => 0.16 * image[pixel]),
      zoom,
    ),
  ];
  const bars = chanceBars(classes, chances, "Chances. ∅: none of these");

  /** @param {number} depth @param {number} unit @returns {{says: string, lit: string[]}} */
  function explain(depth, unit) {
    const { sources, gifts, sums, fields } = stages[depth];
    const chief = depth ? times(SOURCES, (i) => SOURCES * unit + i) : [];
    const lit = chief.map((i) => `layer${depth - 1}-${sources[i]}`);
    const sum = addition(
      chief.map((i) => [`${unitName(depth - 1, sources[i])} gives`, gifts[i]]),
      "all else",
      sums[unit],
    );
    if (depth === scoring) {
      return {
        says: `The score for **${named(classes[unit])}** weighs the last layer: ${sum}. Against the other scores, that is a chance of **${chance(chances[unit])}**.`,
        lit,
      };
    }
    const centre = (/** @type {{x: number, y: number, size: number}} */ { x, y, size }) =>
      `${x + size / 2} ${y + size / 2}`;
    const starts = depth
      ? chief.map((i) => tiles[depth - 1][sources[i]])
      : [{ x: 0, y: plan.input, size: plan.side }];
    wires.replaceChildren(
      ...starts.map((start) =>
        stroke(`M${centre(start)}L${centre(tiles[depth][unit])}`, "orange", 1.5),
      ),
    );
    const outcome = sums[unit] > 0 ? "" : " That is not above 0, so it stays silent.";
    if (depth === hidden)
      return {
        says: `**Unit ${unit + 1}** weighs every map of layer ${depth}: ${sum}.${outcome}`,
        lit,
      };
    const [top, left, side] = times(3, (i) => fields[3 * unit + i]);
    const [x, y] = [Math.max(left, 0), Math.max(top, 0)];
    set(field, {
      x,
      y,
      width: Math.min(left + side, inputSide) - x,
      height: Math.min(top + side, inputSide) - y,
    });
    zoom.replaceChildren(
      moved(0, 0, inputSide / stages[depth].side, mapOf(stages[depth], unit, sums[unit])),
    );
    zoomTitle.textContent = `Layer ${depth + 1}, map ${unit + 1}`;
    const title = `**Map ${unit + 1} of layer ${depth + 1}** answers most to the ink in the orange frame.`;
    const how = depth
      ? `There its filter weighs the maps before it: ${sum}.`
      : `There its filter adds up to **${fixed(sums[unit])}**.`;
    return { says: `${title} ${how}${outcome}`, lit };
  }

  /** @param {number} depth */
  function layerWords(depth) {
    const { count, side, isPooled, fields } = stages[depth];
    if (depth === scoring)
      return `Last, each class weighs all that into a **score**, and the scores become chances.`;
    if (depth === hidden)
      return `**Layer ${depth + 1}** no longer slides: each of its **${count} units** weighs all the maps before it at once.`;
    const pooling = isPooled
      ? ` Keeping only the strongest of every 2 × 2 then shrinks the maps to ${side} × ${side}.`
      : "";
    return `**Layer ${depth + 1}** slides **${count} filters** over ${depth ? "the maps before it" : "the ink"}, and each draws a map of where it fits. One spot of a map sees ${Math.min(fields[2], inputSide)} × ${Math.min(fields[2], inputSide)} pixels of the input.${pooling}`;
  }

  return {
    figures: [
      figure(
        "layers",
        "Stronger blue is a better fit",
        plan.width,
        plan.height,
        ...input,
        zoomTitle,
        ...layers.flatMap(({ nodes }) => nodes),
        wires,
      ),
      bars.node,
    ],
    story: {
      beats: [
        {
          says: `The first layer slides **${stages[0].count} filters** over the ink. Each little square is one filter’s map.`,
          until: 1,
        },
        {
          says: `The second layer’s filters slide over **those maps**, so they find patterns of patterns.`,
          until: 2,
        },
        {
          says: "Each further layer does the same, and sees more of the glyph at once: the orange frame.",
          until: scoring,
          seconds: 8,
        },
        { says: layerWords(scoring), until: scoring + 1 },
      ],
      finding: `**${winnerName}** gets **${chance(chances[winner])}**. The papers’ authors chose their features by hand. **This network learnt its own**, from small edges up to whole shapes.`,
      place: (item) => (item < scoring ? `layer ${item + 1}` : "the scores"),
    },
    show(at, pointed) {
      layers.forEach(({ contents }, depth) => set(contents, { opacity: progress(at, depth) }));
      bars.fill(
        (index) => [chances[index] * progress(at, scoring)],
        (total) => (at > scoring ? barPercent(total) : ""),
      );
      wires.replaceChildren();
      const [kind, depth] = [
        indexIn(pointed, "class"),
        shown.findIndex((_, i) => indexIn(pointed, `layer${i}`) >= 0),
      ];
      if (kind === classes.length)
        return {
          says: `**None of these** has a fixed score of 0, so it wins when every class scores below that. Here its chance is **${chance(chances[kind])}**.`,
        };
      if (pointed)
        return kind >= 0
          ? explain(scoring, kind)
          : explain(depth, indexIn(pointed, `layer${depth}`));
      // Unasked, the frame and the enlargement follow the strongest map of the latest layer.
      const latest = Math.min(Math.max(stepAt(at), 0), sliding - 1);
      const strongest = largest(stages[latest].sums, 1)[0];
      explain(latest, strongest);
      wires.replaceChildren();
      const says = layerWords(Math.max(stepAt(at), 0));
      const lit = [`layer${latest}-${strongest}`, at === stages.length ? `class-${winner}` : ""];
      return { says, lit };
    },
  };
}
