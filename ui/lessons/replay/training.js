// A recorded training run: the weights forming, the error falling, and the answer changing.
import { classBars, largest, shownClasses } from "./bars.js";
import { notice } from "./lesson.js";
import { weightPicture } from "./network.js";
import { stepAt } from "./player.js";
import {
  bitmap,
  box,
  dot,
  figure,
  indexIn,
  moved,
  part,
  placeOf,
  set,
  stroke,
  svg,
  text,
  times,
} from "./shapes.js";
import { numbered } from "./story.js";
import { fixed, named, whole } from "./words.js";
/** @import { Lesson, Scene, Step } from "./lesson.js" */
/** @import { Inputs } from "./network.js" */
/** @import { Numbers } from "./shapes.js" */
/** @import { Beat } from "./story.js" */
/** @import { Class } from "./words.js" */

/**
 * @typedef {object} Run each list starts before the first round
 * @property {number[]} units the first-layer units that are shown
 * @property {Numbers} weights by round, unit and input
 * @property {Numbers} outputs for the visitor's glyph, by round and class
 * @property {Numbers} errors at even intervals
 * @property {number[]} right how many training glyphs it reads right
 * @property {number} batches in a round
 * @property {number[]} noisy the first noisy round and the one after the last, from 0; or none
 */
/**
 * @typedef {object} Training
 * @property {Run[]} runs one for each network of the lesson
 * @property {string} source what it is trained on
 * @property {number} count of training glyphs
 * @property {Numbers[]} samples a few of them
 * @property {string} teacher what the network in use was trained on
 * @property {number} batch glyphs in one
 */

const UNITS_ACROSS = 3;
const [PLOT_LEFT, PLOT_TOP, PLOT_WIDTH, PLOT_HEIGHT] = [9, 22, 55, 37];

/** Row `at` of a table, between two rounds if need be. @param {Numbers} table @param {number} rows @param {number} at */
function rowAt(table, rows, at) {
  const [width, row] = [table.length / rows, Math.min(Math.floor(at), rows - 2)];
  return times(width, (i) => {
    const [from, to] = [table[row * width + i], table[(row + 1) * width + i]];
    return from + (to - from) * (at - row);
  });
}

/** The error as a line, under some of the training glyphs. @param {Training} training @param {Run} run */
function errorPlot({ samples }, { errors, right, noisy }) {
  const [rounds, top] = [right.length - 1, Math.ceil(10 * Math.max(...errors)) / 10];
  const bottom = PLOT_TOP + PLOT_HEIGHT;
  const across = (/** @type {number} */ round) => PLOT_LEFT + (PLOT_WIDTH * round) / rounds;
  const points = Array.from(errors, (error, i) => [
    across((rounds * (i + 1)) / errors.length),
    bottom - (PLOT_HEIGHT * error) / top,
  ]);
  const pitch = 66 / samples.length;
  const strip = samples.map((image, i) =>
    moved(pitch * (i + 0.08), 5.5, (0.84 * pitch) / 60, bitmap(image, "faded")),
  );
  const edges = noisy.length ? [0, ...noisy, rounds].map(across) : [];
  const phases = edges
    .slice(1)
    .map((edge, i) =>
      text(
        (edges[i] + edge) / 2,
        PLOT_TOP - 1.8,
        i === 1 ? "noisy" : "clean",
        3.6,
        i === 1 ? "orange strong" : "quiet",
      ),
    );
  const band = noisy.length
    ? [box(edges[1], PLOT_TOP, edges[2] - edges[1], PLOT_HEIGHT, "orange wash")]
    : [];
  const [line, tip] = [stroke("", "blue error", 0.8), dot(0, 0, 1.2, "blue")];
  const node = figure(
    "error",
    "The error, round by round",
    66,
    66,
    text(0, 2, "Some of what it is trained on", 3.6, "quiet", "start"),
    ...strip,
    ...band,
    ...phases,
    stroke(`M${PLOT_LEFT} ${PLOT_TOP}V${bottom}h${PLOT_WIDTH}`, "guide", 0.3),
    text(PLOT_LEFT - 1.2, PLOT_TOP + 1, fixed(top, 1), 3.6, "quiet", "end"),
    text(PLOT_LEFT - 1.2, bottom, "0", 3.6, "quiet", "end"),
    ...[rounds / 2, rounds].map((round) =>
      text(across(round), bottom + 3.5, `${round}`, 3.6, "quiet"),
    ),
    line,
    tip,
  );
  /** @param {number} at */
  function show(at) {
    const reached = points.slice(0, Math.max(1, Math.round((at * points.length) / rounds)));
    const [cx, cy] = reached[reached.length - 1];
    set(line, { d: `M${reached.join("L")}` });
    set(tip, { cx, cy });
  }
  return { node, show };
}

