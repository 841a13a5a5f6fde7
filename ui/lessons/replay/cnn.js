// The CNN lesson: one filter sliding over the ink, the whole network, and the ink that mattered.
import { largest } from "./bars.js";
import { blindSpotStep } from "./blind_spot.js";
import { barPercent, chanceBars, layersScene } from "./layers.js";
import { teaching } from "./lesson.js";
import { stepAt } from "./player.js";
import {
  box,
  indexIn,
  moved,
  panel,
  pixelParts,
  placeOf,
  set,
  shades,
  stroke,
  svg,
  text,
  times,
} from "./shapes.js";
import { numbered, oneThenAll } from "./story.js";
import { addition, chance, fixed, named, percent, signed } from "./words.js";
/** @import { Stage } from "./layers.js" */
/** @import { Lesson, Scene } from "./lesson.js" */
/** @import { Numbers } from "./shapes.js" */
/** @import { Class } from "./words.js" */

/**
 * @typedef {object} Cnn
 * @property {Class[]} classes
 * @property {Numbers} image
 * @property {Stage[]} stages
 * @property {{number: number, weights: number[], bias: number, sums: Numbers}[]} filters some of the first layer's
 * @property {number} cover the side of the square that hides ink
 * @property {{top: number, left: number, score: number, chances: Numbers}[]} hidings
 * @property {Numbers} chances with "none of these" last
 * @property {number} score the best class's
 * @property {Numbers} importance
 * @property {number} threshold
 */

/** @param {number[]} weights @param {number} strength the opacity of the largest */
function filterCells(weights, strength) {
  const peak = Math.max(...weights.map(Math.abs)) || 1;
  return weights.map((weight, i) => {
    const [x, y] = placeOf(i, 3);
    const cell = box(20 * x + 0.6, 20 * y + 0.6, 18.8, 18.8, weight > 0 ? "blue" : "orange", 1.5);
    return set(cell, { "fill-opacity": (strength * Math.abs(weight)) / peak });
  });
}

/** @param {Cnn} data @param {Lesson} lesson @returns {Scene} */
function filterScene({ image, filters, stages }, lesson) {
  const icons = filters.map(({ number, weights }) =>
    svg(
      "svg",
      { class: "figure", viewBox: "0 0 60 60", role: "img", "aria-label": `Filter ${number}` },
      ...filterCells(weights, 1),
    ),
  );
  const [chosen, row] = lesson.choice("Filter", icons);
  const { number, weights, bias, sums } = filters[chosen];
  const side = Math.sqrt(image.length);
  /** The nine pixels round one; beyond the rim is paper. @param {number} pixel */
  const patchAt = (pixel) =>
    times(9, (i) => {
      const [x, y] = [
        (pixel % side) + (i % 3) - 1,
        Math.floor(pixel / side) + Math.floor(i / 3) - 1,
      ];
      return x < 0 || x >= side ? 0 : (image[y * side + x] ?? 0);
    });
  const stops = times(image.length, (i) => i).filter((pixel) => patchAt(pixel).some(Boolean));
  const best = largest(sums, 1)[0];
  const [map, lens] = [svg("g", { "data-layer": "map" }), svg("g")];
  const frames = [stroke("M-1 -1h3v3h-3z", "orange", 0.35), stroke("M0 0h1v1h-1z", "orange", 0.35)];
  const example = Math.max(
    0,
    stops.findIndex((pixel) => sums[pixel] > 0.6 * sums[best]),
  );
  return {
    figures: [
      panel(
        "input",
        "The filter slides over the ink",
        side,
        shades(side, (pixel) => image[pixel]),
        frames[0],
        pixelParts(side),
      ),
      panel("products", "Ink × weight, nine times", 60, ...filterCells(weights, 0.4), lens),
      panel("map", `Filter ${number}’s map`, side, map, frames[1], pixelParts(side)),
    ],
    controls: [row],
    story: {
      beats: oneThenAll({
        count: stops.length,
        example,
        idea: "A **filter** is a little pattern of nine weights. It slides over the ink, looking for itself.",
        worked:
          "Here it **multiplies nine pixels by its weights, and adds up**. The sum goes on its map.",
        rest: "It does the same at every place. The better the fit, the bluer the map.",
        seconds: 7,
      }),
      finding: `The map shows **where this one pattern occurs**. Nobody designed the filter: training did. The first layer has ${stages[0].count} of them; try another.`,
      place: numbered("place", stops.length),
    },
    show(at, pointed) {
      const [isOver, now] = [at === stops.length, stops[Math.max(stepAt(at), 0)] ?? 0];
      const pixel = pointed ? indexIn(pointed, "pixel") : isOver ? best : now;
      map.replaceChildren(
        shades(
          side,
          (i) => (isOver || (at && i <= now) ? sums[i] / Math.max(sums[best], 1e-6) : 0),
          "blue",
        ),
      );
      for (const frame of frames) set(frame, { transform: `translate(${placeOf(pixel, side)})` });
      const products = patchAt(pixel).map((ink, i) => Number((ink * weights[i]).toFixed(2)));
      const cells = patchAt(pixel).map((ink, i) => {
        const [x, y] = placeOf(i, 3);
        const swatch = [
          box(-2.5, -8, 5, 5, "blank"),
          set(box(-2.5, -8, 5, 5), { "fill-opacity": ink }),
        ];
        const product = text(
          0,
          5.4,
          signed(products[i]),
          5,
          products[i] ? "value strong" : "value quiet",
        );
        return moved(
          20 * x + 10,
          20 * y + 10,
          1,
          ...swatch,
          text(0, 0, `${fixed(ink)} × ${fixed(weights[i])}`, 3.2),
          product,
        );
      });
      lens.replaceChildren(...cells);
      const sum = addition(
        [["The nine products make", sums[pixel] - bias]],
        "and the filter always adds its “bias”,",
        sums[pixel],
      );
      const outcome =
        sums[pixel] > 0
          ? `which goes on the map${pixel === best ? ": it fits nowhere better" : ""}`
          : "which is not above 0, so the map stays blank here";
      return { says: `${sum}, ${outcome}.` };
    },
  };
}

