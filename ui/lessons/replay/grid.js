// The grid lesson: cells to flip on the picture itself, and their network.
import { blindSpotStep } from "./blind_spot.js";
import { classBars, largest, shownClasses } from "./bars.js";
import { teaching } from "./lesson.js";
import { networkScene } from "./network.js";
import { stepAt } from "./player.js";
import {
  area,
  bitmap,
  box,
  dot,
  indexIn,
  lattice,
  panel,
  part,
  placeOf,
  set,
  tag,
  text,
  times,
} from "./shapes.js";
import { numbered, oneThenAll } from "./story.js";
import { trainingStep } from "./training.js";
import { counted, fixed, named, percent } from "./words.js";
/** @import { Lesson, Scene } from "./lesson.js" */
/** @import { Network } from "./network.js" */
/** @import { Numbers } from "./shapes.js" */
/** @import { Class } from "./words.js" */

/**
 * @typedef {object} Grid
 * @property {Class[]} classes
 * @property {string} glyph a name for this glyph: flips belong to one glyph
 * @property {Numbers} image
 * @property {number[]} coverage
 * @property {number} inkShare
 * @property {Numbers} cells as the glyph has them
 * @property {number[]} flips those with which the network was run
 * @property {Network} network
 * @property {number[]} ifFlipped the answer, were each cell flipped as well
 * @property {number[]} mending cells that, all flipped, would give the answer that was expected
 */

const [ROWS, COLUMNS] = [7, 5];
const [WIDTH, HEIGHT] = [60 / COLUMNS, 60 / ROWS];

/** @param {number} cell */
const cellName = (cell) => `row ${Math.floor(cell / COLUMNS) + 1}, column ${(cell % COLUMNS) + 1}`;

/** @param {number} cell */
function cellShape(cell, style = "") {
  const [column, row] = placeOf(cell, COLUMNS);
  return box(column * WIDTH + 0.35, row * HEIGHT + 0.35, WIDTH - 0.7, HEIGHT - 0.7, style, 0.8);
}