/** @param {Training} training @param {Run} run @param {string} firstAnswer @returns {Beat[]} */
function trainingBeats({ source, count }, { right, noisy }, firstAnswer) {
  const rounds = right.length - 1;
  const rest = noisy.length
    ? [
        {
          says: "First come **clean rounds**. The error falls, and the weights turn into patterns of cells.",
          until: noisy[0],
          seconds: 6,
        },
        {
          says: "Then come ten **noisy rounds**. The bits are blurred on purpose, so that it cannot rely on any one cell.",
          until: noisy[1],
          seconds: 7,
        },
        { says: "Clean rounds finish the job.", until: rounds, seconds: 3 },
      ]
    : [
        {
          says: "Round after round the error falls, and **the weights turn into patterns**.",
          until: rounds,
          seconds: 9,
        },
      ];
  return [
    {
      says: `A new network starts with **random weights**, so its answer, ${firstAnswer}, is a guess. It will learn from ${whole(count)} ${source}.`,
      until: 0,
    },
    {
      says: "It reads a few glyphs, and measures its error. **Backpropagation** then nudges every weight the way that makes the error smaller.",
      until: 1,
    },
    ...rest,
  ];
}

/** @param {Training} training @param {Run} run @param {Class[]} classes @param {Inputs} inputs @returns {Scene} */
function trainingScene(training, run, classes, inputs) {
  const { units, weights, outputs, errors, right, batches, noisy } = run;
  const rounds = right.length - 1;
  const [learnt, lastOutputs] = [weights, outputs].map((table) => rowAt(table, rounds + 1, rounds));
  const [width, peak] = [learnt.length / units.length, 0.7 * Math.max(...learnt.map(Math.abs))];
  const pictures = units.map(() => svg("g"));
  const tiles = units.map((unit, i) => {
    const [x, y] = placeOf(i, UNITS_ACROSS).map((place) => 70 * place + 3);
    const paper = box(-2, -2, 64, 64, "paper", 3);
    return moved(
      x,
      y,
      1,
      part(`unit-${i}`, `unit ${unit + 1}`, box(-2, -2, 64, 64, "", 3), paper, pictures[i]),
    );
  });
  const plot = errorPlot(training, run);
  const bars = classBars("answer", "Its answer for your glyph", classes, shownClasses(lastOutputs));
  const answerAt = (/** @type {number} */ at) => largest(rowAt(outputs, rounds + 1, at), 1)[0];
  const nameAt = (/** @type {number} */ at) => `**${named(classes[answerAt(at)])}**`;
  const scoreAt = (/** @type {number} */ round) =>
    `**${whole(right[round])} of the ${whole(training.count)}**`;
  return {
    figures: [
      set(
        figure("forming", "Nine units’ weights: blue adds, orange subtracts", 206, 206, ...tiles),
        { "data-columns": UNITS_ACROSS },
      ),
      plot.node,
      bars.node,
    ],
    story: {
      beats: trainingBeats(training, run, nameAt(0)),
      finding: `It now reads ${scoreAt(rounds)} right, and your glyph as ${nameAt(rounds)}. **Nobody wrote these weights.** The method’s own network learnt the same way, from ${training.teacher}.`,
      place: numbered("round", rounds),
    },
    show(at, pointed) {
      const [now, answers] = [weights, outputs].map((table) => rowAt(table, rounds + 1, at));
      pictures.forEach((picture, i) =>
        picture.replaceChildren(
          ...weightPicture(inputs, now.slice(i * width, (i + 1) * width), peak),
        ),
      );
      bars.fill((index) => [answers[index]], fixed);
      plot.show(at);
      const [unit, kind, round] = [
        indexIn(pointed, "unit"),
        indexIn(pointed, "class"),
        stepAt(at) + 1,
      ];
      if (unit >= 0) {
        const own = now.slice(unit * width, (unit + 1) * width);
        const [liked, disliked] = [own, own.map((weight) => -weight)].map(
          (each) => largest(each, 1)[0],
        );
        const words = (/** @type {number} */ i) => `${inputs.name(i)} (**${fixed(own[i])}**)`;
        return {
          says: `**Unit ${units[unit] + 1}** now gives most weight to ${words(liked)}, and least to ${words(disliked)}.`,
        };
      }
      if (kind >= 0) {
        return {
          says: `For your glyph, the output for **${named(classes[kind])}** began at **${fixed(outputs[kind])}**, and is now **${fixed(answers[kind])}**.`,
        };
      }
      const error = errors[Math.max((round * errors.length) / rounds - 1, 0)];
      const kindOfRound = round > noisy[0] && round <= noisy[1] ? "noisy " : "";
      const says = `**Round ${round}** makes ${batches} nudges, each after ${training.batch} ${kindOfRound}glyphs. The error is then **${fixed(error)}**. It reads ${scoreAt(round)} right, and your glyph as ${nameAt(round)}.`;
      return { says, lit: [`class-${answerAt(at)}`] };
    },
  };
}

/**
 * @param {Lesson} lesson
 * @param {() => {run: number, inputs: Inputs, row?: Element}} choose which of its networks to show
 * @returns {Step}
 */
export function trainingStep(lesson, choose) {
  function build() {
    /** @type {{training: Training | null, classes: Class[]}} */
    const { training, classes } = /** @type {any} */ (lesson.data);
    if (!training)
      return notice(
        "This alphabet came without example glyphs, so there is nothing to train on here.",
      );
    const { run, inputs, row } = choose();
    return {
      ...trainingScene(training, training.runs[run], classes, inputs),
      controls: row ? [row] : [],
    };
  }
  return ["Training", build, "training"];
}
