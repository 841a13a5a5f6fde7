// Fits streamlit-drawable-canvas over the pad, where it paints the stroke under the pen.

// Its toolbar would take touches meant for the paper. Its lower canvas holds finished strokes,
// which the pad shows; it must keep its box, because Fabric finds the pen's place from it.
const WET_STYLE = `
  .dc-toolbar { display: none !important; }
  .lower-canvas { visibility: hidden !important; }
  .dc-root, .dc-container, .canvas-container, canvas {
    width: var(--pad-side) !important; height: var(--pad-side) !important; outline: 0 !important;
  }
  .dc-scroll { overflow: visible !important; }`;

/**
 * The library may rebuild its canvas at any time, so only its shadow root is held on to.
 *
 * @param {Element} frame holds the canvas, or will when it has loaded
 * @param {() => void} onReady
 * @param {AbortSignal} signal
 */
export function fitWetInk(frame, onReady, signal) {
  const root = frame.querySelector("[data-testid=stBidiComponentIsolated]")?.shadowRoot;
  if (!root?.querySelector("canvas.upper-canvas")) {
    if (frame.isConnected && !signal.aborted) requestAnimationFrame(() => fitWetInk(frame, onReady, signal));
    return;
  }
  root.append(Object.assign(document.createElement("style"), { textContent: WET_STYLE }));

  // It copies all its strokes at each lift, so it would slow down if they stayed. It has no script
  // interface, hence the button. Its own listeners are on the document, and have run by now.
  const wipe = () => {
    const undo = root.querySelector('button[aria-label="Undo"]');
    if (undo instanceof HTMLElement) undo.click();
  };
  addEventListener("mouseup", (event) => event.button || wipe(), { signal });
  addEventListener("touchend", (event) => event.touches.length || wipe(), { signal });

  // When the system takes a touch away, it would wait for its end for ever.
  /** @param {Event} event */
  const endTouch = (event) => {
    const { target, changedTouches } = /** @type {TouchEvent} */ (event);
    const end = new Event("touchend", { bubbles: true, composed: true });
    target?.dispatchEvent(Object.assign(end, { touches: [], changedTouches }));
    setTimeout(wipe);
  };
  root.addEventListener("touchcancel", endTouch, { signal });
  onReady();
}
