// From the user's own data, through a fit, into the models that take its result.
// The workbooks in tests/data/workbooks/ hold the same synthetic numbers as the pasted ranges here.

import assert from "node:assert/strict";
import { eventually, importDialog, input, pageTest, paste, pick, scenarioIn, settled, showsText, useRows } from "./support.js";

const LOSSES = [1200, 3400, 560, 15800, 7300, 2100, 48000, 950, 5200, 12500];
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
/** Gompertz's law, falling by 2% a year. */
const force = (year, age) => Math.exp(-10.5 + 0.1 * age - 0.02 * (year - 2000));

const RANGES = {
  losses: ["Claim\tPaid", ...LOSSES.map((loss, index) => `F-${index}\t${loss.toLocaleString("de", { minimumFractionDigits: 2 })} €`)],
  deaths: [
    "Year\tAge\tDeaths\tExposure",
    ...range(2000, 2020).flatMap((year) => range(40, 100).map((age) => `${year}\t${age}\t${Math.round(1e7 * force(year, age))}\t10,000,000`)),
  ],
};
const WAYS = {
  "a pasted range": (dialog, name) => paste(dialog, RANGES[name].join("\r\n")),
  "an XLSX file": (dialog, name) => pick(dialog, `tests/data/workbooks/${name}.xlsx`),
};

function close(found, expected, relative) {
  assert.ok(Math.abs(found / expected - 1) <= relative, `${found} is not ${expected}`);
}

async function figure(page, name) {
  return Number((await page.locator(`[data-figure="${name}"] .value`).first().innerText()).replaceAll(",", ""));
}

async function useIn(page, offer, title) {
  await page.getByText("Use in…").click();
  await page.getByLabel("Result to use").selectOption(offer);
  await page.getByRole("list", { name: "Open in" }).getByRole("link", { name: title, exact: true }).click();
  await showsText(page.locator("h1"), title);
  await settled(page);
  assert.equal(await page.locator(".results.stale").count(), 0);
  return scenarioIn(page).inputs;
}

for (const [way, bring] of Object.entries(WAYS)) {
  pageTest(`losses from ${way} are fitted, and then used for deductibles, premiums and ruin`, async (open) => {
    const mu = mean(LOSSES.map(Math.log));
    const sigma = Math.sqrt(mean(LOSSES.map((loss) => (Math.log(loss) - mu) ** 2)));
    const page = await open("#/loss-fit");
    await input(page, "estimator").selectOption("maximum-likelihood");
    const dialog = await importDialog(page, "losses");
    await bring(dialog, "losses");
    await useRows(dialog, "Use these 10 rows");
    await eventually(() => assert.deepEqual(scenarioIn(page).inputs.losses, { values: LOSSES }));

    for (const title of ["Ruin probability", "Premium principles", "Deductibles"]) {
      await page.locator(".results:not(.busy) .offers:visible").waitFor();
      const inputs = await useIn(page, "lognormal", title);
      const severity = inputs.severity ?? inputs.portfolio.groups[0].severity;
      close(severity.mu, mu, 1e-6);
      close(severity.sigma, sigma, 1e-6);
      if (title !== "Deductibles") await page.goBack();
    }
    await input(page, "deductible.kind").selectOption("none");
    await eventually(async () => close(await figure(page, "premium_per_loss"), Math.exp(mu + sigma ** 2 / 2), 1e-5));
  });

  pageTest(`deaths from ${way} are projected, and the life table values a guarantee`, async (open) => {
    const page = await open("#/lee-carter");
    const dialog = await importDialog(page, "mortality");
    await bring(dialog, "deaths");
    await useRows(dialog, "Use these 1,281 rows");
    await eventually(() => assert.equal(scenarioIn(page).inputs.mortality.values.length, 1281));
    await settled(page);

    const { rows } = (await useIn(page, "cohort_life_table", "Guaranteed annuity option")).life_table.custom;
    // Those who are 65 in 2021, with Reed and Merrell's probabilities of death. The fit stops at 89.
    const rate = (age) => 1 - Math.exp(-force(age + 1956, age) - 0.008 * force(age + 1956, age) ** 2);
    const expected = rows.map(({ age, qx }) => ({ age, qx: age >= 65 && age <= 89 ? rate(age) : qx }));
    rows.forEach(({ qx }, index) => close(qx, expected[index].qx, 1e-4));
    const scenario = { model: "gao", inputs: { life_table: { custom: { rows: expected } } } };
    const report = await page.evaluate((scenario) => window.actuarium.run(scenario, { parts: [] }), scenario);
    close(await figure(page, "value"), report.figures.value.value, 1e-4);

    await page.goBack();
    const { age } = await useIn(page, "cohort_life_table", "Life premiums and policy values");
    const curtate = rows.filter((row) => row.age >= age).reduceRight((later, { qx }) => (1 - qx) * (1 + later), 0);
    close(await figure(page, "life_expectancy"), curtate + 0.5, 1e-5);
  });
}

pageTest("a pasted triangle passes from one reserving model to the next", async (open) => {
  const page = await open("#/chain-ladder");
  const dialog = await importDialog(page, "triangle");
  await paste(dialog, "Year\t0\t1\t2\n2022\t100\t160\t176\n2023\t200\t290\n2024\t300");
  await useRows(dialog);
  await eventually(() => assert.equal(scenarioIn(page).inputs.triangle.values.length, 3));
  await settled(page);
  await useIn(page, "triangle", "Chain-ladder bias");
  // The factors are 1.5 and 1.1.
  close(await figure(page, "true_reserve"), 29 + 195, 1e-6);
});

pageTest("a scale becomes a table when it is edited, and goes on with its best levels", async (open) => {
  const page = await open("#/bonus-malus-relativities");
  await input(page, "scale.kind").selectOption("table");
  await showsText(page.locator(".preview .help"), /enter in class 5, at 100.*class 4, at 90, and one claim to class 5/);
  await eventually(() => assert.equal(scenarioIn(page).inputs.scale.moves.length, 6));
  await settled(page);
  const { scale } = await useIn(page, "scale", "Bonus-malus scale");
  close(scale.moves[0].level, 80.61, 1e-4);
  close(scale.moves[5].level, 142.75, 1e-4);
});
