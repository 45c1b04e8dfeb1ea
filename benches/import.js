// How long the page takes to import losses and to fit them. Run scripts/bundle first, then: node benches/import.js

import { withSite } from "./support.js";

/**
 * @param {() => Promise<void>} work
 * @returns {Promise<number>}
 */
async function seconds(work) {
  const start = performance.now();
  await work();
  return Number(((performance.now() - start) / 1000).toPrecision(2));
}

/**
 * Log-logistic losses, at evenly spread levels in a scrambled order.
 * @param {number} count
 * @returns {{ name: string, mimeType: string, buffer: Buffer }}
 */
function lossFile(count) {
  const levels = Array.from({ length: count }, (_, index) => (((index * 7919) % count) + 0.5) / count);
  const lines = levels.map((level, index) => `${index + 1},${(5000 * Math.sqrt(level / (1 - level))).toFixed(2)}\n`);
  return { name: "losses.csv", mimeType: "text/csv", buffer: Buffer.from(`claim id,loss\n${lines.join("")}`) };
}

await withSite("dist", async (browser, url) => {
  const rows = [];
  for (const losses of [1e4, 1e5, 1e6]) {
    const [page, file] = [await browser.newPage(), lossFile(losses)];
    page.setDefaultTimeout(120_000);
    await page.goto(`${url}#/loss-fit`);
    await page.locator('.results[aria-busy="false"]').waitFor();
    await page.locator('[data-import="losses"]').click();
    const preview = await seconds(async () => {
      await page.locator("[type=file]").setInputFiles(file);
      await page.locator(".as-read").waitFor();
    });
    const fit = await seconds(async () => {
      await page.getByRole("button", { name: /^Use these/ }).click();
      // The law's mean is 2,500π.
      await page.locator('[data-figure="mean"] .value', { hasText: /^7,85/ }).waitFor();
    });
    rows.push({ losses, "preview, s": preview, "seven fits, s": fit });
    await page.close();
  }
  console.table(rows);
});
