// The chosen glyph enlarged, and a button for everything that a key can do.
import { element, withGloss } from "./model.js";

/** @type {[name: string, title: string, key: string][]} */
const TOOLS = [
  ["drop", "Drop", "Del"],
  ["split", "Split", "S"],
  ["join", "Join next", "J"],
  ["space", "Space", "␣"],
  ["box", "Add a box", ""],
  ["undo", "Undo", "U"],
  ["row", "Whole row", "R"],
  ["column", "Whole column", "C"],
  ["every-page", "On every page", "E"],
  ["open", "See every method", ""],
];
const EDITING_TOOLS = 6; // the first row of them
const STATES = { sure: "Sure.", unsure: "Unsure.", set: "Set by you." };
const LENS_MARGIN = 1.5;

export class Keypad {
  lens = element("div", "lens");
  reading = element("div", "reading");
  status = element("p", "status");
  keys = element("div", "keys");
  choices = "";

  /** @param {(command: import("./keys.js").Command) => void} run */
  constructor(run) {
    this.run = run;
    this.reading.role = this.status.role = "status";
    this.keys.role = "group";
    this.keys.ariaLabel = "What the glyph is";
    this.tools = new Map(TOOLS.map(([name, title, key]) => [name, this.button({ name }, title, key)]));
    this.accept = this.button({ name: "accept" }, "OK, next", "↵");
    this.accept.className = "accept";
    const head = element("div", "head", this.lens, this.reading, this.accept);
    const buttons = [...this.tools.values()];
    const groups = [buttons.slice(0, EDITING_TOOLS), buttons.slice(EDITING_TOOLS)].map((group) => element("div", "", ...group));
    this.root = element("div", "keypad", head, this.keys, element("div", "tools", ...groups), this.status);
  }

  /**
   * @param {import("./model.js").Page} page
   * @param {number} index
   * @param {Record<string, boolean>} switches the tools that are on or off
   * @param {string} message
   */
  show(page, index, switches, message) {
    if (this.choices !== page.choices.join("")) this.makeKeys(page);
    const glyph = page.glyphs[index];
    this.lens.dataset.scan = glyph ? page.view : "";
    if (glyph) {
      this.aimLens(glyph.box, page.size);
      const remark = glyph.state === "set" ? "" : glyph.remark;
      const words = element("span", "", element("strong", glyph.state, STATES[glyph.state]), ` ${remark}`);
      this.reading.replaceChildren(element("span", "chip", ...withGloss(page, glyph.text)), words);
    } else {
      this.reading.replaceChildren("Choose a glyph, or drag a box round one.");
    }
    for (const [name, button] of this.tools) {
      const isAlwaysOn = name === "box" || name in switches;
      button.toggleAttribute("disabled", name === "undo" ? !page.undo : !glyph && !isAlwaysOn);
      if (name in switches) button.ariaPressed = String(switches[name]);
      if (name === "every-page") button.hidden = page.pages < 2 || !(switches.row || switches.column);
      if (name === "undo") button.title = page.undo ? `Undo ${page.undo}` : "";
    }
    const unsure = page.glyphs.filter((each) => each.state === "unsure").length;
    const elsewhere = page.unsureElsewhere ? `, and ${page.unsureElsewhere} on other pages` : "";
    this.status.replaceChildren(element("b", "", `${unsure} of ${page.glyphs.length} unsure${elsewhere}. `), message);
  }

  /** @param {import("./model.js").Page} page */
  makeKeys(page) {
    this.choices = page.choices.join("");
    const keys = page.choices.map((text) => {
      const key = this.button({ name: "label", text }, "", "");
      key.replaceChildren(...withGloss(page, text));
      key.className = text in page.glosses ? "label" : "sign";
      if (text === "?") key.title = "A word, or some other sign";
      return key;
    });
    this.keys.replaceChildren(...keys);
  }

  /** @param {import("./model.js").Box} box @param {[number, number]} size */
  aimLens([left, top, right, bottom], [width, height]) {
    const side = LENS_MARGIN * Math.max(right - left, bottom - top);
    const em = (/** @type {number} */ pixels) => `${pixels / side}em`; // the lens is 1em across
    this.lens.style.setProperty("--frame", `${em((side - bottom + top) / 2)} ${em((side - right + left) / 2)}`);
    this.lens.style.backgroundSize = `${em(width)} ${em(height)}`;
    this.lens.style.backgroundPosition = `${em((side - left - right) / 2)} ${em((side - top - bottom) / 2)}`;
  }

  /** @param {import("./keys.js").Command} command @param {string} title @param {string} key */
  button(command, title, key) {
    const hint = element("kbd", "", key);
    hint.ariaHidden = "true";
    const button = element("button", "", title, key ? hint : "");
    button.addEventListener("click", () => this.run(command));
    return button;
  }
}
