// Which part the user means: by pointer, by tap, or by keyboard.
import { clamp, indexIn, placeOf } from "./shapes.js";

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {Event} event */
function partUnder(event) {
  const target = /** @type {Element} */ (event.target);
  const side = Number(target.getAttribute("data-pixels"));
  if (!side) return target.closest("[data-part]")?.getAttribute("data-part") ?? "";
  if (!(event instanceof MouseEvent)) return "";
  const { left, top, width, height } = target.getBoundingClientRect();
  const [x, y] = [(event.clientX - left) / width, (event.clientY - top) / height].map((share) =>
    clamp(Math.floor(share * side), 0, side - 1),
  );
  return `pixel-${y * side + x}`;
}

/** @param {Element} figure */
const partsOf = (figure) =>
  /** @type {HTMLElement[]} */ ([...figure.querySelectorAll("[data-part]")]);

export class Pointing {
  hovered = "";
  held = ""; // by a tap, a click or the focus
  /** @type {Promise<unknown>} A press would be lost if its figure were replaced before it ends. */
  release = Promise.resolve();

  /**
   * @param {HTMLElement} root @param {() => void} onChange
   * @param {(part: string) => void} onPick a click, a tap, Enter or Space
   */
  constructor(root, onChange, onPick) {
    this.root = root;
    this.onChange = onChange;
    root.onpointermove = (event) => {
      if (event.pointerType !== "touch") this.point(partUnder(event), this.held);
    };
    root.onpointerdown = () => {
      this.release = new Promise((resolve) => {
        for (const end of ["pointerup", "pointercancel"]) {
          addEventListener(end, () => setTimeout(resolve), { once: true });
        }
      });
    };
    root.onpointerleave = () => this.point("", this.held);
    root.onclick = (event) => {
      this.point("", partUnder(event));
      onPick(this.held);
    };
    root.addEventListener("focusin", (event) => this.point("", partUnder(event) || this.held));
    root.onkeydown = (event) => {
      const target = /** @type {HTMLElement} */ (event.target);
      if (event.key in ARROWS) this.moveFrom(target, ...ARROWS[event.key]);
      else if (event.key === "Enter" || event.key === " ") onPick(partUnder(event));
      else if (event.key === "Escape") this.point("", "");
      else return;
      event.preventDefault();
    };
  }

  get part() {
    return this.hovered || this.held;
  }

  /** @param {string} hovered @param {string} held */
  point(hovered, held) {
    const before = this.part;
    [this.hovered, this.held] = [hovered, held];
    if (this.part !== before) this.onChange();
  }

  /** Tab stops once at each figure; the arrow keys go on from there. */
  offerToKeyboard() {
    for (const figure of this.root.querySelectorAll("figure")) {
      partsOf(figure).forEach((node, index) => (node.tabIndex = index ? -1 : 0));
    }
  }

  /** @param {string[]} keys */
  light(keys) {
    for (const node of partsOf(this.root)) {
      node.classList.toggle("lit", keys.includes(node.dataset.part ?? ""));
    }
  }

  /** @param {HTMLElement} target @param {number} across @param {number} down */
  moveFrom(target, across, down) {
    const side = Number(target.dataset.pixels);
    const figure = target.closest("figure");
    if (side) {
      const pixel = indexIn(this.part, "pixel");
      const [x, y] = pixel < 0 ? [side >> 1, side >> 1] : placeOf(pixel, side);
      this.point(
        "",
        `pixel-${clamp(y + down, 0, side - 1) * side + clamp(x + across, 0, side - 1)}`,
      );
    } else if (figure) {
      const parts = partsOf(figure);
      const next =
        parts[parts.indexOf(target) + across + down * Number(figure.dataset.columns ?? 1)];
      if (!next) return;
      [target.tabIndex, next.tabIndex] = [-1, 0];
      next.focus();
    }
  }
}
