// The pool of workers. What the page should show comes from the native command line.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  assertAccessible, button, eventually, input, linkTo, modelsUnderTest, native, pageTest, part, patchWorker, settled,
  showsFigure, showsText,
} from "./support.js";

const MODEL = "ruin-finite-time";
const SIMULATED = "simulated_ruin_probability";
const LONG = { paths: 100_000_000 };

const status = (page) => page.locator(".simulation span");
const pathsDone = async (page) => Number((await status(page).innerText()).match(/[\d,]+/)[0].replaceAll(",", ""));

/** The page shows the value and the interval that the command line prints for these inputs. */
async function showsNativeResult(page, inputs) {
  const text = native("run", linkTo({ model: MODEL, inputs }));
  const [, value, interval] = text.match(/Ruin, simulated +(\S+) +(.+)/);
  await showsFigure(page, SIMULATED, value);
  await showsText(page.locator(`[data-figure="${SIMULATED}"] .accuracy`), interval);
}

async function openRunning(open, inputs, options) {
  const page = await open(linkTo({ model: MODEL, inputs }), options);
  if (inputs === LONG) await button(page, "Run it").click();
  await showsText(status(page), /paths, about \d+ (s|min) left/);
  return page;
}

/** An update that was half drawn is finished first. */
async function stop(page) {
  await button(page, "Stop").click();
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));
}

/** Every simulated figure, and the chart that follows the merges, to the last bit. */
function simulatedDigits({ figures, charts }) {
  const simulated = Object.entries(figures).filter(([, figure]) => figure.accuracy.kind === "sampling");
  assert.ok(simulated.length > 0);
  return [simulated, charts.find((chart) => chart.name === "convergence")?.plot.series[0]];
}

pageTest("1, 2 and 5 workers give the digits of the command line", async (open) => {
  const page = await open("#/none");
  await page.getByRole("alert").waitFor();
  const scenarios = [{ model: MODEL, inputs: { capital: 50, horizon: 1, severity: { family: "lognormal" } } }];
  for (const { id } of await modelsUnderTest(page)) {
    // Some defaults have nothing to simulate, so it is the first stored scenario that has.
    const lines = readFileSync(`tests/data/stored/models/${id}.jsonl`, "utf8").trim().split("\n").map((line) => JSON.parse(line));
    const { scenario } = lines.find(({ simulated }) => Object.keys(simulated ?? {}).length > 0) ?? {};
    assert.equal(Boolean(scenario), "paths" in lines[0].defaults, id);
    if (scenario) scenarios.push({ model: id, inputs: { ...scenario.inputs, paths: scenario.inputs.paths + 7 } });
  }
  assert.ok(scenarios.length > 3 || process.env.ACTUARIUM_MODELS);
  for (const scenario of scenarios) {
    const expected = simulatedDigits(JSON.parse(native("run", linkTo(scenario), "--format", "json")));
    // The pool knows no model, so one scenario tries every size of it.
    for (const workers of scenario === scenarios[0] ? [1, 2, 5] : [2]) {
      const options = { workers, parts: ["convergence"] };
      const report = await page.evaluate((call) => window.actuarium.run(...call), [scenario, options]);
      assert.deepEqual(simulatedDigits(report), expected, `${scenario.model} on ${workers}`);
    }
  }
  const refused = page.evaluate((model) => window.actuarium.run({ model }, { workers: 0 }), MODEL);
  await assert.rejects(refused, /workers must be from 1 to 64/);
});

pageTest("the computed answer comes first, and a stop leaves the result of the paths so far", async (open) => {
  const page = await openRunning(open, LONG);
  await showsFigure(page, "ruin_probability", "15.791%");
  await stop(page);
  await showsText(status(page), /^Stopped after [\d,]+ of 100,000,000 paths$/);
  const stoppedAt = await pathsDone(page);
  await showsNativeResult(page, { paths: stoppedAt });
  await assertAccessible(page);
  assert.equal(await pathsDone(page), stoppedAt);

  await button(page, "Continue").click();
  await eventually(async () => assert.ok((await pathsDone(page)) > stoppedAt));
  await stop(page);
  await showsNativeResult(page, { paths: await pathsDone(page) });
});

/** Notes the number of each chunk that the page asks for. */
function recordChunks() {
  const post = Worker.prototype.postMessage;
  window.chunks = [];
  Worker.prototype.postMessage = function (message) {
    if (message[0] === "chunk") window.chunks.push(message[1]);
    post.call(this, message);
  };
}

pageTest("more paths carry on from those that are done, and end as a fresh run would", async (open) => {
  const page = await open(`#/${MODEL}`, { prepare: (context) => context.addInitScript(recordChunks) });
  await settled(page);
  const first = await page.evaluate(() => window.chunks.splice(0));
  await button(page, "Run more paths").click();
  await showsText(status(page), "400,000 paths simulated");
  assert.equal(Math.min(...(await page.evaluate(() => window.chunks))), first.length - 1);
  await showsNativeResult(page, { paths: 400_000 });

  await button(page, "Undo").click();
  await showsText(status(page), "100,000 paths simulated");
  await showsNativeResult(page, {});
});

pageTest("a killed worker is replaced, with a message and the same result", async (open) => {
  const inputs = { paths: 2_000_000, capital: 12 };
  const page = await openRunning(open, inputs);
  await page.workers().at(-1).evaluate(() => self.close()).catch(() => undefined);
  await page.getByText("A worker stopped and was replaced").waitFor();
  await settled(page);
  assert.equal(await input(page, "capital").inputValue(), "12");
  await showsNativeResult(page, inputs);
});

