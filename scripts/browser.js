// Finds and starts Chromium. Run on its own, it fails if there is none.

import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const USUAL_PLACES = [
  "/usr/bin/chromium",
  "/usr/bin/google-chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

/** @returns {string | undefined} */
function findChromium() {
  const places = process.env.CHROMIUM ? [process.env.CHROMIUM] : [...USUAL_PLACES, chromium.executablePath()];
  return places.find((place) => existsSync(place));
}

/** @returns {Promise<import("playwright-core").Browser>} */
export function launch() {
  // The browser looks up no name but localhost, so that it contacts nothing of its own accord.
  const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost", "--no-proxy-server"];
  return chromium.launch({ executablePath: findChromium(), args });
}

if (process.argv[1] === fileURLToPath(import.meta.url) && !findChromium()) process.exitCode = 1;
