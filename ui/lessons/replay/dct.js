// The JPEG lesson: blocks as waves, what rounding loses, and the nearest codebook entry.
import { blindSpotStep } from "./blind_spot.js";
import { teaching } from "./lesson.js";
import { stepAt } from "./player.js";
import {
  bitmap,
  box,
  captioned,
  dot,
  figure,
  indexIn,
  lattice,
  moved,
  panel,
  part,
  placeOf,
  reveal,
  set,
  shades,
  stroke,
  svg,
  tag,
  text,
  times,
} from "./shapes.js";
import { numbered, oneThenAll } from "./story.js";
import { chip, counted, fixed, named, whole } from "./words.js";
/** @import { Lesson, Scene } from "./lesson.js" */
/** @import { Numbers } from "./shapes.js" */
/** @import { Class } from "./words.js" */

/** @typedef {{kind: number, picture: string, euclidean: number, length: number, total: number}} Entry */
/**
 * @typedef {object} Dct
 * @property {Class[]} classes
 * @property {Numbers} image 64 by 64
 * @property {Numbers} waves 64 pictures of 8 by 8, in zigzag order as all below
 * @property {number[]} zigzag each wave's place in the table
 * @property {number[]} divisors
 * @property {Numbers} amounts 64 blocks by 64 waves
 * @property {Numbers} vector the same, divided and rounded
 * @property {number} length
 * @property {number} quality
 * @property {{quality: number, picture: Numbers, lengths: number[]}[]} compressions
 * @property {Entry[]} entries
 */

const WAVE_PITCH = 12;

/** @param {number} block @param {number} pixel within it */
const pixelOf = (block, pixel) =>
  ((block >> 3) * 8 + (pixel >> 3)) * 64 + (block % 8) * 8 + (pixel % 8);

/** @param {(block: number) => Node[]} contents */
const blockParts = (contents = () => []) =>
  times(64, (block) => {
    const [column, row] = placeOf(block, 8);
    return part(
      `block-${block}`,
      `block in row ${row + 1}, column ${column + 1}`,
      box(8 * column, 8 * row, 8, 8),
      ...contents(block),
    );
  });

/** @param {string} name @param {string} caption @param {Node[]} children */
const blockPanel = (name, caption, ...children) =>
  set(panel(name, caption, 64, ...children), { "data-columns": 8 });

