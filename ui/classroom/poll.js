// Reruns its fragment every few seconds, as `run_every` would, but stops when a lesson is chosen:
// a tick that reached the server after the change of page would empty the lesson.

const TICK_MS = 3000;

/** @type {WeakSet<HTMLElement>} */
const polling = new WeakSet();

/**
 * @param {{parentElement: HTMLElement,
 *   setTriggerValue: (name: string, value: unknown) => void}} component
 */
export default function ({ parentElement, setTriggerValue }) {
  if (polling.has(parentElement)) return;
  polling.add(parentElement);
  const timer = setInterval(() => {
    if (parentElement.isConnected) setTriggerValue("tick", true);
    else stop();
  }, TICK_MS);

  /** @param {Event} event */
  function stopForLesson({ target }) {
    if (target instanceof Element && target.closest(".result [data-press]")) stop();
  }

  function stop() {
    clearInterval(timer);
    removeEventListener("click", stopForLesson, true);
  }

  addEventListener("click", stopForLesson, true);
}
