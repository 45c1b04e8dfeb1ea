// Sends requests to the engine. They and their replies are the JSON of `src/engine/protocol.rs`.

import { EngineWorker, KILLED, OUTDATED, PATIENCE_MS } from "./workers.js";

/** @typedef {import("./workers.js").Failure} Failure */

/**
 * @typedef {object} Job
 * @property {string} request
 * @property {string | undefined} topic A newer job on the same topic outdates this one.
 * @property {(reply: string | undefined) => void} settle
 */

/** One worker, and the jobs that wait for it. */
class Lane {
  /** @type {EngineWorker | undefined} */
  #worker;
  /** @type {Job[]} */
  #waiting = [];
  /** @type {Job | undefined} */
  #running;
  #isWorking = false;
  #startedAt = 0;

  /** @param {Job} job */
  add(job) {
    if (job.topic !== undefined) this.cancel(job.topic);
    this.#waiting.push(job);
    if (!this.#isWorking) this.#work();
  }

  /** @param {string} topic */
  cancel(topic) {
    this.#waiting.filter((job) => job.topic === topic).forEach((job) => job.settle(undefined));
    this.#waiting = this.#waiting.filter((job) => job.topic !== topic);
    const job = this.#running;
    if (job?.topic !== topic) return;
    const abandon = () => this.#running === job && this.#worker?.end(OUTDATED);
    setTimeout(abandon, this.#startedAt + PATIENCE_MS - performance.now());
  }

  /** @returns {EngineWorker} */
  #living() {
    if (!this.#worker || this.#worker.failure) this.#worker = new EngineWorker();
    return this.#worker;
  }

  async #work() {
    this.#isWorking = true;
    while (this.#waiting.length > 0) {
      // The wait for the download does not count against a job.
      await this.#living().started();
      this.#running = this.#waiting.shift();
      this.#startedAt = performance.now();
      this.#running?.settle(await this.#ask(this.#running.request, 1));
      this.#running = undefined;
    }
    this.#isWorking = false;
  }

  /**
   * @param {string} request
   * @param {number} retries For a worker that was killed, which is no fault of the request.
   * @returns {Promise<string | undefined>}
   */
  async #ask(request, retries) {
    try {
      return await this.#living().call("respond", request);
    } catch (failure) {
      if (failure === KILLED && retries > 0) return this.#ask(request, retries - 1);
      return failure === OUTDATED ? undefined : /** @type {Failure} */ (failure).reply;
    }
  }
}

/** What the user is waiting for, the rest of a report, and scripts do not hold each other up. */
const lanes = { live: new Lane(), background: new Lane(), scripts: new Lane() };

/**
 * @param {keyof typeof lanes} lane
 * @param {string} request
 * @param {string} [topic]
 * @returns {Promise<string | undefined>} The reply, or nothing if the request was outdated.
 */
export function send(lane, request, topic) {
  return new Promise((settle) => lanes[lane].add({ request, topic, settle }));
}

/**
 * @param {keyof typeof lanes} lane
 * @param {string} topic
 */
export function cancel(lane, topic) {
  lanes[lane].cancel(topic);
}
