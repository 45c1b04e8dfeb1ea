// Times the release WebAssembly in Chromium beside the peers, and fails if their answers disagree.
// `scripts/bench` prepares it: node benches/peers.js PYTHON

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { SURPLUS, verdict, withSite } from "./support.js";

/** @typedef {{ peer: string, seconds: number, answer: any }} Timing */

const RUNS = 15;

/**
 * Runs in the page. The least time from the call to its answer, with a new seed for each simulation.
 * @param {{ scenario?: any, options?: object, runs: number }} job Without a scenario, it prices the options.
 * @returns {Promise<{ seconds: number, answer: any }>}
 */
async function timeInPage({ scenario, options, runs }) {
  const bonds = await import("./bond_options.js");
  await bonds.default();
  let [seconds, answer] = [Infinity, undefined];
  for (let seed = 1; seed <= runs; seed++) {
    if (scenario?.inputs.paths) scenario.inputs.seed = seed;
    const start = performance.now();
    answer = scenario ? await window.actuarium.run(scenario, options) : [...bonds.price_options(1000, 0.04)];
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  return { seconds, answer };
}

/**
 * @param {number} found
 * @param {number} expected
 * @param {number} tolerance
 */
function near(found, expected, tolerance) {
  assert.ok(Math.abs(found - expected) <= tolerance, `${found} is not ${expected} within ${tolerance}`);
}

/**
 * @param {any} report
 * @param {{ low: number[], high: number[] }} bracket
 */
function checkCurve(report, { low, high }) {
  const curve = new Map(report.charts[0].plot.series[0].points);
  near(curve.get(50) / 0.027925, 1, 1e-4);
  near(curve.get(200) / 2.01927e-5, 1, 1e-4);
  for (let capital = 4; capital <= 200; capital += 4) {
    near(curve.get(capital), (low[capital] + high[capital]) / 2, (high[capital] - low[capital]) / 2);
  }
}

/**
 * Our likelihoods must be at least the peer's. The Burr has no optimum here, and a peer stops short of its limit.
 * @param {any} report
 * @param {Record<string, number>} likelihoods
 */
function checkFits({ figures }, likelihoods) {
  for (const [family, theirs] of Object.entries(likelihoods)) {
    const gain = figures[`${family}_log_likelihood`].value - theirs;
    assert.ok(gain > -1e-6 && (gain < 0.01 || family === "burr"), `The ${family}'s log-likelihood differs by ${gain}`);
  }
}

/**
 * @param {number} workers
 * @param {number} target
 * @returns {object}
 */
function pathsJob(workers, target) {
  return {
    title: `100,000 surplus paths, ${workers} ${workers === 1 ? "worker" : "workers"}`, key: "paths", target,
    scenario: { model: "ruin-finite-time", inputs: { ...SURPLUS, paths: 100_000 } },
    options: { parts: [], workers },
    // Four standard errors.
    check: (report, share) => {
      near(report.figures.simulated_ruin_probability.value, 0.06621, 0.0032);
      near(share, 0.06621, 0.0032);
    },
  };
}

/** A target is how many times as fast as the job's first peer we mean to be. */
const JOBS = [
  {
    title: "VaR of a compound Poisson total", key: "var", target: 1,
    scenario: {
      model: "aggregate-loss",
      inputs: { count: { family: "poisson", mean: 100 }, severity: { family: "lognormal", mu: 7, sigma: 1.5 }, level: 0.995 },
    },
    options: { parts: [] },
    check: (report, amount) => {
      near(report.figures.var.value, 756_580, 25);
      near(amount, 756_580, 50);
    },
  },
  {
    title: "Ruin curve", key: "curve", target: 100,
    scenario: { model: "ruin", inputs: { severity: SURPLUS.severity, loading: 0.2, capital: 50, chart_capital: 200 } },
    options: { parts: ["ruin_curve"] },
    check: checkCurve,
  },
  pathsJob(1, 2),
  pathsJob(2, 3.5),
  {
    title: "10,000 bootstraps of a triangle", key: "bootstrap", target: 20,
    scenario: { model: "chain-ladder", inputs: { triangle: { sample: "genins" }, paths: 10_000 } },
    options: { parts: [], workers: 1 },
    // Four standard errors of a difference.
    check: ({ figures }, [mean, deviation]) => {
      near(figures.bootstrap_mean.value, mean, 170_000);
      near(figures.bootstrap_error.value, deviation, 130_000);
    },
  },
  {
    title: "Five fits to the Danish losses", key: "fits", target: 2,
    scenario: {
      model: "loss-fit",
      inputs: {
        losses: { sample: "danish-fire" }, estimator: "maximum-likelihood", paths: null,
        families: { exponential: false, exponential_mixture: false },
      },
    },
    options: { parts: [] },
    check: checkFits,
  },
  {
    title: "1,000 Hull-White options", key: "options", target: 10,
    check: (ours, theirs) => theirs.forEach((price, index) => near(ours[index], price, 1e-7)),
  },
];

/**
 * @param {string} program
 * @param {string} script
 * @returns {Record<string, Timing[]>}
 */
function timePeers(program, script) {
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  return JSON.parse(execFileSync(program, [script], { env, encoding: "utf8" }));
}

const peers = [timePeers(process.argv[2], "benches/peers/jobs.py"), timePeers("Rscript", "benches/peers/jobs.R")];
const milliseconds = (seconds) => Number((1000 * seconds).toPrecision(3));

await withSite("target/bench", async (browser, url) => {
  const page = await browser.newPage();
  await page.goto(url);
  await page.locator(".tile svg").nth(3).waitFor();
  const rows = [];
  for (const { title, key, target, scenario, options, check } of JOBS) {
    const ours = await page.evaluate(timeInPage, { scenario, options, runs: RUNS });
    peers.flatMap((timings) => timings[key] ?? []).forEach(({ peer, seconds, answer }, index) => {
      check(ours.answer, answer);
      const ratio = seconds / ours.seconds;
      rows.push({
        job: title, "ours, ms": milliseconds(ours.seconds), peer, "peer, ms": milliseconds(seconds),
        ratio: Number(ratio.toPrecision(3)), target: index === 0 ? `${target}: ${verdict(ratio >= target)}` : "",
      });
    });
  }
  console.table(rows);
  console.log(`The answers agree. Chromium ${browser.version()}.`);
});
