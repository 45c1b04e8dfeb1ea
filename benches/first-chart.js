// Times each model's first chart, with the site kept offline. Run scripts/bundle first, then:
// node benches/first-chart.js [MODEL...]

import { keptOffline, percentile, verdict, withSite } from "./support.js";

const OPENINGS = 5;
const TARGET_MS = 500;
/** For the last page's workers to end. */
const REST_MS = 700;

/** Runs in the page before its own scripts. */
function noteFirstChart() {
  window.firstChart = new Promise((resolve) => {
    const look = () => document.querySelector(".results .plot svg") && resolve(performance.now());
    new MutationObserver(look).observe(document, { childList: true, subtree: true });
  });
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string} address
 * @returns {Promise<number>} Milliseconds from the start of the navigation.
 */
async function opening(page, address) {
  await page.goto("about:blank");
  await page.waitForTimeout(REST_MS);
  await page.goto(address, { waitUntil: "commit" });
  return page.evaluate(() => window.firstChart);
}

await withSite("dist", async (browser, url) => {
  const context = await browser.newContext({ viewport: { width: 1400, height: 900 } });
  await context.addInitScript(noteFirstChart);
  const page = await context.newPage();
  await page.goto(url);
  await keptOffline(page);
  const all = await page.evaluate(async () => (await window.actuarium.models()).map((model) => model.id));
  const rows = [];
  for (const model of process.argv.length > 2 ? process.argv.slice(2) : all) {
    const times = [];
    while (times.length < OPENINGS) times.push(await opening(page, `${url}#/${model}`));
    const [median, slowest] = [0.5, 1].map((share) => percentile(times, share));
    rows.push({ model, "median, ms": median, "slowest, ms": slowest, target: verdict(median <= TARGET_MS) });
  }
  console.table(rows);
});
