// Excluding link ratios from their table. The reserves are chainladder-python's, rounded.

import assert from "node:assert/strict";
import {
  PHONE, assertAccessible, button, eventually, input, linkTo, pageTest, part, settled, showsFigure, showsText,
} from "./support.js";

const scenario = (inputs) => linkTo({ version: 1, model: "chain-ladder", inputs });
const RAA = scenario({ triangle: { sample: "raa" } });

const ratios = (page) => part(page, "link_ratios");
const ratio = (page, origin, lag) => ratios(page).locator(`[aria-label$="Origin ${origin}, ${lag} to ${lag + 1}"]`);
const hasFocus = (locator) => locator.evaluate((element) => element === document.activeElement);

function isExcluded(locator, expected) {
  return eventually(async () => assert.equal(await locator.getAttribute("aria-pressed"), String(expected)));
}

pageTest("a click excludes a link ratio, and the form, the address and undo all follow", async (open) => {
  const page = await open(RAA);
  await settled(page);
  const [outlier, address] = [ratio(page, 1982, 0), page.url()];
  await outlier.click();
  await showsFigure(page, "reserve", "51,014.8");
  await isExcluded(outlier, true);
  await showsText(ratios(page).locator("[aria-live]"), /reserve is 51,015, and Mack's error 19,334/);
  assert.equal(await input(page, "excluded.0.origin").inputValue(), "1982");
  await settled(page);
  await assertAccessible(page);

  await eventually(() => assert.notEqual(page.url(), address));
  const reopened = await open(new URL(page.url()).hash, PHONE);
  await isExcluded(ratio(reopened, 1982, 0), true);
  await ratio(reopened, 1982, 0).tap();
  await showsFigure(reopened, "reserve", "52,135.2");

  await button(page, "Undo").click();
  await isExcluded(outlier, false);
  await showsFigure(page, "reserve", "52,135.2");
});

pageTest("the keyboard moves among the ratios, and keeps its place when one is switched", async (open) => {
  const page = await open(RAA);
  await settled(page);
  await ratios(page).getByRole("group").focus();
  for (const key of ["Tab", "ArrowRight", "ArrowDown", "ArrowLeft", "Space"]) await page.keyboard.press(key);
  await isExcluded(ratio(page, 1982, 0), true);
  await settled(page);
  assert.ok(await hasFocus(ratio(page, 1982, 0)));

  for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  await showsFigure(page, "reserve", "49,085.0");
  await page.keyboard.press("Tab");
  assert.equal(await ratios(page).locator(":focus").count(), 0);
});

pageTest("the only ratio of a lag can be brought back, and an origin's name stays text", async (open) => {
  const name = "<img src=x>";
  const values = [{ origin: name, amounts: [100, 150] }, { origin: "B", amounts: [120] }];
  const page = await open(scenario({ triangle: { values } }));
  await showsFigure(page, "reserve", "60");
  await ratio(page, name, 0).click();
  await showsFigure(page, "reserve", "not available");
  await showsText(page.locator(".summary"), /no link ratio at lag 0/);
  await ratio(page, name, 0).click();
  await showsFigure(page, "reserve", "60");
  assert.equal(await page.locator("main img").count(), 0);
});
