// The pad's hold on streamlit-drawable-canvas. It has no script interface, so we press the buttons
// of its toolbar, which is hidden because it would take the touches meant for the paper.

const WET_STYLE = `
  .dc-toolbar { display: none !important; }
  .dc-root, .dc-container, .canvas-container, canvas {
    width: var(--pad-side) !important; height: var(--pad-side) !important; outline: 0 !important;
  }
  .dc-scroll { overflow: visible !important; }`;

export class WetInk {
  isDown = false;
  /** @type {ShadowRoot | undefined} */
  #root;

  /**
   * @param {Element} frame holds the canvas, or will when it has loaded
   * @param {{ready: () => void, stroke: () => void}} on
   * @param {AbortSignal} signal
   */
  constructor(frame, on, signal) {
    const find = () => {
      const root = frame.querySelector("[data-testid=stBidiComponentIsolated]")?.shadowRoot;
      const canvas = root?.querySelector("canvas.upper-canvas");
      if (root && canvas instanceof HTMLElement) {
        this.#root = root;
        root.append(Object.assign(document.createElement("style"), { textContent: WET_STYLE }));
        this.#watchPen(canvas, on.stroke, signal);
        on.ready();
      } else if (!signal.aborted) requestAnimationFrame(find);
    };
    requestAnimationFrame(find);
  }

  /** Hand the canvas's strokes to Streamlit, with whatever else is set in this task. */
  send() {
    this.#button("Update the app with this drawing")?.click();
  }

  /** Take the last stroke off, without telling Streamlit. False if there is none. */
  wipeOne() {
    const undo = this.#button("Undo");
    if (!undo || undo.disabled) return false;
    undo.click();
    return true;
  }

  /** @param {string} name */
  #button(name) {
    const button = this.#root?.querySelector(`button[aria-label="${name}"]`);
    return button instanceof HTMLButtonElement ? button : undefined;
  }

  /**
   * The canvas listens on the document, so by the time an event reaches the window it has the stroke.
   * @param {HTMLElement} canvas
   * @param {() => void} onStroke
   * @param {AbortSignal} signal
   */
  #watchPen(canvas, onStroke, signal) {
    const lift = () => {
      if (!this.isDown) return;
      this.isDown = false;
      onStroke();
    };
    const options = { signal, passive: true };
    canvas.addEventListener("mousedown", (event) => (this.isDown ||= !event.button), options);
    canvas.addEventListener("touchstart", () => (this.isDown = true), options);
    addEventListener("mouseup", (event) => event.button || lift(), options);
    addEventListener("touchend", (event) => event.touches.length || lift(), options);
    // When the system takes a touch away, the canvas would wait for its end for ever.
    canvas.addEventListener(
      "touchcancel",
      ({ changedTouches }) => {
        const end = new Event("touchend", { bubbles: true, composed: true });
        canvas.dispatchEvent(Object.assign(end, { touches: [], changedTouches }));
      },
      options,
    );
  }
}
