// `window.actuarium`: the engine for scripts. `docs/interfaces.md` describes it.

import { send } from "./engine.js";

/** @typedef {{ id: string, area: string, title: string, question: string }} ModelInfo */

/**
 * @param {object} request
 * @returns {Promise<unknown>}
 */
async function ask(request) {
  const reply = JSON.parse((await send("scripts", JSON.stringify(request))) ?? "{}");
  if (!reply.error) return reply.ok;
  const { kind, path, message } = reply.error;
  throw Object.assign(new Error(path ? `${path}: ${message}` : message), { kind, path });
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
 * @param {object} scenario
 * @param {{ parts?: string[] }} [options]
 * @returns {Promise<unknown>} The report.
 */
async function run(scenario, options) {
  const text = JSON.stringify(scenario ?? null, spellOutNonFinite);
  return ask({ run: { scenario: text, options: options ?? {} } });
}

/** @returns {Promise<ModelInfo[]>} */
async function models() {
  const listings = /** @type {{ info: ModelInfo }[]} */ (await ask({ catalogue: {} }));
  return listings.map((listing) => listing.info);
}

Object.assign(window, { actuarium: Object.freeze({ run, models }) });

// Browsers compile WebAssembly on first use. Running the address's model while the page's own
// code is still loading makes its first real answer come sooner.
const model = location.hash.split("/")[1] ?? "";
send("live", JSON.stringify({ describe: { model } }));
send("live", JSON.stringify({ run: { scenario: JSON.stringify({ model }), options: { parts: [] } } }));
