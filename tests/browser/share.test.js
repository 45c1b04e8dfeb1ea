// Links, the client view, scenario files, and back and forward.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  assertAccessible, button, dialogOf, downloaded, eventually, input, jsonFile, linkTo, pageTest, part, PHONE, pick, scenarioIn,
  settled, showsFigure, showsText, SIMPLE_BOOK, workbookXml,
} from "./support.js";

const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };
const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());
const book = (more) => linkTo({ model: "ruin", inputs: SIMPLE_BOOK, ...more });

function drop(page, name, text) {
  return page.locator("main").evaluate((element, [name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    element.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, [name, text]);
}

pageTest("a shared link gives another browser the title, note, comparison, sweep and simulated digits", async (open) => {
  const page = await open(linkTo({ model: "ruin", inputs: { ...SIMPLE_BOOK, paths: 20_000, seed: 7 } }), CLIPBOARD);
  await settled(page);
  await button(page, "Compare").click();
  await input(page, "capital").fill("5");
  await button(page, "Explore").click();
  await part(page, "sweep").locator("svg").waitFor();
  const dialog = await dialogOf(page, "Share");
  await dialog.getByLabel("Title").fill("For the board");
  await dialog.getByLabel("Note").fill("Half the capital.");
  await assertAccessible(page);
  await button(dialog, "Copy the link").click();
  await dialog.getByText("The link is copied.").waitFor();

  const other = await open(new URL(await clipboard(page)).hash);
  await showsText(other.locator(".scenario-title"), "For the board");
  await showsText(other.locator(".scenario-note"), "Half the capital.");
  await part(other, "sweep").locator("svg").waitFor();
  await showsText(other.locator(".versus").first(), /^A: 10.8268%/);
  await Promise.all([settled(page), settled(other)]);
  assert.deepEqual(await other.locator(".value").allTextContents(), await page.locator(".value").allTextContents());
  assert.equal(scenarioIn(other).inputs.seed, 7);
});

pageTest("the client view has only the chosen inputs, and fits a frame", async (open) => {
  const page = await open(book({ title: "Your capital" }), CLIPBOARD);
  const dialog = await dialogOf(page, "Share");
  await dialog.getByLabel("Open in the client view").check();
  await dialog.getByRole("checkbox", { name: /^Capital/ }).check();
  await button(dialog, "Copy as a frame").click();
  await dialog.getByText("HTML is copied").waitFor();
  const html = await clipboard(page);

  const prepare = (context) => context.route("**/notes.html", (route) => route.fulfill({ contentType: "text/html", body: html }));
  const notes = await open("notes.html", { prepare, viewport: { width: 700, height: 900 } });
  const frame = notes.frameLocator("iframe");
  await showsText(frame.locator("h1"), "Your capital");
  assert.deepEqual(await frame.locator("[name]:not(meta)").evaluateAll((all) => all.map((one) => one.name)), ["capital"]);
  assert.equal(await frame.locator(".masthead").isVisible(), false);
  await input(frame, "capital").fill("20");
  await showsFigure(frame, "ruin_probability", "1.46525%");
  await frame.getByText("inputs changed").waitFor();
  assert.ok(await frame.locator("html").evaluate((root) => root.scrollWidth <= root.clientWidth));

  const client = await open(book({ client_view: { adjustable: [] } }), PHONE);
  await settled(client);
  await assertAccessible(client);
  await button(client, "Open in the workbench").click();
  await input(client, "loading").waitFor();
});

pageTest("a reader's changes are still marked after a reload and in exports, and Reset takes them back", async (open) => {
  const page = await open(book({ client_view: { adjustable: ["capital", "loading"] } }));
  await input(page, "capital").fill("20");
  await eventually(() => assert.deepEqual(scenarioIn(page).client_view.sent, { capital: 10 }));
  await page.reload();
  await page.getByText("inputs changed").waitFor();
  const exports = await dialogOf(page, "Export");
  const changed = /changed after the scenario was sent: Capital/;
  assert.match(workbookXml((await downloaded(button(exports, "Workbook"))).bytes), changed);
  await button(exports, "Report").click();
  await showsText(page.locator(".paper"), changed);
  await button(page, "Back to the model").click();
  await button(page, "Reset").click();
  await showsFigure(page, "ruin_probability", "10.8268%");
  await page.getByText("inputs changed").waitFor({ state: "hidden" });
});

pageTest("a preset and Reset keep the title and the note", async (open) => {
  const page = await open(book({ title: "Mine", note: "Keep this." }));
  await page.locator(".presets button").last().click();
  await button(page, "Reset").click();
  await eventually(() => assert.notDeepEqual(scenarioIn(page).inputs.severity, SIMPLE_BOOK.severity));
  assert.deepEqual([scenarioIn(page).title, scenarioIn(page).note], ["Mine", "Keep this."]);
});

pageTest("a scenario that no link holds is guarded after its page is left", async (open) => {
  const page = await open("#/library");
  const isGuarded = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  await page.getByRole("heading", { name: "Your scenarios" }).waitFor();
  assert.equal(await isGuarded(), false);
  const values = Array.from({ length: 200_000 }, (_, index) => 1 + index / 7);
  await drop(page, "large.json", JSON.stringify({ model: "loss-fit", inputs: { losses: { values }, estimator: "moments", paths: null } }));
  await page.getByText("does not fit in a link").waitFor();
  await page.goBack();
  await page.getByRole("heading", { name: "Your scenarios" }).waitFor();
  assert.equal(await isGuarded(), true);
});

pageTest("the user's own data is pointed out, and a long link gives way to a file that opens when dropped", async (open) => {
  const plain = await dialogOf(await open(book()), "Share");
  await plain.getByLabel("Link", { exact: true }).waitFor();
  assert.equal(await plain.locator(".warning").count(), 0);

  const values = Array.from({ length: 1500 }, (_, index) => 1 + ((index * 7919) % 1500) + index / 2048);
  const inputs = { severity: { family: "empirical", losses: { values } }, deductible: { amount: 0 } };
  const dialog = await dialogOf(await open(linkTo({ model: "deductibles", title: "Fire book", inputs })), "Share");
  await dialog.getByText(/holds your own data.*1,500 rows/).waitFor();
  await dialog.getByText(/too long for e-mail/).waitFor();
  const { name, bytes } = await downloaded(button(dialog, "Download a scenario file"));
  assert.equal(name, "fire-book.json");
  assert.deepEqual(JSON.parse(bytes).inputs.severity.losses.values, values);

  const page = await open("");
  await drop(page, name, bytes.toString());
  // The mean of 1 to 1,500, and 749.5 / 2,048.
  await showsFigure(page, "premium_per_loss", "750.866");
  await drop(page, "cut.json", bytes.toString().slice(0, 99));
  await showsText(page.getByRole("alert"), /^cut.json: /);
  await showsFigure(page, "premium_per_loss", "750.866");
});

pageTest("a link to another copy opens when pasted, even as e-mail broke it", async (open) => {
  const page = await open("");
  const dialog = await dialogOf(page, "Open");
  await dialog.getByLabel("Paste a link").fill("no link");
  await button(dialog, "Open the link").click();
  await showsText(dialog.getByRole("alert"), /no link to a scenario/);
  await dialog.getByLabel("Paste a link").fill(`<https://example.org/${book()}>`.replace(/.{60}/g, "$&\n"));
  await button(dialog, "Open the link").click();
  await showsFigure(page, "ruin_probability", "10.8268%");
  await dialog.waitFor({ state: "detached" });
});

pageTest("back and forward find each page as it was left", async (open) => {
  const page = await open(book());
  await input(page, "capital").fill("20");
  await page.getByRole("link", { name: "Library" }).click();
  await pick(await dialogOf(page, "Open"), jsonFile("gao.json", { model: "gao", inputs: { curve: { rate: 0.07 } } }));
  await showsFigure(page, "value", "9.70362");
  await eventually(() => assert.equal(scenarioIn(page).model, "gao"));
  await page.goBack();
  await page.getByRole("heading", { name: "Your scenarios" }).waitFor();
  await page.goBack();
  await showsFigure(page, "ruin_probability", "1.46525%");
  await page.goForward();
  await page.goForward();
  await showsFigure(page, "value", "9.70362");
});

pageTest("stored links of format 1 open with all that they carry", async (open) => {
  const [compared, map, tornado, goal, changed] = JSON.parse(readFileSync("tests/data/stored/v1-extras.json", "utf8"));
  const page = await open(compared.link);
  await showsText(page.locator("h1"), "Capital for the board");
  await showsText(page.locator(".versus").first(), /A: 36.6264%.*B: 1.46525%/s);
  for (const [{ link }, chart] of [[compared, "sweep"], [map, "sweep"], [tornado, "tornado"], [goal, "goal_seek"]]) {
    await part(await open(link), chart).locator("svg").waitFor();
  }
  await (await open(changed.link)).getByText("inputs changed").waitFor();
});
