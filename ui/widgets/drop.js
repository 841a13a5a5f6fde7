// A file that is pasted, or dropped anywhere, goes to the page's file picker (see uploads.py).

const PICKER = ".st-key-takes-drops input[type=file]";
const OPENS_PICKER = "[data-takes-drops] [data-press=Upload]"; // where the picker is behind a tab
const PICKER_WAIT_MS = 15_000;

const takesFiles = () => document.querySelector(`${PICKER}, ${OPENS_PICKER}`) !== null;

/** @param {EventTarget | null} target */
export function isTextField(target) {
  const fields = "textarea, [contenteditable], input:not([type=radio], [type=range], [type=checkbox], [type=file])";
  return target instanceof Element && target.matches(fields);
}

/** @param {File[]} files @param {number} deadline */
function handToPicker(files, deadline) {
  const picker = document.querySelector(PICKER);
  if (picker instanceof HTMLInputElement) {
    const chosen = new DataTransfer();
    for (const file of picker.multiple ? files : files.slice(0, 1)) chosen.items.add(file);
    picker.files = chosen.files;
    picker.dispatchEvent(new Event("change", { bubbles: true }));
  } else if (performance.now() < deadline) {
    setTimeout(handToPicker, 50, files, deadline);
  }
}

/** @param {DataTransfer | null} transfer */
function takeFiles(transfer) {
  const files = [...(transfer?.files ?? [])];
  if (!files.length || !takesFiles()) return;
  const tab = document.querySelector(OPENS_PICKER);
  if (tab instanceof HTMLElement && !document.querySelector(PICKER)) tab.click();
  handToPicker(files, performance.now() + PICKER_WAIT_MS);
}

/** Left alone, a browser opens a dropped file or link in place of the app. @param {DragEvent} event */
function isForThePage({ dataTransfer, target }) {
  const isOnPicker = target instanceof Element && target.closest("[data-testid=stFileUploaderDropzone]");
  return !isOnPicker && (dataTransfer?.types.includes("Files") || !isTextField(target));
}

export function takeDropsAndPastes() {
  const showInvitation = (/** @type {boolean} */ isShown) => document.body.classList.toggle("is-dropping", isShown);
  addEventListener("dragover", (event) => {
    if (!isForThePage(event) || !event.dataTransfer) return;
    event.preventDefault();
    const isWanted = takesFiles() && event.dataTransfer.types.includes("Files");
    event.dataTransfer.dropEffect = isWanted ? "copy" : "none";
    showInvitation(isWanted);
  });
  addEventListener("dragleave", (event) => event.relatedTarget || showInvitation(false));
  /** @param {DragEvent} event */
  const drop = (event) => {
    showInvitation(false);
    if (!isForThePage(event)) return;
    event.preventDefault();
    takeFiles(event.dataTransfer);
  };
  addEventListener("drop", drop, { capture: true });
  addEventListener("paste", ({ clipboardData, target }) => {
    if (!(isTextField(target) && clipboardData?.types.includes("text/plain"))) takeFiles(clipboardData);
  });
}
