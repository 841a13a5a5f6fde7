// Tells a story at reading pace; or pauses, steps and scrubs through its items.
// At position n, n items are done; between, an item is under way.
import { area, clamp, set, svg, tag } from "./shapes.js";
import { itemCount, readingSeconds } from "./story.js";
/** @import { Story } from "./story.js" */

const LONGEST_FRAME = 0.25; // seconds; a tab that was hidden must not leap
const MOVING_SHARE = 0.6; // of a worked example's time; its result then stands still
const RUN_EASING = 1.5; // a run starts slowly enough to follow
const ICONS = {
  Play: "M8 5v14l11-7z",
  Pause: "M6 5h4v14H6zM14 5h4v14h-4z",
  "Step back": "M6 6h2v12H6zM18 6v12l-9-6z",
  "Step forward": "M16 6h2v12h-2zM6 6v12l9-6z",
};
/** @type {Record<string, number>} */
const SCRUB_KEYS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** How much of item `index`, counted from 0, is done. @param {number} at @param {number} index */
export const progress = (at, index) => clamp(at - index);

/** The item under way or just done, counted from 0; -1 before the first. @param {number} at */
export const stepAt = (at) => Math.ceil(at) - 1;

/** @param {HTMLButtonElement} button @param {keyof typeof ICONS} name */
function showIcon(button, name) {
  button.replaceChildren(
    svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, area(ICONS[name])),
  );
  return set(button, { "aria-label": name, title: name, type: "button" });
}

export class Player {
  /** @type {Story} */
  story = { beats: [{ says: "", until: 0 }], finding: "", place: () => "" };
  position = 0;
  /**
   * The beat being told, if any: where it set out, and the seconds it has moved and been read.
   * @type {{index: number, from: number, moved: number, read: number} | undefined}
   */
  telling;
  frame = 0;
  toggle = showIcon(tag("button", { class: "play" }), "Play");
  slider = tag("input", { type: "range", min: 0, step: "any", "aria-label": "Scrub" });
  count = tag("span", { class: "count" });
  timer = tag("div", { class: "timer" });

  /**
   * @param {() => void} onMove @param {() => void} onTouch when the user moves it
   * @param {() => boolean} isWatched the story waits for as long as this is false
   */
  constructor(onMove, onTouch, isWatched) {
    this.onMove = onMove;
    this.isWatched = isWatched;
    const back = showIcon(tag("button"), "Step back");
    const forward = showIcon(tag("button"), "Step forward");
    const parts = [this.toggle, back, forward, this.slider, this.count];
    this.node = tag("div", { class: "player" }, ...parts);
    for (const kind of ["click", "input", "keydown"]) {
      this.node.addEventListener(kind, onTouch, { capture: true });
    }
    this.toggle.onclick = () => (this.isPlaying ? this.pause() : this.play());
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

  get last() {
    return itemCount(this.story);
  }

  get isOver() {
    return !this.telling && this.position === this.last;
  }

  get at() {
    return prefersStillness() ? Math.ceil(this.position) : this.position;
  }

  /** The story's caption; none where the user has stopped among the items. */
  get says() {
    const { beats, finding } = this.story;
    if (this.telling) return beats[this.telling.index].says;
    return this.isOver ? finding : this.position ? "" : beats[0].says;
  }

  /**
   * A new story, which plays once unless motion is unwelcome.
   * @param {Story} story @param {boolean} atEnd whether to show only what it found
   */
  start(story, atEnd) {
    this.story = story;
    if (atEnd || prefersStillness()) return this.seek(this.last);
    this.halt();
    this.telling = { index: 0, from: 0, moved: 0, read: 0 };
    this.play();
  }

  /** The same story about other data, as far along as it was. @param {Story} story */
  carryOn(story) {
    const [share, said] = [this.last ? this.position / this.last : 1, this.says];
    this.story = story;
    if (!this.telling) return this.move(Math.round(share * this.last));
    const index = Math.min(this.telling.index, story.beats.length - 1);
    const read = story.beats[index].says === said ? this.telling.read : 0;
    this.telling = { ...this.telling, index, read, from: story.beats[index - 1]?.until ?? 0 };
    this.tell(0);
  }

  play() {
    if (!this.telling) {
      const from = this.isOver ? 0 : this.position;
      const index = from ? this.story.beats.findIndex(({ until }) => until > from) : 0;
      this.telling = { index, from, moved: 0, read: 0 };
    }
    let before = performance.now();
    const advance = () => {
      const seconds = Math.min((performance.now() - before) / 1000, LONGEST_FRAME);
      before = performance.now();
      if (!this.node.isConnected) return this.halt();
      this.frame = requestAnimationFrame(advance);
      if (this.isWatched()) this.tell(seconds);
      else if (this.telling) this.telling.read = Math.min(this.telling.read, 0);
    };
    this.frame = requestAnimationFrame(advance);
    showIcon(this.toggle, "Pause");
    this.tell(0);
  }

  /**
   * A beat ends only when its movement is over and its caption has been read.
   * @param {number} seconds @returns {void}
   */
  tell(seconds) {
    const now = this.telling;
    if (!now) return;
    const beat = this.story.beats[now.index];
    const reading = readingSeconds(beat.says);
    const moving = beat.seconds ? Math.max(beat.seconds, reading) : MOVING_SHARE * reading;
    if (seconds && now.moved >= moving && now.read >= reading) {
      if (now.index + 1 === this.story.beats.length) return this.seek(this.last);
      this.telling = { index: now.index + 1, from: beat.until, moved: 0, read: 0 };
      return this.tell(0);
    }
    now.moved += seconds;
    now.read += seconds;
    this.timer.style.scale = `${clamp(now.read / Math.max(moving, reading))} 1`;
    const share = clamp(now.moved / moving) ** (beat.seconds ? RUN_EASING : 1);
    const position = share === 1 ? beat.until : now.from + (beat.until - now.from) * share;
    if (!seconds || position !== this.position) this.move(position);
  }

  /** A caption stays to be read; but a run's makes way for the item that it had reached. */
  pause() {
    const isRun = this.telling && this.story.beats[this.telling.index].seconds;
    if (isRun) return this.seek(Math.ceil(this.position));
    this.halt();
    this.onMove();
  }

  halt() {
    if (this.isPlaying) showIcon(this.toggle, "Play");
    cancelAnimationFrame(this.frame);
    this.frame = 0;
  }

  /** @param {number} by */
  step(by) {
    this.seek(by > 0 ? Math.floor(this.at) + 1 : Math.ceil(this.at) - 1);
  }

  /** Go there, and stop. @param {number} position */
  seek(position) {
    this.halt();
    this.telling = undefined;
    this.timer.style.scale = "0 1";
    this.move(position);
  }

  /** @param {number} position */
  move(position) {
    this.position = clamp(position, 0, this.last);
    const place = this.at && !this.isOver ? this.story.place(stepAt(this.at)) : "";
    set(this.slider, { max: this.last, "aria-valuetext": place || (this.at ? "end" : "start") });
    this.slider.valueAsNumber = this.position;
    this.count.textContent = place;
    this.onMove();
  }
}
