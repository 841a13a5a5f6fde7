// The terminal-point lesson: thinning, the points, and the rules or the tree as a flow chart.
import { teaching } from "./lesson.js";
import { stepAt } from "./player.js";
import { captioned, indexIn, panel, reveal, tag } from "./shapes.js";
import { aboutPart, pointsScene, skeletonMap, thinningScene } from "./skeleton.js";
import { chip, named } from "./words.js";
/** @import { Scene } from "./lesson.js" */
/** @import { Skeleton } from "./skeleton.js" */
/** @import { Class } from "./words.js" */

/**
 * @typedef {object} Fork
 * @property {string} question
 * @property {string} why
 * @property {boolean} isYes
 * @property {number[]} yes the classes down that branch
 * @property {number[]} no
 * @property {string[]} about parts of the skeleton
 */
/**
 * @typedef {object} Flow
 * @property {{name: string, classes: number[], isTaken: boolean}[]} counts the rules' first branching
 * @property {Fork[]} forks
 * @property {number} reached how many of them were asked
 * @property {number | null} answer
 * @property {string} ending
 */
/** @typedef {{classes: Class[], skeleton: Skeleton, flow: Flow}} Terminals */

const MOST_CHIPS = 5;
const RULES_WORDS =
  "The paper’s table is a list of rules. **The number of terminals picks the rules to try, and the first that fits decides.** Nothing is learnt, so there is no confidence, and sometimes no rule fits. Can you draw one that breaks them?";
const TREE_WORDS =
  "The paper’s rules are for Arabic-Indic digits only: choose that alphabet to see them. Here, as our own adaptation, **a tree of questions learnt from handwriting** asks about the same points. Each answer narrows the choice.";

/** @param {Terminals} data @returns {Scene} */
function flowScene({ classes, skeleton, flow }) {
  const { counts, forks, reached, answer, ending } = flow;
  const isRules = counts.length > 0;
  /** @param {number[]} some */
  function chips(some, most = isRules ? classes.length : MOST_CHIPS) {
    const more = some.length > most ? [tag("small", {}, `+${some.length - most} more`)] : [];
    return some.length
      ? [...some.slice(0, most).map((i) => chip(classes[i])), ...more]
      : [tag("small", {}, "→ no answer")];
  }
  const listed = (/** @type {number[]} */ some) => some.map((i) => named(classes[i])).join(", ");
  const branches = counts.map(({ name, classes: some, isTaken }, i) =>
    tag(
      "div",
      { "data-part": `count-${i}`, role: "button", class: isTaken ? "taken" : "" },
      tag("b", {}, name),
      tag("span", {}, ...chips(some)),
    ),
  );
  const opening = isRules
    ? [
        tag(
          "li",
          { class: "opening" },
          tag("p", {}, "How many terminals?"),
          tag("div", {}, ...branches),
        ),
      ]
    : [];
  const rungs = forks.map(({ question, isYes, yes, no }, i) => {
    // A rule that fits leaves by the side. The tree is drawn with its path straight down.
    const isDownYes = !isRules && isYes;
    const side = tag(
      "div",
      { class: `side ${isRules && isYes && i < reached ? "taken" : ""}` },
      tag("i", {}, isDownYes ? "no" : "yes"),
      tag("span", {}, ...chips(isDownYes ? no : yes)),
    );
    const down = tag(
      "div",
      { class: `down ${i < reached && isDownYes === isYes ? "taken" : ""}` },
      tag("i", {}, isDownYes ? "yes" : "no"),
      ...chips(isDownYes ? yes : no),
    );
    return tag(
      "li",
      {},
      tag("p", { "data-part": `fork-${i}`, role: "button" }, question),
      side,
      down,
    );
  });
  const leaf = tag(
    "li",
    { class: "leaf" },
    tag("p", {}, ...(answer === null ? ["No rule fits"] : ["It is ", chip(classes[answer])])),
  );
  const hasLeaf = !isRules || answer === null;
  const chart = tag("ol", { class: "flow" }, ...opening, ...rungs, ...(hasLeaf ? [leaf] : []));
  const path = [...opening, ...rungs.slice(0, reached), ...(hasLeaf ? [leaf] : [])];
  const terminals = skeleton.landmarks
    .filter(({ kind }) => kind === "terminal")
    .map(({ key }) => key);
  let followed = -1;

  /** @param {number} index */
  function forkWords(index) {
    const { question, why, isYes, about } = forks[index];
    const verdict =
      index < reached
        ? `**${isYes ? "Yes" : "No"}.**`
        : `Never asked, since an earlier rule fitted. It would be **${isYes ? "yes" : "no"}**.`;
    const end = isRules && index === reached - 1 ? ` ${ending}` : "";
    return { says: `**${question}** ${verdict} ${why}${end}`, lit: [`fork-${index}`, ...about] };
  }

  return {
    words: isRules ? RULES_WORDS : TREE_WORDS,
    figures: [
      panel("skeleton", "What is asked about", 60, ...skeletonMap(skeleton)),
      captioned("flow", "The path taken is blue", chart),
    ],
    timeline: { last: path.length, unit: "step", seconds: 0.9 * path.length },
    show(at, pointed) {
      const step = stepAt(at);
      path.forEach((row, i) => row.classList.toggle("reached", i <= step));
      if (step !== followed) reveal(chart, path[Math.max(step, 0)]);
      followed = step;
      const [fork, count] = [indexIn(pointed, "fork"), indexIn(pointed, "count")];
      if (fork >= 0) return forkWords(fork);
      if (pointed && count < 0) return { says: aboutPart(skeleton, pointed) };
      if (count >= 0 || (isRules && step === 0)) {
        const index = count >= 0 ? count : counts.findIndex(({ isTaken }) => isTaken);
        const { name, classes: some, isTaken } = counts[index];
        const says = `${isTaken ? "This skeleton has" : "Had the skeleton"} **${name}** ${name === "1" ? "terminal" : "terminals"}, ${isTaken ? "so it can" : "it could"} only be ${listed(some)}.`;
        return { says, lit: [`count-${index}`, ...terminals] };
      }
      if (step < 0) return { says: "No question has been asked yet." };
      return path[step] === leaf ? { says: ending } : forkWords(step - opening.length);
    },
  };
}

export default teaching((/** @type {Terminals} */ data) => [
  ["Thinning", () => thinningScene(data.skeleton)],
  ["Ends and forks", () => pointsScene(data.skeleton)],
  [data.flow.counts.length ? "Rules" : "Tree", () => flowScene(data)],
]);
