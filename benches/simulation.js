// How the page bears a long simulation, and how time and memory grow with the paths.
// Run scripts/bundle first, then: node benches/simulation.js

import { SURPLUS, keptOffline, withSite } from "./support.js";

/** How long each model's run is watched. */
const WATCH_MS = 3000;

/**
 * Runs in the page until the results are whole or the time is up. A wait for the thread can span several tasks.
 * @param {number} watch Milliseconds.
 * @returns {Promise<{ longTasks: number, wait: number }>} The tasks over 50 ms, and the longest wait.
 */
async function holdUps(watch) {
  const [results, end] = [document.querySelector(".results"), performance.now() + watch];
  let [longTasks, wait] = [0, 0];
  new PerformanceObserver((list) => (longTasks += list.getEntries().length)).observe({ type: "longtask" });
  for (let last = performance.now(); results.ariaBusy === "true" && last < end; last = performance.now()) {
    await new Promise((resolve) => setTimeout(resolve));
    wait = Math.max(wait, Math.round(performance.now() - last));
  }
  await new Promise((resolve) => setTimeout(resolve, 200));
  return { longTasks, wait };
}

/**
 * @param {import("playwright-core").Browser} browser
 * @param {string} url
 * @returns {Promise<import("playwright-core").Page>} With the site kept, but no model's engine started.
 */
async function openEmpty(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  await page.goto(`${url}#/none`);
  await page.getByRole("alert").waitFor();
  await keptOffline(page);
  return page;
}

/**
 * @param {import("playwright-core").Page} page
 * @returns {Promise<object | undefined>} Columns, for a model that opens with a simulation.
 */
async function duringLongRun(page) {
  await page.locator('.results[aria-busy="false"]').waitFor({ timeout: 120_000 });
  const more = page.getByRole("button", { name: "Run more paths" });
  if ((await more.count()) === 0) return undefined;
  await more.click();
  await more.click({ timeout: 120_000 });
  const { longTasks, wait } = await page.evaluate(holdUps, WATCH_MS);
  return { "tasks over 50 ms": longTasks, "longest wait, ms": wait };
}

/**
 * @param {import("playwright-core").Page} page
 * @param {number} paths
 * @returns {Promise<{ paths: number, seconds: number, "largest worker, MB": number }>}
 */
async function timePaths(page, paths) {
  const start = performance.now();
  const scenario = { model: "ruin-finite-time", inputs: { ...SURPLUS, paths } };
  await page.evaluate((scenario) => window.actuarium.run(scenario, { parts: [] }), scenario);
  const seconds = Number(((performance.now() - start) / 1000).toPrecision(3));
  const memories = page.workers().map((worker) => worker.evaluate("wasm_bindgen.initSync().memory.buffer.byteLength"));
  return { paths, seconds, "largest worker, MB": Math.round(Math.max(...(await Promise.all(memories))) / 1e5) / 10 };
}

await withSite("dist", async (browser, url) => {
  const page = await openEmpty(browser, url);
  const rows = [];
  for (const { id } of await page.evaluate(() => window.actuarium.models())) {
    await page.goto("about:blank");
    await page.goto(`${url}#/${id}`);
    await page.locator(".results .plot svg").first().waitFor();
    const longRun = await duringLongRun(page);
    if (longRun) rows.push({ model: id, ...longRun });
  }
  await page.close();
  console.table(rows);

  const scripts = await openEmpty(browser, url);
  await timePaths(scripts, 10_000);
  const sizes = [];
  for (const paths of [1e5, 1e6, 1e7]) sizes.push(await timePaths(scripts, paths));
  console.table(sizes);
});
