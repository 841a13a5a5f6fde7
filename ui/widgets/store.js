// The browser's side of a visitor's stored work: named texts in IndexedDB, and their state.

/**
 * @typedef {object} StoreState
 * @property {number} format
 * @property {string} token
 * @property {string} epoch the server's copy of the work that wrote last
 * @property {number} serial of that copy's last stored change
 * @property {[string, number][]} [others] the epochs and serials of the copies that wrote before
 * @property {number} [lastChange] Unix time
 */
/** @typedef {{records: IDBObjectStore, meta: IDBObjectStore}} Stores */

const DATABASE = "numeral-lab";
const MOST_CHARACTERS = 96e6; // to hand back at once; Streamlit takes messages of 200 MB
const BULKY = ["model", "sample"]; // the kinds of record that go last
const LONGEST_OPENING = 10_000; // some browsers neither open a database nor refuse to

/** @type {Promise<IDBDatabase> | undefined} */
let opened;

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
export function result(request) {
  return new Promise((resolve, reject) => {
    request.addEventListener("success", () => resolve(request.result));
    request.addEventListener("error", () => reject(request.error));
  });
}

/**
 * One transaction, so that two tabs never see each other's half-written state.
 * @template T @param {(stores: Stores) => Promise<T>} use @returns {Promise<T>}
 */
export async function inStore(use) {
  const transaction = await (opened ??= openDatabase()).then(begin).catch(() => {
    opened = openDatabase(); // a phone may close the connection of a sleeping tab
    return opened.then(begin);
  });
  const done = new Promise((resolve, reject) => {
    transaction.addEventListener("complete", resolve);
    transaction.addEventListener("abort", () => reject(transaction.error));
  });
  const [records, meta] = ["records", "meta"].map((name) => transaction.objectStore(name));
  return (await Promise.all([use({ records, meta }), done]))[0];
}

/**
 * As many as one message can hold, and the names of the rest. Keys and corrections go first.
 * @param {IDBObjectStore} store
 */
export async function allRecords(store) {
  const [keys, texts] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
  const all = keys.map((key, index) => ({
    name: String(key),
    text: typeof texts[index] === "string" ? texts[index] : "",
    rank: String(key).startsWith("note/") ? -2 : BULKY.indexOf(String(key).split("/")[0]),
  }));
  /** @type {Record<string, string>} */
  const records = {};
  const withheld = [];
  let room = MOST_CHARACTERS;
  for (const { name, text } of all.sort((one, other) => one.rank - other.rank)) {
    if (text.length > room) withheld.push(name);
    else [records[name], room] = [text, room - text.length];
  }
  return { records, withheld };
}

/** @param {IDBDatabase} database */
function begin(database) {
  return database.transaction(["records", "meta"], "readwrite");
}

/** @returns {Promise<IDBDatabase>} */
async function openDatabase() {
  const request = indexedDB.open(DATABASE, 1);
  request.addEventListener("upgradeneeded", () => {
    request.result.createObjectStore("records");
    request.result.createObjectStore("meta");
  });
  /** @type {Promise<never>} */
  const tooLong = new Promise((_, reject) => setTimeout(reject, LONGEST_OPENING));
  const database = await Promise.race([result(request), tooLong]);
  database.addEventListener("versionchange", () => database.close());
  return database;
}