/** @param {Cnn} data @returns {Scene} */
function hidingScene({ classes, image, cover, hidings, chances, score, importance, threshold }) {
  const side = Math.sqrt(image.length);
  const winner = largest(Array.from(chances).slice(0, -1), 1)[0];
  const bars = chanceBars(classes, chances, `Chances; “sure” needs ${percent(threshold)}`);
  bars.node.firstChild?.appendChild(bars.mark(threshold));
  const [ink, heat] = [svg("g"), svg("g")];
  const frames = times(2, () => box(0, 0, cover, cover, "outline orange"));
  const worst = largest(
    hidings.map((each) => -each.score),
    1,
  )[0];
  /** @param {{top: number, left: number}} square @param {number} pixel */
  const offCentre = ({ top, left }, pixel) =>
    Math.hypot(
      (pixel % side) + 0.5 - left - cover / 2,
      Math.floor(pixel / side) + 0.5 - top - cover / 2,
    );
  /** @param {{top: number, left: number}} square @param {number} pixel */
  function hides({ top, left }, pixel) {
    const [x, y] = placeOf(pixel, side);
    return x >= left && x < left + cover && y >= top && y < top + cover;
  }
  const name = `**${named(classes[winner])}**`;
  const fall = (/** @type {number} */ index) =>
    `from **${fixed(score, 1)}** to **${fixed(hidings[index]?.score ?? score, 1)}**`;
  const isShaken = (hidings[worst]?.chances ?? chances)[winner] < threshold;
  const moral = isShaken
    ? "Without it, the network is not sure."
    : "Yet it stays sure, since it goes by the whole shape.";
  return {
    figures: [
      panel("hidden", "One square hidden", side, ink, frames[0], pixelParts(side)),
      panel(
        "importance",
        "Orange ink mattered most",
        side,
        shades(side, (pixel) => 0.2 * image[pixel]),
        heat,
        frames[1],
        pixelParts(side),
      ),
      bars.node,
    ],
    story: {
      beats: oneThenAll({
        count: hidings.length,
        example: 0,
        idea: "What did the network go by? To find out, **hide one square of ink, and ask it again**.",
        worked: `With this square hidden, the score for ${name} goes ${fall(0)}.`,
        rest: "Hide each square in turn. The further the score falls, the more orange its ink.",
        seconds: 7,
      }),
      finding: `**The framed square matters most**: hiding it takes the score for ${name} ${fall(worst)}. ${moral}`,
      place: numbered("square", hidings.length),
    },
    show(at, pointed) {
      const [pixel, kind] = [indexIn(pointed, "pixel"), indexIn(pointed, "class")];
      const nearest = () =>
        largest(
          hidings.map((each) => -offCentre(each, pixel)),
          1,
        )[0];
      const index = pixel >= 0 ? nearest() : at === hidings.length ? worst : stepAt(at);
      const [now, tried] = [hidings[index], hidings.slice(0, stepAt(at) + 1)];
      ink.replaceChildren(shades(side, (i) => (now && hides(now, i) ? 0 : image[i])));
      heat.replaceChildren(
        shades(
          side,
          (i) => (tried.some((each) => hides(each, i)) ? image[i] * importance[i] : 0),
          "orange",
        ),
      );
      for (const frame of frames)
        set(frame, now ? { x: now.left, y: now.top, display: "inline" } : { display: "none" });
      const current = now?.chances ?? chances;
      bars.fill((i) => [current[i]], barPercent);
      if (!now)
        return {
          says: `With nothing hidden, ${name} scores **${fixed(score, 1)}**: a chance of **${chance(chances[winner])}**.`,
        };
      if (kind >= 0) {
        const other = kind < classes.length ? named(classes[kind]) : "none of these";
        return {
          says: `With this square hidden, the chance of **${other}** is **${chance(current[kind])}**. With nothing hidden it is ${chance(chances[kind])}.`,
        };
      }
      const rank = index === worst ? " No square matters more." : "";
      return {
        says: `With this square hidden, the score for ${name} goes ${fall(index)}, and its chance is **${chance(current[winner])}**.${rank}`,
      };
    },
  };
}

export default teaching((/** @type {Cnn} */ data, lesson) => [
  ["One filter", () => filterScene(data, lesson)],
  ["All layers", () => layersScene(data.image, data.stages, data.classes, data.chances, lesson)],
  ["What mattered", () => hidingScene(data)],
  blindSpotStep(lesson),
]);
