// The workers that share a simulation. They hold nothing but the scenario that they have loaded,
// so a call that is lost with its worker is simply made again on a new one.

import { engineOf } from "./assets.js";
import { EngineWorker, NOT_LOADED, OUTDATED } from "./workers.js";

const ATTEMPTS = 3;

/** A place in a pool, whose worker is replaced when it ends. */
export class Seat {
  /** @type {EngineWorker | undefined} */
  #worker;
  /** @type {{ scenario: string, reply: Promise<string> } | undefined} */
  #loaded;

  /**
   * @template T
   * @param {{ model: string, scenario: string, isStopped: boolean, onReplaced: () => void }} run
   * @param {(worker: EngineWorker, loaded: Promise<string>) => Promise<T>} call
   * @returns {Promise<T>} It rejects with the `Failure` once the attempts are used up.
   */
  async attempt(run, call) {
    for (let attempt = 1; ; attempt++) {
      try {
        return await call(...this.#prepare(run));
      } catch (failure) {
        if (attempt === ATTEMPTS || run.isStopped || failure === NOT_LOADED) throw failure;
        run.onReplaced();
      }
    }
  }

  /**
   * @param {string} model
   * @param {string} request
   * @returns {Promise<string>} The reply, which may be an error.
   */
  respond(model, request) {
    return this.#living(model).call("respond", request).catch((failure) => failure.reply);
  }

  /** Ends whatever its worker is doing. */
  evict() {
    this.#worker?.end(OUTDATED);
  }

  /**
   * @param {string} model
   * @returns {EngineWorker}
   */
  #living(model) {
    const worker = EngineWorker.renew(this.#worker, engineOf(model));
    if (worker !== this.#worker) [this.#worker, this.#loaded] = [worker, undefined];
    return worker;
  }

  /**
   * @param {{ model: string, scenario: string }} run
   * @returns {[EngineWorker, Promise<string>]} The worker, and its reply to loading the scenario.
   */
  #prepare({ model, scenario }) {
    const worker = this.#living(model);
    if (this.#loaded?.scenario !== scenario) {
      this.#loaded = { scenario, reply: worker.call("load", scenario) };
      // The call that follows it fails too, and is the one to be made again.
      this.#loaded.reply.catch(() => undefined);
    }
    return [worker, this.#loaded.reply];
  }
}

/** Workers start when they are first needed, and stay for the next simulation. */
export class Pool {
  /** @type {Seat[]} */
  #seats = [];

  /**
   * @param {number} [count] One for each core, if not given.
   * @returns {Seat[]}
   */
  seats(count) {
    count ??= Math.min(navigator.hardwareConcurrency || 2, 64);
    while (this.#seats.length < count) this.#seats.push(new Seat());
    return this.#seats.slice(0, count);
  }
}
