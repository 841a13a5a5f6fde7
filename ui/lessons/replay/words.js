// Numbers and classes as words.
import { tag } from "./shapes.js";

/** @typedef {{label: string, gloss: string}} Class `gloss` is empty where the label says it all */

/** A label is a user's text, so a star in it must not pass for `marked`'s. @param {Class} kind */
export const named = ({ label, gloss }) =>
  (gloss ? `${label} (${gloss})` : label).replaceAll("*", "*\u200b");

/** A glyph with its value beside it. @param {Class} kind */
export const chip = ({ label, gloss }) =>
  tag("span", { class: "chip" }, tag("bdi", {}, label), tag("small", {}, gloss));

/** @param {number} value */
export function fixed(value, digits = 2) {
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  const size = Math.abs(value).toLocaleString("en", options);
  return value < 0 && /[1-9]/.test(size) ? `−${size}` : size;
}

/** @param {number} value */
export const whole = (value) => fixed(value, 0);

/** @param {number} value */
export const signed = (value, digits = 2) => fixed(value, digits).replace(/^\d/, "+$&");

/** @param {number} share */
export const percent = (share, digits = 0) => `${fixed(100 * share, digits)}%`;

/** Never rounded to a certainty, and as on the bars beside it. @param {number} share */
export const chance = (share) => (share < 0.005 ? "under 1%" : percent(Math.min(share, 0.99)));

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

/**
 * Some terms of a sum, and the rest as one more, such that the rounded numbers add up.
 * @param {[string, number][]} terms @param {string} rest @param {number} total
 */
export function addition(terms, rest, total) {
  const round = (/** @type {number} */ value) => Number(value.toFixed(2));
  const left = terms.reduce((sum, [, value]) => sum - round(value), round(total));
  const listed = terms.map(([name, value]) => `${name} **${signed(value)}**, `).join("");
  return `${listed}${rest} **${signed(left)}**. The sum is **${fixed(round(total))}**`;
}

/** Text with **bold** stretches, as nodes. @param {string} words */
export const marked = (words) =>
  words.split("**").map((piece, index) => (index % 2 ? tag("b", {}, piece) : piece));
