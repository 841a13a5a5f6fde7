// The page's text, row by row or as its table, with each glyph's value under it.
import { element, reveal, withGloss } from "./model.js";

export class PageText {
  /** @type {HTMLElement[]} */
  chips = [];
  root = element("div", "text");

  /** @param {(index: number) => void} select */
  constructor(select) {
    this.root.role = "region";
    this.root.ariaLabel = "The text by row";
    this.root.addEventListener("click", ({ target }) => {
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
    const tableRows = page.grid
      .slice(0, page.tableRows)
      .map((cells) => element("tr", "", ...cells.map((cell) => element("td", "", ...numbers(cell)))));
    const lines = page.grid.slice(page.tableRows).map((cells) => element("div", "line", ...cells.flatMap(numbers)));
    const note = page.note ? [element("p", "note", page.note)] : [];
    const table = tableRows.length ? [element("table", "", ...tableRows)] : [];
    this.root.replaceChildren(...note, ...table, ...lines);
  }

  /** @param {number} index @param {Set<number>} scope */
  mark(index, scope) {
    this.chips.forEach((chip, i) => {
      chip.classList.toggle("chosen", i === index);
      chip.classList.toggle("in-scope", scope.has(i));
    });
    if (this.chips[index]) reveal(this.root, this.chips[index]);
  }
}