/** Runs in the page. A browser may deliver a worker's error after its later messages, and now always does. */
function delayWorkerErrors() {
  Object.defineProperty(Worker.prototype, "onerror", {
    set(listen) {
      this.addEventListener("error", (event) => {
        event.preventDefault();
        setTimeout(() => listen(event), 200);
      });
    },
  });
}

/** Serves a worker that panics on one chunk of a simulation with seed 13. */
async function panickingWorker(context) {
  await context.addInitScript(delayWorkerErrors);
  const fault = `const answer = self.onmessage;
    let isUnlucky = false;
    self.onmessage = (event) => {
      const [name, parameter] = Array.isArray(event.data) ? event.data : [];
      if (name === "load") isUnlucky = parameter.includes('"seed":13');
      if (isUnlucky && name === "chunk" && parameter === 5) throw new WebAssembly.RuntimeError("unreachable");
      answer(event);
    };`;
  await patchWorker(context, fault);
}

pageTest("a chunk that always panics ends in a message, and the next input runs", async (open) => {
  const page = await open(linkTo({ model: MODEL, inputs: { seed: 13 } }), { prepare: panickingWorker });
  await showsText(page.locator(".stale-notice"), /engine failed on these inputs/);
  await page.locator("summary", { hasText: "Simulation" }).click();
  await input(page, "seed").fill("14");
  await showsText(status(page), "100,000 paths simulated");
  await showsNativeResult(page, { seed: 14 });
});

pageTest("fifty rapid slider moves leave the result of the last", async (open) => {
  const page = await open(`#/${MODEL}`);
  await settled(page);
  await page.getByRole("slider", { name: "Safety loading θ" }).evaluate(async (slider) => {
    for (let move = 0; move < 50; move++) {
      slider.value = String(Number(slider.value) + (move % 3 === 0 ? -1 : 1));
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      // Some moves come before any answer, and some while the pool is at work.
      await new Promise((resolve) => setTimeout(resolve, move % 10 === 4 ? 700 : 5));
    }
  });
  await settled(page);
  const loading = Number(await input(page, "loading").inputValue()) / 100;
  assert.notEqual(loading, 0.3);
  await showsText(status(page), "100,000 paths simulated");
  await showsNativeResult(page, { loading });
});

pageTest("new input or another page ends a long run", async (open) => {
  const page = await openRunning(open, LONG, { prepare: (context) => context.addInitScript(recordChunks) });
  await input(page, "capital").fill("5");
  await showsFigure(page, "ruin_probability", "32.183%");
  await showsFigure(page, SIMULATED, /^32\.\d+%$/);
  await showsText(status(page), /left$/);
  await page.evaluate(() => (location.hash = "#/deductibles"));
  await showsFigure(page, "premium_per_loss", "535,244");
  const asked = await page.evaluate(() => window.chunks.length);
  await settled(page);
  await page.waitForTimeout(500);
  assert.equal(await page.evaluate(() => window.chunks.length), asked);
});

pageTest("ten million paths finish, and the page answers meanwhile", async (open) => {
  const page = await openRunning(open, { paths: 10_000_000, horizon: 1 });
  await button(page, "Switch to the dark theme").click();
  await page.locator('html[data-theme="dark"]').waitFor();
  assert.ok((await pathsDone(page)) < 10_000_000);
  await page.getByText("10,000,000 paths simulated").waitFor({ timeout: 180_000 });
  // The exact value is 6.3163%, and the standard error 0.008%.
  await showsFigure(page, SIMULATED, /^6\.(29|3[0-3])\d%$/);
});

/** Two workers, which dawdle over each chunk so that there is time to stop them. */
async function slowWorkers(context) {
  await context.addInitScript(recordChunks);
  await context.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }));
  const delay = `const answer = self.onmessage;
    self.onmessage = (event) => {
      const end = Date.now() + (event.data[0] === "chunk" ? 400 : 0);
      while (Date.now() < end);
      answer(event);
    };`;
  await patchWorker(context, delay);
}

pageTest("a search shows its progress, stops with what it has, and goes on to the whole ranking", async (open) => {
  const link = linkTo({ model: "stock-return-prediction", inputs: { search: true, bandwidth: 5, data: { kind: "market" } } });
  const page = await open(link, { prepare: slowWorkers });
  const rows = part(page, "ranking").locator("tbody tr");
  await showsText(status(page), /^[1-9]\d* of 26 models/);
  await stop(page);
  await showsText(status(page), /^Stopped after \d+ of 26 models$/);
  const tried = await pathsDone(page);
  await page.getByText(`The search has tried only ${tried} of its 26 models`).waitFor({ state: "attached" });
  await page.evaluate(() => window.chunks.splice(0));

  await button(page, "Continue").click();
  await showsText(status(page), "26 models tried");
  assert.ok(Math.min(...(await page.evaluate(() => window.chunks))) >= tried);
  assert.equal(await page.locator(".simulation button").isVisible(), false);
  const [, best] = native("run", link).match(/years that all share +(\S+)/);
  await part(page, "ranking").scrollIntoViewIfNeeded();
  await showsText(rows.first().locator("td").last(), best);
});

pageTest("annealing finds the digits of the command line", async (open) => {
  const page = await open("#/none");
  await page.getByRole("alert").waitFor();
  const inputs = { dynamics: { kind: "merton" }, calibration: { annealing_starts: 2 } };
  const scenario = { model: "option-pricing-fft", inputs };
  const stages = ({ tables }) => tables.find((table) => table.name === "starts").rows;
  const report = await page.evaluate((scenario) => window.actuarium.run(scenario, { parts: ["starts"] }), scenario);
  assert.deepEqual(stages(report), stages(JSON.parse(native("run", linkTo(scenario), "--format", "json"))));
});
