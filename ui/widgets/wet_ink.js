// Fits streamlit-drawable-canvas over the pad, and paints the stroke under the pen on it.
//
// The library's own brush would follow the first touch and round off corners. So it is told of no
// press, and what is painted is exactly the points that pen.js records.

const WET_STYLE = `
  .dc-root, .dc-container, .canvas-container, canvas {
    width: var(--pad-side) !important; height: var(--pad-side) !important; outline: 0 !important;
    cursor: crosshair !important;
  }
  .dc-scroll { overflow: visible !important; }`;

export class WetInk {
  /** @type {ShadowRoot | undefined} the library may rebuild the canvas in it at any time */
  root;

  /**
   * @param {Element} frame holds the canvas, or will when it has loaded
   * @param {() => void} onReady
   * @param {AbortSignal} signal
   */
  fit(frame, onReady, signal) {
    const root = frame.querySelector("[data-testid=stBidiComponentIsolated]")?.shadowRoot;
    if (!root?.querySelector("canvas.upper-canvas")) {
      if (frame.isConnected && !signal.aborted) requestAnimationFrame(() => this.fit(frame, onReady, signal));
      return;
    }
    root.append(Object.assign(document.createElement("style"), { textContent: WET_STYLE }));
    /** @param {Event} event */
    const withhold = (event) => {
      event.stopPropagation();
      if (event.cancelable) event.preventDefault(); // or a long press would select text
    };
    for (const kind of ["mousedown", "touchstart"]) {
      root.addEventListener(kind, withhold, { signal, capture: true, passive: false });
    }
    this.root = root;
    onReady();
  }

  /**
   * @param {import("./pen.js").Point[]} points none leaves the canvas empty
   * @param {{side: number, width: number, colour: string}} pen in the drawing's pixels
   */
  paint(points, { side, width, colour }) {
    const canvas = this.root?.querySelector("canvas.upper-canvas");
    const context = canvas instanceof HTMLCanvasElement && canvas.getContext("2d");
    if (!context) return;
    const pixels = Math.round(side * devicePixelRatio);
    if (canvas.width !== pixels) canvas.width = canvas.height = pixels;
    context.setTransform(pixels / side, 0, 0, pixels / side, 0, 0);
    context.clearRect(0, 0, side, side);
    if (!points.length) return;
    context.strokeStyle = context.fillStyle = colour;
    context.lineCap = context.lineJoin = "round";
    context.lineWidth = width;
    context.stroke(new Path2D(`M${points}`));
    context.beginPath(); // a line of no length is not painted everywhere
    context.arc(...points[0], width / 2, 0, 2 * Math.PI);
    context.fill();
  }
}
