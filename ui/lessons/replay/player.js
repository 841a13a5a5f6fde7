// Play, pause, step and scrub. At position n, n steps are done; between, a step is under way.
import { area, clamp, set, svg, tag } from "./shapes.js";
import { whole } from "./words.js";

/**
 * @typedef {object} Timeline
 * @property {number} last the number of steps
 * @property {string} unit what one step is
 * @property {number} seconds about how long it plays
 * @property {number} [rest] where it stands when nothing may move; else at the end
 */

const OPENING_PACE = 1.5; // steps a second: a long process starts slowly enough to follow
const DOUBLING_SECONDS = 0.6;
const LONGEST_FRAME = 0.25; // seconds; a tab that was hidden must not leap
const ICONS = {
  Play: "M8 5v14l11-7z",
  Pause: "M6 5h4v14H6zM14 5h4v14h-4z",
  "Step back": "M6 6h2v12H6zM18 6v12l-9-6z",
  "Step forward": "M16 6h2v12h-2zM6 6v12l9-6z",
};
/** @type {Record<string, number>} */
const SCRUB_KEYS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

export const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** How much of step `index`, counted from 0, is done. @param {number} at @param {number} index */
export const progress = (at, index) => clamp(at - index);

/** The step under way or just done, counted from 0; -1 before the first. @param {number} at */
export const stepAt = (at) => Math.ceil(at) - 1;

/** @param {HTMLButtonElement} button @param {keyof typeof ICONS} name */
function showIcon(button, name) {
  button.replaceChildren(
    svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, area(ICONS[name])),
  );
  return set(button, { "aria-label": name, title: name, type: "button" });
}

export class Player {
  /** @type {Timeline} */
  timeline = { last: 0, unit: "", seconds: 1 };
  position = 0;
  frame = 0;
  toggle = showIcon(tag("button", { class: "play" }), "Play");
  slider = tag("input", { type: "range", min: 0, step: "any" });
  count = tag("span", { class: "count" });

  /** @param {() => void} onMove @param {() => void} onTouch when the user moves it */
  constructor(onMove, onTouch) {
    this.onMove = onMove;
    const back = showIcon(tag("button"), "Step back");
    const forward = showIcon(tag("button"), "Step forward");
    this.node = tag(
      "div",
      { class: "player" },
      this.toggle,
      back,
      forward,
      this.slider,
      this.count,
    );
    for (const kind of ["click", "input", "keydown"]) {
      this.node.addEventListener(kind, onTouch, { capture: true });
    }
    this.toggle.onclick = () => (this.isPlaying ? this.seek(Math.ceil(this.at)) : this.play());
    back.onclick = () => this.step(-1);
    forward.onclick = () => this.step(1);
    this.slider.oninput = () => this.seek(this.slider.valueAsNumber);
    this.slider.onchange = () => this.seek(Math.round(this.position));
    this.slider.onkeydown = (event) => {
      if (!(event.key in SCRUB_KEYS)) return;
      event.preventDefault();
      this.step(SCRUB_KEYS[event.key]);
    };
  }

  get isPlaying() {
    return this.frame !== 0;
  }

  get at() {
    return prefersStillness() ? Math.round(this.position) : this.position;
  }

  /** A new process, which plays once unless motion is unwelcome. @param {Timeline} timeline */
  start(timeline) {
    this.timeline = timeline;
    this.seek(prefersStillness() ? (timeline.rest ?? timeline.last) : 0);
    if (!prefersStillness()) this.play();
  }

  /** The same process on other data, as far along as it was. @param {Timeline} timeline */
  carryOn(timeline) {
    const position = timeline.last * (this.timeline.last ? this.position / this.timeline.last : 1);
    this.timeline = timeline;
    this.move(this.isPlaying ? position : Math.round(position));
  }

  play() {
    if (this.position >= this.timeline.last) this.position = 0;
    let before = performance.now();
    let played = 0;
    const advance = () => {
      const now = performance.now();
      const seconds = Math.min((now - before) / 1000, LONGEST_FRAME);
      [before, played] = [now, played + seconds];
      const { last, seconds: length } = this.timeline;
      const pace = Math.min(last / length, OPENING_PACE * 2 ** (played / DOUBLING_SECONDS));
      const position = this.position + pace * seconds;
      if (position >= last || !this.node.isConnected) return this.seek(last);
      this.frame = requestAnimationFrame(advance);
      this.move(position);
    };
    this.frame = requestAnimationFrame(advance);
    showIcon(this.toggle, "Pause");
  }

  /** @param {number} by */
  step(by) {
    this.seek(by > 0 ? Math.floor(this.at) + 1 : Math.ceil(this.at) - 1);
  }

  /** Go there, and stop. @param {number} position */
  seek(position) {
    if (this.isPlaying) showIcon(this.toggle, "Play");
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    this.move(position);
  }

  /** @param {number} position */
  move(position) {
    const { last, unit } = this.timeline;
    this.position = clamp(position, 0, last);
    const words = `${unit} ${whole(Math.ceil(this.at))} of ${whole(last)}`;
    set(this.slider, { max: last, "aria-label": `Scrub by ${unit}`, "aria-valuetext": words });
    this.slider.valueAsNumber = this.position;
    this.count.textContent = words;
    this.onMove();
  }
}
