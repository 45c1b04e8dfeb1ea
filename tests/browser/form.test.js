import assert from "node:assert/strict";
import {
  assertAccessible, button, eventually, importDialog, input, isSpecimen, modelsUnderTest, pageTest, paste, settled, showsFigure,
  showsText, useRows,
} from "./support.js";

const holds = (box, text) => eventually(async () => assert.equal(await box.inputValue(), text));

pageTest("a bad number is explained in place, and the last result stays, marked", async (open) => {
  const page = await open("#/deductibles");
  await settled(page);
  await input(page, "severity.sigma").fill("-3");
  await input(page, "deductible.amount").focus();
  await showsText(page.getByRole("alert"), "Must be a number from 0.01 to 5.");
  await showsText(page.locator(".results.stale .stale-notice"), /out of date/);
  await showsFigure(page, "premium_per_loss", "535,244");
  await holds(input(page, "severity.sigma"), "-3");
  await assertAccessible(page);

  await input(page, "severity.sigma").fill("1,3981");
  await page.locator(".results:not(.stale)").waitFor();
  await input(page, "deductible.amount").fill("2.5m");
  await input(page, "deductible.amount").blur();
  await holds(input(page, "deductible.amount"), "2,500,000");
  await input(page, "deductible.amount").fill("1,234");
  await page.getByText("Read as 1234").waitFor();
});

pageTest("a refused number leaves none of its digits behind, and undo clears it first", async (open) => {
  const page = await open("#/gao");
  await input(page, "life_table.sample").selectOption("pma80-c10");
  await input(page, "curve.rate").selectText();
  await page.keyboard.type("3");
  await showsFigure(page, "value", "35.3460");
  await page.keyboard.type("0");
  await showsFigure(page, "value", /^0\.46305/);
  await button(page, "Undo").click();
  await holds(input(page, "curve.rate"), "8");
  await holds(input(page, "life_table.sample"), "pma80-c10");

  await page.getByLabel("Pension per 1,000").fill("x");
  await page.locator(".results.stale").waitFor();
  await input(page, "guaranteed_price").fill("10");
  await page.locator(".results:not(.stale)").waitFor();
});

pageTest("a typo goes with the box that held it", async (open) => {
  const page = await open("#/deductibles");
  await input(page, "deductible.amount").fill("lots");
  await page.locator(".results.stale").waitFor();
  await input(page, "deductible.kind").selectOption("proportional");
  await showsFigure(page, "premium_per_loss", "672,460");
  await page.locator(".results:not(.stale)").waitFor();
});

pageTest("inputs that contradict each other are marked where they are", async (open) => {
  const page = await open("#/ruin");
  await input(page, "severity.components.0.weight").fill("10");
  await showsText(page.locator("fieldset").getByRole("alert"), "The weights add to 104.16%, and must add to 100%.");
  await button(page, "Undo").click();
  await holds(input(page, "severity.components.0.weight"), "5.84");
  await page.locator(".results:not(.stale)").waitFor();
});

pageTest("a slider keeps the focus while the results follow it", async (open) => {
  const page = await open("#/gao");
  await settled(page);
  await page.getByRole("slider", { name: "Interest rate, slider" }).focus();
  for (let step = 0; step < 10; step++) await page.keyboard.press("ArrowLeft");
  await showsFigure(page, "value", "9.70362");
  await settled(page);
  await page.keyboard.press("ArrowLeft");
  await holds(input(page, "curve.rate"), "6.9");
});

pageTest("undo, redo and reset", async (open) => {
  const page = await open("#/gao");
  await button(page, "Boyle and Hardy, 5%").click();
  await input(page, "life_table.sample").selectOption("a55-male");
  await showsFigure(page, "value", "4.79830");
  await page.keyboard.press("Control+z");
  await showsFigure(page, "value", "28.7720");
  await button(page, "Redo").click();
  await showsFigure(page, "value", "4.79830");
  await button(page, "Reset").click();
  await showsFigure(page, "value", "3.49706");
  await button(page, "Undo").click();
  await holds(input(page, "life_table.sample"), "a55-male");
});

