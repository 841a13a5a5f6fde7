// What a step says as it plays. A scene gives the words; how long they stay follows from them.

/**
 * @typedef {object} Beat one caption, and the movement that goes with it
 * @property {string} says
 * @property {number} until the player's position at its end
 * @property {number} [seconds] makes it a run through many items, which takes at least this long
 */
/**
 * @typedef {object} Story
 * @property {Beat[]} beats the first says what the step is about
 * @property {string} finding what was found and why it matters; it stays when the beats are over
 * @property {(item: number) => string} place names an item, counted from 0, beside the slider
 */

const WORDS_A_SECOND = 3; // unhurried, for a reader who also watches the figure
const GLANCE_SECONDS = 1; // to notice that the caption has changed

/** @param {string} words */
export const readingSeconds = (words) =>
  GLANCE_SECONDS + words.split(/\s+/).length / WORDS_A_SECOND;

/** @param {Story} story */
export const itemCount = ({ beats }) => beats[beats.length - 1].until;

/** "cell 3 of 35". @param {string} unit @param {number} count @returns {Story["place"]} */
export const numbered = (unit, count) => (item) =>
  `${unit} ${(item + 1).toLocaleString("en")} of ${count.toLocaleString("en")}`;

/**
 * The usual beats: the idea, item `example` worked slowly, then the rest in one run.
 * @param {{count: number, example: number, idea: string, worked: string, rest: string,
 *   seconds?: number}} parts
 * @returns {Beat[]}
 */
export function oneThenAll({ count, example, idea, worked, rest, seconds = 5 }) {
  const first = Math.max(example, 0);
  return [
    { says: idea, until: first },
    ...(first < count ? [{ says: worked, until: first + 1 }] : []),
    ...(first + 1 < count ? [{ says: rest, until: count, seconds }] : []),
  ];
}
