import assert from "node:assert/strict";
import {
  PHONE, assertAccessible, button, eventually, importDialog, input, pageTest, paste, pick, scenarioIn, settled, showsFigure, showsText, useRows,
} from "./support.js";

const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

pageTest("a wrong cell is named, and nothing changes until rows are used", async (open) => {
  const page = await open("#/gao");
  await input(page, "curve.kind").selectOption("points");
  const dialog = await importDialog(page, "curve.points");
  await paste(dialog, "Years\tRate\n1\t5%\n10\t<b>seven</b>\n30\t8%");
  await showsText(dialog.getByRole("alert"), /^Row 3, column B \(Rate\): “<b>seven<\/b>” must be a number from −2% to 25%/);
  assert.equal(await button(dialog, "Use this table").isEnabled(), false);
  await dialog.locator("textarea").fill("Years\tRate\n1\t5%\n10\t7%\n30\t8%");
  await showsText(dialog.getByRole("region", { name: "As it was read" }), /10\s+7%/);
  assert.equal(await input(page, "curve.points.1.rate").inputValue(), "8");
  await useRows(dialog);
  await showsFigure(page, "value", "3.10162");
  await button(page, "Undo").click();
  await eventually(async () => assert.equal(await input(page, "curve.points.1.rate").inputValue(), "8"));
});

pageTest("an ambiguous file waits for an answer, and its reading can be corrected", async (open) => {
  const page = await open("#/chain-ladder", PHONE);
  const dialog = await importDialog(page, "triangle");
  await pick(dialog, file("motor.csv", "AY;12;24;36;48\n2020;100.000;50.000;25.000;5.000\n2021;110.000;60.000;20.000\n2022;120.000;55.000\n2023;130.000"));
  await dialog.getByText("Is “100.000” 100 or 100000?").waitFor();
  assert.equal(await dialog.locator(".primary").isEnabled(), false);
  await assertAccessible(page);
  await dialog.getByLabel("Numbers").selectOption("comma");
  await dialog.getByLabel("Amounts").selectOption("cumulative");
  await showsText(dialog.getByRole("region", { name: "As it was read" }), /2022\s+120000\s+55000/);
  await dialog.getByLabel("Amounts").selectOption("incremental");
  await showsText(dialog.getByRole("region", { name: "As it was read" }), /2022\s+120000\s+175000/);
  await useRows(dialog);
  await showsFigure(page, "reserve", "134,518");
});

pageTest("a triangle can be typed into the grid, and is there when it is opened again", async (open) => {
  const page = await open("#/chain-ladder");
  let dialog = await importDialog(page, "triangle");
  await button(dialog, "Grid").click();
  await dialog.getByLabel("Origin, row 2").focus();
  for (const origin of ["2021", "2022", "2023"]) await page.keyboard.type(`${origin}\n`);
  await paste(dialog.getByLabel("0, row 2"), "100\t150\t165\n0\t50\n80");
  await useRows(dialog, "Use these 3 rows");
  await showsFigure(page, "reserve", "101");
  dialog = await importDialog(page, "triangle");
  await button(dialog, "Grid").click();
  assert.equal(await dialog.getByLabel("1, row 3").inputValue(), "50");
  await assertAccessible(page);
  await page.keyboard.press("Escape");
  await page.locator('[data-import="triangle"]:focus').waitFor();
});

pageTest("a dropped file of deaths asks for its exposures, and then for a sex", async (open) => {
  const cells = [2000, 2001, 2002, 2003].flatMap((year) => [64, 65, 66].map((age) => `${year} ${age}`));
  const text = (title, values) => `Utopia, ${title} (period 1x1)\n\nYear Age Female Male Total\n${cells.map((cell) => `${cell} ${values}\n`).join("")}`;
  const page = await open("#/lee-carter");
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "Deaths_1x1.txt"));
    return transfer;
  }, text("Deaths", "10.00 20.00 30.00"));
  await page.locator('[data-import="mortality"]').dispatchEvent("drop", { dataTransfer });
  const dialog = page.getByRole("dialog");
  await dialog.getByText("Add the other file").waitFor();
  await pick(dialog, file("Exposures_1x1.txt", text("Exposure to risk", "900.00 800.00 1700.00")));
  await dialog.getByLabel("Sex").selectOption("male");
  await useRows(dialog, "Use these 12 rows");
  await eventually(() => assert.deepEqual(scenarioIn(page).inputs.mortality.values[0], { year: 2000, age: 64, deaths: 20, exposure: 800 }));
});

pageTest("a million losses import and fit, and the page says that no link holds them", async (open) => {
  const page = await open("#/loss-fit");
  await input(page, "estimator").selectOption("moments");
  const dialog = await importDialog(page, "losses");
  const losses = Array.from({ length: 1_000_000 }, (_, index) => 1001 + (index % 1000));
  await pick(dialog, file("large.csv", `loss\n${losses.join("\n")}`));
  await useRows(dialog, "Use these 1,000,000 rows");
  await showsFigure(page, "mean", "1,500.5");
  await page.getByText("does not fit in a link").waitFor();
  await button(page, "Undo").click();
  await eventually(() => assert.deepEqual(scenarioIn(page).inputs.losses, { sample: "danish-profits" }));
});

pageTest("a book of policies is valued, and survives a reload", async (open) => {
  const page = await open("#/gao");
  await settled(page);
  await page.evaluate(() => document.querySelectorAll(".fold").forEach((fold) => (fold.open = true)));
  const dialog = await importDialog(page, "book");
  await pick(dialog, file("book.csv", `Policy,Fund\n${Array.from({ length: 2000 }, (_, index) => `P${index},100\n`).join("")}`));
  await useRows(dialog);
  // 2,000 times the default policy's 3.49706.
  await showsFigure(page, "value", /^6,994\.1/);
  await eventually(() => assert.equal(scenarioIn(page).inputs.book.length, 2000));
  await page.reload();
  await showsFigure(page, "value", /^6,994\.1/);
});

pageTest("the spreadsheet reader is fetched only for an import, and a file past the limit is refused unread", async (open) => {
  const fetched = [];
  const page = await open("#/loss-fit", { prepare: (context) => context.on("request", (request) => fetched.push(request.url())) });
  await settled(page);
  const dialog = await importDialog(page, "losses");
  await dialog.locator("[type=file]").evaluate((picker) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(50_000_001)], "huge.csv"));
    picker.files = transfer.files;
    picker.dispatchEvent(new Event("change", { bubbles: true }));
  });
  await showsText(dialog.getByRole("alert"), "The file is over the limit of 50 MB.");
  assert.deepEqual(fetched.filter((url) => url.includes("importer")), []);
});

pageTest("the library credits each sample and opens it in a model", async (open) => {
  const page = await open("");
  await page.getByRole("link", { name: "Library" }).click();
  const sample = page.getByRole("article").filter({ hasText: "RAA general liability" });
  await showsText(sample, /Reinsurance Association of America/);
  await page.getByText(/^Terms: .*Mozilla Public License/).waitFor();
  await assertAccessible(page);
  await sample.getByRole("link", { name: "Chain ladder" }).click();
  await showsFigure(page, "reserve", /^52,135/);
});
