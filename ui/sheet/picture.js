// The page's picture, with a box on each glyph. A press selects; a drag makes a new box.
import { boxAt, element, reveal } from "./model.js";

const REACH = 22; // screen pixels, about half a fingertip
const SHORTEST_DRAG = 8;
const MOST_ZOOM = 8;

export class PagePicture {
  zoom = 1;
  /** A finger scrolls the picture, unless it has been told to draw a box. */
  isAdding = false;
  /** @type {import("./model.js").Page | undefined} */
  page;
  /** @type {HTMLElement[]} */
  boxes = [];
  scan = element("div", "scan");
  pane = element("div", "scan-pane", this.scan);
  root = element("div", "picture", this.pane);

  /**
   * @param {(index: number) => void} select
   * @param {(box: import("./model.js").Box) => void} add
   */
  constructor(select, add) {
    this.select = select;
    this.add = add;
    this.scan.role = "img";
    this.scan.ariaLabel = "The page, with a box on each glyph. The text beside it says the same.";
    this.scan.addEventListener("pointerdown", (event) => this.press(event));
    const zooms = [this.zoomButton("−", "Zoom out", 1 / 2), this.zoomButton("+", "Zoom in", 2)];
    this.root.append(element("div", "zoom", ...zooms));
  }

  /** @param {import("./model.js").Page} page */
  show(page) {
    if (page.view !== this.page?.view) this.zoom = 1;
    this.page = page;
    const heights = page.glyphs.map(({ box }) => box[3] - box[1]).toSorted((a, b) => a - b);
    this.scan.dataset.scan = page.view;
    this.scan.style.setProperty("--shape", String(page.size[0] / page.size[1]));
    this.scan.style.setProperty("--zoom", String(this.zoom));
    this.scan.style.setProperty("--glyph", `${(100 * (heights[heights.length >> 1] ?? 0)) / page.size[0]}cqw`);
    this.boxes = page.glyphs.map(({ box, text, state }) => {
      const doubt = state === "unsure" && text !== "?" ? "?" : "";
      return this.placed(element("div", `box ${state}`, element("span", "", (page.glosses[text] ?? text) + doubt)), box);
    });
    const unread = page.unread.map((box) => this.placed(element("div", "box unread", element("span", "", "not read")), box));
    this.scan.replaceChildren(...unread, ...this.boxes);
  }

  /** @param {number} index @param {Set<number>} scope @param {Set<number>} line */
  mark(index, scope, line) {
    this.scan.classList.toggle("adding", this.isAdding);
    this.boxes.forEach((box, i) => {
      box.classList.toggle("chosen", i === index);
      box.classList.toggle("in-scope", scope.has(i));
      box.classList.toggle("in-line", line.has(i));
    });
    if (this.boxes[index]) reveal(this.pane, this.boxes[index]);
  }

  /** @param {PointerEvent} down */
  press(down) {
    if (down.button !== 0 || !this.page) return;
    const { glyphs, size } = this.page;
    const mayDrag = this.isAdding || down.pointerType === "mouse";
    const [start, band, listening] = [this.point(down), element("div", "box band"), new AbortController()];
    const isDrag = (/** @type {PointerEvent} */ event) =>
      Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) >= SHORTEST_DRAG;
    const spanned = (/** @type {PointerEvent} */ event) => {
      const end = this.point(event);
      const [left, top] = [0, 1].map((i) => Math.floor(Math.min(start[i], end[i])));
      const [right, bottom] = [0, 1].map((i) => Math.floor(Math.max(start[i], end[i])) + 1);
      return /** @type {import("./model.js").Box} */ ([left, top, right, bottom]);
    };
    const finish = (/** @type {PointerEvent} */ event) => {
      listening.abort();
      band.remove();
      if (event.type === "pointercancel") return;
      if (!isDrag(event)) {
        const reach = (REACH * size[0]) / this.scan.clientWidth;
        this.select(boxAt(glyphs.map((glyph) => glyph.box), start[0], start[1], reach));
      } else if (mayDrag) {
        this.isAdding = false;
        this.add(spanned(event));
      }
    };
    const follow = (/** @type {PointerEvent} */ event) => {
      if (mayDrag && isDrag(event)) this.scan.append(this.placed(band, spanned(event)));
    };
    addEventListener("pointermove", follow, listening);
    addEventListener("pointerup", finish, listening);
    addEventListener("pointercancel", finish, listening);
  }

  /** In the file's pixels. @param {PointerEvent} event */
  point(event) {
    const { left, top, width, height } = this.scan.getBoundingClientRect();
    const shares = [(event.clientX - left) / width, (event.clientY - top) / height];
    return shares.map((share, i) => Math.min(1, Math.max(0, share)) * (this.page?.size[i] ?? 0));
  }

  /** @param {HTMLElement} frame @param {import("./model.js").Box} box */
  placed(frame, box) {
    const [left, top, right, bottom] = box.map((side, i) => (100 * side) / (this.page?.size[i % 2] ?? 1));
    frame.style.inset = `${top}% ${100 - right}% ${100 - bottom}% ${left}%`;
    return frame;
  }

  /** @param {string} sign @param {string} name @param {number} factor */
  zoomButton(sign, name, factor) {
    const button = element("button", "", sign);
    button.ariaLabel = name;
    button.addEventListener("click", () => {
      this.zoom = Math.min(MOST_ZOOM, Math.max(1, this.zoom * factor));
      this.scan.style.setProperty("--zoom", String(this.zoom));
      const chosen = this.scan.querySelector(".chosen");
      if (chosen) reveal(this.pane, chosen);
    });
    return button;
  }
}
