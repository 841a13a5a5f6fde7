// The shadow and chain code lesson: two kinds of feature, two networks, and their vote.
import { classBars, largest, shownClasses } from "./bars.js";
import { CHAIN_INPUTS, chainScene } from "./chain.js";
import { teaching } from "./lesson.js";
import { networkScene } from "./network.js";
import { progress } from "./player.js";
import { SHADOW_INPUTS, shadowsScene } from "./shadows.js";
import { indexIn } from "./shapes.js";
import { fixed, named } from "./words.js";
/** @import { Lesson, Scene } from "./lesson.js" */
/** @import { Network } from "./network.js" */
/** @import { Numbers } from "./shapes.js" */
/** @import { Class } from "./words.js" */

/**
 * @typedef {object} ShadowChain
 * @property {Class[]} classes
 * @property {Numbers} image
 * @property {Numbers} triangles
 * @property {Numbers} shaded
 * @property {Numbers} walk
 * @property {Network[]} networks the shadows', then the chain code's
 * @property {Numbers[]} votes their outputs
 * @property {number[]} weights
 * @property {Numbers} totals
 */

const VOTERS = ["Shadows", "Chain code"];
const VOTER_STYLES = ["green", "blue"];

/** @param {ShadowChain} data @param {Lesson} lesson @returns {Scene} */
function networksScene({ networks, classes }, lesson) {
  const [which, row] = lesson.choice("Network for", VOTERS);
  return {
    words:
      "**Two networks work apart.** One reads only the 16 shadows, the other only the 64 counts. Each gives every class an output between 0 and 1. Do they agree on this glyph?",
    ...networkScene(networks[which], classes, [SHADOW_INPUTS, CHAIN_INPUTS][which], lesson),
    controls: [row],
  };
}

/** @param {ShadowChain} data @returns {Scene} */
function voteScene({ classes, votes, weights, totals }) {
  const [shown, winner] = [shownClasses(totals), largest(totals, 1)[0]];
  const ballots = votes.map((vote, i) => {
    const caption = `${i ? "+ " : ""}${fixed(weights[i])} × ${VOTERS[i].toLowerCase()}`;
    const bars = classBars(`vote-${i}`, caption, classes, shown, [VOTER_STYLES[i]]);
    bars.fill((index) => [vote[index]], fixed);
    return bars.node;
  });
  const sum = classBars("totals", "= the total; the longest wins", classes, shown, VOTER_STYLES);
  return {
    words:
      "The two networks’ outputs are added. **The one that was right more often, on glyphs it had not trained on, counts for more.** Where one hesitates, the other can settle it.",
    figures: [...ballots, sum.node],
    timeline: { last: votes.length, unit: "vote", seconds: 3 },
    show(at, pointed) {
      sum.fill(
        (index) => votes.map((vote, i) => vote[index] * weights[i] * progress(at, i)),
        fixed,
      );
      const kind = pointed ? indexIn(pointed, "class") : winner;
      const terms = votes.map(
        (vote, i) =>
          `${fixed(vote[kind])} × ${fixed(weights[i])} from the ${VOTERS[i].toLowerCase()}`,
      );
      const verdict = kind === winner ? " No class gets more, so that is the answer." : "";
      return {
        says: `**${named(classes[kind])}** gets ${terms.join(", plus ")}: about **${fixed(totals[kind])}**.${verdict}`,
        lit: [`class-${kind}`],
      };
    },
  };
}

export default teaching((/** @type {ShadowChain} */ data, lesson) => [
  ["Shadows", () => shadowsScene(data.image, data.triangles, data.shaded)],
  ["Outline", () => chainScene(data.image, data.walk, data.networks[1].inputs)],
  ["Networks", () => networksScene(data, lesson)],
  ["Vote", () => voteScene(data)],
]);
