// Stores the updates that keeping.py sends, and hands back what the server lacks.
import { allRecords, inStore, result } from "./store.js";

/** @import { Stores, StoreState } from "./store.js" */

/**
 * @typedef {object} Update
 * @property {number} format
 * @property {string} cookie its name
 * @property {string} token
 * @property {string} epoch the server's copy of the work; serials count within it
 * @property {number} lastChange when the visitor last changed that copy
 * @property {string} problem why the server believes that we cannot store
 * @property {string[]} merged the store's older states that this epoch includes
 * @property {number} since the update holds the changes after this serial
 * @property {number} serial
 * @property {Record<string, string | null>} records
 * @property {boolean} isRestoring
 * @property {string} nextToken set by "Start over"
 * @property {boolean} askedToForget
 * @property {string} session
 * @property {number} count
 * @property {number} heard how many of our messages the session has had
 * @property {string} tabId
 * @property {boolean} hasTab
 * @property {string} tab
 */

const TAB_KEY = "numeral-lab-tab";
const COOKIE_SECONDS = 90 * 24 * 60 * 60;
const FIRST_PATIENCE = 5000;
const FIRST_RETRY = 2000;
const LONGEST_RETRY = 60_000;
const MOST_EPOCHS = 32;
/** @type {Record<string, string>} */
const PROBLEMS = { QuotaExceededError: "full", VersionError: "newer" };
const otherTabs = new BroadcastChannel("numeral-lab");
otherTabs.addEventListener("message", () => beginAfresh());
addEventListener("numeral-lab-update", (event) => receive(/** @type {CustomEvent} */ (event).detail));

/** @type {Update | undefined} */
let latest;
/** @type {((name: string, value: object) => void) | undefined} */
let speak;
let queue = Promise.resolve();
let awaited = ""; // the session and its `heard`, while a message is on its way
let patience = FIRST_PATIENCE;
let problem = "";
let retryDelay = FIRST_RETRY;
let isPaused = false; // after a problem, until the next try
let cookieToken = "";
let isLeaving = false;

/** @param {{data: Update, setTriggerValue: (name: string, value: object) => void}} component */
export default function keeper({ data, setTriggerValue }) {
  speak = setTriggerValue;
  receive(data);
}

/** @param {Update} data */
function receive(data) {
  const isOld = latest?.session === data.session && latest.count >= data.count;
  if (!isOld) latest = data;
  take(isOld && latest ? latest : data);
}

/** @param {Update} update */
function take(update) {
  queue = queue.then(async () => {
    if (isLeaving) return;
    if (update.nextToken) return forget(update);
    const message = await handle(update);
    if (message) tell(update, message);
  });
}

/** @param {Update} update @returns {Promise<object | undefined>} what to tell the server */
async function handle(update) {
  const own = ownTab();
  const isOwed = own?.token === update.token && own.id !== update.tabId && !update.hasTab;
  const tab = isOwed ? own.text : undefined;
  const isNew = !isOwed && (own?.text !== update.tab || own.id !== update.tabId);
  if (!isPaused) {
    try {
      const message = await inStore((stores) => store(update, stores, tab, isNew || !!problem));
      if (message) return message;
      [problem, retryDelay] = ["", FIRST_RETRY];
    } catch (error) {
      problem = (error instanceof Error && PROBLEMS[error.name]) || "refused";
      retryLater();
    }
  }
  setCookie(update.cookie, update.token);
  if (isNew) keepOwnTab({ token: update.token, id: update.tabId, text: update.tab });
  if (problem !== update.problem || (problem && update.isRestoring)) return { problem, tab };
  return isOwed ? { tab } : undefined;
}

/** A store that was full, or would not open, may work again. */
function retryLater() {
  isPaused = true;
  setTimeout(() => {
    isPaused = false;
    if (latest) take(latest);
  }, retryDelay);
  retryDelay = Math.min(2 * retryDelay, LONGEST_RETRY);
}

/**
 * Nothing is written until the server's copy includes what is stored here.
 * @param {Update} update
 * @param {Stores} stores
 * @param {string | undefined} tab this tab's record, if the server lacks it
 * @param {boolean} hasNewTab
 */
