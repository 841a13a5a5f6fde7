// What every page needs once: our style, the shared components, the menus, and a tame history.
import { takeDropsAndPastes } from "./drop.js";
import { runMenus } from "./menus.js";
import { showPad } from "./pad.js";
import { showPressable } from "./pressable.js";
import { preview } from "./preview.js";

const pushState = History.prototype.pushState;
const sheet = document.body.appendChild(document.createElement("style"));

// Streamlit adds a step to the history whenever the query changes, so Back would have to be pressed
// once for each. Only a change of page is a step.
history.pushState = (state, unused, url) => {
  const isSamePage = new URL(url ?? "", location.href).pathname === location.pathname;
  (isSamePage ? history.replaceState : pushState).call(history, state, unused, url);
};

runMenus();
takeDropsAndPastes();

// component.py's `shared_component` calls these.
const sharedComponents = { pad: showPad, pressable: showPressable, preview: preview.receive.bind(preview) };
Object.assign(window, { sharedComponents });
dispatchEvent(new Event("frame-loaded"));

/** @param {{data: {style: string}, parentElement: HTMLElement}} component */
export default function ({ data, parentElement }) {
  if (sheet.textContent !== data.style) sheet.textContent = data.style;
  // Streamlit tells only components its theme; this runs again when the visitor changes that.
  const page = getComputedStyle(parentElement).getPropertyValue("--st-background-color");
  document.body.style.setProperty("--page", page);
}
