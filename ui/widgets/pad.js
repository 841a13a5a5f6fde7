// The paper under the canvas, and its tools. canvas.py says why it is built this way.
import { isTextField } from "./drop.js";
import { followPen } from "./pen.js";
import { preview } from "./preview.js";
import { TracingGuide } from "./tracing.js";
import { WetInk } from "./wet_ink.js";

/**
 * @typedef {object} PadData
 * @property {string} picture the dry ink, as SVG
 * @property {string} backdrop an example, as SVG
 * @property {number} side
 * @property {[string, number]} lastEvent the last one that the server applied: its pad and number
 * @property {boolean} hasInk
 * @property {boolean} canUndo
 * @property {boolean} isFull
 * @property {boolean} isLive whether each stroke is sent at once
 * @property {boolean} hasExamples whether presses on the chart go through the log
 * @property {string} action
 * @property {number} pen
 * @property {string} ink
 * @property {[number, number]} pens thinnest and thickest
 * @property {Record<string, string>} inks colours by name
 * @property {boolean} hasChoiceOfPen
 *
 * @typedef {import("./pen.js").Point} Point
 * @typedef {{kind: string, points?: Point[], pen?: number, ink?: string, label?: string}} PadEvent
 * @typedef {(name: string, value: unknown) => void} SetState
 */

const RESEND_MS = 4000; // what is sent while the connection is down never arrives
const EXAMPLE_BUTTON = "[data-examples] [data-press]";

const PAD_MARKUP = `
  <div class="pad-paper">
    <div class="pad-under" aria-hidden="true"><svg><g class="pad-backdrop"/><g class="pad-guide"/></svg></div>
    <svg role="img" aria-label="The canvas. Draw on it with a finger, a pen or the mouse."></svg>
    <div class="pad-pending"><svg aria-hidden="true"></svg></div>
    <p class="pad-note" role="status">Loading the canvas…</p>
    <form class="pad-pens" hidden>
      <label>Pen width <input type="range" name="pen"></label>
      <fieldset><legend>Ink</legend></fieldset>
      <small>Paler ink gives a sparser halftone.</small>
      <button>Done</button>
    </form>
  </div>
  <div class="pad-tools">
    <button name="undo" aria-keyshortcuts="Control+Z Meta+Z">Undo</button>
    <button name="clear">Clear</button>
    <button name="pens" aria-expanded="false">Pen</button>
    <button name="action"></button>
  </div>`;

class Pad {
  id = Math.random().toString(36).slice(2);
  stop = new AbortController();
  /** @type {(PadEvent & {number: number})[]} those that the server has not yet applied */
  events = [];
  count = 0;
  attempt = 0;
  resend = 0;
  usedAt = 0;
  isReady = false;
  isChoosingPen = false;
  isOverdue = false;
  shownPicture = "";
  shownBackdrop = "";
  wetInk = new WetInk();
  /** @type {Point[]} the stroke under the pen */
  points = [];

  /**
   * @param {HTMLElement} parent
   * @param {PadData} data
   * @param {SetState} setState
   */
  constructor(parent, data, setState) {
    this.data = data;
    this.setState = setState;
    this.root = Object.assign(document.createElement("div"), { className: "pad" });
    this.root.innerHTML = PAD_MARKUP;
    parent.append(this.root);
    for (const svg of this.root.querySelectorAll("svg")) {
      svg.setAttribute("viewBox", `0 0 ${data.side} ${data.side}`);
    }
    this.form = /** @type {HTMLFormElement} */ (this.part("form"));
    this.guide = new TracingGuide(this.part(".pad-guide"));
    this.setUpPens();
    for (const kind of ["undo", "clear", "action"]) {
      this.button(kind).onclick = () => this.report({ kind });
    }
    this.listen(parent.closest("[class*=st-key-pad-]") ?? parent);
  }

