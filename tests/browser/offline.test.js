// The installed site, its updates, the zip and the single file.

import assert from "node:assert/strict";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { serve } from "../../scripts/file-server.js";
import {
  button, dialogOf, downloaded, eventually, importDialog, input, linkTo, modelsUnderTest, native, pageTest, pick, settled,
  showsFigure, showsText, useRows, workbookXml,
} from "./support.js";

const buildOf = (page) => page.locator('meta[name="build"]').getAttribute("content");
const checkForUpdate = (page) => page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));

function temporaryFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), "actuarium-"));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Unpacks the zip, serves it, and visits it until it is kept. */
async function installed(open, t, fragment) {
  const folder = temporaryFolder(t);
  for (const [path, bytes] of Object.entries(unzipSync(readFileSync("dist/actuarium-site.zip")))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  const { url, server } = await serve(folder, { prefix: "/tools/" });
  const stop = () => server.close().closeAllConnections();
  t.after(stop);
  const page = await open(fragment, { base: url, serviceWorkers: "allow" });
  await page.getByText("Ready to work offline.").waitFor();
  return { page, folder, url, stop };
}

/** Puts another build in the folder, in place of the one that is there. */
function release(folder, build) {
  const old = readdirSync(folder).find((name) => name.startsWith("build-"));
  renameSync(join(folder, old), join(folder, build));
  for (const name of ["index.html", "service-worker.js", "manifest.webmanifest"]) {
    writeFileSync(join(folder, name), readFileSync(join(folder, name), "utf8").replaceAll(old, build));
  }
}

/** A fit by moments has the mean of the losses. */
async function importsAndExports(page) {
  await input(page, "estimator").selectOption("moments");
  const dialog = await importDialog(page, "losses");
  const losses = Array.from({ length: 40 }, (_, index) => index + 1);
  await pick(dialog, { name: "losses.csv", mimeType: "text/csv", buffer: Buffer.from(losses.join("\n")) });
  await useRows(dialog);
  await showsFigure(page, "mean", "20.5");
  const { bytes } = await downloaded(button(await dialogOf(page, "Export"), "Workbook"));
  assert.ok(workbookXml(bytes).includes("<v>20.5</v>"));
}

pageTest("after one visit it can be installed, and every model works with the server stopped", async (open, { t }) => {
  const { page, url, stop } = await installed(open, t, "");
  const devtools = await page.context().newCDPSession(page);
  const { installabilityErrors } = await devtools.send("Page.getInstallabilityErrors");
  assert.deepEqual(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"), []);
  stop();
  await devtools.send("Network.clearBrowserCache");
  await page.reload();
  await showsFigure(page, "ruin_probability", "19.4858%");
  for (const { id, title } of await modelsUnderTest(page)) {
    await page.goto(`${url}#/${id}`);
    await showsText(page.locator("h1"), title);
    await page.locator(".results .plot svg").first().waitFor();
  }
  await page.goto(`${url}index.html?from=mail#/loss-fit`);
  await importsAndExports(page);
});

pageTest("an update waits to be asked for, keeps the work, and never mixes two builds", async (open, { t, complaints }) => {
  const { page, folder, url } = await installed(open, t, "#/ruin");
  const [first, other] = [await buildOf(page), await page.context().newPage()];
  await other.goto(`${url}#/loss-fit`);
  await input(page, "capital").fill("5");

  // An upload that is half done is not taken.
  release(folder, "build-second");
  const engine = join(folder, "build-second/engine-front.wasm");
  const whole = readFileSync(engine);
  writeFileSync(engine, whole.subarray(0, 1000));
  await checkForUpdate(page);
  await eventually(async () => assert.ok(await page.evaluate(async () => !(await navigator.serviceWorker.ready).installing)));
  assert.equal(await button(page, "Reload with it").count(), 0);
  assert.ok(complaints.splice(0).every((complaint) => /integrity/.test(complaint)));

  writeFileSync(engine, whole);
  await checkForUpdate(page);
  await button(page, "Reload with it").waitFor();
  assert.equal(await buildOf(page), first);
  await button(page, "Reload with it").click();
  await eventually(async () => assert.equal(await buildOf(page), "build-second"));
  await showsFigure(page, "ruin_probability", "35.9660%");

  // The other tab was not reloaded, and still gets files of its own build, which the server has lost.
  await page.getByText("Ready to work offline.").waitFor();
  assert.equal(await buildOf(other), first);
  await importsAndExports(other);
  await other.close();
  await page.reload();
  await eventually(async () => assert.deepEqual(await page.evaluate(() => caches.keys()), [`actuarium ${url} build-second`]));
});

pageTest("the single file simulates, imports, saves and makes links, from file://", async (open, { t }) => {
  const file = join(temporaryFolder(t), "actuarium.html");
  cpSync("dist/actuarium.html", file);
  const [base, link] = [pathToFileURL(file).href, linkTo({ model: "risk-process", inputs: { paths: 50_000 } })];
  const page = await open(link, { base });
  await showsText(page.locator(".simulation span"), "50,000 paths simulated");
  await settled(page);
  const shown = await page.locator('[data-figure="ruin_probability"] .value').innerText();
  assert.ok(native("run", link).includes(shown) && page.workers().length > 1);

  const dialog = await dialogOf(page, "Share");
  const linkShown = () => dialog.getByLabel("Link", { exact: true }).inputValue();
  assert.match(await linkShown(), /^actuarium\.html#\/risk-process\/v1\./);
  await dialog.getByText("Public address", { exact: true }).click();
  await dialog.getByLabel("The copy of Actuarium").fill("https://example.org/tools/");
  await eventually(async () => assert.match(await linkShown(), /^https:\/\/example\.org\/tools\/#\/risk-process\/v1\./));
  await page.keyboard.press("Escape");
  await button(await dialogOf(page, "Save"), "Save").click();
  await page.getByText("Saved in this browser").waitFor();
  await page.goto(`${base}#/loss-fit`);
  await importsAndExports(page);
});
