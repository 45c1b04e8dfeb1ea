// Every model in a real browser. Expected values are those of the native tests, rounded.

import assert from "node:assert/strict";
import {
  assertAccessible, DESKTOP, eventually, input, isSpecimen, modelsUnderTest, pageTest, part, PHONE, settled, showsFigure,
  showsText,
} from "./support.js";

const JOURNEYS = [
  {
    model: "deductibles", path: "deductible.amount", typed: "895 910,65",
    figure: "premium_per_loss", before: "535,244", after: "420,288",
    chart: "premium_by_level", readout: /895,911\s+Fixed amount\s+420,300/,
  },
  {
    model: "premiums", path: "tail_probability", typed: "5%",
    figure: "premium", before: "9.36923bn", after: /^7\.3404\d?bn$|^7\.3405bn$/,
    chart: "quantile_premium", readout: /5%\s+Exact\s+7\.34bn/,
  },
  {
    // P(S > 40) is 1.22133%, so the VaR at the complementary level is 40.
    model: "aggregate-loss", path: "level", typed: "98.77866634",
    figure: "var", before: /^40\.81/, after: /^40\.000+$/,
    chart: "exceedance", readout: /\s(39\.[89]\d*|40|40\.[01]\d*)\s+Exact\s+1\.[12]\d*%/,
  },
  {
    model: "ruin", path: "capital", typed: "2e1",
    figure: "ruin_probability", before: "19.4858%", after: /^5\.7197|^5\.7196[5-9]/,
    chart: "ruin_curve", readout: /20\s+Reference\s+5\.72%/,
  },
  {
    model: "gao", path: "curve.rate", typed: "5",
    figure: "value", before: "3.49706", after: "28.7720",
    chart: "value_by_rate", readout: /5%\s+PMA92 \(C20\)\s+28\.77\s+PMA80 \(C10\)\s+15\.38/,
  },
  {
    model: "ruin-finite-time", path: "capital", typed: "5",
    figure: "ruin_probability", before: "15.791%", after: "32.183%",
    chart: "ruin_curve", readout: /5\s+Within 5 years\s+32\.18%\s+Simulated\s+3[12]\.\d+% \(3/,
  },
  {
    model: "risk-process", path: "capital", typed: "20",
    figure: "ruin_probability", before: /^4\.52\d*×10⁻⁵$/, after: /^7\.70\d*%$/,
    chart: "surplus", readout: /Median\s+\d/,
  },
  {
    model: "gao-hedging", path: "curve.rate", typed: "5",
    figure: "price", before: "3.17939", after: /^28\.\d+$/,
    chart: "exceedance", readout: /With the hedge\s+\d/,
  },
  {
    // The net VaR is 20 below that of 65.7 before the stop loss, or 5 below it.
    model: "reinsurance-programme", path: "stop_loss.limit", typed: "5",
    figure: "net_var", before: /^45\.[67]/, after: /^60\.[67]/,
    chart: "exceedance", readout: /200\s+Gross\s+119\.[78]/,
  },
];

const digits = (page) => page.locator(".value, .data td").allTextContents();

for (const { model, path, typed, figure, before, after, chart, readout } of JOURNEYS) {
  pageTest(`${model}: a change reaches the figure, the chart and the address`, async (open) => {
    const page = await open(`#/${model}`);
    await showsFigure(page, figure, before);
    await settled(page);
    const plot = part(page, chart).locator(".plot");
    const [drawn, address] = [await plot.innerHTML(), page.url()];

    await input(page, path).fill(typed);
    await showsFigure(page, figure, after);
    await settled(page);
    assert.notEqual(await plot.innerHTML(), drawn);
    // The keyboard's cursor starts on the current scenario.
    await plot.press("ArrowRight");
    await showsText(plot.locator(".readout"), readout);

    await eventually(() => assert.notEqual(page.url(), address));
    const reopened = await open(new URL(page.url()).hash);
    await settled(reopened);
    assert.deepEqual(await digits(reopened), await digits(page));
  });
}

/** Runs in the page: labels that leave their chart or touch each other, and a page too wide. */
function layoutFaults() {
  const faults = document.documentElement.scrollWidth > window.innerWidth ? ["the page scrolls sideways"] : [];
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
  for (const svg of document.querySelectorAll("main svg")) {
    const frame = svg.getBoundingClientRect();
    const labels = [...svg.querySelectorAll("text")].map((node) => [node.textContent.trim(), node.getBoundingClientRect()]);
    labels.forEach(([text, box], index) => {
      const outside = Math.max(frame.left - box.left, box.right - frame.right, frame.top - box.top, box.bottom - frame.bottom);
      if (outside > 1 || text.endsWith("…")) faults.push(`"${text}" is clipped`);
      for (const [other, otherBox] of labels.slice(0, index)) {
        if (overlap(box, otherBox)) faults.push(`"${text}" overlaps "${other}"`);
      }
    });
  }
  return faults;
}

/** Runs in the page. A tenth of the paths make the same layout. */
function shorten(boxes) {
  for (const box of boxes) {
    box.value = String(Math.max(100, Math.round(Number(box.value.replaceAll(",", "")) / 10)));
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }
}

const SCREENS = [
  { viewport: PHONE.viewport, colorScheme: "dark" },
  { viewport: DESKTOP.viewport, colorScheme: "light" },
];

/** Runs in the page. */
function areChartsRedrawn() {
  const fits = (plot) => Math.abs(plot.clientWidth - plot.querySelector("svg")?.getAttribute("width")) <= 1;
  return [...document.querySelectorAll("main .plot")].every(fits);
}

/** A change of screen only redraws, so one result serves for both. */
async function checkScreens(page, name, withAxe) {
  await page.evaluate(() => document.querySelectorAll(".card").forEach((card) => (card.style.contentVisibility = "visible")));
  for (const { viewport, colorScheme } of SCREENS) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme="${colorScheme}"]`).waitFor();
    await eventually(async () => assert.ok(await page.evaluate(areChartsRedrawn)));
    assert.deepEqual(await page.evaluate(layoutFaults), [], `${name} at ${viewport.width} pixels`);
    if (!withAxe) continue;
    await page.evaluate(() => Promise.allSettled(document.getAnimations().map((animation) => animation.finished)));
    await assertAccessible(page);
  }
}

pageTest("the home page is laid out cleanly, and is accessible", async (open) => {
  const page = await open("");
  await eventually(async () => assert.equal(await page.locator(".tile svg").count(), 4));
  await checkScreens(page, "the home page", true);
});

// The native tests check the labels of every preset, by the widths that the layout assumes.
pageTest("every model is laid out cleanly, and the specimens are accessible", async (open) => {
  const page = await open("#/none");
  for (const model of await modelsUnderTest(page)) {
    await page.evaluate((id) => (location.hash = `#/${id}`), model.id);
    await showsText(page.locator("h1"), model.title);
    const presets = await page.locator(".presets button").all();
    for (const preset of process.env.ACTUARIUM_MODELS ? presets : presets.slice(0, 1)) {
      await preset.click();
      await input(page, "paths").evaluateAll(shorten);
      await settled(page);
      await page.evaluate(() => document.querySelectorAll("details").forEach((fold) => (fold.open = true)));
      await checkScreens(page, `${model.id}: ${await preset.innerText()}`, isSpecimen(model) && preset === presets[0]);
    }
    assert.ok((await page.locator(".about math").count()) > 0);
  }
});
