// The sheet editor. Choosing and labelling show at once; the server makes every edit and has the last word.
import { Keypad } from "./keypad.js";
import { commandOf } from "./keys.js";
import { element, indexOfBox, inLine, inNextRow, inScope, nextLine, nextUnsure } from "./model.js";
import { PagePicture } from "./picture.js";
import { PageText } from "./text.js";

/** @typedef {{kind: string, number: number, view: string, box?: import("./model.js").Box, text?: string, scope: import("./model.js").Scope, onEveryPage: boolean}} Action */

const RESEND_AFTER = 4000;
const HINT = "Type a digit or sign to correct; Enter accepts and goes to the next unsure one.";
const TOUCH_HINT = "Tap a glyph, then its key.";

/** @type {WeakMap<Element, Editor>} */
const editors = new WeakMap();

/** @param {{data: import("./model.js").Page, parentElement: HTMLElement, setStateValue: (name: string, value: object) => void}} component */
export default function mount({ data, parentElement, setStateValue }) {
  const editor = editors.get(parentElement) ?? new Editor(data);
  if (!editors.has(parentElement)) parentElement.append(editor.root);
  editors.set(parentElement, editor);
  editor.report = (log) => setStateValue("log", log);
  editor.receive(data);
}

/** Whether the keys are busy in an open list or a text field, and must stay there. */
function isChoosing() {
  return document.activeElement?.matches("textarea, input[type=text]:not([aria-expanded=false])") ?? false;
}

class Editor {
  id = Math.random().toString(36).slice(2);
  /** @type {Action[]} sent, but not yet made */
  pending = [];
  /** @type {import("./keys.js").Command[]} typed ahead, while the server changes the boxes */
  waiting = [];
  count = 0;
  attempt = 0;
  timer = 0;
  index = -1;
  /** @type {import("./model.js").Scope} */
  scope = "glyph";
  onEveryPage = false;
  message = matchMedia("(pointer: coarse)").matches ? TOUCH_HINT : HINT;
  /** @type {(log: object) => void} */
  report = () => {};
  select = (/** @type {number} */ index) => this.run({ name: "select", index });
  picture = new PagePicture(this.select, (box) => this.run({ name: "add", box }));
  text = new PageText(this.select);
  keypad = new Keypad((command) => this.run(command));
  root = element("div", "editor", this.picture.root, this.text.root, this.keypad.root);

  /** @param {import("./model.js").Page} page */
  constructor(page) {
    this.page = { ...page, view: "" };
    this.root.tabIndex = 0;
    this.root.role = "application";
    this.root.ariaLabel = `Sheet editor. ${HINT}`;
    this.root.addEventListener("keydown", (event) => this.onKey(event));
    // After a click on a button, Enter must still mean "next".
    this.root.addEventListener("click", ({ detail }) => detail && this.root.focus({ preventScroll: true }));
  }

  /** @param {import("./model.js").Page} sent */
  receive(sent) {
    const [page, before] = [structuredClone(sent), this.page];
    const made = page.done[0] === this.id ? this.pending.filter(({ number }) => number <= page.done[1]) : [];
    this.pending = this.pending.slice(made.length);
    this.page = page;
    for (const action of this.pending) this.foresee(action);
    const isNewView = page.view !== before.view;
    const kept = isNewView ? -1 : indexOfBox(page.glyphs, before.glyphs[this.index]?.box);
    const focus = made.length || !before.view ? indexOfBox(page.glyphs, page.focus) : -1;
    const fallback = isNewView ? nextUnsure(page.glyphs, -1, 1) : Math.min(this.index, page.glyphs.length - 1);
    this.index = [focus, kept, fallback, page.glyphs.length ? 0 : -1].find((index) => index >= 0) ?? -1;
    if (made.length && page.message) this.message = page.message;
    if (isNewView && !isChoosing()) this.root.focus({ preventScroll: true });
    this.draw();
    for (const command of this.waiting.splice(0)) this.run(command);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const command = commandOf(event, this.page);
    const isForButton = event.target !== this.root && ["Enter", " ", "Tab"].includes(event.key);
    // Past the last unsure glyph, Tab leaves the editor as it leaves anything else.
    const leaves = event.key === "Tab" && nextUnsure(this.page.glyphs, this.index, event.shiftKey ? -1 : 1) < 0;
    if (!command || isForButton || leaves) return;
    event.preventDefault();
    event.stopPropagation(); // R and C are Streamlit's keys too
    this.run(command);
  }

