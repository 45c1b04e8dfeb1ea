// Sends requests to the engine. They and their replies are the JSON of `src/engine/protocol.rs`.

/* global ENGINES */

import { engineOf, recordedDescription } from "./assets.js";
import { HeadStart } from "./head-start.js";
import { EngineWorker, KILLED, NOT_LOADED, OUTDATED, PATIENCE_MS } from "./workers.js";

/** @typedef {import("./workers.js").Failure} Failure */
/** @typedef {import("./assets.js").WorkerProgram} Program */

/**
 * @typedef {object} Job
 * @property {string} request
 * @property {Program | undefined} engine If any will do, none.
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
  #engine;

  /** @param {Program} engine The one that it starts with. */
  constructor(engine) {
    this.#engine = engine;
  }

  /** @param {Job} job */
  add(job) {
    if (job.topic !== undefined) this.cancel(job.topic);
    this.#waiting.push(job);
    if (!this.#isWorking) this.#work();
  }

  /**
   * Starts an engine, unless the lane is at work.
   * @param {Program} engine
   * @returns {Promise<boolean>} Whether the lane's worker has started soundly.
   */
  async prepare(engine) {
    const worker = this.#isWorking ? this.#worker : this.#workerFor({ engine });
    await worker?.started();
    return !worker?.failure;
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

  /**
   * @param {Pick<Job, "engine">} job
   * @returns {EngineWorker}
   */
  #workerFor(job) {
    this.#engine = job.engine ?? this.#engine;
    this.#worker = EngineWorker.renew(this.#worker, this.#engine);
    return this.#worker;
  }

  async #work() {
    this.#isWorking = true;
    while (this.#waiting.length > 0) {
      // The wait for the download does not count against a job. Any other wait would hold it up until the page is drawn.
      const worker = this.#workerFor(this.#waiting[0]);
      if (!worker.hasStarted) await worker.started();
      this.#running = this.#waiting.shift();
      this.#startedAt = performance.now();
      this.#running?.settle(await this.#ask(this.#running, 1));
      this.#running = undefined;
    }
    this.#isWorking = false;
  }

  /**
   * @param {Job} job
   * @param {number} retries For a worker that was killed, which is no fault of the request.
   * @returns {Promise<string | undefined>}
   */
  async #ask(job, retries) {
    try {
      return await this.#workerFor(job).call("respond", job.request);
    } catch (failure) {
      if (failure === KILLED && retries > 0) return this.#ask(job, retries - 1);
      return failure === OUTDATED ? undefined : /** @type {Failure} */ (failure).reply;
    }
  }
}

/** The model that the page opens on, if the address names one. */
const firstModel = location.hash.split("/")[1] ?? "";

/** What the user is waiting for, the rest of a report, and scripts do not hold each other up. */
const lanes = {
  live: new Lane(engineOf(firstModel)),
  background: new Lane(engineOf(firstModel)),
  scripts: new Lane(engineOf(firstModel)),
  directory: new Lane("engine-directory"),
};

const headStart = new HeadStart(firstModel, (request) => {
  return new Promise((settle) => lanes.live.add({ request, engine: undefined, topic: undefined, settle }));
});

/**
 * @param {keyof typeof lanes} lane
 * @param {string} request
 * @param {unknown} [model] The one that the request is about.
 * @param {string} [topic]
 * @returns {Promise<string | undefined>} The reply, or nothing if the request was outdated.
 */
export function send(lane, request, model, topic) {
  const engine = model === undefined ? undefined : engineOf(model);
  /** @returns {Promise<string | undefined>} */
  const queue = () => new Promise((settle) => lanes[lane].add({ request, engine, topic, settle }));
  return headStart.replyTo(request)?.then((reply) => reply ?? queue()) ?? queue();
}

/**
 * It waits for the engine, so that the first run can begin before the page is busy with the form.
 * Only an unknown model is put to the engine, whose reply then names the nearest.
 * @param {string} model
 * @returns {Promise<string | undefined>}
 */
export async function describe(model) {
  const [recorded, hasStarted] = await Promise.all([recordedDescription(model), lanes.live.prepare(engineOf(model))]);
  if (!Object.hasOwn(ENGINES, model)) return send("live", JSON.stringify({ describe: { model } }), model);
  return hasStarted && recorded ? recorded : NOT_LOADED.reply;
}

/**
 * @param {keyof typeof lanes} lane
 * @param {string} topic
 */
export function cancel(lane, topic) {
  lanes[lane].cancel(topic);
}
