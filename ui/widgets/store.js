// The browser's side of a visitor's stored work: named texts in IndexedDB, and their state.

/** @typedef {{format: number, token: string, epoch: string, serial: number}} StoreState */
/** @typedef {{records: IDBObjectStore, meta: IDBObjectStore}} Stores */

const DATABASE = "numeral-lab";
const MOST_CHARACTERS = 96e6; // to hand back at once; Streamlit takes messages of 200 MB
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

/** @param {IDBObjectStore} store */
export async function allRecords(store) {
  const [names, texts] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
  /** @type {Record<string, unknown>} */
  const records = {};
  let room = MOST_CHARACTERS;
  names.forEach((name, index) => {
    const text = typeof texts[index] === "string" ? texts[index] : "";
    room -= text.length;
    if (room >= 0) records[String(name)] = text;
  });
  return { records, isCut: room < 0 };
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