  /** @param {Element} frame holds the pad and the canvas */
  listen(frame) {
    const { signal } = this.stop;
    const ready = () => {
      this.isReady = true;
      this.show();
    };
    this.wetInk.fit(frame, ready, signal);

    /** @param {Element} target */
    const isOnPaper = (target) =>
      frame.contains(target) && target.closest("[class*=st-key-ink-], .pad-pending") !== null;
    const move = (/** @type {Point[]} */ points) => this.showStroke(points);
    const lift = (/** @type {Point[]} */ points) => this.report({ kind: "stroke", points });
    followPen(this.part(".pad-paper"), this.data.side, { isOnPaper, move, lift }, signal);

    /** @param {KeyboardEvent} event */
    const undo = (event) => {
      const { key, code, ctrlKey, metaKey, shiftKey, altKey, target } = event;
      const isZ = /^[a-z]$/i.test(key) ? key.toLowerCase() === "z" : code === "KeyZ"; // in any script
      if (!isZ || !(ctrlKey || metaKey) || shiftKey || altKey || isTextField(target)) return;
      const shown = [...pads.values()].filter(({ root }) => root.offsetParent);
      if (this !== shown.sort((a, b) => b.usedAt - a.usedAt)[0]) return; // a page may have two
      event.preventDefault();
      this.button("undo").click();
    };
    addEventListener("keydown", undo, { signal });

    // A press elsewhere may leave the page, so strokes that wait must go first.
    /** @param {Event} event */
    const flush = (event) => {
      const isWaiting = this.events.length && !this.data.isLive;
      if (isWaiting && !event.composedPath().includes(frame)) this.send();
    };
    addEventListener("pointerdown", flush, { signal });

    // An example puts the strokes before it away, but not those after it.
    /** @param {Event} event */
    const takeExample = (event) => {
      const pressed = event.target instanceof Element && event.target.closest(EXAMPLE_BUTTON);
      if (!pressed || !this.data.hasExamples || !this.root.isConnected) return;
      event.stopPropagation();
      this.report({ kind: "example", label: pressed.getAttribute("data-press") ?? "" });
    };
    addEventListener("click", takeExample, { signal, capture: true });
  }

  /** @param {string} selector */
  part(selector) {
    return /** @type {HTMLElement} */ (this.root.querySelector(selector));
  }

  /** @param {string} name */
  button(name) {
    return /** @type {HTMLButtonElement} */ (this.part(`button[name=${name}]`));
  }

  setUpPens() {
    const { form, data } = this;
    Object.assign(form.pen, { min: data.pens[0], max: data.pens[1] });
    for (const [name, colour] of Object.entries(data.inks)) {
      this.part("fieldset").insertAdjacentHTML(
        "beforeend",
        `<label style="--ink: ${colour}">
          <input type="radio" name="ink" value="${name}">${name}</label>`,
      );
    }
    const toggle = () => {
      this.isChoosingPen = !this.isChoosingPen;
      this.show();
      return false;
    };
    this.button("pens").onclick = form.onsubmit = toggle;
    form.onchange = () => this.report({ kind: "pen", pen: +form.pen.value, ink: form.ink.value });
  }

  /** @param {Point[]} points */
  showStroke(points) {
    const { side, pen, ink, inks } = this.data;
    const [wasDrawing, isDrawing] = [this.points.length > 0, points.length > 0];
    if (!wasDrawing && !isDrawing) return;
    this.points = points;
    this.wetInk.paint(points, { side, width: pen, colour: inks[ink] });
    if (!wasDrawing) {
      this.guide.begin(this.root.querySelector(".example"), points[0]);
      const field = document.activeElement; // or Ctrl+Z would go to it
      if (field instanceof HTMLElement && isTextField(field)) field.blur();
    }
    if (!isDrawing) this.guide.removeLater();
    if (wasDrawing === isDrawing) this.tellPreview();
    else this.show();
  }

  tellPreview() {
    const { id, count, events, points } = this;
    if (this.root.isConnected) preview.follow({ pad: id, count, isWaiting: events.length > 0, points });
  }

