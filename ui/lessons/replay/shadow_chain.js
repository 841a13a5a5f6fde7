// The shadow and chain code lesson: two kinds of feature, two networks, and their vote.
import { classBars, largest, shownClasses } from "./bars.js";
import { blindSpotStep } from "./blind_spot.js";
import { CHAIN_INPUTS, chainScene } from "./chain.js";
import { teaching } from "./lesson.js";
import { networkScene } from "./network.js";
import { progress, stepAt } from "./player.js";
import { SHADOW_INPUTS, shadowsScene } from "./shadows.js";
import { indexIn } from "./shapes.js";
import { numbered } from "./story.js";
import { trainingStep } from "./training.js";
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
const VOTER_INPUTS = [SHADOW_INPUTS, CHAIN_INPUTS];
const VOTER_STYLES = ["green", "blue"];

/** @param {ShadowChain} data @param {Lesson} lesson @returns {Scene} */
function networksScene({ networks, classes, votes }, lesson) {
  const [which, row] = lesson.choice("Network for", VOTERS);
  const [own, other] = [which, 1 - which].map((i) => largest(votes[i], 1)[0]);
  const rival = `The network for the ${VOTERS[1 - which].toLowerCase()}`;
  const words = {
    idea: `There are **two networks**, which work apart. This one reads only the ${which ? "64 counts" : "16 shadows"}.`,
    moral:
      own === other
        ? `${rival} agrees, from quite different numbers. Two views that agree are seldom both wrong.`
        : `${rival} prefers **${named(classes[other])}**, so a vote will have to settle it.`,
  };
  const scene = networkScene(networks[which], classes, VOTER_INPUTS[which], lesson, words);
  return { ...scene, controls: [row] };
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
  const favourites = votes.map((vote) => largest(vote, 1)[0]);
  const ballotWords = (/** @type {number} */ i) =>
    `The **${VOTERS[i].toLowerCase()}** ${i ? "gives" : "give"} most to **${named(classes[favourites[i]])}**: ${fixed(votes[i][favourites[i]])}. This vote counts ${fixed(weights[i])} of the whole.`;
  const moral =
    favourites[0] === favourites[1]
      ? "Both networks chose it. The vote matters when they differ, since they seldom make the same mistake."
      : "The networks differed, and the firmer vote counted for more. That is the use of having two.";
  return {
    figures: [...ballots, sum.node],
    story: {
      beats: [
        {
          says: "The two networks **vote**. The one that did better on unseen glyphs counts for more.",
          until: 0,
        },
        ...votes.map((_, i) => ({ says: ballotWords(i), until: i + 1 })),
      ],
      finding: `**${named(classes[winner])}** wins, with **${fixed(totals[winner])}**. ${moral}`,
      place: numbered("vote", votes.length),
    },
    show(at, pointed) {
      sum.fill(
        (index) => votes.map((vote, i) => vote[index] * weights[i] * progress(at, i)),
        fixed,
      );
      if (!pointed && at < votes.length) return { says: ballotWords(Math.max(stepAt(at), 0)) };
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
  trainingStep(lesson, () => {
    const [run, row] = lesson.choice("Network for", VOTERS);
    return { run, inputs: VOTER_INPUTS[run], row };
  }),
  ["Vote", () => voteScene(data)],
  blindSpotStep(lesson),
]);