  /** @param {import("./keys.js").Command} command */
  run(command) {
    if (this.pending.some(({ kind }) => kind !== "label")) {
      this.waiting.push(command);
      return;
    }
    this.message = "";
    this.obey(command);
    this.mark();
  }

  /** @param {import("./keys.js").Command} command */
  obey({ name, text, index = -1, box }) {
    const { glyphs } = this.page;
    const glyph = glyphs[this.index];
    if (name === "select") this.go(index);
    else if (name === "left" || name === "right") this.go(this.index + (name === "left" ? -1 : 1));
    else if (name === "previous") this.go(nextUnsure(glyphs, this.index, -1));
    else if (name === "next") this.goToUnsure();
    else if (name === "glyph" || name === "row" || name === "column") this.toggleScope(name);
    else if (name === "every-page") this.onEveryPage = !this.onEveryPage;
    else if (name === "box") this.toggleAdding();
    else if (name === "undo" || name === "add") this.send(name, { box });
    else if (name === "accept") this.accept();
    else if (!glyph) this.message = "Choose a glyph first.";
    else if (name === "up" || name === "down") this.go(inNextRow(glyphs, this.index, name === "up" ? -1 : 1));
    else this.send(name, { box: glyph.box, text });
    if (name === "label" && this.scope !== "glyph") this.go(nextLine(glyphs, this.index, this.scope));
  }

  /** @param {number} index */
  go(index) {
    if (this.page.glyphs[index]) this.index = index;
  }

  accept() {
    const glyph = this.page.glyphs[this.index];
    if (glyph?.state === "unsure") this.send("label", { box: glyph.box, text: glyph.text, scope: "glyph" });
    this.goToUnsure();
  }

  goToUnsure() {
    const [ahead, first] = [this.index, -1].map((from) => nextUnsure(this.page.glyphs, from, 1));
    if (ahead >= 0) this.go(ahead);
    else if (this.page.unsureElsewhere) this.send("next-page", {});
    else if (first >= 0) this.go(first);
    else this.message = "Nothing is unsure any more.";
  }

  /** @param {import("./model.js").Scope} scope */
  toggleScope(scope) {
    this.scope = scope === this.scope ? "glyph" : scope;
    this.picture.isAdding = false;
    if (this.scope !== "glyph") this.message = `Each key now labels a whole ${scope}, and moves to the next. Drop removes the ${scope}.`;
  }

  toggleAdding() {
    this.picture.isAdding = !this.picture.isAdding;
    if (this.picture.isAdding) this.message = "Drag a box round the glyph on the picture.";
  }

  /** @param {string} kind @param {Partial<Action>} details */
  send(kind, details) {
    const { scope, onEveryPage } = this;
    const action = { kind, number: ++this.count, view: this.page.view, scope, onEveryPage, ...details };
    this.pending.push(action);
    this.foresee(action);
    this.draw();
    this.resend();
  }

  resend() {
    clearTimeout(this.timer);
    if (!this.pending.length || !this.root.isConnected) return;
    this.report({ editor: this.id, attempt: ++this.attempt, actions: this.pending });
    this.timer = setTimeout(() => this.resend(), RESEND_AFTER);
  }

  /** Show a label before the server has it. @param {Action} action */
  foresee({ kind, view, box, text, scope }) {
    const { glyphs } = this.page;
    if (kind !== "label" || view !== this.page.view) return;
    for (const index of inScope(glyphs, indexOfBox(glyphs, box), scope)) {
      Object.assign(glyphs[index], { text, state: "set" });
    }
  }

  draw() {
    this.picture.show(this.page);
    this.text.show(this.page);
    this.mark();
  }

  mark() {
    const [scope, line] = [inScope, inLine].map((find) => new Set(find(this.page.glyphs, this.index, this.scope)));
    this.picture.mark(this.index, scope, line);
    this.text.mark(this.index, scope, line);
    const lines = { row: this.scope === "row", column: this.scope === "column", "every-page": this.onEveryPage };
    this.keypad.show(this.page, this.index, { ...lines, box: this.picture.isAdding }, this.message);
    this.root.ariaBusy = String(this.pending.length > 0);
  }
}
