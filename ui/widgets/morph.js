/**
 * Make `root` hold `markup`, changing only what differs: bars glide, the focus stays, and a press
 * that began before the change still lands. An element whose `data-press` differs is a new one.
 *
 * @param {Element} root
 * @param {string} markup
 */
export function morph(root, markup) {
  const wanted = document.createElement("div");
  wanted.innerHTML = markup;
  matchChildren(root, wanted);
}

/**
 * @param {Node} shown
 * @param {Node} wanted
 */
function matchChildren(shown, wanted) {
  const children = [...wanted.childNodes];
  while (shown.childNodes.length > children.length) shown.lastChild?.remove();
  children.forEach((child, index) => {
    const present = shown.childNodes[index];
    if (!present) shown.appendChild(child);
    else if (!present.isEqualNode(child)) match(present, child);
  });
}

/**
 * @param {ChildNode} shown
 * @param {ChildNode} wanted
 */
function match(shown, wanted) {
  const isSameThing =
    shown instanceof Element &&
    wanted instanceof Element &&
    shown.tagName === wanted.tagName &&
    shown.getAttribute("data-press") === wanted.getAttribute("data-press");
  if (!isSameThing) {
    shown.replaceWith(wanted);
    return;
  }
  for (const name of shown.getAttributeNames()) {
    if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
  }
  for (const { name, value } of wanted.attributes) shown.setAttribute(name, value);
  matchChildren(shown, wanted);
}