/** @param {Dct} data @param {Lesson} lesson @returns {Scene} */
function wavesScene({ image, waves, zigzag, divisors, amounts, vector }, lesson) {
  const used = times(64, (block) => divisors.filter((_, wave) => vector[64 * block + wave]).length);
  const inked = times(
    64,
    (block) => times(64, (pixel) => image[pixelOf(block, pixel)]).filter(Boolean).length,
  );
  const interest = inked.map((count, block) => used[block] - Math.abs(count - 32));
  const busiest = interest.indexOf(Math.max(...interest));

  /** The picture that the first `count` waves make; the last may be there in part. @param {number} count */
  function rebuilt(count) {
    const picture = new Float32Array(64 * 64).fill(128 / 255);
    for (let block = 0; block < 64; block++) {
      for (let wave = 0; wave < count; wave++) {
        const amount =
          (vector[64 * block + wave] * divisors[wave] * Math.min(1, count - wave)) / 255;
        if (!amount) continue;
        for (let pixel = 0; pixel < 64; pixel++)
          picture[pixelOf(block, pixel)] += amount * waves[64 * wave + pixel];
      }
    }
    return picture;
  }

  const corners = zigzag.map((place) => placeOf(place, 8).map((step) => step * WAVE_PITCH));
  const numbers = corners.map(([x, y]) => text(x + 6, y + 10.5, "", 3.1, "value"));
  const tiles = corners.map(([x, y], wave) =>
    moved(
      x + 2,
      y + 0.7,
      1,
      box(0, 0, 8, 8, "blank"),
      shades(8, (pixel) => 0.5 + 2 * waves[64 * wave + pixel]),
    ),
  );
  const waveParts = corners.map(([x, y], wave) =>
    part(
      `wave-${wave}`,
      `wave ${wave + 1}`,
      box(x + 0.3, y - 0.3, 11.4, 12.4, "", 1),
      tiles[wave],
      numbers[wave],
    ),
  );
  const route = (/** @type {number} */ count) =>
    corners
      .slice(0, count)
      .map(([x, y], i) => `${i ? "L" : "M"}${x + 6} ${y + 4.7}`)
      .join("");
  const [trail, glyph, closeUp, truth] = [
    stroke("", "orange", 0.55),
    svg("g"),
    svg("g", { "data-layer": "rebuilt" }),
    svg("g"),
  ];
  const frame = stroke("M0 0h8v8h-8z", "orange", 0.7);
  const table = figure(
    "waves",
    "The waves, and this block’s amounts",
    96,
    97,
    moved(0, 0.6, 1, trail, ...waveParts),
  );
  const followed = () =>
    lesson.chosen.block?.image === image ? lesson.chosen.block.index : busiest;
  return {
    figures: [
      blockPanel(
        "blocks",
        "All blocks, from the waves so far",
        glyph,
        lattice(8, 8, 64),
        ...blockParts(),
        frame,
      ),
      table,
      panel("block", "This block; dots mark its real ink", 8, closeUp, truth),
    ],
    story: {
      beats: [
        {
          says: "JPEG cuts a picture into blocks, and writes each as a **recipe of the same 64 waves**.",
          until: 0,
        },
        {
          says: "The first wave is flat. Its amount sets each block’s **average shade**.",
          until: 1,
        },
        {
          says: "The second is dark on one side and light on the other. It says **on which side the ink lies**.",
          until: 2,
        },
        {
          says: "Ever faster waves follow along a zigzag, and each adds finer detail.",
          until: 64,
          seconds: 8,
        },
      ],
      finding:
        "The waves add up to the glyph again. **Their amounts are the method’s features**, and the first few, the slow ones, carry most of the shape.",
      place: numbered("wave", 64),
    },
    pick(pointed) {
      if (indexIn(pointed, "block") >= 0)
        lesson.chosen.block = { image, index: indexIn(pointed, "block") };
    },
    show(at, pointed) {
      const block = indexIn(pointed, "block") >= 0 ? indexIn(pointed, "block") : followed();
      const count = indexIn(pointed, "wave") + 1 || at;
      const [wave, picture] = [stepAt(count), count ? rebuilt(count) : image];
      glyph.replaceChildren(shades(64, (pixel) => picture[pixel]));
      closeUp.replaceChildren(shades(8, (pixel) => picture[pixelOf(block, pixel)]));
      const ink = times(64, (pixel) => pixel).filter((pixel) => image[pixelOf(block, pixel)]);
      truth.replaceChildren(
        ...ink.map((pixel) => dot((pixel % 8) + 0.5, (pixel >> 3) + 0.5, 0.13, "orange")),
      );
      set(frame, { transform: `translate(${placeOf(block, 8).map((step) => 8 * step)})` });
      set(trail, { d: route(wave + 1) });
      numbers.forEach((number, i) => {
        number.textContent = whole(vector[64 * block + i]);
        set(number, { class: vector[64 * block + i] ? "value strong" : "value soft" });
        set(tiles[i], { opacity: i <= wave ? 1 : 0.4 });
      });
      const summary = `This block uses **${used[block]}** of the 64 waves; the others round to 0.`;
      if (wave < 0) return { says: summary };
      const [amount, number] = [amounts[64 * block + wave], vector[64 * block + wave]];
      const name = wave
        ? `**wave ${wave + 1}**`
        : "**wave 1**, the flat one, which sets its average shade";
      const effect = number
        ? `So ${whole(number)} × ${divisors[wave]} of the wave is added${number < 0 ? ": a minus swaps its dark and light" : ""}.`
        : "So the wave is left out.";
      const says = `This block holds **${fixed(amount, 1)}** of ${name}. JPEG divides that by **${divisors[wave]}** and rounds it to **${whole(number)}**. ${effect}`;
      return {
        says: wave === 63 ? `${says} ${summary}` : says,
        lit: pointed || at < 64 ? [`wave-${wave}`] : [],
      };
    },
  };
}

/** @param {Dct} data @returns {Scene} */
function qualityScene({ image, compressions, quality: standard }) {
  const picture = svg("g");
  const corners = times(64, (block) => placeOf(block, 8).map((step) => 8 * step));
  const tints = corners.map(([x, y]) => box(x + 0.3, y + 0.3, 7.4, 7.4, "blue", 0.7));
  const numbers = corners.map(([x, y]) => text(x + 4, y + 4, "", 3.8, "value"));
  const own = compressions.findIndex(({ quality }) => quality === standard);
  const settings = [...compressions, compressions[own]]; // it ends on the method's own
  const kept = settings.map(({ lengths }) => whole(lengths.reduce((a, b) => a + b)));
  let drawn = -1;
  return {
    figures: [
      blockPanel("original", "The glyph", bitmap(image), ...blockParts()),
      blockPanel("compressed", "Rebuilt from the rounded numbers", picture, ...blockParts()),
      blockPanel(
        "lengths",
        "Numbers kept in each block",
        ...tints,
        ...blockParts((block) => [numbers[block]]),
      ),
    ],
    story: {
      beats: [
        {
          says: "To save room, JPEG **divides each amount and rounds it**. Many become 0, and are dropped.",
          until: 0,
        },
        {
          says: `At **quality ${settings[0].quality}** it divides by little. The glyph keeps **${kept[0]}** of its 4,096 numbers.`,
          until: 1,
        },
        {
          says: "A lower quality divides by more. Fewer numbers are left, and the picture gets rougher.",
          until: settings.length,
          seconds: 9,
        },
      ],
      finding: `The method uses **quality ${standard}**, which keeps **${kept[own]}** numbers: the glyph’s “length”. Rounding costs detail, but leaves the shape.`,
      place: (item) => `quality ${settings[item].quality}`,
    },
    show(at, pointed) {
      const step = Math.max(stepAt(at), 0);
      const { quality, picture: levels, lengths } = settings[step];
      if (step !== drawn) picture.replaceChildren(shades(64, (pixel) => levels[pixel]));
      drawn = step;
      lengths.forEach((length, block) => {
        numbers[block].textContent = String(length);
        set(tints[block], { "fill-opacity": (0.45 * length) / 64 });
      });
      const [block, setting] = [
        indexIn(pointed, "block"),
        `At **quality ${quality}**${quality === standard ? ", the method’s own," : ""}`,
      ];
      if (block >= 0)
        return {
          says: `${setting} this block keeps **${counted(lengths[block], "number")}**. The ${64 - lengths[block]} after that are all 0.`,
        };
      return {
        says: `${setting} the glyph keeps **${kept[step]}** of its 4,096 numbers.`,
      };
    },
  };
}

