// The home page, search, links, the theme, `window.actuarium` and workers that fail.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import {
  assertAccessible, button, eventually, input, linkTo, pageTest, patchWorker, PHONE, settled, showsFigure, showsText,
} from "./support.js";

pageTest("a tile is live, and opens its model as it stands", async (open) => {
  const page = await open("");
  await input(page, "curve.rate").fill("7");
  await showsFigure(page, "value", "9.70362");
  await page.locator(".tile").getByRole("link", { name: "Guaranteed annuity option" }).click();
  await settled(page);
  await showsFigure(page, "value", "9.70362");
  await page.goBack();
  await page.locator(".catalogue").waitFor();
});

pageTest("a shortcut on the home page leads to an area's models", async (open) => {
  const page = await open("", PHONE);
  await page.getByRole("navigation", { name: "Areas" }).getByRole("button", { name: "pensions" }).click();
  await page.keyboard.press("Tab");
  await showsText(page.locator(":focus"), "Pension funding");
  const { y } = await page.getByRole("heading", { name: "pensions" }).boundingBox();
  assert.ok(y > 0 && y < 100, `The heading is ${y} pixels down.`);
});

pageTest("search knows synonyms and forgives a typo", async (open) => {
  const page = await open("");
  await page.locator(".catalogue a").first().waitFor();
  for (const [query, title] of [["excess", "Deductibles"], ["bankrupcy", "Ruin probability"], ["panjer", "Aggregate loss"]]) {
    await page.keyboard.press("/");
    await page.keyboard.type(query);
    await showsText(page.getByRole("option", { selected: true }).locator("strong"), title);
    await page.keyboard.press("Enter");
    await showsText(page.locator("h1"), title);
  }
  await page.getByRole("combobox", { name: "Search models" }).fill("xylophone");
  await page.getByText("No model matches.").waitFor();
});

pageTest("search leads with the model that an actuary's word means", async (open) => {
  const page = await open("");
  await page.locator(".catalogue a").first().waitFor();
  const meanings = [
    ["VaR", ["Portfolio value at risk", "Aggregate loss", "Risk measures compared"]],
    ["IBNR", ["Chain ladder", "Tweedie reserves"]],
    ["XL", ["Reinsurance programme", "Optimal retention"]],
    ["longevity", ["Lee-Carter projection", "Mortality fan chart"]],
    ["no-claims", ["Bonus-malus scale"]],
    ["Kelly", ["Growth optimal portfolio"]],
    ["Black-Scholes", ["Option prices by FFT"]],
  ];
  for (const [query, titles] of meanings) {
    await page.getByRole("combobox", { name: "Search models" }).fill(query);
    await eventually(async () => {
      const found = await page.getByRole("option").locator("strong").allTextContents();
      assert.ok(found[0] === titles[0] && titles.every((title) => found.includes(title)), `${query}: ${found}`);
    });
  }
});

pageTest("a model leads on to its neighbours", async (open) => {
  const page = await open("#/ruin");
  await settled(page);
  await page.getByRole("navigation", { name: "Related models" }).getByRole("link", { name: "Ruin within a horizon" }).click();
  await showsText(page.locator("h1"), "Ruin within a horizon");
  await eventually(async () => assert.equal(await page.evaluate(() => window.scrollY), 0));
});

pageTest("a link that will not open says why, and offers the default", async (open) => {
  const good = linkTo({ version: 1, model: "ruin", inputs: { capital: 20 } });
  const cases = [
    [good.slice(0, -5), /damaged or was cut short/],
    [good.replace("/v1.", "/v7."), /newer version/],
    [linkTo({ model: "ruin", inputs: { capital: -1 } }), /capital: Must be a number from 0/],
    [linkTo({ model: "ruin", note: " ".repeat(33e6) }), /over the limit of 32 MB/],
  ];
  for (const [link, message] of cases) {
    const page = await open(link);
    await showsText(page.getByRole("alert"), message);
    assert.ok(page.url().endsWith(link));
    await page.getByRole("link", { name: "Open the default scenario" }).click();
    await showsFigure(page, "ruin_probability", "19.4858%");
  }
  const page = await open("#/riun");
  await showsText(page.getByRole("alert"), /Did you mean "ruin"/);
  await assertAccessible(page);
});

