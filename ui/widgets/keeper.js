// Stores the parcels that keeping.py sends, and hands back what the server lacks.
import { allRecords, inStore, result } from "./store.js";

/** @import { Stores, StoreState } from "./store.js" */

/**
 * @typedef {object} Parcel
 * @property {number} format
 * @property {string} cookie its name
 * @property {string} token
 * @property {string} epoch the server's copy of the work; serials count within it
 * @property {string[]} merged the store's older states that this epoch includes
 * @property {number} since the parcel holds the changes after this serial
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
const otherTabs = new BroadcastChannel("numeral-lab");
otherTabs.addEventListener("message", () => beginAfresh());
addEventListener("numeral-lab-parcel", (event) => receive(/** @type {CustomEvent} */ (event).detail));

/** @type {Parcel | undefined} */
let latest;
/** @type {((name: string, value: object) => void) | undefined} */
let speak;
let queue = Promise.resolve();
let awaited = ""; // the session and its `heard`, while a message is on its way
let patience = FIRST_PATIENCE;
let problem = "";
let toldProblemTo = "";
let cookieToken = "";
let isLeaving = false;

/** @param {{data: Parcel, setTriggerValue: (name: string, value: object) => void}} component */
export default function keeper({ data, setTriggerValue }) {
  speak = setTriggerValue;
  receive(data);
}

/** @param {Parcel} data */
function receive(data) {
  const isOld = latest?.session === data.session && latest.count >= data.count;
  if (!isOld) latest = data;
  take(isOld && latest ? latest : data);
}

/** @param {Parcel} parcel */
function take(parcel) {
  queue = queue.then(async () => {
    if (isLeaving) return;
    if (parcel.nextToken) return forget(parcel);
    const message = await handle(parcel);
    if (message) tell(parcel, message);
  });
}

/** @param {Parcel} parcel @returns {Promise<object | undefined>} what to tell the server */
async function handle(parcel) {
  const own = ownTab();
  const isOwed = own?.token === parcel.token && own.id !== parcel.tabId && !parcel.hasTab;
  const tab = isOwed ? own.text : undefined;
  const isNew = !isOwed && (own?.text !== parcel.tab || own.id !== parcel.tabId);
  let message;
  try {
    if (!problem) message = await inStore((stores) => store(parcel, stores, tab, isNew));
  } catch (error) {
    problem = error instanceof Error && error.name === "QuotaExceededError" ? "full" : "refused";
  }
  if (message) return message;
  setCookie(parcel.cookie, parcel.token);
  if (isNew) keepOwnTab({ token: parcel.token, id: parcel.tabId, text: parcel.tab });
  if (problem && (toldProblemTo !== parcel.session || parcel.isRestoring)) {
    toldProblemTo = parcel.session;
    return { problem, tab };
  }
  return isOwed ? { tab } : undefined;
}

/**
 * Nothing is written until the server's copy includes what is stored here.
 * @param {Parcel} parcel
 * @param {Stores} stores
 * @param {string | undefined} tab this tab's record, if the server lacks it
 * @param {boolean} hasNewTab
 */
async function store(parcel, { records, meta }, tab, hasNewTab) {
  /** @type {StoreState | undefined} */
  const state = await result(meta.get("state"));
  if (state && state.format > parcel.format) {
    problem = "newer";
    return undefined;
  }
  if (state && state.token !== parcel.token && /^[0-9a-f]{32}$/.test(state.token)) {
    return { token: state.token };
  }
  const name = `${state?.epoch}:${state?.serial}`.slice(0, 64);
  const isSameEpoch = state?.epoch === parcel.epoch && Number.isInteger(state.serial);
  if (parcel.isRestoring || (state && !isSameEpoch && !parcel.merged.includes(name))) {
    const lastTab = parcel.hasTab ? undefined : await result(meta.get("tab"));
    return { ...(await allRecords(records)), state: name, tab: tab ?? lastTab };
  }
  const reached = state ? (isSameEpoch ? state.serial : 0) : -1;
  if (reached < parcel.since) return { since: reached };
  if (reached < parcel.serial || !isSameEpoch) {
    for (const [key, text] of Object.entries(parcel.records)) {
      if (text === null) records.delete(key);
      else records.put(text, key);
    }
    const { format, token, epoch, serial } = parcel;
    meta.put({ format, token, epoch, serial }, "state");
  }
  if (hasNewTab) meta.put(parcel.tab, "tab");
  return undefined;
}

/** One message at a time, and again if it seems lost. @param {Parcel} parcel @param {object} message */
function tell(parcel, message) {
  const turn = `${parcel.session}:${parcel.heard}`;
  if (!speak || awaited === turn || parcel !== latest) return;
  awaited = turn;
  speak("message", message);
  setTimeout(() => {
    if (!latest || `${latest.session}:${latest.heard}` !== turn) return;
    [awaited, toldProblemTo, patience] = ["", "", 2 * patience];
    take(latest);
  }, patience);
}

/** @param {Parcel} parcel */
async function forget(parcel) {
  // A tab that slept through "Start over" must not wipe the next person's work.
  const isOurs = await inStore(async ({ records, meta }) => {
    const state = await result(meta.get("state"));
    if (!parcel.askedToForget && state?.token !== parcel.token) return false;
    records.clear();
    meta.clear();
    return true;
  }).catch(() => parcel.askedToForget);
  if (isOurs) {
    setCookie(parcel.cookie, parcel.nextToken);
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
