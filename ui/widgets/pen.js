// The one place that decides which pointer is the pen.
//
// A stylus or a mouse always is. Among touches it is the one that moves: a palm or a thumb rests,
// and two touches that move alike are a pinch, which draws nothing.

const POINT_SPACING = 2; // in the drawing's pixels; closer points only cost time
// These three are in CSS pixels, of which a centimetre of a phone has about sixty.
const TREMOR = 10; // a touch that stays this near is at rest
const STROKE_LENGTH = 60; // a touch that has gone this far is more than a smear
const PALM_WIDTH = 60; // a broader touch must go a stroke's length before it counts
const PINCH_RATIO = 2.5; // neither finger of a pinch goes this many times as far as the other
const STYLUS_PAUSE_MS = 1000; // between a stylus's strokes, what touches is the hand that holds it

/** @typedef {[number, number]} Point */

/** A pointer that is down. */
class Contact {
  /** @type {Point[]} */
  points = [];
  reach = 0; // how far it has gone since the latest contact landed
  hasDrawn = false; // whether it had gone a stroke's length before that

  /** @param {PointerEvent} event @param {boolean} isOnPaper */
  constructor(event, isOnPaper) {
    this.isOnPaper = isOnPaper;
    this.isTouch = event.pointerType === "touch";
    this.isBroad = false;
    this.anchor = this.latest = event;
  }

  /** @param {PointerEvent} event */
  moveTo(event) {
    const { clientX, clientY } = this.anchor;
    this.reach = Math.max(this.reach, Math.hypot(event.clientX - clientX, event.clientY - clientY));
    this.isBroad ||= Math.max(event.width, event.height) > PALM_WIDTH;
    this.latest = event;
  }

  measureAfresh() {
    this.hasDrawn ||= this.reach >= STROKE_LENGTH;
    this.anchor = this.latest;
    this.reach = 0;
  }

  get isMoving() {
    return this.reach >= (this.isBroad && !this.hasDrawn ? STROKE_LENGTH : TREMOR);
  }
}

/** @param {Contact} one @param {Contact} other */
function isPinch(one, other) {
  const isAlike = Math.max(one.reach, other.reach) < PINCH_RATIO * Math.min(one.reach, other.reach);
  return one !== other && one.isMoving && other.isMoving && isAlike;
}

/**
 * @param {Contact[]} contacts in the order in which they landed
 * @returns {Contact | undefined}
 */
function penAmong(contacts) {
  const onPaper = contacts.filter((each) => each.isOnPaper);
  const stylus = onPaper.find((each) => !each.isTouch);
  if (stylus) return stylus;
  const underWay = onPaper.find((each) => each.hasDrawn);
  const [farthest] = onPaper.filter((each) => each.isMoving).sort((a, b) => b.reach - a.reach);
  if (!farthest) return underWay ?? onPaper.filter((each) => !each.isBroad).at(-1);
  return contacts.some((other) => isPinch(farthest, other)) ? underWay : farthest;
}

/**
 * It listens on the window, so a stroke outlives whatever element it began on.
 *
 * @param {Element} paper
 * @param {number} side the paper's width in the drawing's pixels
 * @param {object} on
 * @param {(target: Element) => boolean} on.isOnPaper
 * @param {(points: Point[]) => void} on.move the stroke so far; empty when there is no pen
 * @param {(points: Point[]) => void} on.lift
 * @param {AbortSignal} signal
 */
export function followPen(paper, side, on, signal) {
  /** @type {Map<number, Contact>} by pointer; those that can no longer be the pen are left out */
  const contacts = new Map();
  const pen = () => penAmong([...contacts.values()]);
  let stylusSeenAt = -Infinity;

  /** @param {Contact} contact @param {PointerEvent[]} events */
  const record = (contact, events) => {
    const { left, top, width } = paper.getBoundingClientRect();
    const scaled = (/** @type {number} */ length) => Math.round((10 * side * length) / width) / 10;
    for (const event of events) {
      const [x, y] = [scaled(event.clientX - left), scaled(event.clientY - top)];
      const last = contact.points.at(-1);
      if (!last || Math.hypot(x - last[0], y - last[1]) >= POINT_SPACING) contact.points.push([x, y]);
      contact.moveTo(event);
    }
    on.move(pen()?.points ?? []);
  };
  /** @param {PointerEvent} event */
  const press = (event) => {
    lift(event); // its last lift may have gone to another window
    const { target, button, timeStamp } = event;
    const contact = new Contact(event, target instanceof Element && on.isOnPaper(target));
    if (button || (contact.isTouch ? timeStamp - stylusSeenAt < STYLUS_PAUSE_MS : !contact.isOnPaper)) return;
    for (const other of contacts.values()) other.measureAfresh();
    contacts.set(event.pointerId, contact);
    record(contact, [event]);
  };
  /** @param {PointerEvent} event */
  const move = (event) => {
    const contact = contacts.get(event.pointerId);
    if (contact && paper.isConnected) record(contact, [...(event.getCoalescedEvents?.() ?? []), event]);
  };
  /** @param {PointerEvent} event */
  const lift = ({ pointerId, pointerType, type, timeStamp }) => {
    const contact = contacts.get(pointerId);
    if (!contact) return;
    if (pointerType === "pen") stylusSeenAt = timeStamp;
    const chosen = pen();
    const endsPinch = !chosen && [...contacts.values()].some((other) => isPinch(contact, other));
    if (contact === chosen || endsPinch) contacts.clear(); // what stays down is resting
    contacts.delete(pointerId);
    // The system cancels a touch that it takes for a palm, but also a stroke, when a call comes.
    const isRefused = type === "pointercancel" && !contact.isMoving && !contact.hasDrawn;
    if (contact === chosen && !isRefused) on.lift(contact.points);
    on.move(pen()?.points ?? []);
  };
  const options = { signal, capture: true };
  addEventListener("pointerdown", press, options);
  addEventListener("pointermove", move, options);
  addEventListener("pointerup", lift, options);
  addEventListener("pointercancel", lift, options);
}
