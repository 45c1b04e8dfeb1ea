// The scenarios that are saved in the browser.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  assertAccessible, button, dialogOf, downloaded, eventually, jsonFile, pageTest, pick, showsFigure, showsText,
} from "./support.js";

const STORED = "tests/data/stored/v1-library.json";
const shelf = (page) => page.locator(".saved");
const showsTitles = (page, titles) => eventually(async () => assert.deepEqual(await shelf(page).locator(".link").allInnerTexts(), titles));

async function save(page, title) {
  const dialog = await dialogOf(page, "Save");
  await dialog.getByLabel("Title").fill(title);
  await button(dialog, "Save").click();
  return dialog.locator(".feedback");
}

async function tabBeside(page, fragment) {
  const tab = await page.context().newPage();
  await tab.goto(page.url().split("#")[0] + fragment);
  return tab;
}

/** Writes records as format 1 has them, without the product. */
function store(page, records, version = 1) {
  return page.evaluate(([records, version]) => new Promise((resolve) => {
    const opening = indexedDB.open("actuarium", version);
    opening.onupgradeneeded = () => {
      const scenarios = opening.result.createObjectStore("scenarios", { autoIncrement: true });
      records.forEach((record) => scenarios.add(record));
    };
    opening.onsuccess = () => resolve(opening.result.close());
  }), [records, version]);
}

pageTest("two tabs save without overwriting each other, and a third sees both", async (open) => {
  const library = await open("#/library");
  await library.getByText("Nothing is saved yet").waitFor();
  const [ruin, gao] = [await tabBeside(library, "#/ruin"), await tabBeside(library, "#/gao")];
  await showsText(await save(ruin, "First"), /^Saved/);
  await showsText(await save(gao, "Second"), /^Saved/);
  await showsTitles(library, ["Second", "First"]);
  await assertAccessible(library);

  await button(library.getByRole("group", { name: "First" }), "Delete").click();
  await showsTitles(library, ["Second"]);
  await button(library, "Undo delete").click();
  await showsTitles(library, ["Second", "First"]);
  await library.reload();
  await button(library, "First").click();
  await showsFigure(library, "ruin_probability", "19.4858%");
});

pageTest("a stored library file is imported once, and exported whole", async (open) => {
  const page = await open("#/library");
  await pick(shelf(page), STORED);
  await showsTitles(page, ["Capital for the board", "Rates at 5%", "Damaged entry"]);
  await pick(shelf(page), STORED);
  await page.getByText("Added 0 of 3").waitFor();
  await pick(shelf(page), jsonFile("newer.json", { version: 2, library: [] }));
  await showsText(page.getByRole("alert"), /newer version/);
  const { bytes } = await downloaded(button(page, "Export all"));
  assert.deepEqual(JSON.parse(bytes), JSON.parse(readFileSync(STORED)));
});

pageTest("records of format 1 open, and a damaged one is kept", async (open) => {
  const page = await open("");
  const text = JSON.stringify({ version: 1, model: "ruin", title: "Kept", inputs: { capital: 5 } });
  await store(page, [{ saved: "2026-12-01T09:30:00.000Z", text }, { junk: 1 }]);
  await page.getByRole("link", { name: "Library" }).click();
  await showsTitles(page, ["Kept", "Damaged entry"]);
  await button(page, "Damaged entry").click();
  await page.getByRole("alert").waitFor();
  const { bytes } = await downloaded(button(page.getByRole("group", { name: "Damaged entry" }), "Download"));
  assert.deepEqual(JSON.parse(bytes), { junk: 1 });
  await button(page, "Kept").click();
  await showsFigure(page, "ruin_probability", "35.9660%");
});

pageTest("storage that is full, blocked or from a later release gives a message, and loses nothing", async (open) => {
  const page = await open("#/ruin");
  await showsText(await save(page, "Earlier"), /^Saved/);
  await page.keyboard.press("Escape");
  await page.evaluate(() => {
    IDBObjectStore.prototype.add = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await showsText(await save(page, "Later"), /storage is full, so nothing was saved/);
  await showsTitles(await tabBeside(page, "#/library"), ["Earlier"]);

  const block = () => {
    const refuse = () => {
      throw new DOMException("blocked", "SecurityError");
    };
    ["indexedDB", "localStorage"].forEach((name) => Object.defineProperty(window, name, { get: refuse }));
  };
  const blocked = await open("#/ruin", { prepare: (context) => context.addInitScript(block) });
  await showsText(await save(blocked, "Any"), /blocks storage/);
  await showsFigure(blocked, "ruin_probability", "19.4858%");

  const newer = await open("");
  await store(newer, [{ kept: true }], 2);
  await newer.getByRole("link", { name: "Library" }).click();
  await showsText(newer.getByRole("alert"), /newer version.*left as it is/);
});
