// Tables, charts, the workbook and the printed report.

import assert from "node:assert/strict";
import {
  assertAccessible, button, dialogOf, downloaded, exactRuin, input, linkTo, pageTest, part, settled, showsText, SIMPLE_BOOK,
  workbookXml,
} from "./support.js";

const BOOK = linkTo({ model: "ruin", title: "Capital review", note: "For the board.", inputs: SIMPLE_BOOK });
const figuresCard = (page) => page.locator(".card", { hasText: "More figures" });
const isExact = (text) => Math.abs(Number(text) / exactRuin(10) - 1) < 1e-14;

pageTest("a table is copied and downloaded with every digit, in the reader's decimal mark", async (open) => {
  for (const [locale, mark] of [["en-GB", "."], ["de-DE", ","]]) {
    const page = await open(BOOK, { locale, permissions: ["clipboard-read", "clipboard-write"] });
    await settled(page);
    await button(figuresCard(page), "Copy").click();
    await page.getByText("Copied with every digit").waitFor();
    const cells = (await page.evaluate(() => navigator.clipboard.readText())).split(/[\t\n]/);
    assert.ok(cells.some((cell) => cell.includes(mark) && isExact(cell.replace(mark, "."))));
    const { name, bytes } = await downloaded(button(figuresCard(page), "CSV"));
    assert.ok(name === "figures.csv" && bytes.toString().split(",").some(isExact));
  }
});

pageTest("a chart is saved as SVG and PNG, on white even from the dark theme", async (open) => {
  const page = await open(BOOK, { colorScheme: "dark" });
  await settled(page);
  const svg = (await downloaded(button(part(page, "ruin_curve"), "SVG"))).bytes.toString();
  assert.ok(svg.includes(await part(page, "ruin_curve").locator("h2").innerText()));
  const png = (await downloaded(button(part(page, "ruin_curve"), "PNG"))).bytes;
  const { width, corner, colours } = await page.evaluate(async (bytes) => {
    const picture = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const canvas = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
    canvas.drawImage(picture, 0, 0);
    const pixels = new Uint32Array(canvas.getImageData(0, 0, picture.width, picture.height).data.buffer);
    return { width: picture.width, corner: pixels[0], colours: new Set(pixels).size };
  }, [...png]);
  assert.equal(width, 2 * svg.match(/width="(\d+)"/)[1]);
  assert.ok(corner === 0xffffffff && colours > 50);
});

pageTest("the workbook has inputs, figures, tables and the comparison, and waits for good inputs", async (open) => {
  const page = await open(BOOK);
  await settled(page);
  await button(page, "Compare").click();
  await input(page, "loading").fill("many");
  const refusing = await dialogOf(page, "Export");
  await refusing.getByText("An input needs correcting").waitFor();
  assert.ok(await button(refusing, "Workbook").isDisabled());
  await page.keyboard.press("Escape");
  await input(page, "loading").fill("25");
  const { name, bytes } = await downloaded(button(await dialogOf(page, "Export"), "Workbook"));
  assert.equal(name, "capital-review.xlsx");
  const xml = workbookXml(bytes);
  for (const sheet of ["Inputs", "Figures", "Methods", "Compared figures"]) assert.ok(xml.includes(`<sheet name="${sheet}"`), sheet);
  assert.ok([...xml.matchAll(/<v>(.*?)<\/v>/g)].some(([, value]) => isExact(value)));
});

pageTest("the report has inputs, method, accuracy, credits and version, and prints alone", async (open) => {
  const inputs = { severity: { family: "empirical" }, loading: 0.2, capital: 100 };
  const page = await open(linkTo({ model: "ruin", title: "Fire book", note: "For the board.", inputs }), { colorScheme: "dark" });
  await button(await dialogOf(page, "Export"), "Report").click();
  const paper = page.locator(".paper");
  await showsText(paper, /^Fire book.*Actuarium \d\S* \(build-.*For the board.*Accuracy.*Inputs.*20%.*Method.*Data.*Danish/s);
  assert.doesNotMatch(await paper.innerText(), /Things to try/);
  await assertAccessible(page);
  await page.getByLabel("Charts", { exact: true }).uncheck();
  await paper.locator("figure").first().waitFor({ state: "detached" });
  await page.emulateMedia({ media: "print" });
  assert.equal(await page.locator("body").innerText(), await paper.innerText());
  await page.emulateMedia({ media: null });

  // The browser's own Print needs no preview.
  await button(page, "Back to the model").click();
  await page.evaluate(() => addEventListener("beforeprint", () => (window.printed = document.querySelector(".paper h1")?.textContent)));
  assert.equal((await page.pdf()).subarray(0, 4).toString(), "%PDF");
  assert.equal(await page.evaluate(() => window.printed), "Fire book");
});
