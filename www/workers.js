// One web worker that runs the engine or handles spreadsheets, and the ways in which it can fail.

import { compile, scriptOf } from "./assets.js";

/** Outdated work may finish for this long, which is cheaper than starting a new worker. */
export const PATIENCE_MS = 300;
/** A call that runs longer than this is given up. */
const TIME_LIMIT_SECONDS = 20;

/** @typedef {Exclude<keyof typeof wasm_bindgen, "initSync">} Call */

/** @typedef {import("./assets.js").WorkerProgram} Program */

/** Why a call got no answer. */
export class Failure {
  /**
   * @param {"internal" | "too-large"} kind
   * @param {string} message
   */
  constructor(kind, message) {
    this.message = message;
    /** As the engine would have put it. */
    this.reply = JSON.stringify({ error: { kind, path: null, message } });
  }
}

export const NOT_LOADED = new Failure("internal", "The engine could not be loaded. Check the connection and try again.");
export const KILLED = new Failure("internal", "The browser keeps stopping the engine. It may be short of memory.");
export const OUTDATED = new Failure("internal", "The request was outdated.");
const CRASHED = new Failure("internal", "The engine failed on these inputs and was restarted. This is a bug.");
const TIMED_OUT = new Failure("too-large", `The calculation passed the limit of ${TIME_LIMIT_SECONDS} seconds.`);

/** @type {Partial<Record<Program, Promise<WebAssembly.Module>>>} */
const compiled = {};

/**
 * Compiles a program once for all workers. After a failure the next call tries again.
 * @param {Program} program
 * @returns {Promise<WebAssembly.Module>}
 */
function load(program) {
  compiled[program] ??= compile(program);
  return compiled[program].catch((error) => {
    delete compiled[program];
    throw error;
  });
}

/** It answers calls in order. Once it has ended, every call rejects with the `Failure`. */
export class EngineWorker {
  /** @type {Failure | undefined} */
  failure;
  #worker;
  #ready;
  /** @type {{ resolve: (answer: any) => void, reject: (failure: Failure) => void }[]} */
  #calls = [];
  #watchdog = 0;
  /** @type {unknown[][] | undefined} The messages that wait for the program, until it has come. */
  #held = [];

  /** @param {Program} program */
  constructor(program) {
    this.program = program;
    this.#worker = new Worker(scriptOf(program), { name: program });
    this.#ready = load(program).then((module) => this.#start(module), () => this.end(NOT_LOADED));
    this.#worker.onmessage = ({ data }) => (data.lock ? this.#watch(data.lock) : this.#answer(data));
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.end(event instanceof ErrorEvent ? CRASHED : NOT_LOADED);
    };
  }

  /**
   * @param {EngineWorker | undefined} worker
   * @param {Program} program
   * @returns {EngineWorker} The same worker, or a new one if that has ended or runs another program.
   */
  static renew(worker, program) {
    if (worker?.program === program && !worker.failure) return worker;
    worker?.end(OUTDATED);
    return new EngineWorker(program);
  }

  /**
   * @template {Call} Name
   * @param {Name} name A function of the program.
   * @param {Parameters<(typeof wasm_bindgen)[Name]>} parameters
   * @returns {Promise<ReturnType<(typeof wasm_bindgen)[Name]>>}
   */
  async call(name, ...parameters) {
    if (this.failure) throw this.failure;
    return new Promise((resolve, reject) => {
      if (this.#calls.push({ resolve, reject }) === 1) this.#resetWatchdog();
      if (this.#held) this.#held.push([name, ...parameters]);
      else this.#worker.postMessage([name, ...parameters]);
    });
  }

  /** @returns {boolean} Whether a call would be sent at once. */
  get hasStarted() {
    return !this.#held;
  }

  /** @returns {Promise<void>} When the engine has been downloaded, or has failed to be. */
  started() {
    return this.#ready;
  }

  /** @param {Failure} failure */
  end(failure) {
    this.failure ??= failure;
    this.#worker.terminate();
    this.#calls.splice(0).forEach((call) => call.reject(failure));
    this.#resetWatchdog();
  }

  /** @param {WebAssembly.Module} module */
  #start(module) {
    for (const message of [module, ...(this.#held ?? [])]) this.#worker.postMessage(message);
    this.#held = undefined;
    this.#resetWatchdog();
  }

  /** @param {unknown} answer */
  #answer(answer) {
    this.#calls.shift()?.resolve(answer);
    this.#resetWatchdog();
  }

  #resetWatchdog() {
    clearTimeout(this.#watchdog);
    if (this.hasStarted && this.#calls.length > 0) this.#watchdog = setTimeout(() => this.end(TIMED_OUT), TIME_LIMIT_SECONDS * 1000);
  }

  /**
   * A worker that is killed sends no event, but the lock that it holds comes free.
   * @param {string} lock
   */
  #watch(lock) {
    navigator.locks.request(lock, () => this.end(KILLED)).catch(() => undefined);
  }
}
