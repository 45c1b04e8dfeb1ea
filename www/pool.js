// The workers that share a simulation. They hold nothing but the scenario that they have loaded,
// so a call that is lost with its worker is simply made again on a new one.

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
   * @param {{ scenario: string, isStopped: boolean, onReplaced: () => void }} run
   * @param {(worker: EngineWorker, loaded: Promise<string>) => Promise<T>} call
   * @returns {Promise<T>} It rejects with the `Failure` once the attempts are used up.
   */
  async attempt(run, call) {
    for (let attempt = 1; ; attempt++) {
      try {
        return await call(...this.#prepare(run.scenario));
      } catch (failure) {
        if (attempt === ATTEMPTS || run.isStopped || failure === NOT_LOADED) throw failure;
        run.onReplaced();
      }
    }
  }

  /**
   * @param {string} request
   * @returns {Promise<string>} The reply, which may be an error.
   */
  respond(request) {
    return this.#living().call("respond", request).catch((failure) => failure.reply);
  }

  /** Ends whatever its worker is doing. */
  evict() {
    this.#worker?.end(OUTDATED);
  }

  /** @returns {EngineWorker} */
  #living() {
    if (!this.#worker || this.#worker.failure) [this.#worker, this.#loaded] = [new EngineWorker(), undefined];
    return this.#worker;
  }

  /**
   * @param {string} scenario
   * @returns {[EngineWorker, Promise<string>]} The worker, and its reply to loading the scenario.
   */
  #prepare(scenario) {
    const worker = this.#living();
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
