// A bar for each class.
import { box, clamp, figure, moved, part, set, text, times } from "./shapes.js";
import { named } from "./words.js";
/** @import { Numbers } from "./shapes.js" */
/** @import { Class } from "./words.js" */

const MOST_ROWS = 10;
const BAR_START = 40;
const BAR_LENGTH = 52;
const ONE_GLYPH = /^.(?:\u094d.|\p{M})*$/u; // with its marks; a virama joins क and ष into क्ष
const LONGEST_WORD = 9;

/** The indices of the largest values, largest first. @param {Numbers} values @param {number} count */
export const largest = (values, count) =>
  times(values.length, (index) => index)
    .sort((a, b) => values[b] - values[a])
    .slice(0, count);

/** All ten numerals, or the strongest ten letters, in their usual order. @param {Numbers} scores */
export const shownClasses = (scores) => largest(scores, MOST_ROWS).sort((a, b) => a - b);

/** A glyph and its value, or as much of a word as fits. @param {Class} kind @param {number} x @param {number} y */
export function classLabel({ label, gloss }, x, y, size = 11) {
  const letters = [...label];
  if (!ONE_GLYPH.test(label)) {
    const cut =
      letters.length > LONGEST_WORD ? `${letters.slice(0, LONGEST_WORD - 1).join("")}…` : label;
    return [text(x, y, cut, size * 0.68, "", "start")];
  }
  return [
    text(x + size * 0.7, y, label, size, "glyph"),
    text(x + size * 1.55, y, gloss, size * 0.75, "quiet", "start"),
  ];
}

/**
 * @param {string} name @param {string} caption @param {Class[]} classes @param {number[]} shown
 * @param {string[]} styles one for each stretch of a stacked bar
 */
export function classBars(name, caption, classes, shown, styles = ["blue"]) {
  const pitch = 140 / Math.max(shown.length, MOST_ROWS);
  const rows = shown.map((index, row) => {
    const bars = styles.map((style) => box(BAR_START, -4, 0, 8, style));
    const number = text(123, 0, "", 8.5, "value", "end");
    const halo = box(0.5, -pitch / 2, 124, pitch, "", 2);
    const track = box(BAR_START, -4, BAR_LENGTH, 8, "paper");
    const label = classLabel(classes[index], 1, 0);
    const node = part(
      `class-${index}`,
      named(classes[index]),
      halo,
      ...label,
      track,
      ...bars,
      number,
    );
    return { index, bars, number, node: moved(0, (row + 0.5) * pitch, 1, node) };
  });
  /** @param {(index: number) => number[]} sharesOf @param {(total: number) => string} wordsFor */
  const fill = (sharesOf, wordsFor) => {
    for (const { index, bars, number } of rows) {
      let total = 0;
      sharesOf(index).forEach((share, stretch) => {
        set(bars[stretch], { x: BAR_START + BAR_LENGTH * total, width: BAR_LENGTH * clamp(share) });
        total += share;
      });
      number.textContent = wordsFor(total);
    }
  };
  /** @param {number} share where to draw a line across all bars */
  const mark = (share) =>
    box(BAR_START + BAR_LENGTH * share - 0.3, 0, 0.6, pitch * shown.length, "orange");
  return { node: figure(name, caption, 125, 140, ...rows.map((row) => row.node)), fill, mark };
}
