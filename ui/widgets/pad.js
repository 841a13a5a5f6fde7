// The paper under the canvas, and its tools. canvas.py says why it is built this way.
import { WetInk } from "./wet_ink.js";

/**
 * @typedef {object} PadData
 * @property {string} picture the dry ink, as SVG
 * @property {number} side
 * @property {[string, number]} lastEvent the last one that the server applied: its pad and number
 * @property {boolean} hasInk
 * @property {boolean} canUndo
 * @property {boolean} isFull
 * @property {boolean} isLive whether each stroke is sent at once
 * @property {string} action
 * @property {number} pen
 * @property {string} ink
 * @property {[number, number]} pens thinnest and thickest
 * @property {Record<string, number> | null} inks shades by name; null offers no choice of pen
 *
 * @typedef {{kind: string, pen?: number, ink?: string}} PadEvent
 * @typedef {(name: string, value: unknown) => void} SetState
 */

const RESEND_MS = 4000; // what is sent while the connection is down never arrives

const PAD_MARKUP = `
  <div class="pad-paper">
    <svg role="img" aria-label="The canvas. Draw on it with a finger, a pen or the mouse."></svg>
    <p class="pad-note" role="status">Loading the canvas…</p>
    <form class="pad-pens" hidden>
      <label>Pen width <input type="range" name="pen"></label>
      <fieldset><legend>Ink</legend></fieldset>
      <small>Paler ink gives a sparser halftone.</small>
      <button>Done</button>
    </form>
  </div>
  <div class="pad-tools">
    <button name="undo">Undo</button>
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
  wipe = 0;
  isReady = false;
  isChoosingPen = false;
  shownPicture = "";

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
    this.part("svg").setAttribute("viewBox", `0 0 ${data.side} ${data.side}`);
    this.form = /** @type {HTMLFormElement} */ (this.part("form"));
    this.setUpPens();
    for (const kind of ["undo", "clear", "action"]) {
      this.button(kind).onclick = () => this.report({ kind });
    }
    const ready = () => {
      this.isReady = true;
      this.show();
    };
    const frame = parent.closest("[class*=st-key-pad-]") ?? parent;
    const { signal } = this.stop;
    this.wet = new WetInk(frame, { ready, stroke: () => this.report({ kind: "stroke" }) }, signal);
    // A press elsewhere may leave the page, so strokes that wait must go first.
    /** @param {Event} event */
    const flush = (event) => {
      const isWaiting = this.events.length && !this.data.isLive;
      if (isWaiting && !event.composedPath().includes(frame)) this.send();
    };
    addEventListener("pointerdown", flush, { signal });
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
    for (const [name, shade] of Object.entries(data.inks ?? {})) {
      this.part("fieldset").insertAdjacentHTML(
        "beforeend",
        `<label style="--ink: rgb(${shade} ${shade} ${shade})">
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

  /** @param {PadEvent} event */
  report(event) {
    this.events.push({ ...event, number: ++this.count });
    if (event.kind === "stroke" && !this.data.isLive) this.sendLater();
    else this.send();
    this.show();
  }

  /** The strokes that the server lacks are always the canvas's last ones. */
  send() {
    let left = this.events.filter(({ kind }) => kind === "stroke").length;
    const events = this.events.map((e) => (e.kind === "stroke" ? { ...e, from_end: left-- } : e));
    this.wet.send();
    this.setState("log", { pad: this.id, attempt: ++this.attempt, events });
    this.sendLater();
  }

  sendLater() {
    clearTimeout(this.resend);
    this.resend = setTimeout(() => this.events.length && this.send(), RESEND_MS);
  }

  /**
   * @param {PadData} data
   * @param {SetState} setState
   */
  update(data, setState) {
    const [pad, done] = data.lastEvent;
    if (pad === this.id) this.events = this.events.filter(({ number }) => number > done);
    this.data = data;
    this.setState = setState;
    this.show();
    this.wipeDried();
  }

  /** One stroke per task, since the canvas reloads itself after each. */
  wipeDried() {
    clearTimeout(this.wipe);
    if (!this.events.length && !this.wet.isDown && this.wet.wipeOne()) {
      this.wipe = setTimeout(() => this.wipeDried());
    }
  }

  show() {
    const { data, form } = this;
    const pending = this.events.map(({ kind }) => kind);
    const picture = pending.includes("clear") ? "" : data.picture;
    if (picture !== this.shownPicture) this.part("svg").innerHTML = this.shownPicture = picture;
    this.root.setAttribute("aria-busy", String(!this.isReady || pending.length > 0));
    if (this.isReady) {
      this.part(".pad-note").textContent = data.isFull ? "The canvas is full. Undo or Clear." : "";
    }
    this.button("undo").disabled = !data.canUndo && !pending.length;
    this.button("action").disabled = !data.hasInk && !pending.length;
    this.button("action").textContent = data.action;
    this.button("action").hidden = !data.action;
    this.button("pens").hidden = !data.inks;
    // A new pen would cut a stroke short, so the choices cover the paper until it has arrived.
    form.hidden = !this.isChoosingPen && !pending.includes("pen");
    this.button("pens").setAttribute("aria-expanded", String(!form.hidden));
    if (data.inks && !pending.includes("pen")) {
      form.pen.value = data.pen;
      form.ink.value = data.ink;
    }
  }

  close() {
    this.stop.abort();
    clearTimeout(this.resend);
    clearTimeout(this.wipe);
  }
}

/** @type {WeakMap<HTMLElement, Pad>} */
const pads = new WeakMap();

/** @param {{parentElement: HTMLElement, data: PadData, setStateValue: SetState}} component */
export default function ({ parentElement, data, setStateValue }) {
  const pad = pads.get(parentElement) ?? new Pad(parentElement, data, setStateValue);
  pads.set(parentElement, pad);
  pad.update(data, setStateValue);
  return () => pad.close();
}
