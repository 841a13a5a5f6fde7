// While a stroke is drawn, asks the server what the methods make of it so far (see preview.py).
//
// Each part of the reply is laid over the element whose `data-slot` names it. So nothing moves, and
// the real answer underneath is all that a screen reader meets.
import { morph } from "./morph.js";

const ASK_EVERY_MS = 110;
const SHORTEST_STROKE = 24; // in the drawing's pixels; less would be shown as a great blot
const BUSY_PAUSES_MS = [500, 2000, 8000]; // after refusals in a row; asking costs a busy server too

/**
 * @typedef {object} PreviewData
 * @property {[string, number]} lastEvent the last one that the page's real answers take in
 * @property {boolean} [isBusy] with a real answer: whether a request would be refused
 * @property {string} [id] of the request that this answers
 * @property {Record<string, string> | null} [slots] markup by slot; null where the server is busy
 *
 * @typedef {object} PenState
 * @property {string} pad its id
 * @property {number} count of its events so far
 * @property {boolean} isWaiting whether the server has yet to apply one
 * @property {import("./pen.js").Point[]} points of the stroke under the pen
 */

class Preview {
  /** @type {PenState} */
  pen = { pad: "", count: 0, isWaiting: false, points: [] };
  /** @type {{parentElement: HTMLElement, data: PreviewData, setTriggerValue: (name: string, value: unknown) => void} | undefined} */
  component;
  /** @type {{id: string, count: number, points: unknown[]} | undefined} */
  inFlight;
  /** @type {unknown} the last point that was asked about */
  askedUpTo;
  askAgainAt = 0;
  refusals = 0;
  timer = 0;

  /** @param {PenState} pen */
  follow(pen) {
    if (pen.pad !== this.pen.pad) this.inFlight = undefined;
    this.pen = pen;
    this.advance();
  }

  /** @param {NonNullable<Preview["component"]>} component */
  receive(component) {
    this.component = component;
    const { inFlight } = this;
    const { id, slots, lastEvent, isBusy } = component.data;
    if (inFlight && id === inFlight.id) {
      this.refusals = slots ? 0 : Math.min(this.refusals + 1, BUSY_PAUSES_MS.length);
      if (!slots) {
        this.askAgainAt = performance.now() + BUSY_PAUSES_MS[this.refusals - 1];
        this.askedUpTo = undefined;
      }
      if (inFlight.points === this.pen.points) fillSlots(slots ?? {});
    }
    if (this.refusals && isBusy !== undefined) {
      this.askAgainAt = isBusy ? performance.now() + Math.max(...BUSY_PAUSES_MS) : 0;
    }
    // A reply can be lost, but the server works in order: a later event ends the wait too.
    if (inFlight && (id === inFlight.id || lastEvent[1] > inFlight.count)) this.inFlight = undefined;
    this.advance();
  }

  advance() {
    const { component, pen } = this;
    if (!component?.parentElement.isConnected) return;
    const [pad, done] = component.data.lastEvent;
    const isAnswered = pad === pen.pad ? done >= pen.count : !pen.count;
    const { classList } = component.parentElement;
    if (pen.points.length) classList.add("is-provisional");
    else if (isAnswered) {
      classList.remove("is-provisional");
      fillSlots({});
    }
    clearTimeout(this.timer);
    const [first] = pen.points;
    const hasShape = pen.points.some(([x, y]) => Math.hypot(x - first[0], y - first[1]) >= SHORTEST_STROKE);
    if (!hasShape || pen.isWaiting || this.inFlight || pen.points.at(-1) === this.askedUpTo) return;
    const wait = this.askAgainAt - performance.now();
    if (wait > 0) {
      this.timer = setTimeout(() => this.advance(), wait);
      return;
    }
    this.askAgainAt = performance.now() + ASK_EVERY_MS;
    this.askedUpTo = pen.points.at(-1);
    this.inFlight = { id: Math.random().toString(36).slice(2), count: pen.count, points: pen.points };
    component.setTriggerValue("stroke", { id: this.inFlight.id, points: [...pen.points] });
  }
}

/** @param {Record<string, string>} slots */
function fillSlots(slots) {
  for (const slot of document.querySelectorAll("[data-slot]")) {
    const markup = slots[slot.getAttribute("data-slot") ?? ""];
    if (markup && !slot.querySelector(":scope > .provisional")) {
      slot.insertAdjacentHTML("beforeend", '<div class="provisional" aria-hidden="true" inert></div>');
    }
    const cover = slot.querySelector(":scope > .provisional");
    if (markup && cover) morph(cover, markup);
    else cover?.remove();
  }
  for (const copy of document.querySelectorAll("[data-figure-of]")) {
    const figure = document.querySelector(`[data-slot=${copy.getAttribute("data-figure-of")}] > .provisional svg`);
    if (figure && copy.getClientRects().length) copy.replaceChildren(figure.cloneNode(true));
  }
}

export const preview = new Preview();