async function store(update, { records, meta }, tab, hasNewTab) {
  /** @type {StoreState | undefined} */
  const state = await result(meta.get("state"));
  if (state && state.format > update.format) throw new DOMException("", "VersionError");
  if (state && state.token !== update.token && /^[0-9a-f]{32}$/.test(state.token)) {
    return { token: state.token };
  }
  const name = `${state?.epoch}:${state?.serial}`.slice(0, 64);
  const isSameEpoch = state?.epoch === update.epoch && Number.isInteger(state.serial);
  const serials = serialsReached(state);
  if (update.isRestoring || (state && !isSameEpoch && !update.merged.includes(name))) {
    const lastTab = update.hasTab ? undefined : await result(meta.get("tab"));
    const facts = { state: name, reached: serials.get(update.epoch), lastChange: state?.lastChange };
    return { ...(await allRecords(records)), ...facts, tab: tab ?? lastTab };
  }
  const reached = state ? (serials.get(update.epoch) ?? 0) : -1;
  if (reached < update.since) return { since: reached };
  if (reached < update.serial || !isSameEpoch) {
    for (const [key, text] of Object.entries(update.records)) {
      if (text === null) records.delete(key);
      else records.put(text, key);
    }
    const { format, token, epoch, serial } = update;
    serials.delete(epoch);
    const others = [...serials].slice(-MOST_EPOCHS);
    const lastChange = Math.max(update.lastChange, state?.lastChange || 0);
    meta.put({ format, token, epoch, serial, others, lastChange }, "state");
  }
  if (hasNewTab) meta.put(update.tab, "tab");
  return undefined;
}

/** How far the store has got in each server's journal. @param {StoreState | undefined} state */
function serialsReached(state) {
  const others = Array.isArray(state?.others) ? state.others : [];
  /** @type {[string, number][]} */
  const all = state ? [...others, [state.epoch, state.serial]] : [];
  return new Map(all.filter((each) => Number.isInteger(each?.[1])));
}

/** One message at a time, and again if it seems lost. @param {Update} update @param {object} message */
function tell(update, message) {
  const turn = `${update.session}:${update.heard}`;
  if (!speak || awaited === turn || update !== latest) return;
  awaited = turn;
  speak("message", message);
  setTimeout(() => {
    if (!latest || `${latest.session}:${latest.heard}` !== turn) return;
    [awaited, patience] = ["", 2 * patience];
    take(latest);
  }, patience);
}

/** @param {Update} update */
async function forget(update) {
  // A tab that slept through "Start over" must not wipe the next person's work.
  const isOurs = await inStore(async ({ records, meta }) => {
    const state = await result(meta.get("state"));
    if (!update.askedToForget && state?.token !== update.token) return false;
    records.clear();
    meta.clear();
    return true;
  }).catch(() => update.askedToForget);
  if (isOurs) {
    setCookie(update.cookie, update.nextToken);
    otherTabs.postMessage("forgotten");
  }
  beginAfresh();
}

function beginAfresh() {
  isLeaving = true;
  keepOwnTab(undefined);
  location.replace(location.pathname);
}

/** @param {string} name @param {string} token */
function setCookie(name, token) {
  if (cookieToken === token) return;
  cookieToken = token;
  const secure = location.protocol === "https:" ? "; secure" : "";
  try {
    document.cookie = `${name}=${token}; path=/; max-age=${COOKIE_SECONDS}; samesite=lax${secure}`;
  } catch {
    // The store holds the token too.
  }
}

/** @typedef {{token: string, id: string, text: string}} OwnTab */

/** Each tab keeps its own drawings, so that no other tab overwrites them. @returns {OwnTab | undefined} */
function ownTab() {
  try {
    return JSON.parse(sessionStorage.getItem(TAB_KEY) ?? "") ?? undefined;
  } catch {
    return undefined;
  }
}

/** @param {OwnTab | undefined} tab */
function keepOwnTab(tab) {
  try {
    if (tab) sessionStorage.setItem(TAB_KEY, JSON.stringify(tab));
    else sessionStorage.removeItem(TAB_KEY);
  } catch {
    // The store holds the last tab's drawings too.
  }
}
