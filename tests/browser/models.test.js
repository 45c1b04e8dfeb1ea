// Every model in a real browser. Expected values are those of the native tests, rounded.

import assert from "node:assert/strict";
import {
  assertAccessible, eventually, input, modelsUnderTest, pageTest, part, PHONE, settled, showsFigure, showsText,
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
  const faults = document.documentElement.scrollWidth > window.outerWidth ? ["the page scrolls sideways"] : [];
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
    box.value = String(Math.round(Number(box.value.replaceAll(",", "")) / 10));
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }
}

const SCREENS = { "desktop, light": { colorScheme: "light" }, "phone, dark": { ...PHONE, colorScheme: "dark" } };

for (const [screen, options] of Object.entries(SCREENS)) {
  pageTest(`${screen}: every preset is laid out cleanly, and every page is accessible`, async (open) => {
    const page = await open("", options);
    await eventually(async () => assert.equal(await page.locator(".tile svg").count(), 4));
    assert.deepEqual(await page.evaluate(layoutFaults), []);
    await assertAccessible(page);

    for (const { id, title } of await modelsUnderTest(page)) {
      await page.evaluate((id) => (location.hash = `#/${id}`), id);
      await showsText(page.locator("h1"), title);
      for (const preset of await page.locator(".presets button").all()) {
        await preset.click();
        await input(page, "paths").evaluateAll(shorten);
        await settled(page);
        assert.deepEqual(await page.evaluate(layoutFaults), [], `${id}: ${await preset.innerText()}`);
      }
      await page.evaluate(() => document.querySelectorAll("details").forEach((fold) => (fold.open = true)));
      assert.ok((await page.locator(".about math").count()) > 0);
      await assertAccessible(page);
    }
  });
}
