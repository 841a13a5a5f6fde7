// A lesson's last step: two glyphs that the method takes for one, and a challenge.
import { notice } from "./lesson.js";
import { captioned, set, tag } from "./shapes.js";
import { numbered } from "./story.js";
import { marked } from "./words.js";
/** @import { Lesson, Scene, Step } from "./lesson.js" */

/**
 * @typedef {object} BlindSpot
 * @property {{picture: string, title: string, answer: string, says: string}[]} pair the first is
 *   read right and the second is not; or none. `picture` is the server's own SVG.
 * @property {string} idea
 * @property {string} finding
 * @property {string} challenge
 * @property {string} success what the visitor's drawing has achieved, if anything
 */

/** @param {BlindSpot} spot @returns {Scene} */
function blindSpotScene({ pair, idea, finding, challenge, success }) {
  const figures = pair.map(({ picture, title, answer }, i) => {
    const art = tag("div");
    art.innerHTML = picture;
    const node = captioned(i ? "misread" : "read", `${title} ${answer}`.replaceAll("**", ""), art);
    node.lastChild?.replaceWith(
      tag("figcaption", {}, ...marked(title), " ", tag("span", {}, ...marked(answer))),
    );
    return set(node, { class: "pair" });
  });
  const task = tag(
    "p",
    { class: `challenge ${success ? "met" : ""}`, role: "status" },
    ...marked(success || `**Your turn, on the canvas.** ${challenge}`),
  );
  const nothing = "It confused none of the glyphs that there are to try it on.";
  return {
    figures: [...(pair.length ? figures : notice(nothing).figures), task],
    story: {
      beats: [{ says: idea, until: 0 }, ...pair.map(({ says }, i) => ({ says, until: i + 1 }))],
      finding,
      place: numbered("glyph", pair.length),
    },
    show(at) {
      figures.forEach((node, i) => node.classList.toggle("ahead", at <= i));
      return { says: pair[Math.ceil(at) - 1]?.says ?? "" };
    },
  };
}

/** @param {Lesson} lesson @returns {Step} */
export const blindSpotStep = (lesson) => [
  "Blind spot",
  () => blindSpotScene(lesson.data.blindSpot),
  "blindSpot",
];
