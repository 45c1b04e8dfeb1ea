// `window.actuarium`: the engine for scripts. `docs/interfaces.md` describes it.

import { send } from "./engine.js";
import { Pool } from "./pool.js";
import { Run } from "./simulation.js";

/** @typedef {{ id: string, area: string, title: string, question: string }} ModelInfo */

/** @typedef {{ parts?: string[], workers?: number }} Options */

const pool = new Pool();
/** @type {Promise<unknown>} Simulations take turns, as each uses every worker. */
let turn = Promise.resolve();

/**
 * @param {string | undefined} text
 * @returns {any}
 */
function unwrap(text) {
  const reply = JSON.parse(text ?? "{}");
  if (!reply.error) return reply.ok;
  const { kind, path, message } = reply.error;
  throw Object.assign(new Error(path ? `${path}: ${message}` : message), { kind, path });
}

/**
 * @param {object} request
 * @param {unknown} [model]
 * @returns {Promise<any>}
 */
async function ask(request, model) {
  return unwrap(await send("scripts", JSON.stringify(request, spellOutNonFinite), model));
}

/**
 * JSON would turn NaN into null, which quietly switches an optional input off. As text it is refused.
 * @param {string} _key
 * @param {unknown} value
 * @returns {unknown}
 */
function spellOutNonFinite(_key, value) {
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

/**
 * @param {{ model: string }} scenario
 * @param {Options} [options]
 * @returns {Promise<unknown>} The report.
 */
async function run(scenario, options) {
  const text = JSON.stringify(scenario ?? null, spellOutNonFinite);
  const model = scenario?.model;
  const { report, progress } = await ask({ run: { scenario: text, options: options ?? {} } }, model);
  if (!progress) return report;
  const simulation = new Run(model, text, JSON.stringify(report), JSON.stringify(options ?? {}));
  const seats = pool.seats(options?.workers);
  const reply = turn.then(() => simulation.finish(seats));
  turn = reply.catch(() => undefined);
  return unwrap(await reply).report;
}

/** @returns {Promise<ModelInfo[]>} */
async function models() {
  const listings = /** @type {{ info: ModelInfo }[]} */ (await ask({ catalogue: {} }));
  return listings.map((listing) => listing.info);
}

Object.assign(window, { actuarium: Object.freeze({ run, models }) });
