// The terminal-point lesson: thinning, the points, and the path through the rules or the tree.
import { blindSpotStep } from "./blind_spot.js";
import { teaching } from "./lesson.js";
import { stepAt } from "./player.js";
import { captioned, indexIn, panel, tag } from "./shapes.js";
import { aboutPart, pointsScene, skeletonMap } from "./skeleton.js";
import { numbered, oneThenAll } from "./story.js";
import { thinningScene } from "./thinning.js";
import { chip, named } from "./words.js";
/** @import { Lesson, Scene } from "./lesson.js" */
/** @import { Skeleton } from "./skeleton.js" */
/** @import { Class } from "./words.js" */

/**
 * @typedef {object} Fork
 * @property {string} question
 * @property {string} reply "Yes", "No", or a number
 * @property {string} why
 * @property {number[]} left the classes that are still possible after it
 * @property {{reply: string, classes: number[]}[]} others where the other replies would lead
 * @property {string[]} about parts of the skeleton
 */
/**
 * @typedef {object} Flow
 * @property {boolean} isRules
 * @property {Fork[]} forks
 * @property {number} reached how many of them were asked
 * @property {number | null} answer
 * @property {string} finding
 */
/** @typedef {{classes: Class[], skeleton: Skeleton, flow: Flow}} Terminals */

const MOST_CHIPS = 10;
const MOST_GLOSSED = 4; // more glyphs, each with its value, would be a run of digits
const MOST_ROWS = { single: 10, double: 16, narrow: 5 }; // in view at once
const RULES_IDEA =
  "The paper’s **rules** ask about these points. The number of terminals picks the rules to try, and the first that fits decides.";
const TREE_IDEA =
  "The paper’s rules cover only Arabic-Indic digits. Here **our own tree of questions**, learnt from examples, asks about the same points.";

/** @param {Class[]} classes @param {number[]} some */
function chips(classes, some) {
  const more = some.length > MOST_CHIPS ? [`and ${some.length - MOST_CHIPS} more`] : [];
  return some.length
    ? [...some.slice(0, MOST_CHIPS).map((i) => chip(classes[i])), ...more]
    : ["no answer"];
}

/** @param {Terminals} data @param {Lesson} lesson @returns {Scene} */
function flowScene({ classes, skeleton, flow }, lesson) {
  const { isRules, forks, reached, answer, finding } = flow;
  const [isWhole, row] = lesson.choice("Show", ["The path taken", "Every branch"]);
  const rows = forks
    .slice(0, isWhole ? forks.length : reached)
    .map(({ question, reply, others }, i) => {
      const asked = tag(
        "p",
        { "data-part": `fork-${i}`, role: "button" },
        tag("i", {}, `${i + 1}`),
        tag("span", {}, question),
        tag("b", { class: reply === "No" ? "no" : "" }, i < reached ? reply : "Not asked"),
      );
      const branches = others.map((other) =>
        tag("div", { class: "branch" }, `If ${other.reply}:`, ...chips(classes, other.classes)),
      );
      return tag("li", {}, asked, ...(isWhole ? branches : []));
    });
  const room = isWhole ? rows.length : MOST_ROWS[lesson.isNarrow ? "narrow" : "double"];
  const isDouble = !isWhole && Math.min(rows.length, room) > MOST_ROWS.single;
  const list = tag(
    "ol",
    { class: `flow ${isWhole ? "whole" : isDouble ? "double" : ""}` },
    ...rows,
  );
  list.style.setProperty(
    "--rows",
    String(Math.ceil(Math.min(rows.length, room) / (isDouble ? 2 : 1)) || 1),
  );
  const possible = tag("p", { class: "possible" });
  const listed = (/** @type {number[]} */ some) => some.map((i) => named(classes[i])).join(", ");

  /** @param {number} index */
  function forkWords(index) {
    const { question, reply, why } = forks[index];
    const verdict =
      index < reached ? `**${reply}.**` : `An earlier rule fitted first. It would be **${reply}**.`;
    return `**${question}** ${verdict} ${why}`;
  }

  return {
    figures: [
      panel("skeleton", "What is asked about", 60, ...skeletonMap(skeleton)),
      captioned(
        "flow",
        "The questions, in the order asked",
        tag("div", { class: "path" }, list, possible),
      ),
    ],
    controls: [row],
    story: {
      beats: oneThenAll({
        count: reached,
        example: 0,
        idea: isRules ? RULES_IDEA : TREE_IDEA,
        worked: reached ? forkWords(0) : "",
        rest: isRules
          ? "The rules for that number are tried in turn."
          : "Each reply leads to another question, and leaves fewer answers.",
        seconds: 1.6 * reached,
      }),
      finding,
      place: numbered("question", reached),
    },
    show(at, pointed) {
      const [step, fork] = [stepAt(at), indexIn(pointed, "fork")];
      // A path too long for the figure moves up as it is walked.
      const first = Math.max(0, step + 1 - room);
      rows.forEach((node, i) => {
        node.hidden = i < first || i >= first + room;
        node.classList.toggle("reached", i <= step);
      });
      const isOver = at === reached;
      const left = isOver
        ? answer === null
          ? []
          : [answer]
        : (forks[step]?.left ?? classes.map((_, i) => i));
      const lead = isOver ? (left.length ? "It is" : "There is") : "It could be";
      possible.replaceChildren(tag("span", {}, lead), ...chips(classes, left));
      possible.classList.toggle("decided", isOver);
      possible.classList.toggle("many", left.length > MOST_GLOSSED);
      if (pointed && fork < 0) return { says: aboutPart(skeleton, pointed) };
      const index = fork >= 0 ? fork : isOver ? -1 : step;
      if (index < 0) return { says: "" };
      const { left: after, about } = forks[index];
      const rest =
        index < reached && after.length && after.length < 4 ? ` That leaves ${listed(after)}.` : "";
      return { says: forkWords(index) + rest, lit: [`fork-${index}`, ...about] };
    },
  };
}

export default teaching((/** @type {Terminals} */ data, lesson) => [
  ["Thinning", () => thinningScene(data.skeleton)],
  ["Ends and forks", () => pointsScene(data.skeleton)],
  [data.flow.isRules ? "Rules" : "Tree", () => flowScene(data, lesson)],
  blindSpotStep(lesson),
]);
