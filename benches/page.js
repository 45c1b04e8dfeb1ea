// Times the built page in Chromium. Run scripts/bundle first, then: node benches/page.js [WINDOW_HEIGHT]

import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { keptOffline, percentile, withSite } from "./support.js";

const MOVES = 100;
/** A model, a preset's place in its list, and a slider. */
const CASES = [
  ["premiums", 0, "Tail probability ε"],
  ["premiums", 0, "S.d. of ln X, σ"],
  ["deductibles", 0, "Amount b"],
  ["deductibles", 0, "S.d. of ln X, σ"],
  ["ruin", 0, "Capital u"],
  ["ruin", 2, "Safety loading θ"],
  ["ruin", 5, "Capital u"],
  ["gao", 0, "Interest rate"],
  ["gao", 4, "Interest rate"],
  ["aggregate-loss", 0, "Expected claims λ"],
];

/**
 * Runs in the page. Each time is from a move until the frame with its figures and charts is painted.
 * @param {HTMLInputElement} slider
 * @param {number} moves
 * @returns {Promise<number[]>}
 */
async function drag(slider, moves) {
  const results = document.querySelector(".results");
  const answered = () =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (results.classList.contains("busy")) return;
        observer.disconnect();
        resolve();
      });
      observer.observe(results, { attributeFilter: ["class"] });
    });
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const first = Math.max(1, Number(slider.value) - 25);
  const times = [];
  for (let move = 0; move < moves; move++) {
    const start = performance.now();
    slider.value = String(first + Math.abs((move % 100) - 50));
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    await answered();
    await painted();
    times.push(performance.now() - start);
  }
  return times;
}

/**
 * @param {string[]} files
 * @returns {string}
 */
function megabytes(files) {
  return (files.reduce((sum, file) => sum + gzipSync(readFileSync(`dist/${file}`)).length, 0) / 1e6).toFixed(2);
}

await withSite("dist", async (browser, url) => {
  const rows = [];
  for (const [model, preset, slider] of CASES) {
    const page = await browser.newPage({ viewport: { width: 1400, height: Number(process.argv[2] ?? 900) } });
    await page.goto(`${url}#/${model}`, { waitUntil: "commit" });
    const firstChart = await page.waitForFunction(() => document.querySelector(".plot svg") && performance.now());
    await keptOffline(page);
    const presetButton = page.locator(".presets button").nth(preset);
    await presetButton.click();
    await page.locator('.results[aria-busy="false"]').waitFor();
    const times = await page.getByRole("slider", { name: slider }).first().evaluate(drag, MOVES);
    rows.push({
      model,
      preset: await presetButton.innerText(),
      slider,
      "median, ms": percentile(times, 0.5),
      "95th, ms": percentile(times, 0.95),
      "first chart, ms": Math.round(await firstChart.jsonValue()),
    });
    await page.close();
  }
  console.table(rows);
  const files = readdirSync("dist", { recursive: true }).filter((file) => /^build-.*\.(js|css|wasm)$/.test(file));
  const programOf = (file) => file.match(/engine-\w+|spreadsheets/)?.[0] ?? "page";
  const row = (program) => ({ program, "gzipped, MB": megabytes(files.filter((file) => programOf(file) === program)) });
  console.table([...new Set(files.map(programOf))].map(row));
  console.log(`Chromium ${browser.version()}.`);
});
