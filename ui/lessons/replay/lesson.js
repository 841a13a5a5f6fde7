// A lesson is a few steps. The open one is a scene: figures, a player, and a line of arithmetic.
import { Player } from "./player.js";
import { Pointing } from "./pointing.js";
import { set, tag } from "./shapes.js";
import { marked } from "./words.js";
/** @import { Timeline } from "./player.js" */

/**
 * @typedef {object} Scene
 * @property {string} words what the step is about
 * @property {Element[]} figures
 * @property {Timeline} timeline
 * @property {(at: number, part: string) => {says: string, lit?: string[]}} show
 *   draws the scene at a position of the player, and explains the part pointed at, if any
 * @property {Element[]} [controls]
 * @property {(part: string) => void} [pick]
 */
/** @typedef {[title: string, build: () => Scene]} Step */
/**
 * @typedef {object} Mount what Streamlit hands to a component
 * @property {HTMLElement} parentElement
 * @property {string} data
 * @property {(name: string, value: unknown) => void} setStateValue
 */

const NARROW = matchMedia("(max-width: 960px)");
const FOCUSABLE = "button, input, [tabindex]";
/** @type {WeakMap<HTMLElement, Lesson>} */
const LESSONS = new WeakMap();

/** The reverse of packing.py: arrays come back flat. @param {string} _ @param {any} value */
function unpacked(_, value) {
  if (typeof value?.packed !== "string") return value;
  const bytes = Uint8Array.from(atob(value.packed), (letter) => letter.charCodeAt(0));
  if (value.bits === 1) {
    return Uint8Array.from({ length: value.size }, (_, i) => (bytes[i >> 3] >> (7 - (i & 7))) & 1);
  }
  const numbers = value.bits === 8 ? bytes : new Int16Array(bytes.buffer);
  return Float32Array.from(numbers, (number) => number * value.scale);
}

export class Lesson {
  /** @type {Step[]} */
  steps = [];
  /** @type {Scene | undefined} */
  scene;
  /** @type {Record<string, any>} What the user chose. It outlasts a new glyph. */
  chosen = {};
  /** @type {Mount["setStateValue"]} */
  send = () => {};
  source = "";
  opened = 0;
  says = "";
  tabs = tag("div", { class: "steps", role: "group", "aria-label": "Steps of the method" });
  words = tag("p", { class: "words" });
  figures = tag("div", { class: "scene" });
  controls = tag("div", { class: "controls" });
  readout = tag("p", { class: "readout", role: "status" });
  pointing = new Pointing(
    this.figures,
    () => this.draw(),
    (part) => this.scene?.pick?.(part),
  );
  player = new Player(
    () => this.draw(),
    () => this.pointing.point("", ""),
  );

  /** @param {HTMLElement} parent */
  constructor(parent) {
    const desk = tag("div", { class: "desk" }, this.player.node, this.readout);
    const parts = [this.tabs, this.words, this.figures, this.controls, desk];
    this.node = tag("div", { class: "lesson" }, ...parts);
    parent.append(this.node);
    const reflow = () =>
      this.node.isConnected ? this.rebuild() : NARROW.removeEventListener("change", reflow);
    NARROW.addEventListener("change", reflow);
  }

  get isNarrow() {
    return NARROW.matches;
  }

  /** @param {Step[]} steps */
  teach(steps) {
    this.steps = steps;
    if (this.scene) this.pointing.release.then(() => this.rebuild());
    else this.open(0);
  }

  /** @param {number} index */
  open(index) {
    this.opened = index;
    this.pointing.hovered = this.pointing.held = "";
    this.player.start(this.build().timeline);
  }

  /** The open step again, on new data or a new choice. The player and the focus stay put. */
  rebuild() {
    const stops = () => /** @type {HTMLElement[]} */ ([...this.node.querySelectorAll(FOCUSABLE)]);
    const focused = stops().findIndex((node) => node === document.activeElement);
    const { timeline } = this.build();
    const remains = (/** @type {string} */ key) =>
      this.figures.querySelector(`[data-part="${key}"]`) ? key : "";
    this.pointing.hovered = remains(this.pointing.hovered);
    this.pointing.held = remains(this.pointing.held);
    this.player.carryOn(timeline);
    stops()[focused]?.focus({ preventScroll: true });
  }

  build() {
    const scene = (this.scene = this.steps[this.opened][1]());
    this.steps.forEach(([title], index) => {
      const tab = this.tabs.children[index] ?? this.newTab(index);
      set(tab, { "aria-current": String(index === this.opened) });
      tab.replaceChildren(tag("i", {}, `${index + 1}`), ` ${title}`);
    });
    this.words.replaceChildren(...marked(scene.words));
    this.figures.replaceChildren(...scene.figures);
    this.controls.replaceChildren(...(scene.controls ?? []));
    this.pointing.offerToKeyboard();
    return scene;
  }

  /** @param {number} index */
  newTab(index) {
    const tab = tag("button", { type: "button" });
    tab.onclick = () => this.open(index);
    return this.tabs.appendChild(tab);
  }

  draw() {
    if (!this.scene) return;
    const { says, lit = [] } = this.scene.show(this.player.at, this.pointing.part);
    this.pointing.light([this.pointing.part, ...lit]);
    // A screen reader could not keep up with the player.
    set(this.readout, { "aria-live": this.player.isPlaying ? "off" : "polite" });
    if (says !== this.says) this.readout.replaceChildren(...marked((this.says = says)));
  }

  /**
   * A row of buttons, of which one is down.
   * @param {string} title @param {(string | Element)[]} options
   * @returns {[number, Element]} the index of the chosen option, and the row
   */
  choice(title, options) {
    const chosen = this.chosen[title] < options.length ? this.chosen[title] : 0;
    const buttons = options.map((option, index) => {
      const button = tag(
        "button",
        { type: "button", "aria-pressed": String(index === chosen) },
        option,
      );
      button.onclick = () => {
        this.chosen[title] = index;
        this.rebuild();
      };
      return button;
    });
    const row = tag(
      "div",
      { role: "group", "aria-label": title },
      tag("span", {}, title),
      ...buttons,
    );
    return [chosen, row];
  }
}

/**
 * A lesson's entry point. Streamlit calls it again with each new glyph.
 * @param {(data: any, lesson: Lesson) => Step[]} stepsOf
 */
export const teaching = (stepsOf) => (/** @type {Mount} */ mount) => {
  const lesson = LESSONS.get(mount.parentElement) ?? new Lesson(mount.parentElement);
  LESSONS.set(mount.parentElement, lesson);
  lesson.send = mount.setStateValue;
  if (lesson.source === mount.data) return;
  lesson.source = mount.data;
  lesson.teach(stepsOf(JSON.parse(mount.data, unpacked), lesson));
};
