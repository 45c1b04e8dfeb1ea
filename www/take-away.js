// Files and the clipboard. What can fail rejects with a message for the user.

import { EngineWorker, OUTDATED } from "./workers.js";

/** A picture has so many pixels to each of the chart's. */
const SHARPNESS = 2;
/** The browser may ask where to save before it reads the file. */
const FILE_LIFE_MS = 300_000;

/**
 * @param {string} name
 * @param {BlobPart} contents
 */
export function download(name, contents) {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), FILE_LIFE_MS);
}

/**
 * @param {string} name
 * @param {string} svg
 * @returns {Promise<void>}
 */
export async function downloadPng(name, svg) {
  const failed = "The browser could not make the picture. Try SVG.";
  const image = Object.assign(new Image(), { src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })) });
  await image.decode().catch(() => Promise.reject(failed));
  const [width, height] = [SHARPNESS * image.naturalWidth, SHARPNESS * image.naturalHeight];
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  URL.revokeObjectURL(image.src);
  /** @type {Blob | null} */
  const picture = await new Promise((resolve) => canvas.toBlob(resolve));
  if (!picture) throw failed;
  download(name, picture);
}

/**
 * @param {string} name
 * @param {string} dossier The JSON of that in `src/export/workbook.rs`.
 * @returns {Promise<void>}
 */
export async function downloadWorkbook(name, dossier) {
  const worker = new EngineWorker("spreadsheets");
  const bytes = await worker.call("workbook", dossier).catch((failure) => failure.message);
  worker.end(OUTDATED);
  if (typeof bytes === "string") throw bytes;
  download(name, bytes);
}

/**
 * @param {string} text
 * @returns {Promise<void>}
 */
export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    if (!copyByCommand(text)) throw "The browser does not let this page use the clipboard.";
  }
}

/**
 * The older way, which also works in a frame and over plain HTTP.
 * @param {string} text
 * @returns {boolean}
 */
function copyByCommand(text) {
  /** @param {ClipboardEvent} event */
  const supply = (event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", supply);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", supply);
  return isCopied;
}

/** @returns {boolean} Whether the browser's language writes a decimal comma. */
export function hasDecimalComma() {
  return (0.5).toLocaleString(navigator.language).includes(",");
}
