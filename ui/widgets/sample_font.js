// Lets the font of samples stand in for just those labels that this device cannot draw.

// Ours, which ends the CSS variable `--scripts`, and Streamlit's, which its widgets use.
const FAMILIES = ["Samples", "Source Sans"];
// No font has these. Firefox draws a wider box for the second kind.
const UNASSIGNED = ["\u0378", "\u{1fffd}"];

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
/** @type {{font: string, faces: FontFace[]}} */
let shown = { font: "", faces: [] };

/** @param {string} character */
function extent(character) {
  ruler.font = "100px sans-serif";
  const size = ruler.measureText(character);
  return `${size.width} ${size.actualBoundingBoxAscent} ${size.actualBoundingBoxDescent} ${size.actualBoundingBoxRight}`;
}

/** @param {{data: {labels: string[], font: string}}} component */
export default function ({ data }) {
  if (data.font === shown.font) return;
  for (const face of shown.faces) document.fonts.delete(face);
  const boxes = UNASSIGNED.map(extent);
  const missing = data.labels.filter((label) => [...label].some((each) => boxes.includes(extent(each))));
  const unicodeRange = [...missing.join("")].map((each) => `U+${each.codePointAt(0)?.toString(16)}`).join();
  const file = Uint8Array.from(atob(data.font), (each) => each.charCodeAt(0));
  const faces = unicodeRange ? FAMILIES.map((name) => new FontFace(name, file, { unicodeRange, weight: "100 900" })) : [];
  for (const face of faces) document.fonts.add(face);
  shown = { font: data.font, faces };
}