  /** @param {PadEvent} event */
  report(event) {
    this.usedAt = performance.now();
    if (event.kind !== "stroke") this.guide.remove();
    this.events.push({ ...event, number: ++this.count });
    if (event.kind === "stroke" && !this.data.isLive) this.sendLater();
    else this.send();
    this.show();
  }

  send() {
    if (!this.root.isConnected) return;
    this.setState("log", { pad: this.id, attempt: ++this.attempt, events: this.events });
    this.sendLater();
  }

  sendLater() {
    clearTimeout(this.resend);
    this.resend = setTimeout(() => {
      if (!this.events.length) return;
      this.isOverdue = this.events.some(({ kind }) => kind === "action");
      this.send();
      this.show();
    }, RESEND_MS);
  }

  /**
   * @param {PadData} data
   * @param {SetState} setState
   */
  update(data, setState) {
    const [pad, done] = data.lastEvent;
    if (pad === this.id) this.events = this.events.filter(({ number }) => number > done);
    this.isOverdue &&= this.events.some(({ kind }) => kind === "action");
    this.data = data;
    this.setState = setState;
    this.show();
  }

  /** The strokes that the server has not yet taken, as SVG. */
  pendingInk() {
    const { pen, ink, inks } = this.data;
    /** @type {string[]} */
    const paths = [];
    for (const { kind, points } of this.events) {
      if (points) paths.push(`<path d="M${points}h0" stroke="${inks[ink]}" stroke-width="${pen}"/>`);
      else if (kind === "undo") paths.pop();
      else if (kind === "clear" || kind === "example") paths.length = 0;
    }
    return paths.join("");
  }

  note() {
    if (this.isOverdue) return "Not sent yet. Waiting for the server…";
    return this.data.isFull ? "The canvas is full. Undo or Clear." : "";
  }

  show() {
    const { data, form } = this;
    const pending = this.events.map(({ kind }) => kind);
    const picture = pending.includes("clear") ? "" : data.picture;
    if (picture !== this.shownPicture) this.part("[role=img]").innerHTML = this.shownPicture = picture;
    const isCovered = this.points.length || pending.includes("stroke") || pending.includes("clear");
    const backdrop = isCovered ? "" : data.backdrop;
    if (backdrop !== this.shownBackdrop) this.part(".pad-backdrop").innerHTML = this.shownBackdrop = backdrop;
    this.part(".pad-pending > svg").innerHTML = this.pendingInk();
    this.root.setAttribute("aria-busy", String(!this.isReady || pending.length > 0));
    if (this.isReady) this.part(".pad-note").textContent = this.note();
    this.button("undo").disabled = !data.canUndo && !pending.length;
    this.button("action").disabled = !data.hasInk && !pending.length;
    this.button("action").textContent = data.action;
    this.button("action").hidden = !data.action;
    this.button("pens").hidden = !data.hasChoiceOfPen;
    // A stroke would be painted with the old pen, so the choices cover the paper until it has arrived.
    form.hidden = !this.isChoosingPen && !pending.includes("pen");
    this.button("pens").setAttribute("aria-expanded", String(!form.hidden));
    if (!pending.includes("pen")) {
      form.pen.value = data.pen;
      form.ink.value = data.ink;
    }
    this.tellPreview();
  }
}

/** @type {Map<HTMLElement, Pad>} */
const pads = new Map();

/**
 * It returns no cleanup: Streamlit also runs that on a component that stays, when two renders
 * overlap. Pads that have left the page are stopped here instead.
 *
 * @param {{parentElement: HTMLElement, data: PadData, setStateValue: SetState}} component
 */
export function showPad({ parentElement, data, setStateValue }) {
  const pad = pads.get(parentElement) ?? new Pad(parentElement, data, setStateValue);
  pads.set(parentElement, pad);
  pad.update(data, setStateValue);
  for (const [parent, { stop }] of pads) {
    if (parent.isConnected) continue;
    stop.abort();
    pads.delete(parent);
  }
}
