// The few shapes from which the lessons' figures are made.

/** @typedef {Record<string, string | number>} Attributes */
/** @typedef {ArrayLike<number> & Iterable<number>} Numbers */

const SHADES = 16;

/**
 * @template {Element} T
 * @param {T} node @param {Attributes} attributes
 */
export function set(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return node;
}

/** @param {string} name @param {Attributes} attributes @param {(Node | string)[]} children */
export function svg(name, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  node.append(...children);
  return set(node, attributes);
}

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name @param {Attributes} attributes @param {(Node | string)[]} children
 */
export function tag(name, attributes = {}, ...children) {
  const node = document.createElement(name);
  node.append(...children);
  return set(node, attributes);
}

/** @template T @param {number} count @param {(index: number) => T} make */
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** @param {number} value */
export const clamp = (value, low = 0, high = 1) => Math.min(high, Math.max(low, value));

/** @param {number} index @param {number} width @returns {[number, number]} x and y */
export const placeOf = (index, width) => [index % width, Math.floor(index / width)];

/** @param {number} x @param {number} y @param {number} width @param {number} height */
export const box = (x, y, width, height, style = "", rx = 0) =>
  svg("rect", { x, y, width, height, rx, class: style });

/** @param {number} cx @param {number} cy @param {number} r */
export const dot = (cx, cy, r, style = "") => svg("circle", { cx, cy, r, class: style });

/** @param {string} d */
export const area = (d, style = "") => svg("path", { d, class: style });

/** @param {string} d @param {string} style @param {number} width */
export const stroke = (d, style, width) =>
  svg("path", { d, class: `line ${style}`, "stroke-width": width });

/** @param {number} x @param {number} y @param {string} words @param {number} size */
export const text = (x, y, words, size, style = "", anchor = "middle") =>
  svg("text", { x, y, "font-size": size, "text-anchor": anchor, class: style }, words);

/** @param {number} x @param {number} y @param {number} scale @param {Node[]} children */
export const moved = (x, y, scale, ...children) =>
  svg("g", { transform: `translate(${x} ${y}) scale(${scale})` }, ...children);

/** @param {number} rows @param {number} columns */
export function lattice(rows, columns, side = 60) {
  const level = times(rows + 1, (row) => `M0 ${(row * side) / rows}H${side}`);
  const upright = times(columns + 1, (column) => `M${(column * side) / columns} 0V${side}`);
  return stroke([...level, ...upright].join(""), "guide", side / 240);
}

/**
 * A path for each value of `levelOf` above 0, with a rectangle for each run of pixels.
 * @param {number} side @param {(pixel: number) => number} levelOf
 */
function runsByLevel(side, levelOf) {
  /** @type {string[]} */
  const paths = [];
  for (let y = 0; y < side; y++) {
    for (let x = 0, start = 0, level = 0; x <= side; x++) {
      const next = x < side ? levelOf(y * side + x) : 0;
      if (next === level) continue;
      if (level) paths[level] = `${paths[level] ?? ""}M${start} ${y}H${x}v1H${start}z`;
      [start, level] = [x, next];
    }
  }
  return paths;
}

/** @param {number} side @param {(pixel: number) => unknown} isOn */
export const runs = (side, isOn) => runsByLevel(side, (pixel) => (isOn(pixel) ? 1 : 0))[1] ?? "";

/** @param {Numbers} mask a square picture */
export const bitmap = (mask, style = "") =>
  area(
    runs(Math.sqrt(mask.length), (pixel) => mask[pixel]),
    `pixels ${style}`,
  );

/**
 * Levels from 0 to 1 as the opacity of a colour, so that they suit either theme.
 * @param {number} side @param {(pixel: number) => number} levelOf
 */
export function shades(side, levelOf, style = "") {
  const paths = runsByLevel(side, (pixel) => Math.round(clamp(levelOf(pixel)) * SHADES));
  const layers = paths.flatMap((d, level) => svg("path", { d, "fill-opacity": level / SHADES }));
  return svg("g", { class: `pixels ${style}` }, ...layers);
}

/**
 * Something to point at, tap or tab to. Parts with one key light up together.
 * @param {string} key @param {string} name @param {SVGElement} halo @param {Node[]} children
 */
export function part(key, name, halo, ...children) {
  halo.classList.add("halo");
  return svg("g", { "data-part": key, role: "button", "aria-label": name }, halo, ...children);
}

/** Lies over a square picture, and makes a part of each pixel. @param {number} side */
export const pixelParts = (side) =>
  set(box(0, 0, side, side, "touch"), {
    "data-pixels": side,
    "aria-label": "The picture’s pixels. The arrow keys move among them.",
    role: "application",
    tabindex: 0,
  });

/** The number in a part's key, or -1 for another kind. @param {string} key @param {string} kind */
export const indexIn = (key, kind) =>
  key.startsWith(`${kind}-`) ? Number(key.slice(kind.length + 1)) : -1;

/** Scroll a list, and never the page, to one of its items. @param {Element} list @param {HTMLElement} item */
export function reveal(list, item) {
  const lowest = item.offsetTop + item.offsetHeight + 8 - list.clientHeight;
  list.scrollTop = clamp(list.scrollTop, lowest, item.offsetTop - 8);
}

/** @param {string} name for tests and styles @param {string} caption @param {Element} picture */
export function captioned(name, caption, picture) {
  const words = tag("figcaption", {}, caption);
  return tag(
    "figure",
    { "data-figure": name, role: "group", "aria-label": caption },
    picture,
    words,
  );
}

/**
 * @param {string} name @param {string} caption @param {number} width @param {number} height
 * @param {Node[]} children
 */
export function figure(name, caption, width, height, ...children) {
  const picture = svg("svg", { class: "figure", viewBox: `0 0 ${width} ${height}` }, ...children);
  const node = captioned(name, caption, picture);
  node.style.setProperty("--aspect", String(width / height));
  return node;
}

/**
 * A square figure on paper, in the picture's own pixels.
 * @param {string} name @param {string} caption @param {number} side @param {Node[]} children
 */
export function panel(name, caption, side, ...children) {
  const margin = side / 20;
  const whole = side + 2 * margin;
  const paper = box(0, 0, whole, whole, "paper", margin * 0.7);
  return figure(name, caption, whole, whole, paper, moved(margin, margin, 1, ...children));
}
