// How soon each model first answers, and how the page bears a long simulation.
// Run scripts/bundle first, then: node benches/simulation.js

import { SURPLUS, percentile, verdict, withSite } from "./support.js";

/**
 * Runs in the page. The time from following a link to a model until its first chart is painted.
 * @param {string} model
 * @returns {Promise<number>}
 */
async function firstResult(model) {
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const start = performance.now();
  location.hash = `#/${model}`;
  while (!document.querySelector(".results .plot svg")) await frame();
  await frame();
  return performance.now() - start;
}

/**
 * Runs in the page, and lists the length of each task that holds up its thread until the results are whole.
 * @returns {Promise<number[]>}
 */
async function tasksUntilDone() {
  const results = document.querySelector(".results");
  const gaps = [];
  for (let last = performance.now(); results.ariaBusy === "true"; last = performance.now()) {
    await new Promise((resolve) => setTimeout(resolve));
    gaps.push(performance.now() - last);
  }
  return gaps;
}

/**
 * @param {import("playwright-core").Browser} browser
 * @param {string} url
 * @returns {Promise<import("playwright-core").Page>} With the code loaded, but no model run.
 */
async function openEmpty(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  await page.goto(`${url}#/none`);
  await page.getByRole("alert").waitFor();
  return page;
}

/**
 * @param {import("playwright-core").Page} page
 * @returns {Promise<number | undefined>} The longest task, for a model that opens with a simulation.
 */
async function longestTask(page) {
  await page.locator('.results[aria-busy="false"]').waitFor({ timeout: 120_000 });
  const more = page.getByRole("button", { name: "Run more paths" });
  if ((await more.count()) === 0) return undefined;
  await more.click();
  await more.click({ timeout: 120_000 });
  return percentile(await page.evaluate(tasksUntilDone), 1);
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
  const scripts = await openEmpty(browser, url);
  const rows = [];
  for (const { id } of await scripts.evaluate(() => window.actuarium.models())) {
    const page = await openEmpty(browser, url);
    const first = Math.round(await page.evaluate(firstResult, id));
    const longest = await longestTask(page);
    rows.push({
      model: id, "first result, ms": first, "500 ms": verdict(first <= 500),
      ...(longest && { "longest task, ms": longest, "50 ms": verdict(longest <= 50) }),
    });
    await page.close();
  }
  console.table(rows);

  await timePaths(scripts, 10_000);
  const sizes = [];
  for (const paths of [1e5, 1e6, 1e7]) sizes.push(await timePaths(scripts, paths));
  console.table(sizes);
});
