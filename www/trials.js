// Runs the many scenarios of a sweep or a comparison, each on one worker of a pool, as
// `src/engine/studies.rs` does natively.

import { Pool } from "./pool.js";
import { Run } from "./simulation.js";
import { PATIENCE_MS } from "./workers.js";

/** @typedef {import("./pool.js").Seat} Seat */
/** @typedef {{ topic: string, model: string, isDismissed: boolean, seat?: Seat, run?: Run }} Trial */

const freeSeats = new Pool().seats();
const seatCount = freeSeats.length;
/** @type {((seat: Seat) => void)[]} */
const queue = [];
/** @type {Set<Trial>} */
const trials = new Set();

/** @returns {number} How many can run at once. */
export function seats() {
  return seatCount;
}

/**
 * @param {string} topic
 * @param {string} model
 * @param {string} scenario
 * @param {string | undefined} figure The one figure that is wanted, if not the whole report.
 * @param {boolean} mayBeLong If not, a very long simulation is left undone.
 * @returns {Promise<string | undefined>} The reply, or nothing if the topic was dismissed.
 */
export async function evaluate(topic, model, scenario, figure, mayBeLong) {
  /** @type {Trial} */
  const trial = { topic, model, isDismissed: false };
  trials.add(trial);
  /** @type {Seat} */
  const seat = freeSeats.pop() ?? (await new Promise((resolve) => queue.push(resolve)));
  trial.seat = seat;
  const reply = trial.isDismissed ? undefined : await run(trial, seat, scenario, figure, mayBeLong);
  trials.delete(trial);
  const next = queue.shift();
  if (next) next(seat);
  else freeSeats.push(seat);
  return trial.isDismissed ? undefined : reply;
}

/**
 * @param {Trial} trial
 * @param {Seat} seat
 * @param {string} scenario
 * @param {string | undefined} figure
 * @param {boolean} mayBeLong
 * @returns {Promise<string | undefined>}
 */
async function run(trial, seat, scenario, figure, mayBeLong) {
  const options = figure === undefined ? {} : { parts: [] };
  const reply = await seat.respond(trial.model, JSON.stringify({ run: { scenario, options } }));
  const { report, progress } = JSON.parse(reply).ok ?? {};
  if (!progress || trial.isDismissed) return reply;
  if (figure !== undefined && Object.hasOwn(report.figures, figure)) return JSON.stringify({ ok: { report } });
  if (progress.is_long && !mayBeLong) return reply;
  trial.run = new Run(trial.model, scenario, JSON.stringify(report), JSON.stringify(options));
  return trial.run.finish([seat]);
}

/** @param {string} topic */
export function dismiss(topic) {
  for (const trial of trials) {
    if (trial.topic !== topic || trial.isDismissed) continue;
    trial.isDismissed = true;
    if (trial.run) trial.run.isStopped = true;
    setTimeout(() => trials.has(trial) && trial.seat?.evict(), PATIENCE_MS);
  }
}
