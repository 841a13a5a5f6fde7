// The page's text, row by row or as its table, with each glyph's value under it.
import { element, reveal, withGloss } from "./model.js";

export class PageText {
  /** @type {HTMLElement[]} */
  chips = [];
  pane = element("div", "text-pane");
  more = element("button", "more");
  root = element("div", "text", this.pane, this.more);

  /** @param {(index: number) => void} select */
  constructor(select) {
    this.root.role = "region";
    this.root.ariaLabel = "The text by row";
    this.more.tabIndex = -1; // the arrow keys reach every row
    this.more.addEventListener("click", () => this.pane.scrollBy({ top: 0.8 * this.pane.clientHeight, behavior: "smooth" }));
    this.pane.addEventListener("scroll", () => this.countHidden());
    new ResizeObserver(() => this.countHidden()).observe(this.pane);
    this.pane.addEventListener("click", ({ target }) => {
      select(this.chips.findIndex((chip) => target instanceof Node && chip.contains(target)));
    });
  }

  /** @param {import("./model.js").Page} page */
  show(page) {
    this.chips = page.glyphs.map(({ text, state }) => element("span", `chip ${state}`, ...withGloss(page, text)));
    const numbers = (/** @type {number[]} */ indices) =>
      [...new Set(indices.map((i) => page.glyphs[i].number))].map((number) => {
        const own = indices.filter((i) => page.glyphs[i].number === number);
        return element("span", "number", ...own.map((i) => this.chips[i]));
      });
    const rows = [...page.grid];
    const tableRow = (/** @type {number[][]} */ cells) =>
      element("tr", "", ...cells.map((cell) => element("td", "", ...numbers(cell))));
    const tables = page.tables.map((count) => element("table", "", ...rows.splice(0, count).map(tableRow)));
    const lines = rows.map((cells) => element("div", "line", ...cells.flatMap(numbers)));
    const note = page.note ? [element("p", "note", page.note)] : [];
    this.pane.replaceChildren(...note, ...tables, ...lines);
    this.countHidden();
  }

  /** Many browsers show no scroll bar, so say how many rows lie below. */
  countHidden() {
    const { bottom } = this.pane.getBoundingClientRect();
    const rows = [...this.pane.querySelectorAll("tr, .line")];
    const count = rows.filter((row) => row.getBoundingClientRect().bottom > bottom + 4).length;
    this.more.hidden = !count;
    this.more.textContent = `↓ ${count} more ${count === 1 ? "row" : "rows"}`;
  }

  /** @param {number} index @param {Set<number>} scope @param {Set<number>} line */
  mark(index, scope, line) {
    this.chips.forEach((chip, i) => {
      chip.classList.toggle("chosen", i === index);
      chip.classList.toggle("in-scope", scope.has(i));
      chip.classList.toggle("in-line", line.has(i));
    });
    if (this.chips[index]) reveal(this.pane, this.chips[index]);
  }
}
