// What a key press means, on any keyboard.

/** @typedef {{name: string, text?: string, index?: number, box?: import("./model.js").Box}} Command */

// The zeros of Latin, Arabic-Indic, Persian, Devanagari, Bengali, Gurmukhi, Gujarati and full width.
const ZEROS = [0x30, 0x660, 0x6f0, 0x966, 0x9e6, 0xa66, 0xae6, 0xff10];
/** @type {Record<string, string>} */
const SIGN_KEYS = { "*": "×", x: "×", "٫": ".", "।": ".", "،": ",", "٬": ",", "−": "-", "٪": "%", "؟": "?" };
/** @type {Record<string, string>} */
const NAMED_KEYS = {
  ArrowLeft: "left",
  ArrowRight: "right",
  ArrowUp: "up",
  ArrowDown: "down",
  Enter: "accept",
  Delete: "drop",
  Backspace: "drop",
  Escape: "glyph",
  " ": "space",
};
/** @type {Record<string, string>} */
const LETTER_KEYS = { s: "split", j: "join", r: "row", c: "column", e: "every-page", n: "next", p: "previous", u: "undo" };

/** @param {KeyboardEvent} event @param {import("./model.js").Page} page @returns {Command | undefined} */
export function commandOf(event, { choices, glosses }) {
  // On a keyboard of another script, the key in the letter's place stands for it.
  const letter = (/^[a-z]$/i.test(event.key) ? event.key : event.code.replace("Key", "")).toLowerCase();
  if ((event.ctrlKey || event.metaKey) && !event.altKey) {
    return letter === "z" && !event.shiftKey ? { name: "undo" } : undefined;
  }
  if (event.key === "Tab") return { name: event.shiftKey ? "previous" : "next" };
  if (event.altKey && event.key.length > 1) return undefined; // Alt and an arrow is Back
  const text = SIGN_KEYS[event.key] ?? event.key;
  if (choices.includes(event.key)) return { name: "label", text: event.key };
  if (choices.includes(text)) return { name: "label", text };
  const value = digitOf(event);
  const label = choices.find((each) => value !== undefined && glosses[each] === String(value));
  if (label) return { name: "label", text: label };
  const name = NAMED_KEYS[event.key] ?? LETTER_KEYS[letter];
  return name ? { name } : undefined;
}

/** @param {KeyboardEvent} event */
function digitOf({ key, code, shiftKey }) {
  if (key.length !== 1) return undefined;
  const value = ZEROS.map((zero) => key.charCodeAt(0) - zero).find((each) => each >= 0 && each <= 9);
  // French and Nepali layouts put other things on the unshifted digit keys.
  return value ?? (/^Digit\d$/.test(code) && !shiftKey ? Number(code.at(-1)) : undefined);
}
