// A small network with its weights and activations, worked out unit by unit.
import { classLabel, largest, shownClasses } from "./bars.js";
import { progress, stepAt } from "./player.js";
import { box, dot, figure, panel, part, set, stroke, svg, tag, text, times } from "./shapes.js";
import { oneThenAll } from "./story.js";
import { addition, fixed, named } from "./words.js";
/** @import { Lesson, Scene } from "./lesson.js" */
/** @import { Numbers } from "./shapes.js" */
/** @import { Class } from "./words.js" */

/** @typedef {{weights: Numbers, biases: Numbers, sums: Numbers, activations: Numbers}} Layer */
/** @typedef {{inputs: Numbers, layers: Layer[]}} Network */
/**
 * @typedef {object} Inputs how a method's features look
 * @property {(index: number) => string} name
 * @property {(index: number) => SVGElement} shape in a square of side 60
 */
/** @typedef {{key: string, depth: number, index: number, x: number, y: number, r: number}} Unit */

const NETWORK_HEIGHT = 360;
const TERMS_NAMED = 3;
const FULL_WEIGHT = 0.98; // this quantile is drawn at full strength: a few weights are huge
const WEIGHT_GRADES = 4; // the weakest grade is not drawn: it would be a fog

/** @param {number} weight */
const signStyle = (weight) => (weight > 0 ? "blue" : "orange");

/** A unit's weights, each drawn where its input lies. @param {Inputs} inputs @param {number[]} weights @param {number} peak */
export const weightPicture = (inputs, weights, peak) =>
  weights.map((weight, i) =>
    set(inputs.shape(i), {
      class: signStyle(weight),
      "fill-opacity": Math.min(1, Math.abs(weight) / peak),
    }),
  );

/** @param {Unit} from @param {Unit} to */
function wire(from, to) {
  const middle = (from.x + to.x) / 2;
  return `M${from.x} ${from.y}C${middle} ${from.y} ${middle} ${to.y} ${to.x} ${to.y}`;
}

/** A column of units for each layer. @param {Numbers[]} values @param {number} width */
function layOut(values, width) {
  const deepest = values.length - 1;
  return values.map((layer, depth) => {
    const shown = depth === deepest ? shownClasses(layer) : times(layer.length, (index) => index);
    const pitch = (NETWORK_HEIGHT - 26) / shown.length;
    const kind = depth === 0 ? "input" : depth === deepest ? "class" : `hidden${depth}`;
    return shown.map((index, row) => ({
      key: `${kind}-${index}`,
      depth,
      index,
      x: 26 + ((width - 136) * depth) / deepest,
      y: Number((24 + (row + 0.5) * pitch).toFixed(1)),
      r: Math.min(11, pitch * 0.44),
    }));
  });
}

/**
 * @param {Network} network @param {Class[]} classes @param {Inputs} inputs @param {Lesson} lesson
 * @param {{idea: string, moral: string}} words what opens the step, and what follows its answer
 * @returns {Scene}
 */
