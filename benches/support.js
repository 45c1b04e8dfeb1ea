// What the benchmarks share.

import { launch } from "../scripts/browser.js";
import { serve } from "../scripts/file-server.js";

/**
 * Serves a folder to Chromium for as long as the work takes.
 * @param {string} folder
 * @param {(browser: import("playwright-core").Browser, url: string) => Promise<void>} work
 */
export async function withSite(folder, work) {
  const [browser, { url, server }] = await Promise.all([launch(), serve(folder)]);
  try {
    await work(browser, url);
  } finally {
    await browser.close();
    server.close();
  }
}

/**
 * A first visit downloads the whole site, which would be timed with whatever follows.
 * @param {import("playwright-core").Page} page
 */
export async function keptOffline(page) {
  await page.getByText("Ready to work offline.").waitFor();
}

/**
 * @param {number[]} values
 * @param {number} share
 * @returns {number}
 */
export function percentile(values, share) {
  return Math.round(values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1]);
}

/**
 * @param {boolean} isMet
 * @returns {string}
 */
export function verdict(isMet) {
  return isMet ? "met" : "MISSED";
}

/** 20 claims a year for 10 years. Seal's formulas give a probability of ruin of 0.06621. */
export const SURPLUS = {
  severity: { family: "lognormal", mu: 0, sigma: 1 }, claim_rate: 20, horizon: 10, loading: 0.1, capital: 50,
};
