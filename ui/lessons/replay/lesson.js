// A lesson is a few steps. The open one is a scene: figures, a player, and one caption.
import { Player } from "./player.js";
import { Pointing } from "./pointing.js";
import { set, tag, times } from "./shapes.js";
import { marked } from "./words.js";
/** @import { Story } from "./story.js" */

/**
 * @typedef {object} Scene
 * @property {Element[]} figures
 * @property {Story} story
 * @property {(at: number, part: string) => {says: string, lit?: string[]}} show
 *   draws the scene at a position of the player, and gives the detail: of the part pointed at, or
 *   else of the item there
 * @property {Element[]} [controls]
 * @property {(part: string) => void} [pick]
 */
/**
 * @typedef {[title: string, build: () => Scene, needs?: string]} Step
 *   `needs` names data that the server works out only while the step is open
 */
/**
 * @typedef {object} Mount what Streamlit hands to a component
 * @property {HTMLElement} parentElement
 * @property {string} data
 * @property {(name: string, value: unknown) => void} setStateValue
 * @property {(name: string, value: unknown) => void} setTriggerValue
 */

const NARROW = matchMedia("(max-width: 960px)");
const FOCUSABLE = "button, input, summary, [tabindex]";
const LED_ON = "data-led-on"; // on the page, since each lesson is a script of its own
const SEEN_SHARE = 0.75; // of the figures; with less in view, the story waits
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

/** A step that has only something to say. @param {string} words @returns {Scene} */
export const notice = (words) => ({
  figures: [tag("p", { class: "nothing" }, words)],
  story: { beats: [{ says: "", until: 0 }], finding: "", place: () => "" },
  show: () => ({ says: "" }),
});

export class Lesson {
  /** @type {Step[]} */
  steps = [];
  /** @type {Scene | undefined} */
  scene;
  /** @type {Record<string, any>} What the user chose. It outlasts a new glyph. */
  chosen = {};
  /** @type {Record<string, any>} */
  data = {};
  source = "";
  opened = 0;
  says = "";
  wanted = "";
  isWaiting = false;
  isSeen = false;
  tabs = tag("div", { class: "steps", role: "group", "aria-label": "Steps of the method" });
  words = tag("p", { class: "words" });
  figures = tag("div", { class: "scene" });
  controls = tag("div", { class: "controls" });
  readout = tag("p", { class: "readout", role: "status" });
  following = tag("span");
  next = tag("button", { class: "next", type: "button" }, "Next", this.following);
  pointing = new Pointing(
    this.figures,
    () => (this.pointing.held && this.player.isPlaying ? this.player.pause() : this.draw()),
    (part) => this.scene?.pick?.(part),
  );
  player = new Player(
    () => this.draw(),
    () => this.pointing.point("", ""),
    () => this.isSeen && !this.pointing.part,
  );

  /** @param {Mount} mount */
  constructor(mount) {
    this.mount = mount;
    const { node: player, timer } = this.player;
    const narration = tag("div", { class: "narration" }, timer, this.readout, player, this.next);
    const parts = [this.tabs, this.words, this.figures, this.controls, narration];
    this.node = tag("div", { class: "lesson" }, ...parts);
    mount.parentElement.append(this.node);
    this.next.onclick = () => this.goOn();
    requestAnimationFrame(() => this.arrive());
    const reflow = () =>
      this.node.isConnected ? this.rebuild() : NARROW.removeEventListener("change", reflow);
    NARROW.addEventListener("change", reflow);
    new IntersectionObserver(
      (entries) => {
        const { intersectionRect: seen, boundingClientRect: all } = entries[entries.length - 1];
        // Figures that are taller than the screen count as seen once they fill it.
        this.isSeen = seen.height > SEEN_SHARE * Math.min(all.height, innerHeight);
      },
      { threshold: times(21, (i) => i / 20) },
    ).observe(this.figures);
  }

  get isNarrow() {
    return NARROW.matches;
  }

  /** @param {Step[]} steps */
  teach(steps) {
    this.steps = steps;
    // Whoever comes from a class to see why they were misread starts at the reason.
    if (!this.scene && "reasonStep" in this.data) this.open(this.data.reasonStep, true);
    else if (!this.scene || this.isWaiting) this.open(this.opened);
    else this.pointing.release.then(() => this.rebuild());
  }

