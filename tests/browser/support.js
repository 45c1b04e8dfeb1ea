import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";
import AxeBuilder from "@axe-core/playwright";
import { launch } from "../../scripts/browser.js";
import { serve } from "../../scripts/file-server.js";

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };
const DESKTOP = { viewport: { width: 1400, height: 900 } };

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
 * any console error, and on any request to somewhere else.
 */
export function pageTest(name, body) {
  test(name, async (t) => {
    const complaints = [];
    const open = async (fragment, { prepare, ...options } = {}) => {
      const context = await browser.newContext({ ...DESKTOP, ...options });
      t.after(() => context.close());
      await prepare?.(context);
      const page = await context.newPage();
      page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
      page.on("pageerror", (error) => complaints.push(error.message));
      context.on("request", (request) => request.url().startsWith(site.url) || complaints.push(request.url()));
      await page.goto(site.url + fragment);
      return page;
    };
    await body(open);
    assert.deepEqual(complaints, []);
  });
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

export async function assertAccessible(page) {
  // Otherwise axe would skip the cards that are off the screen.
  await page.addStyleTag({ content: ".card { content-visibility: visible !important; }" });
  const { violations } = await new AxeBuilder({ page }).analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), []);
}
