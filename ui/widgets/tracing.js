// The example goes when the pen lands. A pen that lands on it is tracing, and keeps a dotted guide.

const TRACING_DISTANCE = 14; // in the drawing's pixels, from the middle of the example's line
const GUIDE_STAYS_MS = 4000; // long enough to begin the glyph's next stroke

export class TracingGuide {
  timer = 0;

  /** @param {Element} layer an SVG element of its own */
  constructor(layer) {
    this.layer = layer;
  }

  /** @param {Element | null} example @param {import("./pen.js").Point} landing */
  begin(example, [x, y]) {
    clearTimeout(this.timer);
    if (!example) return;
    /** @param {SVGPathElement} path */
    const isUnderPen = (path) =>
      Array.from({ length: path.getTotalLength() / 4 + 1 }, (_, step) => path.getPointAtLength(4 * step))
        .some((point) => Math.hypot(point.x - x, point.y - y) <= TRACING_DISTANCE);
    const paths = [...example.querySelectorAll("path")];
    this.layer.replaceChildren(...(paths.some(isUnderPen) ? paths.map((path) => path.cloneNode()) : []));
  }

  removeLater() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.remove(), GUIDE_STAYS_MS);
  }

  remove() {
    this.layer.replaceChildren();
  }
}
