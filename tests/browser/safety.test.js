// The content security policy, text that looks like markup or a formula, and links that ask for much.

import assert from "node:assert/strict";
import {
  button, dialogOf, downloaded, eventually, importDialog, linkTo, pageTest, part, pick, settled, showsText, SIMPLE_BOOK, useRows,
  workbookXml,
} from "./support.js";

const TEXT = '=1+1</text><img src="x" class="live">';
const assertInert = async (page) => assert.equal(await page.locator(".live").count(), 0);

pageTest("the policy stops inline scripts, eval and requests to another origin", async (open, { complaints }) => {
  const page = await open("#/ruin");
  await settled(page);
  // The test's own server, under its other name.
  const elsewhere = page.url().replace("localhost", "127.0.0.1");
  const stopped = await page.evaluate((elsewhere) => new Promise((resolve) => {
    const seen = [];
    addEventListener("securitypolicyviolation", (event) => seen.push(event.effectiveDirective) === 3 && resolve(seen.sort()));
    document.body.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" }));
    setTimeout("window.ran = true");
    fetch(elsewhere).catch(() => undefined);
  }), elsewhere);
  assert.deepEqual(stopped, ["connect-src", "script-src", "script-src-elem"]);
  assert.equal(await page.evaluate(() => window.ran), undefined);
  assert.ok(complaints.splice(0).every((complaint) => /Content Security Policy/.test(complaint)));
});

pageTest("a title, a note and a pin's name stay text in the page, library, report, frame and workbook", async (open) => {
  const page = await open(linkTo({ model: "ruin", inputs: SIMPLE_BOOK }), { permissions: ["clipboard-read", "clipboard-write"] });
  await button(page, "Compare").click();
  await page.getByLabel("Name of A").fill(TEXT);
  await page.getByRole("combobox", { name: "Search models" }).fill(TEXT);
  await assertInert(page);
  await page.getByLabel("Name of A").focus();
  const dialog = await dialogOf(page, "Share");
  for (const label of ["Title", "Note"]) await dialog.getByLabel(label).fill(TEXT);
  await dialog.getByText("Public address", { exact: true }).click();
  await dialog.getByLabel("The copy of Actuarium").fill(`https://example.org/${TEXT}`);
  await dialog.getByText("It is not used until then").waitFor();
  await dialog.getByLabel("Open in the client view").check();
  await button(dialog, "Copy as a frame").click();
  await dialog.getByText("HTML is copied").waitFor();
  const frames = await page.evaluate(async () => {
    const { body } = new DOMParser().parseFromString(await navigator.clipboard.readText(), "text/html");
    return [...body.querySelectorAll("*")].map(({ title, src }) => ({ title, src }));
  });
  assert.deepEqual(frames.map(({ title }) => title), [TEXT]);
  await assertInert(page);
  await page.keyboard.press("Escape");
  await button(await dialogOf(page, "Save"), "Save").click();
  await page.getByRole("link", { name: "See the library" }).click();
  await showsText(page.locator(".saved .link"), TEXT);

  const client = await open(new URL(frames[0].src).hash);
  for (const place of ["h1", ".scenario-note"]) await showsText(client.locator(place), TEXT);
  const exports = await dialogOf(client, "Export");
  const { name, bytes } = await downloaded(button(exports, "Workbook"));
  assert.equal(name, "1-1-text-img-src-x-class-live.xlsx");
  assert.ok(workbookXml(bytes).includes("=1+1&lt;/text&gt;") && !workbookXml(bytes).includes("<f>"));
  await button(exports, "Report").click();
  await eventually(async () => assert.equal((await client.locator(".paper").innerText()).split(TEXT).length, 4));
  await Promise.all([assertInert(page), assertInert(client)]);
});

pageTest("a file's name, its headings and its labels stay text in the page, SVG, CSV and workbook", async (open) => {
  const page = await open("#/chain-ladder");
  const quoted = `"${TEXT.replaceAll('"', '""')}"`;
  const rows = [`${quoted},1,2,3,4`, `${quoted},100,150,170,175`, "@b2,110,168,185,", "+c3,120,175,,", "-d4,130,,,"];
  const dialog = await importDialog(page, "triangle");
  await pick(dialog, { name: `${TEXT}.csv`, mimeType: "text/csv", buffer: Buffer.from(rows.join("\n")) });
  await showsText(dialog.locator(".file-names"), `${TEXT}.csv`);
  await assertInert(page);
  await useRows(dialog);
  const table = page.locator("[data-part]", { has: page.getByRole("cell", { name: TEXT }) }).first();
  await table.waitFor();
  await settled(page);
  await assertInert(page);

  const csv = (await downloaded(button(table, "CSV"))).bytes.toString();
  assert.ok(csv.includes("'=1+1") && csv.includes("'@b"));
  assert.doesNotMatch(csv, /^"?[=@+-]/m);
  const chart = page.locator("[data-part]", { has: page.locator(".plot"), hasText: "=1+1" }).first();
  const svg = (await downloaded(button(chart, "SVG"))).bytes.toString();
  assert.ok(svg.includes("=1+1&lt;") && !svg.includes("<img"));
  const xml = workbookXml((await downloaded(button(await dialogOf(page, "Export"), "Workbook"))).bytes);
  assert.ok(xml.includes("=1+1&lt;/text&gt;") && !xml.includes("<f>"));
});

pageTest("a link that asks for a very long simulation, comparison or sweep waits for a click", async (open) => {
  const inputs = { paths: 20_000_000 };
  const page = await open(linkTo({ model: "risk-process", inputs }));
  await page.getByText("asks for a long run").waitFor();
  await showsText(page.locator(".simulation span"), /^Stopped after/);
  await button(page, "Run it").click();
  await showsText(page.locator(".simulation span"), /^[\d,]+ of 20,000,000 paths/);
  await page.close();

  const across = ["capital", "loading"].map((input) => ({ input, from: 0.1, to: 1, points: 51 }));
  for (const extras of [{ comparison: [{ inputs }] }, { analysis: { kind: "sweep", figure: "ruin_probability", across } }]) {
    const other = await open(linkTo({ model: "risk-process", ...extras }));
    await button(other, "Run it").waitFor();
    assert.equal(await part(other, "sweep").count(), 0);
    await other.close();
  }
});
