// Follows a finger, a pen or the mouse from the paper until it lifts.

const POINT_SPACING = 2; // in the drawing's pixels; closer points only cost time

/** @typedef {[number, number]} Point */

/**
 * It listens on the window, so a stroke outlives whatever element it began on.
 *
 * @param {Element} paper
 * @param {number} side the paper's width in the drawing's pixels
 * @param {{isOnPaper: (target: Element) => boolean, stroke: (points: Point[]) => void}} on
 * @param {AbortSignal} signal
 */
export function followPen(paper, side, on, signal) {
  /** @type {Map<number, Point[]>} by pointer, since a palm may rest beside a pen */
  const strokes = new Map();

  /** @param {PointerEvent} event @returns {Point} */
  const place = ({ clientX, clientY }) => {
    const { left, top, width } = paper.getBoundingClientRect();
    const scaled = (/** @type {number} */ length) => Math.round((10 * side * length) / width) / 10;
    return [scaled(clientX - left), scaled(clientY - top)];
  };
  /** @param {PointerEvent} event */
  const press = (event) => {
    lift(event); // its last lift may have gone to another window
    const { target, isPrimary, button } = event;
    if (isPrimary && !button && target instanceof Element && on.isOnPaper(target)) {
      strokes.set(event.pointerId, [place(event)]);
    }
  };
  /** @param {PointerEvent} event */
  const move = (event) => {
    const points = strokes.get(event.pointerId);
    if (!points || !paper.isConnected) return;
    for (const [x, y] of [...(event.getCoalescedEvents?.() ?? []), event].map(place)) {
      const [lastX, lastY] = points[points.length - 1];
      if (Math.hypot(x - lastX, y - lastY) >= POINT_SPACING) points.push([x, y]);
    }
  };
  /** @param {PointerEvent} event */
  const lift = ({ pointerId }) => {
    const points = strokes.get(pointerId);
    strokes.delete(pointerId);
    if (points) on.stroke(points);
  };
  const options = { signal, capture: true };
  addEventListener("pointerdown", press, options);
  addEventListener("pointermove", move, options);
  addEventListener("pointerup", lift, options);
  addEventListener("pointercancel", lift, options); // the system took the touch away
}
