// How long options take by the FFT and by simulation. Run scripts/bundle first, then: node benches/transform.js

import { withSite } from "./support.js";

/**
 * Runs in the page: the least milliseconds of some runs, each with a new spot price so that none is remembered.
 * @param {{ kind: string, paths: number | null }} job
 * @returns {Promise<number>}
 */
async function leastTime({ kind, paths }) {
  const times = [];
  for (let run = 0; run < 15; run++) {
    const scenario = { model: "option-pricing-fft", inputs: { spot: 100 + run / 100, dynamics: { kind }, paths } };
    const start = performance.now();
    await window.actuarium.run(scenario, { parts: [], workers: 1 });
    times.push(performance.now() - start);
  }
  return Number(Math.min(...times).toPrecision(2));
}

await withSite("dist", async (browser, url) => {
  const [page, rows] = [await browser.newPage({ serviceWorkers: "block" }), []];
  await page.goto(`${url}#/none`);
  await page.waitForFunction(() => window.actuarium);
  for (const kind of ["merton", "heston", "bates"]) {
    rows.push({
      kind,
      "FFT and direct integral, ms": await page.evaluate(leastTime, { kind, paths: null }),
      "with 5,000 paths, ms": await page.evaluate(leastTime, { kind, paths: 5000 }),
    });
  }
  console.table(rows);
});