  /** @param {number} index */
  open(index, atEnd = false) {
    this.opened = index;
    this.pointing.hovered = this.pointing.held = "";
    this.player.start(this.build().story, atEnd);
  }

  /** Whoever hurries must still see what each step found. */
  goOn() {
    if (!this.player.isOver) {
      this.pointing.hovered = this.pointing.held = "";
      this.player.seek(this.player.last);
    } else if (this.opened + 1 < this.steps.length) {
      this.open(this.opened + 1);
      this.node.scrollIntoView({ block: "nearest" });
    } else {
      document.body.toggleAttribute(LED_ON, true);
      this.mount.setTriggerValue("next", true);
    }
  }

  /** A lesson that Next led to takes over the focus, and the place on the screen. */
  arrive() {
    if (!document.body.hasAttribute(LED_ON)) return;
    document.body.removeAttribute(LED_ON);
    this.next.focus({ preventScroll: true });
    this.node.scrollIntoView({ block: "nearest" });
  }

  /** The open step again, on new data or a new choice. The player and the focus stay put. */
  rebuild() {
    const stops = () => /** @type {HTMLElement[]} */ ([...this.node.querySelectorAll(FOCUSABLE)]);
    const focused = stops().findIndex((node) => node === document.activeElement);
    const hadFocus = document.activeElement;
    const { story } = this.build();
    const remains = (/** @type {string} */ key) =>
      this.figures.querySelector(`[data-part="${key}"]`) ? key : "";
    this.pointing.hovered = remains(this.pointing.hovered);
    this.pointing.held = remains(this.pointing.held);
    this.player.carryOn(story);
    if (!hadFocus?.isConnected) stops()[focused]?.focus({ preventScroll: true });
  }

  build() {
    const [, build, needs = ""] = this.steps[this.opened];
    this.isWaiting = Boolean(needs) && !(needs in this.data);
    if (needs !== this.wanted) this.mount.setStateValue("wanted", (this.wanted = needs));
    const scene = (this.scene = this.isWaiting ? notice("Working it out…") : build());
    this.steps.forEach(([title], index) => {
      const tab = this.tabs.children[index] ?? this.newTab(index);
      set(tab, { "aria-current": String(index === this.opened) });
      tab.replaceChildren(tag("i", {}, `${index + 1}`), " ", tag("span", {}, title));
    });
    set(this.node, { "aria-busy": String(this.isWaiting) });
    this.words.replaceChildren(...marked(scene.story.beats[0].says));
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
    const { part } = this.pointing;
    const { says: detail, lit = [] } = this.scene.show(this.player.at, part);
    const says = (!part && this.player.says) || detail;
    this.pointing.light([part, ...lit]);
    this.node.classList.toggle("pointed", Boolean(part));
    this.node.classList.toggle("over", this.player.isOver);
    const step = this.steps[this.opened + 1]?.[0] ?? this.data.next;
    const following = `: ${this.player.isOver ? step : "the result"}`;
    if (following !== this.following.textContent) this.following.textContent = following;
    if (says !== this.says) this.readout.replaceChildren(...marked((this.says = says)));
  }

  /**
   * Controls that stay out of sight until they are asked for.
   * @param {string} title @param {Element[]} rows
   */
  folded(title, ...rows) {
    const node = tag("details", {}, tag("summary", {}, title), ...rows);
    node.open = Boolean(this.chosen[title]);
    node.ontoggle = () => (this.chosen[title] = node.open);
    return node;
  }

  /**
   * A row of buttons, of which one is down.
   * @param {string} title @param {(string | Element)[]} options
   * @param {number} usual the option that is down until the user chooses
   * @returns {[number, Element]} the index of the chosen option, and the row
   */
  choice(title, options, usual = 0) {
    const chosen = this.chosen[title] < options.length ? this.chosen[title] : usual;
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
  const lesson = LESSONS.get(mount.parentElement) ?? new Lesson(mount);
  LESSONS.set(mount.parentElement, lesson);
  lesson.mount = mount;
  if (lesson.source === mount.data) return;
  lesson.source = mount.data;
  lesson.data = JSON.parse(mount.data, unpacked);
  lesson.teach(stepsOf(lesson.data, lesson));
};