pageTest("a link's title and note stay text, and stay in the address", async (open) => {
  const [title, note] = ["<img src=x> & Co", "<b>not bold</b>"];
  const page = await open(linkTo({ model: "ruin", title, note }));
  await input(page, "capital").fill("5");
  await settled(page);
  const reopened = await open(new URL(page.url()).hash);
  await showsFigure(reopened, "ruin_probability", "35.9660%");
  await showsText(reopened.locator(".scenario-title"), title);
  await showsText(reopened.locator(".scenario-note"), note);
});

pageTest("the theme follows the system until it is switched", async (open) => {
  const page = await open("#/ruin", { colorScheme: "dark" });
  const hasTheme = (name) => page.locator(`html[data-theme="${name}"]`).waitFor();
  await hasTheme("dark");
  await button(page, "Switch to the light theme").click();
  await page.reload();
  await hasTheme("light");
});

pageTest("window.actuarium gives the known figures, and rejects with the error", async (open) => {
  const page = await open("");
  for (const { scenario, expect, tolerance } of JSON.parse(readFileSync("tests/data/cases.json", "utf8"))) {
    const report = await page.evaluate((scenario) => window.actuarium.run(scenario, { parts: [] }), scenario);
    assert.deepEqual(report.charts, []);
    for (const [name, expected] of Object.entries(expect)) {
      const { value } = report.figures[name];
      assert.ok(value === expected || Math.abs(value / expected - 1) <= tolerance, `${name} is ${value}`);
    }
  }
  const [models, report, error] = await page.evaluate(() => Promise.all([
    window.actuarium.models(),
    window.actuarium.run({ model: "ruin" }),
    window.actuarium.run({ model: "deductibles", inputs: { max_payment: NaN } }).catch((error) => ({ ...error })),
  ]));
  assert.deepEqual(Object.keys(models[0]), ["id", "area", "title", "question"]);
  assert.equal(report.charts[0].name, "ruin_curve");
  assert.deepEqual(error, { kind: "invalid-input", path: "max_payment" });
});

/** Serves a worker that crashes on a capital of 666 and never returns on one of 777. */
async function faultyWorker(context) {
  const faults = `const answer = self.onmessage;
    self.onmessage = (event) => {
      if (String(event.data).includes(':666,')) throw new WebAssembly.RuntimeError("unreachable");
      while (String(event.data).includes(':777,'));
      answer(event);
    };`;
  await patchWorker(context, faults);
}

pageTest("a worker that crashes or sticks is replaced, and the inputs survive", async (open) => {
  const page = await open("#/ruin", { prepare: faultyWorker });
  await settled(page);
  await input(page, "capital").fill("666");
  await showsText(page.locator(".stale-notice"), /engine failed on these inputs/);
  assert.equal(await input(page, "capital").inputValue(), "666");
  await input(page, "capital").fill("777");
  const opacity = () => page.locator(".lead .headlines").evaluate((figures) => getComputedStyle(figures).opacity);
  await eventually(async () => assert.equal(await opacity(), "0.45"));
  await input(page, "capital").fill("5");
  await showsFigure(page, "ruin_probability", "35.9660%");
  await eventually(async () => assert.equal(await opacity(), "1"));

  await input(page, "capital").fill("777");
  await eventually(async () => assert.match(await page.locator(".stale-notice").innerText(), /limit of 20 seconds/));
});

pageTest("a first chart needs one engine, and at most 2 MB gzipped with any of them", async (open) => {
  const size = (files) => files.reduce((sum, file) => sum + gzipSync(readFileSync(`dist/${file}`)).length, 0);
  const isEngine = (file) => /engine-[\w-]+\.wasm/.test(file);
  // The directory draws no chart.
  const engines = readdirSync("dist", { recursive: true }).filter((file) => isEngine(file) && !file.includes("directory"));
  assert.ok(engines.length > 1);
  for (const fragment of ["", "#/chain-ladder"]) {
    const files = new Set();
    const note = (request) => files.add(request.url().match(/build-.*/)?.[0] ?? "index.html");
    const page = await open(fragment, { prepare: (context) => context.on("request", note) });
    await page.locator("main svg").first().waitFor();
    await page.close();
    assert.equal([...files].filter(isEngine).length, 1, fragment);
    const rest = size([...files].filter((file) => !isEngine(file)));
    for (const engine of engines) {
      const bytes = rest + size([engine]);
      assert.ok(bytes <= 2e6, `With ${engine} it needs ${bytes} bytes. Move a model to another engine.`);
    }
  }
});
