// Reads files on a worker of their own. Requests and replies are those of `src/import/protocol.rs`.

import { EngineWorker, OUTDATED } from "./workers.js";

/** @typedef {import("./workers.js").Failure} Failure */

const UNREADABLE = "The file could not be opened. If it has changed or moved, choose it again.";

/** @type {EngineWorker | undefined} */
let worker;
let isBusy = false;
let latest = 0;

/**
 * @param {string} request
 * @param {Blob[]} files
 * @returns {Promise<string | undefined>} The reply, or nothing if a newer request came. It rejects with a message.
 */
export async function read(request, files) {
  if (isBusy) release();
  const turn = ++latest;
  const bytes = await new Blob(files).arrayBuffer().catch(() => Promise.reject(UNREADABLE));
  if (turn !== latest) return undefined;
  worker = EngineWorker.renew(worker, "spreadsheets");
  isBusy = true;
  try {
    return await worker.call("read", request, new Uint8Array(bytes));
  } catch (failure) {
    if (failure === OUTDATED) return undefined;
    throw /** @type {Failure} */ (failure).message;
  } finally {
    if (turn === latest) isBusy = false;
  }
}

/** Ends any reading, and gives the worker's memory back. */
export function release() {
  worker?.end(OUTDATED);
  isBusy = false;
  latest += 1;
}
