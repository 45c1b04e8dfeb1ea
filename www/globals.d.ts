// What a worker has beyond the page's globals. `wasm_bindgen` is generated from `src/bin/engines/port/`,
// and its last two functions from `src/bin/spreadsheets.rs`.

declare const wasm_bindgen: {
  initSync(options: { module: WebAssembly.Module }): void;
  respond(request: string): string;
  load(scenario: string): string;
  chunk(index: number): Uint8Array;
  merge(summaries: Uint8Array): Uint8Array;
  report(summaries: Uint8Array, computed: string, options: string): string;
  read(request: string, files: Uint8Array): string;
  workbook(dossier: string): Uint8Array<ArrayBuffer> | string;
};

/** The name of each model's engine. `scripts/package.js` puts it in. */
declare const ENGINES: Record<string, string>;