export function networkScene({ inputs: features, layers }, classes, inputs, lesson, words) {
  const values = [features, ...layers.map((layer) => layer.activations)];
  const width = lesson.isNarrow ? 320 : 740;
  const columns = layOut(values, width);
  const [units, worked] = [columns.flat(), columns.slice(1).flat()];
  const winner = largest(values[layers.length], 1)[0];
  const peaks = layers.map(({ weights }) => {
    const sizes = Float32Array.from(weights, Math.abs).sort();
    return sizes[Math.floor(FULL_WEIGHT * sizes.length)] || 1;
  });
  const valueOf = (/** @type {Unit} */ unit) => values[unit.depth][unit.index];
  const weightOf = (/** @type {Unit} */ from, /** @type {Unit} */ to) =>
    layers[from.depth].weights[from.index * values[to.depth].length + to.index];
  const strengthOf = (/** @type {Unit} */ from, /** @type {Unit} */ to) =>
    Math.min(1, Math.abs(weightOf(from, to)) / peaks[from.depth]);

  const layerName = (/** @type {number} */ depth) =>
    layers.length > 2 ? `layer ${depth}` : `${values[depth].length} units`;

  /** @param {Unit} unit */
  function nameOf({ depth, index }) {
    if (depth === 0) return inputs.name(index);
    if (depth === layers.length) return `the output for ${named(classes[index])}`;
    return `unit ${index + 1}${layers.length > 2 ? ` of layer ${depth}` : ""}`;
  }

  function allWires() {
    /** @type {Record<string, string>} */
    const paths = {};
    for (const to of worked) {
      for (const from of columns[to.depth - 1]) {
        const grade = Math.round(strengthOf(from, to) * WEIGHT_GRADES);
        const key = `${signStyle(weightOf(from, to))} ${grade}`;
        if (grade) paths[key] = (paths[key] ?? "") + wire(from, to);
      }
    }
    return Object.entries(paths).map(([key, d]) => {
      const [style, grade] = key.split(" ");
      return set(stroke(d, style, 0.4 * Number(grade)), {
        opacity: 0.035 * Number(grade) ** 2 + 0.04,
      });
    });
  }

  /** Into a unit, pale where nothing flows; out of an input. @param {Unit} unit */
  const ownWires = (unit) =>
    columns[unit.depth ? unit.depth - 1 : 1].map((other) => {
      const [from, to] = unit.depth ? [other, unit] : [unit, other];
      const line = stroke(
        wire(from, to),
        signStyle(weightOf(from, to)),
        0.5 + 4 * strengthOf(from, to),
      );
      return set(line, { opacity: unit.depth ? 0.15 + 0.85 * valueOf(from) : 0.9 });
    });

  /** @param {Unit} unit */
  function arithmetic(unit) {
    const title = nameOf(unit).replace(/^./, (letter) => letter.toUpperCase());
    if (unit.depth === 0) {
      return `**${title}** is **${fixed(valueOf(unit))}**. Each unit of the next layer multiplies that by a weight of its own.`;
    }
    const below = columns[unit.depth - 1];
    const terms = below.map((from) => valueOf(from) * weightOf(from, unit));
    /** @type {[string, number][]} */
    const chief = largest(terms.map(Math.abs), TERMS_NAMED).map((i) => [
      `${nameOf(below[i]).replace(/ of layer.*/, "")} gives`,
      terms[i],
    ]);
    const sum = addition(
      chief,
      "the rest and a fixed “bias” give",
      layers[unit.depth - 1].sums[unit.index],
    );
    const verdict = unit.key === `class-${winner}` ? " No output is stronger." : "";
    return `**${title}** adds up value × weight: ${sum}, and an S-curve squeezes that between 0 and 1, to **${fixed(valueOf(unit))}**.${verdict}`;
  }

  const fills = units.map(({ x, y, r }) => dot(x, y, r));
  const numbers = columns[layers.length].map(({ y }) => text(width - 4, y, "", 14, "value", "end"));
  const nodes = units.map((unit, i) => {
    const { x, y, r, depth, index } = unit;
    const isOutput = depth === layers.length;
    const halo = box(x - 18, y - r * 1.14, isOutput ? 127 : 36, r * 2.28, "", r);
    const label = isOutput
      ? [...classLabel(classes[index], x + 13, y, 18), numbers[columns[depth].indexOf(unit)]]
      : [];
    return part(unit.key, nameOf(unit), halo, dot(x, y, r, "socket"), fills[i], ...label);
  });
  const titles = columns.map((column, depth) => {
    const count = values[depth].length;
    const outputs =
      column.length < count ? `${column.length} of ${count} outputs` : `${count} outputs`;
    const title =
      depth === 0 ? `${count} inputs` : depth < layers.length ? layerName(depth) : outputs;
    return text(column[0].x + (depth === layers.length ? 40 : 4), 9, title, 14, "quiet");
  });
  const [web, flow, wanted] = [svg("g", { class: "web" }, ...allWires()), svg("g"), svg("g")];
  const shapes = times(features.length, (i) => {
    const lit = set(inputs.shape(i), { "fill-opacity": 0.07 + 0.93 * features[i] });
    return part(`input-${i}`, inputs.name(i), inputs.shape(i), lit);
  });
  const pictures = [
    panel("inputs", "The inputs", 60, ...shapes),
    panel("weights", "A first-layer unit’s weights", 60, wanted),
  ];
  const caption = "Blue weights add, orange ones subtract. A filled unit is active.";
  /** @type {Unit | undefined} */
  let drawn;

  /** @param {Unit | undefined} unit */
  function focusOn(unit) {
    drawn = unit;
    web.classList.toggle("behind", Boolean(unit));
    flow.replaceChildren(...(unit ? ownWires(unit) : []));
    // Only a unit that reads the inputs has weights that make a picture.
    const weights = unit?.depth === 1 ? columns[0].map((from) => weightOf(from, unit)) : [];
    wanted.replaceChildren(...weightPicture(inputs, weights, Math.max(...weights.map(Math.abs))));
    pictures[1].classList.toggle("later", !weights.length);
    pictures[1].lastChild?.replaceWith(tag("figcaption", {}, "This unit’s weights"));
  }
  focusOn(undefined);
  const example = columns[1].find((unit) => valueOf(unit) > 0.5) ?? columns[1][0];
  const best = `**${named(classes[winner])}**, at **${fixed(values[layers.length][winner])}**`;

  return {
    figures: [
      tag("div", { class: "stack" }, ...pictures),
      figure("network", caption, width, NETWORK_HEIGHT, web, flow, ...titles, ...nodes),
    ],
    story: {
      beats: oneThenAll({
        count: worked.length,
        example: example.index,
        idea: words.idea,
        worked: `This unit **multiplies each input by a weight, and adds up**: ${fixed(layers[0].sums[example.index])}. A curve squeezes that between 0 and 1, to **${fixed(valueOf(example))}**.`,
        rest: "Every other unit does the same with weights of its own, layer after layer.",
        seconds: 7,
      }),
      finding: `The strongest output is ${best}. ${words.moral}`,
      place: (item) => nameOf(worked[item]).replace(/^the /, ""),
    },
    show(at, pointed) {
      const done = (/** @type {Unit} */ unit) =>
        unit.depth ? progress(at, worked.indexOf(unit)) : 1;
      units.forEach((unit, i) => set(fills[i], { "fill-opacity": valueOf(unit) * done(unit) }));
      columns[layers.length].forEach((unit, row) => {
        numbers[row].textContent = done(unit) ? fixed(valueOf(unit)) : "";
        numbers[row].classList.toggle("strong", unit.index === winner);
      });
      const isOver = at === worked.length;
      const chosen = units.find(({ key }) => key === pointed);
      const unit = chosen ?? (isOver ? undefined : worked[stepAt(at)]);
      if (unit !== drawn) focusOn(unit);
      if (unit) return { says: arithmetic(unit), lit: [unit.key] };
      return { says: "", lit: isOver ? [`class-${winner}`] : [] };
    },
  };
}
