// The saved scenarios, in IndexedDB. Each is a record of its own, which is added or deleted but never
// rewritten, so two tabs cannot overwrite each other. What fails rejects with a message for the user.

/** @typedef {{ saved: string, text: string }} Saved As in `src/scenario/library.rs`. */

const STORE = "scenarios";
/** In characters. An export of more could not be read back. */
const MOST_TEXT = 100_000_000;
const FULL = "The browser's storage is full, so nothing was saved. Download a scenario file, or delete some entries.";
const OVER_LIMIT = "The library would pass its limit of 100 MB, so nothing was saved. Delete some entries.";
/** @type {Record<string, string>} By the name of the browser's error. */
const MESSAGES = {
  QuotaExceededError: FULL,
  VersionError: "The library belongs to a newer version of Actuarium, and was left as it is. Reload the page.",
  SecurityError: "The browser blocks storage for this page, so there is no library. Scenario files still work.",
};
const DAMAGED = "The browser's storage is blocked or damaged, and was left as it is. Scenario files still work.";

const otherTabs = new BroadcastChannel("actuarium.library");
/** @type {() => void} */
let onChange = () => {};
otherTabs.onmessage = () => onChange();

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * All of the work takes effect, or none of it.
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => Promise<T>} work
 * @returns {Promise<T>}
 */
async function transact(mode, work) {
  let database, transaction;
  try {
    const opening = indexedDB.open("actuarium", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { autoIncrement: true });
    database = await resultOf(opening);
    transaction = database.transaction(STORE, mode);
    const [result] = await Promise.all([work(transaction.objectStore(STORE)), committed(transaction)]);
    return result;
  } catch (error) {
    if (transaction && !transaction.error) undo(transaction);
    throw typeof error === "string" ? error : (MESSAGES[/** @type {Error} */ (error)?.name] ?? DAMAGED);
  } finally {
    database?.close();
  }
}

/**
 * @param {IDBTransaction} transaction
 * @returns {Promise<unknown>}
 */
function committed(transaction) {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
}

/** @param {IDBTransaction} transaction */
function undo(transaction) {
  try {
    transaction.abort();
  } catch {
    // It has ended by itself.
  }
}

/**
 * @param {any} record
 * @returns {Saved} For a damaged record, whatever is left of it.
 */
function salvage(record) {
  const text = typeof record?.text === "string" ? record.text : (JSON.stringify(record) ?? "");
  return { saved: String(record?.saved ?? ""), text: text.toWellFormed() };
}

function announce() {
  otherTabs.postMessage("changed");
  onChange();
}

/** @returns {Promise<string>} Pairs of a key and a `Saved`, as JSON. */
export function list() {
  return transact("readonly", async (store) => {
    const [keys, records] = await Promise.all([resultOf(store.getAllKeys()), resultOf(store.getAll())]);
    return JSON.stringify(keys.map((key, index) => [JSON.stringify(key), salvage(records[index])]));
  });
}

/**
 * @param {string} entries A list of `Saved`, as JSON.
 * @returns {Promise<number>} How many were not there yet.
 */
export async function add(entries) {
  const added = await transact("readwrite", async (store) => {
    const texts = new Set((await resultOf(store.getAll())).map((record) => salvage(record).text));
    const unknown = /** @type {Saved[]} */ (JSON.parse(entries)).filter(({ text }) => !texts.has(text) && texts.add(text));
    if ([...texts].reduce((length, text) => length + text.length, 0) > MOST_TEXT) throw OVER_LIMIT;
    unknown.forEach((entry) => store.add(entry));
    return unknown.length;
  });
  announce();
  return added;
}

/**
 * @param {string} key As `list` gave it.
 * @returns {Promise<void>}
 */
export async function remove(key) {
  await transact("readwrite", (store) => resultOf(store.delete(JSON.parse(key))));
  announce();
}

/** @param {() => void} listen It hears of every change, in any tab, in place of the last listener. */
export function watch(listen) {
  onChange = listen;
}