/** @param {Dct} data @returns {Scene} */
function codebookScene({ classes, image, entries, length }) {
  const farthest = Math.max(...entries.map(({ total }) => total));
  /** A picture's alpha, in the colour of the text. @param {string} picture */
  function print(picture) {
    const node = tag("span", { class: "print" });
    node.style.setProperty("--picture", `url(${picture})`);
    return node;
  }
  const cards = entries.map(({ kind, picture, total }, i) => {
    const meter = tag(
      "span",
      { class: "meter" },
      tag("span", { style: `width: ${(100 * total) / farthest}%` }),
    );
    const distance = tag("span", { class: "distance" }, meter, whole(total));
    return tag(
      "div",
      { "data-part": `entry-${i}`, role: "button", title: named(classes[kind]) },
      print(picture),
      chip(classes[kind]),
      distance,
    );
  });
  const gallery = tag("div", { class: `gallery ${entries.length > 10 ? "many" : ""}` }, ...cards);
  const edge = bitmap(
    Array.from(image, (ink, i) => Number(ink && [-64, -1, 1, 64].some((step) => !image[i + step]))),
    "orange",
  );
  const overlay = tag(
    "div",
    { class: "overlay" },
    print(entries[0].picture),
    svg("svg", { class: "figure", viewBox: "0 0 64 64" }, edge),
  );
  const comparison = captioned("overlay", "This glyph’s outline, on one entry", overlay);
  let followed = -1;
  /** @param {number} count */
  const nearestOf = (count) =>
    entries
      .slice(0, count)
      .reduce((best, { total }, i) => (total < entries[best].total ? i : best), 0);
  const [first, second] = [...entries].sort((a, b) => a.total - b.total);
  const result = (/** @type {Entry} */ { kind, total }) =>
    `**${named(classes[kind])}**, at **${whole(total)}**`;
  return {
    figures: [
      comparison,
      set(captioned("codebook", "The codebook, and the distance to each entry", gallery), {
        "data-columns": entries.length > 10 ? 10 : 5,
      }),
    ],
    story: {
      beats: oneThenAll({
        count: entries.length,
        example: 0,
        idea: "There is no network. A codebook holds **the average of each class’s training glyphs**.",
        worked: `Compare this glyph’s numbers with the average **${named(classes[entries[0].kind])}**, one by one. The differences add up to a **distance** of ${whole(entries[0].total)}.`,
        rest: "Measure the distance to every other average, and keep the nearest.",
        seconds: 7,
      }),
      finding: `The nearest is ${result(first)}${second ? `; then comes ${result(second)}` : ""}. An average is a blur, so an unusual hand can be far from its own class.`,
      place: (item) => `${item + 1} of ${entries.length} measured`,
    },
    show(at, pointed) {
      const [step, isOver] = [stepAt(at), at === entries.length];
      const best = nearestOf(step + 1);
      const index = pointed ? indexIn(pointed, "entry") : isOver ? best : Math.max(step, 0);
      cards.forEach((card, i) => {
        card.classList.toggle("ahead", i > step);
        card.classList.toggle("nearest", i === best && step >= 0);
      });
      if (step !== followed) reveal(gallery, cards[index]);
      followed = step;
      const { kind, picture, euclidean, length: typical } = entries[index];
      overlay.firstChild?.replaceWith(print(picture));
      const total = Math.round(entries[index].total); // as on its card
      const lengths = `Its length is ${whole(typical)}, this glyph’s is ${whole(length)}, and that difference adds **${whole(total - Math.round(euclidean))}**`;
      const verdict =
        index !== best ? "" : isOver ? " No entry is nearer." : " That is the nearest so far.";
      const says = `Over all 4,096 numbers, the entry for **${named(classes[kind])}** is **${whole(euclidean)}** away. ${lengths}. In all, **${whole(total)}**.${verdict}`;
      return { says, lit: [`entry-${index}`] };
    },
  };
}

export default teaching((/** @type {Dct} */ data, lesson) => [
  ["Waves", () => wavesScene(data, lesson)],
  ["Rounding", () => qualityScene(data)],
  ["Codebook", () => codebookScene(data)],
  blindSpotStep(lesson),
]);
