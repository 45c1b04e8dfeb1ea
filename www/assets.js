// Where the programs are: beside this script on a site, or inside the page in the single file.

/* global ENGINES */

/** @typedef {`engine-${string}` | "spreadsheets"} WorkerProgram A program of `src/bin/` that runs on a worker. */

/** @type {Partial<Record<WorkerProgram, string>>} */
const blobAddresses = {};
/** @type {Record<string, Promise<string | undefined>>} By the model's id. */
const descriptions = {};

/**
 * @param {unknown} model
 * @returns {WorkerProgram} The engine that runs it. Any engine can say that there is no such model.
 */
export function engineOf(model) {
  const found = Object.entries(ENGINES).find(([id]) => id === model);
  return `engine-${found?.[1] ?? "front"}`;
}

/**
 * @param {string} file
 * @returns {Uint8Array<ArrayBuffer> | undefined}
 */
function embedded(file) {
  const encoded = document.querySelector(`script[data-file="${file}"]`)?.textContent;
  if (!encoded) return undefined;
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/**
 * @param {string} file
 * @returns {Promise<Response>}
 */
async function open(file) {
  const packed = embedded(`${file}.gz`);
  if (!packed) return fetch(new URL(file, import.meta.url));
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")));
}

/**
 * @param {string} model
 * @returns {Promise<string | undefined>} Its engine's description of it, as recorded by the build, if that can be had.
 */
export async function recordedDescription(model) {
  if (!Object.hasOwn(ENGINES, model)) return undefined;
  descriptions[model] ??= open(`models/${model}.json`)
    .then((response) => (response.ok ? response.text() : undefined))
    .catch(() => undefined);
  const description = await descriptions[model];
  // After a failure the next call tries again.
  if (!description) delete descriptions[model];
  return description;
}

/**
 * @param {WorkerProgram | "app"} program
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compile(program) {
  const response = await open(`${program}.wasm`);
  // Compiling while it downloads needs a type that not every server sends.
  if (response.headers.get("Content-Type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * @param {WorkerProgram} program
 * @returns {string} The address of its worker's script.
 */
export function scriptOf(program) {
  const script = blobAddresses[program] ? undefined : embedded(`${program}.js`);
  if (script) blobAddresses[program] = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  return blobAddresses[program] ?? new URL(`${program}.js`, import.meta.url).href;
}
