// Runs the chunks of a simulation or a search on a pool and merges their summaries in order, as
// `src/engine/threads.rs` does natively. Replies are the JSON of `src/engine/protocol.rs`.

import { Pool } from "./pool.js";
import { Failure } from "./workers.js";

/** @typedef {import("./pool.js").Seat} Seat */
/** @typedef {{ chunks: number, summaries: Uint8Array[] }} Checkpoint The first so many chunks. */

const UPDATE_MS = 250;
/** With a second chunk in its queue, a worker does not wait while the page's thread is drawing. */
const CALLS_PER_WORKER = 2;
/** At most about so many summaries wait for a slow chunk, and so many for a merge. */
const BACKLOG = 32;

/**
 * @param {Uint8Array[]} pieces
 * @returns {Uint8Array}
 */
function joined(pieces) {
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

export class Run {
  isStopped = false;
  /** Hears that a worker has been lost and its work given to a new one. */
  onReplaced = () => {};
  /** @type {((reply: string) => void) | undefined} Hears of partial results. */
  onUpdate;
  #computed;
  #options;
  #chunks = 0;
  #next = 0;
  /** @type {Checkpoint} It never takes in the last chunk, whose size depends on the number of paths. */
  #done = { chunks: 0, summaries: [] };
  /** @type {Map<number, Uint8Array>} Finished chunks that are not yet in the checkpoint. */
  #early = new Map();
  /** @type {Map<number, Promise<Uint8Array>>} */
  #running = new Map();
  #isMerging = false;
  /** How many chunks the last merge took in. */
  #merged = 0;
  #updatedAt = performance.now();

  /**
   * @param {string} model
   * @param {string} scenario
   * @param {string} computed The report that the simulation adds to.
   * @param {string} options
   */
  constructor(model, scenario, computed, options) {
    this.model = model;
    this.scenario = scenario;
    this.#computed = computed;
    this.#options = options;
  }

  /**
   * @param {Seat[]} seats
   * @param {Run} [earlier] A stopped run of the same scenario, but for its number of paths.
   * @returns {Promise<string | undefined>} The last reply, or nothing if the run was stopped.
   */
  async finish(seats, earlier) {
    if (earlier) this.#done = { chunks: earlier.#done.chunks, summaries: [...earlier.#done.summaries] };
    try {
      const reply = await this.#run(seats);
      return this.isStopped ? undefined : reply;
    } catch (failure) {
      if (!(failure instanceof Failure)) throw failure;
      return this.isStopped ? undefined : failure.reply;
    } finally {
      this.isStopped = true;
    }
  }

  /**
   * @param {Seat[]} seats
   * @returns {Promise<string | undefined>}
   */
  async #run(seats) {
    const loads = seats.map((seat) => seat.attempt(this, (_, loaded) => loaded));
    const loaded = await Promise.any(loads).catch(({ errors }) => Promise.reject(errors[0]));
    this.#chunks = JSON.parse(loaded).ok?.chunks ?? 0;
    if (this.#chunks === 0) return loaded;
    if (this.#done.chunks >= this.#chunks) this.#done = { chunks: 0, summaries: [] };
    this.#next = this.#done.chunks;
    const hands = Array.from({ length: CALLS_PER_WORKER }, () => seats).flat();
    await Promise.all(hands.map((seat) => this.#work(seat, hands.length + BACKLOG)));
    if (this.isStopped) return undefined;
    return this.#report(seats[0], joined([...this.#done.summaries, ...this.#early.values()]));
  }

  /**
   * @param {Seat} seat
   * @param {number} lead How far it may run ahead of the slowest chunk.
   */
  async #work(seat, lead) {
    while (!this.isStopped && this.#next < this.#chunks) {
      if (this.#next - this.#done.chunks >= lead) await this.#running.get(this.#done.chunks);
      else await this.#runChunk(seat, this.#next++);
      if (this.#isMergeDue()) await this.#merge(seat);
    }
  }

  /**
   * @param {Seat} seat
   * @param {number} chunk
   */
  async #runChunk(seat, chunk) {
    const summary = seat.attempt(this, (worker) => worker.call("chunk", chunk));
    this.#running.set(chunk, summary);
    this.#early.set(chunk, await summary);
    this.#running.delete(chunk);
    const done = this.#done;
    for (let next; done.chunks < this.#chunks - 1 && (next = this.#early.get(done.chunks)); done.chunks++) {
      done.summaries.push(next);
      this.#early.delete(done.chunks);
    }
  }

  /** @returns {boolean} */
  #isUpdateDue() {
    return this.onUpdate !== undefined && performance.now() - this.#updatedAt >= UPDATE_MS;
  }

  /** @returns {boolean} */
  #isMergeDue() {
    const waiting = this.#done.summaries.length;
    if (this.#isMerging || this.isStopped || this.#running.size === 0) return false;
    return waiting > BACKLOG || (this.#done.chunks > this.#merged && this.#isUpdateDue());
  }

  /** @param {Seat} seat */
  async #merge(seat) {
    this.#isMerging = true;
    this.#merged = this.#done.chunks;
    const { summaries } = this.#done;
    const [count, bytes] = [summaries.length, joined(summaries)];
    const merged = await seat.attempt(this, (worker) => worker.call("merge", bytes));
    summaries.splice(0, count, merged);
    if (this.#isUpdateDue() && !this.isStopped) {
      const reply = await this.#report(seat, merged);
      if (!this.isStopped) this.onUpdate?.(reply);
      this.#updatedAt = performance.now();
    }
    this.#isMerging = false;
  }

  /**
   * @param {Seat} seat
   * @param {Uint8Array} summaries
   * @returns {Promise<string>}
   */
  #report(seat, summaries) {
    return seat.attempt(this, (worker) => worker.call("report", summaries, this.#computed, this.#options));
  }
}

const pagePool = new Pool();
/** @type {Run | undefined} */
let pageRun;

/**
 * Starts the page's simulation in place of the last.
 * @param {string} model
 * @param {string} scenario
 * @param {string} computed
 * @param {boolean} carriesOn Whether only the number of paths differs from the last.
 * @param {(reply: string | undefined) => void} listen It gets nothing when a worker is replaced.
 */
export function simulate(model, scenario, computed, carriesOn, listen) {
  stop();
  const run = new Run(model, scenario, computed, "{}");
  run.onUpdate = listen;
  run.onReplaced = () => listen(undefined);
  run.finish(pagePool.seats(), carriesOn ? pageRun : undefined).then((reply) => reply && listen(reply));
  pageRun = run;
}

export function stop() {
  if (pageRun) pageRun.isStopped = true;
}