/** @param {Grid} data @param {Lesson} lesson @returns {Scene} */
function cellsScene(data, lesson) {
  const { classes, coverage, inkShare, cells, ifFlipped } = data;
  // The browser's flips may be ahead of those that the server has answered.
  /** @type {number[]} */
  const flips = lesson.chosen.flips?.glyph === data.glyph ? lesson.chosen.flips.cells : data.flips;
  const isAnswered = String(flips) === String(data.flips);
  const outputs = data.network.layers[data.network.layers.length - 1].activations;
  const answer = largest(outputs, 1)[0];
  const isOn = (/** @type {number} */ cell) => cells[cell] > 0 !== flips.includes(cell);

  /** @param {number[]} next */
  function flip(next) {
    lesson.chosen.flips = { glyph: data.glyph, cells: next.sort((a, b) => a - b) };
    lesson.mount.setStateValue("flips", lesson.chosen.flips);
    lesson.player.seek(cells.length);
    lesson.rebuild();
  }

  /** @param {number} cell */
  function cellWords(cell) {
    const isClose = Math.abs(coverage[cell] - inkShare) < 0.01;
    const rule = `${cells[cell] ? "over" : "not over"} ${percent(inkShare)}, so it is **${cells[cell] ? "on" : "off"}**`;
    const ink = `Ink covers **${percent(coverage[cell], isClose ? 1 : 0)}** of **${cellName(cell)}**. That is ${rule}.`;
    const isFlipped = flips.includes(cell);
    const result = `${ifFlipped[cell] === answer ? "stays" : "becomes"} **${named(classes[ifFlipped[cell]])}**`;
    const offer = isAnswered
      ? ` Flip it${isFlipped ? " back" : ""}, and the answer ${result}.`
      : "";
    return `${ink}${isFlipped ? ` You turned it **${isOn(cell) ? "on" : "off"}**.` : ""}${offer}`;
  }

  const drawn = times(cells.length, (cell) => {
    const [column, row] = placeOf(cell, COLUMNS);
    const [x, y] = [column * WIDTH, row * HEIGHT];
    const [tint, block] = [
      cellShape(cell, "blue tint"),
      cellShape(cell, isOn(cell) ? "blue" : "unlit"),
    ];
    const bit = text(
      x + WIDTH / 2,
      y + HEIGHT / 2,
      isOn(cell) ? "1" : "0",
      4.6,
      isOn(cell) ? "reversed strong" : "quiet",
    );
    const flag = () =>
      flips.includes(cell)
        ? [
            set(cellShape(cell, "line orange"), { "stroke-width": 0.7 }),
            area(`M${x + 0.4} ${y + 0.4}h4l-4 4z`, "orange flag"),
          ]
        : [];
    const ring = () =>
      data.mending.includes(cell) && !flips.includes(cell)
        ? [
            set(dot(x + WIDTH / 2, y + HEIGHT / 2, 3.3, "line green mending"), {
              "stroke-width": 1,
            }),
          ]
        : [];
    const name = `${cellName(cell)}: ${isOn(cell) ? "on" : "off"}${flips.includes(cell) ? ", flipped" : ""}`;
    const parts = [
      part(
        `input-${cell}`,
        name,
        cellShape(cell),
        ...(isOn(cell) ? [tint] : []),
        ...flag(),
        ...ring(),
      ),
      part(`input-${cell}`, name, cellShape(cell, "rim"), block, bit, ...flag()),
    ];
    return { parts, later: [tint, block, bit] };
  });
  const [onPicture, onBoard] = times(2, (i) => drawn.map(({ parts }) => parts[i]));
  const bars = classBars("outputs", "The network’s outputs", classes, shownClasses(outputs));
  const undo = tag("button", { type: "button" }, "Undo the flips");
  undo.onclick = () => flip([]);
  const ink = bitmap(data.image, "faded");
  const example = Array.from(cells).findIndex(Boolean);
  const tipping = ifFlipped.filter((other) => other !== answer).length;
  const offer = tipping
    ? `**Tap a cell to flip it**: ${tipping > 1 ? `any of ${tipping} cells` : "one particular cell"} changes the answer.`
    : "**Tap cells to flip them**: how few change the answer?";
  return {
    figures: [
      set(panel("cells", "Flip a cell", 60, ink, lattice(ROWS, COLUMNS), ...onPicture), {
        "data-columns": COLUMNS,
      }),
      set(panel("bits", "The 35 bits", 60, lattice(ROWS, COLUMNS), ...onBoard), {
        "data-columns": COLUMNS,
      }),
      bars.node,
    ],
    controls: flips.length
      ? [tag("div", {}, tag("span", {}, `${counted(flips.length, "cell")} flipped`), undo)]
      : [tag("div")],
    story: {
      beats: oneThenAll({
        count: cells.length,
        example,
        idea: "Cut the glyph into **7 × 5 cells**, and ask each just one thing: is there ink?",
        worked: `Ink covers **${percent(coverage[example] ?? 0)}** of this cell. A cell with over ${percent(inkShare)} is **on**, and is written 1.`,
        rest: "Every other cell is asked the same. A stroke that only grazes a cell leaves it off.",
      }),
      finding: `**These 35 bits are all that is kept**, and the network reads them as **${named(classes[answer])}**. ${offer}`,
      place: numbered("cell", cells.length),
    },
    pick(pointed) {
      const cell = indexIn(pointed, "input");
      if (cell >= 0)
        flip(flips.includes(cell) ? flips.filter((each) => each !== cell) : [...flips, cell]);
    },
    show(at, pointed) {
      drawn.forEach(({ later }, cell) =>
        later.forEach((node) => node.classList.toggle("later", cell >= at)),
      );
      bars.fill(
        (index) => [at < cells.length ? 0 : outputs[index]],
        (total) => (at < cells.length ? "" : fixed(total)),
      );
      const kind = indexIn(pointed, "class");
      if (kind >= 0) {
        return {
          says: `For these 35 bits, the output for **${named(classes[kind])}** is **${fixed(outputs[kind])}** out of 1. The next step shows why.`,
        };
      }
      const cell = pointed ? indexIn(pointed, "input") : at < cells.length ? stepAt(at) : -1;
      if (cell >= 0) return { says: cellWords(cell), lit: [`input-${cell}`] };
      return { says: "", lit: at ? [`class-${answer}`] : [] };
    },
  };
}

export default teaching((/** @type {Grid} */ data, lesson) => {
  const words = {
    idea: "The bits go into a **network**: simple units, each of which looks for one pattern of cells.",
    moral: "That is the answer. But where do the weights come from?",
  };
  const inputs = {
    name: (/** @type {number} */ cell) => `the cell in ${cellName(cell)}`,
    shape: cellShape,
  };
  return [
    ["Cells", () => cellsScene(data, lesson)],
    ["Network", () => networkScene(data.network, data.classes, inputs, lesson, words)],
    trainingStep(lesson, () => ({ run: 0, inputs })),
    blindSpotStep(lesson),
  ];
});
