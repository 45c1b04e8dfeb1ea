import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";
import AxeBuilder from "@axe-core/playwright";
import { unzipSync } from "fflate";
import { launch } from "../../scripts/browser.js";
import { serve } from "../../scripts/file-server.js";

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };
export const DESKTOP = { viewport: { width: 1400, height: 900 } };

let browser, site;

before(async () => {
  // Under a sub-path, as many hosts would serve it.
  [browser, site] = await Promise.all([launch(), serve("dist", { prefix: "/some/where/" })]);
});

after(async () => {
  await browser.close();
  site.server.close();
});

/**
 * A test that gets `open(fragment, options)`, which opens the site in a fresh context. It fails on
 * any console error, and on any request to somewhere else. A test that causes one removes it from `complaints`.
 */
export function pageTest(name, body) {
  test(name, async (t) => {
    const complaints = [];
    const open = async (fragment, { prepare, base = site.url, ...options } = {}) => {
      const context = await browser.newContext({ ...DESKTOP, serviceWorkers: "block", ...options });
      t.after(() => context.close());
      await prepare?.(context);
      const isOwn = (address) => address.startsWith(base) || address.startsWith("blob:");
      context.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
      context.on("weberror", (failure) => complaints.push(failure.error().message));
      context.on("request", (request) => isOwn(request.url()) || complaints.push(request.url()));
      const page = await context.newPage();
      await page.goto(base + fragment);
      return page;
    };
    await body(open, { t, complaints });
    assert.deepEqual(complaints, []);
  });
}

/** The catalogue, or those of its models that `ACTUARIUM_MODELS` lists. */
export async function modelsUnderTest(page) {
  const [all, chosen] = [await page.evaluate(() => window.actuarium.models()), process.env.ACTUARIUM_MODELS];
  return chosen?.split(",").map((id) => all.find((model) => model.id === id) ?? assert.fail(`No model ${id}`)) ?? all;
}

/** Between them these have every kind of input and result. The page knows no model, so the slow tests need no others. */
const SPECIMENS = ["premiums", "loss-fit", "reinsurance-programme", "chain-ladder", "gao", "lee-carter"];

/** Whether a model gets the slow tests too. One that `ACTUARIUM_MODELS` lists always does. */
export const isSpecimen = ({ id }) => SPECIMENS.includes(id) || Boolean(process.env.ACTUARIUM_MODELS);

/** What the command line prints. `cargo test` builds it, and `cargo run` would compile it all again. */
export function native(...parameters) {
  return execFileSync(`${process.env.CARGO_TARGET_DIR ?? "target"}/debug/actuarium`, parameters, { encoding: "utf8", maxBuffer: 1e8 });
}

/** Made without the product, from the documented format. */
export function linkTo(scenario) {
  return `#/${scenario.model}/v1.${deflateSync(JSON.stringify(scenario)).toString("base64url")}`;
}

export function scenarioIn(page) {
  return JSON.parse(inflateSync(Buffer.from(page.url().split("/v1.")[1] ?? "", "base64url")));
}

/** Retries the assertions until they hold. */
export async function eventually(check) {
  const deadline = Date.now() + 30_000;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 40));
    }
  }
}

/** Waits until every part of the report is up to date and drawn. */
export async function settled(page) {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  await page.locator('.results[aria-busy="false"] .plot svg').first().waitFor();
  await page.evaluate(() => Promise.allSettled(document.getAnimations().map((animation) => animation.finished)));
}

export const input = (page, path) => page.locator(`[name="${path}"]`);
export const part = (page, name) => page.locator(`[data-part="${name}"]`);
export const button = (scope, name) => scope.getByRole("button", { name, exact: true });

export function showsText(locator, expected) {
  const compare = expected instanceof RegExp ? assert.match : assert.equal;
  return eventually(async () => compare((await locator.innerText()).trim(), expected));
}

export function showsFigure(page, name, expected) {
  return showsText(page.locator(`[data-figure="${name}"] .value`), expected);
}

export async function importDialog(page, path) {
  await page.locator(`[data-import="${path}"]`).click();
  return page.getByRole("dialog");
}

export const pick = (dialog, files) => dialog.locator("[type=file]").setInputFiles(files);

export function paste(target, text) {
  return target.evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

export async function useRows(dialog, name = /^Use these/) {
  await dialog.getByRole("button", { name }).click();
  await dialog.waitFor({ state: "detached" });
}

/** Adds a script to the end of each engine's worker. */
export function patchWorker(context, script) {
  return context.route("**/engine-*.js", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: (await response.text()) + script });
  });
}

/** The name and bytes of the file that a click on `control` downloads. */
export async function downloaded(control) {
  const [download] = await Promise.all([control.page().waitForEvent("download"), control.click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Clicks one of the page's buttons, and gives the dialog that it opens. */
export async function dialogOf(page, name) {
  await button(page, name).click();
  return page.getByRole("dialog");
}

/** All the XML of a workbook. */
export const workbookXml = (bytes) => Object.values(unzipSync(bytes)).map((file) => Buffer.from(file)).join("");

export const jsonFile = (name, contents) => ({ name, mimeType: "application/json", buffer: Buffer.from(JSON.stringify(contents)) });

/** Claims are exponential with mean 1, so that ruin has the closed form of `exactRuin`. */
export const SIMPLE_BOOK = { severity: { family: "exponential", mean: 1 }, loading: 0.25, capital: 10 };
export const exactRuin = (capital, loading = 0.25) => Math.exp((-loading * capital) / (1 + loading)) / (1 + loading);

export async function assertAccessible(page) {
  // Otherwise axe would skip the cards that are off the screen.
  await page.evaluate(() => document.querySelectorAll(".card").forEach((card) => (card.style.contentVisibility = "visible")));
  const { violations } = await new AxeBuilder({ page }).analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), []);
}
