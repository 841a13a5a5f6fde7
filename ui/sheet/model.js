// What editor.py sends, and ways to find one's way about in it.

/** @typedef {[number, number, number, number]} Box left, top, right, bottom in the file's pixels */
/** @typedef {"glyph" | "row" | "column"} Scope */
/**
 * @typedef {object} Glyph
 * @property {Box} box
 * @property {string} text
 * @property {"sure" | "unsure" | "set"} state
 * @property {string} remark
 * @property {number} row
 * @property {number} number
 * @property {[number, number] | null} place its row and column on a form
 * @property {[number, number | null]} lines the row and column that it is dropped with
 */
/**
 * @typedef {object} Page
 * @property {string} view names the file, the page, the alphabet and the turn
 * @property {[number, number]} size
 * @property {Glyph[]} glyphs in reading order
 * @property {number[][][]} grid rows of cells of indices into `glyphs`
 * @property {number[]} tables how many of those rows each table has; other rows follow
 * @property {Box[]} unread
 * @property {string} note
 * @property {Record<string, string>} glosses the value or name of each label
 * @property {string[]} choices labels, then signs
 * @property {number} pages
 * @property {number} unsureElsewhere
 * @property {string | null} undo
 * @property {[string, number]} done the editor and the number of its last action that was made
 * @property {Box | null} focus
 * @property {string} message
 */

/** @param {Glyph[]} glyphs @param {Box | null | undefined} box */
export function indexOfBox(glyphs, box) {
  return box ? glyphs.findIndex((glyph) => glyph.box.every((side, i) => side === box[i])) : -1;
}

/** The glyphs that a label would go to. @param {Glyph[]} glyphs @param {number} index @param {Scope} scope */
export function inScope(glyphs, index, scope) {
  if (scope === "glyph") return glyphs[index] ? [index] : [];
  const [place, axis] = [glyphs[index]?.place, axisOf(scope)];
  return [...glyphs.keys()].filter((i) => place && glyphs[i].place?.[axis] === place[axis]);
}

/** The glyphs that Delete would take. @param {Glyph[]} glyphs @param {number} index @param {Scope} scope */
export function inLine(glyphs, index, scope) {
  const line = (/** @type {number} */ i) => glyphs[i]?.lines[axisOf(scope)];
  return [...glyphs.keys()].filter((i) => scope !== "glyph" && line(index) && line(i) === line(index));
}

/** The first glyph of the form's next row or column. @param {Glyph[]} glyphs @param {number} index @param {Scope} scope */
export function nextLine(glyphs, index, scope) {
  const line = (/** @type {number} */ i) => glyphs[i]?.place?.[axisOf(scope)] ?? 0;
  return least([...glyphs.keys()].filter((i) => line(i) > line(index)), line);
}

/** @param {Glyph[]} glyphs @param {number} index @param {1 | -1} step */
export function nextUnsure(glyphs, index, step) {
  const ahead = (/** @type {number} */ i) => (i - index) * step;
  return least([...glyphs.keys()].filter((i) => glyphs[i].state === "unsure" && ahead(i) > 0), ahead);
}

/** The nearest glyph in the row above or below. @param {Glyph[]} glyphs @param {number} index @param {1 | -1} step */
export function inNextRow(glyphs, index, step) {
  const { row, box } = glyphs[index];
  const others = [...glyphs.keys()].filter((i) => glyphs[i].row === row + step);
  return least(others, (i) => Math.abs(glyphs[i].box[0] + glyphs[i].box[2] - box[0] - box[2]));
}

/**
 * The box at a point, or the nearest within `reach`; of boxes that overlap, the smallest.
 * @param {Box[]} boxes @param {number} x @param {number} y @param {number} reach
 */
export function boxAt(boxes, x, y, reach) {
  const distances = boxes.map(([left, top, right, bottom]) =>
    Math.hypot(Math.max(left - x, 0, x - right), Math.max(top - y, 0, y - bottom)),
  );
  const nearest = distances.reduce((a, b) => Math.min(a, b), reach);
  const area = (/** @type {number} */ i) => (boxes[i][2] - boxes[i][0]) * (boxes[i][3] - boxes[i][1]);
  return least([...boxes.keys()].filter((i) => distances[i] === nearest), area);
}

/** @param {string} tag @param {string} className @param {...(Node | string)} children */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** A glyph with its value or name beside it. @param {Page} page @param {string} text */
export function withGloss(page, text) {
  const gloss = page.glosses[text] ?? text;
  const isWord = text.replace(/\p{M}/gu, "").length > 2; // a user's label may be one
  return [element("b", isWord ? "word" : "", text), element("small", "", gloss === text ? "" : gloss)];
}

/** Scroll a pane, and never the page, until its child is in view. @param {Element} pane @param {Element} child */
export function reveal(pane, child) {
  const [outer, inner] = [pane.getBoundingClientRect(), child.getBoundingClientRect()];
  if (inner.top < outer.top + 16 || inner.bottom > outer.bottom) {
    pane.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
  if (inner.left < outer.left || inner.right > outer.right) {
    pane.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
}

/** @param {Scope} scope */
function axisOf(scope) {
  return scope === "row" ? 0 : 1;
}

/** The first index with the least measure, or -1. @param {number[]} indices @param {(index: number) => number} measure */
function least(indices, measure) {
  return indices.reduce((best, i) => (best < 0 || measure(i) < measure(best) ? i : best), -1);
}
