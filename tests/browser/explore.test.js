// Comparison, sweeps, goal seek and the tours.

import assert from "node:assert/strict";
import {
  assertAccessible, button, dialogOf, downloaded, eventually, exactRuin, input, linkTo, native, pageTest, part, PHONE, scenarioIn,
  settled, showsFigure, showsText, SIMPLE_BOOK, workbookXml,
} from "./support.js";

const book = (more) => linkTo({ model: "ruin", inputs: SIMPLE_BOOK, ...more });
const analysis = (page) => page.getByRole("region", { name: "Analysis" });
const concluded = (page) => page.locator('.analysis[aria-busy="false"] .plot svg').waitFor();
const rowsOf = (table) => table.locator("tbody tr").evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

async function enter(scope, label, text) {
  await scope.getByLabel(label, { exact: true }).fill(text);
  await scope.getByLabel(label, { exact: true }).press("Enter");
}

/** The sweep's table at full precision, without its last column, which is the accuracy. */
async function sweptValues(page) {
  await concluded(page);
  await analysis(page).locator("details").evaluate((details) => (details.open = true));
  const { bytes } = await downloaded(button(part(page, "sweep_values"), "CSV"));
  const [heading, ...rows] = bytes.toString().trim().split("\n");
  const width = scenarioIn(page).analysis.across.length + 1;
  assert.match(heading, /Accuracy$/);
  return rows.map((row) => row.split(",").slice(0, width).map(Number));
}

pageTest("pinned scenarios are overlaid, with their differences and changed inputs, up to three", async (open) => {
  const page = await open(book());
  await settled(page);
  await button(page, "Compare").click();
  await input(page, "capital").fill("20");
  // 0.8 e^-4 less 0.8 e^-2.
  await showsText(page.locator(".versus").first(), "A: 10.8268% (now −9.36157 pts)");
  await part(page, "ruin_curve").getByRole("button", { name: /^A: / }).waitFor();
  const [changed, ...others] = await rowsOf(page.locator('[data-comparison="changed_inputs"]'));
  assert.deepEqual([changed.slice(1), others], [["20", "10"], []]);
  const [first] = await rowsOf(page.locator('[data-comparison="compared_figures"]'));
  assert.deepEqual(first.slice(1), ["1.46525%", "10.8268%", "−9.36157%"]);

  for (const capital of ["30", "40", "50"]) {
    await button(page, "Compare").click();
    await input(page, "capital").fill(capital);
  }
  await showsText(page.getByRole("alert"), /3 scenarios are pinned/);
  await settled(page);
  await assertAccessible(page);
  await button(page, "Use the inputs of B").click();
  await showsFigure(page, "ruin_probability", "1.46525%");
  await button(page, "Remove A").click();
  await eventually(() => assert.deepEqual(scenarioIn(page).comparison.map((pin) => pin.inputs.capital), [20, 30]));
});

pageTest("a sweep follows the inputs, as a line and as a heat map, and turns into a tornado", async (open) => {
  const page = await open(book());
  await settled(page);
  await button(page, "Explore").click();
  await enter(analysis(page), "To", "40");
  await enter(analysis(page), "Points", "5");
  await input(page, "loading").fill("10");
  await showsText(analysis(page).locator(".summary"), /to 90.9091%/);
  const line = await sweptValues(page);
  assert.deepEqual(line.map(([capital]) => capital), [0, 10, 20, 30, 40]);
  line.forEach(([capital, found]) => assert.ok(Math.abs(found / exactRuin(capital, 0.1) - 1) < 1e-12));
  await assertAccessible(page);

  await enter(analysis(page), "From", "50");
  await showsText(analysis(page).getByRole("alert"), /must start below its end/);
  await enter(analysis(page), "From", "0");
  await analysis(page).getByLabel("And against").selectOption("loading");
  await eventually(() => assert.equal(scenarioIn(page).analysis.across.length, 2));
  const map = (await sweptValues(page)).filter(([, loading]) => loading > 0);
  assert.ok(map.length >= 110);
  map.forEach(([capital, loading, found]) => assert.ok(Math.abs(found / exactRuin(capital, loading) - 1) < 1e-12));

  await button(page, "Tornado").click();
  await showsText(analysis(page).locator(".summary"), /moves it most/);
  await button(page, "Close the analysis").click();
  await eventually(() => assert.equal(scenarioIn(page).analysis, undefined));
});

pageTest("the first sweep is of a figure that moves, and a flat one that is asked for stays", async (open) => {
  const page = await open("#/aggregate-loss");
  await button(page, "Explore").click();
  await showsText(analysis(page).locator(".summary"), /“VaR …” runs from/);
  await analysis(page).getByLabel("Figure", { exact: true }).selectOption("mean");
  await showsText(analysis(page).locator(".summary"), /“Mean” stays at 20/);
});

pageTest("an analysis whose input is gone says so, in exports too, and another kind starts afresh", async (open) => {
  const across = [{ input: "severity.mean", from: 1, to: 2, points: 3 }];
  const page = await open(book({ analysis: { kind: "sweep", figure: "ruin_probability", across } }));
  await concluded(page);
  await input(page, "severity.family").selectOption("pareto");
  await showsText(analysis(page).getByRole("alert"), /now has no input “severity.mean”/);
  const { bytes } = await downloaded(button(await dialogOf(page, "Export"), "Workbook"));
  assert.match(workbookXml(bytes), /The analysis is left out/);
  await page.keyboard.press("Escape");
  await button(page, "Goal seek").click();
  await eventually(() => assert.equal(scenarioIn(page).analysis.input, "capital"));
});

pageTest("a simulated sweep on the pool has the command line's digits", async (open) => {
  const across = [{ input: "capital", from: 5, to: 15, points: 5 }];
  const link = linkTo({ model: "risk-process", inputs: { paths: 4000 }, analysis: { kind: "sweep", figure: "ruin_probability", across } });
  const { tables } = JSON.parse(native("sweep", link, "--format", "json"));
  assert.deepEqual(await sweptValues(await open(link)), tables[0].rows.map(([capital, found]) => [capital, found.value]));
});

pageTest("goal seek finds the input, or says that there is none", async (open) => {
  const page = await open(book(), PHONE);
  await settled(page);
  await button(page, "Explore").click();
  await button(page, "Goal seek").click();
  await enter(analysis(page), "Target", "1");
  // 5 ln 80.
  await showsFigure(page, "solution", "21.9101");
  await enter(analysis(page), "Target", "90");
  await showsText(analysis(page).locator(".summary"), /^No one value.*closest at 0, where it is 80/);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});

pageTest("each tour asks and answers at every step", async (open) => {
  const page = await open("");
  for (let tour = 0; tour < 4; tour++) {
    await page.locator(".tours a").nth(tour).click();
    for (const [index, onward] of ["Next", "Next", "Next", "Finish"].entries()) {
      await showsText(page.locator(".kicker"), new RegExp(`step ${index + 1} of 4`, "i"));
      await page.getByText("Show the answer").click();
      await showsText(page.locator(".lesson details p"), /\d/);
      await showsText(page.locator(".headlines .value").first(), /\d/);
      await page.getByRole("link", { name: onward }).click();
    }
  }
  const step = await open("#/tours/gao/2");
  await settled(step);
  await assertAccessible(step);
  await showsText((await open("#/tours/gao/9")).getByRole("alert"), /steps 1 to 4/);
});
