// Passes a fragment's update to keeper.js. A component's script travels with every run, so it is tiny.

/** @param {{data: unknown}} component */
export default function relay({ data }) {
  dispatchEvent(new CustomEvent("numeral-lab-update", { detail: data }));
}