pageTest("a severity keeps its moments across families, and can be set by them", async (open) => {
  const page = await open("#/deductibles");
  await input(page, "severity.family").selectOption("gamma");
  await input(page, "severity.shape").waitFor();
  await showsText(page.locator(".preview .help"), /^Mean 840,5\d\d, coefficient of variation 2\.462/);
  await page.getByText("Set it by its moments").click();
  await page.getByLabel("Coefficient of variation").fill("0.5");
  await holds(input(page, "severity.shape"), "4");
  await page.getByLabel("Mean", { exact: true }).fill("2k");
  await holds(input(page, "severity.scale"), "500");
  // No Pareto varies so little, so it takes its own default shape and keeps the mean.
  await input(page, "severity.family").selectOption("pareto");
  await holds(input(page, "severity.shape"), "3");
  await holds(input(page, "severity.scale"), "4000");
});

pageTest("rows can be added, removed and pasted", async (open) => {
  const page = await open("#/gao");
  await input(page, "curve.kind").selectOption("points");
  const curve = page.getByRole("group", { name: "Points" });
  const dialog = await importDialog(page, "curve.points");
  await paste(dialog, "1\t5%\n5\t20%\n10\t7%\n30\t8%");
  await useRows(dialog);
  await button(curve, "Remove row 2").click();
  await showsFigure(page, "value", "3.10162");
  await button(curve, "Add a row").click();
  await holds(input(page, "curve.points.3.maturity"), "40");
  await holds(input(page, "curve.points.3.rate"), "8");
});

pageTest("one's own life table starts as a copy, and the price can be given as a pension", async (open) => {
  const page = await open("#/gao");
  await input(page, "life_table").selectOption("custom");
  await page.getByText("101 rows.").waitFor();
  await settled(page);
  await showsFigure(page, "value", "3.49706");
  await page.getByLabel("Pension per 1,000").fill("125");
  await holds(input(page, "guaranteed_price"), "8");
});

pageTest("an option that is switched on marks its fold", async (open) => {
  const page = await open("#/deductibles");
  await page.getByText("Limit and coinsurance").click();
  assert.equal(await page.locator(".badge:visible").count(), 0);
  await page.getByRole("checkbox", { name: "Maximum payment" }).check();
  await showsFigure(page, "premium_per_loss", "430,013");
  assert.equal(await page.locator(".badge:visible").count(), 1);
});

pageTest("a card has folds of its own, which show changes and faults", async (open) => {
  const page = await open("#/reinsurance-programme");
  const fold = page.locator(".list-card .fold").nth(1);
  await fold.locator("summary").click();
  await input(page, "layers.1.annual_deductible").fill("3");
  await fold.locator(".badge").waitFor();
  // Two layers now have annual terms.
  await showsText(page.locator('[data-figure="net_var"]'), /simulated/);
  await input(page, "layers.1.placed").fill("150");
  await fold.getByRole("alert").waitFor();
});

pageTest("every choice in every menu gives a result or a message", async (open) => {
  const [page, tried] = [await open(""), new Set()];
  for (const { id, title } of (await modelsUnderTest(page)).filter(isSpecimen)) {
    await page.evaluate((id) => (location.hash = `#/${id}`), id);
    await showsText(page.locator("h1"), title);
    for (const path of await page.locator(".inputs select").evaluateAll((menus) => menus.map((menu) => menu.name))) {
      const values = await input(page, path).evaluate((menu) => [...menu.options].map((option) => option.value));
      // Many models share a menu, such as that of claim sizes.
      if (tried.has(String(values))) continue;
      tried.add(String(values));
      await page.evaluate(() => document.querySelectorAll(".fold").forEach((fold) => (fold.open = true)));
      for (const value of values) {
        await input(page, path).selectOption(value);
        await page.locator(".results:not(.busy)").waitFor();
        const isStale = await page.locator(".results.stale").count();
        assert.equal((await page.getByRole("alert").count()) > 0, isStale > 0, `${id}: ${path} = ${value}`);
      }
      await page.locator('.results[aria-busy="false"]').waitFor();
      await button(page, "Reset").click();
    }
  }
});

pageTest("inputs under one heading share a fold, wherever the model declares them", async (open) => {
  const page = await open("#/heston-smile");
  await settled(page);
  assert.deepEqual(await page.locator(".inputs .fold > summary").allInnerTexts(), ["The variance", "The market"]);
});

pageTest("a pasted table takes the place of a sample", async (open) => {
  const page = await open("#/efficiency-dea-fdh");
  const dialog = await importDialog(page, "units");
  await paste(dialog, "Name\tInput 1\tOutput 1\nNorth\t2\t5\nSouth\t8\t5\n");
  await useRows(dialog);
  // South needs four times the input for the same output, so the scores are 1 and 0.25.
  await showsFigure(page, "mean_score", /^0\.6250*$/);
  await holds(input(page, "units.kind"), "own");
});
