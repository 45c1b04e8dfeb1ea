import assert from "node:assert/strict";
import { PHONE, button, eventually, input, linkTo, pageTest, part, settled, showsText } from "./support.js";

const labels = async (chart) => (await chart.locator("svg text").allTextContents()).map((text) => text.trim());
const hasLabel = (chart, text, expected = true) =>
  eventually(async () => assert.equal((await labels(chart)).includes(text), expected, text));

async function ruinCurve(open, options) {
  const page = await open("#/ruin", options);
  await settled(page);
  return { page, chart: part(page, "ruin_curve") };
}

async function positionOfTick(chart, text) {
  const box = await chart.locator("svg text").filter({ hasText: new RegExp(`^\\s*${text}\\s*$`) }).boundingBox();
  return [box.x + box.width / 2, box.y - 60];
}

pageTest("the pointer reads the curve, and the legend switches series", async (open) => {
  const { page, chart } = await ruinCurve(open);
  await button(chart, "Rényi").click();
  await button(chart, "De Vylder").click();
  await page.mouse.move(...(await positionOfTick(chart, "20")));
  await showsText(chart.locator(".readout"), /20\s+Reference\s+5\.72%[^]*Rényi\s+4\.54%/);
  assert.doesNotMatch(await chart.locator(".readout").innerText(), /De Vylder/);

  await input(page, "capital").fill("5");
  await settled(page);
  assert.equal(await button(chart, "Rényi").getAttribute("aria-pressed"), "true");
});

pageTest("a series that was switched on stays on when it becomes the main one", async (open) => {
  const page = await open("#/deductibles");
  const entry = button(part(page, "payment_by_loss"), "Proportional");
  await entry.click();
  await input(page, "deductible.kind").selectOption("proportional");
  await showsText(part(page, "payment_by_loss").locator(".legend button").first(), "Proportional");
  assert.equal(await entry.getAttribute("aria-pressed"), "true");
});

pageTest("a finger reads the curve", async (open) => {
  const { page, chart } = await ruinCurve(open, PHONE);
  await chart.scrollIntoViewIfNeeded();
  await page.touchscreen.tap(...(await positionOfTick(chart, "20")));
  await showsText(chart.locator(".readout"), /20\s+Reference\s+5\.72%/);
});

pageTest("zoom by dragging and by keys, and the log switch", async (open) => {
  const { page, chart } = await ruinCurve(open);
  const [from, to] = [await positionOfTick(chart, "10"), await positionOfTick(chart, "20")];
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
  await hasLabel(chart, "50", false);
  await hasLabel(chart, "14");
  await page.keyboard.press("-");
  await hasLabel(chart, "50");
  await page.keyboard.press("+");
  await hasLabel(chart, "50", false);
  await button(page, "Reset").click();
  await hasLabel(chart, "50");

  await hasLabel(chart, "0.1%");
  await button(chart, "Log y").click();
  await hasLabel(chart, "0.1%", false);
  await hasLabel(chart, "60%");
});

pageTest("the numbers are one click away", async (open) => {
  const { chart } = await ruinCurve(open);
  await button(chart, "Numbers").click();
  await showsText(chart.locator("tbody tr").first(), /^0\s+76\.92%\s+66\.38%/);
});

pageTest("the keyboard reads a heat map and a waterfall", async (open) => {
  const page = await open("#/gao");
  await settled(page);
  const [heat, waterfall] = ["heat_map", "waterfall"].map((name) => part(page, name).locator(".plot"));
  for (let press = 0; press < 3; press++) await heat.press("ArrowDown");
  await showsText(heat.locator(".readout"), /8%\s+Multiplier on mortality\s+0\.8\s+Value\s+5\.974/);
  for (let press = 0; press < 5; press++) await waterfall.press("ArrowDown");
  await showsText(waterfall.locator(".readout"), /Today\s+3\.497/);
});

pageTest("the pointer and the keyboard read a map", async (open) => {
  const page = await open(linkTo({ model: "spatial-rating", inputs: { variances: { kind: "fixed" }, burn_in: 20, steps: 40 } }));
  await settled(page);
  const plot = part(page, "smoothed").locator(".plot");
  // The layer that takes the pointer lies over the drawing.
  await plot.locator("polygon").nth(44).hover({ force: true });
  await showsText(plot.locator(".readout"), /Area\s+45\s+Smoothed ratio\s+1\.136/);
  await plot.press("ArrowDown");
  await plot.press("ArrowLeft");
  await showsText(plot.locator(".readout"), /Area\s+54\s/);
});
