// Runs the engine in web workers. Requests and replies are the JSON of `src/engine/protocol.rs`.

/** A request that runs longer than this is given up, and its worker replaced. */
const TIME_LIMIT_SECONDS = 20;
/** Outdated work may finish for this long, which is cheaper than starting a new worker. */
const PATIENCE_MS = 300;

/**
 * @typedef {object} Job
 * @property {string} request
 * @property {string | undefined} topic A newer job on the same topic outdates this one.
 * @property {(reply: string | undefined) => void} settle
 */

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/**
 * Compiles the engine once for all workers. After a failure the next call tries again.
 * @returns {Promise<WebAssembly.Module>}
 */
function loadEngine() {
  compiled ??= fetch(new URL("worker_bg.wasm", import.meta.url), { cache: "no-cache" })
    .then((response) => response.arrayBuffer())
    .then((bytes) => WebAssembly.compile(bytes));
  return compiled.catch((error) => {
    compiled = undefined;
    throw error;
  });
}

/**
 * @param {"internal" | "too-large"} kind
 * @param {string} message
 * @returns {string}
 */
function failure(kind, message) {
  return JSON.stringify({ error: { kind, path: null, message } });
}

const NOT_LOADED = failure("internal", "The engine could not be loaded. Check the connection and try again.");
const CRASHED = failure("internal", "The engine failed on these inputs and was restarted. This is a bug.");
const TIMED_OUT = failure("too-large", `The calculation passed the limit of ${TIME_LIMIT_SECONDS} seconds.`);

/** One worker, and the jobs that wait for it. */
class Lane {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Job[]} */
  #waiting = [];
  /** @type {Job | undefined} */
  #running;
  /** @type {number[]} */
  #timers = [];
  #startedAt = 0;

  /** @param {Job} job */
  add(job) {
    if (job.topic !== undefined) this.cancel(job.topic);
    this.#waiting.push(job);
    this.#startNext();
  }

  /** @param {string} topic */
  cancel(topic) {
    this.#waiting.filter((job) => job.topic === topic).forEach((job) => job.settle(undefined));
    this.#waiting = this.#waiting.filter((job) => job.topic !== topic);
    if (this.#running?.topic === topic) {
      this.#abandonAfter(this.#startedAt + PATIENCE_MS - performance.now(), undefined);
    }
  }

  /** @returns {Promise<Worker | undefined>} Nothing if the engine cannot be loaded. */
  async #prepare() {
    const module = await loadEngine().catch(() => undefined);
    if (module) this.#worker ??= this.#spawn(module);
    return this.#worker;
  }

  async #startNext() {
    if (this.#running || this.#waiting.length === 0) return;
    const worker = this.#worker ?? (await this.#prepare());
    const job = this.#running ? undefined : this.#waiting.shift();
    if (!job) return;
    this.#running = job;
    if (!worker) {
      this.#finish(NOT_LOADED);
      return;
    }
    this.#startedAt = performance.now();
    worker.postMessage(job.request);
    this.#abandonAfter(TIME_LIMIT_SECONDS * 1000, TIMED_OUT);
  }

  /**
   * @param {WebAssembly.Module} module
   * @returns {Worker}
   */
  #spawn(module) {
    const worker = new Worker(new URL("engine-worker.js", import.meta.url));
    worker.onmessage = (event) => this.#finish(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.#abandon(event instanceof ErrorEvent ? CRASHED : NOT_LOADED);
    };
    worker.postMessage(module);
    return worker;
  }

  /**
   * @param {number} milliseconds
   * @param {string | undefined} reply
   */
  #abandonAfter(milliseconds, reply) {
    this.#timers.push(setTimeout(() => this.#abandon(reply), milliseconds));
  }

  /** @param {string | undefined} reply */
  #abandon(reply) {
    if (this.#worker) {
      // A reply that is already on its way must not be taken for the next job's.
      this.#worker.onmessage = this.#worker.onerror = null;
      this.#worker.terminate();
    }
    this.#worker = undefined;
    this.#finish(reply);
  }

  /** @param {string | undefined} reply */
  #finish(reply) {
    this.#timers.splice(0).forEach(clearTimeout);
    this.#running?.settle(reply);
    this.#running = undefined;
    this.#startNext();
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
