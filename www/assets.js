// Where the programs are: beside this script on a site, or inside the page in the single file.

/* global ENGINES */

/** @typedef {`engine-${string}` | "spreadsheets"} WorkerProgram A program of `src/bin/` that runs on a worker. */

/** @type {Partial<Record<WorkerProgram, string>>} */
const blobAddresses = {};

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
 * @param {WorkerProgram | "app"} program
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compile(program) {
  const packed = embedded(`${program}.wasm.gz`);
  const response = packed
    ? new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")))
    : await fetch(new URL(`${program}.wasm`, import.meta.url));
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
