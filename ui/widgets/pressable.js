// Markup from the server, in which anything with `data-press` reports that value when pressed.
import { morph } from "./morph.js";

const ARROWS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** @type {WeakMap<HTMLElement, {root: HTMLElement, markup: string}>} */
const shown = new WeakMap();

/** @param {EventTarget | null} target */
function pressableAt(target) {
  return target instanceof Element ? target.closest("[data-press]") : null;
}

/** @param {KeyboardEvent} event */
function moveAmongRadios(event) {
  const step = ARROWS[/** @type {keyof ARROWS} */ (event.key)];
  const radio = pressableAt(event.target);
  const radios = [...(radio?.closest(".radios")?.querySelectorAll("button") ?? [])];
  if (!step || !radios.length) return;
  event.preventDefault();
  radios.at((radios.findIndex((each) => each === radio) + step) % radios.length)?.focus();
}

/**
 * @param {{parentElement: HTMLElement, data: {markup: string},
 *   setTriggerValue: (name: string, value: unknown) => void}} component
 */
export function showPressable({ parentElement, data, setTriggerValue }) {
  const root =
    shown.get(parentElement)?.root ?? parentElement.appendChild(document.createElement("div"));
  if (shown.get(parentElement)?.markup !== data.markup) morph(root, data.markup);
  shown.set(parentElement, { root, markup: data.markup });
  root.onkeydown = moveAmongRadios;
  root.onclick = (event) => {
    const pressed = pressableAt(event.target);
    const wantsNewTab = event.ctrlKey || event.metaKey || event.shiftKey;
    if (!pressed || (wantsNewTab && pressed.hasAttribute("href"))) return;
    event.preventDefault();
    setTriggerValue("press", pressed.getAttribute("data-press"));
  };
}
